#include "io/read/base/crs.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/text/text.hpp"

namespace cmst::io {

bool adopt_crs(std::string_view name, std::vector<Point>& points, RawInstance& raw) {
  const std::string text = lower(trim(name));
  const auto has = [&text](std::string_view part) { return text.find(part) != std::string::npos; };
  const std::string digits = text.substr(text.find_last_not_of("0123456789") + 1);
  const std::int64_t code = has("+proj") ? 0 : parse_count(digits).value_or(0);
  // Its lengths are too long by 1 / cos(latitude), which is 74% in the North Sea.
  if (code == 3857 || code == 900913 || code == 102100) {
    constexpr double kRadius = 6378137;
    constexpr double kDegrees = 180 / std::numbers::pi;
    for (Point& p : points)
      p = {p.x / kRadius * kDegrees, std::atan(std::sinh(p.y / kRadius)) * kDegrees};
    raw.notices.emplace_back("the points are in Web Mercator, and are measured on the globe");
    return true;
  }
  // EPSG keeps most systems in degrees between 4000 and 4999, along with a few in metres.
  const bool small = std::ranges::all_of(
      points, [](Point p) { return std::abs(p.x) <= 360 && std::abs(p.y) <= 90; });
  const bool geographic =
      (code >= 4000 && code < 5000) || code == 6318 || code == 6668 || code == 7844;
  if (has("crs84") || has("crs83") || has("=longlat") || has("=latlong") || has("=lonlat") ||
      text == "wgs84" || code == 4326 || (geographic && small)) {
    return true;
  }
  if (has("=merc"))
    raw.notices.emplace_back("lengths are measured on the Mercator map, which stretches them");
  raw.crs = name;
  return false;
}

}  // namespace cmst::io
