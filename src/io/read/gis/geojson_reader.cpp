// GeoJSON (RFC 7946), and the member "crs" of its forerunner, which GDAL still writes.

#include <algorithm>
#include <cmath>

#include "io/document/node.hpp"
#include "io/read/base/crs.hpp"
#include "io/read/gis/features.hpp"
#include "io/read/gis/gis_readers.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

void add_site(const DataNode& position, const DataNode& feature, int number, Features& features) {
  if (!position.at(1)) features.fail(number, "a point needs two coordinates");
  features.add_point(number, position.at(0).text, position.at(1).text);
  const DataNode& properties = feature["properties"];
  for (std::size_t i = 0; i < properties.keys.size(); ++i) {
    const DataNode& value = *properties.items[i];
    features.add_property(properties.keys[i], value.text, value.kind == DataNode::Kind::kNumber);
  }
  // Frames number their features, so the name "id" would outrank a property that says more.
  if (feature["id"]) features.add_property("fid", feature["id"].text);
}

void add_geometry(const DataNode& geometry, const DataNode& feature, int number,
                  Features& features) {
  const std::string& type = geometry["type"].text;
  if (type == "Point") {
    add_site(geometry["coordinates"], feature, number, features);
  } else if (type == "MultiPoint") {
    for (const NodePointer& position : geometry["coordinates"].items)
      add_site(*position, feature, number, features);
  } else if (type == "GeometryCollection") {
    for (const NodePointer& part : geometry["geometries"].items)
      add_geometry(*part, feature, number, features);
  } else if (!geometry || is_among(type, "LineString MultiLineString Polygon MultiPolygon")) {
    features.skip(geometry ? type : "without a geometry");
  } else {
    features.fail(number, quote(type) + " is not a type of geometry in GeoJSON");
  }
}

Claim claim_geojson(const Source& source, const ReadOptions& /*options*/) {
  std::string_view text = trim(source.text());
  if (take_any(text, {"["})) text = trim(text);
  return text.starts_with('{') ? Claim::kCertain : Claim::kNone;
}

RawInstance read_geojson(const Source& source, const ReadOptions& options) {
  const NodePointer document = parse_json(source);
  const DataNode& top = *document;
  Features features(source, "feature");
  const DataNode& list = top.is_list() ? top : top["features"];
  if (top["type"].text == "FeatureCollection" || list.at(0)["type"].text == "Feature") {
    int number = 0;
    for (const NodePointer& feature : list.items)
      add_geometry((*feature)["geometry"], *feature, ++number, features);
  } else if (top["type"].text == "Feature") {
    add_geometry(top["geometry"], top, 1, features);
  } else if (top["coordinates"] || top["geometries"]) {
    add_geometry(top, DataNode(), 1, features);
  } else {
    source.fail(top["edges"] && top["status"]
                    ? "this is a result, not an instance"
                    : "this is JSON, but not GeoJSON: it has no FeatureCollection");
  }

  RawInstance found;
  const DataNode& crs = top["crs"]["properties"];
  const std::string& name = crs["name"] ? crs["name"].text : crs["code"].text;
  const auto on_globe = [](Point p) { return p.x >= -180 && p.x <= 360 && std::abs(p.y) <= 90; };
  const auto like_degrees = [](Point p) { return std::abs(p.x) <= 360 && std::abs(p.y) <= 180; };
  bool degrees = true;
  if (!name.empty()) {
    degrees = adopt_crs(name, features.points(), found);
  } else if (top["crs"]) {
    source.fail("the member crs does not name its coordinate system; export the layer as WGS 84");
  } else if (std::ranges::count(top.keys, "crs") > 0) {
    degrees = false;  // A null says that there is none.
  } else if (!std::ranges::all_of(features.points(), like_degrees) &&
             2 * std::ranges::count_if(features.points(), on_globe) <=
                 std::ssize(features.points())) {
    degrees = false;
    found.notices.emplace_back(
        "the coordinates are not the degrees that GeoJSON calls for, and are taken as lengths");
  }
  return features.read(degrees, found, options);
}

}  // namespace

const Reader kGeojsonReader = {"geojson", "GeoJSON", "columns decimal-mark", claim_geojson,
                               read_geojson};

}  // namespace cmst::io
