#include "detours/engine.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <stdexcept>
#include <utility>

#include "detours/polisher.hpp"
#include "model/rings.hpp"

namespace cmst::detours {
namespace {

using search::Engine;
using search::Host;
using search::Prefix;

// The one decision of the prefix that stands for the unbent search and the polishing. No inner
// engine's code begins with it.
constexpr std::int32_t kLayoutsDecision = std::numeric_limits<std::int32_t>::min();

// What the polisher gets for each unit of work of the relaxed and of the unbent search.
constexpr double kPolishBesideRelaxed = 0.5;
constexpr double kPolishBesideUnbent = 1.5;
// A worker that has both searches stops one after this work, or this part of all so far, in
// mid-node if it must. The node then has to be set up again, so turns are long.
constexpr double kShortestTurn = 0.3 * search::kWorkPerSecond;
constexpr double kTurnShare = 0.25;
// The polisher works in slices of a few milliseconds.
constexpr double kPolishSlice = 3e6;

class DetourEngine final : public Engine {
 public:
  DetourEngine(const Problem& problem, InnerMaker make_inner, const search::Parameters& parameters,
               std::uint64_t seed)
      : problem_(problem),
        relaxed_problem_(rules::Detours::relaxed(problem)),
        make_inner_(std::move(make_inner)),
        seed_(seed),
        effort_(parameters),
        bender_(problem),
        relaxed_(make_inner_(relaxed_problem_)) {}

  void add(Prefix prefix) override {
    const bool for_layouts = prefix.decisions == std::vector{kLayoutsDecision};
    if (for_layouts || prefix.decisions.empty()) keeper_ = true;
    if (for_layouts) {
      layouts_bound_ = prefix.bound;
      return;
    }
    has_whole_search_ = has_whole_search_ || prefix.decisions.empty();
    relaxed_->add(std::move(prefix));
  }

  bool busy() const override { return relaxed_->busy() || keeper_ || owes_attempt_; }

  void step(Host& host, std::int64_t max_nodes) override {
    attach(host);
    const bool relaxed = relaxed_->busy() && !relaxed_host_.gave_up;
    const bool unbent = keeper_ && is_open() && has_unbent_search();
    if (relaxed && (!unbent || relaxed_->elapsed() <= unbent_->elapsed())) {
      relaxed_host_.run(*relaxed_, max_nodes, true);
    } else if (unbent) {
      unbent_host_.run(*unbent_, max_nodes, relaxed);
    } else {
      polish(kPolishSlice);
    }
    catch_up();
    retire();
  }

  bool assist(Host& host) override {
    attach(host);
    const bool helped = relaxed_->assist(relaxed_host_);
    return polish(kPolishSlice) || helped;
  }

  std::vector<Prefix> open() const override {
    std::vector<Prefix> prefixes = relaxed_->open();
    if (keeper_ || owes_attempt_) prefixes.push_back(layouts_prefix());
    return prefixes;
  }

  search::Outlook outlook() const override {
    search::Outlook sum = relaxed_->outlook();
    if (keeper_ || owes_attempt_) sum.add(layouts_prefix());
    sum.bound = std::min(sum.bound, layouts_bound_);
    return sum;
  }

  // The unbent search cannot be handed over, only begun again.
  std::vector<Prefix> donate(int count) override {
    if (!relaxed_->busy()) return {};
    const bool young = !unbent_ || unbent_->elapsed() < search::kWorkPerSecond;
    if (keeper_ && young && effort_.host != nullptr && has_gap()) {
      keeper_ = false;
      return {layouts_prefix()};
    }
    std::vector<Prefix> prefixes = relaxed_->donate(count);
    if (!prefixes.empty()) has_whole_search_ = false;
    return prefixes;
  }

  std::int64_t nodes() const override {
    return relaxed_->nodes() + (unbent_ ? unbent_->nodes() : 0);
  }

  search::Statistics statistics() const override {
    search::Statistics sum = relaxed_->statistics();
    const std::optional<double> root_bound = sum.root_bound;
    sum.add(effort_.statistics());
    if (unbent_) sum.add(unbent_->statistics());
    sum.root_bound = root_bound;
    return sum;
  }

  double elapsed() const override {
    return relaxed_->elapsed() + (unbent_ ? unbent_->elapsed() : 0) + effort_.elapsed();
  }

 private:
  // What the hosts of the two searches share. The polisher gets its turns inside their long steps.
  class InnerHost : public Host {
   public:
    InnerHost(DetourEngine& owner, double polish_share)
        : owner_(owner), polish_share_(polish_share) {}

    void run(Engine& engine, std::int64_t max_nodes, bool in_turns) {
      engine_ = &engine;
      paid_until_ = engine.elapsed();
      turn_end_ = in_turns ? paid_until_ + std::max(kShortestTurn, kTurnShare * owner_.elapsed())
                           : HUGE_VAL;
      engine.step(*this, max_nodes);
      pay_polisher();
      engine_ = nullptr;
      turn_is_over_ = false;
    }

