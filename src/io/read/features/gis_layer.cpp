// The features of a layer that GDAL has turned into GeoJSON.

#include <algorithm>

#include "io/read/features/feature.hpp"
#include "io/text/text.hpp"
#include "io/text/vocabulary.hpp"

namespace cmst::io {
namespace {

bool is_own_label(const Feature::Property& property) {
  const ColumnName name(property.name);
  return property.name != "fid" && (name.fits(Role::kLabel) || name.fits(Role::kName));
}

}  // namespace

Layer visit_layer(const Source& geojson, const GisFile::Layer& layer, const FeatureVisitor& visit) {
  // A shapefile cuts the names of its fields to this length.
  constexpr std::size_t kFieldName = 10;
  visit_geojson(geojson, [&](Feature& feature) {
    for (Feature::Property& property : feature.properties) {
      if (property.name.size() != kFieldName) continue;
      for (const std::string_view role : kRoleNames) {
        if (role.starts_with(lower(property.name))) property.name = role;
      }
    }
    // A GeoPackage numbers all its features, which matters only if they have no names.
    if (std::ranges::any_of(feature.properties, is_own_label))
      std::erase_if(feature.properties,
                    [](const auto& property) { return property.name == "fid"; });
    if (!feature.polygons.empty()) feature.properties.push_back({"layer", layer.name});
    visit(feature);
  });
  return {layer.crs, {}, false};
}

}  // namespace cmst::io
