#pragma once

// Rows that every wanted tree satisfies, and the reduced costs that duals for them give.

#include "domain.hpp"

namespace cmst_check {

/// A row over a set S of terminals: the sum of a tree's coefficients is at least `rhs`. The checker
/// works out both from the kind and the set; docs/certificates.md says why each kind is valid.
struct Row {
  enum class Kind {
    kEntering,   ///< `numerator`, which is 1 or -1, for each arc that enters S.
    kMultistar,  ///< Loads that enter S less those that leave it, in units of `denominator`.
    kExtended,   ///< Levels times the fraction, up on entering S and down on leaving it.
    kSubset,     ///< For each subtree, minus its members of S over `denominator`, rounded down.
  };

  Kind kind;
  /// In rising order. Only a row of the kind kSubset may hold a terminal more than once.
  std::vector<std::int16_t> set;
  Int numerator = 1;
  Int denominator = 1;
  Int rhs = 0;
};

inline Row with_right_side(const Weighted& problem, Row cut) {
  Int demand = 0;
  Int weight = 0;
  if (cut.kind == Row::Kind::kSubset) {
    cut.rhs = -(std::ssize(cut.set) / cut.denominator);
    return cut;
  }
  for (const int v : cut.set) {
    demand += problem.demand[v] / (cut.kind == Row::Kind::kMultistar ? cut.denominator : 1);
    weight += problem.weight[v];
  }
  if (cut.kind == Row::Kind::kMultistar) {
    cut.rhs = demand;
  } else if (cut.kind == Row::Kind::kExtended) {
    cut.rhs = ceil_div(weight * cut.numerator, cut.denominator);
  } else {
    cut.rhs = std::max(ceil_div(demand, std::max<Int>(problem.capacity, 1)),
                       ceil_div(weight, problem.top));
  }
  return cut;
}

/// A row and its dual, which is not negative.
struct Term {
  const Row* row;
  Int dual;
};

/// In a step, an arc into v costs (cost - offset[v]) / unit, rounded down, times 2^shift.
struct Scale {
  /// No offset is above the cost of an edge at its terminal.
  std::vector<Int> offset;
  Int unit = 1;
  int shift = 0;

  /// Rounds down, and returns at most `cap`.
  Int shifted(Int units, Int cap) const {
    if (shift < 0) return std::min(units >> std::min(-shift, 62), cap);
    return units > (cap >> shift) ? cap : units << shift;
  }
};

/// A wanted tree costs, in the step's scale, at least the objective plus the reduced costs of its
/// arcs plus what the subset rows charge for its subtrees.
///
/// The objective, the subset rows' charge for a subtree, and the sums of the costs and of the duals
/// along a tree or a q-arb are each at most kBudget in size. So no sum that follows overflows.
class Prices {
 public:
  static constexpr Int kBudget = Int{1} << 57;
  /// The reduced cost of a tree, a q-arb or a part of one is smaller in size than this.
  static constexpr Int kBeyond = 4 * kBudget;

  Prices(const Weighted& problem, const Arcs& arcs, const Scale& scale,
         const std::vector<Int>& prize, const std::vector<Term>& terms)
      : problem_(problem), arcs_(arcs), first_(problem.size + 1, 0), base_(arcs.size()) {
    const Int per_arc = kBudget / std::max(problem.size, problem.top);
    refuse_overflow(prize, terms, per_arc / 2);
    for (const Arc& arc : arcs) ++first_[arc.tail + 1];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());

    std::vector<Int> earned = prize;
    objective = std::accumulate(prize.begin(), prize.end(), Int{0});
    for (const auto& [row, dual] : terms) {
      objective += dual * row->rhs;
      if (row->kind == Row::Kind::kEntering) add_entering(*row, dual * row->numerator, earned);
      if (row->kind == Row::Kind::kMultistar) add_multistar(*row, dual);
      if (row->kind == Row::Kind::kExtended) add_extended(*row, dual);
      if (row->kind == Row::Kind::kSubset) subset_rows.push_back({row, dual});
    }
    for (int a = 0; a < std::ssize(arcs); ++a) {
      const int v = arcs[a].head;
      const Int above = problem.cost(arcs[a].tail, v) - scale.offset[v];
      base_[a] += scale.shifted(scale.unit == 1 ? above : above / scale.unit, per_arc) - earned[v];
    }
  }

  const Arcs& arcs() const { return arcs_; }
  /// The index of the first arc that leaves this vertex or a later one.
  int first_arc(int tail) const { return first_[tail]; }

  /// Each arc's reduced cost, for a step that has no extended cut.
  const std::vector<Int>& without_levels() const {
    require(extended_.empty(), "a step on arcs has an extended cut");
    return base_;
  }
  /// Each arc's reduced cost at this level, or kNone if it cannot have it.
  void at_level(int k, std::vector<Int>& costs) const {
    std::vector<Int> into(problem_.size, 0);
    std::vector<Int> out_of(problem_.size, 0);
    costs = base_;
    for (const auto& [row, dual, inside] : extended_) {
      const Int up = dual * ceil_div(k * row->numerator, row->denominator);
      const Int down = dual * (k * row->numerator / row->denominator);
      for (const int v : row->set) {
        into[v] += up;
        out_of[v] += down;
      }
      for (int i = 0; up == down && i < std::ssize(inside); ++i) costs[inside[i]] -= dual;
    }
    for (int a = 0; a < std::ssize(arcs_); ++a) {
      const auto& [tail, head, low, high] = arcs_[a];
      costs[a] = low <= k && k <= high ? costs[a] - into[head] + out_of[tail] : kNone;
    }
  }

