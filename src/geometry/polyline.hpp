#pragma once

#include <span>

#include "geometry/lattice.hpp"

namespace cmst::geometry {

/// A view of a route's points.
struct Polyline {
  int legs() const { return static_cast<int>(bends.size()) + 1; }
  Node operator[](int i) const { return i == 0 ? first : i == legs() ? last : bends[i - 1]; }

  Node first;
  std::span<const Node> bends;
  Node last;
};

/// Whether, at some point, one passes from one side of the other to its other side. Where they
/// share a stretch, or where one ends, they do not cross.
bool polylines_cross(const Polyline& one, const Polyline& other);

}  // namespace cmst::geometry
