// Routes and crossings by other means than src/geometry: floating point with tolerances, which is
// safe on a small grid, probes beside each line, and every corner tried.

#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "geometry/terrain.hpp"

namespace cmst::geometry::slow {

inline constexpr double kTiny = 1e-9;
inline constexpr double kProbe = 1e-6;
inline constexpr double kNever = 1e9;

inline double distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

inline Point along(Point a, Point b, double t) {
  return {a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

/// How far from a to b the segments meet, if they do and are not parallel.
inline std::optional<double> meet(Point a, Point b, Point c, Point d) {
  const double turn = (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x);
  if (std::abs(turn) < kTiny) return std::nullopt;
  const double t = ((c.x - a.x) * (d.y - c.y) - (c.y - a.y) * (d.x - c.x)) / turn;
  const double u = ((c.x - a.x) * (b.y - a.y) - (c.y - a.y) * (b.x - a.x)) / turn;
  if (std::min(t, u) < -kTiny || std::max(t, u) > 1 + kTiny) return std::nullopt;
  return t;
}

template <class Visit>
void for_each_side(const Zone& zone, Visit visit) {
  const Point* last = &zone.corners.back();
  for (const Point& corner : zone.corners) {
    visit(*last, corner);
    last = &corner;
  }
}

/// For a point on no outline.
inline Placement::Kind ground(const std::vector<Zone>& zones, Point at) {
  bool bordered = false;
  bool inside = false;
  for (const Zone& zone : zones) {
    bool in = false;
    for_each_side(zone, [&](Point a, Point b) {
      if ((a.y > at.y) != (b.y > at.y) && at.x < a.x + (at.y - a.y) / (b.y - a.y) * (b.x - a.x))
        in = !in;
    });
    if (in && !zone.border) return Placement::Kind::kInObstacle;
    bordered = bordered || zone.border;
    inside = inside || in;
  }
  return inside || !bordered ? Placement::Kind::kInside : Placement::Kind::kOutsideBorder;
}

/// The best ground on a ring of probes, which is finer than any angle on the grid.
inline Placement::Kind place(const std::vector<Zone>& zones, Point at) {
  auto best = Placement::Kind::kInObstacle;
  for (double angle = 0.001; angle < 6.3 && best != Placement::Kind::kInside; angle += 0.015) {
    best = std::min(
        best, ground(zones, {at.x + kProbe * std::cos(angle), at.y + kProbe * std::sin(angle)}));
  }
  return best;
}

/// Whether a segment may be used all inside, all outside, or first outside and then inside.
struct Passage {
  bool inside = true;
  bool outside = true;
  bool entering = true;
};

inline Passage passage(const std::vector<Zone>& zones, Point a, Point b) {
  const double length = distance(a, b);
  if (length < kTiny) return {};
  std::vector<double> cuts{0, 1};
  for (const Zone& zone : zones) {
    for_each_side(zone, [&](Point c, Point d) {
      if (const auto t = meet(a, b, c, d)) cuts.push_back(*t);
    });
  }
  std::sort(cuts.begin(), cuts.end());
  const Point aside{kProbe * (a.y - b.y) / length, kProbe * (b.x - a.x) / length};
  Passage may;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    if (cuts[i] - cuts[i - 1] < kTiny) continue;
    const Point at = along(a, b, cuts[i - 1] + 0.4142 * (cuts[i] - cuts[i - 1]));
    const auto left = ground(zones, {at.x + aside.x, at.y + aside.y});
    const auto right = ground(zones, {at.x - aside.x, at.y - aside.y});
    const auto has = [&](Placement::Kind kind) { return left == kind || right == kind; };
    may.inside = may.inside && has(Placement::Kind::kInside);
    may.outside = may.outside && has(Placement::Kind::kOutsideBorder);
    may.entering = may.outside || (may.entering && has(Placement::Kind::kInside));
  }
  return may;
}

/// Floyd and Warshall's table over the sites, the corners and the crossings of borders. Row 2i
/// starts at point i inside the border, and row 2i + 1 outside.
inline std::vector<std::vector<double>> all_lengths(std::vector<Point> points,
                                                    const std::vector<Zone>& zones) {
  for (const Zone& zone : zones) {
    points.insert(points.end(), zone.corners.begin(), zone.corners.end());
    for (const Zone* other = zones.data(); zone.border && other != &zone; ++other) {
      if (!other->border) continue;
      for_each_side(zone, [&](Point a, Point b) {
        for_each_side(*other, [&](Point c, Point d) {
          if (const auto t = meet(a, b, c, d)) points.push_back(along(a, b, *t));
        });
      });
    }
  }
  const std::size_t size = 2 * points.size();
  std::vector length(size, std::vector(size, kNever));
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < points.size(); ++j) {
      const Passage may = passage(zones, points[i], points[j]);
      const double direct = distance(points[i], points[j]);
      if (may.inside) length[2 * i][2 * j] = direct;
      if (may.outside) length[2 * i + 1][2 * j + 1] = direct;
      if (may.entering) length[2 * i + 1][2 * j] = direct;
    }
  }
  for (std::size_t via = 0; via < size; ++via) {
    const double* const onward = length[via].data();
    for (std::vector<double>& from : length) {
      double* const row = from.data();
      for (std::size_t to = 0; row[via] < kNever && to < size; ++to) {
        if (row[via] + onward[to] < row[to]) row[to] = row[via] + onward[to];
      }
    }
  }
  return length;
}

inline double distance_to_line(const std::vector<Point>& line, Point at) {
  double least = kNever;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point a = line[i - 1];
    const Point b = line[i];
    const double product = (at.x - a.x) * (b.x - a.x) + (at.y - a.y) * (b.y - a.y);
    const double t = a == b ? 0 : std::clamp(product / std::pow(distance(a, b), 2), 0.0, 1.0);
    least = std::min(least, distance(along(a, b, t), at));
  }
  return least;
}

}  // namespace cmst::geometry::slow
