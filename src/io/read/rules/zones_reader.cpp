// A border and obstacles: a table with a row for each corner, or the polygons of GeoJSON, KML, GIS
// layers or a table's cells.

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/read/base/leftovers.hpp"
#include "io/read/features/feature.hpp"
#include "io/read/rules/rule_readers.hpp"
#include "io/read/tables/named_table.hpp"
#include "io/text/angle.hpp"
#include "io/text/labels.hpp"
#include "io/text/mention.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

using ZoneKind = StatedZone::Kind;

// "Obstacle 2" and "site boundary" say what they are. "Boundary of the exclusion" does not.
ZoneKind kind_named(std::string_view text) {
  std::string plain(text);
  std::ranges::replace_if(plain, is_digit, ' ');
  const ColumnName name(plain);
  const bool border = name.has_word("border borders boundary boundaries perimeter");
  const bool obstacle =
      name.has_word(
          "obstacle obstacles exclusion exclusions excluded forbidden nogo keepout hole") ||
      (name.has_word("no") && name.has_word("go")) ||
      (name.has_word("keep") && name.has_word("out"));
  return border == obstacle ? ZoneKind::kUnstated
         : border           ? ZoneKind::kBorder
                            : ZoneKind::kObstacle;
}

std::string unknown_kind(std::string_view text) {
  return "a zone's kind is border or obstacle, not " + quote(text);
}

bool heads_zones(Header header, const ColumnChoices& /*choices*/) {  // NOLINT(*-value-param)
  for (int column = 0; column < header.width(); ++column) {
    if (header[column].has_word("wkt geometry geom") && header[column].words.size() <= 2)
      return true;
  }
  return header.names_sites();
}

int column_with(const Header& header, std::initializer_list<std::string_view> lists,
                const std::vector<int>& taken) {
  for (const std::string_view words : lists) {
    for (const bool alone : {true, false}) {
      for (int column = 0; column < header.width(); ++column) {
        const ColumnName& name = header[column];
        if (name.has_word(words) && (!alone || name.words.size() == 1) &&
            !name.has_word("utm point corner vertex") && !contains(taken, column))
          return column;
      }
    }
  }
  return kNoColumn;
}

double coordinate_at(Table& table, int column, bool degrees, std::string_view what) {
  const std::string_view cell = table.cell(column);
  if (degrees && !looks_like_number(cell)) {
    const std::optional<Angle> angle = parse_angle(cell);
    // O is east in German, and west in French.
    if (angle && angle->hemisphere != 'O')
      return angle->hemisphere == 'S' || angle->hemisphere == 'W' ? -std::abs(angle->degrees)
                                                                  : angle->degrees;
  }
  return table.number(column, what).value();
}

// `around` gets what is said about the table and its unused columns.
void read_corner_rows(NamedTable& named, RawInstance& raw, RawInstance& around) {
  Table& table = named.table();
  Header& header = named.header();
  const bool globe = raw.on_globe() || raw.crs.kind() == CoordinateSystem::Kind::kDegrees;
  const bool angles = header.fit(Role::kLatitude, Role::kLongitude) != kNoFit &&
                      (globe || header.fit(Role::kX, Role::kY) == kNoFit);
  const int x = named.column(angles ? Role::kLongitude : Role::kX);
  const int y = named.column(angles ? Role::kLatitude : Role::kY);
  raw.zones_crs = CoordinateSystem(header.name(x));
  if (!raw.zones_crs.has_code()) raw.zones_crs = angles ? raw.crs.of_places() : CoordinateSystem();
  raw.zones_units = header[x].length_unit.empty() ? header[y].length_unit : header[x].length_unit;
  if (!header[y].length_unit.empty() && header[y].length_unit != raw.zones_units)
    table.fail(fmt::format("{} and {} are in different units", header.title(x), header.title(y)));
  const int kind = column_with(header, {"kind", "type typ role category class"}, {x, y});
  const int zone = column_with(header, {"zone polygon area ring", "name label id"}, {x, y, kind});
  table.set_numeric({x, y});

  // A row without a name or a kind belongs to the zone above. Each kind may number its own zones.
  std::map<std::pair<std::string, ZoneKind>, std::size_t> known;
  std::size_t current = 0;
  while (named.next()) {
    const std::string_view kind_cell = kind == kNoColumn ? "" : table.cell(kind);
    const ZoneKind stated = kind_named(kind_cell);
    if (!kind_cell.empty() && stated == ZoneKind::kUnstated) table.fail(unknown_kind(kind_cell));
    std::string name = compose_accents(zone == kNoColumn ? kind_cell : table.cell(zone));
    if (name.empty() && raw.zones.empty()) name.push_back('1');
    if (!name.empty() &&
        (raw.zones.empty() || name != raw.zones[current].name || !kind_cell.empty())) {
      const ZoneKind its_kind = kind_cell.empty() ? kind_named(name) : stated;
      current = known.try_emplace({loose_key(name), its_kind}, raw.zones.size()).first->second;
      if (current == raw.zones.size())
        raw.zones.push_back({name, its_kind, {}, {}, kind_cell.empty()});
    }
    StatedZone& own = raw.zones[current];
    if (!kind_cell.empty() && stated != own.kind)
      table.fail("the kind changes here, so the row needs the name of a zone");
    const Point corner = {coordinate_at(table, x, globe || angles, "x"),
                          coordinate_at(table, y, globe || angles, "y")};
    if (own.corners.size() > 3 && own.corners.front() == own.corners.back() &&
        corner != own.corners.back()) {
      table.fail(fmt::format(
          "the zone {} goes on after it has closed; give each polygon a name of its own",
          quote(own.name)));
    }
    own.corners.push_back(corner);
  }
  if (raw.zones.empty())
    raw.notices.push_back(printable(table.source().path()) + " lists no zones");
  if (named.account_for({x, y, kind, zone}, around))
    around.notices.back().insert(0, "the zones have ");
}

