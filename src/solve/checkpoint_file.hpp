#pragma once

#include <future>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "search/checkpoint.hpp"
#include "solve/checkpoint_lock.hpp"

namespace cmst {

struct StoredCheckpoint {
  search::Checkpoint checkpoint;
  /// Whether the file was damaged, and this is the one before it.
  bool previous = false;
};

/// The file that a checkpoint's path leads to, through any symbolic links.
std::string checkpoint_target(const std::string& path);

/// The checkpoint, and then the files that it keeps beside itself.
std::vector<std::string> checkpoint_files(const std::string& path);

/// The log of records that a search with a certificate keeps beside its checkpoint.
std::string proof_log_of(const std::string& checkpoint);

using Notes = std::vector<search::Identity::Option>;
/// A note is stored among an identity's options, but a search may resume with other notes.
void add_note(search::Identity& identity, std::string_view name, std::string value);
Notes notes_of(const search::Identity& identity);

/// The version of cmst that wrote the checkpoint. The first release, 0.1, wrote no notes.
inline constexpr std::string_view kVersionNote = "version";
bool from_first_release(const search::Identity& saved);
/// For an error about the instance, if the checkpoint is from the first release.
inline constexpr std::string_view kReadsDifferently =
    "It was written by cmst 0.1. If the file and the options are the same as then, the file now "
    "reads differently. The search resumes only under options that give the same instance as then";

/// Throws InputError, with the difference, unless the search that is asked for is the saved one.
void require_same_search(const std::string& path, search::Identity saved,
                         const search::Identity& asked, const Problem& problem);

/// Reads a checkpoint, or with a notice the previous one if it is damaged. Throws InputError.
StoredCheckpoint read_checkpoint(const std::string& path, const Notify& notify);

/// A job's own checkpoint: locked while this exists, and whole at every moment.
class CheckpointFile {
 public:
  /// Resumes from the file or creates it. Throws InputError, and leaves the file as it is, if it is
  /// in use, damaged, from another search or not writable. `notify` may be called on any thread.
  /// Without `create`, a new file appears only with the first save.
  CheckpointFile(const std::string& path, search::Identity identity, const Problem& problem,
                 Notify notify, bool create = true);

  /// The state that was found, if any. Yields it once.
  std::optional<search::State> take_resumed() { return std::exchange(resumed_, std::nullopt); }
  /// Runs ahead of each save, on its thread. A std::system_error from it fails that save.
  void before_each_save(std::function<void()> prepare) { prepare_ = std::move(prepare); }
  /// Saves in the background, with these notes besides those of the identity. Skipped if the last
  /// save is still on its way to a slow disk.
  void save_soon(search::State state, Notes notes = {});
  /// False, after a warning, if it could not be saved; the last good file then stays.
  /// Either save throws InputError once another job has taken the checkpoint over.
  bool save_now(search::State state, const Notes& notes = {});

 private:
  void resume(const Problem& problem);
  void store(search::State state, const Notes& notes);
  bool store_or_warn(search::State state, const Notes& notes);

  std::string path_;
  search::Identity identity_;
  Notify notify_;
  std::function<void()> prepare_;
  CheckpointLock lock_;
  std::optional<search::State> resumed_;
  /// Whether the file is one worth keeping as the previous.
  bool sound_ = false;
  bool failing_ = false;
  /// Last, so that its destructor waits for the writer before anything else goes.
  std::future<bool> saving_;
};

}  // namespace cmst
