#include "search/master.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "model/errors.hpp"
#include "rules/detours.hpp"
#include "search/pacing.hpp"

namespace cmst::search {
namespace {

/// Roll calls are frequent while a run is young, but never cost more than a message a millisecond.
double roll_call_interval(double now, int workers) {
  return std::max(std::clamp(now / 8, 0.01, 0.25), 0.001 * workers);
}

/// Adds a milestone if it differs from the last. A long history loses every second entry.
void record(std::vector<Milestone>& history, const Milestone& milestone) {
  constexpr std::size_t kLongest = 1000;
  const Milestone last = history.empty() ? Milestone{} : history.back();
  if (last.bound == milestone.bound && last.cost == milestone.cost) return;
  if (history.size() >= kLongest) {
    const std::size_t kept = history.size() / 2;
    for (std::size_t i = 1; i < kept; ++i) history[i] = history[2 * i];
    history.resize(kept);
  }
  history.push_back(milestone);
}

}  // namespace

Master::Master(const Problem& problem, const Settings& settings, State start)
    : problem_(problem),
      settings_(settings),
      ledger_(settings.workers, std::exchange(start.open, {}),
              settings.checkpoint_every.has_value()),
      dispatcher_(ledger_, settings.workers, settings.limits.nodes),
      state_(std::move(start)),
      attendance_(settings.workers),
      tree_is_news_(state_.incumbent.exists()),
      warm_start_is_news_(state_.warm_start != nullptr),
      announcement_is_news_(!state_.announcement.algorithm.empty()),
      next_roll_call_(roll_call_interval(0, settings.workers)),
      next_checkpoint_(settings.checkpoint_every.value_or(kNever)) {
  ledger_.prune(cutoff());
}

WorkerSettings Master::worker_settings() const {
  return {.list_open = settings_.checkpoint_every.has_value(),
          .metered = settings_.limits.nodes != kNoNodeLimit,
          .gap = settings_.workers == 1 ? settings_.limits.gap : 0,
          .workers = settings_.workers,
          .cutoff = state_.cutoff,
          .target = settings_.limits.target,
          .certifying = settings_.keep_records != nullptr,
          .work = settings_.limits.work,
          .threads = settings_.threads};
}

void Master::receive(int worker, ToMaster message, double now) {
  if (auto* report = std::get_if<Report>(&message)) {
    book(worker, std::move(*report));
  } else if (auto* found = std::get_if<NewTree>(&message)) {
    offer(std::move(*found), now);
  } else if (auto* published = std::get_if<NewWarmStart>(&message)) {
    state_.warm_start = std::move(published->warm_start);
    warm_start_is_news_ = true;
    warm_start_maker_ = worker;
  } else if (auto* announcement = std::get_if<Announcement>(&message)) {
    announcement_is_news_ |= announcement->algorithm != state_.announcement.algorithm;
    state_.announcement = std::move(*announcement);
  } else if (const auto* records = std::get_if<ProofRecords>(&message)) {
    settings_.keep_records(records->bytes);
  } else if (std::holds_alternative<GiveUp>(message)) {
    stop(Ending::kLimit, now + kPatientSeconds);
  } else if (std::holds_alternative<Interrupt>(message)) {
    interrupt(now);
  } else if (const auto* shortage = std::get_if<OutOfMemory>(&message)) {
    // The ledger covers the work of a worker that is gone.
    if (!shortage_) shortage_ = *shortage;
    stop(Ending::kLimit, now + kGraceSeconds);
  } else if (const auto* failure = std::get_if<Failure>(&message)) {
    if (failure->bad_input) throw InputError(failure->message);
    throw std::runtime_error(failure->message);
  }
}

void Master::book(int worker, Report report) {
  attendance_[worker].unanswered_calls -= report.roll_calls;
  unanswered_calls_ -= report.roll_calls;
  if (report.last && !std::exchange(attendance_[worker].stopped, true)) ++stopped_workers_;
  dispatcher_.book(worker, std::move(report), cutoff());
}

void Master::offer(NewTree found, double now) {
  if (found.tree.cost < state_.bound) {
    throw std::logic_error("a tree was found that costs less than the proven lower bound");
  }
  if (found.relaxed) {
    if (found.tree.cost >= state_.relaxed.cost) return;
    state_.relaxed = std::move(found.tree);
    relaxed_is_news_ = true;
    return;
  }
  if (found.tree.cost >= best_cost()) return;
  const Verdict verdict = rules::check_layout(problem_, found.tree);
  if (!verdict.valid() || verdict.cost != found.tree.cost) {
    throw std::logic_error("the master was sent a tree that fails the check");
  }
  state_.incumbent = std::move(found.tree);
  source_ = std::move(found.source);
  tree_is_news_ = true;
  ledger_.prune(cutoff());
  record(state_.history, {state_.seconds + now, state_.bound, best_cost()});
}

void Master::stop(Ending reason, double deadline) {
  if (!stop_reason_) stop_reason_ = reason;
  stop_deadline_ = std::min(stop_deadline_, deadline);
}

Master::Actions Master::advance(double now, std::optional<double> logical_time) {
  Actions actions;
  if (over_) return actions;
  if (std::exchange(announcement_is_news_, false)) actions.announcement = state_.announcement;

  const Limits& limits = settings_.limits;
  if (limits.work != kNever && settings_.workers > 1 && statistics().work() >= limits.work)
    stop(Ending::kLimit, now + kGraceSeconds);
  if (now >= limits.seconds || ledger_.nodes() >= limits.nodes || best_cost() <= limits.target)
    stop(Ending::kLimit, now + kGraceSeconds);
  const bool lockstep = logical_time.has_value();
  const double time = logical_time.value_or(now);
  const bool roll_call_due = time >= next_roll_call_;
  if (tree_is_news_ || (standing_due_ && (unanswered_calls_ == 0 || roll_call_due))) {
    actions.standing = take_stock(now);
    if (settings_.workers > 1 && within_gap(state_.bound, best_cost(), limits.gap)) {
      stop(Ending::kLimit, now + kGraceSeconds);
    }
  }

  // An empty ledger is exact termination: work in transit is on the account of its sender or its
  // receiver, and a worker reports each tree before the pruning that rests on it.
  // With detours, a prefix stands for the search for layouts, which a proof makes needless.
  const bool proven = state_.relaxed.exists() && state_.conclusion();
  over_ = ledger_.empty() || proven || stopped_workers_ == settings_.workers ||
          (!lockstep && now >= stop_deadline_);
  if (over_ || stop_reason_) {
    if (!std::exchange(stop_sent_, true)) actions.orders.emplace_back(kEveryWorker, Stop{});
    tree_is_news_ = standing_due_ = false;
    if (over_ && !actions.standing) actions.standing = take_stock(now);
    return actions;
  }

  // In lockstep, a call that only the wall clock has prompted must not change the search.
  if (!lockstep || std::exchange(steered_at_, time) != time) {
    share_news(actions.orders);
    dispatcher_.dispatch(actions.orders, !lockstep || time >= solo_seconds(problem_.size()));
  }
  actions.save_checkpoint = checkpoint_ready(now, lockstep, actions.orders);
  if (roll_call_due) {
    dispatcher_.rebalance(actions.orders);
    // For the same reason a checkpoint has no roll call of its own there; those before it list.
    constexpr double kListingSeconds = 5;
    call_roll(false, lockstep && now + kListingSeconds >= next_checkpoint_, actions.orders);
    standing_due_ = true;
    next_roll_call_ = time + roll_call_interval(time, settings_.workers);
  }
  return actions;
}

double Master::deadline() const {
  if (stop_reason_) return stop_deadline_;
  const double checkpoint =
      checkpoint_deadline_ != kNever ? checkpoint_deadline_ : next_checkpoint_;
  return std::min({next_roll_call_, checkpoint, settings_.limits.seconds});
}

// The tree goes first, since the warm start and the bounds of assigned prefixes may rest on it.
void Master::share_news(Orders& orders) {
  if (tree_is_news_) orders.emplace_back(kEveryWorker, NewTree{state_.incumbent, {}});
  if (std::exchange(relaxed_is_news_, false))
    orders.emplace_back(kEveryWorker, NewTree{state_.relaxed, {}, true});
  if (warm_start_is_news_) {
    // Not back to its maker, who may have a newer one by then.
    orders.emplace_back(kEveryWorker, NewWarmStart{state_.warm_start}).except = warm_start_maker_;
  }
  tree_is_news_ = warm_start_is_news_ = false;
}

void Master::call_roll(bool again, bool list_open, Orders& orders) {
  for (int worker = 0; worker < settings_.workers; ++worker) {
    int& unanswered = attendance_[worker].unanswered_calls;
    if (!ledger_.busy(worker) || (unanswered > 0 && !again)) continue;
    ++unanswered;
    ++unanswered_calls_;
    orders.emplace_back(worker, RollCall{list_open, dispatcher_.idle_per_busy()});
  }
}

// The ledger could be saved as it is; the roll call only brings it up to date.
bool Master::checkpoint_ready(double now, bool lockstep, Orders& orders) {
  if (checkpoint_deadline_ == kNever) {
    if (now < next_checkpoint_) return false;
    next_checkpoint_ = now + settings_.checkpoint_every.value_or(kNever);
    if (lockstep) return true;
    call_roll(true, true, orders);
    checkpoint_deadline_ = now + kGraceSeconds;
  }
  if (unanswered_calls_ > 0 && now < checkpoint_deadline_) return false;
  checkpoint_deadline_ = kNever;
  return true;
}

// A tree below the ceiling lies under an open prefix, so the least of their bounds and the ceiling
// is a lower bound. So is any earlier such value.
Standing Master::take_stock(double now) {
  Outlook open = ledger_.outlook();
  open.bound = state_.bound = std::max(state_.bound, std::min(open.bound, state_.ceiling()));
  record(state_.history, {state_.seconds + now, state_.bound, best_cost()});
  if (unanswered_calls_ == 0) standing_due_ = false;
  return {.seconds = state_.seconds + now,
          .nodes = state_.nodes + ledger_.nodes(),
          .open = open,
          .cost = best_cost(),
          .busy = ledger_.busy_workers(),
          .workers = settings_.workers,
          .source = std::exchange(source_, {})};
}

std::optional<Ending> Master::ending() const {
  if (!over_) return std::nullopt;
  return state_.conclusion().value_or(stop_reason_.value_or(Ending::kLimit));
}

State Master::state(double now) const {
  State state = state_;
  state.bound = std::max(state.bound, std::min(ledger_.outlook().bound, state_.ceiling()));
  if (state.bound < cutoff()) state.open = ledger_.open();
  state.nodes += ledger_.nodes();
  state.seconds += now;
  const Statistics totals = ledger_.statistics();
  if (!state.root_bound) state.root_bound = totals.root_bound;
  state.work = totals.work();
  return state;
}

State Master::salvage(double now) const {
  State state = state_;
  if (!state.conclusion()) state.open = {Prefix{}};
  state.nodes += ledger_.nodes();
  state.seconds += now;
  return state;
}

}  // namespace cmst::search
