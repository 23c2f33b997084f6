#pragma once

#include <optional>
#include <string_view>

namespace cmst::io {

struct Angle {
  /// Negative only if it was written with a minus.
  double degrees = 0;
  /// N, S, E, W or O as it was written, in upper case; 0 for none.
  char hemisphere = 0;
};

/// Reads forms such as 55.5, 55.5°N, W 3° 26.4', 54 04.959 N, 54°02'.771N and 54°05'18"N.
std::optional<Angle> parse_angle(std::string_view text);

/// Whether a cell is a number, or an angle that starts with one.
bool looks_like_quantity(std::string_view text);

/// The letter of a cell that holds only a hemisphere, such as "w" or "North"; else 0.
char parse_hemisphere(std::string_view text);

}  // namespace cmst::io
