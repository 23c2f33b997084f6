#include "io/read/base/settle_coordinates.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/read/base/leftovers.hpp"
#include "io/read/base/measured_scale.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

// A map of the world may be wrong by half or more, and that of a continent is not.
constexpr double kGrossScaleError = 0.5;

class CoordinateSettler {
 public:
  CoordinateSettler(const Source& source, const ReadOptions& options, RawInstance& raw)
      : source_(source), raw_(raw), crs_(raw.crs), told_(options.crs) {}

  void settle() {
    take_option();
    const auto* const metric = raw_.metric();
    if (metric != nullptr && metric->kind() == Metric::Kind::kEuclidean) {
      settle_plane(metric->coordinates());
    } else if (metric != nullptr && metric->kind() == Metric::Kind::kGeodesic) {
      settle_globe(metric->coordinates());
    } else if (crs_.on_globe() && raw_.places.empty()) {
      // The costs are stated, so the system only serves the outputs.
      raw_.places = places_of(metric != nullptr ? metric->coordinates() : raw_.points);
    }
  }

 private:
  using Kind = CoordinateSystem::Kind;

  void take_option() {
    if (!told_) return;
    if (told_.kind() == Kind::kUnknown) {
      throw InputError(fmt::format(
          "{} names no known coordinate system; give a code such as EPSG:25832, a PROJ string, "
          "WKT, or 'none' for plain lengths",
          mention("crs", quote(told_.name()))));
    }
    if (told_.contradicts(crs_)) {
      raw_.notices.push_back(fmt::format("{} overrides the file's coordinate system, {}",
                                         mention("crs"), quote(crs_.name())));
    }
    crs_ = told_;
  }

  void settle_globe(const std::vector<Point>& places) {
    if (told_ && told_.kind() != Kind::kDegrees) {
      source_.fail(fmt::format(
          "the sites are given by longitude and latitude, but {} names no system of degrees; "
          "coordinates are not transformed",
          mention("crs")));
    }
    if (!crs_) crs_ = system_in_leftovers(source_, places, Stated::kDegrees, raw_);
    if (crs_.kind() != Kind::kDegrees) crs_ = {};
    raw_.units = "m";
  }

  void settle_plane(const std::vector<Point>& points) {
    const bool lengths = raw_.axes.claim <= Axes::kLengths;
    const bool unit_found =
        metres_in(raw_.units) == 0 && crs_.name().empty() && take_unit_from_leftovers(raw_);
    if (!crs_) {
      crs_ = system_in_leftovers(source_, points,
                                 lengths || unit_found ? Stated::kLengths : Stated::kNone, raw_);
    }
    if (!crs_ && !chosen() && is_web_mercator(points)) crs_ = CoordinateSystem("EPSG:3857");
    if (!crs_ && raw_.axes.claim == Axes::kOftenDegrees) guess_degrees(points);
    if (!crs_ && raw_.axes.claim == Axes::kMeantAsDegrees) {
      raw_.doubt(
          "the coordinates are not the degrees that the format calls for, and are taken as lengths",
          fmt::format("name their system with {}, or give {}", mention("crs"),
                      mention("crs", "none")));
    }
    if (crs_.kind() == Kind::kUnusable) {
      source_.fail(fmt::format(
          "{} is neither a map nor longitude and latitude in degrees; convert the sites, or {}",
          quote(crs_.name()), take_as_lengths()));
    }
    require_one_unit();
    if (crs_.on_globe()) return move_to_globe(points);
    if (raw_.places.empty() || !compare_with_places(points)) doubt_scale();
    doubt_lengths(points);
  }

  bool chosen() const { return raw_.axes.claim == Axes::kChosen; }
  static std::string take_as_lengths() {
    return fmt::format("give {} to take x and y as lengths", mention("crs", "none"));
  }
  std::string as_degrees() const {
    return raw_.axes.as_degrees.empty() ? mention("crs", "EPSG:4326")
                                        : mention("columns", raw_.axes.as_degrees);
  }
  std::string as_lengths() const {
    return raw_.axes.as_lengths.empty() ? mention("crs", "none")
                                        : mention("columns", raw_.axes.as_lengths);
  }

  void require_one_unit() {
    const std::string_view unit =
        crs_.kind() == Kind::kDegrees ? "degrees" : unit_of(crs_.metres());
    if (unit.empty()) return;
    if (raw_.axes.claim <= Axes::kLengths && metres_in(raw_.units) > 0 &&
        !are_one_unit(crs_.metres(), metres_in(raw_.units))) {
      source_.fail(fmt::format("{} are in {}, but {} is in {}; name their system with {}, or {}",
                               raw_.axes.names, raw_.units, quote(crs_.name()), unit,
                               mention("crs"), take_as_lengths()));
    }
    raw_.units = unit;
  }

  std::vector<Point> places_of(const std::vector<Point>& points) const {
    std::vector<Point> places;
    places.reserve(points.size());
    for (const Point& point : points) {
      if (!is_place(places.emplace_back(crs_.place(point)))) {
        source_.fail(
            fmt::format("{} calls for longitude and latitude, but {} is at {}, {}; name the true "
                        "system with {}",
                        quote(crs_.name()), quote(raw_.labels[places.size() - 1]), point.x, point.y,
                        mention("crs")));
      }
    }
    return places;
  }

