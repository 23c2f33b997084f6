#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <limits>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "search/messages.hpp"
#include "solve/team.hpp"

namespace cmst {

/// Carries messages between the main thread of a process and its searching threads.
///
/// Normally a message arrives at once. *In lockstep* it arrives at a moment that is fixed by
/// counted work, so that the search repeats exactly, however the threads are scheduled. Each thread
/// then has a *logical clock*, which its work moves on, and which is divided into *ticks*. Once all
/// threads have finished a tick, the main thread collects what they sent in it, in the order of the
/// threads. Its answers are due a fixed number of ticks later. A thread that gets so far before
/// they are posted waits for them. One that sleeps holds up nobody, and wakes at the tick of its
/// next message.
class PostOffice {
 public:
  using Letters = std::vector<search::Envelope<search::ToMaster>>;

  /// In lockstep, the clocks of all threads but the first start at `solo_seconds`.
  PostOffice(Team& team, int threads, bool lockstep, double solo_seconds);

  /// Ends the lockstep for good. Any thread may call it.
  void release();

  // For the main thread. Each of its turns is collect(), any number of post(), and end_turn().

  /// What has arrived. In lockstep, all letters of the next tick, or none if that is unfinished.
  Letters collect();
  /// In lockstep, the logical time up to which all letters are collected.
  std::optional<double> logical_time() const;
  void post(int thread, search::ToWorker message);
  void end_turn();
  /// Whether a thread may run now, and so should be started.
  bool is_due(int thread) const { return !lockstep_ || desks_[thread].first_tick <= horizon_; }
  /// Returns as soon as there is something to collect, and after so many seconds at the latest.
  void await_letters(double seconds);

  // For a searching thread.

  void send(int thread, search::ToMaster message);
  /// The next message that is due. Cheap.
  std::optional<search::ToWorker> receive(int thread);
  /// Whether a Stop has been posted, outside lockstep. Cheap.
  bool stop_has_come(int thread) const { return desks_[thread].stop && !lockstep_; }
  /// Moves its clock on, and waits if that is too far ahead. Cheap unless a tick ends.
  void pass_time(int thread, double seconds);
  /// Returns when a message is due.
  void sleep(int thread);
  /// Its last call.
  void leave(int thread);

 private:
  using Tick = std::int64_t;
  static constexpr Tick kNoTick = std::numeric_limits<Tick>::max();

  /// A tick, and the logical time at which it begins.
  struct Beat {
    Tick tick = 0;
    double begin = 0;

    double end() const;
    Beat next() const { return {tick + 1, end()}; }
  };

  /// The size of a cache line keeps the threads' clocks apart.
  struct alignas(64) Desk {
    // Guarded by the mutex.
    std::deque<std::pair<Tick, search::ToWorker>> inbox;
    std::deque<std::pair<Tick, search::ToMaster>> outbox;
    bool left = false;
    // Written under the mutex. The tick is kNoTick while the thread sleeps.
    std::atomic<Tick> tick = 0;
    std::atomic<Tick> first_due = kNoTick;
    std::atomic<bool> stop = false;
    Tick first_tick = 0;
    // The thread's own.
    Beat beat;
    double clock = 0;
  };

  bool can_collect() const;
  void move_to(Desk& desk, Tick tick, std::unique_lock<std::mutex> lock);
  void await_turn(int thread);

  Team& team_;
  std::deque<Desk> desks_;
  std::atomic<bool> lockstep_;
  std::mutex mutex_;
  std::condition_variable collectable_;
  /// The first tick whose letters are not collected.
  Beat uncollected_;
  /// All messages that are due by this tick have been posted.
  std::atomic<Tick> horizon_ = -1;
};

}  // namespace cmst
