#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <vector>

#include "search/engine.hpp"

namespace cmst {

/// Lets the searching threads of one process help each other. It has no threads of its own: one of
/// them offers the items of a loop, and those that wait for something take items meanwhile.
class Team {
 public:
  explicit Team(int threads) : bells_(threads) {}

  /// Does all items on thread `self` and on up to `hands` - 1 others. Throws what an item throws.
  void share(int self, int hands, int count, const search::Task& task);
  /// Does one item for another thread. False if none is on offer, which is cheap to find out.
  bool help();

  /// Helps or sleeps until the condition holds. Whoever makes it true must then call wake().
  void wait(int self, const std::function<bool()>& condition);
  void wake(int thread);

 private:
  struct Loop;
  struct Bell {
    std::mutex mutex;
    std::condition_variable ringing;
    bool rung = false;
    /// Whether its thread sleeps, and would help if it were woken.
    std::atomic<bool> free = false;
  };

  void do_item(Loop& loop, int hand, std::unique_lock<std::mutex>& lock);
  void update_offer();
  void sleep(int self);

  std::deque<Bell> bells_;
  std::mutex mutex_;
  std::vector<Loop*> loops_;
  /// A loop that has an item left and room for a helper, or null.
  std::atomic<Loop*> on_offer_ = nullptr;
};

}  // namespace cmst
