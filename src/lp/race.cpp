#include "lp/race.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "lp/branch_and_bound.hpp"
#include "lp/root/first_columns.hpp"
#include "lp/root/race_policy.hpp"

namespace cmst::lp {
namespace {

// While others search the leader's nodes, its nodes here get at least this part of the challenger's
// last turn, or they would hold the bound down.
constexpr double kLeastTurnOfLeader = 1.0 / 3;

// Two searches of the same trees. The host sees only the *leader*: its nodes are the open prefixes,
// go to other workers and are saved. The *challenger* searches the whole tree in private. Its least
// bound thus holds for all trees, and its nodes can take the place of all others once it is ahead.
class Race final : public search::Engine {
 public:
  Race(Workspace& shared, const search::Prefix& whole, Cost ascent_bound, Ascent* ascent)
      : Race(shared, whole.bound) {
    Start arcs = on_arcs(shared.network);
    enter(Side::kPrice, on_qarbs(shared.network, arcs.domain.arcs, ascent));
    enter(Side::kCut, std::move(arcs));
    // The ascent prices q-arbs too, so its bound speaks for that side.
    at(Side::kPrice).own_bound = ascent_bound;
    policy_.record(Side::kPrice, 0, ascent_bound, false);
    lead(policy_.favourite(), "it is the favourite in a race of cut and price");
    begin_turn(policy_.first(whole.bound, shared.host().cutoff()));
  }

  Race(Workspace& shared, std::vector<search::Prefix> open)
      : Race(shared, open.front().decisions.empty() ? open.front().bound : Cost{0}) {
    auto saved = std::make_unique<BranchAndBound>(shared);
    leader_ = saved->root_start().domain.formulation.subtrees ? Side::kPrice : Side::kCut;
    spread_ = at(leader_).branches = !open.front().decisions.empty();
    for (search::Prefix& prefix : open) saved->add(std::move(prefix));
    at(leader_).engine = std::move(saved);
    Start start = on_arcs(shared.network);
    if (leader_ == Side::kCut) start = on_qarbs(shared.network, start.domain.arcs, nullptr);
    enter(challenger(), std::move(start));
    announce("it led the race of cut and price in the saved search");
    begin_turn(policy_.resume(leader_));
  }

  void add(search::Prefix prefix) override {
    spread_ = true;
    leader().add(std::move(prefix));
  }
  void abandon() override {
    spread_ = true;
    leader().abandon();
  }
  bool busy() const override { return leader().busy(); }
  bool assist(search::Host& host) override { return leader().assist(host); }
  std::int64_t nodes() const override { return shared_.nodes; }

  void step(search::Host& host, std::int64_t max_nodes) override {
    if (shared_.effort.work >= turn_ends_) end_turn();
    if (bound_ >= host.cutoff()) return finish();
    if (!busy()) return;
    Runner& runner = at(turn_.side);
    const std::int64_t nodes = shared_.nodes;
    runner.engine->pause_root_at(turn_ends_);
    runner.engine->step(host, max_nodes);
    if (shared_.nodes > nodes && !std::exchange(runner.branches, true)) {
      runner.root_bound = shared_.effort.root_bound;
      if (at(leader_).root_bound) shared_.effort.root_bound = at(leader_).root_bound;
      // So that no worker is given a node of a side that has just lost the lead.
      if (turn_.side == Side::kPrice && runner.engine->busy()) turn_ends_ = shared_.effort.work;
    }
    if (turn_.side != leader_ && !runner.engine->busy()) {
      bound_ = host.cutoff();
      lead(turn_.side, "it finished first in a race of cut and price");
      finish();
    }
  }

  std::vector<search::Prefix> open() const override { return raised(leader().open()); }
  search::Outlook outlook() const override {
    search::Outlook outlook = leader().outlook();
    outlook.bound = std::max(outlook.bound, bound_);
    return outlook;
  }
  std::vector<search::Prefix> donate(int count) override {
    std::vector<search::Prefix> given = raised(leader().donate(count));
    spread_ = spread_ || !given.empty();
    return given;
  }

 private:
  using Side = RacePolicy::Side;
  struct Runner {
    std::unique_ptr<BranchAndBound> engine;
    /// What it has proven by itself, and not been given with its root node.
    Cost own_bound = 0;
    bool branches = false;
    std::optional<double> root_bound;
  };

