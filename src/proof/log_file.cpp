#include "proof/log_file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <system_error>

namespace cmst::proof {
namespace {

constexpr std::string_view kVersion = "cmst proof log 1\n";
/// A block begins with two numbers of this many bytes, the lowest first.
constexpr std::size_t kWordSize = 8;
/// Blocks are written once so many bytes wait.
constexpr std::size_t kLargestWait = 1 << 20;

[[noreturn]] void fail() { throw std::system_error(errno, std::generic_category()); }

/// FNV-1a. Logs store it, so it never changes.
std::uint64_t hash_of(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char c : bytes) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  return hash;
}

std::string head_of(std::string_view block) {
  std::string head;
  for (const std::uint64_t word : {std::uint64_t{block.size()}, hash_of(block)}) {
    for (std::size_t i = 0; i < kWordSize; ++i) head.push_back(static_cast<char>(word >> 8 * i));
  }
  return head;
}

/// Appends the sound blocks at the beginning of these bytes.
void split(std::string_view rest, std::vector<std::string_view>& blocks) {
  while (rest.size() >= 2 * kWordSize) {
    std::uint64_t length = 0;
    for (std::size_t i = 0; i < kWordSize; ++i)
      length |= std::uint64_t{static_cast<unsigned char>(rest[i])} << 8 * i;
    const std::string_view block = rest.substr(2 * kWordSize, length);
    if (!rest.starts_with(head_of(block))) return;
    blocks.push_back(block);
    rest.remove_prefix(2 * kWordSize + block.size());
  }
}

LogFile::Contents blocks_of(int descriptor, std::size_t size) {
  if (size == 0) return {};
  void* memory = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  if (memory == MAP_FAILED) fail();
  LogFile::Contents contents{{memory, [size](void* start) { munmap(start, size); }}, {}};
  split({static_cast<char*>(memory), size}, contents.blocks);
  return contents;
}

}  // namespace

LogFile::LogFile(const std::string& path, std::string_view heading)
    : LogFile(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666), heading) {}

std::unique_ptr<LogFile> LogFile::temporary(const std::string& folder, std::string_view heading) {
  std::string name = folder + "/.cmst-proof-XXXXXX";
  const int descriptor = mkostemp(name.data(), O_CLOEXEC);
  if (descriptor >= 0) unlink(name.c_str());
  return std::unique_ptr<LogFile>(new LogFile(descriptor, heading));
}

LogFile::LogFile(int descriptor, std::string_view heading) : descriptor_(descriptor) {
  if (descriptor < 0) fail();
  heading_.append(kVersion).append(heading);
  const Contents found = blocks_of(descriptor, lseek(descriptor, 0, SEEK_END));
  was_found_ = !found.blocks.empty() && found.blocks.front() == heading_;
  for (const std::string_view block : found.blocks) size_ += 2 * kWordSize + block.size();
  if (!was_found_) clear();
}

LogFile::~LogFile() { close(descriptor_); }

void LogFile::clear() {
  size_ = 0;
  waiting_ = head_of(heading_) + heading_;
}

void LogFile::append(std::string_view records) {
  const std::scoped_lock lock(mutex_);
  waiting_.append(head_of(records)).append(records);
  if (waiting_.size() > kLargestWait) write_waiting();
}

bool LogFile::write_waiting() {
  if (!trimmed_ && ftruncate(descriptor_, static_cast<off_t>(size_)) != 0) return false;
  trimmed_ = true;
  for (std::size_t done = 0; done < waiting_.size();) {
    const ssize_t count = pwrite(descriptor_, waiting_.data() + done, waiting_.size() - done,
                                 static_cast<off_t>(size_ + done));
    if (count < 0 && errno != EINTR) return false;
    done += count < 0 ? 0 : count;
  }
  size_ += waiting_.size();
  waiting_.clear();
  return true;
}

void LogFile::flush() {
  if (const std::scoped_lock lock(mutex_); !write_waiting()) fail();
  if (fsync(descriptor_) != 0) fail();
}

LogFile::Contents LogFile::read() {
  const std::scoped_lock lock(mutex_);
  Contents contents = blocks_of(descriptor_, size_);
  split(waiting_, contents.blocks);
  if (!contents.blocks.empty()) contents.blocks.erase(contents.blocks.begin());
  return contents;
}

}  // namespace cmst::proof
