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

// The newest solution's weight in the mean, and a factor on the steps of the cuts' duals. Of large
// subtrees a step finds only a few, and their cuts are nested and move together.
struct Pace {
  double newest;
  double cuts;
};
constexpr Pace kUsualPace{0.03, 1};
constexpr Pace kGentlePace{0.01, 0.2};
// The multipliers move this part of the way to each step's trial.
constexpr double kPull = 0.1;
// Each round's step is a little shorter.
constexpr double kCooling = 0.93;
// But a tight limit may need a dual far above any edge's cost. So the step grows after a round in
// which the mean has passed some limit by this part, on average.
constexpr double kMostPressure = 0.05;
constexpr double kHeating = 2;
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
// the known bound after this work for each vertex, which is a second for 300. Among more, an LP is
// ever less likely to do better, so the work is that for each pair.
constexpr double kWorkToCatchUp = 3e6;
constexpr double kWorkToCatchUpPerPair = 1e4;
// A round looks for capacity cuts and for two other families in turn.
constexpr int kFamiliesPerRound = 3;
// Parameters::ascent_tailing_off is judged over so many rounds.
constexpr int kStallRounds = 6;

}  // namespace

Ascent::Ascent(const Network& network, Effort& effort, Random& random, Multipliers start,
               Tables tables)
    : network_(network),
      effort_(effort),
      random_(random),
      tables_(tables),
      lagrangian_(network, effort),
      centre_(std::move(start)),
      balance_(kMostFamilies + 1, std::vector<double>(network.size(), 0.0)) {
  list_arcs(centre_, nearest_feeders(network));
  flow_.assign(centre_.arcs.size(), 0.0);
  load_ = flow_;
  restart();
  blend(1);
}

void Ascent::restart() {
  lagrangian_.index(centre_, tables_);
  lagrangian_.solve(centre_);
  trial_ = centre_;
  pressure_.assign(centre_.limits.size(), 0.0);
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
  for (double& load : load_) load *= 1 - weight;
  for (const Step& step : lagrangian_.steps()) {
    const int a = lagrangian_.arcs().find(step.tail, step.head);
    flow_[a] += weight;
    load_[a] += weight * static_cast<double>(coarse_load(network_, step.level));
  }
}

double Ascent::move(double lack) const { return centre_.step * std::max(-kLargestExcess, lack); }

// Returns the trial's dual, and pulls the centre's after it.
double Ascent::follow(double& dual, double change) const {
  const double trial = std::max(0.0, dual + change);
  dual += kPull * (trial - dual);
  if (trial == 0 && dual < kIdleDual * centre_.step) dual = 0;
  return trial;
}

// A limit's dual moves as much as the prizes of a full subtree together.
void Ascent::step_limits() {
  for (std::size_t l = 0; l < centre_.limits.size(); ++l) {
    Multipliers::FeederLimit& limit = centre_.limits[l];
    const auto most = static_cast<double>(limit.most);
    const auto full = static_cast<double>(limit.by_load ? network_.coarse(network_.capacity()) : 1);
    double excess = -most;
    for (const int a : lagrangian_.arcs().limited(l)) excess += (limit.by_load ? load_ : flow_)[a];
    const double part = std::min(kLargestExcess, excess / std::max(full, most));
    pressure_[l] += part;
    trial_.limits[l].dual = follow(limit.dual, move(part) * network_.subtree_size() / full);
  }
}

// A cut's dual moves the credit of all its members, so its step shrinks with their number.
void Ascent::step() {
  const Pace pace = has_large_subtrees(network_) ? kGentlePace : kUsualPace;
  for (Vertex v = network_.roots(); v < network_.size(); ++v) {
    trial_.prize[v] = centre_.prize[v] + move(1 - balance_[1][v]);
    centre_.prize[v] += kPull * (trial_.prize[v] - centre_.prize[v]);
  }
  for (std::size_t c = 0; c < centre_.cuts.size(); ++c) {
    Multipliers::Cut& cut = centre_.cuts[c];
    auto lack = static_cast<double>(cut.rhs);
    for (const Vertex v : cut.set) lack -= balance_[cut.family][v];
    for (const int a : lagrangian_.arcs().inside(c)) lack += flow_[a];
    lack /= std::sqrt(cut.set.size()) * cut.family;
    trial_.cuts[c].dual = follow(cut.dual, pace.cuts * move(lack));
  }
  step_limits();
  lagrangian_.solve(trial_);
  blend(pace.newest);
  effort_.count(Phase::kAscent, 1);
}

