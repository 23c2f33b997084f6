#pragma once

#include <string>
#include <vector>

#include "geometry/point.hpp"
#include "model/problem.hpp"

namespace cmst::io {

using geometry::Point;

/// An instance with all that is needed to speak of it in the user's terms.
struct Dataset {
  Problem problem;
  std::string name;
  /// Each vertex's name in its file, in UTF-8.
  std::vector<std::string> labels;
  /// Where to draw each vertex, with y pointing north; empty if the file does not say.
  std::vector<Point> points;
  /// Each vertex's longitude and latitude, if known, and whether the costs were measured there.
  std::vector<Point> places;
  bool on_globe = false;
  /// The coordinate system of the points, if the file names one.
  std::string crs;
  /// The problem's costs are the user's times 10^cost_decimals; loads likewise.
  int cost_decimals = 0;
  int load_decimals = 0;
  /// Whether the costs are distances, rounded to a number of decimals that the reader chose.
  bool rounded_by_default = false;
  /// The files that it was read from.
  std::vector<std::string> sources;
  /// The code page that the user named for them, if any.
  std::string encoding;
  /// What was read, in one line: format, columns, units and root.
  std::string reading;
  /// What the reader decided or skipped, a sentence each.
  std::vector<std::string> notices;
};

}  // namespace cmst::io
