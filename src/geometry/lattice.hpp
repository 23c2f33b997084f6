// Exact plane geometry. Coordinates are taken as the decimals that a user wrote, and scaled by one
// power of ten to whole numbers, so 0.1, 0.2 and 0.3 are evenly spaced although their doubles are
// not.

#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <span>

#include "geometry/point.hpp"

namespace cmst::geometry {

/// A point of the lattice. Coordinates are at most 10^18, so products of differences fit Wide.
struct Node {
  std::int64_t x = 0;
  std::int64_t y = 0;

  auto operator<=>(const Node&) const = default;
};

__extension__ using Wide = __int128;

double largest_coordinate(std::span<const Point> points);

/// Keeps 18 digits, counted from the first of the largest coordinate; finer ones are rounded.
class Lattice {
 public:
  explicit Lattice(double largest);

  /// Stops at 4 * 10^18, which is more than any distance between nodes.
  std::int64_t scaled(double value) const;
  Node node(Point point) const { return {scaled(point.x), scaled(point.y)}; }
  /// The inverse of node().
  Point point(Node node) const;

 private:
  int decimals_;
};

/// Twice the area of the triangle, positive if c is to the left of the line from a to b.
inline Wide area(Node a, Node b, Node c) {
  return Wide{b.x - a.x} * (c.y - a.y) - Wide{b.y - a.y} * (c.x - a.x);
}

/// The sign of area().
inline int side(Node a, Node b, Node c) {
  const Wide twice = area(a, b, c);
  return static_cast<int>(twice > 0) - static_cast<int>(twice < 0);
}

/// The scalar product of the vectors from a to b and from a to c.
inline Wide dot(Node a, Node b, Node c) {
  return Wide{b.x - a.x} * (c.x - a.x) + Wide{b.y - a.y} * (c.y - a.y);
}

/// Whether c is on the segment from a to b, ends included.
inline bool on_segment(Node a, Node b, Node c) { return area(a, b, c) == 0 && dot(c, a, b) <= 0; }

/// Whether each segment has an end strictly on either side of the other.
inline bool segments_cross(Node a, Node b, Node c, Node d) {
  return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
}

/// A quotient with a positive denominator.
struct Fraction {
  Wide above;
  Wide below;

  bool operator<(const Fraction& other) const;
};

/// Where the line through c and d meets that through a and b: 0 at a, 1 at b. They are not
/// parallel.
Fraction meeting(Node a, Node b, Node c, Node d);

/// The point so far from a towards b, each coordinate rounded down or up.
Node between(Node a, Node b, Fraction share, bool x_up, bool y_up);

/// Whether c is less than `distance` from the segment from a to b.
bool closer_than(Node a, Node b, Node c, std::int64_t distance);

}  // namespace cmst::geometry
