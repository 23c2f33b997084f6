#include "partition/penalty.hpp"

#include <algorithm>
#include <numeric>

namespace cmst::partition {
namespace {

Cost sum_of_least(std::span<Cost> terms, int count) {
  if (count <= 3) {  // The usual case, without a branch on the terms.
    Cost least[] = {kNoTree, kNoTree, kNoTree};
    for (const Cost term : terms) {
      least[2] = std::min(least[2], std::max(least[1], term));
      least[1] = std::min(least[1], std::max(least[0], term));
      least[0] = std::min(least[0], term);
    }
    return least[0] + (count > 1 ? least[1] : 0) + (count > 2 ? least[2] : 0);
  }
  std::nth_element(terms.begin(), terms.begin() + count - 1, terms.end());
  return std::accumulate(terms.begin(), terms.begin() + count, Cost{0});
}

}  // namespace

Penalties::Penalties(const Stages& stages, Penalty kind)
    : stages_(stages),
      kind_(kind),
      terms_(stages.problem().terminals()),
      dearest_(terms_.size(), 0),
      top_(terms_.size()) {
  std::iota(top_.begin(), top_.end(), 0);
  gates_.reserve(terms_.size());
  edges_.reserve(terms_.size());
}

Cost Penalties::operator()(std::span<const Hook> hanging, int gateless, int lacking) {
  if (kind_ == Penalty::kNone) return 0;
  const std::span<const Hook> candidates = hanging.subspan(gateless);
  if (lacking > std::ssize(candidates)) return kNoTree;
  if (kind_ == Penalty::kExact) list_exact(candidates);
  if (kind_ == Penalty::kCycle) list_cycle(candidates);
  if (kind_ == Penalty::kClassic) list_classic(hanging, gateless);
  // Only the sum may be raised to 0. A negative classic term pays for a later one that is too high.
  return std::max<Cost>(0, sum_of_least({terms_.data(), candidates.size()}, lacking));
}

// Make every root edge cheaper by x. The order of the gates, and so the hooks, stay as they are,
// and the minimum tree takes a group's gate for its hook just when x passes their difference. At
// x = the L-th least difference it has L more root edges, and no tree with as many costs less.
void Penalties::list_exact(std::span<const Hook> candidates) {
  Cost* term = terms_.data();
  for (const Hook& hook : candidates)
    *term++ = stages_.gate_cost(hook.group) - stages_.cost(hook.stage);
}

// The gate less the dearest edge on the way to the top of the subtree. That way holds the group's
// hook, so each term is at most the exact one, even where several groups count on the same edge.
void Penalties::list_cycle(std::span<const Hook> candidates) {
  for (auto i = candidates.size(); i-- > 0;) {
    const Hook& hook = candidates[i];
    dearest_[hook.group] = std::max(hook.stage, dearest_[hook.up]);
    terms_[i] = stages_.gate_cost(hook.group) - stages_.cost(dearest_[hook.group]);
  }
  for (const Hook& hook : candidates) dearest_[hook.group] = 0;
}

// In each subtree, the i-th cheapest gate less the i-th dearest edge. Any l exact terms of a
// subtree use l of its gates and l of its edges, so they add up to no less than its first l terms
// here.
void Penalties::list_classic(std::span<const Hook> hanging, int gateless) {
  gates_.clear();
  edges_.clear();
  for (int i = std::ssize(hanging); i-- > 0;) {
    const Hook& hook = hanging[i];
    top_[hook.group] = top_[hook.up];
    const std::uint64_t subtree = std::uint64_t{top_[hook.group]} << 32U;
    edges_.push_back(subtree | ~hook.stage);
    if (i >= gateless) gates_.push_back(subtree | stages_.gate(hook.group));
  }
  for (const Hook& hook : hanging) top_[hook.group] = hook.group;
  std::sort(gates_.begin(), gates_.end());
  std::sort(edges_.begin(), edges_.end());
  auto edge = edges_.begin();
  Cost* term = terms_.data();
  for (const std::uint64_t gate : gates_) {
    while (*edge >> 32U != gate >> 32U) ++edge;
    *term++ = stages_.cost(static_cast<Stage>(gate)) - stages_.cost(~static_cast<Stage>(*edge++));
  }
}

}  // namespace cmst::partition
