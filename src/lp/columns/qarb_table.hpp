#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lp/base/subtree.hpp"
#include "lp/base/vectorised.hpp"

namespace cmst::lp {

/// The dynamic program: the cheapest *q-arb* under each vertex at each level. A q-arb is a subtree
/// within the limit on weight, in which a terminal may repeat and whose true demand may be too
/// high. Every real subtree is one, so a bound over q-arbs holds for real subtrees.
class QArbTable {
 public:
  explicit QArbTable(const Network& network, Instructions instructions = best_instructions());

  /// What a call of fill() costs on so many arcs; see Effort.
  static double work_for(const Network& network, double arcs);

  /// Goes up the levels. `choose(k, below, branch, head)` is given each vertex's cheapest subtree
  /// of level k. It sets each terminal's cheapest arc with such a subtree, and that arc's head.
  ///
  /// The branches of level k are one branch, or the lightest (at most k / 2) and the others.
  template <class Choose>
  void fill(Choose choose) {
    for (int k = 1; k <= top_; ++k) {
      for (Vertex v = 1; v < std::ssize(below_); ++v) below_[v] = subtree(v, k);
      choose(k, std::span<const double>(below_), &branch_[at(k, 0)], &branch_head_[at(k, 0)]);
      std::copy_n(&branch_[at(k, 0)], width_, &children_[at(k, 0)]);
      if (strings_) continue;
      convolve(&children_[at(k, 0)], &branch_[at(1, 0)], &children_[at(k - 1, 0)], -1, k / 2);
    }
  }

  /// The cheapest subtree of this level at and below a vertex.
  double subtree(Vertex v, int level) const {
    return level < weight_[v] ? kInfinity : children_[at(level - weight_[v], v)];
  }
  /// The cheapest single branch of this level under a terminal.
  double branch(Vertex v, int level) const { return branch_[at(level, v)]; }
  /// The cheapest branches of this level under a vertex, and the first arc of one of them.
  double branches(Vertex v, int level) const { return children_[at(level, v)]; }
  Step first_branch(Vertex v, int level) const;
  /// Appends the arc and the cheapest subtree on it.
  void trace(Vertex tail, Vertex head, int level, Column& column) const;

  /// For other tables of this shape: their size, and a cell's place.
  std::size_t cells() const { return children_.size(); }
  std::size_t at(int level, Vertex v) const { return static_cast<std::size_t>(level) * width_ + v; }
  /// Lowers each vertex's entry in a table's line to the least sum of its branches of level j and
  /// its entry in the j-th of `count` lines from `lines` on.
  void lower_by_branches(double* line, const double* lines, int count) const {
    convolve(line, children_.data(), lines, 1, strings_ ? std::min(count, 1) : count);
  }

 private:
  void convolve(double* out, const double* a, const double* b, int b_step, int count) const;

  Instructions instructions_;
  /// Whether a terminal has one branch at most.
  bool strings_;
  int top_;
  int width_;
  std::vector<int> weight_;
  /// By level and vertex: the cheapest single branch, its first vertex, and the cheapest branches.
  std::vector<double> branch_;
  std::vector<Vertex> branch_head_;
  std::vector<double> children_;
  std::vector<double> below_;
};

}  // namespace cmst::lp
