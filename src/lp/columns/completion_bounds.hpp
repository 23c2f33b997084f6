#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "lp/base/effort.hpp"
#include "lp/columns/edge_ranks.hpp"
#include "lp/columns/qarb_pricer.hpp"

namespace cmst::lp {

/// Lower bounds on what the rest of a subtree adds to a part of it, by which an enumeration prunes.
///
/// Those of the q-arbs are weak, since a q-arb can go round and round among a few close terminals
/// and collect their duals each time. These come from a finer dynamic program, in which the
/// neighbours of a terminal v, its parent included, must *agree* in pairs. Two neighbours a and b
/// agree if they differ and, without rules, the edge (a,b) comes after (v,a) and (v,b) in
/// edge_order. That is so in every elementary subtree, because a minimum spanning tree leaves out
/// the last edge of each cycle.
///
/// Only a terminal's nearest neighbours are *tracked*. The others are *loose* and are taken to
/// agree with all, which can only lower a bound. A *fork* is a set of tracked children of one
/// terminal that agree, with any loose children. Children are added in a fixed order, the loose
/// ones first, so each fork grows from one smaller fork.
///
/// The program adds integers: costs are scaled, rounded down and capped, and so never raised.
class CompletionBounds {
 public:
  static constexpr int kMostForks = 64;
  /// Each terminal's forks are numbered from this one, which has no tracked child.
  static constexpr int kLooseFork = 0;
  static constexpr int kNoFork = -1;

  /// An arc at one level, which some q-arb within the gap has.
  struct Cell {
    double cost;
    int arc;
    /// The cheapest subtree that has it, in the tables' units; at first only the branch on it.
    std::int32_t through;
    std::int16_t tail;
    std::int16_t head;
  };

  /// `qarbs` has just priced these reduced costs. A terminal gets up to `most_forks` forks. False
  /// if there are more than `most_cells` cells, or the host wants to stop. The ranks are null under
  /// rules.
  bool compute(const Network& network, const EdgeRanks* ranks, QArbPricer& qarbs,
               const ReducedCosts& reduced, double gap, int most_forks, std::size_t most_cells,
               Effort& effort, Instructions instructions = best_instructions());
  /// What compute() takes for each fork of each terminal; see Effort.
  static double work_per_fork(const Network& network);

  double gap() const { return gap_; }
  int arcs() const { return static_cast<int>(routes_.size()); }
  /// In the order of their tails, then of their heads.
  std::span<const Cell> cells(int level) const {
    return {cells_.data() + end_of_level_[level + 1], cells_.data() + end_of_level_[level]};
  }
  /// The arcs, narrowed to the levels at which a subtree within the gap can have them.
  std::shared_ptr<const Arcs> narrowed(const Arcs& arcs) const;
  /// The fork of the arc's tail that has only this child: kLooseFork if that is loose.
  int fork_of(int arc) const { return routes_[arc].single; }
  /// The fork that has one more child, given by fork_of. It is kNoFork if they disagree, or if that
  /// child must be added earlier.
  int extended(Vertex v, int fork, int child) const {
    return next_[first_fork_[v] + fork][forks_[first_fork_[v] + child].lane];
  }

  /// The least that the rest of a subtree adds to a branch of this level that begins with a child.
  double around_branch(Vertex v, int child, int level) const {
    return bound(around_, v, child, level);
  }
  /// The same for all the branches of a fork, with this level together. More may follow.
  double around_fork(Vertex v, int fork, int level) const { return bound(rest_, v, fork, level); }
  /// The least of that over the forks in which a child comes last.
  double after_child(Vertex v, int child, int level) const {
    return bound(after_, v, child, level);
  }

 private:
  /// Tracked neighbours have a *lane* each, and the loose ones share lane 0.
  static constexpr int kLanes = 16;
  using Lanes = std::array<std::int32_t, kLanes>;
  /// By fork and level, in blocks of kLanes forks; see place().
  using Table = std::vector<std::int32_t>;

  struct Fork {
    int smaller;  ///< The places of the fork without its last child, and of that child alone.
    int child;
    int lane;  ///< The last child's.
  };
  /// An arc's place in the tables of its two ends.
  struct Route {
    std::int8_t single = kLooseFork;
    std::int8_t lane = 0;  ///< The tail's, at the head.
    bool used = false;
  };

  bool find_cells(QArbPricer& qarbs, const ReducedCosts& reduced, double gap, std::size_t most);
  void add_forks(Vertex v, const Arcs& arcs, std::vector<Vertex>& near, int most_forks);
  std::uint32_t agreeing(Vertex v, std::span<const Vertex> tracked, Vertex child) const;
  void go_up(int level);
  void go_down(int level);

  std::span<Cell> cells_to_edit(int level) {
    return {cells_.data() + end_of_level_[level + 1], cells_.data() + end_of_level_[level]};
  }
  int place(int fork) const { return fork / kLanes * levels_ * kLanes + fork % kLanes; }
  int place(Vertex v, int fork, int level) const {
    return place(first_fork_[v] + fork) + level * kLanes;
  }
  Lanes& lanes(Vertex v, int level) { return lanes_[level * network_->size() + v]; }
  double bound(const Table& table, Vertex v, int fork, int level) const {
    return unit_ * table[place(v, fork, level)];
  }
  std::int32_t scaled(double cost) const;

  const Network* network_ = nullptr;
  const EdgeRanks* ranks_ = nullptr;
  int levels_ = 0;
  double gap_ = 0;
  /// The cost that the tables count as 1, a power of two.
  double unit_ = 1;
  double per_unit_ = 1;

  /// From the top level down.
  std::vector<Cell> cells_;
  std::vector<std::size_t> end_of_level_;
  std::vector<Route> routes_;
  std::vector<int> first_fork_;
  std::vector<Fork> forks_;
  /// By fork and lane: the next fork, and a toll that bars a parent who disagrees.
  std::vector<std::array<std::int8_t, kLanes>> next_;
  std::vector<Lanes> tolls_;

  /// The cheapest branches of a fork's smaller fork, and the cheapest one on its last child.
  Table smaller_;
  Table child_;
  /// See around_fork, around_branch and after_child.
  Table rest_;
  Table around_;
  Table after_;
  /// By level and terminal, for each lane as the parent. On the way up it is the cheapest branches
  /// under the terminal. On the way down it is the cheapest rest, from the arc into it on.
  std::vector<Lanes> lanes_;
};

}  // namespace cmst::lp
