#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace cmst::io {

/// Bytes that stay in place for as long as a copy of this lives.
struct Bytes {
  explicit Bytes(std::string content);
  Bytes(std::string_view content, std::shared_ptr<const void> keeper)
      : view(content), owner(std::move(keeper)) {}

  std::string_view view;
  std::shared_ptr<const void> owner;
};

/// As read_file, but a large file is mapped into memory instead of copied.
Bytes map_file(const std::string& path);

/// A whole file, or all that a pipe delivers. Throws InputError.
std::string read_file(const std::string& path);

/// With its dot and in lower case, such as ".json"; empty if there is none.
std::string extension_of(const std::string& path);

/// Where a chain of symbolic links ends, whether or not that file exists.
std::string follow_links(const std::string& path);

/// An absolute path without links, also for a file that does not exist yet.
std::string real_path(const std::string& path);

/// Throws InputError, with the cause, unless write_atomically can write here. Leaves nothing.
void require_writable(const std::string& path);

/// Writes a file beside `path`, flushes it to disk and renames it, so that a reader finds the old
/// content or the new. Throws std::system_error, and leaves the old content.
void write_atomically(const std::string& path, std::string_view content);

}  // namespace cmst::io
