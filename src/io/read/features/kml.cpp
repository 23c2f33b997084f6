// The placemarks of KML 2.2, in folders of any depth.

#include <fmt/format.h>

#include <set>

#include "io/document/xml.hpp"
#include "io/document/zip_archive.hpp"
#include "io/read/features/feature.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr auto kNowhere = std::string_view::npos;

std::string text_of(XmlElement element, std::string_view child) {
  return std::string(trim(element.child(child).text()));
}

// Longitude, latitude and perhaps an altitude.
Point point_of_tuple(std::string_view tuple) {
  const auto commas = std::ranges::count(tuple, ',');
  if (commas < 1 || commas > 2) {
    throw BadShape{"expected one longitude,latitude and perhaps an altitude, not " +
                   quote(trim(tuple))};
  }
  const std::string_view rest = tuple.substr(tuple.find(',') + 1);
  return point_of(trim(tuple.substr(0, tuple.find(','))), trim(rest.substr(0, rest.find(','))));
}

// Spaces part the corners, but some programs also put one after each comma.
std::vector<Point> corners_of(XmlElement ring) {
  std::vector<Point> corners;
  const std::string text = text_of(ring, "coordinates");
  for (std::string_view rest = text; !rest.empty();) {
    std::string tuple(take_word(rest));
    while (!rest.empty() && (tuple.ends_with(',') || trim(rest).starts_with(',')))
      tuple += take_word(rest);
    corners.push_back(point_of_tuple(tuple));
  }
  return corners;
}

void add_kml_polygon(XmlElement element, Shapes& shapes) {
  Shapes::Polygon polygon = {corners_of(
      element.name() == "LinearRing" ? element
                                     : element.child("outerBoundaryIs").child("LinearRing"))};
  for (const XmlElement inner : element.children("innerBoundaryIs")) {
    for (const XmlElement ring : inner.children("LinearRing")) polygon.push_back(corners_of(ring));
  }
  if (!polygon[0].empty()) shapes.polygons.push_back(std::move(polygon));
}

void add_kml_shapes(XmlElement holder, Shapes& shapes) {
  for (const XmlElement element : holder.children()) {
    const std::string_view name = element.name();
    if (name == "Point") {
      keep_fault(shapes.point_fault,
                 [&] { shapes.points.push_back(point_of_tuple(text_of(element, "coordinates"))); });
    } else if (name == "MultiGeometry") {
      add_kml_shapes(element, shapes);
    } else if (is_among(name, "LineString LinearRing Polygon Model Track MultiTrack")) {
      shapes.others.emplace_back(name);
      shapes.has_line |= name == "LineString";
      keep_fault(shapes.polygon_fault, [&] { add_kml_polygon(element, shapes); });
    }
  }
}

// ArcGIS and others write the attributes into the description, as the rows of an HTML table or as
// lines such as "type: turbine". A row of two cells becomes such a line.
std::string plain_lines(std::string_view html) {
  std::string lines;
  bool in_row = false;
  while (!html.empty()) {
    const std::size_t end = html[0] == '<' ? html.find('>') : 0;
    if (end == kNowhere) break;
    std::string_view tag = html.substr(1, end == 0 ? 0 : end - 1);
    const std::string name = lower(take_word(tag));
    if (end == 0) lines += in_row && is_space(html[0]) ? ' ' : html[0];
    if (name == "/td" || name == "/th") lines += ':';
    if (is_among(name, "tr /tr br br/ p /p li div /div")) lines += '\n';
    if (name == "tr" || name == "/tr") in_row = name == "tr";
    html.remove_prefix(end + 1);
  }
  return lines;
}

void add_description(const std::string& description, Feature& feature) {
  constexpr std::size_t kLongestNote = 100;
  const bool plain = description.size() <= kLongestNote;
  if (!description.empty())
    feature.properties.push_back({"description", description, false, !plain});
  const std::string lines = plain_lines(description);
  for (std::string_view rest = lines; !rest.empty();) {
    std::string_view line = take_line(rest);
    line = line.substr(0, line.find_last_not_of(": ") + 1);
    const std::size_t colon = line.find_first_of(":=");
    if (colon == kNowhere || trim(line.substr(0, colon)).empty()) continue;
    std::string_view value = line.substr(colon);
    take_while(value, ":= ");
    feature.properties.push_back(
        {std::string(trim(line.substr(0, colon))), std::string(trim(value)), false, true});
  }
}

void add_attributes(XmlElement element, Feature& feature) {
  const auto add = [&feature](std::string_view name, const std::string& value) {
    if (!trim(value).empty())
      feature.properties.push_back({std::string(name), std::string(trim(value))});
  };
  add("name", element.child("name").text());
  const XmlElement extended = element.child("ExtendedData");
  for (const XmlElement data : extended.children()) {
    if (data.name() == "Data") add(data.attribute("name"), data.child("value").text());
  }
  for (const XmlElement schema : extended.children("SchemaData")) {
    for (const XmlElement data : schema.children("SimpleData"))
      add(data.attribute("name"), data.text());
  }
  for (const XmlElement own : extended.children()) {
    if (!trim(own.text()).empty())
      feature.properties.push_back({std::string(own.name()), own.text(), false, true});
  }
  add_description(text_of(element, "description"), feature);
  if (const std::string style = text_of(element, "styleUrl"); !style.empty())
    feature.properties.push_back({"styleUrl", style, false, true});
}

