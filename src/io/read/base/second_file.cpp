#include "io/read/base/second_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/gdal/programs.hpp"
#include "io/gdal/transform.hpp"
#include "io/read/base/leftovers.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

/// Points from a second file, with what that file says of them.
struct ForeignPoints {
  /// "zones" or "roots".
  std::string_view what;
  std::string path;
  CoordinateSystem crs;
  std::string units;
  std::vector<Point> points;

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", printable(path), cause));
  }
};

std::string describe_system(const CoordinateSystem& system) {
  if (contains(system.name(), "[\"")) return "a system without a code";
  return system == CoordinateSystem::wgs84() ? "longitude and latitude" : quote(system.name());
}

// Degrees cannot be meant as x and y of a map on which the sites are thousands of units out.
bool are_unnamed_degrees(const ForeignPoints& foreign, const RawInstance& raw) {
  return !foreign.crs && !raw.on_globe() && !raw.crs.name().empty() &&
         std::ranges::all_of(foreign.points, is_place) &&
         std::ranges::none_of(raw.metric()->coordinates(), is_place);
}

void convert_unit(ForeignPoints& foreign, RawInstance& raw) {
  const double from = metres_in(foreign.units);
  const double to = metres_in(raw.units);
  if (from == 0 || to == 0 || from == to) return;
  raw.notices.push_back(
      fmt::format("the {} are converted from {} to {}", foreign.what, foreign.units, raw.units));
  const double factor = from / to;
  for (Point& point : foreign.points) point = {point.x * factor, point.y * factor};
}

// For two systems that both have a name.
void transform(ForeignPoints& foreign, const CoordinateSystem& target, const ReadOptions& options,
               RawInstance& raw) {
  const CoordinateSystem& own = foreign.crs;
  const std::string finding = fmt::format("the {} are in {} and the sites in {}", foreign.what,
                                          describe_system(own), describe_system(target));
  const bool defined = !own.definition().empty() && !target.definition().empty();
  if (defined && (options.transform || has_gdal())) {
    foreign.points = options.transform
                         ? options.transform(foreign.points, own.definition(), target.definition())
                         : transform_by_gdal(foreign.path, foreign.points, own, target);
    raw.notices.push_back(fmt::format("the {} are transformed from {} to {}", foreign.what,
                                      describe_system(own), describe_system(target)));
    return;
  }
  // Two datums of degrees lie at most some hundred metres apart, and two spellings may be one map.
  if (own.on_globe() != target.on_globe() || (!own.on_globe() && own.contradicts(target))) {
    foreign.fail(finding + "; " +
                 (defined ? needs_gdal("transforming them") : "give both in the same coordinates"));
  }
  raw.doubt(finding + ", taken as one", "install GDAL, or give both in the same coordinates");
  if (!raw.on_globe()) convert_unit(foreign, raw);
}

// Points that name no system are in that of the sites, or in degrees if the sites are on the globe.
void move_to_sites(ForeignPoints& foreign, const ReadOptions& options, RawInstance& raw) {
  CoordinateSystem& own = foreign.crs;
  const bool globe = raw.on_globe();
  if (are_unnamed_degrees(foreign, raw)) own = CoordinateSystem::wgs84();
  if (own.name().empty() && globe && !std::ranges::all_of(foreign.points, is_place)) own = raw.crs;
  if (own.kind() == CoordinateSystem::Kind::kMercator) {
    for (Point& point : foreign.points) point = own.place(point);
    own = own.of_places();
  }
  const CoordinateSystem target = globe ? raw.crs.of_places() : raw.crs;
  if (target.name().empty() && own.on_globe()) {
    foreign.fail(fmt::format(
        "the {} are in longitude and latitude, but the sites are measured in a plane; name its "
        "system with {}, or give both in the same coordinates",
        foreign.what, mention("crs")));
  }
  // Sites in degrees that name no datum may have any.
  const bool same =
      own.name().empty() || target.name().empty() || own == target || (own.on_globe() && !raw.crs);
  if (!same) return transform(foreign, target, options, raw);
  if (!globe) convert_unit(foreign, raw);
}

std::vector<Point> positions_of_roots(RawInstance& second, const ReadOptions& options,
                                      RawInstance& raw) {
  const Source& source = *second.texts.front();
  if (second.metric() == nullptr) source.fail(mention("roots") + " takes sites with coordinates");
  ForeignPoints foreign = {"roots", source.path(), second.crs, second.units,
                           second.metric()->coordinates()};
  if (!foreign.crs) {
    foreign.crs = system_in_leftovers(source, foreign.points,
                                      second.on_globe() ? Stated::kDegrees : Stated::kNone, second);
  }
  if (raw.on_globe() && !foreign.crs && !second.places.empty()) foreign.points = second.places;
  if (second.on_globe() && foreign.crs.kind() != CoordinateSystem::Kind::kDegrees)
    foreign.crs = raw.crs.of_places();
  move_to_sites(foreign, options, raw);
  for (int v = 0; v < second.size() && raw.on_globe(); ++v) {
    if (is_place(foreign.points[v])) continue;
    source.fail(
        fmt::format("{} is at {}, {}, but the sites are in longitude and latitude; give the file a "
                    "coordinate system",
                    quote(second.labels[v]), foreign.points[v].x, foreign.points[v].y));
  }
  return foreign.points;
}

