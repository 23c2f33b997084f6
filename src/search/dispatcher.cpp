#include "search/dispatcher.hpp"

#include <algorithm>

namespace cmst::search {
namespace {

/// A large job keeps a prefix in the pool for so many workers, so that one who runs dry need not
/// wait for a donor.
constexpr int kWorkersPerSpare = 8;

/// So many requests on their way keep the master busy. More would reach workers with little left,
/// and use up its time on crumbs.
constexpr int kMostRequests = 64;

/// How many prefixes one roll call moves between two busy workers.
constexpr int kLevelledAtOnce = 2;

int divide_up(int count, int parts) { return (count + parts - 1) / parts; }

}  // namespace

Dispatcher::Dispatcher(Ledger& ledger, int workers, std::int64_t node_limit)
    : ledger_(ledger),
      seats_(workers),
      metered_(node_limit != kNoNodeLimit),
      ungranted_(node_limit) {
  for (int worker = 0; worker < workers; ++worker) idle_.insert(worker);
}

void Dispatcher::book(int worker, Report report, Cost cutoff) {
  Seat& seat = seats_[worker];
  const auto donated = static_cast<int>(report.donated.size());
  for (int holder = 0; report.replaces && holder < std::ssize(seats_); ++holder) {
    ledger_.write_off(holder);
    if (ledger_.busy(holder)) abandoning_.push_back(holder);
  }
  ledger_.book(worker, std::move(report), cutoff);
  const bool dry = !ledger_.busy(worker);
  if (donated > 0 || dry) {
    if (seat.asked > 0 && recent_requests_ > 0) --recent_requests_;
    asked_ -= std::exchange(seat.asked, 0);
    if (seat.heir) heirs_.emplace_back(*seat.heir, donated);
    seat.heir.reset();
  }
  if (dry && !seat.idle) {
    if (metered_) ungranted_ += std::max<std::int64_t>(0, seat.allowed - ledger_.nodes(worker));
    seat.allowed = ledger_.nodes(worker);
    seat.idle = true;
    idle_.insert(worker);
  }
  if (donated > 0 || dry) queue_as_donor(worker);
}

void Dispatcher::queue_as_donor(int worker) {
  Seat& seat = seats_[worker];
  donors_.erase({seat.turn, worker});
  if (seat.idle || seat.asked > 0) return;
  donors_.emplace(seat.turn = ++turns_, worker);
}

void Dispatcher::dispatch(Orders& orders, bool sharing) {
  for (const int worker : std::exchange(abandoning_, {})) {
    orders.emplace_back(worker, Assignment{{}, false, idle_per_busy(), true});
  }
  deal(orders);
  hand_over(orders);
  if (sharing) ask_for_work(orders);
  if (metered_) grant_nodes(orders);
}

int Dispatcher::idle_per_busy() const {
  return divide_up(static_cast<int>(idle_.size()), std::max(ledger_.busy_workers(), 1));
}

void Dispatcher::assign(int worker, std::vector<Prefix> prefixes, Orders& orders) {
  ledger_.assign(worker, prefixes);
  const bool was_idle = std::exchange(seats_[worker].idle, false);
  queue_as_donor(worker);
  orders.emplace_back(worker, Assignment{std::move(prefixes), was_idle, idle_per_busy()});
}

// Like cards, so that a resumed search starts with good and bad prefixes spread evenly.
void Dispatcher::deal(Orders& orders) {
  const int takers = std::min(static_cast<int>(idle_.size()), ledger_.pooled());
  if (takers == 0) return;
  const int rounds = divide_up(ledger_.pooled(), static_cast<int>(seats_.size()));
  std::vector<std::vector<Prefix>> hands(takers);
  for (int card = 0; card < rounds * takers && ledger_.pooled() > 0; ++card) {
    hands[card % takers].push_back(ledger_.draw());
  }
  for (std::vector<Prefix>& hand : hands) {
    assign(idle_.extract(idle_.begin()).value(), std::move(hand), orders);
  }
}

// What idle workers have not taken meanwhile.
void Dispatcher::hand_over(Orders& orders) {
  for (const auto& [worker, count] : std::exchange(heirs_, {})) {
    std::vector<Prefix> hand;
    while (std::ssize(hand) < count && ledger_.pooled() > 0) hand.push_back(ledger_.draw());
    if (!hand.empty()) assign(worker, std::move(hand), orders);
  }
}

void Dispatcher::ask(int worker, int count, Orders& orders) {
  seats_[worker].asked = count;
  queue_as_donor(worker);
  asked_ += count;
  ++recent_requests_;
  orders.emplace_back(worker, WorkRequest{count});
}

void Dispatcher::ask_for_work(Orders& orders) {
  const int spares = static_cast<int>(seats_.size()) / kWorkersPerSpare;
  // A donor may have nothing to give for long. A job without spares then asks another too.
  const int awaited = spares > 0 || recent_requests_ > 0 ? asked_ : 0;
  int wanted = static_cast<int>(idle_.size()) + spares - ledger_.pooled() - awaited;
  while (wanted > 0 && !donors_.empty() && recent_requests_ < kMostRequests) {
    const int worker = donors_.begin()->second;
    // No donor is asked for more than its part, so a slow one never blocks the others' requests.
    const int count = divide_up(wanted, ledger_.busy_workers());
    ask(worker, count, orders);
    wanted -= count;
  }
}

// Asks workers whose good prefixes wait for some, on behalf of those who work on worse ones.
// The best backlog goes to the worst head, the second best to the second worst, and so on.
void Dispatcher::level(Orders& orders) {
  if (!idle_.empty()) return;
  std::vector<std::pair<double, int>> backlogs;
  std::vector<std::pair<double, int>> heads;
  for (const auto& [turn, worker] : donors_) {
    const Outlook outlook = ledger_.outlook(worker);
    backlogs.emplace_back(outlook.backlog, worker);
    heads.emplace_back(outlook.head, worker);
  }
  std::ranges::sort(backlogs);
  std::ranges::sort(heads, std::greater());
  for (std::size_t i = 0; i < heads.size() && backlogs[i].first < heads[i].first; ++i) {
    seats_[backlogs[i].second].heir = heads[i].second;
    ask(backlogs[i].second, kLevelledAtOnce, orders);
  }
}

// Requests that have stood since the last roll call no longer hold back new ones.
void Dispatcher::rebalance(Orders& orders) {
  place_leftovers(orders);
  level(orders);
  recent_requests_ = 0;
}

// Hands to busy workers what is left in the pool and holds the global bound down.
void Dispatcher::place_leftovers(Orders& orders) {
  const int workers = static_cast<int>(seats_.size());
  if (workers >= kWorkersPerSpare || !idle_.empty()) return;
  for (int worker = 0; worker < workers; ++worker) {
    if (ledger_.pool_bound() < ledger_.outlook(worker).bound) {
      assign(worker, {ledger_.draw()}, orders);
    }
  }
}

// Each grant is a fraction of what is left, so the limit is met exactly and with few messages.
void Dispatcher::grant_nodes(Orders& orders) {
  const int workers = static_cast<int>(seats_.size());
  for (int worker = 0; worker < workers; ++worker) {
    Seat& seat = seats_[worker];
    if (seat.idle || ledger_.nodes(worker) < seat.allowed || ungranted_ == 0) continue;
    const std::int64_t nodes = std::max<std::int64_t>(1, ungranted_ / (2 * workers - 1));
    ungranted_ -= nodes;
    seat.allowed = ledger_.nodes(worker) + nodes;
    orders.emplace_back(worker, NodeGrant{seat.allowed});
  }
}

}  // namespace cmst::search
