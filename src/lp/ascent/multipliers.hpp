#pragma once

#include <utility>
#include <vector>

#include "lp/base/network.hpp"
#include "model/tree.hpp"

namespace cmst::lp {

/// Steeper cuts than so many families gain little.
inline constexpr int kMostFamilies = 9;

/// Where the ascent stands. Its numbers are in the problem's costs, not in the network's units.
struct Multipliers {
  /// An extended capacity cut (see extended_cut) on a sorted set, for the fraction `family` over
  /// the top level. An arc that enters counts its level times that, rounded up, and one that leaves
  /// counts one less, which is no more than rounding down. Family 1 is the capacity cut.
  struct Cut {
    std::vector<Vertex> set;
    int family = 1;
    Load rhs = 0;
    double dual = 0;

    bool operator==(const Cut&) const = default;
  };

  /// By vertex: what a subtree earns for a visit.
  std::vector<double> prize;
  std::vector<Cut> cuts;
  /// The arcs between terminals that a step looks at, as tail and head, sorted.
  std::vector<std::pair<Vertex, Vertex>> arcs;
  /// How far a step moves a multiplier for a violation of 1.
  double step = 0;

  bool operator==(const Multipliers&) const = default;
};

/// The cut with its right side.
Multipliers::Cut make_cut(const Network& network, std::vector<Vertex> set, int family, double dual);

/// What an arc of this level counts on entering a set.
inline int entering_count(const Network& network, int family, int level) {
  return (family * level + network.top_level() - 1) / network.top_level();
}

/// A guess from the instance's shape. `tree` may be empty.
Multipliers first_multipliers(const Network& network, const Parents& tree);

}  // namespace cmst::lp
