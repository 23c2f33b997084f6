#include "solve/checkpoint_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <new>
#include <system_error>

#include "io/text/files.hpp"
#include "rules/detours.hpp"

namespace cmst {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kNotePrefix = "note: ";

std::string previous_of(const std::string& path) { return path + ".prev"; }

/// One name for all saves, so that killed jobs do not pile up drafts.
std::string draft_of(const std::string& path) { return path + ".tmp"; }

/// Throws std::system_error and leaves no file.
void write_durably(const std::string& path, std::string_view bytes) {
  unlink(path.c_str());
  std::FILE* file = std::fopen(path.c_str(), "wbxe");
  if (file == nullptr) throw std::system_error(errno, std::generic_category());
  const bool written = std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size() &&
                       std::fflush(file) == 0 && fsync(fileno(file)) == 0;
  const int cause = errno;
  const bool closed = std::fclose(file) == 0;
  if (written && closed) return;
  const std::error_code error(written ? errno : cause, std::generic_category());
  unlink(path.c_str());
  throw std::system_error(error);
}

/// Makes a rename survive a crash of the node, where the file system can.
void flush_folder_of(const std::string& path) {
  const int folder = open(fs::absolute(path).parent_path().c_str(), O_RDONLY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

/// The checkpoint keeps its own name meanwhile, so there is no moment without one.
void keep_as_previous(const std::string& path) {
  const std::string previous = previous_of(path);
  std::error_code error;
  fs::remove(previous, error);
  fs::create_hard_link(path, previous, error);
  if (error) fs::copy_file(path, previous, error);
}

search::Checkpoint read_one(const std::string& path) {
  const std::string bytes = io::read_file(path);
  try {
    return search::parse_checkpoint(bytes);
  } catch (const search::DamagedCheckpoint& damage) {
    throw search::DamagedCheckpoint(
        fmt::format("the checkpoint {} is damaged: {}", path, damage.what()));
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot use the checkpoint {}: {}", path, error.what()));
  }
}

/// The first release let some crossings pass, so its best tree may break that rule today. All that
/// was pruned or fixed with that tree's cost is then void: the open prefixes, the warm start, and
/// the choice of algorithm that came with it. The bound still holds, since it was proven over all
/// trees that the looser rule allows, and those include all that are valid today.
void restart_without_tree(search::State& state) {
  search::State fresh;
  fresh.bound = state.bound;
  fresh.nodes = state.nodes;
  fresh.seconds = state.seconds;
  for (const search::Milestone& step : state.history)
    fresh.history.push_back({step.seconds, step.bound});
  state = std::move(fresh);
}

}  // namespace

std::string checkpoint_target(const std::string& path) {
  std::error_code error;
  const fs::path target = io::follow_links(path);
  const fs::file_status status = fs::symlink_status(target, error);
  if (!target.has_filename() || (fs::exists(status) && !fs::is_regular_file(status))) {
    throw InputError(fmt::format("the checkpoint '{}' is not a regular file", path));
  }
  return target.string();
}

std::string proof_log_of(const std::string& checkpoint) {
  return checkpoint_target(checkpoint) + ".proof";
}

std::vector<std::string> checkpoint_files(const std::string& path) {
  const std::string target = checkpoint_target(path);
  return {target, previous_of(target), draft_of(target), CheckpointLock::path_for(target),
          proof_log_of(target)};
}

void add_note(search::Identity& identity, std::string_view name, std::string value) {
  identity.options.push_back({fmt::format("{}{}", kNotePrefix, name), std::move(value)});
}

Notes notes_of(const search::Identity& identity) {
  Notes notes;
  for (const auto& [name, value] : identity.options) {
    if (name.starts_with(kNotePrefix)) notes.push_back({name.substr(kNotePrefix.size()), value});
  }
  return notes;
}

bool from_first_release(const search::Identity& saved) {
  return std::ranges::count(notes_of(saved), kVersionNote, &search::Identity::Option::name) == 0;
}

void require_same_search(const std::string& path, search::Identity saved,
                         const search::Identity& asked, const Problem& problem) {
  if (saved.fingerprint != asked.fingerprint && search::has_fingerprint(problem, saved.fingerprint))
    saved.fingerprint = asked.fingerprint;
  const bool misread = from_first_release(saved) && saved.fingerprint != asked.fingerprint;
  std::erase_if(saved.options,
                [](const auto& option) { return option.name.starts_with(kNotePrefix); });
  const std::string other = difference(saved, asked);
  if (other.empty()) return;
  throw InputError(fmt::format("the checkpoint {} belongs to {}{}", path, other,
                               misread ? fmt::format(". {}", kReadsDifferently) : ""));
}

StoredCheckpoint read_checkpoint(const std::string& path, const Notify& notify) {
  try {
    return {read_one(path), false};
  } catch (const search::DamagedCheckpoint& damage) {
    try {
      StoredCheckpoint stored{read_one(previous_of(path)), true};
      notify(fmt::format("{}; using the previous one, {}", damage.what(), previous_of(path)));
      return stored;
    } catch (const InputError&) {
      throw InputError(fmt::format("{}; there is no sound previous one either", damage.what()));
    }
  }
}

CheckpointFile::CheckpointFile(const std::string& path, search::Identity identity,
                               const Problem& problem, Notify notify, bool create)
    : path_(checkpoint_target(path)),
      identity_(std::move(identity)),
      notify_(std::move(notify)),
      lock_(path_, notify_) {
  try {
    if (fs::exists(path_)) {
      resume(problem);
    } else {
      fs::remove(previous_of(path_));
      if (create) store({}, {});
    }
  } catch (const std::system_error& error) {
    throw InputError(
        fmt::format("cannot write the checkpoint {}: {}", path_, error.code().message()));
  }
}

void CheckpointFile::resume(const Problem& problem) {
  auto [saved, previous] = read_checkpoint(path_, notify_);
  require_same_search(path_, saved.identity, identity_, problem);
  if (const Tree& tree = saved.state.incumbent; tree.exists()) {
    const Verdict verdict = rules::check_layout(problem, tree);
    if (verdict.fault == Verdict::Fault::kRule && from_first_release(saved.identity)) {
      notify_(fmt::format(
          "the best tree in the checkpoint {} has a crossing that cmst 0.1 let pass. That tree is "
          "dropped, and the search starts again from the root node; the lower bound is kept",
          path_));
      restart_without_tree(saved.state);
    } else if (!verdict.valid() || verdict.cost != tree.cost) {
      throw InputError(fmt::format("the tree in the checkpoint {} fails the check", path_));
    }
  }
  if (const Tree& tree = saved.state.relaxed; tree.exists()) {
    const Verdict verdict = check_tree(rules::Detours::relaxed(problem), tree.parent);
    if (!verdict.valid() || verdict.cost != tree.cost)
      throw InputError(fmt::format("a tree in the checkpoint {} fails the check", path_));
  }
  if (!saved.state.open.empty()) {
    write_durably(draft_of(path_), "?");
    fs::remove(draft_of(path_));
  }
  sound_ = !previous;
  resumed_ = std::move(saved.state);
}

void CheckpointFile::store(search::State state, const Notes& notes) {
  if (const std::string successor = lock_.successor(); !successor.empty()) {
    throw InputError(
        fmt::format("another job ({}) has taken over the checkpoint {}", successor, path_));
  }
  if (prepare_) prepare_();
  search::Checkpoint checkpoint{identity_, std::move(state)};
  for (const auto& [name, value] : notes) add_note(checkpoint.identity, name, value);
  write_durably(draft_of(path_), search::checkpoint_bytes(checkpoint));
  if (sound_) keep_as_previous(path_);
  fs::rename(draft_of(path_), path_);
  sound_ = true;
  flush_folder_of(path_);
}

bool CheckpointFile::store_or_warn(search::State state, const Notes& notes) {
  std::error_code error;
  try {
    store(std::move(state), notes);
  } catch (const std::system_error& failure) {
    error = failure.code();
  } catch (const std::bad_alloc&) {
    error = std::make_error_code(std::errc::not_enough_memory);
  }
  if (error) {
    if (!std::exchange(failing_, true)) {
      notify_(fmt::format("warning: cannot write the checkpoint {}: {}; the last good one is kept",
                          path_, error.message()));
    }
    return false;
  }
  if (std::exchange(failing_, false)) notify_("the checkpoint " + path_ + " is being saved again");
  return true;
}

void CheckpointFile::save_soon(search::State state, Notes notes) {
  if (saving_.valid()) {
    if (saving_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
    saving_.get();
  }
  const auto saved =
      std::make_shared<std::pair<search::State, Notes>>(std::move(state), std::move(notes));
  const auto save = [this, saved] { return store_or_warn(std::move(saved->first), saved->second); };
  try {
    saving_ = std::async(std::launch::async, save);
  } catch (const std::system_error&) {
    save();  // There is no room for a thread.
  }
}

bool CheckpointFile::save_now(search::State state, const Notes& notes) {
  if (saving_.valid()) saving_.get();
  return store_or_warn(std::move(state), notes);
}

}  // namespace cmst
