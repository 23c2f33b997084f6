#pragma once

// GDAL reads, writes and transforms for us through its programs ogr2ogr and ogrinfo. They are
// looked for only when a file needs them, so the solver neither depends on GDAL nor pays for
// loading it.

#include <string>
#include <string_view>
#include <vector>

namespace cmst::io {

/// Whether ogr2ogr is on the PATH.
bool has_gdal();

/// A sentence that says what to install, after a subject such as "reading a shapefile".
std::string needs_gdal(std::string_view subject);

/// A private folder for the files that we exchange with GDAL. It is removed with this object.
class GdalFolder {
 public:
  /// Messages name the user's file `path`, and the `task`, such as "reading a shapefile". Throws
  /// InputError if GDAL is missing, as do the methods if it fails.
  GdalFolder(std::string path, std::string task);
  GdalFolder(const GdalFolder&) = delete;
  GdalFolder& operator=(const GdalFolder&) = delete;
  ~GdalFolder();

  /// The path of a file in the folder.
  std::string operator/(std::string_view name) const;
  /// Writes a file there, and returns its path.
  std::string put(std::string_view name, std::string_view content) const;
  /// Runs a program of GDAL, without a shell, and returns what it printed.
  std::string run(std::vector<std::string> command) const;

 private:
  [[noreturn]] void fail(std::string_view cause) const;

  std::string path_;
  std::string task_;
  std::string folder_;
};

}  // namespace cmst::io
