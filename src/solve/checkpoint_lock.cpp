#include "solve/checkpoint_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <cstring>
#include <fstream>
#include <thread>

#include "model/errors.hpp"
#include "solve/stopwatch.hpp"

namespace cmst {
namespace {

/// A job that was killed a moment ago may need this long to let go.
constexpr double kLockPatienceSeconds = 1;

std::string lock_path(const std::string& checkpoint) { return checkpoint + ".lock"; }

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

/// Only for the message that a second job gets, so a failure does not matter.
void sign(const std::string& path) {
  std::array<char, 256> host = {};
  gethostname(host.data(), host.size() - 1);
  std::ofstream(path) << "process " << getpid() << " on " << host.data() << '\n';
}

}  // namespace

CheckpointLock::CheckpointLock(const std::string& checkpoint) : path_(lock_path(checkpoint)) {
  for (const Stopwatch waited; waited.seconds() < kLockPatienceSeconds;) {
    descriptor_ = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (descriptor_ < 0) {
      throw InputError(
          fmt::format("cannot write the checkpoint {}: {}", checkpoint, std::strerror(errno)));
    }
    struct flock range = whole_file();
    const bool locked = fcntl(descriptor_, F_OFD_SETLK, &range) == 0;
    effective_ = locked || errno == EAGAIN || errno == EACCES;
    if (!effective_ || (locked && still_named(descriptor_, path_))) {
      sign(path_);
      return;
    }
    close(descriptor_);
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  std::string holder;
  std::getline(std::ifstream(path_), holder);
  throw InputError(fmt::format("the checkpoint {} is in use by another running job ({})",
                               checkpoint, holder.empty() ? "which has locked it" : holder));
}

CheckpointLock::~CheckpointLock() {
  unlink(path_.c_str());
  close(descriptor_);
}

bool CheckpointLock::held(const std::string& checkpoint) {
  const int descriptor = open(lock_path(checkpoint).c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  struct flock range = whole_file();
  const bool locked = fcntl(descriptor, F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
  close(descriptor);
  return locked;
}

}  // namespace cmst
