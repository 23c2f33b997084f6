#include "lp/subsets/subtree_table.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/base/network.hpp"
#include "lp/base/vectorised.hpp"

namespace cmst::lp {
namespace {

constexpr int kLanesAtOnce = 4;
constexpr double kWorkPerLane = 0.4;
constexpr int kSetsPerPoll = 256;

std::vector<int> slots_in(Bits set) {
  std::vector<int> slots;
  for (; set != 0; set &= set - 1) slots.push_back(std::countr_zero(set));
  return slots;
}

SetSums demands_at(const SmallGraph& graph, const std::vector<int>& slots) {
  std::vector<Load> demands;
  demands.reserve(slots.size());
  for (const int slot : slots) demands.push_back(graph.demand(bit_of(slot)));
  return SetSums(demands);
}

}  // namespace

SubtreeTable::SubtreeTable(const SmallGraph& graph, Bits members, std::vector<Vertex> roots,
                           const Parentage* parentage)
    : graph_(graph),
      parentage_(parentage),
      shape_(graph.most_children <= 1  ? Shape::kStrings
             : graph.costs.size() == 1 ? Shape::kFixedCosts
                                       : Shape::kAny),
      slots_(slots_in(members)),
      roots_(std::move(roots)),
      lanes_((std::popcount(members) + kLanesAtOnce - 1) / kLanesAtOnce * kLanesAtOnce),
      width_(lanes_ + static_cast<int>(roots_.size())),
      demand_(demands_at(graph, slots_)),
      sets_(demand_, graph.limits.loads.most),
      inner_most_(std::max<Load>(0, graph.limits.loads.most - graph.demand(bit_of(slots_.back())))),
      inner_(demand_, inner_most_),
      costs_(graph.costs.size()) {}

double SubtreeTable::work_for(Bits set) const {
  const int size = std::popcount(set);
  const int rows = demand_(set) > inner_most_  ? 0
                   : shape_ == Shape::kAny     ? size + (1 << size) / 2
                   : shape_ == Shape::kStrings ? size
                                               : 2 * size;
  return kWorkPerLane * lanes_ * (size + rows);
}

double SubtreeTable::work() const {
  double sum = 0;
  sets_.all([&](Bits set, int) { return (sum += work_for(set)) >= 0; });
  return sum;
}

double SubtreeTable::bytes() const {
  return sizeof(double) * (static_cast<double>(inner_.size()) * lanes_ +
                           static_cast<double>(sets_.size() * roots_.size()));
}

const double* SubtreeTable::costs_of(Load load) {
  const int step = graph_.step_of(load);
  std::vector<double>& costs = costs_[step];
  if (!costs.empty()) return costs.data();
  costs.assign(slots_.size() * width_, kInfinity);
  for (int child = 0; child < std::ssize(slots_); ++child) {
    const auto enter = [&](int lane, int parent) {
      if (parentage_ == nullptr || ((*parentage_)[slots_[child]] & bit_of(parent)) != 0)
        costs[child * width_ + lane] = graph_.cost(step, parent, slots_[child]);
    };
    for (int i = 0; i < std::ssize(slots_); ++i) enter(i, slots_[i]);
    for (int i = 0; i < std::ssize(roots_); ++i) enter(lanes_ + i, graph_.terminals + roots_[i]);
  }
  return costs.data();
}

// The link carries the whole set, and the rest of the set hangs below its child.
void SubtreeTable::hang_by_one_link(Bits set, const double* costs, int first, int count,
                                    double* least) const {
  for (Bits left = set; left != 0; left &= left - 1) {
    const int child = std::countr_zero(left);
    const double rest = row(set ^ bit_of(child))[child];
    const double* link = costs + child * width_ + first;
    for (int i = 0; i < count; ++i) least[i] = std::min(least[i], link[i] + rest);
  }
}

// The lanes of the set's own members are filled too, and never read.
void SubtreeTable::fill_row(Bits set, const double* costs) {
  std::array<double, SmallGraph::kMostTerminals> least;
  least.fill(kInfinity);
  const int lanes = lanes_;
  if (shape_ != Shape::kFixedCosts) hang_by_one_link(set, costs, 0, lanes, least.data());
  // Some member is a leaf, and where loads cost nothing it takes its cheapest link.
  for (Bits left = shape_ == Shape::kFixedCosts ? set : 0; left != 0; left &= left - 1) {
    const Bits others = set ^ lowest_of(left);
    const double* link = costs + std::countr_zero(left) * width_;
    double inside = kInfinity;
    for (Bits parents = others; parents != 0; parents &= parents - 1)
      inside = std::min(inside, link[std::countr_zero(parents)]);
    const double* rest = row(others);
    for (int i = 0; i < lanes; ++i)
      least[i] = std::min(least[i], rest[i] + std::min(link[i], inside));
  }
  // Several links divide the set into two parts, each of which hangs on the same terminal.
  const Bits others = shape_ == Shape::kAny ? set & (set - 1) : 0;
  for (Bits part = others; part != 0; part = (part - 1) & others) {
    const double* one = row(part);
    const double* two = row(set ^ part);
    for (int i = 0; i < lanes; ++i) least[i] = std::min(least[i], one[i] + two[i]);
  }
  std::copy_n(least.begin(), lanes, &below_[std::size_t{1} * inner_[set] * lanes]);
}

bool SubtreeTable::fill(Effort& effort) {
  const auto roots = static_cast<int>(roots_.size());
  below_.assign(std::size_t{1} * inner_.size() * lanes_, 0);
  feeders_.assign(std::size_t{1} * sets_.size() * roots, kInfinity);
  const Instructions instructions = best_instructions();
  return sets_.all([&](Bits set, int number) {
    if (set == 0) return true;
    const Load load = demand_(set);
    const double* costs = costs_of(load);
    if (load >= graph_.limits.loads.least)
      hang_by_one_link(set, costs, lanes_, roots, &feeders_[std::size_t{1} * number * roots]);
    if (load <= inner_most_) vectorised(instructions, [&] { fill_row(set, costs); });
    effort.work += work_for(set);
    return number % kSetsPerPoll != 0 || effort.carry_on();
  });
}

// False if no single link from this lane gives that cost. All costs are whole, so sums are exact.
bool SubtreeTable::trace_one_link(int above, Bits set, double cost,
                                  std::span<std::int8_t> parent) const {
  const std::vector<double>& costs = costs_[graph_.step_of(demand_(set))];
  for (const int child : slots_in(set)) {
    const Bits rest = set ^ bit_of(child);
    if (costs[child * width_ + above] + row(rest)[child] != cost) continue;
    parent[slots_[child]] =
        static_cast<std::int8_t>(above < lanes_ ? slots_[above] : graph_.terminals + roots_[0]);
    trace_below(child, rest, parent);
    return true;
  }
  return false;
}

void SubtreeTable::trace_below(int above, Bits set, std::span<std::int8_t> parent) const {
  const double cost = row(set)[above];
  if (set == 0 || trace_one_link(above, set, cost, parent)) return;
  const Bits others = set & (set - 1);
  Bits part = others;
  while (row(part)[above] + row(set ^ part)[above] != cost) part = (part - 1) & others;
  trace_below(above, part, parent);
  trace_below(above, set ^ part, parent);
}

void SubtreeTable::trace(std::span<std::int8_t> parent) const {
  const Bits all = bit_of(static_cast<int>(slots_.size())) - 1;
  trace_one_link(lanes_, all, cost(sets_[all], 0), parent);
}

}  // namespace cmst::lp
