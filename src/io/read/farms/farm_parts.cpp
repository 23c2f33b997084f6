#include "io/read/farms/farm_parts.hpp"

#include <fmt/format.h>

#include <cmath>
#include <unordered_set>

#include "io/read/base/apply_rules.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// So much shows what a part of the file is about.
constexpr std::size_t kMostLeftovers = 200;
constexpr std::size_t kLongestLeftover = 500;

// As one text, since the values below a key belong together, as an x and a y do.
void collect_values(const DataNode& node, std::string& text) {
  if (!node.text.empty() && !node.included)
    text.append(text.empty() ? "" : ", ").append(node.text, 0, kLongestLeftover);
  for (const DataNode* const item : node.items) {
    if (text.size() < kLongestLeftover) collect_values(*item, text);
  }
}

// The place for a new corner.
struct Insertion {
  double distance;
  std::size_t zone = 0;
  /// 0 if there is none.
  std::size_t index = 0;
};

// The nearest side that has the point on the wrong hand: outside a border, or inside an obstacle. A
// corner there only adds to the ground that routes may use.
Insertion nearest_side(Point p, const std::vector<geometry::Zone>& zones, bool border,
                       double slack) {
  Insertion best{slack * (1 + 1e-9)};
  for (std::size_t z = 0; z < zones.size(); ++z) {
    const std::vector<Point>& ring = zones[z].corners;
    if (zones[z].border != border) continue;
    double turn = 0;
    for (std::size_t i = 2; i < ring.size(); ++i)
      turn += twice_the_area(ring[0], ring[i - 1], ring[i]);
    for (std::size_t i = 1; i <= ring.size(); ++i) {
      const Point a = ring[i - 1];
      const Point b = ring[i % ring.size()];
      const double inwards = twice_the_area(a, b, p) * turn;
      if (a == b || (border ? inwards > 0 : inwards < 0)) continue;
      if (const double distance = distance_to_side(p, a, b); distance < best.distance)
        best = {distance, z, i};
    }
  }
  return best;
}

}  // namespace

double coordinate_in(const YamlNode& node, std::string_view word, int lines_below) {
  std::string digits(word);
  std::erase(digits, '_');
  const std::optional<Decimal> number = parse_decimal(digits);
  if (!number)
    node.fail(
        "a coordinate " + (node->items.empty() ? why_not_a_number(word) : "is a list or a map"),
        lines_below);
  if (std::abs(number->value()) > kMaxCoordinate)
    node.fail("a coordinate is so large that costs could overflow", lines_below);
  return number->value();
}

void add_substations(std::vector<std::string> names, RawInstance& raw) {
  std::unordered_set<std::string> taken(raw.labels.begin(), raw.labels.end());
  if (!names.empty()) raw.roots.clear();
  raw.root_reason = names.size() == 1 ? "the electrical substation" : "the electrical substations";
  for (std::string& name : names) {
    if (name.empty())
      name = names.size() == 1 ? "substation" : fmt::format("substation{}", raw.roots.size() + 1);
    while (!taken.insert(name).second) name += '_';
    raw.roots.push_back(raw.size());
    raw.labels.push_back(name);
  }
}

void keep_leftovers(const YamlNode& map, std::string_view known, RawInstance& raw) {
  for (std::size_t i = 0; i < map->keys.size() && raw.leftovers.size() < kMostLeftovers; ++i) {
    const std::string& key = map->keys[i];
    if (key == "<<" || is_among(key, known)) continue;
    Leftover& leftover = raw.leftovers.emplace_back();
    leftover.place = "the key " + quote(key);
    leftover.title = key.substr(0, kLongestLeftover);
    collect_values(*map->items[i], leftover.values.emplace_back());
  }
}

bool is_chosen(const ReadOptions& options, std::string_view choice) {
  return contains(lower(options.columns), choice);
}

void note_idle_columns(const ReadOptions& options, RawInstance& raw) {
  if (!options.columns.empty() && options.demands.empty() && !is_chosen(options, "=none"))
    raw.notices.push_back(mention("columns") + " has no effect on YAML");
}

void guess_equal_demands(const ReadOptions& options, RawInstance& raw) {
  if (!options.demands.empty() || is_chosen(options, "demand=none")) return;
  raw.guesses.push_back({"each turbine has a demand of 1, although they are of several types",
                         fmt::format("give their demands with {}, or confirm it with {}",
                                     mention("demands"), mention("columns", "demand=none"))});
}

bool heeds_own_zones(const ReadOptions& options) {
  return options.rules.from_file && options.rules.zones.empty() && options.rules.zone_list.empty();
}

std::vector<int> bend_zones_to_turbines(const std::vector<Point>& turbines, bool on_globe,
                                        double slack, RawInstance& raw) {
  if (raw.zones.empty()) return {};
  const std::optional<Chart> chart = on_globe ? std::optional(Chart(turbines)) : std::nullopt;
  double reach = 0;
  const auto flat = [&](Point p) {
    if (chart) p = chart->point(p);
    reach = std::max({reach, std::abs(p.x), std::abs(p.y)});
    return p;
  };
  std::vector<geometry::Zone> zones;
  std::size_t corners = 0;
  for (const StatedZone& zone : raw.zones) {
    geometry::Zone& own =
        zones.emplace_back(geometry::Zone{zone.kind == StatedZone::Kind::kBorder, zone.corners});
    for (Point& corner : own.corners) corner = flat(corner);
    corners += own.corners.size();
  }
  if (corners > kMaxCorners) return {};
  for (const Point& turbine : turbines) flat(turbine);
  const geometry::Lattice lattice(reach);
  const geometry::Terrain terrain(zones, lattice);

  std::vector<int> beyond;
  for (int v = 0; v < std::ssize(turbines); ++v) {
    using Kind = geometry::Placement::Kind;
    const Point at = flat(turbines[v]);
    const Kind kind = terrain.place(lattice.node(at)).kind;
    if (kind == Kind::kInside) continue;
    // A corner for an earlier turbine may have taken this one in.
    const bool served =
        !beyond.empty() &&
        geometry::Terrain(zones, lattice).place(lattice.node(at)).kind == Kind::kInside;
    if (!served) {
      const auto [distance, zone, index] =
          nearest_side(at, zones, kind == Kind::kOutsideBorder, slack);
      if (index == 0) continue;
      const auto offset = static_cast<std::ptrdiff_t>(index);
      zones[zone].corners.insert(zones[zone].corners.begin() + offset, at);
      raw.zones[zone].corners.insert(raw.zones[zone].corners.begin() + offset, turbines[v]);
    }
    beyond.push_back(v);
  }
  return beyond;
}

void note_own_zones(std::string_view zones, const std::vector<int>& beyond, RawInstance& raw) {
  if (raw.zones.empty()) return;
  raw.brings_rules = true;
  raw.notices.push_back(
      fmt::format("edges keep to {}; {} ignores them", zones, mention("zones", "none")));
  if (beyond.empty()) return;
  raw.notices.push_back(
      "turbines that lie up to 1 m outside the boundary or inside an exclusion, as rounding leaves "
      "them, are served: " +
      raw.quote_labels(beyond));
}

}  // namespace cmst::io
