#include "solve/checkpoint_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <condition_variable>
#include <cstring>
#include <ctime>
#include <fstream>
#include <mutex>
#include <optional>
#include <utility>

#include "model/errors.hpp"
#include "solve/stopwatch.hpp"

namespace cmst {
namespace {

constexpr std::chrono::seconds kBeat(1);
/// A holder is dead after this long without a beat. File servers seldom stall for longer.
constexpr double kLeaseSeconds = 30;
/// Machines' clocks differ, so even a file that seems old is watched for a few beats.
constexpr double kLeastWatchSeconds = 3;
/// A job that was stopped a moment ago may need this long to let go.
constexpr double kPartingSeconds = 1;

struct flock whole_file() {
  struct flock range = {};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  return range;
}

/// False if the last holder removed the file between our open and our lock.
bool still_named(int descriptor, const std::string& path) {
  struct stat opened = {};
  struct stat named = {};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino && opened.st_dev == named.st_dev;
}

std::string host_name() {
  std::array<char, 256> host = {};
  gethostname(host.data(), host.size() - 1);
  return host.data();
}

/// Names the running kernel, which containers share and a reboot changes.
std::string kernel_line() {
  std::string boot;
  std::getline(std::ifstream("/proc/sys/kernel/random/boot_id"), boot);
  return fmt::format("\nboot {}\n", boot.empty() ? host_name() : boot);
}

/// What a lock file says at one moment.
struct Claim {
  std::string text;
  double age_seconds = 0;

  explicit Claim(int descriptor) : text(512, '\0') {
    text.resize(std::max<ssize_t>(pread(descriptor, text.data(), text.size(), 0), 0));
    struct stat status = {};
    if (fstat(descriptor, &status) == 0) {
      age_seconds = std::max(std::difftime(std::time(nullptr), status.st_mtime), 0.0);
    }
  }

  /// Older builds have no heartbeat, and go by the kernel's lock alone.
  bool beats() const { return text.find("\nbeat ") != std::string::npos; }
  bool from_this_kernel() const { return text.find(kernel_line()) != std::string::npos; }
  std::string holder() const { return text.substr(0, text.find('\n')); }
};

/// A failure only leaves the kernel's lock to do the work alone.
void write_claim(int descriptor, const std::string& text) {
  // NFS sends a write to its server when any descriptor of the file is closed.
  if (pwrite(descriptor, text.data(), text.size(), 0) > 0) close(dup(descriptor));
}

void sign(int descriptor, const std::string& signature) {
  if (ftruncate(descriptor, 0) == 0) write_claim(descriptor, signature + "0\n");
}

[[noreturn]] void refuse(const std::string& checkpoint, const Claim& claim, bool seen_alive) {
  throw InputError(fmt::format(
      "the checkpoint {} is in use by another running job ({}){}", checkpoint,
      claim.text.empty() ? "which has locked it" : claim.holder(),
      seen_alive
          ? ""
          : fmt::format("; if that job is dead, delete {}", CheckpointLock::path_for(checkpoint))));
}

}  // namespace

CheckpointLock::CheckpointLock(const std::string& checkpoint, const Notify& notify)
    : path_(CheckpointLock::path_for(checkpoint)),
      signature_(fmt::format("process {} on {}{}beat ", getpid(), host_name(), kernel_line())) {
  acquire(checkpoint, notify);
  sign(descriptor_, signature_);
  heart_ = std::jthread([this](const std::stop_token& stop) { beat(stop); });
}

void CheckpointLock::acquire(const std::string& checkpoint, const Notify& notify) {
  std::optional<Claim> first;
  bool announced = false;
  for (Stopwatch watched;; std::this_thread::sleep_for(std::chrono::milliseconds(50))) {
    // Opened anew each time, since only then does NFS look for changes.
    descriptor_ = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (descriptor_ < 0) {
      throw InputError(
          fmt::format("cannot write the checkpoint {}: {}", checkpoint, std::strerror(errno)));
    }
    struct flock range = whole_file();
    const bool locked = fcntl(descriptor_, F_OFD_SETLK, &range) == 0;
    const bool busy = !locked && (errno == EAGAIN || errno == EACCES);
    const Claim claim(descriptor_);
    const bool vacant = claim.beats() ? locked && claim.from_this_kernel() : !busy;
    if (vacant && still_named(descriptor_, path_)) return;

    if (!first) first = claim;
    const bool alive = claim.text != first->text;
    const double lease = claim.beats() ? kLeaseSeconds - first->age_seconds : 0;
    const double patience = alive ? kPartingSeconds : std::max(lease, kLeastWatchSeconds);
    const bool decided = watched.seconds() >= patience;
    const bool dead = decided && !alive && claim.beats();
    if (dead) {
      // The dead job's lock stays with the old file, where it finds our name should it ever wake.
      sign(descriptor_, signature_);
      unlink(path_.c_str());
    }
    close(descriptor_);
    if (dead) {
      notify(fmt::format("taking over the checkpoint {} from {}, which shows no sign of life",
                         checkpoint, claim.holder()));
      first.reset();
      watched = {};
    } else if (decided) {
      refuse(checkpoint, claim, alive);
    } else if (watched.seconds() > kLeastWatchSeconds && !std::exchange(announced, true)) {
      notify(fmt::format("waiting up to {:.0f} s to see whether {} still uses the checkpoint {}",
                         patience, claim.holder(), checkpoint));
    }
  }
}

void CheckpointLock::beat(const std::stop_token& stop) const {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any pause;
  for (long count = 1;; ++count) {
    pause.wait_for(lock, stop, kBeat, [] { return false; });
    if (stop.stop_requested() || !successor().empty()) return;
    write_claim(descriptor_, fmt::format("{}{}\n", signature_, count));
  }
}

CheckpointLock::~CheckpointLock() {
  heart_ = {};
  if (successor().empty()) unlink(path_.c_str());
  close(descriptor_);
}

// Only another's name counts: a file that is missing or unreadable for a while must not end a job.
std::string CheckpointLock::successor() const {
  const int named = open(path_.c_str(), O_RDONLY | O_CLOEXEC);
  const std::array claims = {Claim(named), Claim(descriptor_)};
  if (named >= 0) close(named);
  for (const Claim& claim : claims) {
    if (claim.beats() && !claim.text.starts_with(signature_)) return claim.holder();
  }
  return "";
}

bool CheckpointLock::held(const std::string& checkpoint) {
  const int descriptor = open(CheckpointLock::path_for(checkpoint).c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  struct flock range = whole_file();
  const bool has_locks = fcntl(descriptor, F_OFD_GETLK, &range) == 0;
  const Claim claim(descriptor);
  close(descriptor);
  if (claim.beats() && !(has_locks && claim.from_this_kernel())) {
    return claim.age_seconds < kLeaseSeconds;
  }
  return has_locks && range.l_type != F_UNLCK;
}

}  // namespace cmst