// The first of these properties that is filled, in any letter case.
std::string property_of(const Feature& feature, std::string_view names) {
  while (!names.empty()) {
    const std::string_view name = take_word(names);
    for (const Feature::Property& property : feature.properties) {
      if (lower(property.name) == name && !property.text.empty())
        return compose_accents(property.text);
    }
  }
  return {};
}

// Throws BadShape.
void add_zones(Feature& feature, std::vector<StatedZone>& zones) {
  if (!feature.polygon_fault.empty()) throw BadShape{feature.polygon_fault};
  const std::string stated = property_of(feature, "kind");
  StatedZone zone{property_of(feature, "zone name label id fid"), kind_named(stated), {}};
  if (zone.name.empty()) zone.name = fmt::format("feature {}", feature.number);
  const bool obstacle = kind_named(property_of(feature, "kind type")) == ZoneKind::kObstacle;
  if (feature.has_line && (obstacle || zone.kind != ZoneKind::kUnstated))
    throw BadShape{"a border or an obstacle is a polygon, not a line"};
  if (obstacle && feature.polygons.empty() && !feature.points.empty())
    throw BadShape{
        "an obstacle is a polygon, not a point; draw its buffer around it, or remove it"};
  if (!feature.polygons.empty() && !stated.empty() && zone.kind == ZoneKind::kUnstated)
    throw BadShape{unknown_kind(stated)};
  for (const std::string_view key :
       {"type", "role", "category", "class", "zone", "name", "layer", "folder"}) {
    if (zone.kind != ZoneKind::kUnstated) break;
    zone.kind = kind_named(property_of(feature, key));
    zone.kind_by_name = is_among(key, "zone name layer folder");
  }
  for (Shapes::Polygon& rings : feature.polygons) {
    zones.push_back(zone);
    zones.back().corners = std::move(rings[0]);
    zones.back().holes.assign(rings.begin() + 1, rings.end());
  }
}

// Each row is a feature, and any of its cells may hold shapes.
Layer visit_rows(NamedTable& named, const FeatureVisitor& visit) {
  Layer layer;
  for (int number = 1; named.next(); ++number) {
    Feature feature;
    feature.number = number;
    try {
      for (int column = 0; column < named.header().width(); ++column) {
        const std::string_view cell = named.table().cell(column);
        feature.properties.push_back({named.header().name(column), std::string(cell)});
        if (feature.polygons.empty() && !feature.has_line && feature.polygon_fault.empty())
          static_cast<Shapes&>(feature) = shapes_in_cell(cell, layer.crs);
      }
      if (feature.polygons.empty() && !feature.has_line &&
          std::ranges::none_of(named.table().cells(), [](std::string_view cell) {
            return is_wkt_point(cell) || cell.ends_with("EMPTY");
          })) {
        throw BadShape{"no cell holds a shape such as POLYGON ((0 0, 4 0, 0 3, 0 0))"};
      }
      visit(feature);
    } catch (const BadShape& fault) {
      named.table().fail(fault.cause);
    }
  }
  return layer;
}

