#pragma once

// The files of a batch's runs. They alone say where a run stands, and each appears whole or not at
// all. The table of results is only made from them, so no kill and no second writer can harm it.

#include <string>

#include "batch/plan.hpp"
#include "core/solver.hpp"

namespace cmst::batch {

/// Where a run stands, as the cells of its row. One that is not known is empty.
struct Standing {
  /// That of the result; or else waiting, running, interrupted or error.
  std::string status;
  std::string cost = {};
  std::string lower_bound = {};
  std::string gap = {};
  std::string nodes = {};
  std::string seconds = {};
  std::string root_bound = {};
  std::string engine = {};
  std::string ranks = {};
  /// The error, or the notices of the result.
  std::string message = {};

  bool finished() const;
};

class RunFolder {
 public:
  explicit RunFolder(const std::string& table) : folder_(folder_of(table)) {}

  /// One of a run's files. NAME.json is the result, and exists once the run has finished. NAME.ckpt
  /// is the checkpoint, NAME.log has all that was printed, and NAME.error says why the last try
  /// failed. NAME.inputs has the digests of files that the instance itself refers to.
  std::string path(const std::string& name, std::string_view extension) const;

  Standing standing(const std::string& name) const;
  Standing standing(const Run& run) const;
  /// Records why a run failed. An empty message withdraws that.
  void set_error(const std::string& name, const std::string& message) const;

  /// Makes the run in this process, from its checkpoint if it has one, and stores its result.
  /// Throws what it has recorded as the run's error.
  core::Result perform(const Run& run, core::Caller caller) const;

 private:
  bool is_outdated(const std::string& name) const;
  core::Specification specify(const Run& run) const;
  void record_inputs(const Run& run, const io::Dataset& dataset) const;

  std::string folder_;
};

}  // namespace cmst::batch
