#include "lp/engine.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <utility>

#include "lp/bound/quick_bound.hpp"
#include "lp/branch_and_bound.hpp"
#include "lp/climb.hpp"
#include "lp/race.hpp"
#include "lp/root/first_columns.hpp"
#include "lp/root/limits.hpp"
#include "lp/stored/stored_ascent.hpp"
#include "lp/subsets/subset_search.hpp"

namespace cmst::lp {
namespace {

// The host of a region's search. It keeps its trees to itself, and passes on only the outer host's
// wish to read its mail or to stop, and the work as it is done.
class RegionHost : public search::Host {
 public:
  RegionHost(const Problem& problem, Tree& best, const Effort& inner, Effort& outer)
      : problem_(problem), best_(best), inner_(inner), outer_(outer) {}

  void pass_on_work() { outer_.work += inner_.work - std::exchange(passed_on_, inner_.work); }

  Cost cutoff() const override { return best_.cost; }
  Tree incumbent() const override { return best_; }
  void offer(const Parents& parent, std::string_view /*source*/) override {
    const Verdict verdict = check_tree(problem_, parent);
    if (verdict.valid() && verdict.cost < best_.cost) best_ = {parent, verdict.cost};
  }
  bool stopping() const override { return outer_.host->stopping(); }
  void sync() override {
    pass_on_work();
    outer_.host->sync();
  }
  std::shared_ptr<const search::WarmStart> warm_start() const override { return nullptr; }
  void publish(search::WarmStart /*warm_start*/) override {}
  void announce(std::string_view /*algorithm*/, std::string_view /*reason*/) override {}
  void give_up() override {}

 private:
  const Problem& problem_;
  Tree& best_;
  const Effort& inner_;
  Effort& outer_;
  double passed_on_ = 0;
};

// The LP engine. The worker that is given the root node takes it through these stages, and skips
// those that do not apply. All other workers are in kBranching from the start.
//
//   kOpening -> kAscent -> kBranching, by a Race or by one BranchAndBound
//                       -> kTreesOnly
class Search final : public search::Engine {
 public:
  // The search of a region has no regions of its own.
  Search(const Problem& problem, const Settings& settings, bool of_region)
      : shared_(problem, settings,
                of_region ? RegionSolver() : std::bind_front(&Search::solve_region, this)),
        subsets_(problem, shared_.effort, settings.method == Method::kAuto && !of_region,
                 shared_.memory.label_bytes),
        tree_(std::make_unique<BranchAndBound>(shared_)) {}

  // Before kBranching the root node is open, and covers any other prefix.
  void add(search::Prefix prefix) override {
    decode_decisions(shared_.network, prefix.decisions);
    if (!branching()) return;
    if (!prefix.decisions.empty() || tree_->busy()) return tree_->add(std::move(prefix));
    root_ = std::move(prefix);
    stage_ = Stage::kOpening;
  }

  void step(search::Host& host, std::int64_t max_nodes) override {
    const InPhase phase(shared_.effort, Phase::kOther);
    attach(host);
    const bool first = !std::exchange(stepped_, true);
    if (first && branching() && busy() && shared_.settings.first_worker && races()) {
      tree_ = resume_race(shared_, tree_->open());
    }
    if (stage_ == Stage::kOpening) open_root();
    if (!branching() && root_->bound >= host.cutoff()) stage_ = Stage::kBranching;
    if (stage_ == Stage::kAscent) {
      climb();
    } else if (stage_ == Stage::kTreesOnly) {
      seek_trees(max_nodes < std::numeric_limits<std::int64_t>::max());
    } else {
      branch(max_nodes);
    }
    // A root node that the cutoff has closed before its LP was finished.
    if (root_ && !busy() && !shared_.effort.root_bound && host.cutoff() != kNoTree) {
      shared_.effort.root_bound = host.cutoff();
    }
  }

  bool assist(search::Host& host) override {
    const InPhase phase(shared_.effort, Phase::kOther);
    attach(host);
    return tree_->assist(host);
  }

  void abandon() override { tree_->abandon(); }
  bool busy() const override { return !branching() || tree_->busy(); }
  std::vector<search::Prefix> open() const override {
    return branching() ? tree_->open() : std::vector{*root_};
  }
  search::Outlook outlook() const override {
    return branching() ? tree_->outlook() : search::Outlook{root_->bound, 1, root_->share};
  }
  std::vector<search::Prefix> donate(int count) override { return tree_->donate(count); }
  std::int64_t nodes() const override { return shared_.nodes; }
  search::Statistics statistics() const override { return shared_.effort.statistics(); }
  double elapsed() const override { return shared_.effort.elapsed(); }

 private:
  enum class Stage {
    kOpening,    // A first tree, and a bound that needs no LP.
    kAscent,     // Rounds of a Climb.
    kTreesOnly,  // The root node stays open: for `heuristic`, and where no LP fits.
    kBranching,  // `tree_` has all open nodes.
  };

  bool branching() const { return stage_ == Stage::kBranching; }
  void raise_bound(Cost bound) { root_->bound = std::max(root_->bound, bound); }
  void attach(search::Host& host) {
    shared_.effort.host = &host;
    shared_.network.cap_arcs(host.cutoff());
  }
  // Whether a checkpoint's search had come as far as the root node's LP.
  bool resumes_lp() const {
    const auto warm_start = shared_.host().warm_start();
    return warm_start && !holds_ascent(*warm_start);
  }
  bool races() {
    return first_method(shared_.network, shared_.memory, shared_.settings.method) ==
               Method::kAuto &&
           arcs_fit(shared_.network, shared_.memory) && !splits_by_count_first(shared_);
  }

