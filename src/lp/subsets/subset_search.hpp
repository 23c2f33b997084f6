#pragma once

#include <cstdint>
#include <memory>

#include "lp/base/effort.hpp"

namespace cmst::lp {

/// A second exact method for problems of few terminals, which takes turns with the LPs. It looks at
/// sets of terminals, so it sees what LPs are blind to: whether demands add up, and costs that
/// differ in their last digits. It always searches the whole problem, whatever the prefixes.
class SubsetSearch {
 public:
  SubsetSearch(const Problem& problem, Effort& effort, bool wanted, std::int64_t bytes);
  SubsetSearch(const SubsetSearch&) = delete;
  SubsetSearch& operator=(const SubsetSearch&) = delete;
  ~SubsetSearch();

  /// Takes a turn if the rest of the search has done enough work since the last.
  void keep_pace();
  /// Infinite if no turn is to come.
  double work_until_turn() const;
  /// Searches until it has finished or the effort ends. It does nothing if the problem is too large
  /// or has costs that it cannot see, or while a certificate is wanted.
  void run();
  /// No valid tree costs less.
  Cost bound() const;
  /// Whether no tree is left below the host's cutoff, so that all prefixes are closed.
  bool finished() const { return state_ && bound() >= effort_.host->cutoff(); }

 private:
  struct State;

  const Problem& problem_;
  Effort& effort_;
  bool applies_;
  double most_table_bytes_;
  double own_work_ = 0;
  /// The work of the rest of the search at which the next turn is due.
  double due_at_;
  std::unique_ptr<State> state_;
};

}  // namespace cmst::lp
