// The points of a map as sites. Their properties become a table of sites, so that labels,
// demands and the root are found by the same rules, and columns can be chosen in the same way.

#include <fmt/format.h>

#include <cmath>

#include "io/read/features/feature.hpp"
#include "io/read/gis/gis_readers.hpp"
#include "io/read/sites/sites_reader.hpp"
#include "io/text/grid.hpp"
#include "io/text/header.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr std::size_t kMaxProperties = 1000;
// Of the features that are no points but speak of a root, and of a nested property's values.
constexpr std::size_t kMostKept = 200;

const Feature::Property* root_word_of(const Feature& feature) {
  const auto found = std::ranges::find_if(feature.properties, [](const Feature::Property& own) {
    return root_word_in(own.text) == RootWord::kSure;
  });
  return found == feature.properties.end() ? nullptr : &*found;
}

class SiteCollector {
 public:
  SiteCollector(const Source& source, const ReadOptions& options, std::string unit)
      : source_(source), options_(options), unit_(std::move(unit)) {}

  void add(Feature& feature) {
    if (!feature.point_fault.empty()) throw BadShape{feature.point_fault};
    for (const Point& point : feature.points) add_site(point, feature);
    for (const std::string& kind : feature.others) ++skipped_[kind];
    if (!feature.points.empty()) return;
    if (feature.others.empty()) ++skipped_["without a geometry"];
    if (root_like_.size() < kMostKept && root_word_of(feature) != nullptr)
      root_like_.push_back(std::move(feature));
  }

  RawInstance read(Layer layer) {
    leftovers_ = std::move(layer.leftovers);
    const std::vector<int> areas = take_root_areas();
    if (sites_.empty())
      source_.fail("there are no points" + (skipped_.empty() ? "" : ", only " + list_skipped()));
    ReadOptions options = options_;
    const ColumnChoices choices = parse_column_choices(options.columns);
    const bool placed = choices.contains(Role::kX) || choices.contains(Role::kLongitude);
    const CoordinateSystem system = options.crs.empty() ? layer.crs : CoordinateSystem(options.crs);
    const bool degrees = system ? system.kind() == CoordinateSystem::Kind::kDegrees
                                : layer.usually_degrees && are_degrees();
    if (!placed) {
      options.columns =
          fmt::format("{}=geometry[0],{}=geometry[1]{}{}", degrees ? "lon" : "x",
                      degrees ? "lat" : "y", options.columns.empty() ? "" : ",", options.columns);
    }
    const std::shared_ptr<const Source> rows = make_table();
    RawInstance raw = kSitesReader.read(*rows, options);
    raw.texts.push_back(rows);
    if (!placed) {
      raw.crs = layer.crs;
      raw.axes.claim = system || !layer.usually_degrees ? Axes::kUnknown : Axes::kMeantAsDegrees;
      raw.axes.names = "x and y";
      raw.axes.as_lengths.clear();
      if (raw.places.empty()) raw.axes.as_degrees.clear();
      if (!system && degrees && std::ranges::all_of(sites_, is_whole, &Site::point)) {
        raw.guess(
            "the coordinates are degrees, although they are whole numbers",
            fmt::format("give {} or {}", mention("crs", "EPSG:4326"), mention("crs", "none")));
      }
    }
    if (!areas.empty() && options.roots.empty()) {
      raw.roots = areas;
      raw.root_is_guess = false;
      raw.root_reason = "the middle of a polygon";
    }
    raw.leftovers.insert(raw.leftovers.end(), leftovers_.begin(), leftovers_.end());
    note_what_is_skipped(raw);
    return raw;
  }

 private:
  struct Column {
    Leftover seen;
    bool nested;
    /// A nested property joins the table if it is chosen, holds demands, or marks a few roots.
    bool wanted;
    std::size_t marks = 0;
  };
  struct Value {
    std::string text;
    bool is_number;
  };
  struct Site {
    int number;
    Point point;
    std::map<int, Value> values;
  };

