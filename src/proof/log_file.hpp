#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

namespace cmst::proof {

/// The records of a search on disk. The file is a list of blocks, each with its length and
/// checksum, so that one that a kill has torn is known, and is overwritten. The first block is the
/// heading.
class LogFile {
 public:
  /// The records. They stay in place while this lives and the log is not changed.
  struct Contents {
    std::shared_ptr<const void> owner;
    std::vector<std::string_view> blocks;
  };

  /// Opens or creates the file, and keeps its records if it has this heading. It changes nothing in
  /// an existing file yet. Throws std::system_error.
  LogFile(const std::string& path, std::string_view heading);
  /// A file without a name in this folder, which goes with the process.
  static std::unique_ptr<LogFile> temporary(const std::string& folder, std::string_view heading);
  LogFile(const LogFile&) = delete;
  LogFile& operator=(const LogFile&) = delete;
  ~LogFile();

  /// Whether the file was there, with this heading.
  bool was_found() const { return was_found_; }
  /// Forgets the records that were found.
  void clear();
  /// Never fails: what the disk does not take waits in memory.
  void append(std::string_view records);
  /// Puts all that was appended on the disk, or throws std::system_error. Safe on any thread.
  void flush();
  /// Throws std::system_error.
  Contents read();

 private:
  LogFile(int descriptor, std::string_view heading);
  bool write_waiting();

  int descriptor_;
  std::string heading_;
  bool was_found_ = false;
  std::mutex mutex_;
  /// The length of the file's sound blocks, and the blocks that are to follow them.
  std::size_t size_ = 0;
  std::string waiting_;
  bool trimmed_ = false;
};

}  // namespace cmst::proof
