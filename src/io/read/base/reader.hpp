#pragma once

#include <span>
#include <string_view>

#include "io/read/base/raw_instance.hpp"
#include "model/errors.hpp"

namespace cmst::io {

/// What speaks for a format at a glance: the shape of the numbers, a header, or its own keywords.
enum class Claim { kNone, kShape, kHeader, kCertain };

/// One input format.
struct Reader {
  /// For --format, and for people.
  std::string_view name;
  std::string_view title;
  /// Which of columns and decimal-mark it has a use for.
  std::string_view options;
  Claim (*claim)(const Source&, const ReadOptions&);
  /// Accounts for all of the file, or throws InputError.
  RawInstance (*read)(const Source&, const ReadOptions&);
};

/// Says that a file is not in a reader's format at all, rather than that it has a fault.
struct Misfit : InputError {
  Misfit(const Source& source, const char* where, std::string_view cause)
      : InputError(source.message(where, cause)) {}
};

/// A file with more skipped lines than these repeats itself, and the rest are not kept.
inline constexpr std::size_t kMostLeftLines = 10'000;

/// Makes a leftover of a line of the source that is not blank, such as a comment.
void leave_line(const Source& source, std::string_view line, std::vector<Leftover>& leftovers);

/// The readers with the strongest claim on a file, or the one that --format names.
struct Claimants {
  Claimants(const Source& source, const ReadOptions& options, std::span<const Reader* const> all);

  /// The one reading that fits. Throws InputError if several do, or else the closest one's error.
  RawInstance read(const Source& source, const ReadOptions& options) const;

  Claim claim = Claim::kNone;
  std::vector<const Reader*> readers;
};

}  // namespace cmst::io
