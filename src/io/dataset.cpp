#include "io/dataset.hpp"

#include <cmath>
#include <utility>

#include "io/street_map.hpp"
#include "model/rings.hpp"
#include "model/survey.hpp"

namespace cmst::io {

const EdgeTerms& Dataset::edge_terms() const {
  static const EdgeTerms none;
  return survey ? survey->terms().edges : none;
}

const Cable* Dataset::cable_for(Load load) const {
  load = rated_load(problem, load);
  const Cable* best = nullptr;
  for (const Cable& cable : cables) {
    if (cable.capacity >= load &&
        (best == nullptr || std::pair(cable.price_at(load), cable.capacity) <
                                std::pair(best->price_at(load), best->capacity))) {
      best = &cable;
    }
  }
  return best;
}

double Dataset::length(Vertex u, Vertex v) const {
  return survey ? survey->route_length(u, v)
                : direct_length(problem, std::pow(10.0, cost_decimals), u, v);
}

std::vector<Point> Dataset::route(Vertex u, Vertex v) const {
  const std::vector<Point>& at = coordinates();
  if (at.empty()) return {};
  if (streets) return streets->along(u, v, streets->points);
  if (!routes || !routes->bends(u, v)) return {at[u], at[v]};
  std::vector<Point> way = routes->points(u, v);
  if (chart) {
    for (Point& point : way) point = chart->place(point);
  }
  way.front() = at[u];
  way.back() = at[v];
  return way;
}

std::vector<std::string> Dataset::path(Vertex u, Vertex v) const {
  return streets ? streets->along(u, v, streets->labels) : std::vector<std::string>();
}

}  // namespace cmst::io
