#pragma once

#include <string>
#include <vector>

#include "io/dataset.hpp"
#include "model/tree.hpp"

namespace cmst::io {

/// What a tree pays for one kind of thing.
struct CostPart {
  /// A key of the JSON, such as "feeder_cost".
  std::string kind;
  Cost cost;
};

/// The parts add up to the tree's cost. The first is "edges", which has all that no other kind
/// claims, and the others are the kinds that the dataset has. None if there is no tree.
std::vector<CostPart> split_cost(const Dataset& dataset, const Tree& tree);

}  // namespace cmst::io