void forget_zones(const std::string& path, RawInstance& raw) {
  raw.zones.clear();
  raw.zones_path = path;
  raw.zones_crs = {};
  raw.zones_units.clear();
}

void read_polygons(const Source& source, const FeatureWalk& visit, RawInstance& raw) {
  int lines = 0;
  int empty = 0;
  int points = 0;
  const Layer layer = visit([&](Feature& feature) {
    lines += feature.has_line ? 1 : 0;
    empty += feature.polygons.empty() && feature.points.empty() && !feature.has_line ? 1 : 0;
    // Other points are mostly the sites, in a file that holds both.
    if (!feature.points.empty() && kind_named(property_of(feature, "name")) == ZoneKind::kObstacle)
      ++points;
    add_zones(feature, raw.zones);
  });
  raw.zones_crs = layer.crs;
  if (raw.zones.empty()) source.fail("there are no polygons");
  const auto note = [&](int count, std::string_view what) {
    if (count == 0) return;
    raw.notices.push_back(fmt::format("only polygons are zones; skipped {} in {}",
                                      counted(count, what), printable(source.path())));
  };
  note(lines, "line");
  note(points, "point-shaped obstacle");
  note(empty, "empty feature");
}

}  // namespace

bool names_zones(const Source& source, const ReadOptions& /*options*/) {
  const auto accept = [](const Header& row) {
    return row.names_sites() && column_with(row, {"zone polygon"}, {}) != kNoColumn &&
           column_with(row, {"kind type"}, {}) != kNoColumn;
  };
  return Table(source).find_header(accept).has_value();
}

void read_zones(const GisFile& file, const std::string& layer, RawInstance& raw) {
  forget_zones(file.path(), raw);
  const std::vector<GisFile::Layer> layers = file.layers("polygon", layer);
  const auto named =
      std::ranges::find_if(layers, [](const GisFile::Layer& own) { return bool(own.crs); });
  const CoordinateSystem system = named == layers.end() ? CoordinateSystem() : named->crs;
  const auto walk = [&](const FeatureVisitor& visit) {
    for (const GisFile::Layer& own : layers) {
      visit_layer(*file.as_geojson(own, system), own, [&](Feature& feature) {
        // Features without a name go by their number, which each layer counts anew.
        if (layers.size() > 1)
          feature.properties.push_back({"label", fmt::format("{} {}", own.name, feature.number)});
        visit(feature);
      });
    }
    return Layer{system, {}};
  };
  read_polygons(Source(file.path()), walk, raw);
  if (layers.size() == 1) return;
  raw.notices.push_back(fmt::format("the zones are from the layers {}; {} takes only one",
                                    quote_names(layers), mention("zones", "FILE:LAYER")));
}

void read_zones(const Source& source, const ReadOptions& options, RawInstance& raw) {
  forget_zones(source.path(), raw);
  if (is_json(source.text()) || is_xml(source.text())) {
    const auto visit = is_json(source.text()) ? visit_geojson : visit_kml;
    return read_polygons(
        source, [&](const FeatureVisitor& each) { return visit(source, each); }, raw);
  }
  NamedTable named(source, options, {}, heads_zones);
  Header& header = named.header();
  if (header.is_nameless() && header.width() == 4) header = Header({"zone", "kind", "x", "y"});
  if (!heads_zones(header, {})) {
    source.fail(
        "zones are GeoJSON, KML, or a table with the columns zone, kind, x and y, or with a "
        "column WKT; the columns are " +
        header.list());
  }
  // What stands around the zones speaks of them, and not of the sites.
  RawInstance around;
  if (header.names_sites() && !contains(source.text(), "((")) {
    read_corner_rows(named, raw, around);
  } else {
    read_polygons(
        source, [&](const FeatureVisitor& each) { return visit_rows(named, each); }, raw);
  }
  named.hand_over(around);
  if (!raw.zones_crs && !raw.zones.empty())
    raw.zones_crs = system_in_leftovers(source, raw.zones[0].corners,
                                        raw.on_globe() ? Stated::kNone : Stated::kLengths, around);
  raw.notices.insert(raw.notices.end(), around.notices.begin(), around.notices.end());
  raw.guesses.insert(raw.guesses.end(), around.guesses.begin(), around.guesses.end());
}

}  // namespace cmst::io
