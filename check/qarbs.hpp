#pragma once

// The dynamic program over q-arbs. A *q-arb* is like a subtree, with the right level on each arc,
// but a terminal may occur in it many times. Every subtree of a wanted tree is one.

#include "prices.hpp"

namespace cmst_check {

class QArbs {
 public:
  /// Fills `below_` from the lowest level up.
  QArbs(const Weighted& problem, const Prices& prices)
      : problem_(problem),
        prices_(prices),
        n_(problem.size),
        below_((problem.top + 1) * n_, kNone),
        sum_(problem) {
    std::fill_n(below_.begin(), n_, 0);
    for (int k = 1; k <= problem.top; ++k) {
      Int* line = &below_[k * n_];
      for_links(k, [&](int, const Arc& arc, Int cost, Int under) {
        if (arc.tail == 0) sum_.add({0, arc.head, k}, cost + under);
        line[arc.tail] = std::min(line[arc.tail], cost + under);
      });
      // Several branches split into two groups, of which one has at most half of the weight.
      for (int j = 1; j <= k / 2; ++j) lower(line, &below_[j * n_], &below_[(k - j) * n_]);
      tidy(line);
    }
  }

  /// See SubtreeSum.
  Int bound() const { return sum_.bound(false); }

  /// Fills `around_` from the highest level down. Returns the arcs, each with the range of levels
  /// at which some q-arb through it costs at most `gap`. The other q-arbs are ignored from then on.
  Arcs narrow(Int gap) {
    Narrowing narrowing(prices_.arcs());
    around_.assign(below_.size(), kNone);
    // Like `around_`, for a vertex that gets no further branch.
    std::vector<Int> above(below_.size(), kNone);
    for (int k = problem_.top; k >= 1; --k) {
      Int* line = &around_[k * n_];
      for (int j = 0; k + j <= problem_.top; ++j)
        lower(line, &below_[j * n_], &above[(k + j) * n_]);
      tidy(line);
      line[0] = 0;
      for_links(k, [&](int a, const Arc& arc, Int cost, Int under) {
        if (line[arc.tail] == kNone || line[arc.tail] + cost + under > gap) return;
        narrowing.keep(a, k);
        Int& least = above[(k - problem_.weight[arc.head]) * n_ + arc.head];
        least = std::min(least, line[arc.tail] + cost);
      });
    }
    return narrowing.kept();
  }

  /// After narrow(): the least cost of the rest of a q-arb, around some branches of this weight
  /// under the vertex; or kNone.
  Int around(int v, int weight) const { return around_[weight * n_ + v]; }

 private:
  // Gives each arc that can have this level, its cost, and the least cost of what hangs on it.
  template <class Visit>
  void for_links(int k, Visit visit) {
    prices_.at_level(k, costs_);
    const Arcs& arcs = prices_.arcs();
    for (int a = 0; a < std::ssize(arcs); ++a) {
      if (costs_[a] == kNone) continue;
      const Int under = below_[(k - problem_.weight[arcs[a].head]) * n_ + arcs[a].head];
      if (under != kNone) visit(a, arcs[a], costs_[a], under);
    }
  }
  // For the terminals only: a q-arb has one edge at the root.
  void lower(Int* line, const Int* a, const Int* b) const {
    for (int v = 1, n = n_; v < n; ++v) line[v] = std::min(line[v], a[v] + b[v]);
  }
  // A sum with kNone in it is above kLargest, and no other is.
  void tidy(Int* line) const {
    for (int v = 0; v < n_; ++v) line[v] = line[v] > kLargest ? kNone : line[v];
  }

  const Weighted& problem_;
  const Prices& prices_;
  int n_;
  /// By weight, then vertex: the least cost of branches under the vertex that have this weight.
  std::vector<Int> below_;
  std::vector<Int> around_;
  SubtreeSum sum_;
  std::vector<Int> costs_;
};

}  // namespace cmst_check
