#include "lp/race.hpp"

#include <algorithm>
#include <utility>

#include "lp/branch_and_bound.hpp"
#include "lp/root/first_columns.hpp"
#include "lp/root/race_policy.hpp"
#include "lp/stored/warm_start.hpp"

namespace cmst::lp {
namespace {

// Each side covers the whole search tree. So the better of their bounds holds, and the search is
// over when either runs dry. Until the verdict their nodes are private: the host sees one open
// prefix, and the root node of the side that is ahead, with which a resumed search goes on.
class Race final : public search::Engine, private Referee {
 public:
  Race(Workspace& shared, const search::Prefix& whole, Cost ascent_bound,
       std::unique_ptr<Ascent> ascent)
      : shared_(shared),
        policy_(shared.network, shared.effort.parameters),
        ascent_(std::move(ascent)),
        whole_(whole),
        first_bound_(whole.bound) {
    // The ascent prices q-arbs too, so its bound speaks for that side.
    policy_.record(Side::kPrice, 0, ascent_bound);
    enter(Side::kCut, on_arcs(shared.network));
    begin_turn(policy_.first(whole.bound, shared.host().cutoff()));
  }

  void add(search::Prefix prefix) override {
    if (decided()) runner().add(std::move(prefix));  // Until then, `whole_` covers it.
  }
  bool busy() const override { return runner().busy(); }
  bool assist(search::Host& host) override { return runner().assist(host); }
  std::int64_t nodes() const override { return shared_.nodes; }

  void step(search::Host& host, std::int64_t max_nodes) override {
    if (turn_is_over()) end_turn(false);
    if (!decided() && whole_.bound >= host.cutoff()) runner().raise(whole_.bound);
    runner().step(host, max_nodes);
    if (!decided() && !busy()) crown_runner();
    if (decided()) engine(turn_.side == Side::kCut ? Side::kPrice : Side::kCut).reset();
  }

  std::vector<search::Prefix> open() const override {
    if (decided()) return runner().open();
    return {{{}, outlook().bound, whole_.share}};
  }
  search::Outlook outlook() const override {
    const search::Outlook own = runner().outlook();
    return decided() ? own : search::Outlook{std::max(own.bound, whole_.bound), 1, whole_.share};
  }
  std::vector<search::Prefix> donate(int count) override {
    return decided() ? runner().donate(count) : std::vector<search::Prefix>();
  }

 private:
  using Side = RacePolicy::Side;

  std::unique_ptr<BranchAndBound>& engine(Side side) { return side == Side::kCut ? cut_ : price_; }
  BranchAndBound& runner() const { return turn_.side == Side::kCut ? *cut_ : *price_; }
  bool decided() const { return turn_.work == kInfinity; }

  bool turn_is_over() const override { return shared_.effort.work >= turn_began_ + turn_.work; }
  bool favours_runner() const override { return turn_.favourite == turn_.side; }
  bool may_branch() override {
    if (turn_.side == Side::kCut) {
      if (favours_runner()) cut_->publish_root();
      return true;
    }
    end_turn(true);
    return turn_.side == Side::kPrice;
  }

  void enter(Side side, Start root) {
    engine(side) = std::make_unique<BranchAndBound>(shared_, std::move(root));
    engine(side)->set_referee(this);
    engine(side)->add(whole_);
  }
  Start first_on_qarbs(Ascent* ascent) {
    return on_qarbs(shared_.network, cut_->root_start().domain.arcs, ascent);
  }

  void begin_turn(const RacePolicy::Turn& turn) {
    turn_ = turn;
    turn_began_ = shared_.effort.work;
    if (turn.work == 0) return;
    if (const auto& favourite = engine(turn.favourite)) {
      favourite->publish_root();
    } else {
      shared_.host().publish(encode_start(shared_.network, first_on_qarbs(nullptr)));
    }
    shared_.announce(turn.side == Side::kCut ? "cut" : "price",
                     decided() ? "it had the smaller gap in a race of cut and price"
                               : "cut and price take turns, and the smaller gap will win");
  }

  void end_turn(bool root_finished) {
    // A side is judged by what it has proven itself, not by the bound that its root node was given.
    const Cost reached = runner().outlook().bound;
    const bool passed = turn_.side == Side::kCut && reached > first_bound_;
    policy_.record(turn_.side, shared_.effort.work - turn_began_,
                   passed ? reached : runner().root_lp_bound());
    whole_.bound = outlook().bound;
    const search::Host& host = shared_.host();
    const RacePolicy::Turn next =
        policy_.next(turn_.side, root_finished, host.cutoff(), host.waiting());
    if (!price_) enter(Side::kPrice, first_on_qarbs(std::exchange(ascent_, nullptr).get()));
    price_->raise(whole_.bound);
    begin_turn(next);
    if (!decided()) return;
    if (next.side == Side::kPrice) shared_.effort.root_bound.reset();  // It was the loser's.
    crown_runner();
  }

  void crown_runner() {
    turn_.work = kInfinity;
    runner().raise(whole_.bound);
    runner().set_referee(nullptr);
  }

  Workspace& shared_;
  RacePolicy policy_;
  /// Kept until it has given `price_` its first columns.
  std::unique_ptr<Ascent> ascent_;
  std::unique_ptr<BranchAndBound> cut_;
  std::unique_ptr<BranchAndBound> price_;
  search::Prefix whole_;
  Cost first_bound_;
  RacePolicy::Turn turn_{};
  double turn_began_ = 0;
};

}  // namespace

std::unique_ptr<search::Engine> make_race(Workspace& shared, const search::Prefix& whole,
                                          Cost ascent_bound, std::unique_ptr<Ascent> ascent) {
  return std::make_unique<Race>(shared, whole, ascent_bound, std::move(ascent));
}

}  // namespace cmst::lp