  // Of two values under one name, the first counts.
  void add_site(Point point, const Feature& feature) {
    require_size(source_, nullptr, std::ssize(sites_) + 1);
    sites_.push_back({feature.number, point, {}});
    hidden_ += feature.hidden ? 1 : 0;
    for (const auto& [name, text, is_number, nested] : feature.properties) {
      // Each point of a MultiPoint or of a folder repeats what they share.
      bytes_ += text.empty() ? 0 : text.size() + sizeof(Value);
      const int index = column_of(name, nested);
      if ((index == kNoColumn && !nested) || bytes_ > 4 * kMaxExpandedBytes) {
        source_.fail(fmt::format("the properties are past the limit of {} names, or expand too far",
                                 kMaxProperties));
      }
      if (index == kNoColumn || text.empty()) continue;
      Column& column = columns_[index];
      if (!column.wanted) {
        std::vector<std::string>& seen = column.seen.values;
        if (seen.size() < kMostKept && !contains(seen, text)) seen.push_back(text);
        if (is_number || root_word_in(text) != RootWord::kSure) continue;
        ++column.marks;
      }
      sites_.back().values.try_emplace(index, Value{text, is_number});
    }
  }

  int column_of(const std::string& name, bool nested) {
    std::map<std::string, int>& known = nested ? nested_names_ : names_;
    if (const auto entry = known.find(name); entry != known.end()) return entry->second;
    if (known.size() == kMaxProperties) return kNoColumn;
    const ColumnName words(name);
    const bool wanted = !nested || words.fits(Role::kDemand) || words.fits(Role::kMaxFeeders) ||
                        words.fits(Role::kMaxLoad) || words.fits(Role::kOpeningCost) ||
                        is_chosen(name);
    columns_.push_back({{"the property " + quote(name), name, {}, true}, nested, wanted});
    return known[name] = static_cast<int>(columns_.size()) - 1;
  }

  bool is_chosen(const std::string& name) const {
    const ColumnChoices choices = parse_column_choices(options_.columns);
    return std::ranges::any_of(choices, [&](const auto& choice) { return choice.second == name; });
  }

  bool has_marked_point() const {
    return std::ranges::any_of(sites_, [this](const Site& site) {
      return std::ranges::any_of(site.values, [this](const auto& value) {
        return !columns_[value.first].nested && root_word_in(value.second.text) != RootWord::kNone;
      });
    });
  }

  // OpenStreetMap draws a substation as its fence. Its middle is a root if no point is one, or if
  // the user names it. Returns those sites, which come first.
  std::vector<int> take_root_areas() {
    if (root_like_.empty() || sites_.empty()) return {};
    const auto points = std::ssize(sites_);
    const bool needed = options_.roots.empty() && options_.roots_file.empty() &&
                        !options_.only_roots && !has_marked_point();
    const auto is_named = [this](const Feature::Property& property) {
      return contains(options_.roots, property.text);
    };
    std::vector<int> areas;
    for (const Feature& feature : root_like_) {
      const std::optional<Point> middle = middle_if_empty(feature, std::span(sites_).first(points));
      if (middle && (needed || std::ranges::any_of(feature.properties, is_named))) {
        areas.push_back(static_cast<int>(areas.size()));
        add_site(*middle, feature);
        if (--skipped_[feature.others[0]] == 0) skipped_.erase(feature.others[0]);
        continue;
      }
      leftovers_.push_back(
          {fmt::format("{} {}", unit_, feature.number), "", {root_word_of(feature)->text}});
      if (middle) leftovers_.back().values.push_back(fmt::format("{} {}", middle->x, middle->y));
    }
    std::rotate(sites_.begin(), sites_.begin() + points, sites_.end());
    return areas;
  }

  // The middle of the box around a feature's polygon, unless a site is in that box.
  static std::optional<Point> middle_if_empty(const Feature& feature, std::span<const Site> sites) {
    if (feature.polygons.empty()) return std::nullopt;
    const Extent box(feature.polygons[0][0]);
    for (const Site& site : sites) {
      if (box.gap_to(site.point) <= 0) return std::nullopt;
    }
    return box.middle();
  }

