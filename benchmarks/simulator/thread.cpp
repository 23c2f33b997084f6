#include "simulator/thread.hpp"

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
/// Until a helper begins its first item of a shared loop, on average.
constexpr double kWakingSeconds = 50e-6;

}  // namespace

/// Passes every call on. It books the time of steps, and lets only a thread with a seat assist.
class Thread::WatchedEngine : public search::Engine {
 public:
  explicit WatchedEngine(Thread& thread)
      : thread_(thread),
        commons_(thread.commons_),
        inner_(make_engine(commons_.problem, commons_.engine, thread.index_)) {}

  void step(search::Host& host, std::int64_t max_nodes) override {
    leave_seat();
    if (const double per_node = commons_.costs.per_node; per_node > 0) {
      const auto stride = static_cast<std::int64_t>(kStepSeconds / per_node);
      max_nodes = std::clamp<std::int64_t>(stride, 1, max_nodes);
    }
    book_to(&thread_.searching_);
    inner_->step(host, max_nodes);
    book_to(nullptr);
  }

  bool assist(search::Host& host) override {
    if (!seated_ && commons_.free_seats == 0) return false;
    if (!std::exchange(seated_, true)) --commons_.free_seats;
    book_to(&thread_.assisting_);
    const bool helped = inner_->assist(host);
    book_to(nullptr);
    if (!helped) leave_seat();
    return helped;
  }

  void add(search::Prefix prefix) override { inner_->add(std::move(prefix)); }
  void abandon() override { inner_->abandon(); }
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
    thread_.charge();
    thread_.account_ = account;
  }

  Thread& thread_;
  Commons& commons_;
  std::unique_ptr<search::Engine> inner_;
  bool seated_ = false;
};

Thread::Thread(Commons& commons, int index)
    : commons_(commons),
      index_(index),
      core_(commons.network.core(index)),
      coroutine_([this] { run(); }) {}

void Thread::run() {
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

void Thread::start_meter() {
  wall_ = {};
  processor_ = processor_seconds();
}

void Thread::charge() {
  const double before = processor_;
  start_meter();
  const std::int64_t nodes_before = std::exchange(nodes_, engine_->nodes());
  const double stretch = static_cast<double>(nodes_ - nodes_before) * commons_.costs.per_node;
  const double spent = (processor_ - before) / (1 - kPollingLoad) + stretch;
  if (account_ != nullptr) *account_ += spent;
  core_.clock += spent + std::exchange(lent_, 0);
}

// It goes on only when no other core is behind it, so all that was sent to it by then is posted.
// What is sent before the new horizon it may find late, as a thread does between two polls, but it
// finds nothing early.
void Thread::wait_until(double time) {
  Network& network = commons_.network;
  if (time > core_.clock || !network.quiet_until(core_.clock)) {
    network.wake(index_, time);
    coroutine_.yield();
    start_meter();
  }
  const double nap = search::poll_interval(core_.clock - core_.last_message);
  horizon_ = core_.clock + std::max(nap, commons_.slice);
}

void Thread::send(search::ToMaster message) {
  if (dismissed_) return;
  auto bytes = std::make_shared<const std::string>(search::encode(message));
  charge();
  commons_.network.post(kMaster, {index_, std::move(bytes)});
}

// The items run one after another, and each is booked to the hand that would be free first.
void Thread::share(int hands, int count, const search::Task& task) {
  charge();
  std::vector<Thread*> helpers;
  for (Thread* mate : team_) {
    const bool free =
        mate->engine_ && !mate->engine_->busy() && mate->helping_until_ <= core_.clock;
    if (free && std::ssize(helpers) + 1 < hands) helpers.push_back(mate);
  }
  std::vector<double> ends(helpers.size() + 1, kWakingSeconds);
  ends.front() = 0;
  double longest = 0;
  for (int item = 0; item < count; ++item) {
    const auto hand = std::ranges::min_element(ends);
    task(item, static_cast<int>(hand - ends.begin()));
    const double before = processor_;
    start_meter();
    longest = std::max(longest, *hand += processor_ - before);
  }
  core_.clock += longest;
  searching_ += longest;
  for (std::size_t i = 0; i < helpers.size(); ++i) {
    helpers[i]->helping_until_ = core_.clock;
    helpers[i]->searching_ += ends[i + 1] - kWakingSeconds;
    if (helpers[i]->account_ != nullptr) helpers[i]->lend_core(ends[i + 1] - kWakingSeconds);
  }
}

std::optional<search::ToWorker> Thread::receive() {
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
