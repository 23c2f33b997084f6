#pragma once

#include <span>
#include <vector>

#include "rings/cuts.hpp"

namespace cmst::rings {

/// Two *bundles* of edges, such that each edge of the first crosses each of the second. A layout
/// uses only one of them.
///
/// The LP evades the rows against crossings by spreading a feeder over a fan of edges, and the
/// cables that it crosses over the rungs of a ladder. To forbid one of those edges then gains
/// nothing, but to forbid either the fan or the ladder gains much.
struct Bundles {
  std::vector<Edge> first;
  std::vector<Edge> second;
  /// The product of how much the fraction uses each.
  double weight;
};

/// At most so many pairs that the fraction uses both of, the heaviest first. They are widened by
/// what else fits of `edges`.
std::vector<Bundles> crossed_bundles(const Instance& instance, const Fraction& fraction,
                                     std::span<const Edge> edges, int most, search::Effort& effort);

}  // namespace cmst::rings
