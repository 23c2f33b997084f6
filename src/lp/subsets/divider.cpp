#include "lp/subsets/divider.hpp"

#include <algorithm>
#include <utility>

#include "lp/base/network.hpp"

namespace cmst::lp {
namespace {

// Stands for no division at all. Two of them add up without overflow.
constexpr Cost kUndividable = Cost{1} << 61;
// Rounding the prizes to this part of a unit of cost loses next to nothing.
constexpr double kFinestPrize = 256;
// Up to 64 MB.
constexpr std::size_t kFirstEntries = 1U << 12U;
constexpr std::size_t kMostEntriesKept = 1U << 22U;
constexpr std::uint64_t kExact = std::uint64_t{1} << 63U;
// Trying a subset takes as long as passing over so many groups of a shortlist.
constexpr std::size_t kListedPerSet = 8;
constexpr std::size_t kLongestShortlist = 8192;
constexpr int kSetsBetweenPolls = 4096;
constexpr double kWorkPerSetSeen = 20;
constexpr double kWorkPerEntry = 30;
// The first round covers this part of the gap, or of the bound while no tree is known.
constexpr Cost kFirstRoundOfGap = 16;
constexpr Cost kFirstRoundOfBound = 128;
constexpr Cost kStrideGrowth = 3;

std::uint64_t key_of(Bits set, Vertex root, int feeders, int kind) {
  return set | static_cast<std::uint64_t>(root | feeders << 8 | kind << 16) << 32U;
}

}  // namespace

Divider::Divider(const SmallGraph& graph, const SubtreeTable& table, Effort& effort)
    : graph_(graph),
      table_(table),
      effort_(effort),
      scale_(static_cast<Cost>(
          std::clamp(kDearestTree / (graph.dearest_tree + 1), 1.0, kFinestPrize))),
      prizes_(graph, table, scale_, effort),
      joiner_(graph, effort),
      room_from_(graph.roots + 1, 0),
      floor_from_(graph.roots + 1, 0),
      shortlists_(std::size_t{1} * graph.roots * graph.terminals),
      entries_(kFirstEntries) {
  Load feeders = 0;
  for (Vertex root = graph.roots - 1; root >= 0; --root) {
    room_from_[root] = std::min(kMaxSum, room_from_[root + 1] + graph.limits.room_at(root));
    floor_from_[root] = floor_from_[root + 1] + prizes_.least_at_root[root];
    feeders += graph.limits.roots[root].feeders;
  }
  shares_feeders_ = graph.limits.feeders < std::min<Load>(feeders, graph.terminals);
}

bool Divider::carry_on() {
  if (--until_poll_ >= 0) return !stopped_;
  until_poll_ = kSetsBetweenPolls;
  effort_.work += kWorkPerSetSeen * kSetsBetweenPolls;
  stopped_ = stopped_ || !effort_.carry_on();
  return !stopped_;
}

int Divider::fewest_feeders(Bits set) const {
  const Load most = graph_.limits.loads.most;
  int count = set == 0 ? 0 : 1;
  for (Load left = graph_.demand(set); left > most && count <= graph_.terminals; left -= most)
    ++count;
  return count;
}

// Both floors add up the inequality of Prizes over the feeders. Their number counts at its least
// where its prize is positive, and else at its greatest.
Cost Divider::forest_floor(Vertex root, Bits set, int feeders) const {
  const Cost each = prizes_.per_feeder[root] + prizes_.per_any_feeder;
  return prizes_.at_root[root](set) + each * (each > 0 ? fewest_feeders(set) : feeders);
}

Cost Divider::cover_floor(const Rest& rest) const {
  if (rest.set == 0) return 0;
  const Cost each = prizes_.per_any_feeder;
  return std::max<Cost>(0, prizes_.plain(rest.set) + floor_from_[rest.root] +
                               each * (each > 0 ? fewest_feeders(rest.set) : rest.feeders));
}

// Prim's method, at the costs without a load. The prizes cannot see that far terminals share a way.
Cost Divider::spanning_floor(Vertex root, Bits set) {
  std::array<double, SmallGraph::kMostTerminals> nearest;
  nearest.fill(kInfinity);
  effort_.work += kWorkPerEntry * std::popcount(set);
  double sum = 0;
  for (int last = graph_.terminals + root; set != 0; set ^= bit_of(last)) {
    int next = std::countr_zero(set);
    for (Bits left = set; left != 0; left &= left - 1) {
      const int v = std::countr_zero(left);
      nearest[v] = std::min(nearest[v], graph_.cost(0, last, v));
      if (last < graph_.terminals) nearest[v] = std::min(nearest[v], graph_.cost(0, v, last));
      next = nearest[v] < nearest[next] ? v : next;
    }
    sum += nearest[last = next];
  }
  return sum < kInfinity ? static_cast<Cost>(sum) * scale_ : kUndividable;
}

Cost Divider::cost_of(Vertex root, Bits group) const {
  const double cost = table_.cost(table_.sets()[group], root);
  return cost < kInfinity ? static_cast<Cost>(cost) * scale_ : kUndividable;
}

// Calls visit(district, feeders, next) for each choice of the root in hand. Where roots vie for
// feeders, each limit on its own feeders is a choice.
template <class Visit>
void Divider::each_district(const Rest& rest, const Visit& visit) {
  const FeederLimits& limits = graph_.limits;
  const bool last = rest.root + 1 == graph_.roots;
  const LoadRange loads{graph_.demand(rest.set) - room_from_[rest.root + 1],
                        limits.room_at(rest.root)};
  const Bits taken = last ? rest.set : 0;
  all_sets(graph_.demand, taken, rest.set ^ taken, loads, [&](Bits district, Load) {
    effort_.work += last ? 0 : kWorkPerEntry;
    const int opened = district != 0 && limits.openings < graph_.roots ? 1 : 0;
    Rest next{rest.set ^ district, rest.root + 1, rest.feeders, rest.openings - opened};
    const int most = std::min({static_cast<int>(limits.roots[rest.root].feeders),
                               std::popcount(district), rest.feeders - fewest_feeders(next.set)});
    const int fewest = fewest_feeders(district);
    const bool choice = shares_feeders_ && next.set != 0;
    for (int count = most; count >= (choice ? fewest : std::max(fewest, most)); --count) {
      if (shares_feeders_) next.feeders = rest.feeders - count;
      if (next.openings >= (next.set != 0 ? 1 : 0)) visit(district, count, next);
    }
    return carry_on();
  });
}

const Divider::Shortlist& Divider::shortlist(Vertex root, Bits first) {
  std::optional<Shortlist>& list = shortlists_[root * graph_.terminals + std::countr_zero(first)];
  if (list) return *list;
  auto& [groups, beyond] = list.emplace(Shortlist{{}, kUndividable});
  const Cost each = prizes_.per_feeder[root] + prizes_.per_any_feeder;
  const Bits later = graph_.all_terminals() & ~(2 * first - 1);
  const LoadRange loads{0, graph_.limits.heaviest_at(root)};
  all_sets(graph_.demand, first, later, loads, [&, &all = groups](Bits group, Load) {
    const Cost cost = cost_of(root, group);
    if (cost < kUndividable) all.emplace_back(cost - prizes_.at_root[root](group) - each, group);
    return true;
  });
  effort_.work += kWorkPerEntry * static_cast<double>(groups.size());
  if (groups.size() > kLongestShortlist) {
    std::nth_element(groups.begin(), groups.begin() + kLongestShortlist, groups.end());
    beyond = groups[kLongestShortlist].first;
    groups.resize(kLongestShortlist);
    groups.shrink_to_fit();
  }
  std::sort(groups.begin(), groups.end());
  return *list;
}

// Calls visit(group, cost) for each group with the set's first terminal that may be in a division
// below the budget, which the visits may lower. Returns a lower bound on the divisions with others.
//
// A division costs at least the set's floor, and what one of its groups costs above its prizes. And
// a group must leave no more demand than the other feeders hold.
template <class Visit>
Cost Divider::each_first_group(Vertex root, Bits set, int feeders, const Cost& budget,
                               const Visit& visit) {
  LoadRange loads = graph_.limits.loads;
  if (feeders <= fewest_feeders(set))
    loads.least = std::max(loads.least, graph_.demand(set) - (feeders - 1) * loads.most);
  const Bits taken = feeders == 1 ? set : lowest_of(set);
  const Cost floor = forest_floor(root, set, feeders);
  const auto& [groups, beyond] = shortlist(root, lowest_of(set));
  const std::size_t affordable = kListedPerSet << std::popcount(set ^ taken);
  if (floor + (affordable < groups.size() ? groups[affordable].first : beyond) >= budget) {
    for (const auto& [above, group] : groups) {
      if (floor + above >= budget) return floor + above;
      effort_.work += 1;
      if ((group & ~set) != 0 || !loads.holds(graph_.demand(group))) continue;
      visit(group, cost_of(root, group));
      if (!carry_on()) break;
    }
    return beyond == kUndividable ? beyond : floor + beyond;
  }
  all_sets(graph_.demand, taken, set ^ taken, loads, [&](Bits group, Load) {
    if (const Cost cost = cost_of(root, group); cost < kUndividable) visit(group, cost);
    return carry_on();
  });
  return kUndividable;
}

Divider::Entry& Divider::place_of(std::uint64_t key) {
  const std::size_t mask = entries_.size() - 1;
  std::size_t place = key * 0x9e3779b97f4a7c15U >> 40U & mask;
  while (entries_[place].key != 0 && (entries_[place].key & ~kExact) != key)
    place = (place + 1) & mask;
  return entries_[place];
}

// A value that was worked out in part, because the effort ended, is not kept.
template <class Work>
Cost Divider::remembered(std::uint64_t key, Cost budget, const Work& work) {
  effort_.work += kWorkPerEntry;
  const Entry known = place_of(key);
  if (known.key != 0 && ((known.key & kExact) != 0 || known.value >= budget)) return known.value;
  const Cost value = std::min(work(), kUndividable);
  if (stopped_) return kUndividable;
  if (2 * used_ >= entries_.size() && entries_.size() < kMostEntriesKept) {
    for (const Entry& entry : std::exchange(entries_, std::vector<Entry>(4 * entries_.size()))) {
      if (entry.key != 0) place_of(entry.key & ~kExact) = entry;
    }
  }
  if (known.key == 0 && 4 * used_ >= 3 * entries_.size()) return value;
  used_ += known.key == 0 ? 1 : 0;
  place_of(key) = {value < budget ? key | kExact : key, value};
  return value;
}

// The cheapest division of the set into at most so many groups at this root.
Cost Divider::forest(Vertex root, Bits set, int feeders, Cost budget) {
  if (set == 0) return 0;
  feeders = std::min(feeders, std::popcount(set));
  if (const Cost floor = forest_floor(root, set, feeders); floor >= budget) return floor;
  if (fewest_feeders(set) > feeders) return kUndividable;
  if (feeders == 1) return cost_of(root, set);
  return remembered(key_of(set, root, feeders, 0), budget, [&] {
    if (const Cost floor = spanning_floor(root, set); floor >= budget) return floor;
    Cost least = kUndividable;
    Cost within = budget;
    const Cost unseen = each_first_group(root, set, feeders, within, [&](Bits group, Cost cost) {
      least = std::min(least, cost + forest(root, set ^ group, feeders - 1, within - cost));
      within = std::min(within, least);
    });
    return std::min(least, unseen);
  });
}

// The cheapest division of the rest, with the roots' opening costs.
Cost Divider::cover(const Rest& rest, Cost budget) {
  if (rest.set == 0) return 0;
  if (const Cost floor = cover_floor(rest); floor >= budget) return floor;
  const auto work = [&] {
    Cost least = kUndividable;
    each_district(rest, [&](Bits district, int feeders, const Rest& next) {
      const Cost within = std::min(budget, least);
      const Cost floor = cover_floor(next);
      Cost own = district == 0 ? 0 : graph_.opening_cost[rest.root] * scale_;
      own += forest(rest.root, district, feeders, within - floor - own);
      least = std::min(least, own + (own + floor < within ? cover(next, within - own) : floor));
    });
    return least;
  };
  if (rest.root + 1 == graph_.roots) return work();
  return remembered(key_of(rest.set, rest.root, rest.feeders, 1 + rest.openings), budget, work);
}

Cost Divider::cutoff() const { return std::min(effort_.host->cutoff(), joiner_.best_cost()); }

// A tree that is sought costs less than this, when scaled.
Cost Divider::limit() const { return (std::min(sought_, cutoff()) - 1) * scale_ + 1; }

// `opened` and `joined` are what the roots and the groups that are chosen so far cost at least.
void Divider::list_districts(const Rest& rest, Cost opened, Cost joined) {
  each_district(rest, [&](Bits district, int feeders, const Rest& next) {
    const Cost open = opened + (district == 0 ? 0 : graph_.opening_cost[rest.root] * scale_);
    const Cost budget = limit() - open - joined;
    const Cost floor = cover_floor(next);
    const Cost own = forest(rest.root, district, feeders, budget - floor);
    if (own + floor >= budget) return;
    const Cost beyond = cover(next, budget - own);
    if (own + beyond < budget)
      list_groups(rest.root, district, feeders, next, beyond, open, joined);
  });
}

// `beyond` is the value of `next`. More groups never make the earlier ones cheaper to join.
void Divider::list_groups(Vertex root, Bits set, int feeders, const Rest& next, Cost beyond,
                          Cost opened, Cost joined) {
  if (set == 0) {
    if (next.set != 0) list_districts(next, opened, joined);
    return;
  }
  const Cost within = limit() - opened - beyond - joined;
  each_first_group(root, set, feeders, within, [&](Bits group, Cost cost) {
    const Cost budget = limit() - opened - beyond;
    const Cost others = forest(root, set ^ group, feeders - 1, budget - joined - cost);
    if (joined + cost + others >= budget) return;
    const Cost for_groups = (budget - others - 1) / scale_ + 1;
    groups_.push_back({group, root});
    const std::optional<Cost> all = joiner_.join(groups_, for_groups);
    stopped_ = stopped_ || !all;
    if (all && *all < for_groups)
      list_groups(root, set ^ group, feeders - 1, next, beyond, opened, *all * scale_);
    groups_.pop_back();
  });
}

// Rounds of growing width raise the bound to the relaxation's value, and then look at the divisions
// from there up. So the cheap ones come first, and the search needs no tree to begin with.
void Divider::run() {
  const Rest all{graph_.all_terminals(), kRoot, static_cast<int>(graph_.limits.feeders),
                 graph_.limits.openings};
  const auto unscaled = [&](Cost value) {
    return value >= kUndividable ? kNoTree : (value + scale_ - 1) / scale_;
  };
  const auto first_stride = [&] {
    return 1 + (cutoff() == kNoTree ? proven_ / kFirstRoundOfBound
                                    : (cutoff() - proven_) / kFirstRoundOfGap);
  };
  stopped_ = false;
  if (stride_ == 0) {
    proven_ = std::min(cutoff(), unscaled(cover_floor(all)));
    stride_ = first_stride();
  }
  // A rule may charge more than the tables know, so the last round has no limit of its own.
  const auto dearest = static_cast<Cost>(graph_.dearest_tree);
  const Cost unlimited = 2 * static_cast<Cost>(kDearestTree) / scale_;
  while (proven_ < std::min(cutoff(), unlimited)) {
    sought_ = stride_ > dearest - proven_ ? unlimited : proven_ + stride_;
    const Cost budget = limit();
    const Cost least = cover(all, budget);
    if (least < budget) {
      if (!relaxation_solved_) sought_ = unscaled(least) + 1;
      list_districts(all, 0, 0);
    }
    if (stopped_) return;
    proven_ = std::max(std::min(sought_, cutoff()), unscaled(least));
    const bool begins_anew = least < budget && !std::exchange(relaxation_solved_, true);
    stride_ = begins_anew ? first_stride() : kStrideGrowth * stride_;
  }
  // The last round has tried every tree, and none was valid.
  if (proven_ >= unlimited && joiner_.best_cost() == kNoTree) proven_ = kNoTree;
}

Cost Divider::bound() const { return std::min(proven_, joiner_.best_cost()); }

}  // namespace cmst::lp