  void move_to_globe(const std::vector<Point>& points) {
    if (crs_.kind() == Kind::kMercator) {
      raw_.notices.push_back(
          fmt::format("the points are in {}, and are measured on the globe",
                      crs_ == CoordinateSystem("EPSG:3857") ? "Web Mercator" : "a Mercator map"));
    }
    raw_.costs = Metric(Metric::Kind::kGeodesic, places_of(points));
    raw_.places.clear();
    raw_.units = "m";
  }

  bool is_web_mercator(const std::vector<Point>& points) const {
    if (raw_.places.empty()) return false;
    constexpr double kRounding = 0.01;
    const CoordinateSystem web("EPSG:3857");
    int agreeing = 0;
    for (int v = 0; v < raw_.size(); ++v) {
      const Point own = web.place(points[v]);
      const Point stated = raw_.places[v];
      agreeing += distance_between(own, stated) < kRounding && std::hypot(stated.x, stated.y) > 1;
    }
    return 2 * agreeing > raw_.size();
  }

  // Returns whether the degrees are exact enough to vouch for the map.
  bool compare_with_places(const std::vector<Point>& points) {
    const MeasuredScale scale = measure_scale(points, raw_.places);
    if (scale.metres == 0) return false;
    const double stated = crs_.metres() > 0 ? crs_.metres() : metres_in(raw_.units);
    double metres = stated > 0 ? stated : 1;
    for (const std::string_view unit : {"km", "ft", "mi"}) {
      if (stated == 0 && std::abs(scale.metres / metres_in(unit) - 1) < 0.1)
        metres = metres_in(unit);
    }
    if (std::abs(metres / scale.metres - 1) > kHarmlessScaleError + scale.uncertainty) {
      const std::string finding = fmt::format(
          "by the degrees beside them, a unit of {} is {:.4g} m long{}", raw_.axes.names,
          scale.metres, stated > 0 ? fmt::format(", not {:.4g}", stated) : "");
      if (!chosen() && !told_) {
        source_.fail(fmt::format("{}; give {} to measure on the globe, or {} to measure on the map",
                                 finding, as_degrees(), as_lengths()));
      }
      raw_.notices.push_back(finding);
      return true;
    }
    if (!scale.misfits.empty()) {
      raw_.notices.push_back(fmt::format("{} disagree with the degrees beside them for {}",
                                         raw_.axes.names, raw_.quote_labels(scale.misfits)));
    }
    if (scale.uncertainty > kHarmlessScaleError) return false;
    if (stated == 0) raw_.units = unit_of(metres);
    return true;
  }

  void doubt_scale() {
    const std::string name = quote(crs_.name());
    if (crs_.scale_error() >= kGrossScaleError) {
      source_.fail(
          fmt::format("the map {} distorts lengths; convert the sites to longitude and latitude or "
                      "to UTM, or {}",
                      name, take_as_lengths()));
    }
    std::string doubt;
    if (crs_.scale_error() > 0) {
      doubt = fmt::format("lengths are measured on the map {}, which is off by up to {:.1f}%", name,
                          100 * crs_.scale_error());
    } else if (crs_ && crs_.kind() == Kind::kUnknown) {
      doubt = fmt::format("the coordinate system {} is not known, and is taken as a map", name);
    }
    if (doubt.empty()) return;
    raw_.notices.push_back(doubt);
    if (!told_) raw_.guess(doubt, "name or confirm the system with " + mention("crs"));
  }

  [[noreturn]] void ask_degrees_or_lengths() const {
    source_.fail(fmt::format(
        "{} may be degrees or lengths; give {} if they are longitude and latitude, or {} if they "
        "are lengths",
        raw_.axes.names, as_degrees(), as_lengths()));
  }

  void guess_degrees(const std::vector<Point>& points) {
    if (!std::ranges::all_of(points, is_place) || std::ranges::all_of(points, is_whole)) return;
    if (resemble_degrees(points) == Degrees::kNo) ask_degrees_or_lengths();
    crs_ = CoordinateSystem::wgs84();
    raw_.notices.push_back(
        fmt::format("{} are taken as longitude and latitude; if they are lengths, give {}",
                    raw_.axes.names, as_lengths()));
    raw_.guess(raw_.axes.names + " are degrees, by their look",
               fmt::format("give {} or {}", as_degrees(), as_lengths()));
  }

  void doubt_lengths(const std::vector<Point>& points) {
    const Degrees look = resemble_degrees(points);
    if (look == Degrees::kNo || chosen() || (crs_ && crs_.name().empty())) return;
    // Against a stated unit only a strong likeness counts, and kilometres have it by nature.
    const bool stated = raw_.axes.claim == Axes::kLengths || crs_.metres() > 0;
    if (stated && (look != Degrees::kLikely || metres_in(raw_.units) > 1)) return;
    if (look == Degrees::kLikely && raw_.axes.claim == Axes::kUnknown && !told_)
      ask_degrees_or_lengths();
    raw_.notices.push_back("x and y are taken as lengths; if they are degrees, give " +
                           as_degrees());
    if (told_) return;
    raw_.guess("x and y are lengths, although they look like degrees",
               fmt::format("give {} or {}", as_lengths(), as_degrees()));
  }

  const Source& source_;
  RawInstance& raw_;
  CoordinateSystem& crs_;
  /// By the option.
  const CoordinateSystem told_;
};

}  // namespace

void settle_coordinates(const Source& source, const ReadOptions& options, RawInstance& raw) {
  CoordinateSettler(source, options, raw).settle();
}

}  // namespace cmst::io
