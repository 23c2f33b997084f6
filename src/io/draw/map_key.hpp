#pragma once

#include <string>
#include <string_view>

namespace cmst::io {

/// A scale bar and a north arrow as SVG, which stand on the line y = `base` and end at x = `right`.
/// A unit of the map is `scale` pixels long, and is called `unit`, which may be empty.
std::string draw_map_key(double right, double base, double scale, std::string_view unit);

}  // namespace cmst::io