    Cost cutoff() const override { return std::min(outer().cutoff(), best_cost()); }
    bool stopping() const override { return gave_up || turn_is_over_ || outer().stopping(); }
    void sync() override {
      outer().sync();
      owner_.catch_up();
      if (engine_ == nullptr) return;
      pay_polisher();
      turn_is_over_ = turn_is_over_ || must_yield(engine_->elapsed() > turn_end_);
    }
    int hands() const override { return outer().hands(); }
    void share(int count, const search::Task& task) override { outer().share(count, task); }
    void give_up() override { gave_up = true; }

    bool gave_up = false;

   protected:
    Host& outer() const { return *owner_.effort_.host; }
    virtual bool must_yield(bool late) const = 0;

    DetourEngine& owner_;

   private:
    void pay_polisher() {
      owed_ +=
          polish_share_ * (engine_->elapsed() - std::exchange(paid_until_, engine_->elapsed()));
      if (owed_ < kPolishSlice) return;
      const double before = owner_.effort_.work;
      owed_ = owner_.polish(owed_) ? owed_ - (owner_.effort_.work - before) : 0;
    }

    double polish_share_;
    /// Null between steps.
    Engine* engine_ = nullptr;
    double turn_end_ = 0;
    /// It stays set to the end of the step, or the engine might take work that it cut short for
    /// whole.
    bool turn_is_over_ = false;
    double paid_until_ = 0;
    double owed_ = 0;
  };

  class RelaxedHost final : public InnerHost {
   public:
    using InnerHost::InnerHost;

    Cost best_cost() const override { return outer().relaxed_cost(); }
    Tree incumbent() const override { return outer().relaxed(); }
    void offer(const Parents& parent, std::string_view source) override {
      owner_.take_relaxed(parent, source);
    }
    bool must_yield(bool late) const override { return late && owner_.unbent_search_waits(); }
    int waiting() const override { return outer().waiting(); }
    int searching() const override { return outer().searching(); }
    std::shared_ptr<const search::WarmStart> warm_start() const override {
      return outer().warm_start();
    }
    void publish(search::WarmStart start) override { outer().publish(std::move(start)); }
    void announce(std::string_view algorithm, std::string_view reason) override {
      outer().announce(algorithm, reason);
    }
  };

  class UnbentHost final : public InnerHost {
   public:
    using InnerHost::InnerHost;

    Cost best_cost() const override { return owner_.best_unbent_.cost; }
    Tree incumbent() const override { return owner_.best_unbent_; }
    void offer(const Parents& parent, std::string_view source) override {
      owner_.take_unbent(parent, source);
    }
    bool must_yield(bool late) const override { return late || !owner_.keeper_; }
    std::shared_ptr<const search::WarmStart> warm_start() const override { return warm_start_; }
    void publish(search::WarmStart start) override {
      warm_start_ = std::make_shared<const search::WarmStart>(std::move(start));
    }
    void announce(std::string_view /*algorithm*/, std::string_view /*reason*/) override {}

   private:
    std::shared_ptr<const search::WarmStart> warm_start_;
  };

  Prefix layouts_prefix() const { return {{kLayoutsDecision}, layouts_bound_, 0}; }
  // Whether the best relaxed tree is cheaper than any layout that is known.
  bool has_gap() const { return effort_.host->relaxed_cost() < effort_.host->cutoff(); }
  // Whether a better layout may exist, as far as this worker can tell.
  bool is_open() const { return has_gap() || !has_whole_search_ || relaxed_->busy(); }

  void attach(Host& host) {
    effort_.host = &host;
    catch_up();
  }

  // Every layout is a relaxed tree too, and one without detours is an unbent tree.
  void catch_up() {
    Host& host = *effort_.host;
    if (host.best_cost() < std::exchange(known_cost_, host.best_cost())) {
      const Tree layout = host.incumbent();
      host.offer_relaxed({layout.parent, check_tree(relaxed_problem_, layout.parent).cost});
      if (layout.detours.empty() && layout.cost < best_unbent_.cost) best_unbent_ = layout;
    }
    layouts_bound_ = host.relaxed_cost();
  }

  void take_relaxed(const Parents& parent, std::string_view source) {
    Host& host = *effort_.host;
    const Verdict verdict = check_tree(relaxed_problem_, parent);
    if (!verdict.valid()) throw std::logic_error("a relaxed tree fails the check");
    if (verdict.cost >= host.relaxed_cost()) return;
    host.offer_relaxed({parent, verdict.cost});
    layouts_bound_ = verdict.cost;
    // Among many sites bending takes long, and most trees are soon outdone.
    constexpr double kFreeBending = 0.2 * search::kWorkPerSecond;
    constexpr double kBendingShare = 0.1;
    if (bender_.work() <= kFreeBending + kBendingShare * elapsed()) bend_relaxed(source);
    owes_attempt_ = relaxed_->busy() && has_gap();
  }

