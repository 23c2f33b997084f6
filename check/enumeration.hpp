#pragma once

// Lists the canonical subtrees up to a given reduced cost, from the leaves up.

#include <array>
#include <bit>
#include <functional>

#include "qarbs.hpp"

namespace cmst_check {

template <int kWords>
struct Bits {
  void flip(int i) { words[i / 64] ^= std::uint64_t{1} << (i % 64); }
  bool has(int i) const { return (words[i / 64] >> (i % 64) & 1U) != 0; }
  template <class Operation>
  Bits with(Bits other, Operation operation) const {
    for (int w = 0; w < kWords; ++w) other.words[w] = operation(words[w], other.words[w]);
    return other;
  }
  Bits operator|(const Bits& other) const { return with(other, std::bit_or()); }
  Bits operator&(const Bits& other) const { return with(other, std::bit_and()); }
  Bits operator^(const Bits& other) const { return with(other, std::bit_xor()); }
  bool meets(const Bits& other) const {
    std::uint64_t both = 0;
    for (int w = 0; w < kWords; ++w) both |= words[w] & other.words[w];
    return both != 0;
  }
  template <class Visit>
  void for_each(Visit visit) const {
    for (int w = 0; w < kWords; ++w) {
      for (auto rest = words[w]; rest != 0; rest &= rest - 1)
        visit(64 * w + std::countr_zero(rest));
    }
  }

  std::array<std::uint64_t, kWords> words{};
};

/// For each vertex, the others in the order of their edges to it.
using Neighbours = std::vector<std::vector<int>>;

inline Neighbours neighbours_in_order(const Weighted& problem) {
  Neighbours neighbours(problem.size);
  for (int v = 0; v < problem.size; ++v) {
    for (int u = 0; u < problem.size; ++u) {
      if (u != v) neighbours[v].push_back(u);
    }
    std::sort(neighbours[v].begin(), neighbours[v].end(),
              [&](int a, int b) { return problem.order(v, a) < problem.order(v, b); });
  }
  return neighbours;
}

/// A subtree is built from two kinds of part. A *branch* is an arc with all that hangs on it. A
/// *fan* is a terminal with some branches, which are added in the order of their heads.
///
/// A part *bars* the vertices that the rest of a canonical subtree cannot have: its own members,
/// and each vertex whose edge to a member comes before an arc on that member's way up. That edge
/// would close a cycle through the arc, which no minimum spanning tree then has.
template <int kWords>
class Enumeration {
 public:
  /// `qarbs` has been narrowed to a gap that is no smaller.
  Enumeration(const Weighted& problem, const Neighbours& neighbours, const Prices& prices,
              const QArbs& qarbs, Int gap)
      : problem_(problem),
        neighbours_(neighbours),
        fans_((problem.top + 1) * problem.size),
        bundles_(problem.size),
        nearest_(problem.size, {Set{}}) {
    const std::vector<Odd> odd = follow_dearest_pairs(prices.subset_rows);
    for (int v = 1; v < problem.size; ++v) {
      Set alone;
      alone.flip(v);
      fans(v, 0).push_back({0, alone, alone, problem.demand[v], odd[v], -1, 0});
    }
    std::vector<Int> costs;
    for (int k = 1; k <= problem.top; ++k) {
      prices.at_level(k, costs);
      for (int u = 0; u < problem.size; ++u) {
        if (qarbs.around(u, k) == kNone) continue;
        const Int most = gap - qarbs.around(u, k);
        for (int a = prices.first_arc(u); a < prices.first_arc(u + 1); ++a) {
          if (costs[a] != kNone) make_branches({u, prices.arcs()[a].head, k}, costs[a], most);
        }
        if (u != 0) make_fans(u, k, most);
      }
    }
    for (const Bundle& bundle : bundles_[0]) {
      for (const Part& subtree : bundle.branches) {
        unfold(subtree.origin);
        pool.end_subtree();
        spend(std::ssize(pool[pool.size() - 1]) * Int{sizeof(int)}, 0);
      }
    }
  }

  /// It may hold dearer subtrees too, since not all subset rows are charged here.
  Pool pool;

 private:
  using Set = Bits<kWords>;
  /// A bit for each of the subset rows that are followed: whether its count of members is odd.
  using Odd = Bits<2>;
  struct Part {
    Int cost;
    Set members;
    Set barred;
    Int demand;
    Odd odd;
    int origin;  // In `origins_`, or -1 for a lone terminal.
    int last_head;
  };
  /// A branch is a link and a fan. A fan has the link -1, and is a smaller fan and a branch.
  struct Origin {
    int link;
    int fan;
    int branch;
  };
  /// The branches on one link, the cheapest first, with what all of them hold and bar.
  struct Bundle {
    Link link;
    Int cheapest;
    Set members;
    Set barred;
    std::vector<Part> branches;
  };

  /// By the weight of their branches, the cheapest first.
  std::vector<Part>& fans(int v, int weight) { return fans_[v * (problem_.top + 1) + weight]; }

  // The rows with the denominator 2 charge for each pair of members. To leave a row out only makes
  // a part look cheaper.
  std::vector<Odd> follow_dearest_pairs(std::vector<Term> rows) {
    std::erase_if(rows, [](const Term& term) { return term.row->denominator != 2; });
    std::sort(rows.begin(), rows.end(), [](Term a, Term b) { return a.dual > b.dual; });
    rows.resize(std::min(rows.size(), 8 * sizeof(Odd)));
    std::vector<Odd> odd(problem_.size);
    for (const auto& [row, dual] : rows) {
      for (const int v : row->set) odd[v].flip(static_cast<int>(pair_duals_.size()));
      pair_duals_.push_back(dual);
    }
    return odd;
  }

