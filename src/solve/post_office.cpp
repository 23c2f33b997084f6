#include "solve/post_office.hpp"

#include <algorithm>
#include <chrono>

namespace cmst {
namespace {

/// The ticks that an answer takes, and so the most by which one thread can be ahead of another.
constexpr int kLead = 4;
/// A tick is this part of the time so far, within limits. A longer lead evens out more of the
/// differences between counted work and real time, but a thread that runs dry waits for two leads.
constexpr double kTickPart = 1.0 / 125;
constexpr double kShortestTick = 0.5e-3;
constexpr double kLongestTick = 0.1;

}  // namespace

double PostOffice::Beat::end() const {
  return begin + std::clamp(begin * kTickPart, kShortestTick, kLongestTick);
}

PostOffice::PostOffice(Team& team, int threads, bool lockstep, double solo_seconds)
    : team_(team), desks_(threads), lockstep_(lockstep) {
  Beat first;
  for (Desk& desk : desks_) {
    const double begin = &desk == &desks_.front() ? 0 : solo_seconds;
    while (first.tick <= kLead || first.begin < begin) first = first.next();
    desk.beat = first;
    desk.clock = first.begin;
    desk.tick = desk.first_tick = first.tick;
  }
}

void PostOffice::release() {
  {
    const std::lock_guard lock(mutex_);
    if (!lockstep_.exchange(false)) return;
  }
  collectable_.notify_one();
  for (int thread = 0; thread < std::ssize(desks_); ++thread) team_.wake(thread);
}

bool PostOffice::can_collect() const {
  if (!lockstep_) return std::ranges::any_of(desks_, [](auto& d) { return !d.outbox.empty(); });
  return std::ranges::all_of(desks_, [this](const Desk& d) { return d.tick > uncollected_.tick; });
}

PostOffice::Letters PostOffice::collect() {
  Letters letters;
  const std::lock_guard lock(mutex_);
  if (!can_collect()) return letters;
  for (int thread = 0; thread < std::ssize(desks_); ++thread) {
    auto& outbox = desks_[thread].outbox;
    for (; !outbox.empty() && (!lockstep_ || outbox.front().first <= uncollected_.tick);
         outbox.pop_front()) {
      letters.emplace_back(thread, std::move(outbox.front().second));
    }
  }
  if (lockstep_) uncollected_ = uncollected_.next();
  return letters;
}

std::optional<double> PostOffice::logical_time() const {
  return lockstep_ ? std::optional(uncollected_.begin) : std::nullopt;
}

void PostOffice::post(int thread, search::ToWorker message) {
  Desk& desk = desks_[thread];
  {
    const std::lock_guard lock(mutex_);
    if (desk.left) return;
    const Tick due = uncollected_.tick + kLead;
    if (std::holds_alternative<search::Stop>(message)) desk.stop = true;
    desk.inbox.emplace_back(due, std::move(message));
    desk.first_due = desk.inbox.front().first;
    if (desk.tick == kNoTick) desk.tick = due;
  }
  if (!lockstep_) team_.wake(thread);
}

void PostOffice::end_turn() {
  const Tick horizon = uncollected_.tick + kLead;
  if (!lockstep_ || horizon_.exchange(horizon) == horizon) return;
  for (int thread = 0; thread < std::ssize(desks_); ++thread) {
    if (desks_[thread].tick == horizon) team_.wake(thread);
  }
}

void PostOffice::await_letters(double seconds) {
  std::unique_lock lock(mutex_);
  collectable_.wait_for(lock, std::chrono::duration<double>(seconds),
                        [this] { return can_collect(); });
}

void PostOffice::send(int thread, search::ToMaster message) {
  Desk& desk = desks_[thread];
  {
    const std::lock_guard lock(mutex_);
    desk.outbox.emplace_back(desk.beat.tick, std::move(message));
  }
  if (!lockstep_) collectable_.notify_one();
}

std::optional<search::ToWorker> PostOffice::receive(int thread) {
  Desk& desk = desks_[thread];
  const Tick due = desk.first_due;
  if (due == kNoTick || (due > desk.beat.tick && lockstep_)) return std::nullopt;
  const std::lock_guard lock(mutex_);
  std::optional<search::ToWorker> message = std::move(desk.inbox.front().second);
  desk.inbox.pop_front();
  desk.first_due = desk.inbox.empty() ? kNoTick : desk.inbox.front().first;
  return message;
}

void PostOffice::pass_time(int thread, double seconds) {
  if (!lockstep_) return;
  Desk& desk = desks_[thread];
  desk.clock += seconds;
  if (desk.clock < desk.beat.end()) return;
  while (desk.clock >= desk.beat.end()) desk.beat = desk.beat.next();
  move_to(desk, desk.beat.tick, std::unique_lock(mutex_));
  await_turn(thread);
}

// Whether the next message has been posted already or comes later, the thread wakes at its tick.
void PostOffice::sleep(int thread) {
  Desk& desk = desks_[thread];
  std::unique_lock lock(mutex_);
  move_to(desk, std::max<Tick>(desk.first_due, desk.beat.tick), std::move(lock));
  await_turn(thread);
  while (lockstep_ && desk.beat.tick < desk.tick) {
    desk.beat = desk.beat.next();
    desk.clock = desk.beat.begin;
  }
}

void PostOffice::leave(int thread) {
  std::unique_lock lock(mutex_);
  desks_[thread].left = true;
  move_to(desks_[thread], kNoTick, std::move(lock));
}

void PostOffice::move_to(Desk& desk, Tick tick, std::unique_lock<std::mutex> lock) {
  desk.tick = tick;
  const bool news = can_collect();
  lock.unlock();
  if (news) collectable_.notify_one();
}

void PostOffice::await_turn(int thread) {
  const Desk& desk = desks_[thread];
  team_.wait(thread, [&] { return lockstep_ ? desk.tick <= horizon_ : desk.tick != kNoTick; });
}

}  // namespace cmst