  // The geometry comes last, so that labels are looked for among all properties.
  std::shared_ptr<const Source> make_table() {
    const auto is_demand = [](const Column& column) {
      return !column.nested && ColumnName(column.seen.title).fits(Role::kDemand);
    };
    const bool has_demands = std::ranges::any_of(columns_, is_demand);
    const bool marked = std::ranges::count(columns_, 0U, &Column::marks) < std::ssize(columns_) &&
                        has_marked_point();
    GridBuilder table(source_.path(), "", unit_);
    table.start_row(0);
    std::vector<int> places;
    int width = 0;
    for (Column& column : columns_) {
      const std::string& name = column.seen.title;
      const bool rival = names_.contains(name) ||
                         (has_demands && ColumnName(name).fits(Role::kDemand) && !is_chosen(name));
      const bool marks = !marked && column.marks > 0 && 2 * column.marks <= sites_.size();
      const bool joins = !column.nested || ((column.wanted || marks) && !rival);
      places.push_back(joins ? width++ : kNoColumn);
      if (joins) table.put_text(places.back(), name);
      if (joins) continue;
      unused_.push_back(name);
      leftovers_.push_back(std::move(column.seen));
    }
    table.put_text(width, "geometry[0]");
    table.put_text(width + 1, "geometry[1]");
    for (const auto& [number, point, values] : sites_) {
      table.start_row(number);
      for (const auto& [index, value] : values) {
        if (places[index] == kNoColumn) continue;
        value.is_number ? table.put_number(places[index], value.text)
                        : table.put_text(places[index], value.text);
      }
      table.put_number(width, fmt::format("{}", point.x));
      table.put_number(width + 1, fmt::format("{}", point.y));
    }
    return table.finish();
  }

  // A few points that are no places, or swapped ones, are faults that the table's reader names.
  bool are_degrees() const {
    const auto fits_somehow = [](Point p) { return std::abs(p.x) <= 360 && std::abs(p.y) <= 180; };
    return std::ranges::all_of(sites_, fits_somehow, &Site::point) ||
           2 * std::ranges::count_if(sites_, is_place, &Site::point) > std::ssize(sites_);
  }

  std::string list_skipped() const {
    std::string list;
    for (const auto& [kind, count] : skipped_)
      add_item(list, fmt::format("{} {}", count, printable(kind)));
    return list;
  }

  void note_what_is_skipped(RawInstance& raw) {
    std::erase(unused_, "styleUrl");
    if (!unused_.empty())
      raw.notices.push_back("nested properties that are not used: " + quote_all(unused_));
    if (hidden_ > 0)
      raw.notices.push_back(
          fmt::format("{}s that are hidden, but count as sites: {}", unit_, hidden_));
    if (skipped_.empty()) return;
    raw.notices.push_back(
        fmt::format("only points are sites, and polygons are heeded only by {}; skipped {}",
                    mention("zones"), list_skipped()));
  }

  const Source& source_;
  const ReadOptions& options_;
  /// What the format calls a feature.
  std::string unit_;
  std::vector<Site> sites_;
  std::vector<Column> columns_;
  std::map<std::string, int> names_;
  std::map<std::string, int> nested_names_;
  std::size_t bytes_ = 0;
  int hidden_ = 0;
  std::map<std::string, int> skipped_;
  std::vector<Feature> root_like_;
  std::vector<Leftover> leftovers_;
  std::vector<std::string> unused_;
};

}  // namespace

RawInstance read_map(const Source& source, const ReadOptions& options, std::string unit,
                     const FeatureWalk& walk) {
  SiteCollector sites(source, options, std::move(unit));
  return sites.read(walk([&sites](Feature& feature) { sites.add(feature); }));
}

const Reader kGeojsonReader = {"geojson", "GeoJSON", "columns decimal-mark",
                               [](const Source& source, const ReadOptions&) {
                                 return is_json(source.text()) ? Claim::kCertain : Claim::kNone;
                               },
                               [](const Source& source, const ReadOptions& options) {
                                 return read_map(source, options, "feature",
                                                 std::bind_front(visit_geojson, std::cref(source)));
                               }};

const Reader kKmlReader = {"kml", "KML", "columns decimal-mark",
                           [](const Source& source, const ReadOptions&) {
                             return is_xml(source.text()) ? Claim::kCertain : Claim::kNone;
                           },
                           [](const Source& source, const ReadOptions& options) {
                             return read_map(source, options, "placemark",
                                             std::bind_front(visit_kml, std::cref(source)));
                           }};

}  // namespace cmst::io