  void make_branches(const Link& link, Int arc_cost, Int most) {
    const std::vector<Part>& below = fans(link.head, link.level - problem_.weight[link.head]);
    if (below.empty() || below.front().cost + arc_cost > most) return;
    std::vector<Part> branches;
    std::vector<int> nearer(problem_.size, -1);
    for (const Part& fan : below) {
      if (fan.cost + arc_cost > most) break;
      spend(0, 1);
      if (fan.barred.has(link.tail) || fan.demand + problem_.demand[link.tail] > problem_.capacity)
        continue;
      Part branch = fan;
      fan.members.for_each([&](int member) {
        if (nearer[member] < 0) nearer[member] = count_nearer(member, link);
        branch.barred = branch.barred | nearest_[member][nearer[member]];
      });
      if (branch.barred.has(link.tail) || branch.barred.has(0)) continue;
      branch.cost += arc_cost;
      branch.origin = note({static_cast<int>(pool.links.size()), fan.origin, -1});
      branches.push_back(branch);
    }
    if (branches.empty()) return;
    pool.links.push_back(link);
    Bundle bundle{link, branches[0].cost, branches[0].members, branches[0].barred, branches};
    for (const Part& branch : branches) {
      bundle.members = bundle.members & branch.members;
      bundle.barred = bundle.barred & branch.barred;
    }
    spend(sizeof(Bundle), 0);
    bundles_[link.tail].push_back(std::move(bundle));
  }

  // How many of the vertex's edges come before the link's. `nearest_[v][i]` holds the other ends of
  // the first i, and is extended as far as that.
  int count_nearer(int v, const Link& link) {
    const std::vector<int>& others = neighbours_[v];
    const auto own = problem_.order(link.tail, link.head);
    const auto count = std::partition_point(others.begin(), others.end(),
                                            [&](int u) { return problem_.order(v, u) < own; }) -
                       others.begin();
    for (std::vector<Set>& sets = nearest_[v]; std::ssize(sets) <= count;) {
      Set more = sets.back();
      more.flip(others[sets.size() - 1]);
      sets.push_back(more);
    }
    return static_cast<int>(count);
  }

  void make_fans(int u, int weight, Int most) {
    std::vector<Part> made;
    for (const Bundle& bundle : bundles_[u]) {
      for (const Part& fan : fans(u, weight - bundle.link.level)) {
        if (fan.cost + bundle.cheapest > most) break;
        spend(0, 1);
        if (fan.last_head >= bundle.link.head || clash(fan, bundle)) continue;
        for (const Part& branch : bundle.branches) {
          Int cost = fan.cost + branch.cost;
          if (cost > most) break;
          spend(0, 1);
          if (clash(fan, branch) || fan.demand + branch.demand > problem_.capacity) continue;
          (fan.odd & branch.odd).for_each([&](int row) { cost += pair_duals_[row]; });
          if (cost > most) continue;
          made.push_back({cost, fan.members | branch.members, fan.barred | branch.barred,
                          fan.demand + branch.demand, fan.odd ^ branch.odd,
                          note({-1, fan.origin, branch.origin}), bundle.link.head});
        }
      }
    }
    std::sort(made.begin(), made.end(),
              [](const Part& a, const Part& b) { return a.cost < b.cost; });
    fans(u, weight) = made;
  }

  template <class Other>
  static bool clash(const Part& fan, const Other& other) {
    return fan.barred.meets(other.members) || other.barred.meets(fan.members);
  }

  int note(const Origin& origin) {
    spend(sizeof(Part) + sizeof(Origin), 0);
    origins_.push_back(origin);
    return static_cast<int>(origins_.size()) - 1;
  }
  void spend(Int bytes, Int tries) {
    bytes_left_ -= bytes;
    tries_left_ -= tries;
    require(bytes_left_ >= 0 && tries_left_ >= 0, "the step has too many subtrees to enumerate");
  }

  void unfold(int origin) {
    if (origin < 0) return;
    if (origins_[origin].link >= 0) pool.indices.push_back(origins_[origin].link);
    unfold(origins_[origin].fan);
    unfold(origins_[origin].branch);
  }

  const Weighted& problem_;
  const Neighbours& neighbours_;
  std::vector<std::vector<Part>> fans_;
  std::vector<std::vector<Bundle>> bundles_;
  std::vector<std::vector<Set>> nearest_;
  std::vector<Origin> origins_;
  std::vector<Int> pair_duals_;
  /// About twice what the solver allows itself by default.
  Int bytes_left_ = Int{2} << 30;
  Int tries_left_ = 3'000'000'000;
};

/// Every subtree of a wanted tree whose reduced cost is at most `gap`, and maybe others.
inline Pool enumerate(const Weighted& problem, const Neighbours& neighbours, const Prices& prices,
                      const QArbs& qarbs, Int gap) {
  if (problem.size <= 256) return Enumeration<4>(problem, neighbours, prices, qarbs, gap).pool;
  return Enumeration<kMostVertices / 64>(problem, neighbours, prices, qarbs, gap).pool;
}

}  // namespace cmst_check
