#pragma once

// The reduced cost of each subtree in a pool, with the subset rows.

#include "prices.hpp"

namespace cmst_check {

class PoolScan {
 public:
  PoolScan(const Weighted& problem, const Prices& prices, const Pool& pool)
      : problem_(problem),
        prices_(prices),
        pool_(pool),
        rows_of_(problem.size),
        count_(prices.subset_rows.size(), 0) {
    std::vector<Int> costs;
    std::vector<Int> link_cost;
    int level = 0;
    for (const Link& link : pool.links) {
      if (link.level != level) prices.at_level(level = link.level, costs);
      const int a = arc_of_.emplace_back(find_arc(prices.arcs(), link.tail, link.head));
      link_cost.push_back(a < 0 ? kNone : costs[a]);
    }
    for (int i = 0; i < pool.size(); ++i) {
      Int& sum = on_arcs_.emplace_back(0);
      for (const int link : pool[i])
        sum = sum == kNone || link_cost[link] == kNone ? kNone : sum + link_cost[link];
    }
    for (int r = 0; r < std::ssize(prices.subset_rows); ++r) {
      for (const int v : prices.subset_rows[r].row->set) rows_of_[v].push_back(r);
    }
  }

  /// See SubtreeSum. It holds if the pool has each wanted subtree whose reduced cost is negative.
  Int bound() {
    SubtreeSum sum(problem_);
    for (int i = 0; i < pool_.size(); ++i) {
      const Int cost = on_arcs_[i] < 0 ? cost_of(i) : 0;
      if (cost >= 0) continue;
      sum.add(pool_.links[pool_[i].front()], cost);
      const Int part = floor_div(cost, std::ssize(pool_[i]));
      for (const int link : pool_[i]) sum.share(pool_.links[link].head, part);
    }
    return sum.bound(true);
  }

  /// The subtrees that cost at most `gap`, and the arcs and levels that they use.
  Domain within(Int gap) {
    auto smaller = std::make_shared<Pool>();
    std::vector<int> renamed(pool_.links.size(), -1);
    for (int i = 0; i < pool_.size(); ++i) {
      if (on_arcs_[i] > gap || cost_of(i) > gap) continue;
      smaller->indices.insert(smaller->indices.end(), pool_[i].begin(), pool_[i].end());
      smaller->end_subtree();
    }
    for (const int link : smaller->indices) renamed[link] = 0;
    Narrowing narrowing(prices_.arcs());
    for (int link = 0; link < std::ssize(renamed); ++link) {
      if (renamed[link] < 0) continue;
      renamed[link] = static_cast<int>(smaller->links.size());
      smaller->links.push_back(pool_.links[link]);
      narrowing.keep(arc_of_[link], pool_.links[link].level);
    }
    for (int& link : smaller->indices) link = renamed[link];
    return {std::make_shared<Arcs>(narrowing.kept()), smaller};
  }

 private:
  // A row charges its dual each time that its count of members reaches the denominator.
  Int cost_of(int i) {
    Int cost = on_arcs_[i];
    std::fill(count_.begin(), count_.end(), 0);
    for (const int link : pool_[i]) {
      for (const int r : rows_of_[pool_.links[link].head]) {
        if (++count_[r] < prices_.subset_rows[r].row->denominator) continue;
        count_[r] = 0;
        cost += prices_.subset_rows[r].dual;
      }
    }
    return cost;
  }

  const Weighted& problem_;
  const Prices& prices_;
  const Pool& pool_;
  std::vector<int> arc_of_;
  /// By subtree: the sum over its arcs, or kNone if the domain lacks one of them.
  std::vector<Int> on_arcs_;
  std::vector<std::vector<int>> rows_of_;
  std::vector<int> count_;
};

}  // namespace cmst_check
