// A border and obstacles: a table with a row for each corner, or the polygons of GeoJSON.

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/document/node.hpp"
#include "io/read/base/crs.hpp"
#include "io/read/rules/rule_readers.hpp"
#include "io/read/tables/named_table.hpp"
#include "io/text/angle.hpp"
#include "io/text/labels.hpp"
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

bool sites_on_globe(const RawInstance& raw) {
  const auto* const metric = std::get_if<Metric>(&raw.costs);
  return metric != nullptr && metric->kind() == Metric::Kind::kGeodesic;
}

constexpr std::string_view kNotLikeSites =
    "the zones are in longitude and latitude, but the sites are measured in a plane; give both in "
    "the same coordinates";

bool heads_zones(Header header, const ColumnChoices& /*choices*/) {  // NOLINT(*-value-param)
  return header.names_sites();
}

int column_with(const Header& header, std::initializer_list<std::string_view> lists,
                const std::vector<int>& taken) {
  for (const std::string_view words : lists) {
    for (const bool alone : {true, false}) {
      for (int column = 0; column < header.width(); ++column) {
        const ColumnName& name = header[column];
        if (name.has_word(words) && (!alone || name.words.size() == 1) &&
            !name.has_word("utm point corner vertex") && std::ranges::count(taken, column) == 0)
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

void read_zone_rows(const Source& source, const ReadOptions& options, RawInstance& raw) {
  NamedTable named(source, options, {}, heads_zones);
  Table& table = named.table();
  Header& header = named.header();
  if (header.is_nameless() && header.width() == 4) header = Header({"zone", "kind", "x", "y"});
  if (!header.names_sites()) {
    source.fail(
        "zones are GeoJSON, or a table with the columns zone, kind, x and y; the columns "
        "are " +
        header.list());
  }
  const bool globe = sites_on_globe(raw);
  const bool angles = header.fit(Role::kLatitude, Role::kLongitude) != kNoFit &&
                      (globe || header.fit(Role::kX, Role::kY) == kNoFit);
  if (angles && !globe) table.fail(kNotLikeSites);
  const int x = named.column(angles ? Role::kLongitude : Role::kX);
  const int y = named.column(angles ? Role::kLatitude : Role::kY);
  if (const std::string& unit = header[x].length_unit;
      !unit.empty() && !raw.units.empty() && unit != raw.units)
    table.fail(fmt::format("the zones are in {}, but the sites in {}", unit, raw.units));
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
      if (current == raw.zones.size()) raw.zones.push_back({name, its_kind, {}});
    }
    StatedZone& own = raw.zones[current];
    if (!kind_cell.empty() && stated != own.kind)
      table.fail("the kind changes here, so the row needs the name of a zone");
    if (own.corners.size() > 3 && own.corners.front() == own.corners.back()) {
      const Point closing = own.corners.back();
      if (closing !=
          Point{coordinate_at(table, x, globe, "x"), coordinate_at(table, y, globe, "y")})
        table.fail(
            fmt::format("the zone {} goes on after it has closed; give each polygon a name "
                        "of its own",
                        quote(own.name)));
    }
    own.corners.push_back(
        {coordinate_at(table, x, globe, "x"), coordinate_at(table, y, globe, "y")});
  }
  if (raw.zones.empty()) raw.notices.push_back(printable(source.path()) + " lists no zones");
  named.hand_over(raw);
  if (header.note_unused({x, y, kind, zone}, raw.notices))
    raw.notices.back().insert(0, "the zones have ");
}

class PolygonReader {
 public:
  PolygonReader(const Source& source, RawInstance& raw) : source_(source), raw_(raw) {}

  void read() {
    const NodePointer document = parse_json(source_);
    const DataNode& top = *document;
    const DataNode& list = top.is_list() ? top : top["features"];
    for (const NodePointer& feature : list.items) add_feature(*feature);
    if (!list.is_list()) add_feature(top);
    if (raw_.zones.empty()) source_.fail("there are no polygons");
    if (lines_ > 0) {
      raw_.notices.push_back(fmt::format("only polygons are zones; skipped {} {} in {}", lines_,
                                         lines_ == 1 ? "line" : "lines",
                                         printable(source_.path())));
    }
    const DataNode& crs = top["crs"]["properties"];
    if (crs) adopt(crs["name"] ? crs["name"].text : crs["code"].text);
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    source_.fail(fmt::format("feature {}: {}", number_, cause));
  }

  void add_feature(const DataNode& feature) {
    ++number_;
    const DataNode& properties = feature["properties"];
    const auto property = [&](std::initializer_list<std::string_view> keys) {
      for (const std::string_view key : keys) {
        for (std::size_t i = 0; i < properties.keys.size(); ++i) {
          if (lower(properties.keys[i]) == key && !properties.items[i]->text.empty())
            return compose_accents(properties.items[i]->text);
        }
      }
      return std::string();
    };
    name_ = property({"zone", "name", "label", "id"});
    if (name_.empty())
      name_ = feature["id"] ? feature["id"].text : fmt::format("feature {}", number_);
    stated_ = property({"kind"});
    kind_ = kind_named(stated_);
    for (const std::string_view key :
         {"type", "role", "category", "class", "zone", "name", "layer"}) {
      if (kind_ == ZoneKind::kUnstated && stated_.empty()) kind_ = kind_named(property({key}));
    }
    add_geometry(feature["type"].text == "Feature" || feature["geometry"] ? feature["geometry"]
                                                                          : feature);
  }

  void add_geometry(const DataNode& geometry) {
    const std::string& type = geometry["type"].text;
    if (type == "Polygon") {
      add_polygon(geometry["coordinates"]);
    } else if (type == "MultiPolygon") {
      for (const NodePointer& polygon : geometry["coordinates"].items) add_polygon(*polygon);
    } else if (type == "GeometryCollection") {
      for (const NodePointer& part : geometry["geometries"].items) add_geometry(*part);
    } else if (is_among(type, "LineString MultiLineString")) {
      if (kind_named(stated_) != ZoneKind::kUnstated)
        fail("a border or an obstacle is a polygon, not a line");
      ++lines_;
    } else if (geometry && !is_among(type, "Point MultiPoint")) {
      fail(quote(type) + " is not a type of geometry in GeoJSON");
    }
  }

  void add_polygon(const DataNode& rings) {
    if (!stated_.empty() && kind_ == ZoneKind::kUnstated) fail(unknown_kind(stated_));
    StatedZone zone{name_, kind_, ring_of(rings.at(0))};
    for (std::size_t i = 1; i < rings.items.size(); ++i) zone.holes.push_back(ring_of(rings.at(i)));
    raw_.zones.push_back(std::move(zone));
  }

  std::vector<Point> ring_of(const DataNode& positions) const {
    std::vector<Point> ring;
    for (const NodePointer& position : positions.items) {
      const std::optional<Decimal> x = parse_decimal(position->at(0).text);
      const std::optional<Decimal> y = parse_decimal(position->at(1).text);
      if (!x || !y) fail("a polygon is a list of rings, and a ring a list of pairs of numbers");
      ring.push_back({x->value(), y->value()});
    }
    return ring;
  }

  void adopt(const std::string& crs) {
    RawInstance found;
    bool degrees = true;
    for (StatedZone& zone : raw_.zones) {
      degrees &= adopt_crs(crs, zone.corners, found);
      for (std::vector<Point>& hole : zone.holes) adopt_crs(crs, hole, found);
    }
    if (degrees && !sites_on_globe(raw_)) source_.fail(kNotLikeSites);
    const auto code = [](const std::string& name) {
      return name.find('+') == std::string::npos
                 ? name.substr(name.find_last_not_of("0123456789") + 1)
                 : "";
    };
    const bool differ =
        !code(crs).empty() && !code(raw_.crs.name()).empty() && code(crs) != code(raw_.crs.name());
    if (!degrees && (sites_on_globe(raw_) || differ)) {
      source_.fail(
          fmt::format("the zones are in {}, but the sites in {}; give both in the same coordinates",
                      quote(crs), differ ? quote(raw_.crs.name()) : "longitude and latitude"));
    }
  }

  const Source& source_;
  RawInstance& raw_;
  int lines_ = 0;
  /// Of the current feature.
  int number_ = 0;
  std::string name_;
  std::string stated_;
  ZoneKind kind_ = ZoneKind::kUnstated;
};

}  // namespace

bool names_zones(const Source& source, const ReadOptions& /*options*/) {
  const auto accept = [](const Header& row) {
    return row.names_sites() && column_with(row, {"zone polygon"}, {}) != kNoColumn &&
           column_with(row, {"kind type"}, {}) != kNoColumn;
  };
  return Table(source).find_header(accept).has_value();
}

void read_zones(const Source& source, const ReadOptions& options, RawInstance& raw) {
  raw.zones.clear();
  raw.zones_path = source.path();
  std::string_view text = trim(source.text());
  if (take_any(text, {"["})) text = trim(text);
  if (text.starts_with('{')) return PolygonReader(source, raw).read();
  read_zone_rows(source, options, raw);
}

}  // namespace cmst::io