  void open_root() {
    search::Host& host = shared_.host();
    const heuristic::Landscape& landscape = shared_.finder.landscape();
    if (root_->bound >= host.cutoff()) return;
    raise_bound(quick_bound(landscape.problem(), landscape.spanning_tree()));
    host.sync();
    shared_.finder.open(root_->bound);
    shared_.network.cap_arcs(host.cutoff());
    if (root_->bound >= host.cutoff()) return;
    // Up to a few times that size, an LP gives many waiting workers their first nodes sooner.
    constexpr int kLargerIfHurried = 3;
    const int most =
        shared_.effort.parameters.ascent_above * (host.hurried() ? kLargerIfHurried : 1);
    const bool large = shared_.network.terminals() > most &&
                       shared_.settings.method != Method::kCut && Climb::possible(shared_);
    if (host.warm_start() ? !resumes_lp() : large) return begin_ascent();
    begin_lp();
  }

  void begin_ascent() {
    stage_ = Stage::kAscent;
    shared_.announce("price", "there are many terminals, so a Lagrangian bound comes first");
    climb_.emplace(shared_);
  }

  void climb() {
    const bool goes_on = climb_->advance(root_->bound);
    if (shared_.effort.work > budget(false)) return shared_.host().give_up();
    if (!goes_on && root_->bound < shared_.host().cutoff()) begin_lp();
  }

  void begin_lp() {
    const Network& network = shared_.network;
    const Method wanted = shared_.settings.method;
    std::unique_ptr<Ascent> ascent = climb_ ? climb_->take_ascent() : nullptr;
    climb_.reset();
    if (!resumes_lp() && wanted != Method::kCut && !arcs_fit(network, shared_.memory)) {
      shared_.announce("heuristic", "no better bound fits at this size, in time or in memory");
      ++shared_.nodes;
      stage_ = Stage::kTreesOnly;
      return;
    }
    const Cost ascent_bound = ascent ? ascent->bound() : 0;
    const Method method = first_method(network, shared_.memory, wanted);
    if (races()) {
      tree_ = resumes_lp() ? resume_race(shared_, {*root_})
                           : start_race(shared_, *root_, ascent_bound, ascent.get());
      stage_ = Stage::kBranching;
      return;
    }
    std::optional<Start> start;
    if (method != Method::kCut && !resumes_lp()) {
      start = on_qarbs(network, std::make_shared<Arcs>(network), ascent.get());
    }
    auto plain = std::make_unique<BranchAndBound>(shared_, std::move(start));
    if (wanted == Method::kHeuristic) return bound_root_only(*plain);
    plain->add(*root_);
    tree_ = std::move(plain);
    stage_ = Stage::kBranching;
  }

  // A node that is under way when the subsets' turn comes stays open.
  void branch(std::int64_t max_nodes) {
    const double before = shared_.effort.work;
    subsets_.keep_pace();
    // Or the heuristic would take all that is meant for the LP.
    shared_.finder.disregard(shared_.effort.work - before);
    if (subsets_.finished()) {
      tree_ = std::make_unique<BranchAndBound>(shared_);
      return;
    }
    const WorkLimit limit(shared_.effort, subsets_.work_until_turn());
    tree_->step(shared_.host(), max_nodes);
  }

  // The bound of `heuristic` gets half of its work.
  void bound_root_only(BranchAndBound& engine) {
    const WorkLimit limit(shared_.effort, budget(false) / 2);
    ++shared_.nodes;
    stage_ = Stage::kTreesOnly;
    engine.bound_root(*root_);
    const bool closed = shared_.relaxation.closed();
    if (closed || shared_.effort.carry_on()) engine.note_root_bound(*root_);
    if (closed)
      stage_ = Stage::kBranching;
    else
      engine.publish_root();
  }

  // Without a time limit `heuristic` ends by itself, after work that grows with the size. So does
  // any search in kTreesOnly under a node limit, which it would never reach.
  double budget(bool has_node_limit) const {
    constexpr double kWorkPerPair = 2e5;
    const double n = shared_.network.size();
    const bool ends = shared_.settings.method == Method::kHeuristic || has_node_limit;
    if (!ends || shared_.settings.timed) return kInfinity;
    return std::min(shared_.effort.parameters.heuristic_seconds * kWorkPerSecond,
                    kWorkPerPair * n * n);
  }

  void seek_trees(bool has_node_limit) {
    shared_.finder.slice(shared_.relaxation.solution());
    if (shared_.effort.work > budget(has_node_limit) || !shared_.effort.parameters.heuristic) {
      shared_.host().give_up();
    }
  }

  bool solve_region(const Problem& region, Tree& tree, Effort& outer) {
    Settings settings;
    settings.seed = shared_.random.next();
    settings.parameters = outer.parameters;
    settings.node_memory_bytes = shared_.memory.label_bytes / 2;
    Search inner(region, settings, true);
    Effort& effort = inner.shared_.effort;
    RegionHost host(region, tree, effort, outer);
    effort.host = &host;
    effort.limit = outer.limit - outer.work;
    for (inner.add({}); inner.busy() && effort.carry_on();) inner.step(host, 1);
    host.pass_on_work();
    return !inner.busy();
  }

  Workspace shared_;
  Stage stage_ = Stage::kBranching;
  bool stepped_ = false;
  // The root node, if this worker was given it. In kBranching it has passed to `tree_`.
  std::optional<search::Prefix> root_;
  std::optional<Climb> climb_;
  SubsetSearch subsets_;
  std::unique_ptr<search::Engine> tree_;
};

}  // namespace

std::unique_ptr<search::Engine> make_engine(const Problem& problem, const Settings& settings) {
  return std::make_unique<Search>(problem, settings, false);
}

}  // namespace cmst::lp
