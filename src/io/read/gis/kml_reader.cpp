// The placemarks of KML 2.2, in folders of any depth.

#include <fmt/format.h>

#include <algorithm>

#include "io/document/xml.hpp"
#include "io/read/gis/features.hpp"
#include "io/read/gis/gis_readers.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

class PlacemarkCollector {
 public:
  explicit PlacemarkCollector(const Source& source) : features(source, "placemark") {}

  void collect(XmlElement container, const std::string& folder) {
    for (const XmlElement element : container.children()) {
      const std::string_view name = element.name();
      if (name == "Folder") {
        collect(element, std::string(trim(element.child("name").text())));
      } else if (name == "Document") {
        collect(element, folder);
      } else if (name == "Placemark") {
        ++number_;
        if (!add_geometry(element, element, folder)) features.skip("without a geometry");
      } else if (name == "NetworkLink") {
        features.skip("NetworkLink (not followed)");
      }
    }
  }

  Features features;
  int hidden = 0;

 private:
  // Returns whether there was any.
  bool add_geometry(XmlElement holder, XmlElement placemark, const std::string& folder) {
    bool found = false;
    for (const XmlElement element : holder.children()) {
      const std::string_view name = element.name();
      if (name == "Point") {
        add_site(element.child("coordinates").text(), placemark, folder);
      } else if (name == "MultiGeometry") {
        add_geometry(element, placemark, folder);
      } else if (is_among(name, "LineString LinearRing Polygon Model Track MultiTrack")) {
        features.skip(std::string(name));
      } else {
        continue;
      }
      found = true;
    }
    return found;
  }

  void add_site(const std::string& tuple, XmlElement placemark, const std::string& folder) {
    const auto commas = std::ranges::count(tuple, ',');
    if (commas < 1 || commas > 2) {
      features.fail(number_, "expected one longitude,latitude and perhaps an altitude, not " +
                                 quote(trim(tuple)));
    }
    const std::string_view text = tuple;
    const std::string_view rest = text.substr(text.find(',') + 1);
    features.add_point(number_, trim(text.substr(0, text.find(','))),
                       trim(rest.substr(0, rest.find(','))));
    const auto add = [this](std::string_view name, const std::string& value) {
      if (!trim(value).empty()) features.add_property(std::string(name), std::string(trim(value)));
    };
    add("name", placemark.child("name").text());
    const XmlElement extended = placemark.child("ExtendedData");
    for (const XmlElement data : extended.children("Data"))
      add(data.attribute("name"), data.child("value").text());
    for (const XmlElement schema : extended.children("SchemaData")) {
      for (const XmlElement data : schema.children("SimpleData"))
        add(data.attribute("name"), data.text());
    }
    constexpr std::size_t kLongestNote = 100;
    if (const std::string note = placemark.child("description").text(); note.size() <= kLongestNote)
      add("description", note);
    add("folder", folder);
    hidden += trim(placemark.child("visibility").text()) == "0" ? 1 : 0;
  }

  int number_ = 0;
};

Claim claim_kml(const Source& source, const ReadOptions& /*options*/) {
  std::string_view text = trim(source.text());
  return take_any(text, {"<?xml", "<!", "<kml", "<html", "<gpx"}) ? Claim::kCertain : Claim::kNone;
}

RawInstance read_kml(const Source& source, const ReadOptions& options) {
  const std::string_view text = source.text();
  if (text.find("kml") == std::string_view::npos &&
      text.find("Placemark") == std::string_view::npos) {
    source.fail("this is XML or HTML, but not KML");
  }
  const XmlDocument document(source);
  if (!is_among(document.root().name(), "kml Document Folder")) {
    source.fail("this is XML, but not KML: its top element is " + quote(document.root().name()));
  }
  PlacemarkCollector collector(source);
  collector.collect(document.root(), "");
  RawInstance found;
  if (collector.hidden > 0) {
    found.notices.push_back(
        fmt::format("placemarks that are hidden, but count as sites: {}", collector.hidden));
  }
  return collector.features.read(true, found, options);
}

}  // namespace

const Reader kKmlReader = {"kml", "KML", "columns decimal-mark", claim_kml, read_kml};

}  // namespace cmst::io
