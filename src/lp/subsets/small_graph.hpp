#pragma once

#include <array>
#include <vector>

#include "lp/subsets/sets.hpp"
#include "model/feeder_limits.hpp"

namespace cmst::lp {

/// A problem of few vertices, with all that its rules declare. Each vertex has a *slot*: first the
/// terminals, from the heaviest down, and then the roots.
struct SmallGraph {
  static constexpr int kMostTerminals = 24;
  static constexpr int kMostRoots = 8;

  explicit SmallGraph(const Problem& whole);

  int slots() const { return terminals + roots; }
  Bits all_terminals() const { return bit_of(terminals) - 1; }
  Link link(int parent, int child) const { return {vertex[parent], vertex[child]}; }
  /// A *step* is a range of loads. A link costs at least this under any load of the step, and
  /// unless the steps would be too many, exactly this. An absent link costs infinity.
  int step_of(Load load) const;
  double cost(int step, int parent, int child) const {
    return costs[step][child * slots() + parent];
  }

  const Problem& problem;
  int terminals;
  int roots;
  FeederLimits limits;
  int most_children = Rule::kAnyChildren;
  std::vector<Cost> opening_cost;
  std::vector<Vertex> vertex;
  SetSums demand;
  /// By step: its least load, and the costs.
  std::vector<Load> step_begins;
  std::vector<std::vector<double>> costs;
  /// No tree costs more in these terms.
  double dearest_tree = 0;
};

/// For each terminal, the slots that may be its parent.
using Parentage = std::array<Bits, SmallGraph::kMostTerminals>;

}  // namespace cmst::lp
