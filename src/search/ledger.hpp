#pragma once

#include <cstdint>
#include <vector>

#include "search/messages.hpp"

namespace cmst::search {

/// Who holds which work. At every moment the pool and the workers' accounts together cover all
/// that is unfinished, so the master can state a bound or save a checkpoint without asking anyone.
/// An account may be out of date, but only by work that has been done since. If the workers list
/// their open prefixes with each donation, no two entries overlap either.
class Ledger {
 public:
  /// If the workers do not list their open prefixes, the whole tree stands in for each one's.
  Ledger(int workers, std::vector<Prefix> open, bool listed);

  /// Drops the pool's prefixes that cannot hold a tree below the cutoff.
  void prune(Cost cutoff);
  int pooled() const { return static_cast<int>(pool_.size()); }
  /// The least bound in the pool, or kNoTree.
  Cost pool_bound() const { return pool_.empty() ? kNoTree : pool_.front().bound; }
  /// Takes the pool's prefix of least bound. The caller must assign it.
  Prefix draw();
  /// Books an assignment that is about to be sent.
  void assign(int worker, const std::vector<Prefix>& prefixes);
  /// Empties the pool and the worker's account, before a report that replaces all work is booked.
  /// If the worker is busy, the caller must tell it to abandon its prefixes, by an assignment that
  /// this books. Reports that the worker sends before it has that one count only for their nodes.
  void write_off(int worker);
  /// Books a report. Its donated prefixes below the cutoff join the pool.
  void book(int worker, Report report, Cost cutoff);

  bool busy(int worker) const { return accounts_[worker].busy(); }
  int busy_workers() const { return busy_workers_; }
  bool empty() const { return pool_.empty() && busy_workers_ == 0; }
  std::int64_t nodes() const { return nodes_; }
  std::int64_t nodes(int worker) const { return accounts_[worker].nodes; }
  Statistics statistics() const;
  Outlook outlook(int worker) const;
  Outlook outlook() const;
  /// All unfinished work, as of the last reports that listed theirs, without warm starts.
  std::vector<Prefix> open() const;

 private:
  struct Account {
    /// From the last report.
    Outlook outlook;
    std::int64_t assignments = 0;
    std::int64_t nodes = 0;
    Statistics statistics;
    /// The prefixes of a report with fewer assignments have been replaced.
    std::int64_t valid_from = 0;
    /// The last list of open prefixes, with the assignments taken since.
    std::vector<Prefix> open;
    /// The assignments that no report has acknowledged, oldest first.
    std::vector<std::vector<Prefix>> in_transit;

    bool busy() const { return outlook.prefixes > 0 || !in_transit.empty(); }
  };

  std::vector<Prefix> pool_;  ///< A heap.
  std::vector<Account> accounts_;
  bool listed_;
  int busy_workers_ = 0;
  std::int64_t nodes_ = 0;
};

/// The sum of these prefixes.
Outlook outlook_of(const std::vector<Prefix>& prefixes);

}  // namespace cmst::search
