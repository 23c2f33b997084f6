#include "detours/polisher.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <utility>

#include "heuristic/starting_tree.hpp"
#include "rules/crossing_tally.hpp"

namespace cmst::detours {
namespace {

constexpr double kWorkPerPolish = 3e5;
// An attempt ends once each terminal has been heated this often without a gain.
constexpr double kSweepsInVain = 3;
// The length of a run on a part, as in RuledAnnealer::start_part.
constexpr double kPartEffort = 0.4;
// The first run of a fresh attempt heats all terminals, with so many trials each.
constexpr double kTrialsFromScratch = 300;
// Among more terminals an attempt takes too long to catch up, so all work goes to the best tree.
constexpr int kMostForAttempts = 600;
// Only the newest suggestions are followed.
constexpr std::size_t kMostSuggestions = 2;

class IslandTally : public Tally {
 public:
  explicit IslandTally(const geometry::Routes& routes)
      : roots_(routes.roots()), crossings_(rules::crossing_tally(routes)) {}

  void add(Link link, Load load) override {
    if (link.parent >= roots_) crossings_->add(link, load);
  }
  void remove(Link link, Load load) override {
    if (link.parent >= roots_) crossings_->remove(link, load);
  }
  double excess() const override { return crossings_->excess(); }

 private:
  int roots_;
  std::unique_ptr<Tally> crossings_;
};

// Links between terminals should not cross, since uncrossing two nearly always beats bending one.
// It only steers the annealer, and so has no check.
class Islands : public Rule {
 public:
  explicit Islands(const geometry::Routes& routes) : routes_(routes) {}

  std::string name() const override { return "islands"; }
  RuleCode code() const override { return {name(), {}, {}}; }
  std::span<const geometry::Point> sites() const override { return routes_.sites(); }
  std::unique_ptr<Tally> tally(const Problem& /*problem*/) const override {
    return std::make_unique<IslandTally>(routes_);
  }

