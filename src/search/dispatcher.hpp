#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "search/ledger.hpp"

namespace cmst::search {

using Orders = std::vector<Envelope<ToWorker>>;

/// Keeps the workers busy: deals the pool to those that ran dry, asks the others for more, and
/// shares out the node limit.
class Dispatcher {
 public:
  Dispatcher(Ledger& ledger, int workers, std::int64_t node_limit);

  /// Enters a report in the ledger.
  void book(int worker, Report report, Cost cutoff);
  /// Adds what is to be sent now. Unless `sharing`, no worker is asked for prefixes.
  void dispatch(Orders& orders, bool sharing);
  /// Adds what is to be sent with a roll call.
  void rebalance(Orders& orders);
  /// See RollCall::idle.
  int idle_per_busy() const;

 private:
  struct Seat {
    bool idle = true;
    /// What its standing request asks for, or 0.
    int asked = 0;
    /// The busy worker for whom that request was made, if any.
    std::optional<int> heir;
    /// Its key among the donors: when it was last given work or answered a request.
    std::int64_t turn = 0;
    /// The count of nodes at which its grant ends.
    std::int64_t allowed = 0;
  };

  void assign(int worker, std::vector<Prefix> prefixes, Orders& orders);
  void queue_as_donor(int worker);
  void ask(int worker, int count, Orders& orders);
  void deal(Orders& orders);
  void hand_over(Orders& orders);
  void ask_for_work(Orders& orders);
  void place_leftovers(Orders& orders);
  void level(Orders& orders);
  void grant_nodes(Orders& orders);

  Ledger& ledger_;
  std::vector<Seat> seats_;
  /// The lowest number gets work first; see Seating.
  std::set<int> idle_;
  /// The workers that are still to be told that their prefixes have been replaced.
  std::vector<int> abandoning_;
  /// Busy workers whose prefixes have come to the pool, and how many.
  std::vector<std::pair<int, int>> heirs_;
  /// The busy workers without a standing request, those first who have gone longest on the work
  /// that they have. That says more about how much is left of it than its share does.
  std::set<std::pair<std::int64_t, int>> donors_;
  std::int64_t turns_ = 0;
  /// The requests since the last roll call, less the answers.
  int recent_requests_ = 0;
  /// The prefixes that all standing requests ask for.
  int asked_ = 0;
  bool metered_;
  /// The part of the node limit that no worker holds.
  std::int64_t ungranted_;
};

}  // namespace cmst::search