/// The sites of the first file that are no terminals: those that it marks as roots, and those that
/// the second file repeats, by their label and their position.
std::set<int> replaced_sites(const RawInstance& second, const std::vector<Point>& positions,
                             RawInstance& raw) {
  // Two exports of one site differ by their rounding.
  constexpr double kSameSpot = 1e-3;
  const std::vector<Point>& sites = raw.metric()->coordinates();
  const double near = kSameSpot * Extent(sites).diagonal();
  std::set<int> replaced;
  if (!raw.root_is_guess) replaced.insert(raw.roots.begin(), raw.roots.end());
  std::vector<int> dropped;
  for (int v = 0; v < raw.size(); ++v) {
    bool repeated = false;
    for (const int root : second.roots) {
      repeated |= distance_between(sites[v], positions[root]) <= near &&
                  (replaced.contains(v) ||
                   (second.labels[root] == raw.labels[v] && !is_count(raw.labels[v])));
    }
    if (!repeated && replaced.contains(v)) dropped.push_back(v);
    if (repeated) replaced.insert(v);
  }
  if (!dropped.empty()) {
    raw.notices.push_back(
        fmt::format("the roots are those of {}, so the file's own are left out: {}",
                    printable(second.texts.front()->path()), raw.quote_labels(dropped)));
  }
  return replaced;
}

template <class Item>
void erase_sites(std::vector<Item>& items, const std::set<int>& sites) {
  for (auto site = sites.rbegin(); site != sites.rend() && !items.empty(); ++site)
    items.erase(items.begin() + *site);
}

}  // namespace

void settle_zones(const Source& source, const ReadOptions& options, RawInstance& raw) {
  if (raw.zones.empty() || raw.metric() == nullptr) return;
  const auto for_each_corner = [&raw](const auto& visit) {
    for (StatedZone& zone : raw.zones) {
      std::ranges::for_each(zone.corners, visit);
      for (std::vector<Point>& hole : zone.holes) std::ranges::for_each(hole, visit);
    }
  };
  const bool own_file = raw.zones_path.empty();
  // The option overrides what the sites' file says, and so what it says of its own zones.
  ForeignPoints foreign = {"zones",
                           own_file ? source.path() : raw.zones_path,
                           own_file && !options.crs.empty() ? CoordinateSystem() : raw.zones_crs,
                           raw.zones_units,
                           {}};
  for_each_corner([&foreign](Point corner) { foreign.points.push_back(corner); });
  move_to_sites(foreign, options, raw);
  auto moved = foreign.points.begin();
  for_each_corner([&moved](Point& corner) { corner = *moved++; });
}

void add_roots(const Source& source, const ReadOptions& options, RawInstance& raw) {
  if (!raw.root_sites) return;
  RawInstance& second = *raw.root_sites;
  const std::string path = printable(second.texts.front()->path());
  if (raw.metric() == nullptr)
    source.fail(mention("roots") + " needs the sites' coordinates, but the file has only costs");
  const std::vector<Point> positions = positions_of_roots(second, options, raw);
  const std::set<int> replaced = replaced_sites(second, positions, raw);
  std::vector<Point> sites = raw.metric()->coordinates();
  erase_sites(sites, replaced);
  erase_sites(raw.labels, replaced);
  erase_sites(raw.demands, replaced);
  erase_sites(raw.places, replaced);
  if (second.places.empty()) raw.places.clear();
  raw.points.clear();
  raw.roots.clear();
  raw.limits.clear();
  raw.max_load_heading = second.max_load_heading;
  for (const int root : second.roots) {
    // Two files that both number their rows give a root the label of a terminal.
    std::string label = second.labels[root];
    if (is_count(label) && contains(raw.labels, label)) label.insert(0, "root ");
    if (contains(raw.labels, label)) {
      source.fail(
          fmt::format("{} is a terminal here, and a root at another place in {}; rename one",
                      quote(label), path));
    }
    if (second.limits.contains(root)) raw.limits[raw.size()] = second.limits[root];
    if (!raw.demands.empty()) raw.demands.push_back({{}, &source});
    if (!raw.places.empty()) raw.places.push_back(second.places[root]);
    raw.roots.push_back(raw.size());
    raw.labels.push_back(std::move(label));
    sites.push_back(positions[root]);
  }
  require_size(source, nullptr, raw.size());
  raw.costs = Metric(raw.metric()->kind(), std::move(sites));
  raw.root_is_guess = false;
  raw.root_reason = "from " + path;
  for (const std::string& notice : second.notices)
    raw.notices.push_back(fmt::format("{}: {}", path, notice));
  for (const auto& [choice, remedy] : second.guesses)
    raw.guess(fmt::format("{}: {}", path, choice), remedy);
}

}  // namespace cmst::io
