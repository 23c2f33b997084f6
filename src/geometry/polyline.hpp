#pragma once

#include <span>

#include "geometry/lattice.hpp"

namespace cmst::geometry {

/// A view of the points of a cable, from one site to another. No point follows itself, except in a
/// cable without length.
struct Polyline {
  int legs() const { return static_cast<int>(bends.size()) + 1; }
  Node operator[](int i) const { return i == 0 ? first : i == legs() ? last : bends[i - 1]; }
  bool has_length() const { return first != last || !bends.empty(); }

  Node first;
  std::span<const Node> bends;
  Node last;
};

}  // namespace cmst::geometry
