#include "lp/ascent/arc_list.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "lp/base/link_levels.hpp"

namespace cmst::lp {
namespace {

// The most costs that are kept, which take 160 MB.
constexpr std::int64_t kMostListedCosts = 20'000'000;

}  // namespace

ArcList::ArcList(const Network& network, const Multipliers& multipliers)
    : first_(network.size() + 1, 0), cuts_(multipliers.cuts.size()), first_term_(1, 0) {
  for (const auto& [tail, head] : multipliers.arcs) {
    ++first_[tail + 1];
    head_.push_back(head);
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  price_levels(network, multipliers);

  std::vector<const Multipliers::Cut*> last_cut(network.size(), nullptr);
  for (const Multipliers::Cut& cut : multipliers.cuts) {
    for (const Vertex v : cut.set) last_cut[v] = &cut;
    for (const Vertex u : cut.set) {
      for (const int a : leaving(u)) {
        if (last_cut[head_[a]] == &cut) terms_.push_back(a);
      }
    }
    first_term_.push_back(terms_.size());
  }
  for (const Multipliers::FeederLimit& limit : multipliers.limits) {
    for (const auto [root, gate] : limit.links) {
      if (const int a = find(root, gate); a != kAbsent) terms_.push_back(a);
    }
    first_term_.push_back(terms_.size());
  }
}

// A cost never falls as the load rises, so a level may keep the costs of a lower one. Only then
// it must keep all arcs.
void ArcList::price_levels(const Network& network, const Multipliers& multipliers) {
  const int top = network.top_level();
  const LinkLevels levels(network);
  const bool narrows = network.link_loads().narrows();
  const std::int64_t stride =
      network.prices_loads() || narrows ? 1 + std::int64_t{top} * size() / kMostListedCosts : top;
  tier_of_.assign(top + 1, 0);
  for (int k = 1; k <= top; ++k) {
    if ((k - 1) % stride == 0) {
      std::vector<Cost> tier;
      tier.reserve(size());
      for (const auto& [tail, head] : multipliers.arcs) {
        const bool barred = narrows && stride == 1 && !levels.arc(tail, head).carries(k);
        tier.push_back(barred ? kNoEdge : cost_at_level(network, tail, head, k));
      }
      if (tiers_.empty() || tier != tiers_.back()) tiers_.push_back(std::move(tier));
    }
    tier_of_[k] = static_cast<int>(tiers_.size()) - 1;
  }
}

int ArcList::find(Vertex tail, Vertex head) const {
  const auto last = head_.begin() + first_[tail + 1];
  const auto place = std::lower_bound(head_.begin() + first_[tail], last, head);
  return place != last && *place == head ? static_cast<int>(place - head_.begin()) : kAbsent;
}

}  // namespace cmst::lp