void Ascent::round() {
  const InPhase phase(effort_, Phase::kAscent);
  const std::int64_t whole = effort_.parameters.ascent_steps;
  const std::int64_t rounds = progress_.rounds();
  const std::int64_t steps = std::min(whole, kStepsInFirstRound * rounds * rounds);
  const double began = effort_.work;
  for (int i = 0; i < steps && effort_.carry_on(); ++i) step();
  const std::optional<Cost> proven = lagrangian_.prove(centre_);
  if (!proven) return;
  progress_.record(*proven);
  if (steps > 0) {
    renew_limits();
    add_winning_arcs();
  }
  if (steps == whole) renew_cuts();
  const auto pressed = [&](double sum) { return sum > kMostPressure * static_cast<double>(steps); };
  centre_.step *= std::ranges::any_of(pressure_, pressed) ? kHeating : kCooling;
  restart();
  work_ += effort_.work - began;
}

void Ascent::add_winning_arcs() {
  std::vector<std::pair<Vertex, Vertex>> won;
  for (const Step& step : lagrangian_.steps()) won.emplace_back(step.tail, step.head);
  const auto old_arcs = centre_.arcs;
  list_arcs(centre_, won);
  for (std::vector<double>* by_arc : {&flow_, &load_}) {
    const auto before = std::exchange(*by_arc, std::vector<double>(centre_.arcs.size()));
    for (std::size_t a = 0, old = 0; old < old_arcs.size(); ++a) {
      if (centre_.arcs[a] == old_arcs[old]) (*by_arc)[a] = before[old++];
    }
  }
}

// The rules see only the feeders of the mean, since limits on other links are many, and take time
// that grows with the square of the size. So those about places or kept links are not asked.
void Ascent::renew_limits() {
  std::erase_if(centre_.limits, [](const auto& limit) { return limit.dual == 0; });
  const auto unit = static_cast<double>(network_.coarse_unit() * network_.divisor());
  std::vector<Use> uses;
  for (Vertex root = 0; root < network_.roots(); ++root) {
    for (const int a : lagrangian_.arcs().leaving(root)) {
      if (flow_[a] > kLeastFlow)
        uses.push_back({{root, lagrangian_.arcs().head(a)}, flow_[a], load_[a] * unit});
    }
  }
  std::vector<Limit> found;
  for (const RulePtr& rule : network_.problem().rules()) {
    if (rule->sites().empty() && rule->kept_links().empty())
      rule->find_limits(network_.problem(), uses, kLeastFlow, found);
  }
  for (auto& [links, most, by_load] : found) {
    std::erase_if(links, [&](Link link) { return !network_.is_root(link.parent); });
    std::ranges::sort(links);
    links.erase(std::unique(links.begin(), links.end()), links.end());
    Multipliers::FeederLimit limit{
        std::move(links), by_load ? network_.coarse(most / network_.divisor()) : most, by_load};
    const auto same = [&](const Multipliers::FeederLimit& known) {
      return known.most == limit.most && known.by_load == limit.by_load &&
             known.links == limit.links;
    };
    if (!limit.links.empty() && std::ranges::none_of(centre_.limits, same))
      centre_.limits.push_back(std::move(limit));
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
  const double n = network_.size();
  const double patience = n * std::max(kWorkToCatchUp, kWorkToCatchUpPerPair * n);
  return (bound() < known && work_ > patience) ||
         progress_.tails_off(kStallRounds, effort_.parameters.ascent_tailing_off, cutoff);
}

std::vector<Share> Ascent::solution() const {
  std::vector<Share> shares;
  for (std::size_t a = 0; a < flow_.size(); ++a) {
    const auto [tail, head] = centre_.arcs[a];
    if (flow_[a] > kLeastFlow && !(network_.canonical() && tail == kRoot))
      shares.push_back({std::make_shared<Column>(1, Step{tail, head, 0}), flow_[a]});
  }
  return shares;
}

std::vector<Column> Ascent::next_subtrees() {
  step();
  std::vector<Column> found;
  for (const Step& step : lagrangian_.steps()) {
    if (network_.is_root(step.tail)) found.emplace_back();
    found.back().push_back(step);
  }
  return found;
}

std::vector<Column> Ascent::subtrees(std::size_t count) {
  const InPhase phase(effort_, Phase::kAscent);
  std::vector<Column> found;
  std::unordered_set<std::uint64_t> seen;
  for (int i = 0; i < effort_.parameters.ascent_steps && found.size() < count && effort_.carry_on();
       ++i) {
    for (Column& subtree : next_subtrees()) {
      std::uint64_t hash = 0;
      for (const Step& step : subtree) hash = Random(hash + step.head).next();
      if (seen.insert(hash).second) found.push_back(std::move(subtree));
    }
  }
  return found;
}

}  // namespace cmst::lp
