#pragma once

#include <optional>
#include <string_view>

#include "io/text/decimal.hpp"

namespace cmst::io {

/// A number as a spreadsheet shows it: with either decimal mark, thousands in groups of three, a
/// currency sign or a typographic minus.
std::optional<Decimal> parse_spelled(std::string_view text, DecimalMark mark);

/// Whether the text is a number under either decimal mark.
bool looks_like_number(std::string_view text);

/// The decimal mark, if the text is a number under that one only.
DecimalMark evident_mark(std::string_view text);

/// Degrees from forms such as 55.5, 55.5°N, W 3° 26.4' and 54°05'18"N. `hemispheres` is "NS" or
/// "EW", the positive one first.
std::optional<double> parse_angle(std::string_view text, std::string_view hemispheres);

}  // namespace cmst::io