  void bend_relaxed(std::string_view source) {
    Host& host = *effort_.host;
    if (!has_gap() || std::exchange(bent_cost_, host.relaxed_cost()) == host.relaxed_cost()) return;
    const search::InPhase phase(effort_, search::Phase::kAnnealing);
    const double before = bender_.work();
    const Tree layout = bender_.bend(host.relaxed().parent);
    effort_.work += bender_.work() - before;
    if (layout.exists()) host.offer_layout(layout, source);
  }

  void take_unbent(const Parents& parent, std::string_view source) {
    const Verdict verdict = check_tree(problem_, parent);
    if (!verdict.valid()) throw std::logic_error("an unbent tree fails the check");
    if (verdict.cost >= best_unbent_.cost) return;
    best_unbent_ = {parent, verdict.cost};
    effort_.host->offer(parent, source);
    if (polisher_) polisher_->suggest(parent);
  }

  bool unbent_search_waits() const {
    return keeper_ && !unbent_host_.gave_up && (!unbent_ || unbent_->busy());
  }

  // Begins it, if it has not begun.
  bool has_unbent_search() {
    if (unbent_search_waits() && !unbent_) {
      unbent_problem_ = rules::detours_of(problem_)->unbent(problem_);
      if (find_infeasibility(unbent_problem_)) {
        unbent_host_.give_up();
      } else {
        unbent_ = make_inner_(unbent_problem_);
        unbent_->add({});
      }
    }
    return unbent_search_waits();
  }

  // The annealer knows nothing of the edges that close rings.
  bool can_polish() const {
    return has_gap() && effort_.parameters.heuristic && !has_rings(problem_) &&
           problem_.terminals() > 1;
  }

  // Makes the polisher, if there is none, and tells it of a new relaxed tree.
  Polisher& polisher() {
    const Host& host = *effort_.host;
    if (!polisher_) polisher_.emplace(problem_, bender_, effort_, seed_);
    if (host.relaxed_cost() < std::exchange(suggested_cost_, host.relaxed_cost()))
      polisher_->suggest(host.relaxed().parent);
    return *polisher_;
  }

  // False if that is not worth it.
  bool polish(double work) {
    if (!can_polish() || polisher().exhausted()) return false;
    const search::InPhase phase(effort_, search::Phase::kAnnealing);
    for (const double end = effort_.work + work; effort_.work < end && effort_.carry_on();)
      polisher_->advance();
    return true;
  }

  // Drops the prefix for layouts once all that it stands for is done.
  void retire() {
    const bool proving = relaxed_->busy() && !relaxed_host_.gave_up;
    if (!proving) bend_relaxed("detours");
    if (owes_attempt_ && !proving) owes_attempt_ = can_polish() && polisher().owes_attempt();
    if (proving) return;
    if (keeper_ && !(is_open() && unbent_search_waits()))
      keeper_ = can_polish() && !polisher().exhausted();
    if (relaxed_host_.gave_up && !keeper_ && !owes_attempt_ &&
        !(can_polish() && !polisher().exhausted())) {
      effort_.host->give_up();
    }
  }

  const Problem& problem_;
  Problem relaxed_problem_;
  Problem unbent_problem_;
  InnerMaker make_inner_;
  std::uint64_t seed_;
  /// Of the bender and the polisher.
  search::Effort effort_;
  Bender bender_;
  std::optional<Polisher> polisher_;
  RelaxedHost relaxed_host_{*this, kPolishBesideRelaxed};
  UnbentHost unbent_host_{*this, kPolishBesideUnbent};
  std::unique_ptr<Engine> relaxed_;
  /// Null until it begins.
  std::unique_ptr<Engine> unbent_;
  Tree best_unbent_;

  /// Whether this worker has the prefix for layouts, and whether it stays busy for a relaxed tree
  /// of its own that is yet to be polished.
  bool keeper_ = false;
  bool owes_attempt_ = false;
  Cost layouts_bound_ = kNoTree;
  /// Whether no other worker has a part of the relaxed search.
  bool has_whole_search_ = false;
  /// The costs of the last layout that was taken in, and of the last relaxed trees that were bent
  /// and suggested.
  Cost known_cost_ = kNoTree;
  Cost bent_cost_ = kNoTree;
  Cost suggested_cost_ = kNoTree;
};

}  // namespace

std::unique_ptr<Engine> make_engine(const Problem& problem, InnerMaker make_inner,
                                    const search::Parameters& parameters, std::uint64_t seed) {
  return std::make_unique<DetourEngine>(problem, std::move(make_inner), parameters, seed);
}

}  // namespace cmst::detours
