#include "io/write/map_view.hpp"

#include "io/street_map.hpp"

namespace cmst::io {

// Bends are known only in the coordinates that were measured.
MapView::MapView(const Dataset& dataset, bool as_measured)
    : dataset_(dataset), on_globe_(dataset.on_globe) {
  const bool named_map = !dataset.crs.name().empty() && !dataset.crs.on_globe();
  on_globe_ |= !as_measured && !dataset.places.empty() && !has_bends(dataset) && !named_map;
}

std::vector<Point> MapView::route(const Branch& branch) const {
  if (on_globe_ == dataset_.on_globe) return dataset_.route(branch.parent, branch.child);
  if (dataset_.streets)
    return dataset_.streets->along(branch.parent, branch.child, dataset_.streets->places);
  return {sites()[branch.parent], sites()[branch.child]};
}

std::vector<geometry::Zone> MapView::zones() const {
  if (!dataset_.routes) return {};
  std::vector<geometry::Zone> zones = dataset_.routes->zones();
  for (geometry::Zone& zone : zones) {
    for (Point& corner : zone.corners)
      corner = dataset_.chart ? dataset_.chart->place(corner) : corner;
    zone.corners.push_back(zone.corners.front());
  }
  return zones;
}

}  // namespace cmst::io
