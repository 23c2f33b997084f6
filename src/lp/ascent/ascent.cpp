#include "lp/ascent/ascent.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <unordered_set>
#include <utility>

#include "lp/cuts/set_cuts.hpp"

namespace cmst::lp {
namespace {

// The newest solution's weight in the mean.
constexpr double kNewest = 0.03;
// The multipliers move this part of the way to each step's trial.
constexpr double kPull = 0.1;
// Each round's step is a little shorter.
constexpr double kCooling = 0.93;
// If a cycle is too cheap, all q-arbs use it and its rows are exceeded many times over. A step
// counts only this much excess, or the multipliers would swing.
constexpr double kLargestExcess = 1;
// A dual that has faded to this part of a step is dropped.
constexpr double kIdleDual = 1e-3;
// Less flow than this steers neither cuts nor trees.
constexpr double kLeastFlow = 0.01;
// The first few rounds are shorter than Parameters::ascent_steps, for an early bound.
constexpr int kStepsInFirstRound = 25;
// With large subtrees steps are slow and the bound is weak. So the ascent ends if it has not passed
// the quick bound after this work for each vertex, which is a second for 300.
constexpr double kWorkToCatchUp = 3e6;
// A round looks for capacity cuts and for two other families in turn.
constexpr int kFamiliesPerRound = 3;
// Parameters::ascent_tailing_off is judged over so many rounds.
constexpr int kStallRounds = 6;

}  // namespace

Ascent::Ascent(const Network& network, Effort& effort, Random& random, Multipliers start)
    : network_(network),
      effort_(effort),
      random_(random),
      lagrangian_(network, effort),
      centre_(std::move(start)),
      balance_(kMostFamilies + 1, std::vector<double>(network.size(), 0.0)),
      flow_(centre_.arcs.size(), 0.0) {
  restart();
  blend(1);
}

void Ascent::restart() {
  lagrangian_.index(centre_);
  lagrangian_.solve(centre_);
  trial_ = centre_;
}

void Ascent::blend(double weight) {
  for (int family = 1; family <= families(); ++family) {
    std::vector<double>& balance = balance_[family];
    for (double& sum : balance) sum *= 1 - weight;
    std::vector<double> count(network_.top_level() + 1);
    for (int k = 1; k < std::ssize(count); ++k)
      count[k] = weight * entering_count(network_, family, k);
    for (const Step& step : lagrangian_.steps()) {
      balance[step.head] += count[step.level];
      balance[step.tail] -= count[step.level] - weight;
    }
  }
  for (double& flow : flow_) flow *= 1 - weight;
  for (const Step& step : lagrangian_.steps()) {
    if (step.tail != kRoot) flow_[lagrangian_.find(step.tail, step.head)] += weight;
  }
}

// A cut's dual moves the credit of all its members, so its step shrinks with their number.
void Ascent::step() {
  const auto move = [&](double lack) { return centre_.step * std::max(-kLargestExcess, lack); };
  for (Vertex v = 1; v < network_.size(); ++v) {
    trial_.prize[v] = centre_.prize[v] + move(1 - balance_[1][v]);
    centre_.prize[v] += kPull * (trial_.prize[v] - centre_.prize[v]);
  }
  for (std::size_t c = 0; c < centre_.cuts.size(); ++c) {
    Multipliers::Cut& cut = centre_.cuts[c];
    auto lack = static_cast<double>(cut.rhs);
    for (const Vertex v : cut.set) lack -= balance_[cut.family][v];
    for (const int a : lagrangian_.inside(c)) lack += flow_[a];
    const double dual =
        std::max(0.0, cut.dual + move(lack / (std::sqrt(cut.set.size()) * cut.family)));
    trial_.cuts[c].dual = dual;
    cut.dual += kPull * (dual - cut.dual);
    if (dual == 0 && cut.dual < kIdleDual * centre_.step) cut.dual = 0;
  }
  lagrangian_.solve(trial_);
  blend(kNewest);
  effort_.count(Phase::kAscent, 1);
}

void Ascent::round() {
  const InPhase phase(effort_, Phase::kAscent);
  const std::int64_t whole = effort_.parameters.ascent_steps;
  const std::int64_t steps =
      std::min<std::int64_t>(whole, kStepsInFirstRound * std::ssize(bounds_) * std::ssize(bounds_));
  const double began = effort_.work;
  for (int i = 0; i < steps && effort_.carry_on(); ++i) step();
  const std::optional<Cost> proven = lagrangian_.prove(centre_);
  if (!proven) return;
  bound_ = std::max(bound_, *proven);
  bounds_.push_back(bound_);
  if (steps > 0) add_winning_arcs();
  if (steps == whole) renew_cuts();
  centre_.step *= kCooling;
  restart();
  work_ += effort_.work - began;
}

void Ascent::add_winning_arcs() {
  std::set<std::pair<Vertex, Vertex>> won;
  for (const Step& step : lagrangian_.steps()) {
    if (step.tail != kRoot && lagrangian_.find(step.tail, step.head) == Lagrangian::kAbsent) {
      won.emplace(step.tail, step.head);
    }
  }
  const auto old_arcs = std::exchange(centre_.arcs, {});
  std::ranges::merge(old_arcs, won, std::back_inserter(centre_.arcs));
  const std::vector<double> old_flow =
      std::exchange(flow_, std::vector<double>(centre_.arcs.size()));
  for (std::size_t a = 0, old = 0; old < old_arcs.size(); ++a) {
    if (centre_.arcs[a] == old_arcs[old]) flow_[a] = old_flow[old++];
  }
}

void Ascent::renew_cuts() {
  std::erase_if(centre_.cuts, [](const Multipliers::Cut& cut) { return cut.dual == 0; });
  std::set<std::pair<int, std::vector<Vertex>>> known;
  for (const Multipliers::Cut& cut : centre_.cuts) known.emplace(cut.family, cut.set);
  const Support support(network_, solution());
  SetWeights weights = in_degree_weights(support);
  for (int turn = 0; turn < std::min(families(), kFamiliesPerRound); ++turn) {
    const int family = turn == 0 ? 1 : 2 + searches_++ % (families() - 1);
    if (!(family == 1 ? effort_.parameters.capacity_cuts : effort_.parameters.extended_cuts))
      continue;
    if (family > 1) weights.vertex = balance_[family];
    for (auto& set : small_violated_sets(network_, support, weights, family, random_, effort_)) {
      if (!known.contains({family, set}))
        centre_.cuts.push_back(make_cut(network_, std::move(set), family, 0));
    }
  }
}

bool Ascent::stalled(Cost known, Cost cutoff) const {
  if (bound_ < known && work_ > kWorkToCatchUp * network_.size()) return true;
  if (std::ssize(bounds_) < 2 * kStallRounds) return false;
  const auto gain = static_cast<double>(bound_ - bounds_.end()[-1 - kStallRounds]);
  return gain <= kStallRounds * effort_.parameters.ascent_tailing_off *
                     static_cast<double>(cutoff - bound_);
}

std::vector<Share> Ascent::solution() const {
  std::vector<Share> shares;
  for (std::size_t a = 0; a < flow_.size(); ++a) {
    const auto [tail, head] = centre_.arcs[a];
    if (flow_[a] > kLeastFlow)
      shares.push_back({std::make_shared<Column>(1, Step{tail, head, 0}), flow_[a]});
  }
  return shares;
}

std::vector<Column> Ascent::subtrees(std::size_t count) {
  const InPhase phase(effort_, Phase::kAscent);
  std::vector<Column> found;
  std::unordered_set<std::uint64_t> seen;
  for (int i = 0; i < effort_.parameters.ascent_steps && found.size() < count && effort_.carry_on();
       ++i) {
    step();
    for (auto first = lagrangian_.steps().begin(); first != lagrangian_.steps().end();) {
      const auto last = std::find_if(first + 1, lagrangian_.steps().end(),
                                     [](const Step& s) { return s.tail == kRoot; });
      std::uint64_t hash = 0;
      for (auto s = first; s != last; ++s) hash = Random(hash + s->head).next();
      if (seen.insert(hash).second) found.emplace_back(first, last);
      first = last;
    }
  }
  return found;
}

}  // namespace cmst::lp
