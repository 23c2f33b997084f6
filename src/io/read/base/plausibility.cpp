#include "io/read/base/plausibility.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "io/text/mention.hpp"

namespace cmst::io {
namespace {

// A substation on the shore may be ten times as far from a wind farm as the farm is wide.
constexpr double kAbsurdRatio = 40;
// Fewer sites do not show what a usual distance is.
constexpr int kLeastGroup = 3;

// For each site, its distance from the site that is nearest to the median of each coordinate.
std::vector<double> distances_from_middle(const Metric& metric, int size) {
  geometry::Position middle{};
  std::vector<double> values(size);
  for (int axis = 0; axis < 3; ++axis) {
    for (int v = 0; v < size; ++v) values[v] = metric.position(v)[axis];
    std::ranges::nth_element(values, values.begin() + size / 2);
    middle[axis] = values[size / 2];
  }
  for (int pass = 0; pass < 2; ++pass) {
    for (int v = 0; v < size; ++v) {
      const auto [x, y, z] = metric.position(v);
      values[v] = std::hypot(x - middle[0], y - middle[1], z - middle[2]);
    }
    middle = metric.position(static_cast<int>(std::ranges::min_element(values) - values.begin()));
  }
  return values;
}

}  // namespace

// The rest are at least a third of the sites, and beyond them the distances make a leap.
void notice_implausible_sites(RawInstance& raw) {
  const auto* const metric = raw.metric();
  const int size = raw.size();
  if (metric == nullptr || metric->whole() || size < kLeastGroup) return;
  // No land lies within these bounds.
  const auto is_radians = [](Point p) {
    return std::abs(p.x) <= std::numbers::pi && std::abs(p.y) <= std::numbers::pi / 2;
  };
  if (raw.on_globe() && !raw.crs && std::ranges::all_of(metric->coordinates(), is_radians)) {
    raw.notices.emplace_back(
        "as degrees, all sites lie in the ocean around longitude 0 and latitude 0; are they "
        "radians, or lengths?");
  }
  const std::vector<double> distances = distances_from_middle(*metric, size);
  std::vector<double> sorted = distances;
  const auto third = sorted.begin() + std::max(kLeastGroup, size / 3) - 1;
  std::ranges::nth_element(sorted, third);
  const double farthest = std::ranges::max(distances);
  if (farthest == 0) raw.notices.emplace_back("all sites lie on one spot, so every length is 0");
  if (farthest <= kAbsurdRatio * *third) return;
  std::sort(third, sorted.end());
  const auto leap = std::adjacent_find(third, sorted.end(), [](double near, double far) {
    return near > 0 && far > kAbsurdRatio * near;
  });
  if (leap == sorted.end()) return;
  std::vector<int> far;
  for (int v = 0; v < size; ++v) {
    if (distances[v] > *leap) far.push_back(v);
  }
  raw.notices.push_back(fmt::format(
      "{} {} far from the other sites, {:.0f} times as far as those reach; is a position missing, "
      "mistyped, or in another zone or unit?",
      raw.quote_labels(far), far.size() == 1 ? "lies" : "lie", leap[1] / leap[0]));
  raw.guess("the far position of " + raw.quote_labels(far) + " is meant",
            "correct it, or if it is right do without " + mention("strict"));
}

}  // namespace cmst::io