struct Folder {
  std::string name;
  /// The name of the nearest folder or document around it.
  std::string outer;
  bool hidden = false;
};

class PlacemarkWalker {
 public:
  PlacemarkWalker(const Source& source, const FeatureVisitor& visit)
      : source_(source), visit_(visit) {}

  // Documents side by side are layers, as folders are. A single one is the whole file.
  void walk(XmlElement container, const Folder& around) {
    const bool layers = container.children("Document").size() > 1 || container.child("Placemark") ||
                        container.child("Folder");
    for (const XmlElement element : container.children()) {
      const std::string_view kind = element.name();
      if (is_among(kind, "Placemark NetworkLink")) visit_placemark(element, around);
      if (!is_among(kind, "Folder Document kml")) continue;
      Folder folder = around;
      folder.hidden |= text_of(element, "visibility") == "0";
      const std::string name = text_of(element, "name").substr(0, kLongestFeatureName);
      if (kind == "Folder" || (layers && !name.empty())) {
        folder.outer = around.name;
        folder.name = name;
      }
      walk(element, folder);
    }
  }

 private:
  void visit_placemark(XmlElement element, const Folder& folder) {
    Feature feature;
    if (element.name() == "NetworkLink") {
      feature.others.emplace_back("NetworkLink (not followed)");
    } else {
      feature.number = ++count_;
    }
    feature.hidden = folder.hidden || text_of(element, "visibility") == "0";
    add_attributes(element, feature);
    if (!folder.name.empty()) feature.properties.push_back({"folder", folder.name});
    if (!folder.outer.empty())
      feature.properties.push_back({"outer folder", folder.outer, false, true});
    try {
      add_kml_shapes(element, feature);
      visit_(feature);
    } catch (const BadShape& fault) {
      source_.fail(fmt::format("placemark {}: {}", count_, fault.cause));
    }
  }

  const Source& source_;
  const FeatureVisitor& visit_;
  int count_ = 0;
};

// The text between the first such tags; empty if there are none.
std::string_view between(std::string_view text, std::string_view open, std::string_view close) {
  const std::size_t start = text.find(open);
  if (start == kNowhere) return {};
  text.remove_prefix(start + open.size());
  return contains(text, close) ? text.substr(0, text.find(close)) : "";
}

// GDAL keeps each layer in a file of its own. `unread` loses the files that are taken in.
std::string with_linked_files(std::string_view text, ZipArchive& archive,
                              std::set<std::string>& unread, const std::string& encoding) {
  constexpr std::string_view kEnd = "</NetworkLink>";
  std::string whole;
  for (std::size_t end = text.find(kEnd); end != kNowhere; end = text.find(kEnd)) {
    const std::string_view part = text.substr(0, end + kEnd.size());
    text.remove_prefix(part.size());
    const std::size_t start = std::min(part.rfind("<NetworkLink"), part.size());
    std::string_view path = trim(between(part.substr(start), "<href>", "</href>"));
    take_any(path, {"./"});
    if (unread.erase(lower(path)) == 0) {
      whole += part;
      continue;
    }
    const Source linked(archive.path(), archive.unpack(path), encoding);
    std::string_view inner = trim(linked.text());
    if (inner.starts_with("<?xml")) inner.remove_prefix(inner.find('>') + 1);
    whole += fmt::format("{}<Folder><name>{}</name>{}</Folder>", part.substr(0, start),
                         between(part.substr(start), "<name>", "</name>"), inner);
  }
  return whole.append(text);
}

}  // namespace

bool is_xml(std::string_view text) {
  text = trim(text);
  return take_any(text, {"<?xml", "<!", "<kml", "<html", "<gpx"});
}

Layer visit_kml(const Source& source, const FeatureVisitor& visit) {
  const std::string_view text = source.text();
  if (!contains(text, "kml") && !contains(text, "Placemark"))
    source.fail("this is XML or HTML, but not KML");
  const XmlDocument document(source);
  if (!is_among(document.root().name(), "kml Document Folder"))
    source.fail("this is XML, but not KML: its top element is " + quote(document.root().name()));
  PlacemarkWalker(source, visit).walk(document.root(), {});
  return {CoordinateSystem::wgs84(), {}};
}

std::shared_ptr<const Source> kml_within(ZipArchive& archive, const std::string& encoding) {
  std::string first;
  std::set<std::string> unread;
  for (const std::string& name : archive.names()) {
    if (!name.ends_with(".kml")) continue;
    if (first.empty()) first = name;
    unread.insert(name);
  }
  if (first.empty()) return nullptr;
  unread.erase(first);
  auto source = std::make_shared<const Source>(archive.path(), archive.unpack(first), encoding);
  if (unread.empty()) return source;
  return std::make_shared<const Source>(
      archive.path(), Bytes(with_linked_files(source->text(), archive, unread, encoding)));
}

}  // namespace cmst::io
