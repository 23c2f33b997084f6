#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "geometry/crossings.hpp"
#include "rings/instance.hpp"

namespace cmst::rings {

/// Rings that the heuristic is changing. They may break any rule, at a penalty. The changes since
/// the last `commit` can be undone.
class Draft {
 public:
  static constexpr int kNoRing = -1;
  /// What may be broken: limits on loads, limits on the numbers of rings and roots, the absence or
  /// presence of single edges, and the ban on crossings.
  enum Breach { kLoads, kCounts, kEdges, kCrossings, kBreaches };

  /// It starts without rings, and adds what it does to `work`.
  Draft(const Instance& instance, double& work);

  /// Some are empty.
  const std::vector<Ring>& rings() const { return rings_; }
  int ring_of(Vertex v) const { return ring_of_[v]; }
  /// An empty ring at this root.
  int open_ring(Vertex root);
  void insert(Vertex v, int ring, int place);
  void erase(int ring, int place, int count);
  void replace(int ring, Ring other);
  void commit();
  void undo();

  /// What a unit of each breach costs.
  std::array<double, kBreaches> penalty = {};
  /// What an absent edge costs before its penalty.
  double absent_cost = 0;
  /// Without the penalties.
  double cost() const { return static_cast<double>(cables_.cost + totals_.opening); }
  /// 0 exactly if nothing of this kind is broken. The crossings are as `count_crossings` left them.
  double excess(Breach breach) const;
  /// With the penalties, but for those of crossings, which are dear to count.
  double value() const;
  double count_crossings();
  /// Whether a ring has too much or too little load, an absent edge or a crossing. Only after a
  /// commit.
  bool is_at_fault(int ring);

  /// What value() would gain by an edge, by a terminal's demand on a ring, and by a new ring that
  /// holds one terminal, apart from its edges.
  double weight(Vertex u, Vertex v) const {
    const Cost cost = instance_.cost(u, v);
    if (cost == kNoEdge) return absent_cost + penalty[kEdges];
    return static_cast<double>(cost) - (instance_.kept(u, v) != nullptr ? penalty[kEdges] : 0);
  }
  double weight_of_load(Vertex v, int ring) const;
  double weight_of_ring(Vertex v, Vertex root) const;
  /// The crossings that there would be with v between two neighbours, which may both be its root.
  double crossings_with(Vertex before, Vertex v, Vertex after);

 private:
  struct Cables {
    Cost cost = 0;
    /// Those on edges that do not exist.
    Load absent = 0;
  };
  struct Totals {
    Cost opening = 0;
    Load overload = 0;
    /// Rings above their roots' limits.
    Load surplus_rings = 0;
    Load rings = 0;
    Load open_roots = 0;
    /// Kept edges that no ring has.
    Load missing_edges = 0;
  };
  struct AtRoot {
    Load rings = 0;
    Load load = 0;
  };
  /// A cable that is laid, or lifted.
  struct Change {
    Edge edge;
    bool laid;
  };

  void touch(int ring);
  void account(int ring, int sign);
  void link(Vertex u, Vertex v, bool laid);
  void apply(Change change);
  Load misload(Load load) const;
  Load miscount(Load rings, Load open_roots) const;

  const Instance& instance_;
  const RingTerms& terms_;
  double& work_;
  double mean_demand_;
  std::vector<Ring> rings_;
  std::vector<Load> loads_;
  std::vector<int> ring_of_;
  std::vector<AtRoot> at_root_;
  Cables cables_;
  Totals totals_;

  /// As of the last commit: the cables, and the rings that have been touched since.
  Cables committed_cables_;
  std::vector<std::pair<int, Ring>> before_;
  std::vector<char> touched_;

  std::optional<geometry::CrossingCounter> counter_;
  std::unordered_map<std::size_t, int> cable_of_;
  std::size_t most_entries_;
  /// The changes that the counter has yet to see, and those that it has seen since the commit.
  std::vector<Change> pending_;
  std::vector<Change> applied_;
};

}  // namespace cmst::rings
