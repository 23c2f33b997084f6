#include "lp/primal/tree_finder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "heuristic/starting_tree.hpp"
#include "lp/primal/plain_guide.hpp"
#include "lp/primal/ruled_guide.hpp"

namespace cmst::lp {
namespace {

// A few milliseconds, after which a rank that assists looks for mail.
constexpr double kSlice = 3e6;
// An easy case is over before its first region would be.
constexpr double kWorkBeforeRegions = 3e8;
// A Record remembers about this part of all work so far. One without gains counts as having a tiny
// one, so that two rates can always be compared.
constexpr double kMemory = 0.1;
constexpr double kFaith = 1e-3;
// The first run of annealing, for each vertex.
constexpr double kOpeningWork = 1e4;
// The heuristic's share begins to fall after this much work, so an easy case keeps all of it.
constexpr double kWorkAtFullShare = 1e8;
// The annealer's archive is recombined each time that the annealer has done half as much again,
// within these limits, and with this part of that new work.
constexpr double kLeastWorkPerPair = 1e4;
constexpr double kMostWorkBetween = 4 * kWorkPerSecond;
constexpr double kForArchive = 0.6;

// The regions' share, beside annealing. Neither is ever dropped, since gains come in bursts.
constexpr double kLeastForRegions = 0.3;
constexpr double kMostForRegions = 0.9;

// What samples and dives get for each unit of the proof's work, times TreeFinder::part. A dive
// enumerates nothing, so it needs less.
constexpr double kForSamples = 0.3;
constexpr double kForDives = 0.15;
// Until then the root node's duals are too rough for a good sample, and a short search has trials.
constexpr double kWorkBeforeSamples = 2.5 * kWorkPerSecond;
// A proof may be near, so the weight of trees begins at this part and grows with the work.
constexpr double kFirstWeight = 0.45;
constexpr double kWorkPerWeight = 40 * kWorkPerSecond;

// What one search of a pool may take after so much work. A long one is left to the ranks that wait,
// if there are any.
double pool_work(double work, bool hurried) {
  constexpr double kPart = 0.4;
  constexpr double kLeast = 2e7;
  constexpr double kMost = 2e9;
  constexpr double kMostWhileHurried = 2e8;
  return std::clamp(kPart * work, kLeast, hurried ? kMostWhileHurried : kMost);
}

// A large problem is seldom proven, so its user is better served by good trees.
double weight_of_trees(int vertices, bool trees_first) {
  constexpr double kUsuallyProven = 100;
  constexpr double kGrowth = 1.5;
  constexpr double kTreesFirst = 5;
  constexpr double kMost = 8;
  return std::clamp(std::pow(vertices / kUsuallyProven, kGrowth), trees_first ? kTreesFirst : 1,
                    kMost);
}

// A better tree helps the proof most while the gap is too wide for a pool. Once a node's pool is
// small, branching finds its best tree about as soon as a heuristic would.
double need_of_trees(const Domain& domain) {
  constexpr double kLargePool = 2e5;
  constexpr double kLeastNeed = 0.1;
  return domain.pool ? std::clamp(std::sqrt(domain.pool->size() / kLargePool), kLeastNeed, 1.0) : 1;
}

// Under rules annealing is slow to find good trees, and a wide gap is more often the tree's fault
// than the bound's. So its share grows with the gap, once the search is no longer a short one.
double urgency_under_rules(Cost bound, Cost best, double work) {
  constexpr double kUsualGap = 0.005;
  constexpr double kWorkOfShortSearch = 2e8;
  constexpr double kMost = 8;
  const double gap = 1 - static_cast<double>(bound) / static_cast<double>(std::max<Cost>(best, 1));
  return std::clamp(std::min(gap / kUsualGap, work / kWorkOfShortSearch), 1.0, kMost);
}

std::unique_ptr<Guide> make_guide(const Network& network, Effort& effort, std::uint64_t seed) {
  if (network.canonical()) return std::make_unique<PlainGuide>(network, effort, seed);
  return std::make_unique<RuledGuide>(network, effort, seed);
}

}  // namespace

TreeFinder::TreeFinder(const Network& network, Effort& effort, std::uint64_t seed, bool trees_first,
                       RegionSolver solver)
    : network_(network),
      effort_(effort),
      random_(seed),
      guide_(make_guide(network, effort, random_.next())),
      recombiner_(network, effort, random_, *guide_),
      regions_(network, guide_->landscape(), effort, random_, std::move(solver)),
      weight_(weight_of_trees(network.size(), trees_first)),
      first_sample_at_(trees_first ? 0 : kWorkBeforeSamples) {}

void TreeFinder::open(Cost bound) {
  const InPhase phase(effort_, Phase::kAnnealing);
  // Under rules a first tree may take long, and is seldom better than one that is given.
  if (network_.canonical() || effort_.host->best_cost() == kNoTree) {
    const Tree first =
        heuristic::first_tree(guide_->landscape(), [this] { return !effort_.carry_on(); });
    if (first.exists()) effort_.host->offer(first.parent, "first tree");
  }
  if (effort_.parameters.heuristic && bound < effort_.host->cutoff())
    anneal(kOpeningWork * network_.size(), {});
  paced_at_ = effort_.work;
}

// The incumbent's age is measured in the work of all ranks. In a large job one rank's own work is
// mostly that of the root node, and by that every tree would seem recent to the end.
void TreeFinder::keep_time() {
  job_work_ += (effort_.work - std::exchange(timed_at_, effort_.work)) * effort_.host->searching();
  if (effort_.host->best_cost() < best_cost_) {
    best_cost_ = effort_.host->best_cost();
    improved_at_ = job_work_;
  }
}

// The part of the work that had been done when the incumbent was found.
double TreeFinder::doubt() {
  keep_time();
  return std::max(effort_.parameters.heuristic_floor,
                  (improved_at_ + kWorkAtFullShare) / (job_work_ + kWorkAtFullShare));
}

// The factor on all shares of the heuristic.
double TreeFinder::part() {
  const double grown = std::min(1.0, kFirstWeight + effort_.work / kWorkPerWeight);
  return std::max(1.0, weight_ * grown) * need_ * doubt();
}

bool TreeFinder::exhausted() {
  // Ten times the work that found it, and a second more for 50 terminals or a minute for 400.
  constexpr double kTimesAsLong = 10;
  constexpr double kMorePerPair = 4e5;
  keep_time();
  return !effort_.parameters.heuristic ||
         job_work_ > kTimesAsLong * improved_at_ + kMorePerPair * network_.size() * network_.size();
}

void TreeFinder::keep_pace(const Relaxation& relaxation) {
  need_ = need_of_trees(relaxation.domain());
  if (!network_.canonical())
    urgency_ =
        urgency_under_rules(relaxation.bound_cost(), effort_.host->best_cost(), effort_.work);
  guide_->round(relaxation.solution(), "rounding");
  if (!relaxation.closed()) keep_pace(relaxation.solution());
}

void TreeFinder::keep_pace(std::span<const Share> solution) {
  // The ranks that wait are looking for trees, and that is enough.
  if (effort_.host->awaited()) paced_at_ = effort_.work;
  owed_ += effort_.parameters.heuristic_share * urgency_ * part() * (effort_.work - paced_at_);
  const double before = effort_.work;
  search(owed_, solution);
  owed_ -= effort_.work - before;
  recombine_if_due();
  paced_at_ = effort_.work;
}

void TreeFinder::slice(std::span<const Share> solution) {
  search(kSlice, solution);
  recombine_if_due();
  paced_at_ = effort_.work;
}

Cost TreeFinder::anneal(double work, std::span<const Share> solution) {
  const InPhase phase(effort_, Phase::kAnnealing);
  const Cost gain = guide_->anneal(work, solution);
  effort_.count(Phase::kAnnealing, gain > 0 ? 1 : 0);
  return gain;
}

Cost TreeFinder::improve_region() {
  const InPhase phase(effort_, Phase::kRegions);
  const Cost gain = regions_.improve();
  effort_.count(Phase::kRegions, gain > 0 ? 1 : 0);
  return gain;
}

// Annealing and regions share the work by what each has lately saved for it.
void TreeFinder::search(double work, std::span<const Share> solution) {
  if (!effort_.parameters.heuristic) return;
  const auto rate = [](const Record& r) { return (r.gain + kFaith) / (r.work + 1); };
  for (const double end = effort_.work + work; effort_.work < end && effort_.carry_on();) {
    if (!regions_.applies() || effort_.work < kWorkBeforeRegions) {
      anneal(std::min(kSlice, end - effort_.work), solution);
      continue;
    }
    const bool region = owed_to_regions_ >= 0;
    const double before = effort_.work;
    const Cost gain = region ? improve_region() : anneal(kSlice, solution);
    const double spent = effort_.work - before;
    Record& record = region ? of_regions_ : of_annealing_;
    const double kept = std::exp(-spent / (kMemory * effort_.work));
    record = {record.gain * kept + static_cast<double>(gain), record.work * kept + spent};
    const double share = rate(of_regions_) / (rate(of_regions_) + rate(of_annealing_));
    owed_to_regions_ +=
        spent * (std::clamp(share, kLeastForRegions, kMostForRegions) - (region ? 1 : 0));
  }
}

void TreeFinder::recombine_if_due() {
  if (!recombines() || network_.size() > kMaxMatrixVertices) return;  // Or no LP fits.
  const double fresh = guide_->work() - recombined_at_;
  const double n = network_.size();
  if (fresh < std::max(std::min(recombined_at_ / 2, kMostWorkBetween), kLeastWorkPerPair * n * n))
    return;
  recombined_at_ = guide_->work();
  recombiner_.search_archive(fresh * kForArchive);
}

std::optional<Layout> TreeFinder::search_sample(const std::function<Start()>& make_start,
                                                const std::vector<Decision>& decisions) {
  if (!recombines()) return std::nullopt;
  const double before = effort_.work;
  std::optional<Layout> layout;
  const Start start = make_start();
  if (start.domain.pool) {
    layout = recombiner_.search(start, decisions, pool_work(before, effort_.host->hurried()));
  }
  put_off_samples(effort_.work - before, kForSamples);
  return layout;
}

void TreeFinder::dive(const Start& start, const std::vector<Decision>& decisions) {
  if (!start.domain.pool || !recombination_due() || effort_.host->awaited()) return;
  const double before = effort_.work;
  recombiner_.dive_from(start, decisions, pool_work(before, false));
  put_off_samples(effort_.work - before, kForDives);
}

void TreeFinder::put_off_samples(double spent, double share) {
  next_sample_at_ = effort_.work + spent / (share * part());
  disregard(spent);
}

}  // namespace cmst::lp