 private:
  const geometry::Routes& routes_;
};

Problem problem_to_anneal(const Problem& problem) {
  const rules::Detours& rule = *rules::detours_of(problem);
  Problem relaxed = rules::Detours::relaxed(problem);
  if (rule.uncrossed()) relaxed.add_rule(std::make_shared<Islands>(rule.routes()));
  return relaxed;
}

// The smallest sets of terminals that are whole subtrees in both trees, where the trees differ.
std::vector<std::vector<Vertex>> differing_parts(const Problem& problem, const Parents& first,
                                                 const Parents& second) {
  boost::disjoint_sets_with_storage<> sets(problem.size());
  for (Vertex v = problem.roots(); v < problem.size(); ++v) {
    for (const Vertex u : {first[v], second[v]}) {
      if (!problem.is_root(u)) sets.union_set(u, v);
    }
  }
  std::vector<std::vector<Vertex>> parts(problem.size());
  for (Vertex v = problem.roots(); v < problem.size(); ++v) {
    if (first[v] != second[v]) parts[sets.find_set(v)].push_back(v);
  }
  std::erase_if(parts, [](const std::vector<Vertex>& part) { return part.empty(); });
  return parts;
}

}  // namespace

Polisher::Polisher(const Problem& problem, Bender& bender, search::Effort& effort,
                   std::uint64_t seed)
    : problem_(problem_to_anneal(problem)),
      bender_(bender),
      effort_(effort),
      random_(seed),
      landscape_(problem_),
      costs_(problem),
      annealer_(landscape_, random_.next()) {
  annealer_.charge(costs_);
}

void Polisher::suggest(const Parents& parent) {
  if (problem_.terminals() > kMostForAttempts && attempts_ > 0) return;
  if (suggested_.size() == kMostSuggestions) suggested_.pop_front();
  suggested_.push_back(parent);
}

// Three times the work that found the best layout, and a second more for 30 terminals or a minute
// for 250.
bool Polisher::exhausted() const {
  constexpr double kTimesAsLong = 3;
  constexpr double kMorePerPair = 1e6;
  const double n = problem_.size();
  return !owes_attempt() && work() > kTimesAsLong * improved_at_ + kMorePerPair * n * n;
}

void Polisher::advance() {
  const double before = work();
  if (!annealer_.running()) start_run();
  annealer_.advance(kWorkPerPolish);
  if (!annealer_.running()) report();
  if (const Cost best = effort_.host->best_cost(); best < std::exchange(best_cost_, best))
    improved_at_ = work();
  effort_.work += std::max(1.0, work() - before);
}

void Polisher::start_run() {
  const bool stale = problem_.terminals() > kMostForAttempts &&
                     effort_.host->best_cost() < std::min(merged_cost_, annealer_.merit().cost);
  const double full = kSweepsInVain * problem_.terminals();
  patience_ = annealer_.merit() < merit_ ? full : patience_ - annealer_.heated();
  if (attempts_ == 0 || patience_ <= 0 || stale) {
    patience_ = full;
    start_attempt();
  }
  merit_ = annealer_.merit();
  if (!annealer_.running()) annealer_.start_part(kPartEffort);
}

// In turn from the best tree, from a suggestion or the relaxation's best, from the best again, and
// from a suggestion or from scratch.
void Polisher::start_attempt() {
  const search::Host& host = *effort_.host;
  if (attempts_ > 0) merge_into_best();
  if (host.best_cost() < std::exchange(merged_cost_, host.best_cost())) {
    annealer_.hold(host.incumbent().parent);
    merge_into_best();
  }
  const int turn = ++attempts_ % 4;
  const bool on_best =
      !best_.empty() &&
      (turn % 2 == 0 || (problem_.terminals() > kMostForAttempts && suggested_.empty()));
  on_suggestion_ = !on_best && !suggested_.empty();
  reported_ = {HUGE_VAL, kNoTree};
  if (on_best) {
    annealer_.hold(best_);
  } else if (on_suggestion_) {
    annealer_.hold(suggested_.back());
    suggested_.pop_back();
  } else if (const Tree relaxed = host.relaxed(); turn == 1 && relaxed.exists()) {
    annealer_.hold(relaxed.parent);
  } else {
    annealer_.hold(heuristic::rough_tree(landscape_, random_));
    annealer_.start(problem_.terminals(), kTrialsFromScratch, 1);
  }
}

// Leaves the annealer with the best tree.
void Polisher::merge_into_best() {
  Parents other = annealer_.tree();
  if (best_.empty()) best_ = other;
  const Merit others = annealer_.merit();
  annealer_.hold(best_);
  Merit merit = annealer_.merit();
  if (others < merit) {
    std::swap(best_, other);
    merit = others;
  }
  if (problem_.terminals() <= kMostForAttempts) {
    for (const std::vector<Vertex>& part : differing_parts(problem_, best_, other)) {
      Parents mixed = best_;
      for (const Vertex v : part) mixed[v] = other[v];
      annealer_.hold(mixed);
      if (annealer_.merit() >= merit) continue;
      merit = annealer_.merit();
      best_ = std::move(mixed);
    }
  }
  annealer_.hold(best_);
  reported_ = {HUGE_VAL, kNoTree};
  report();
}

// The annealer's cost is an estimate, so a tree is bent even if it seems a little dearer.
void Polisher::report() {
  constexpr double kDoubt = 0.2;
  const Merit merit = annealer_.merit();
  const double hopeful =
      static_cast<double>(merit.cost) - kDoubt * static_cast<double>(costs_.cost());
  if (merit >= reported_ || hopeful >= static_cast<double>(effort_.host->best_cost())) return;
  // Bending takes a time by the size of the whole, and gets a small share of all work.
  constexpr double kBendingShare = 0.2;
  if (problem_.terminals() > kMostForAttempts && bender_.work() > kBendingShare * work()) return;
  reported_ = merit;
  const Tree layout = bender_.bend(annealer_.tree());
  if (layout.cost >= effort_.host->best_cost()) return;
  effort_.host->offer_layout(layout, "detours");
  effort_.count(search::Phase::kAnnealing, 1);
}

}  // namespace cmst::detours
