#pragma once

#include <functional>
#include <string>
#include <thread>

namespace cmst {

/// Takes a sentence for the user.
using Notify = std::function<void(const std::string&)>;

/// Keeps two live jobs from using one checkpoint, through a file beside it.
///
/// Within one machine the kernel's lock on that file decides, since it dies with its job. Between
/// machines it proves nothing: it can outlive a dead node (NFSv3, Lustre), or be unseen by the
/// others (Lustre's localflock). So the holder also counts a heartbeat in the file. A newcomer that
/// sees it go on gives up, and one that sees it stand still takes over.
class CheckpointLock {
 public:
  /// May wait half a minute, with a notice. Throws InputError if a live job holds the lock, or the
  /// folder cannot be written.
  CheckpointLock(const std::string& checkpoint, const Notify& notify);
  CheckpointLock(const CheckpointLock&) = delete;
  CheckpointLock& operator=(const CheckpointLock&) = delete;
  ~CheckpointLock();

  /// The job that took over while this one stood still, as when suspended; empty if none did.
  std::string successor() const;
  /// The file beside the checkpoint.
  static std::string path_for(const std::string& checkpoint) { return checkpoint + ".lock"; }
  /// Whether a job is using the checkpoint now. Does not disturb it.
  static bool held(const std::string& checkpoint);

 private:
  void acquire(const std::string& checkpoint, const Notify& notify);
  void beat(const std::stop_token& stop) const;

  std::string path_;
  /// The file's text up to the count of beats.
  std::string signature_;
  int descriptor_ = -1;
  std::jthread heart_;
};

}  // namespace cmst
