// GeoJSON (RFC 7946), and the member "crs" of its forerunner, which GDAL still writes.

#include <fmt/format.h>

#include "io/document/node.hpp"
#include "io/read/features/feature.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

void add_polygon(const DataNode& rings, Shapes& shapes) {
  Shapes::Polygon polygon;
  for (const auto& positions : rings.items) {
    std::vector<Point>& ring = polygon.emplace_back();
    for (const auto& position : positions->items) {
      if (!parse_decimal(position->at(0).text) || !parse_decimal(position->at(1).text))
        throw BadShape{"a polygon is a list of rings, and a ring a list of pairs of numbers"};
      ring.push_back(point_of(position->at(0).text, position->at(1).text));
    }
  }
  // An editor leaves a polygon without corners where one was deleted.
  if (rings.at(0) && !(rings.at(0).is_list() && polygon[0].empty()))
    shapes.polygons.push_back(std::move(polygon));
}

void add_point(const DataNode& position, Shapes& shapes) {
  if (!position.at(1)) throw BadShape{"a point needs two coordinates"};
  shapes.points.push_back(point_of(position.at(0).text, position.at(1).text));
}

void add_shapes(const DataNode& geometry, Shapes& shapes) {
  const std::string& type = geometry["type"].text;
  const DataNode& coordinates = geometry["coordinates"];
  if (type == "GeometryCollection") {
    for (const auto& part : geometry["geometries"].items) add_shapes(*part, shapes);
  } else if (is_among(type, "Point MultiPoint Polygon MultiPolygon")) {
    const bool point = type.ends_with("Point");
    const auto add = point ? add_point : add_polygon;
    if (!point) shapes.others.push_back(type);
    keep_fault(point ? shapes.point_fault : shapes.polygon_fault, [&] {
      if (!type.starts_with("Multi")) return add(coordinates, shapes);
      for (const auto& part : coordinates.items) add(*part, shapes);
    });
  } else if (is_among(type, "LineString MultiLineString")) {
    shapes.others.push_back(type);
    shapes.has_line = true;
  } else if (geometry) {
    throw BadShape{quote(type) + " is not a type of geometry in GeoJSON"};
  }
}

// The values below a map or a list are named by their keys, as in "tags.power".
void add_nested(const std::string& name, const DataNode& node, Feature& feature) {
  if (!node.text.empty())
    feature.properties.push_back({name, node.text, node.kind == DataNode::Kind::kNumber, true});
  for (std::size_t i = 0; i < node.items.size(); ++i) {
    const std::string stem = name.substr(0, kLongestFeatureName);
    add_nested(node.is_map() ? stem + '.' + node.keys[i] : stem, *node.items[i], feature);
  }
}

void add_foreign_members(const DataNode& node, Feature& feature) {
  for (std::size_t i = 0; i < node.keys.size(); ++i) {
    if (!is_among(node.keys[i], "type id bbox properties features geometry geometries coordinates"))
      add_nested(node.keys[i], *node.items[i], feature);
  }
}

void read_feature(const DataNode& node, Feature& feature) {
  const DataNode& properties = node["properties"];
  for (std::size_t i = 0; i < properties.keys.size(); ++i) {
    const DataNode& value = *properties.items[i];
    if (value.items.empty()) {
      feature.properties.push_back(
          {properties.keys[i], value.text, value.kind == DataNode::Kind::kNumber});
    } else {
      add_nested(properties.keys[i], value, feature);
    }
  }
  // Frames number their features, so the name "id" would outrank a property that says more.
  if (node["id"]) feature.properties.push_back({"fid", node["id"].text});
  add_foreign_members(node, feature);
  add_foreign_members(node["geometry"], feature);
  add_shapes(node["coordinates"] || node["geometries"] ? node : node["geometry"], feature);
}

CoordinateSystem system_of(const Source& source, const DataNode& top) {
  if (!contains(top.keys, "crs")) return {};
  if (!top["crs"]) return CoordinateSystem("none");
  const DataNode& named = top["crs"]["properties"];
  for (const DataNode* name : {&named["name"], &named["code"], &top["crs"]}) {
    if (!name->text.empty()) return CoordinateSystem(name->text);
  }
  source.fail("the member crs does not name its coordinate system; export the layer as WGS 84");
}

}  // namespace

bool is_json(std::string_view text) {
  text = trim(text);
  if (take_any(text, {"["})) text = trim(text);
  return text.starts_with('{');
}

Layer visit_geojson(const Source& source, const FeatureVisitor& visit) {
  const NodePointer document = parse_json(source);
  const DataNode& top = *document;
  const DataNode& list = top.is_list() ? top : top["features"];
  const DataNode& first = list.at(0);
  const bool several = top["type"].text == "FeatureCollection" || first["type"].text == "Feature" ||
                       first["geometry"] || first["coordinates"];
  if (!several && top["type"].text != "Feature" && !top["geometry"] && !top["coordinates"] &&
      !top["geometries"]) {
    source.fail(top["edges"] && top["status"]
                    ? "this is a result, not an instance"
                    : "this is JSON, but not GeoJSON: it has no FeatureCollection");
  }
  for (int number = 1; number <= (several ? std::ssize(list.items) : 1); ++number) {
    Feature feature;
    feature.number = number;
    try {
      read_feature(several ? list.at(number - 1) : top, feature);
      visit(feature);
    } catch (const BadShape& fault) {
      source.fail(fmt::format("feature {}: {}", number, fault.cause));
    }
  }
  Layer layer{system_of(source, top), {}};
  Feature whole;
  add_foreign_members(top, whole);
  for (const Feature::Property& member : whole.properties) {
    const std::string key = member.name.substr(0, member.name.find('.'));
    if (layer.leftovers.empty() || layer.leftovers.back().title != key)
      layer.leftovers.push_back({"the member " + quote(key), key, {}});
    layer.leftovers.back().values.push_back(member.name + ": " + member.text);
  }
  return layer;
}

Shapes shapes_in_json(std::string_view cell) {
  std::string text(cell);
  // Python prints a dict with single quotes, and a tuple in round brackets.
  if (!contains(text, '"')) {
    for (char& c : text) c = c == '\'' ? '"' : c == '(' ? '[' : c == ')' ? ']' : c;
  }
  Shapes shapes;
  try {
    const NodePointer node = parse_json(Source("", Bytes(std::move(text))));
    add_shapes((*node)["geometry"] ? (*node)["geometry"] : *node, shapes);
  } catch (const InputError&) {
    throw BadShape{quote(cell) + " is not valid JSON"};
  }
  return shapes;
}

}  // namespace cmst::io
