#pragma once

// One search, with its limits, callbacks, checkpoint and ranks.

#include <ctime>
#include <functional>
#include <optional>
#include <string>

#include "core/build.hpp"
#include "core/result.hpp"
#include "solve/ranks.hpp"

namespace cmst::core {

/// What a front end brings to a search besides options. Each function may be empty. All are called
/// on the thread that called solve(), and should not take long.
struct Caller {
  /// Takes a notice or a warning.
  Notify tell;
  /// Takes lines of the progress table.
  Notify show;
  /// Is asked many times a second whether to stop.
  std::function<bool()> interrupted;
  std::function<void(const search::Standing&)> on_standing;

  /// A tree to start from that is no file, in the problem's numbers; or empty.
  Parents initial;
  std::vector<Detour> initial_detours;
  /// Whether that tree is to be mended if it is not valid. Otherwise it is then an error.
  bool mend_initial = false;

  /// Whether the checkpoint serves only to resume after a signal or a crash. It is then not written
  /// at the start, nor at an end in good order: the disk's flushes take longer than an easy search.
  bool temporary_checkpoint = false;

  /// The time limit counts from this watch's start.
  Stopwatch clock;
  std::clock_t cpu_at_start = std::clock();
  /// The threads of a search whose options name none; nothing stands for default_threads().
  std::optional<int> threads;
  /// Likewise its limit on memory; nothing stands for default_memory_limit().
  std::optional<std::int64_t> memory_limit;
  /// Null in a lone process.
  OtherRanks* others = nullptr;
  Parting parting = Parting::kJoin;
};

/// Checks the outputs but writes none, and searches. Throws InputError, or the first error of any
/// rank.
Result solve(const Specification& specification, const DatasetPtr& dataset, const Caller& caller);

/// Makes the checks that come before a search, but for those of the checkpoint. Returns why no tree
/// exists if that is plain without a search, and else nothing. Throws InputError.
std::optional<std::string> check_search(const Specification& specification,
                                        const DatasetPtr& dataset, const Notify& tell);

/// Makes those checks, and those of the outputs and the checkpoint, and changes no file.
std::optional<std::string> rehearse(const Specification& specification, const DatasetPtr& dataset,
                                    const Notify& tell);

}  // namespace cmst::core
