#pragma once

#include <memory>
#include <string>

#include "core/run_files.hpp"
#include "io/dataset.hpp"
#include "io/report.hpp"
#include "search/master.hpp"
#include "solve/checkpoint_lock.hpp"

namespace cmst::core {

class Certification;

/// What a command has found, with all that it takes to write that in the user's terms.
struct Result {
  std::shared_ptr<const io::Dataset> dataset;
  io::Report report;
  RunFiles files;
  search::Ending ending = search::Ending::kLimit;
  /// False if a checkpoint was asked for, and its last save failed.
  bool saved = true;
  /// Null unless a certificate was asked for.
  std::shared_ptr<Certification> certification = nullptr;
};

/// The result of a command that does not search, as yet without a tree.
Result result_without_search(std::shared_ptr<const io::Dataset> dataset, RunFiles files,
                             std::string status);

/// The word for a result's `status`.
std::string status_name(search::Ending ending);

/// Copies a search's tree, bound, counts and history into a report.
void report_state(const search::State& state, io::Report& report);

/// Gives the result's dataset the routes of its tree, if that has detours.
void lay_detours(Result& result);

/// Writes the outputs that the specification named, and last the certificate. It tries them all, so
/// that one that fails does not take the others with it, and then throws the first failure.
void write_outputs(const Result& result, const Notify& tell);

}  // namespace cmst::core
