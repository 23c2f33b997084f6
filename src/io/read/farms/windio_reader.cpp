// A wind farm in windIO's plant schema, version 1 or 2, alone or within a wind energy system.

#include <fmt/format.h>

#include <algorithm>

#include "io/read/base/apply_rules.hpp"
#include "io/read/farms/farm_readers.hpp"
#include "io/read/farms/windio_parts.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// The schema's keys, which are read or cannot change a tree.
constexpr std::string_view kKnownKeys =
    "name site wind_farm attributes simulation_output scada_data optimisation layouts turbines "
    "turbine_types electrical_substations electrical_collection_array foundations O_&_M "
    "coordinates "
    "turbine_identifiers identifiers x y z crs edges cables capacity";

[[noreturn]] void explain_other_yaml(const YamlNode& top) {
  const DataNode& map = *top.at(0);
  if (map["layouts"] || contains(map.keys, "layouts")) top.fail("the wind farm has no layouts");
  if (map["boundaries"])
    top.fail(
        "this YAML is a windIO site, without a farm; give the wind_energy_system that includes "
        "both");
  const std::string keys =
      map.keys.empty() ? "no keys" : "the keys " + quote_all({map.keys.begin(), map.keys.end()});
  top.fail(
      fmt::format("this YAML has {}, but a windIO wind farm needs layouts and OptiWindNet's needs "
                  "TURBINES; other "
                  "sites can be given as a table with the columns name, x and y",
                  keys));
}

WindioLayout choose_layout(const YamlNode& top, const std::string& wanted, RawInstance& raw) {
  std::vector<WindioLayout> all = windio_layouts(top);
  if (all.size() == 1 && !all[0].layout) explain_other_yaml(all[0].farm);
  std::erase_if(all, [](const WindioLayout& plant) { return !plant.layout; });
  if (all.empty()) explain_other_yaml(top);
  if (all.size() == 1) return all[0];
  for (const auto member : {&WindioLayout::key, &WindioLayout::name}) {
    raw.chosen_by_name = !wanted.empty() && std::ranges::count(all, wanted, member) == 1;
    if (raw.chosen_by_name) return *std::ranges::find(all, wanted, member);
  }
  std::vector<std::string> keys;
  std::vector<std::string> names;
  for (const WindioLayout& plant : all) {
    keys.push_back(plant.key);
    if (plant.name != plant.key && !plant.name.empty()) names.push_back(plant.name);
  }
  top.fail(fmt::format("there are {} layouts; choose one with {}: {}{}", all.size(),
                       mention("name"), quote_all(keys),
                       names.empty() ? "" : ", or " + quote_all(names)));
}

// A list as the schema has it, or one map as the reference plants have.
std::vector<YamlNode> substations_of(const YamlNode& farm) {
  const YamlNode holder =
      (*farm)["electrical_substations"] ? farm : farm["electrical_collection_array"];
  std::vector<YamlNode> stations = holder["electrical_substations"].each();
  for (YamlNode& station : stations) {
    if ((*station)["electrical_substation"]) station = station["electrical_substation"];
  }
  return stations;
}

// Appends the points of a layout or a substation, which must all be in one system.
void add_sites(const YamlNode& holder, std::vector<Point>& points, RawInstance& raw) {
  const YamlNode coordinates = holder["coordinates"];
  const std::vector<Point> own = windio_points(coordinates);
  if (own.empty()) holder.fail("expected coordinates, with lists x and y");
  points.insert(points.end(), own.begin(), own.end());
  const CoordinateSystem crs(coordinates["crs"]->text);
  if (crs.contradicts(raw.crs)) {
    holder.fail(
        fmt::format("the substation and the turbines have different values of crs, {} and {}; "
                    "convert them to one",
                    quote(crs.name()), quote(raw.crs.name())));
  }
  if (crs && raw.crs && crs != raw.crs && raw.notices.empty())
    raw.notices.push_back(fmt::format("{} and {} are taken as one coordinate system",
                                      quote(raw.crs.name()), quote(crs.name())));
  if (!raw.crs) raw.crs = crs;
  keep_leftovers(holder, kKnownKeys, raw);
  keep_leftovers(coordinates, kKnownKeys, raw);
}

void note_what_is_skipped(const WindioLayout& plant, const ReadOptions& options, RawInstance& raw) {
  const YamlNode array = plant.farm["electrical_collection_array"];
  const std::span types = (*plant.layout)["turbine_types"].items;
  const std::pair<bool, const char*> parts[] = {
      {static_cast<bool>((*plant.layout["coordinates"])["z"]), "the heights z"},
      {!types.empty(), "the turbine types (each turbine has a demand of 1)"},
      {!(*array)["edges"].items.empty(), "the edges of electrical_collection_array"}};
  std::string list;
  for (const auto& [present, what] : parts) {
    if (present) add_item(list, what);
  }
  if (!list.empty()) raw.notices.push_back("skipped " + list);
  if (std::ranges::any_of(types,
                          [&](const DataNode* type) { return type->text != types[0]->text; }))
    guess_equal_demands(options, raw);
  keep_leftovers(plant.farm, kKnownKeys, raw);
  keep_leftovers(array, kKnownKeys, raw);
  if ((*plant.system)["wind_farm"]) keep_leftovers(plant.system, kKnownKeys, raw);
}

// A system is often passed on without the files that its site includes.
std::optional<YamlNode> site_of(const WindioLayout& plant, RawInstance& raw) try {
  return (*plant.system)["site"] ? plant.system["site"] : plant.farm["site"];
} catch (const InputError& error) {
  raw.notices.push_back(
      fmt::format("skipped the site, so no border or exclusion is heeded: {}", error.what()));
  raw.guesses.push_back({"edges may run anywhere, since the site cannot be read",
                         fmt::format("supply its file, or give {}", mention("zones", "none"))});
  return std::nullopt;
}

