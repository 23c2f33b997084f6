#pragma once

#include <algorithm>
#include <compare>
#include <span>
#include <vector>

#include "model/rings.hpp"

namespace cmst::rings {

/// An edge without a direction.
struct Edge {
  Edge() = default;
  Edge(Vertex a, Vertex b) : low(std::min(a, b)), high(std::max(a, b)) {}
  auto operator<=>(const Edge&) const = default;

  Vertex low = kNoVertex;
  Vertex high = kNoVertex;
};

/// A way from a root through some terminals and back. As a column of the LP it may visit a terminal
/// more than once.
struct Ring {
  /// Calls visit(u, v) for each cable, so twice for the edge of a lone terminal.
  template <class Visit>
  void for_each_cable(Visit visit) const {
    Vertex u = root;
    for (const Vertex v : stops) {
      visit(u, v);
      u = v;
    }
    if (!stops.empty()) visit(u, root);
  }
  bool lone() const { return stops.size() == 1; }
  auto operator<=>(const Ring&) const = default;

  Vertex root = kRoot;
  std::vector<Vertex> stops;
};

/// A problem with rings, as its engine sees it. The problem must outlive it.
class Instance {
 public:
  /// Up to here it has a table of all costs, and the engine an LP.
  static constexpr int kMostTabled = 1'201;

  explicit Instance(const Problem& problem);

  const Problem& problem() const { return problem_; }
  /// Its limits are no higher than the capacity and the instance's size make them.
  const RingTerms& terms() const { return terms_; }
  int size() const { return problem_.size(); }
  int roots() const { return problem_.roots(); }
  int terminals() const { return problem_.terminals(); }
  Load demand(Vertex v) const { return problem_.demand(v); }
  /// The fewest rings that can hold some terminals with this much demand.
  Load rings_for(Load demand) const {
    return demand <= terms_.most_load || terms_.most_load == 0
               ? 1
               : (demand + terms_.most_load - 1) / terms_.most_load;
  }
  /// Whether it matters which roots have a ring.
  bool chooses_roots() const { return chooses_roots_; }

  /// What one cable on an edge costs, or kNoEdge.
  Cost cost(Vertex u, Vertex v) const {
    return costs_.empty() ? untabled_cost(u, v) : costs_[cell(u, v)];
  }
  /// Its edges must exist.
  double cost(const Ring& ring) const;
  Load load(const Ring& ring) const;
  /// The place of an ordered pair in a table.
  std::size_t cell(Vertex u, Vertex v) const { return static_cast<std::size_t>(u) * size() + v; }

  Vertex nearest_root(Vertex v) const;
  /// The terminals with the cheapest edges to a terminal, nearest first.
  std::span<const Vertex> near(Vertex v) const { return near_[v]; }
  /// Null unless the edge is kept.
  const RingTerms::KeptEdge* kept(Vertex u, Vertex v) const {
    return has_kept_[u] != 0 && has_kept_[v] != 0 ? find_kept(u, v) : nullptr;
  }

  /// Whether two different edges cross, whatever else is laid. Only where cables may not cross.
  bool cross(Edge a, Edge b) const;
  static constexpr double kWorkPerCrossing = 60;

  /// Each terminal must be on exactly one of the rings.
  Parents tree_of(std::span<const Ring> rings) const;
  /// For a valid tree.
  std::vector<Ring> rings_of(const Parents& parent) const;

 private:
  Cost untabled_cost(Vertex u, Vertex v) const;
  const RingTerms::KeptEdge* find_kept(Vertex u, Vertex v) const;

  const Problem& problem_;
  RingTerms terms_;
  bool chooses_roots_ = false;
  std::vector<Cost> costs_;
  std::vector<std::vector<Vertex>> near_;
  std::vector<char> has_kept_;
};

/// A lower bound that needs no LP.
Cost first_bound(const Instance& instance);

}  // namespace cmst::rings
