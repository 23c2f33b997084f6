// The only use of libzip. Linking it would load OpenSSL at every start, which takes a third as long
// as an easy run, so it is loaded when the first archive is opened.

#include "io/document/zip_archive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ctime>
#include <stdexcept>
#include <utility>

#include "io/text/grid.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

#ifdef CMST_LIBZIP_NAME
#include <dlfcn.h>
#include <zip.h>
#endif

namespace cmst::io {

#ifdef CMST_LIBZIP_NAME
namespace {

constexpr zip_int64_t kMaxEntries = 10'000;
// Real XML shrinks to a tenth or so. A large part that shrank far more would take seconds to parse.
constexpr zip_uint64_t kLargePart = 32 << 20;
constexpr zip_uint64_t kMostCompression = 100;

void* libzip() {
  static void* const handle = [] {
    void* const found = dlopen(CMST_LIBZIP_NAME, RTLD_NOW);
    return found != nullptr ? found : dlopen(CMST_LIBZIP_FOLDER "/" CMST_LIBZIP_NAME, RTLD_NOW);
  }();
  return handle;
}

}  // namespace

#define CMST_ZIP(function) reinterpret_cast<decltype(&(function))>(dlsym(libzip(), #function))

void ZipArchive::open() {
  if (libzip() == nullptr)
    fail("workbooks and KMZ files need libzip, and " CMST_LIBZIP_NAME " is not installed");
  zip_source_t* const source =
      CMST_ZIP(zip_source_buffer_create)(bytes_.view.data(), bytes_.view.size(), 0, nullptr);
  zip_t* const archive =
      source == nullptr ? nullptr : CMST_ZIP(zip_open_from_source)(source, ZIP_RDONLY, nullptr);
  if (archive == nullptr) {
    CMST_ZIP(zip_source_free)(source);
    fail("this workbook or zip archive is damaged or cut short");
  }
  archive_ = std::shared_ptr<zip_t>(archive, CMST_ZIP(zip_discard));
  const zip_int64_t count = CMST_ZIP(zip_get_num_entries)(archive, 0);
  if (count > kMaxEntries)
    fail(fmt::format("the archive has more parts than the limit of {}", kMaxEntries));
  for (zip_int64_t index = 0; index < count; ++index) {
    const char* const name = CMST_ZIP(zip_get_name)(archive, index, 0);
    std::ranges::replace(names_.emplace_back(lower(name == nullptr ? "" : name)), '\\', '/');
  }
}

std::string ZipArchive::unpack_entry(int index) const {
  auto* const archive = static_cast<zip_t*>(archive_.get());
  const auto require_room = [this](std::uint64_t size) {
    if (size <= kMaxExpandedBytes - unpacked_) return;
    fail(fmt::format("the archive expands past the limit of {} MiB", kMaxExpandedBytes >> 20U));
  };
  std::string content;
  if (zip_stat_t stated{}; CMST_ZIP(zip_stat_index)(archive, index, 0, &stated) == 0) {
    require_room(stated.size);
    if (stated.size > kLargePart && stated.size / kMostCompression > stated.comp_size)
      fail(fmt::format("the part {} expands more than {} times, as no real data does",
                       quote(names_[index]), kMostCompression));
    content.reserve(stated.size);
  }
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      CMST_ZIP(zip_fopen_index)(archive, index, 0), CMST_ZIP(zip_fclose));
  const auto read = CMST_ZIP(zip_fread);
  while (true) {
    char buffer[1 << 16];
    const zip_int64_t count = file ? read(file.get(), buffer, sizeof buffer) : -1;
    if (count < 0) fail(fmt::format("the part {} is damaged or encrypted", quote(names_[index])));
    if (count == 0) return content;
    require_room(content.size() + count);
    content.append(buffer, count);
  }
}

bool has_libzip() { return libzip() != nullptr; }

std::string pack_zip(const std::vector<ZipPart>& parts) {
  constexpr std::time_t kNewYear2000 = 946'728'000;
  const auto require = [](bool done) {
    if (!done) throw std::runtime_error("libzip could not pack the workbook");
  };
  const auto buffer = CMST_ZIP(zip_source_buffer_create);
  const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> whole(buffer(nullptr, 0, 0, nullptr),
                                                                     CMST_ZIP(zip_source_free));
  require(whole != nullptr);
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive(
      CMST_ZIP(zip_open_from_source)(whole.get(), ZIP_TRUNCATE, nullptr), CMST_ZIP(zip_discard));
  require(archive != nullptr);
  CMST_ZIP(zip_source_keep)(whole.get());  // The archive frees it too.
  for (const auto& [name, content] : parts) {
    const zip_int64_t index = CMST_ZIP(zip_file_add)(
        archive.get(), name.c_str(), buffer(content.data(), content.size(), 0, nullptr), 0);
    require(index >= 0);
    CMST_ZIP(zip_file_set_mtime)(archive.get(), index, kNewYear2000, 0);
  }
  require(CMST_ZIP(zip_close)(archive.release()) == 0);
  zip_stat_t packed{};
  require(CMST_ZIP(zip_source_stat)(whole.get(), &packed) == 0 &&
          CMST_ZIP(zip_source_open)(whole.get()) == 0);
  std::string bytes(packed.size, '\0');
  require(CMST_ZIP(zip_source_read)(whole.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
  CMST_ZIP(zip_source_close)(whole.get());
  return bytes;
}

#undef CMST_ZIP
#else
bool has_libzip() { return false; }
std::string pack_zip(const std::vector<ZipPart>& /*parts*/) {
  throw std::logic_error("this cmst was built without libzip");
}
void ZipArchive::open() {
  fail("this cmst was built without libzip, which workbooks and KMZ files need");
}
std::string ZipArchive::unpack_entry(int /*index*/) const { return {}; }
#endif

ZipArchive::ZipArchive(std::string path, Bytes bytes)
    : path_(std::move(path)), bytes_(std::move(bytes)) {
  open();
}

int ZipArchive::index_of(std::string_view name) const {
  const auto found = std::ranges::find(names_, lower(name));
  return found == names_.end() ? -1 : static_cast<int>(found - names_.begin());
}

Bytes ZipArchive::unpack(std::string_view name) {
  const int index = index_of(name);
  if (index < 0) fail(fmt::format("the part {} is missing", quote(name)));
  std::string content = unpack_entry(index);
  unpacked_ += content.size();
  return Bytes(std::move(content));
}

void ZipArchive::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", printable(path_), cause));
}

}  // namespace cmst::io
