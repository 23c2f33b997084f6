#include "io/text/source.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <tuple>
#include <utility>

#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view bytes;
  const char* meaning;
};

constexpr Signature kByteOrderMarks[] = {{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                         {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                         {"\xFF\xFE", "UTF-16LE"},
                                         {"\xFE\xFF", "UTF-16BE"},
                                         {"\xEF\xBB\xBF", "UTF-8"}};

constexpr Signature kBinaryFiles[] = {
    {"PK\x03\x04", "this is a workbook or a zip archive; save the sheet as CSV, or unpack it"},
    {"\xD0\xCF\x11\xE0",
     "this is an old or encrypted Excel workbook; save it as plain .xlsx, or the sheet as CSV"},
    {"\x1F\x8B", "this file is compressed; unpack it with gunzip"},
    {"\x93NUMPY", "this is NumPy's binary format; write the array with numpy.savetxt"},
    {"\0\0\x27\x0A"sv,
     "this is a shapefile, which serves for sites and zones; export this table as CSV"},
    {"SQLite format",
     "this is a GeoPackage, which serves for sites and zones; export this table as CSV"},
    {"%PDF-", "this is a PDF document, not a text file"}};

// The encoding that a byte-order mark shows, or the zero bytes that UTF-16 gives to ASCII.
const char* evident_encoding(std::string_view bytes) {
  for (const Signature& mark : kByteOrderMarks) {
    if (bytes.starts_with(mark.bytes)) return mark.meaning;
  }
  bytes = bytes.substr(0, 512);
  std::size_t zeros[2] = {0, 0};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (zeros[1] > bytes.size() / 8 + 8 * zeros[0]) return "UTF-16LE";
  if (zeros[0] > bytes.size() / 8 + 8 * zeros[1]) return "UTF-16BE";
  return nullptr;
}

// What an XML declaration names, unless that is UTF-8.
std::string declared_encoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return {};
  bytes = bytes.substr(0, bytes.find('>'));
  bytes.remove_prefix(std::min(bytes.size(), bytes.find("encoding")));
  if (!take_any(bytes, {"encoding=\"", "encoding='"})) return {};
  const std::string name = lower(bytes.substr(0, bytes.find_first_of("\"'")));
  return name.starts_with("utf") ? "" : name;
}

struct Census {
  /// Characters of several bytes, and bytes that are not UTF-8.
  std::size_t wide = 0;
  std::size_t stray = 0;
  const char* first_stray = nullptr;
};

Census take_census(std::string_view text) {
  Census census;
  while (!text.empty()) {
    const std::string_view run = text.substr(0, 256);
    unsigned char bits = 0;
    for (const unsigned char byte : run) bits |= byte;
    if (bits < 0x80) text.remove_prefix(run.size());
    while (text.data() < run.data() + run.size()) {
      const char* const where = text.data();
      const char32_t character = take_character(text);
      if (character == kNotUtf8 && census.stray++ == 0) census.first_stray = where;
      if (character != kNotUtf8 && character >= 0x80) ++census.wide;
    }
  }
  return census;
}

// CRLF, a lone CR, and the CR CR LF of a file that was converted twice each become one LF.
std::string unify_line_ends(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (std::size_t at = 0; (at = text.find('\r')) != std::string_view::npos;) {
    result += text.substr(0, at);
    text.remove_prefix(at + 1);
    if (!text.starts_with('\n') && !text.starts_with("\r\n")) result += '\n';
  }
  return result.append(text);
}

}  // namespace

Source::Source(std::string path, Bytes bytes, const std::string& encoding)
    : path_(std::move(path)), bytes_(std::move(bytes)), text_(bytes_.view) {
  for (const Signature& binary : kBinaryFiles) {
    if (text_.starts_with(binary.bytes)) fail(binary.meaning);
  }
  decode(encoding.empty() ? declared_encoding(text_) : encoding);
  while (text_.starts_with("\uFEFF")) text_.remove_prefix(3);
  if (text_.ends_with('\x1A')) text_.remove_suffix(1);  // The end-of-file mark of DOS.
  if (contains(text_, '\r')) replace_text(unify_line_ends(text_));
  if (trim(text_).empty()) fail("the file is empty");
}

Source::Source(std::string path, Grid grid, std::string text)
    : path_(std::move(path)), bytes_(std::move(text)), text_(bytes_.view), grid_(std::move(grid)) {}

void Source::decode(const std::string& encoding) {
  const char* const evident = evident_encoding(text_);
  if (evident != nullptr) convert_from(evident);
  if (contains(text_, '\0')) fail("this is not a text file: it holds zero bytes");
  const Census census = take_census(text_);
  if (census.stray == 0) {
    if (census.wide > 0) replace_text(compose_accents(text_));
    return;
  }
  if (encoding.empty() && census.wide >= census.stray) {
    fail(census.first_stray, fmt::format("this line is not UTF-8, though other text is; save the "
                                         "file as UTF-8, or name its code page with {}",
                                         mention("encoding")));
  }
  needed_encoding_ = true;
  convert_from(encoding.empty() ? "WINDOWS-1252" : encoding);
  if (take_census(text_).stray > 0) fail("the text holds characters that are not in Unicode");
  assumed_encoding_ = encoding.empty();
}

void Source::convert_from(const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    fail(fmt::format("the encoding {} is unknown; `iconv -l` lists the names", quote(encoding)));
  }
  std::string converted;
  char* in = const_cast<char*>(text_.data());  // iconv only reads it.
  std::size_t in_left = text_.size();
  bool valid = true;
  for (bool flushed = false; valid && !flushed;) {
    char buffer[1 << 14];
    char* out = buffer;
    std::size_t out_left = sizeof buffer;
    flushed = in_left == 0;  // Some converters hold a letter back until they see what follows.
    const std::size_t result = iconv(converter, flushed ? nullptr : &in, &in_left, &out, &out_left);
    valid = result != static_cast<std::size_t>(-1) || errno == E2BIG;
    converted.append(buffer, out);
  }
  iconv_close(converter);
  replace_text(std::move(converted));
  if (!valid) {
    fail(text_.data() + text_.size(),
         fmt::format("the text is not valid {}; save it as UTF-8, or name its code page with {}",
                     printable(encoding), mention("encoding")));
  }
}

void Source::replace_text(std::string text) {
  bytes_ = Bytes(std::move(text));
  text_ = bytes_.view;
}

int Source::line_of(const char* where) const {
  const auto position = static_cast<std::size_t>(where - text_.data());
  if (grid_) return grid_->rows.empty() ? 0 : grid_->rows[grid_->row_at(position)].number;
  if (position < counted_) std::tie(counted_, counted_line_) = std::pair(0, 1);
  counted_line_ += static_cast<int>(std::count(text_.data() + counted_, where, '\n'));
  counted_ = position;
  return counted_line_;
}

std::string Source::place_of(const char* where) const {
  return fmt::format("{} {}", grid_ ? grid_->unit : "line", line_of(where));
}

std::string Source::message(const char* where, std::string_view cause) const {
  std::string place = printable(path_);
  if (grid_ && !grid_->part.empty()) place += ": " + grid_->part;
  if (const int line = where == nullptr ? 0 : line_of(where); line > 0) {
    place += grid_ && grid_->unit != "line" ? ": " + place_of(where) : fmt::format(":{}", line);
  }
  return fmt::format("{}: {}", place, cause);
}

void Source::fail(const char* where, std::string_view cause) const {
  throw InputError(message(where, cause));
}

}  // namespace cmst::io
