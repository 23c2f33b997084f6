#include "heuristic/ruled_annealer.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

namespace cmst::heuristic {
namespace {

// In grains: at the start of a run of heat 1, and at the end of any. The last reviews freeze it,
// since on a regular grid good trees differ by far less than a grain.
constexpr double kFullHeat = 0.6;
constexpr double kFinalHeat = 0.03;
constexpr int kReviews = 300;
constexpr int kFreezingReviews = 10;
constexpr double kFreezing = 0.6;

// A link of excess costs this many grains at first, with a terminal's share of the feeders on top,
// and this many at least. Good trees lie on the border of the valid ones, so prices keep this share
// of the trials valid. They must be valid in all respects at once, or one constraint would always
// be broken to relieve another.
constexpr double kOpeningPrice = 3;
constexpr double kLeastPrice = 0.3;
constexpr double kValidShare = 0.3;
constexpr double kPriceRise = 0.05;
constexpr double kPriceFall = 0.02;
// A trial seldom saves more through its loads than what they add to this many links.
constexpr double kHopedLinks = 5;
// The subtrees of a tree within this many grains of the held one are worth keeping.
constexpr double kKeptMargin = 5;

// A part has about this many subtrees' worth of terminals, and the subtree that passes that.
constexpr double kLeastPart = 1.5;
constexpr double kLargestPart = 4.5;
constexpr double kLeastSubtree = 5;
constexpr double kLeastPartHeat = 0.3;
// Its trials for each terminal; fewer in a small problem, which has few trees.
constexpr double kPartTrials = 500;
constexpr double kPartTrialsPerTerminal = 10;

}  // namespace

RuledAnnealer::RuledAnnealer(const Landscape& landscape, std::uint64_t seed, Archive* archive)
    : landscape_(landscape),
      problem_(landscape.contraction().whole()),
      archive_(archive),
      random_(seed),
      wiring_(problem_),
      rewirer_(landscape, wiring_, random_) {}

void RuledAnnealer::hold(const Parents& parent) {
  trials_left_ = 0;
  wiring_.assign(parent);
  keep();
}

void RuledAnnealer::keep() {
  wiring_.keep();
  held_ = {wiring_.excess(), wiring_.cost()};
  held_excess_.clear();
  for (const Wiring::Constraint& constraint : wiring_.constraints()) {
    held_excess_.push_back(constraint.excess);
  }
}

// Halves the terminals until one is left, and takes a half that has a part in the excess.
Vertex RuledAnnealer::choose_centre() {
  if (held_.excess == 0) return problem_.roots() + random_.below(problem_.terminals());
  std::vector<Vertex> terminals(problem_.terminals());
  std::iota(terminals.begin(), terminals.end(), problem_.roots());
  random_.shuffle(terminals);
  std::span<const Vertex> suspects(terminals);
  while (suspects.size() > 1) {
    const auto half = suspects.first(suspects.size() / 2);
    const std::vector<double> rest = wiring_.excess_without(half);
    const bool guilty =
        !std::ranges::equal(rest, wiring_.constraints(), {}, {}, &Wiring::Constraint::excess);
    suspects = guilty ? half : suspects.subspan(half.size());
  }
  return suspects.front();
}

// Parents before their children.
void RuledAnnealer::append_subtree(Vertex top, std::vector<Vertex>& terminals) const {
  terminals.push_back(top);
  for (std::size_t i = terminals.size() - 1; i < terminals.size(); ++i) {
    const auto children = wiring_.children(terminals[i]);
    terminals.insert(terminals.end(), children.begin(), children.end());
  }
}

// Whole subtrees, by their distance from the centre, which is stretched at random.
std::vector<Vertex> RuledAnnealer::gather(Vertex centre, int size) {
  constexpr double kNoise = 0.5;
  constexpr double kWorkPerTerminal = 30;
  std::vector<double> distance(problem_.size(), NearestIndex::kFar);
  std::vector<Vertex> tops;
  std::vector<Vertex> terminals;
  for (Vertex root = 0; root < problem_.roots(); ++root) {
    for (const Vertex top : wiring_.children(root)) {
      terminals.clear();
      append_subtree(top, terminals);
      for (const Vertex v : terminals) {
        const auto cost = static_cast<double>(v == centre ? -1 : problem_.cost(centre, v));
        distance[top] = std::min(distance[top], cost);
      }
      distance[top] *= 1 + kNoise * random_.unit();
      tops.push_back(top);
    }
  }
  std::ranges::stable_sort(tops, {}, [&](Vertex top) { return distance[top]; });
  terminals.clear();
  for (const Vertex top : tops) {
    if (std::ssize(terminals) < size) append_subtree(top, terminals);
  }
  work_ += kWorkPerTerminal * problem_.size();
  return terminals;
}

void RuledAnnealer::start(int size, double trials, double heat) {
  if (problem_.terminals() == 0) return;
  if (running()) wiring_.restore();
  rewirer_.focus_on(gather(choose_centre(), size));
  const std::vector<Vertex>& focus = rewirer_.focus();
  beyond_ = wiring_.excess_without(focus);
  broken_.assign(beyond_.size(), 0);
  valid_trials_ = 0;

  trials_per_review_ = 1 + std::llround(trials * static_cast<double>(focus.size()) / kReviews);
  trials_left_ = trials_per_review_ * kReviews;
  temperature_ = heat * kFullHeat * landscape_.grain();
  cooling_ = std::pow(kFinalHeat * landscape_.grain() / temperature_, 1.0 / kReviews);
  double surcharge = 0;
  double feeders = 0;
  for (const Vertex v : focus) {
    surcharge += static_cast<double>(wiring_.surcharge(v));
    if (problem_.is_root(wiring_.parent(v))) feeders += static_cast<double>(wiring_.cost(v));
  }
  for (Wiring::Constraint& constraint : wiring_.constraints()) {
    constraint.price = kOpeningPrice * landscape_.grain() + feeders / heated();
  }
  hope_ = kHopedLinks * surcharge / heated();
}

void RuledAnnealer::start_part(double effort) {
  const double n = problem_.terminals();
  const double subtree = n / static_cast<double>(problem_.subtrees_for(problem_.total_demand()));
  const double size =
      std::max(subtree, kLeastSubtree) * std::lerp(kLeastPart, kLargestPart, random_.unit());
  start(static_cast<int>(size), effort * std::min(kPartTrials, kPartTrialsPerTerminal * n),
        std::lerp(kLeastPartHeat, 1.0, random_.unit()));
}

void RuledAnnealer::advance(double work) {
  for (const double end = this->work() + work; running() && this->work() < end;) {
    step();
    if (--trials_left_ % trials_per_review_ == 0) review();
    if (!running()) wiring_.restore();
  }
}

void RuledAnnealer::step() {
  constexpr double kWorkPerStep = 60;
  work_ += kWorkPerStep;
  const auto constraints = wiring_.constraints();
  bool all = true;
  for (std::size_t k = 0; k < constraints.size(); ++k) {
    const bool broken = constraints[k].excess > beyond_[k];
    broken_[k] += broken ? 1 : 0;
    all = all && !broken;
  }
  valid_trials_ += all ? 1 : 0;
  if (!rewirer_.propose()) return;
  const double allowance = -temperature_ * std::log(static_cast<float>(1 - random_.unit()));
  if (!wiring_.settle(allowance, hope_)) return;
  // One feeder too many is less excess than two crossings, but far harder to get rid of.
  if (Merit{wiring_.excess(), wiring_.cost()} < held_ &&
      std::ranges::equal(constraints, held_excess_, std::less_equal(),
                         &Wiring::Constraint::excess)) {
    keep();
  }
}

void RuledAnnealer::review() {
  temperature_ *= cooling_;
  if (trials_left_ <= kFreezingReviews * trials_per_review_) temperature_ *= kFreezing;
  const auto constraints = wiring_.constraints();
  const auto trials = static_cast<double>(trials_per_review_);
  const bool rare = static_cast<double>(std::exchange(valid_trials_, 0)) < kValidShare * trials;
  for (std::size_t k = 0; k < constraints.size(); ++k) {
    const double broken = static_cast<double>(std::exchange(broken_[k], 0)) / trials;
    double& price = constraints[k].price;
    price *= rare ? 1 + kPriceRise * broken : 1 - kPriceFall * (1 - broken);
    price = std::max(price, kLeastPrice * landscape_.grain());
  }
  if (archive_ != nullptr) fill_archive();
}

void RuledAnnealer::fill_archive() {
  constexpr double kWorkPerTerminal = 30;
  const auto value = static_cast<double>(wiring_.cost());
  if (wiring_.excess() > 0 ||
      value > static_cast<double>(held_.cost) + kKeptMargin * landscape_.grain()) {
    return;
  }
  std::vector<Vertex> terminals;
  Forest::Group group;
  for (const Vertex top : rewirer_.focus()) {
    if (!problem_.is_root(wiring_.parent(top))) continue;
    terminals.clear();
    append_subtree(top, terminals);
    group.members.clear();
    std::ranges::reverse(terminals);
    for (const Vertex v : terminals) group.members.push_back({v, wiring_.parent(v), 0});
    archive_->add(group, value, Random(Random(top).next() + wiring_.parent(top)).next());
  }
  work_ += kWorkPerTerminal * static_cast<double>(rewirer_.focus().size());
}

}  // namespace cmst::heuristic
