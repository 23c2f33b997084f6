#include "simulator/rank.hpp"

#include <algorithm>
#include <utility>

#include "search/codec.hpp"
#include "search/pacing.hpp"

namespace cmst::simulator {
namespace {

/// The part of a core that polling takes from its searcher.
constexpr double kPollingLoad = 0.01;
/// What a step should take, also in a stretched search.
constexpr double kStepSeconds = 1e-3;

}  // namespace

/// Passes every call on. It books the time of steps, and lets only a rank with a seat assist.
class Rank::WatchedEngine : public search::Engine {
 public:
  explicit WatchedEngine(Rank& rank)
      : rank_(rank),
        commons_(rank.commons_),
        inner_(make_engine(commons_.problem, commons_.engine, rank.index_)) {}

  void step(search::Host& host, std::int64_t max_nodes) override {
    leave_seat();
    if (const double per_node = commons_.costs.per_node; per_node > 0) {
      const auto stride = static_cast<std::int64_t>(kStepSeconds / per_node);
      max_nodes = std::clamp<std::int64_t>(stride, 1, max_nodes);
    }
    book_to(&rank_.searching_);
    inner_->step(host, max_nodes);
    book_to(nullptr);
  }

  bool assist(search::Host& host) override {
    if (!seated_ && commons_.free_seats == 0) return false;
    if (!std::exchange(seated_, true)) --commons_.free_seats;
    book_to(&rank_.assisting_);
    const bool helped = inner_->assist(host);
    book_to(nullptr);
    if (!helped) leave_seat();
    return helped;
  }

  void add(search::Prefix prefix) override { inner_->add(std::move(prefix)); }
  bool busy() const override { return inner_->busy(); }
  std::vector<search::Prefix> open() const override { return inner_->open(); }
  search::Outlook outlook() const override { return inner_->outlook(); }
  std::vector<search::Prefix> donate(int count) override { return inner_->donate(count); }
  std::int64_t nodes() const override { return inner_->nodes(); }
  search::Statistics statistics() const override { return inner_->statistics(); }

 private:
  void leave_seat() {
    if (std::exchange(seated_, false)) ++commons_.free_seats;
  }
  void book_to(double* account) {
    rank_.charge();
    rank_.account_ = account;
  }

  Rank& rank_;
  Commons& commons_;
  std::unique_ptr<search::Engine> inner_;
  bool seated_ = false;
};

Rank::Rank(Commons& commons, int index)
    : commons_(commons),
      index_(index),
      core_(commons.network.core(index)),
      coroutine_([this] { run(); }) {}

void Rank::run() {
  if (dismissed_) return;
  start_meter();
  auto engine = std::make_unique<WatchedEngine>(*this);
  engine_ = engine.get();
  search::Worker worker(commons_.problem, std::move(engine), commons_.worker_settings, *this);
  while (!dismissed_) {
    const bool more = worker.work();
    charge();
    wait_until(more ? core_.clock : core_.next_mail());
    if (!more) lent_ = 0;
    if (worker.finished()) break;
  }
}

void Rank::start_meter() {
  wall_ = {};
  processor_ = processor_seconds();
}

void Rank::charge() {
  const double before = processor_;
  start_meter();
  const std::int64_t nodes_before = std::exchange(nodes_, engine_->nodes());
  const double stretch = static_cast<double>(nodes_ - nodes_before) * commons_.costs.per_node;
  const double spent = (processor_ - before) / (1 - kPollingLoad) + stretch;
  if (account_ != nullptr) *account_ += spent;
  core_.clock += spent + std::exchange(lent_, 0);
}

// It goes on only when no other core is behind it, so all that was sent to it by then is posted.
// What is sent before the new horizon it may find late, as a rank does between two polls, but it
// finds nothing early.
void Rank::wait_until(double time) {
  Network& network = commons_.network;
  if (time > core_.clock || !network.quiet_until(core_.clock)) {
    network.wake(index_, time);
    coroutine_.yield();
    start_meter();
  }
  const double nap = search::poll_interval(core_.clock - core_.last_message);
  horizon_ = core_.clock + std::max(nap, commons_.slice);
}

void Rank::send(search::ToMaster message) {
  if (dismissed_) return;
  auto bytes = std::make_shared<const std::string>(search::encode(message));
  charge();
  commons_.network.post(kMaster, {index_, std::move(bytes)});
}

std::optional<search::ToWorker> Rank::receive() {
  // Engines come here very often. The wall clock is far cheaper to read, and never the slower one.
  const bool due = core_.clock + wall_.seconds() >= std::min(horizon_, core_.next_mail());
  if (dismissed_ || !due) return std::nullopt;
  charge();
  if (core_.clock >= horizon_) wait_until(core_.clock);
  const std::optional<Letter> letter = commons_.network.take(index_);
  if (!letter) return std::nullopt;
  return search::decode<search::ToWorker>(*letter->bytes);
}

}  // namespace cmst::simulator
