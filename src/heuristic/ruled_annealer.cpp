#include "heuristic/ruled_annealer.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "heuristic/grafting.hpp"
#include "model/sorting.hpp"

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
// and this many at least. A trial counts as feasible only if it is so in all respects, or one
// constraint would always be broken to relieve another. A penalty rises in proportion to the trials
// that broke its constraint, and falls in proportion to the others.
constexpr double kFirstPenalty = 3;
constexpr double kLeastPenalty = 0.3;
constexpr double kPenaltyRise = 0.05;
constexpr double kPenaltyFall = 0.02;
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
  wiring_.assign(with_kept_links(problem_, parent));
  if (surcharge_ != nullptr) surcharge_->follow(wiring_);
  keep();
}

void RuledAnnealer::restore() {
  wiring_.restore();
  if (surcharge_ != nullptr) surcharge_->follow(wiring_);
}

void RuledAnnealer::keep() {
  wiring_.keep();
  held_ = merit_now();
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
  // The straight distance spares a survey a route to every terminal.
  const bool straight = problem_.survey() && problem_.size() > kMaxSurveyedVertices;
  const auto way_to = [&](Vertex v) {
    return straight ? problem_.sites()->scaled(centre, v, problem_.scale())
                    : static_cast<double>(problem_.cost(centre, v));
  };
  std::vector<double> distance(problem_.size(), NearestIndex::kFar);
  std::vector<Vertex> tops;
  std::vector<Vertex> terminals;
  for (Vertex root = 0; root < problem_.roots(); ++root) {
    for (const Vertex top : wiring_.children(root)) {
      terminals.clear();
      append_subtree(top, terminals);
      for (const Vertex v : terminals) {
        distance[top] = std::min(distance[top], v == centre ? -1 : way_to(v));
      }
      distance[top] *= 1 + kNoise * random_.unit();
      tops.push_back(top);
    }
  }
  sort_rising(tops, [&](Vertex top) { return distance[top]; });
  terminals.clear();
  for (const Vertex top : tops) {
    if (std::ssize(terminals) < size) append_subtree(top, terminals);
  }
  work_ += kWorkPerTerminal * problem_.size();
  return terminals;
}

void RuledAnnealer::start(int size, double trials, double heat) {
  if (problem_.terminals() == 0) return;
  if (running()) restore();
  rewirer_.focus_on(gather(choose_centre(), size));
  const std::vector<Vertex>& focus = rewirer_.focus();
  beyond_ = wiring_.excess_without(focus);
  broken_.assign(beyond_.size(), 0);

  trials_per_review_ = 1 + std::llround(trials * static_cast<double>(focus.size()) / kReviews);
  trials_left_ = trials_per_review_ * kReviews;
  cooling_ =
      Cooling(heat * kFullHeat * landscape_.grain(), kFinalHeat * landscape_.grain(), kReviews);
  control_ = PenaltyControl(trials_per_review_);
  double load_cost = 0;
  double feeders = 0;
  for (const Vertex v : focus) {
    load_cost += static_cast<double>(wiring_.load_cost(v));
    if (problem_.is_root(wiring_.parent(v))) feeders += static_cast<double>(wiring_.cost(v));
  }
  for (Wiring::Constraint& constraint : wiring_.constraints()) {
    constraint.penalty = kFirstPenalty * landscape_.grain() + feeders / heated();
  }
  hope_ = kHopedLinks * load_cost / heated();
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
    if (!running()) restore();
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
  bool moved = rewirer_.propose();
  if (moved) {
    const double allowance = draw_allowance(cooling_.temperature(), random_);
    moved = surcharge_ != nullptr ? surcharge_->settle(wiring_, rewirer_.focus(), allowance, hope_)
                                  : wiring_.settle(allowance, hope_);
  }
  // One feeder too many is less excess than two crossings, but far harder to get rid of.
  if (moved && merit_now() < held_ &&
      std::ranges::equal(constraints, held_excess_, std::less_equal(),
                         &Wiring::Constraint::excess)) {
    keep();
  }
  --trials_left_;
  if (control_.observe(all)) review();
}

void RuledAnnealer::review() {
  cooling_.step();
  if (trials_left_ <= kFreezingReviews * trials_per_review_) cooling_.quench(kFreezing);
  const auto constraints = wiring_.constraints();
  const auto trials = static_cast<double>(trials_per_review_);
  for (std::size_t k = 0; k < constraints.size(); ++k) {
    const double broken = static_cast<double>(std::exchange(broken_[k], 0)) / trials;
    double& penalty = constraints[k].penalty;
    penalty =
        std::max(kLeastPenalty * landscape_.grain(),
                 control_.adapted(penalty, kPenaltyRise * broken, kPenaltyFall * (1 - broken)));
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