  Int objective = 0;
  std::vector<Term> subset_rows;

 private:
  struct Extended {
    const Row* row;
    Int dual;
    std::vector<int> inside;
  };

  Int room(const Row& multistar) const {
    return std::max<Int>(problem_.capacity / multistar.denominator, 1);
  }

  // A row changes an arc's reduced cost by at most its dual times its largest coefficient, for each
  // end of the arc that is in its set.
  void refuse_overflow(const std::vector<Int>& prize, const std::vector<Term>& terms,
                       Int per_vertex) const {
    const auto spend = [](Int& left, Int amount, Int times) {
      require(times == 0 || amount <= left / times,
              "the duals are so large that sums may overflow");
      left -= amount * times;
    };
    Int for_objective = kBudget;
    std::vector<Int> left(problem_.size, per_vertex);
    for (int v = 1; v < problem_.size; ++v) {
      spend(for_objective, std::abs(prize[v]), 1);
      spend(left[v], std::abs(prize[v]), 1);
    }
    for (const auto& [row, dual] : terms) {
      spend(for_objective, dual, std::abs(row->rhs));
      if (row->kind == Row::Kind::kSubset) continue;
      Int largest = row->kind == Row::Kind::kMultistar ? room(*row) : 1;
      if (row->kind == Row::Kind::kExtended)
        largest = ceil_div(problem_.top * row->numerator, row->denominator);
      Int spare = per_vertex;
      spend(spare, dual, largest);
      for (const int v : row->set) {
        left[v] -= dual * largest;
        require(left[v] >= 0, "the duals are so large that sums may overflow");
      }
    }
  }

  std::vector<char> members_of(const Row& row) const {
    std::vector<char> member(problem_.size, 0);
    for (const int v : row.set) member[v] = 1;
    return member;
  }
  template <class Visit>
  void for_arcs_inside(const Row& row, Visit visit) const {
    const std::vector<char> member = members_of(row);
    for (const int u : row.set) {
      for (int a = first_[u]; a < first_[u + 1]; ++a) {
        if (member[arcs_[a].head] != 0) visit(a);
      }
    }
  }

  // All arcs into a member earn the dual, and those within the set give it back.
  void add_entering(const Row& row, Int dual, std::vector<Int>& earned) {
    for (const int v : row.set) earned[v] += dual;
    for_arcs_inside(row, [&](int a) { base_[a] += dual; });
  }
  void add_multistar(const Row& row, Int dual) {
    const std::vector<char> member = members_of(row);
    std::vector<Int> demand = problem_.demand;
    for (Int& own : demand) own /= row.denominator;
    const Int capacity = room(row);
    for (int a = 0; a < std::ssize(arcs_); ++a) {
      const int u = arcs_[a].tail;
      const int v = arcs_[a].head;
      if (member[u] != member[v])
        base_[a] -= dual * (member[v] != 0 ? capacity - demand[u] : -demand[v]);
    }
  }
  // at_level counts an arc within the set as both entering and leaving. The two terms differ by 1,
  // which is given back here, except at the levels where nothing is rounded.
  void add_extended(const Row& row, Int dual) {
    constexpr Int kMostListed = Int{1} << 27;
    constexpr Int kMostWork = Int{1} << 35;
    std::vector<int>& inside = extended_.emplace_back(Extended{&row, dual, {}}).inside;
    for_arcs_inside(row, [&](int a) { inside.push_back(a); });
    for (const int a : inside) base_[a] += dual;
    listed_ += std::ssize(inside) + std::ssize(row.set);
    require(listed_ <= std::min(kMostListed, kMostWork / problem_.top),
            "the step's extended cuts are too many");
  }

  const Weighted& problem_;
  const Arcs& arcs_;
  std::vector<int> first_;
  /// By arc: its reduced cost without the extended cuts.
  std::vector<Int> base_;
  std::vector<Extended> extended_;
  Int listed_ = 0;
};

/// Three bounds on the sum of the reduced costs of a tree's subtrees, from the negative ones. None
/// is positive, so each also holds for the rest of a tree without any one of its subtrees.
class SubtreeSum {
 public:
  explicit SubtreeSum(const Weighted& problem)
      : problem_(problem), by_gate_(problem.size, 0), by_terminal_(problem.size, 0) {}

  /// A tree has each root edge once at most, and the levels of those add up to the total weight.
  void add(const Link& root_edge, Int cost) {
    if (cost >= 0) return;
    by_gate_[root_edge.head] = std::min(by_gate_[root_edge.head], cost);
    const Int whole = floor_div(cost, root_edge.level);
    const Int rest = cost - whole * root_edge.level;
    const Int total = problem_.total_weight;
    const bool too_low = whole < -kLargest / total;
    by_weight_ =
        std::min(by_weight_, too_low ? -kLargest : whole * total + rest * total / root_edge.level);
  }
  /// A tree has each terminal once, and a subtree's cost can be shared among its terminals.
  void share(int terminal, Int part) {
    by_terminal_[terminal] = std::min(by_terminal_[terminal], part);
  }

  /// A sum that is too low to hold comes out near -kLargest, which rules nothing out.
  Int bound(bool shared) const {
    return std::max({sum(by_gate_), by_weight_, shared ? sum(by_terminal_) : -kLargest});
  }

 private:
  static Int sum(const std::vector<Int>& parts) {
    Int all = 0;
    for (const Int part : parts) all = std::max(all + part, -kLargest);
    return all;
  }

  const Weighted& problem_;
  std::vector<Int> by_gate_;
  std::vector<Int> by_terminal_;
  Int by_weight_ = 0;
};

}  // namespace cmst_check
