#include "io/text/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

constexpr std::size_t kMaxFileBytes = std::size_t{1} << 30;

struct Descriptor {
  explicit Descriptor(int opened) : number(opened) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number >= 0) close(number);
  }
  int number;
};

[[noreturn]] void cannot_write(const std::string& path, int error) {
  throw std::system_error(error, std::generic_category(), printable(path) + ": cannot write");
}

// A new file beside the target. It disappears unless it is committed.
class Replacement {
 public:
  explicit Replacement(const std::string& path) : path_(path), target_(follow_links(path)) {
    struct stat old {};
    const bool exists = stat(target_.c_str(), &old) == 0;
    if (!exists && errno != ENOENT) cannot_write(path, errno);
    if (exists && !S_ISREG(old.st_mode)) {
      cannot_write(path, S_ISDIR(old.st_mode) ? EISDIR : ENOTSUP);
    }
    if (exists && access(target_.c_str(), W_OK) != 0) cannot_write(path, errno);
    static std::atomic<unsigned> serial;
    while (file_.number < 0) {
      temporary_ = target_.parent_path() / fmt::format(".cmst-{}-{}.tmp", getpid(), serial++);
      file_.number = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
      if (file_.number < 0 && errno != EEXIST) cannot_write(path, errno);
    }
    if (exists) fchmod(file_.number, old.st_mode & 0777U);
  }
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() {
    if (!committed_) unlink(temporary_.c_str());
  }

  void commit(std::string_view content) {
    while (!content.empty()) {
      const ssize_t count = write(file_.number, content.data(), content.size());
      if (count < 0 && errno != EINTR) cannot_write(path_, errno);
      if (count > 0) content.remove_prefix(count);
    }
    if (fsync(file_.number) != 0 && errno != EINVAL) cannot_write(path_, errno);
    if (rename(temporary_.c_str(), target_.c_str()) != 0) cannot_write(path_, errno);
    committed_ = true;
  }

 private:
  std::string path_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  Descriptor file_{-1};
  bool committed_ = false;
};

}  // namespace

Bytes::Bytes(std::string content) {
  auto kept = std::make_shared<const std::string>(std::move(content));
  view = *kept;
  owner = std::move(kept);
}

Bytes map_file(const std::string& path) {
  constexpr std::size_t kWorthMapping = 1 << 16;
  std::error_code not_regular;
  const std::size_t size = std::filesystem::file_size(path, not_regular);
  if (!not_regular && size >= kWorthMapping && size <= kMaxFileBytes) {
    const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    void* const start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, file.number, 0);
    if (start != MAP_FAILED) {
      return {{static_cast<const char*>(start), size},
              {start, [size](void* mapped) { munmap(mapped, size); }}};
    }
  }
  return Bytes(read_file(path));
}

std::string read_file(const std::string& path) {
  const auto cannot_read = [&path](const std::string& cause) {
    return InputError(printable(path) + ": cannot read: " + cause);
  };
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (file.number < 0 || fstat(file.number, &status) != 0) {
    throw cannot_read(std::generic_category().message(errno));
  }
  std::string content;
  std::size_t size = 0;
  std::size_t expected = status.st_size;
  while (expected <= kMaxFileBytes) {
    // The spare byte lets the read that finds the end do so without growing the string.
    if (size == content.size()) {
      content.resize(std::min(std::max({expected, 2 * size, std::size_t{4096}}), kMaxFileBytes) +
                     1);
    }
    const ssize_t count = read(file.number, &content[size], content.size() - size);
    if (count == 0) {
      content.resize(size);
      return content;
    }
    if (count < 0 && errno != EINTR) throw cannot_read(std::generic_category().message(errno));
    if (count > 0) size += count;
    expected = std::max(expected, size);
  }
  throw cannot_read("the file is larger than the limit of 1 GiB");
}

std::string extension_of(const std::string& path) {
  return lower(std::filesystem::path(path).extension().string());
}

std::string follow_links(const std::string& path) {
  // A longer chain is a loop, which the system reports when the file is used.
  constexpr int kMaxLinks = 40;
  std::filesystem::path target = path;
  for (int links = 0; links < kMaxLinks; ++links) {
    std::error_code not_a_link;
    const std::filesystem::path next = std::filesystem::read_symlink(target, not_a_link);
    if (not_a_link) break;
    target = target.parent_path() / next;
  }
  return target;
}

std::string real_path(const std::string& path) {
  std::error_code error;
  const std::filesystem::path absolute = std::filesystem::absolute(follow_links(path), error);
  const std::filesystem::path real = std::filesystem::weakly_canonical(absolute, error);
  return error ? absolute : real;
}

void require_writable(const std::string& path) {
  if (path.empty()) throw InputError("the name of a file to write is empty");
  try {
    const Replacement probe(path);
  } catch (const std::system_error& error) {
    throw InputError(error.what());
  }
}

void write_atomically(const std::string& path, std::string_view content) {
  Replacement(path).commit(content);
}

}  // namespace cmst::io
