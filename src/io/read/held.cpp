#include "io/read/held.hpp"

#include <algorithm>
#include <utility>

namespace cmst::io {
namespace {

// Within a share of their extent that covers rounding.
bool agree(const std::vector<Point>& some, const std::vector<Point>& others) {
  constexpr double kShare = 0.005;
  double extent = 0;
  for (const Point& point : some) extent = std::max(extent, distance_between(point, some[0]));
  return std::ranges::equal(
      some, others, [&](Point a, Point b) { return distance_between(a, b) <= kShare * extent; });
}

// A frame's system is that of its geometry. Columns of coordinates may be in another, or stale.
void heed_geometry(const HeldTable& table, const ReadOptions& options, RawInstance& raw) {
  const auto* const metric = raw.metric();
  if (metric == nullptr || std::ssize(table.points) != raw.size()) return;
  const bool degrees = metric->kind() == Metric::Kind::kGeodesic;
  if (agree(metric->coordinates(), table.points)) {
    if (!table.crs.empty()) raw.crs = CoordinateSystem(table.crs);
    if (!table.distorts || raw.crs.on_globe() || !options.crs.empty()) return;
    raw.notices.emplace_back(
        "the frame's system is not true to scale, so lengths are measured on the globe");
    raw.costs = Metric(Metric::Kind::kGeodesic, table.places);
    // Zones that name no system are in the frame's.
    if (!raw.zones_crs) raw.zones_crs = raw.crs;
    raw.crs = CoordinateSystem::wgs84();
  } else if (!degrees && !table.places.empty() && std::ranges::all_of(table.places, is_place)) {
    // The degrees show whether x and y are true to scale, and which sites have moved.
    if (!raw.places.empty()) return;
    raw.places = table.places;
    raw.axes.as_degrees = "x=" + table.column + ",y=" + table.column;
  } else if (!agree(metric->coordinates(), table.places)) {
    const std::string finding = "the columns of coordinates count, and the geometry differs";
    raw.notices.push_back(finding + "; drop those columns to go by it");
    raw.guess(finding, "drop those columns, or the geometry");
  }
}

}  // namespace

void use_held(std::shared_ptr<const Held> held, ReadOptions& options) {
  if (held->roots.cells) options.roots_file = held->roots.cells->path();
  if (held->demands.cells) options.demands = held->demands.cells->path();
  if (held->cables.cells) options.rules.cables = held->cables.cells->path();
  if (held->zone_corners.cells) options.rules.zones = held->zone_corners.cells->path();
  if (held->links.cells) options.rules.links = held->links.cells->path();
  options.rules.zone_list = held->zones;
  options.transform = held->transform;
  options.held = std::move(held);
}

std::shared_ptr<const Source> held_table(const std::string& name, const ReadOptions& options) {
  if (!options.held) return nullptr;
  const Held& held = *options.held;
  for (const HeldTable* table :
       {&held.roots, &held.demands, &held.cables, &held.zone_corners, &held.links}) {
    if (table->cells && table->cells->path() == name) return table->cells;
  }
  return nullptr;
}

void add_held_facts(const ReadOptions& options, RawInstance& raw) {
  if (!options.held) return;
  const Held& held = *options.held;
  heed_geometry(held.instance, options, raw);
  if (!held.roots.crs.empty() && raw.root_sites->metric() != nullptr &&
      agree(raw.root_sites->metric()->coordinates(), held.roots.points)) {
    raw.root_sites->crs = CoordinateSystem(held.roots.crs);
  }
  if (!held.zones_crs.empty()) {
    raw.zones_crs = CoordinateSystem(held.zones_crs);
    raw.zones_path = "zones";
  }
  raw.notices.insert(raw.notices.begin(), held.notices.begin(), held.notices.end());
  raw.guesses.insert(raw.guesses.begin(), held.guesses.begin(), held.guesses.end());
}

}  // namespace cmst::io
