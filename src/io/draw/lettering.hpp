#pragma once

#include <string>
#include <string_view>

namespace cmst::io {

/// Text for between XML's tags.
std::string xml(std::string_view text);

/// A text of limited length, with a guess at its width in units of the font's size.
struct Lettering {
  Lettering(std::string_view whole, int most_characters);

  std::string markup;
  double width = 0;
};

}  // namespace cmst::io
