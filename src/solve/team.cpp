#include "solve/team.hpp"

#include <algorithm>
#include <exception>
#include <thread>
#include <utility>

#include "solve/stopwatch.hpp"

namespace cmst {
namespace {

/// Loops come in bursts, and waking a thread takes about this long. So it stays up for that time.
constexpr double kSpinSeconds = 100e-6;

template <class Condition>
bool holds_soon(Condition condition) {
  for (const Stopwatch spun; spun.seconds() < kSpinSeconds; std::this_thread::yield()) {
    if (condition()) return true;
  }
  return false;
}

}  // namespace

struct Team::Loop {
  const search::Task& task;
  int owner;
  int count;
  int next = 0;
  std::vector<int> free_hands = {};
  std::exception_ptr error = nullptr;
  std::atomic<int> helpers = 0;
};

void Team::share(int self, int hands, int count, const search::Task& task) {
  Loop loop{task, self, count};
  for (int hand = std::min(hands, count) - 1; hand > 0; --hand) loop.free_hands.push_back(hand);
  std::size_t wanted = loop.free_hands.size();
  std::unique_lock lock(mutex_);
  loops_.push_back(&loop);
  update_offer();
  lock.unlock();
  for (int thread = 0; thread < std::ssize(bells_) && wanted > 0; ++thread) {
    if (!bells_[thread].free.exchange(false)) continue;
    wake(thread);
    --wanted;
  }

  lock.lock();
  while (loop.next < count) do_item(loop, 0, lock);
  std::erase(loops_, &loop);
  lock.unlock();
  const auto done = [&loop] { return loop.helpers == 0; };
  if (!done() && !holds_soon(done)) {
    while (!done()) sleep(self);
  }
  if (loop.error) std::rethrow_exception(loop.error);
}

bool Team::help() {
  if (on_offer_.load(std::memory_order_relaxed) == nullptr) return false;
  std::unique_lock lock(mutex_);
  Loop* const loop = on_offer_;
  if (loop == nullptr) return false;
  const int hand = loop->free_hands.back();
  loop->free_hands.pop_back();
  ++loop->helpers;
  do_item(*loop, hand, lock);
  loop->free_hands.push_back(hand);
  update_offer();
  const int owner = loop->owner;
  const bool none_left = loop->next == loop->count;
  // The loop may be gone as soon as it has no helper.
  if (--loop->helpers == 0 && none_left) wake(owner);
  return true;
}

void Team::do_item(Loop& loop, int hand, std::unique_lock<std::mutex>& lock) {
  const int item = loop.next++;
  update_offer();
  lock.unlock();
  std::exception_ptr error;
  try {
    loop.task(item, hand);
  } catch (...) {
    error = std::current_exception();
  }
  lock.lock();
  if (!error) return;
  loop.error = error;
  loop.next = loop.count;
  update_offer();
}

void Team::update_offer() {
  const auto open = std::ranges::find_if(loops_, [](const Loop* loop) {
    return loop->next < loop->count && !loop->free_hands.empty();
  });
  on_offer_ = open == loops_.end() ? nullptr : *open;
}

void Team::wait(int self, const std::function<bool()>& condition) {
  Bell& bell = bells_[self];
  while (!condition()) {
    if (help()) {
      holds_soon([&] { return on_offer_ != nullptr || condition(); });
      continue;
    }
    bell.free = true;
    if (on_offer_ == nullptr) sleep(self);
    bell.free = false;
  }
}

// Returns at once if the bell has rung since the last sleep.
void Team::sleep(int self) {
  Bell& bell = bells_[self];
  std::unique_lock lock(bell.mutex);
  bell.ringing.wait(lock, [&bell] { return std::exchange(bell.rung, false); });
}

void Team::wake(int thread) {
  Bell& bell = bells_[thread];
  {
    const std::lock_guard lock(bell.mutex);
    bell.rung = true;
  }
  bell.ringing.notify_one();
}

}  // namespace cmst
