#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/files.hpp"

namespace cmst::io {

inline bool is_zip_archive(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

struct ZipPart {
  std::string name;
  std::string content;
};

/// Whether libzip is there to pack and unpack.
bool has_libzip();
/// An archive of these parts, the same bytes each time. It needs has_libzip().
std::string pack_zip(const std::vector<ZipPart>& parts);

/// A workbook's or a KMZ file's container. All its methods throw InputError.
class ZipArchive {
 public:
  ZipArchive(std::string path, Bytes bytes);

  const std::string& path() const { return path_; }
  const std::vector<std::string>& names() const { return names_; }
  /// Letter case does not matter.
  bool has(std::string_view name) const { return index_of(name) >= 0; }
  /// All that is unpacked counts against one limit, whatever the archive says of its sizes.
  Bytes unpack(std::string_view name);

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  int index_of(std::string_view name) const;
  void open();
  std::string unpack_entry(int index) const;

  std::string path_;
  Bytes bytes_;
  std::shared_ptr<void> archive_;
  std::vector<std::string> names_;
  std::size_t unpacked_ = 0;
};

}  // namespace cmst::io
