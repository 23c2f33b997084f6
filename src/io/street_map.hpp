#pragma once

#include <string>
#include <vector>

#include "geometry/point.hpp"
#include "model/streets.hpp"

namespace cmst::io {

/// A network of streets in the user's terms. The lists have an entry for each site and junction,
/// and mean what those of the Dataset do.
struct StreetMap {
  Streets streets;
  std::vector<std::string> labels;
  std::vector<geometry::Point> points;
  std::vector<geometry::Point> places;

  /// What the path between two sites passes, with both ends.
  template <class T>
  std::vector<T> along(Vertex u, Vertex v, const std::vector<T>& of_vertex) const {
    std::vector<T> passed;
    for (const Vertex w : streets.path(u, v)) passed.push_back(of_vertex[w]);
    return passed;
  }
};

}  // namespace cmst::io