  Race(Workspace& shared, Cost bound)
      : shared_(shared),
        policy_(shared.network, shared.effort.parameters),
        bound_(bound),
        given_bound_(bound) {}

  Runner& at(Side side) { return runners_[static_cast<int>(side)]; }
  BranchAndBound& leader() const { return *runners_[static_cast<int>(leader_)].engine; }
  Side challenger() const { return RacePolicy::other(leader_); }

  std::vector<search::Prefix> raised(std::vector<search::Prefix> prefixes) const {
    for (search::Prefix& prefix : prefixes) prefix.bound = std::max(prefix.bound, bound_);
    return prefixes;
  }

  void enter(Side side, Start root) {
    at(side) = {std::make_unique<BranchAndBound>(shared_, std::move(root)), 0, false, {}};
    at(side).engine->set_private(true);
    at(side).engine->add({{}, given_bound_});
  }

  void announce(const char* reason) {
    shared_.announce(leader_ == Side::kCut ? "cut" : "price", reason);
  }
  void lead(Side side, const char* reason) {
    leader().set_private(true);
    leader_ = side;
    leader().set_private(false);
    leader().publish_root();
    if (at(side).root_bound) shared_.effort.root_bound = at(side).root_bound;
    announce(reason);
  }

  // No tree below the cutoff is left, so the other workers can stop too.
  void finish() {
    leader().abandon();
    if (spread_ && shared_.host().can_replace()) shared_.host().replace({});
  }

  // Once the leader's nodes have spread, this worker cannot tell which of them are finished. So the
  // master gives the challenger's nodes out anew, and the former leader begins again at its root.
  // That waits for the challenger's first split, since a worker who is given a root node would
  // begin a race of its own.
  void change_lead() {
    if (spread_ && !(at(challenger()).branches && shared_.host().can_replace())) return;
    lead(challenger(), "it has the smaller gap in a race of cut and price");
    if (!spread_) return;
    enter(challenger(), at(challenger()).engine->root_start());
    policy_.record(challenger(), 0, 0, false);
    const std::vector<search::Prefix> all = open();
    leader().abandon();
    shared_.host().replace(all);
  }

  void begin_turn(const RacePolicy::Turn& turn) {
    turn_ = turn;
    turn_began_ = shared_.effort.work;
    turn_ends_ = turn_began_ + turn.work;
  }

  void end_turn() {
    const search::Host& host = shared_.host();
    const Side last = turn_.side;
    const double work = shared_.effort.work - turn_began_;
    const bool partial = spread_ && last == leader_;
    Runner& runner = at(last);
    const Cost reached = std::min(runner.engine->outlook().bound, host.cutoff());
    if (!partial) bound_ = std::max(bound_, reached);
    const Cost own = reached > given_bound_ ? reached : runner.engine->root_lp_bound();
    runner.own_bound = partial ? own : std::max(runner.own_bound, own);
    policy_.record(last, partial ? work * host.searching() : work, runner.own_bound,
                   runner.branches);
    if (policy_.overtakes(challenger(), host.cutoff())) {
      change_lead();
    }
    RacePolicy::Turn next = policy_.next(last, leader_, host.cutoff(), host.waiting());
    if (spread_ && last != leader_ && next.side == last)
      next = {leader_, kLeastTurnOfLeader * work};
    begin_turn(next);
  }

  Workspace& shared_;
  RacePolicy policy_;
  std::array<Runner, 2> runners_;
  Side leader_ = Side::kPrice;
  /// Whether the leader's nodes here may be only a part of its search.
  bool spread_ = false;
  /// It holds for all trees.
  Cost bound_;
  /// The bound with which both root nodes began.
  Cost given_bound_;
  RacePolicy::Turn turn_{};
  double turn_began_ = 0;
  double turn_ends_ = 0;
};

}  // namespace

std::unique_ptr<search::Engine> start_race(Workspace& shared, const search::Prefix& whole,
                                           Cost ascent_bound, Ascent* ascent) {
  return std::make_unique<Race>(shared, whole, ascent_bound, ascent);
}

std::unique_ptr<search::Engine> resume_race(Workspace& shared, std::vector<search::Prefix> open) {
  return std::make_unique<Race>(shared, std::move(open));
}

}  // namespace cmst::lp
