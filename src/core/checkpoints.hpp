#pragma once

// What a checkpoint says of the search and the instance that it belongs to.

#include <optional>
#include <string>

#include "core/specification.hpp"
#include "search/checkpoint.hpp"

namespace cmst::core {

/// What a checkpoint of this search says of it.
search::Identity identity_of(const Specification& specification, const io::Dataset& dataset);

/// Whether the file begins like a checkpoint. A pipe is not read, and counts as none.
bool is_checkpoint(const std::string& path);

/// Nothing if there is no sound checkpoint at this path.
std::optional<search::Identity> saved_identity(const std::string& path);

/// Whether the checkpoint is from a version that knew no rules. Its search then goes on without
/// those that the instance's file brings.
bool predates_rules(const search::Identity& saved);

/// Whether the run that saved the checkpoint kept the log for a certificate.
bool logs_proof(const search::Identity& saved);

/// The file that the saved search read, and the options that it was read with.
struct SavedInput {
  /// Empty if the checkpoint does not say.
  std::string path;
  Arguments arguments;
};
SavedInput saved_input(const search::Identity& saved);

/// Whether the saved search was over this very problem.
bool belongs_to(const search::Identity& saved, const io::Dataset& dataset);

}  // namespace cmst::core
