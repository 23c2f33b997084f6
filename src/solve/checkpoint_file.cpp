#include "solve/checkpoint_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "io/text/files.hpp"

namespace cmst {
namespace {

namespace fs = std::filesystem;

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

}  // namespace

std::string checkpoint_target(const std::string& path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  fs::path target = path;
  for (int links = 0; links < kMostLinks && fs::is_symlink(target, error); ++links) {
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  const fs::file_status status = fs::symlink_status(target, error);
  if (!target.has_filename() || (fs::exists(status) && !fs::is_regular_file(status))) {
    throw InputError(fmt::format("the checkpoint '{}' is not a regular file", path));
  }
  return target.string();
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
                               const Problem& problem, Notify notify)
    : path_(checkpoint_target(path)),
      identity_(std::move(identity)),
      notify_(std::move(notify)),
      lock_(path_, notify_) {
  try {
    if (fs::exists(path_)) {
      resume(problem);
    } else {
      fs::remove(previous_of(path_));
      store({});
    }
  } catch (const std::system_error& error) {
    throw InputError(
        fmt::format("cannot write the checkpoint {}: {}", path_, error.code().message()));
  }
}

void CheckpointFile::resume(const Problem& problem) {
  auto [saved, previous] = read_checkpoint(path_, notify_);
  if (const std::string other = difference(saved.identity, identity_); !other.empty()) {
    throw InputError(fmt::format("the checkpoint {} belongs to {}", path_, other));
  }
  if (const Tree& tree = saved.state.incumbent; tree.exists()) {
    const Verdict verdict = check_tree(problem, tree.parent);
    if (!verdict.valid() || verdict.cost != tree.cost) {
      throw InputError(fmt::format("the tree in the checkpoint {} fails the check", path_));
    }
  }
  if (!saved.state.open.empty()) {
    write_durably(draft_of(path_), "?");
    fs::remove(draft_of(path_));
  }
  sound_ = !previous;
  resumed_ = std::move(saved.state);
}

void CheckpointFile::store(search::State state) {
  if (const std::string successor = lock_.successor(); !successor.empty()) {
    throw InputError(
        fmt::format("another job ({}) has taken over the checkpoint {}", successor, path_));
  }
  write_durably(draft_of(path_), search::checkpoint_bytes({identity_, std::move(state)}));
  if (sound_) keep_as_previous(path_);
  fs::rename(draft_of(path_), path_);
  sound_ = true;
  flush_folder_of(path_);
}

bool CheckpointFile::store_or_warn(search::State state) {
  try {
    store(std::move(state));
  } catch (const std::system_error& error) {
    if (!std::exchange(failing_, true)) {
      notify_(fmt::format("warning: cannot write the checkpoint {}: {}; the last good one is kept",
                          path_, error.code().message()));
    }
    return false;
  }
  if (std::exchange(failing_, false)) notify_("the checkpoint " + path_ + " is being saved again");
  return true;
}

void CheckpointFile::save_soon(search::State state) {
  if (saving_.valid()) {
    if (saving_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
    saving_.get();
  }
  saving_ = std::async(std::launch::async, &CheckpointFile::store_or_warn, this, std::move(state));
}

bool CheckpointFile::save_now(search::State state) {
  if (saving_.valid()) saving_.get();
  return store_or_warn(std::move(state));
}

}  // namespace cmst
