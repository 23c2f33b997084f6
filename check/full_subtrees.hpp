#pragma once

// A tree of few subtrees must fill each of them almost to the capacity.

#include <map>

#include "domain.hpp"

namespace cmst_check {

/// The canonical subtree on exactly these terminals, with its root edge first. Empty if their
/// minimum spanning tree with the root does not exist, or has several edges at the root.
inline std::vector<Link> canonical_subtree(const Weighted& problem, const std::vector<int>& set) {
  std::vector<Link> links;
  links.reserve(set.size());
  for (const int v : set) links.push_back({0, v, problem.weight[v]});
  const auto before = [&](const Link& a, const Link& b) {
    return problem.order(a.tail, a.head) < problem.order(b.tail, b.head);
  };
  // Prim's method: the links ahead of `next` are in the tree.
  for (auto next = links.begin(); next != links.end(); ++next) {
    std::iter_swap(next, std::min_element(next, links.end(), before));
    if (problem.cost(next->tail, next->head) == kNone || (next->tail == 0 && next != links.begin()))
      return {};
    for (auto other = next + 1; other != links.end(); ++other)
      *other = std::min(*other, Link{next->head, other->head, other->level}, before);
  }
  for (auto link = links.rbegin(); link != links.rend(); ++link) {
    for (Link& above : links) above.level += above.head == link->tail ? link->level : 0;
  }
  return links;
}

/// Lists the canonical subtrees with at least a given demand.
class FullSubtrees {
 public:
  FullSubtrees(const Weighted& problem, Int least_demand)
      : problem_(problem), least_demand_(least_demand), order_(problem.size - 1) {
    std::iota(order_.begin(), order_.end(), 1);
    std::sort(order_.begin(), order_.end(),
              [&](int u, int v) { return problem.demand[u] > problem.demand[v]; });
    extend(0, 0, problem.total_demand);

    std::map<std::tuple<int, int, int>, int> index;
    for (const auto& subtree : subtrees_) {
      for (const auto& [tail, head, level] : subtree) index[{level, tail, head}] = 0;
    }
    for (auto& [link, number] : index) {
      number = static_cast<int>(pool.links.size());
      pool.links.push_back({std::get<1>(link), std::get<2>(link), std::get<0>(link)});
    }
    for (const auto& subtree : subtrees_) {
      for (const auto& [tail, head, level] : subtree)
        pool.indices.push_back(index[{level, tail, head}]);
      pool.end_subtree();
    }
  }

  Pool pool;

 private:
  // Adds each further terminal in turn. `rest` is the demand of all from `from` on.
  void extend(int from, Int demand, Int rest) {
    if (demand >= least_demand_ && !set_.empty()) {
      work_left_ -= std::ssize(set_) * std::ssize(set_);
      std::vector<Link> subtree = canonical_subtree(problem_, set_);
      if (!subtree.empty()) subtrees_.push_back(std::move(subtree));
    }
    for (int i = from; i < std::ssize(order_) && demand + rest >= least_demand_; ++i) {
      require(--work_left_ > 0 && subtrees_.size() < 100'000, "too many subtrees are full enough");
      const Int own = problem_.demand[order_[i]];
      rest -= own;
      if (demand + own > problem_.capacity) continue;
      set_.push_back(order_[i]);
      extend(i + 1, demand + own, rest);
      set_.pop_back();
    }
  }

  const Weighted& problem_;
  Int least_demand_;
  std::vector<int> order_;
  std::vector<int> set_;
  std::vector<std::vector<Link>> subtrees_;
  Int work_left_ = 1'500'000'000;
};

/// The subtrees that a tree of at most `count` subtrees can have: the others hold no more than the
/// capacity, and so leave it the rest of the demand. They come from `pool`, unless that is null.
inline Pool full_subtrees(const Weighted& problem, Int count, const Pool* pool) {
  const bool roomy = count - 1 > problem.total_demand / std::max<Int>(problem.capacity, 1);
  const Int least_demand = roomy ? 0 : problem.total_demand - (count - 1) * problem.capacity;
  if (pool == nullptr) return FullSubtrees(problem, least_demand).pool;
  Pool kept;
  kept.links = pool->links;
  for (int i = 0; i < pool->size(); ++i) {
    Int demand = 0;
    for (const int link : (*pool)[i]) demand += problem.demand[pool->links[link].head];
    if (demand < least_demand) continue;
    kept.indices.insert(kept.indices.end(), (*pool)[i].begin(), (*pool)[i].end());
    kept.end_subtree();
  }
  return kept;
}

}  // namespace cmst_check
