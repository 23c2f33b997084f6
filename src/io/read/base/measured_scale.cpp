#include "io/read/base/measured_scale.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/geodesic.hpp"
#include "io/plane.hpp"

namespace cmst::io {
namespace {

constexpr double kMetresInDegree = 111'700;
// Beyond this uncertainty a measurement says nothing, and beyond this share a length is a misfit.
constexpr double kUseless = 0.2;
constexpr double kMisfit = 0.05;

// The first of the steps to which all coordinates are rounded, or else the last.
double rounding_of(const std::vector<Point>& points, std::initializer_list<double> steps) {
  for (const double step : steps) {
    const auto fits = [step](double value) {
      return std::abs(std::remainder(value / step, 1)) < 1e-3;
    };
    if (std::ranges::all_of(points, [&](Point p) { return fits(p.x) && fits(p.y); })) return step;
  }
  return *std::prev(steps.end());
}

}  // namespace

// Each site is paired with the one a third of the list further on. The median over the longer half
// of those pairs is deaf to a few wrong rows.
MeasuredScale measure_scale(const std::vector<Point>& points, const std::vector<Point>& places) {
  struct Pair {
    double on_map;
    double on_globe;
  };
  const int size = static_cast<int>(points.size());
  const int stride = std::max(1, size / 3);
  std::vector<Pair> pairs;
  for (int v = 0; v < size; ++v) {
    const int w = (v + stride) % size;
    pairs.push_back({distance_between(points[v], points[w]),
                     geometry::geodesic({places[v].y, places[v].x}, {places[w].y, places[w].x})});
  }
  std::vector<Pair> longer = pairs;
  const auto half = longer.begin() + size / 2;
  std::ranges::nth_element(longer, half, {}, &Pair::on_map);
  if (half->on_map == 0) return {};
  const auto ratio = [](const Pair& pair) { return pair.on_globe / pair.on_map; };
  const auto median = half + (longer.end() - half - 1) / 2;
  std::ranges::nth_element(half, median, longer.end(), {}, ratio);

  MeasuredScale scale{ratio(*median), 0, {}};
  const double blur =
      std::numbers::sqrt2 *
      (kMetresInDegree * rounding_of(places, {1, 0.1, 1.0 / 60, 0.01, 1.0 / 600, 1e-3, 1.0 / 3600,
                                              1.0 / 6000, 1e-4, 1e-5}) +
       scale.metres * rounding_of(points, {1, 0.1, 0.01, 1e-3, 0x1p-40}));
  if (blur >= kUseless * median->on_globe) return {};
  scale.uncertainty = blur / median->on_globe;
  const auto is_off = [&](const Pair& pair) {
    return std::abs(pair.on_map * scale.metres - pair.on_globe) > blur + kMisfit * pair.on_globe;
  };
  for (int v = 0; v < size; ++v) {
    if (is_off(pairs[v]) && is_off(pairs[(v + size - stride) % size])) scale.misfits.push_back(v);
  }
  return scale;
}

}  // namespace cmst::io
