#include "heuristic/annealer.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "model/spanning_tree.hpp"

namespace cmst::heuristic {
namespace {

// In grains: at the start of a run of heat 1, and at the end of any.
constexpr double kFirstTemperature = 0.4;
constexpr double kLastTemperature = 0.04;
// A run of fewer moves a terminal has no time to repair what heat breaks, and starts cooler.
constexpr double kMovesForFullHeat = 30;
constexpr double kLeastHeatShare = 0.2;
// The subtrees of a solution within this many grains of the run's best are worth keeping.
constexpr double kArchiveMargin = 3;

// The penalty changes by this fraction after so many moves. At first it rises fast, since it starts
// from a guess.
constexpr int kMovesPerReview = 20;
constexpr double kPenaltyStep = 0.02;
constexpr double kHastyPenaltyStep = 1;
constexpr int kHastyMoves = 1000;

// In a larger problem an overload would stay for too long before a move came by again. So none is
// accepted, and the penalty only steers the moves, of which most should end without one.
constexpr int kLargeProblem = 500;
constexpr double kLargeFeasibleShare = 0.8;
// There the best tree is copied out at most this often while each terminal has a move.
constexpr int kRecordsPerSweep = 8;

// A regrouping move takes time by the square of a group's size, and shifts only small branches.
// From the first size on, rehanging takes turns with it, and from the second it runs alone.
constexpr double kCrowdToShare = 25;
constexpr double kCrowdToRehang = 200;
// With more subtrees than this, rehanging seldom has all of them within the capacity at once.
constexpr double kMostRehungSubtrees = 100;
// Of the runs from a start that needs absent edges. Regrouping serves if those cannot be avoided.
constexpr double kSeekingChance = 0.8;
// Times the root of a group's size, this many steps take about as long as a regrouping move. The
// cap keeps a move in the deepest trees to a few milliseconds.
constexpr double kStepsPerMove = 20;
constexpr double kMostStepsPerMove = 400;
// A run of this many steps a terminal can afford a heat that rearranges whole clusters.
constexpr double kStepsForFullHeat = 1000;

// The size of a terminal's group, on average.
double crowd_in(const Grouping& grouping) {
  std::vector<double> size(grouping.size(), 0);
  double squares = 0;
  for (std::size_t v = 1; v < grouping.size(); ++v) squares += 2 * size[grouping[v]]++ + 1;
  return squares / static_cast<double>(grouping.size());
}

// The cost of the edge that a random unit of the tree's cost lies on, on average.
double long_edge_of(const Landscape& landscape, const Parents& parent) {
  double sum = 1;
  double squares = 0;
  for (Vertex v = 1; v < std::ssize(parent); ++v) {
    if (!landscape.usable(landscape.problem().cost(v, parent[v]))) continue;
    sum += landscape.cost(v, parent[v]);
    squares += landscape.cost(v, parent[v]) * landscape.cost(v, parent[v]);
  }
  return squares / sum;
}

}  // namespace

Annealer::Annealer(const Landscape& landscape, std::uint64_t seed, Archive* archive)
    : landscape_(landscape),
      archive_(archive),
      random_(seed),
      forest_(landscape),
      mover_(landscape, forest_, random_),
      rehanger_(landscape, ~seed),
      large_(landscape.problem().size() > kLargeProblem),
      penalty_(landscape.first_penalty()),
      control_(kMovesPerReview, large_ ? kLargeFeasibleShare : PenaltyControl::kFeasibleShare) {}

void Annealer::start(const Grouping& grouping, std::int64_t moves, double heat) {
  moves_left_ = landscape_.problem().terminals() > 1 ? moves : 0;
  const double length =
      static_cast<double>(moves) / (kMovesForFullHeat * landscape_.problem().size());
  const double share = std::clamp(length, kLeastHeatShare, 1.0);
  double first = share * heat * kFirstTemperature * landscape_.grain();
  steps_per_move_ = 0;
  if (!start_rehanging(grouping, heat, first)) {
    forest_.assign(grouping);
    run_best_ = forest_.overload() == 0 ? forest_.cost() : std::numeric_limits<double>::infinity();
    record_wanted_ = true;
  }
  cooling_ = Cooling(first, share * kLastTemperature * landscape_.grain(), moves + 1);
  record_due_ = 0;
  record();
}

// Decides whether this run is the Rehanger's, and if so chooses its first temperature.
bool Annealer::start_rehanging(const Grouping& grouping, double heat, double& temperature) {
  const Problem& problem = landscape_.problem();
  const double crowd = crowd_in(grouping);
  if (crowd < kCrowdToShare && !landscape_.gated()) return false;
  const Parents parent = minimum_spanning_tree(problem, grouping);
  if (std::ranges::count(parent, kNoVertex) > 1) return false;
  const bool seeking = !landscape_.usable(parent) || !check_tree(problem, parent).valid();
  const double turns = problem.size() < kMostRehungSubtrees * crowd ? 0.5 : 0;
  if (crowd < kCrowdToRehang && !random_.chance(seeking ? kSeekingChance : turns)) return false;

  // A search for any tree at all may need many runs, and goes on where the last one ended.
  if (!seeking || !rehanger_.seeking()) rehanger_.start(parent);
  steps_per_move_ =
      static_cast<int>(std::min(kStepsPerMove * std::sqrt(crowd + 1), kMostStepsPerMove));
  // What heat is best is not known: anything from the scale of the grain to that of the long edges.
  const double length =
      static_cast<double>(moves_left_) * steps_per_move_ / (kStepsForFullHeat * problem.size());
  const double hottest = heat * std::max(landscape_.grain(), long_edge_of(landscape_, parent));
  temperature *= std::pow(hottest / temperature, random_.unit() * std::min(1.0, length));
  return true;
}

void Annealer::advance(std::int64_t moves) {
  for (; moves > 0 && moves_left_ > 0; --moves) {
    --moves_left_;
    ++moves_made_;
    for (int step = 0; step < steps_per_move_; ++step) rehanger_.step(cooling_.temperature());
    if (steps_per_move_ == 0) regroup();
    cooling_.step();
    record();
  }
}

void Annealer::regroup() {
  const double before = forest_.cost();
  const Load overload = forest_.overload();
  const double allowance = draw_allowance(cooling_.temperature(), random_);
  mover_.move(penalty_);
  const Load added = forest_.overload() - overload;
  if (forest_.overload() == 0 && forest_.cost() < run_best_) {
    run_best_ = forest_.cost();
    record_wanted_ = true;
    record();
  }
  if (archive_ != nullptr && value() < run_best_ + kArchiveMargin * landscape_.grain()) {
    for (const int g : forest_.changed()) {
      const Forest::Group& group = forest_.group(g);
      if (!group.members.empty() && forest_.overload_at(group.load) == 0) {
        archive_->add(group, value());
      }
    }
  }
  const bool accepted =
      large_ && added != 0
          ? added < 0
          : forest_.cost() - before + penalty_ * static_cast<double>(added) < allowance;
  if (accepted) {
    forest_.commit();
  } else {
    forest_.rollback();
  }
  if (!control_.observe(large_ ? added <= 0 : forest_.overload() == 0)) return;
  const double rise = moves_made_ < kHastyMoves ? kHastyPenaltyStep : kPenaltyStep;
  penalty_ = landscape_.sensible_penalty(control_.adapted(penalty_, rise, kPenaltyStep));
}

void Annealer::record() {
  if (moves_made_ < record_due_ && moves_left_ > 0) return;
  const bool rehanging = steps_per_move_ > 0;
  if (rehanging ? rehanger_.best().cost >= best_.cost
                : !std::exchange(record_wanted_, false) || forest_.overload() > 0 ||
                      forest_.cost() > static_cast<double>(best_.cost)) {
    return;
  }
  if (large_) record_due_ = moves_made_ + landscape_.problem().size() / kRecordsPerSweep;
  Parents parent = rehanging ? rehanger_.best().parent : forest_.parents();
  const Verdict verdict = check_tree(landscape_.problem(), parent);  // It may use an absent edge.
  if (verdict.valid() && verdict.cost < best_.cost) best_ = {std::move(parent), verdict.cost};
}

}  // namespace cmst::heuristic