void read_own_rules(const WindioLayout& plant, const std::vector<Point>& turbines,
                    const ReadOptions& options, RawInstance& raw) {
  const RuleOptions& asked = options.rules;
  const YamlNode array = plant.farm["electrical_collection_array"];
  if (!asked.from_file) {
    if ((*plant.system)["site"] || array) raw.notices.emplace_back(kBegunWithoutRules);
    return;
  }
  const CoordinateSystem crs = options.crs.empty() ? raw.crs : CoordinateSystem(options.crs);
  const double metres = crs.on_globe() ? 1 : crs.metres() > 0 ? crs.metres() : 1;
  if (asked.cables.empty() && asked.cable_list.empty() && (*array)["cables"])
    read_windio_cables(plant, metres, !options.demands.empty(), raw);
  if (!heeds_own_zones(options)) return;
  if (const std::optional<YamlNode> site = site_of(plant, raw))
    read_windio_site(*site, crs, turbines, raw);
}

// Whether one of the first lines is a key above its indented members or its items.
bool opens_block(std::string_view text) {
  constexpr int kLines = 50;
  for (int i = 0; i < kLines && !text.empty(); ++i) {
    const std::string_view line = trim(take_line(text));
    const bool inner = text.starts_with("- ") || text.starts_with(' ');
    if ((line.ends_with(':') && inner) || contains(line, ": [")) return true;
  }
  return false;
}

// Other YAML is claimed too, so that it is refused as what it is.
Claim claim_windio(const Source& source, const ReadOptions& /*options*/) {
  const std::string_view text = source.text();
  if (is_windio(text)) return Claim::kCertain;
  if (!may_be_yaml(text) || trim(text).starts_with('{') || !opens_block(text.substr(0, 1 << 16)))
    return Claim::kNone;
  const std::string path = lower(source.path());
  return path.ends_with(".yaml") || path.ends_with(".yml") ? Claim::kCertain : Claim::kShape;
}

// A table below a few lines of "key: value" is no YAML, and its own reader explains it better.
YamlNode top_of(const Source& source, const ReadOptions& options) {
  try {
    return YamlNode::top_of(source, options.encoding);
  } catch (const InputError&) {
    if (claim_windio(source, options) != Claim::kShape || !options.format.empty()) throw;
    throw Misfit(source, nullptr, "this is in none of the known formats");
  }
}

RawInstance read_windio(const Source& source, const ReadOptions& options) {
  const YamlNode top = top_of(source, options);
  RawInstance raw;
  const WindioLayout plant = choose_layout(top, options.name, raw);
  raw.name = plant.farm["name"]->text;
  std::vector<Point> points;
  add_sites(plant.layout, points, raw);
  const std::vector<Point> turbines = points;
  raw.labels = plant.identifiers();
  if (!raw.labels.empty() && raw.labels.size() != points.size()) {
    plant.layout.fail(
        fmt::format("there are {} turbines, but {} identifiers", points.size(), raw.labels.size()));
  }
  while (raw.labels.size() < points.size()) raw.labels.push_back(std::to_string(raw.size()));

  // The substations come last, as in the numbers of windIO's edges.
  const std::vector<YamlNode> stations = substations_of(plant.farm);
  if (stations.empty() && options.roots.empty()) {
    source.fail(
        "the wind farm has no electrical_substations; add one, or make a turbine the root with " +
        mention("root"));
  }
  require_size(source, nullptr, raw.size());
  for (const YamlNode& station : stations) {
    add_sites(station, points, raw);
    require_size(source, nullptr, std::ssize(points));
  }
  add_substations(std::vector<std::string>(points.size() - turbines.size()), raw);
  raw.costs = Metric(Metric::Kind::kEuclidean, std::move(points));
  raw.axes.claim = Axes::kUnknown;

  note_what_is_skipped(plant, options, raw);
  // The schema says metres, unless a key beyond it names another unit.
  const auto names_unit = [](const Leftover& leftover) {
    return is_among(lower(leftover.title), "unit units");
  };
  if (std::ranges::none_of(raw.leftovers, names_unit)) raw.units = "m";
  read_own_rules(plant, turbines, options, raw);
  if (options.rules.from_file) read_substation_capacities(plant, stations, options, raw);
  note_idle_columns(options, raw);
  raw.included = top.included();
  return raw;
}

}  // namespace

std::vector<Point> windio_points(const YamlNode& coordinates) {
  std::vector<Point> points;
  if (coordinates->is_list()) {
    const bool one =
        coordinates->at(0).items.empty() && !coordinates->at(0).included && coordinates.size() > 0;
    for (const YamlNode& point : one ? std::vector{coordinates} : coordinates.each()) {
      if (point->is_list() && point.size() != 2 && point.size() != 3)
        point.fail("a point is [x, y] or [x, y, z]");
      const auto axis = [&](const char* key, int index) {
        return coordinate_in(point->is_map() ? point[key] : point.at(index));
      };
      points.push_back({axis("x", 0), axis("y", 1)});
    }
    return points;
  }
  const std::vector<YamlNode> x = coordinates["x"].each();
  const std::vector<YamlNode> y = coordinates["y"].each();
  if (x.size() != y.size())
    coordinates.fail(fmt::format("x has {} values, but y has {}", x.size(), y.size()));
  for (std::size_t i = 0; i < x.size(); ++i)
    points.push_back({coordinate_in(x[i]), coordinate_in(y[i])});
  return points;
}

const Reader kWindioReader = {"windio", "a windIO wind farm", "columns", claim_windio, read_windio};

}  // namespace cmst::io
