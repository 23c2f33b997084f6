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

/// Whether the text is what programs write for a value that is absent: nothing, NA, inf, a dash.
bool is_placeholder(std::string_view text);

}  // namespace cmst::io
