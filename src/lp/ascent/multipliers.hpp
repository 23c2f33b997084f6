#pragma once

#include <span>
#include <utility>
#include <vector>

#include "lp/base/network.hpp"
#include "model/tree.hpp"

namespace cmst::lp {

/// Steeper cuts than so many families gain little.
inline constexpr int kMostFamilies = 9;

/// Whether a subtree holds so many terminals that q-arbs gain much by cycles, and are slow to find.
inline bool has_large_subtrees(const Network& network) {
  constexpr double kMostInSmallSubtree = 50;
  return network.subtree_size() > kMostInSmallSubtree;
}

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

  /// A rule's Limit, cut down to its links at roots, which leaves it valid. Loads are coarse.
  struct FeederLimit {
    /// Sorted.
    std::vector<Link> links;
    Load most = 0;
    bool by_load = false;
    double dual = 0;

    bool operator==(const FeederLimit&) const = default;
  };

  /// By vertex: what a subtree earns for a visit.
  std::vector<double> prize;
  std::vector<Cut> cuts;
  /// The arcs that a step looks at, as tail and head, sorted.
  std::vector<std::pair<Vertex, Vertex>> arcs;
  /// How far a step moves a multiplier for a violation of 1.
  double step = 0;
  std::vector<FeederLimit> limits = {};

  bool operator==(const Multipliers&) const = default;
};

/// The cut with its right side.
Multipliers::Cut make_cut(const Network& network, std::vector<Vertex> set, int family, double dual);

/// What an arc of this level counts on entering a set.
inline int entering_count(const Network& network, int family, int level) {
  return (family * level + network.top_level() - 1) / network.top_level();
}

/// At most the load on an arc of this level, in coarse loads. 0 unless the rules need loads.
inline Load coarse_load(const Network& network, int level) {
  return network.needs_loads() ? network.coarse(network.least_load(level)) : 0;
}

/// The same in the problem's loads.
inline Load load_at_level(const Network& network, int level) {
  return network.needs_loads() ? network.least_load(level) * network.divisor() : 0;
}

/// At most what an arc of this level costs.
inline Cost cost_at_level(const Network& network, Vertex tail, Vertex head, int level) {
  return network.problem().cost(tail, head, load_at_level(network, level));
}

/// Adds to the list of arcs. These may repeat, or be there already.
void list_arcs(Multipliers& multipliers, std::span<const std::pair<Vertex, Vertex>> arcs);

/// The usable arc from the nearest root to each terminal that has one.
std::vector<std::pair<Vertex, Vertex>> nearest_feeders(const Network& network);

/// A guess from the instance's shape. `tree` may be empty.
Multipliers first_multipliers(const Network& network, const Parents& tree);

}  // namespace cmst::lp
