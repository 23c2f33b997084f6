// Where the sites of a table are: at lengths in a plane, or at angles on the globe.

#include <fmt/format.h>

#include <cmath>

#include "io/read/features/feature.hpp"
#include "io/read/sites/angle_columns.hpp"
#include "io/read/tables/skipped.hpp"
#include "io/text/angle.hpp"
#include "io/text/mention.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

using Part = ColumnName::Part;

// A survey may write its unit or its direction after a length: 431672.00 m E.
double read_length(Table& table, int column, std::string_view what, std::string_view suffixes) {
  const std::string_view text = table.cell(column);
  std::optional<Decimal> number;
  if (!text.empty() && is_letter(text.back())) {
    const std::size_t end = text.find_first_not_of("-0123456789.");
    std::string suffix(text.substr(end));
    std::erase(suffix, ' ');
    if (is_among(suffix, suffixes)) number = parse_decimal(text.substr(0, end));
  }
  const double value = (number ? *number : table.number(column, what)).value();
  if (std::abs(value) <= kMaxCoordinate) return value;
  table.fail(fmt::format("{} {} is so large that costs could overflow", what, quote(text)));
}

// Such as "X (EPSG:25832)" or x_3857. A bare number may be a year or a count, so it is a code only
// where that would change the lengths.
CoordinateSystem system_in_name(const ColumnName& name) {
  for (const std::string& word : name.words) {
    if (is_count(word) && CoordinateSystem(word).on_globe()) return CoordinateSystem(word);
  }
  return name.words.empty() || is_count(name.text) ? CoordinateSystem()
                                                   : CoordinateSystem(name.text);
}

class PositionReader {
 public:
  explicit PositionReader(SiteRows& sites) : sites_(sites), header_(sites.named.header()) {}

  void read(int demand) {
    const Fit lengths = header_.fit(Role::kX, Role::kY);
    const Fit angles = header_.fit(Role::kLatitude, Role::kLongitude);
    const auto chosen = [this](Role a, Role b) {
      return std::min(header_.fit(a), header_.fit(b)) == kChosen;
    };
    bool plane = lengths != kNoFit && (lengths <= angles || chosen(Role::kX, Role::kY));
    if (angles != kNoFit && chosen(Role::kLatitude, Role::kLongitude)) plane = false;
    // Full names of angles outrank the bare letters E and N, which often hold the hemisphere.
    if (plane && angles != kNoFit && lengths != kChosen &&
        lower(header_.name(header_.fitting(Role::kX)[0])) == "e") {
      plane = false;
    }
    // Such as x_lat, in whichever order.
    if (plane && angles != kNoFit && lengths == kPartOfName) {
      const ColumnName& x = header_[header_.fitting(Role::kX)[0]];
      plane = !x.fits(Role::kLatitude) && !x.fits(Role::kLongitude);
    }
    if (!plane && angles == kNoFit) {
      x_ = y_ = find_wkt();
    } else {
      x_ = column(plane ? Role::kX : Role::kLongitude);
      y_ = column(plane ? Role::kY : Role::kLatitude);
    }
    sites_.named.table().set_numeric(demand == kNoColumn ? std::vector{x_, y_}
                                                         : std::vector{x_, y_, demand});
    drop_total();
    sites_.used = {x_, y_};
    const bool settled = plane ? chosen(Role::kX, Role::kY) : angles != kNoFit;
    if (x_ == y_) return read_shapes(settled, plane);
    if (!plane || are_written_as_angles()) return adopt_angles();
    read_plane(settled, angles != kNoFit);
  }

 private:
  // Of two columns with one angle, such as decimal degrees and the same in minutes, the first will
  // do.
  int column(Role role) {
    std::vector<int> best = header_.fitting(role);
    // Such as substation_x beside tower_x.
    const auto of_root = [this](int at) { return is_about_root(header_[at]); };
    if (!std::ranges::all_of(best, of_root)) std::erase_if(best, of_root);
    if (best.size() < 2 || header_[best[0]].rank(role) != header_[best[1]].rank(role))
      return best[0];
    const auto agree = [&](const SiteRows::Row& row) {
      const std::optional<Angle> one = parse_angle(row[best[0]]);
      const std::optional<Angle> other = parse_angle(row[best[1]]);
      return one && other && std::abs(std::abs(one->degrees) - std::abs(other->degrees)) < 2e-4;
    };
    if (std::ranges::all_of(sites_.rows, agree)) return best[0];
    const auto is_letter_of = [](std::string_view cell) { return parse_hemisphere(cell) != 0; };
    if (sites_.all_filled(best[1], is_letter_of)) return best[0];
    sites_.named.ask(fmt::format("the columns {} and {} mean the same", header_.title(best[0]),
                                 header_.title(best[1])),
                     role == Role::kX || role == Role::kY ? "x=NAME,y=NAME" : "lat=NAME,lon=NAME");
  }

  int find_wkt() const {
    for (int at = 0; at < header_.width(); ++at) {
      if (is_wkt_point(sites_.rows[0][at])) return at;
    }
    sites_.named.ask("a table of sites needs two coordinates",
                     "x=NAME,y=NAME or lat=NAME,lon=NAME");
  }

  // A site may be called Total too, but its coordinates are neither empty nor the sums of the
  // others.
  void drop_total() {
    const SiteRows::Row last = sites_.rows.back();
    if (sites_.rows.size() < 2 || !sites_.at(last).is_total()) return;
    if (!last[x_].empty() || !last[y_].empty()) {
      if (sites_.rows.size() < 3 || !sites_.all_filled(x_, looks_like_number) ||
          !sites_.all_filled(y_, looks_like_number))
        return;
      Point sum;
      for (const SiteRows::Row& row : sites_.rows) {
        const Point point = read_lengths(row);
        sum = {sum.x + point.x, sum.y + point.y};
      }
      const Point own = read_lengths(last);
      sum = {sum.x - own.x, sum.y - own.y};
      if (distance_between(own, sum) >= 1e-5 * std::hypot(sum.x, sum.y)) return;
    }
    skip_total(sites_.at(last), sites_.raw);
    sites_.rows.pop_back();
  }

  Point read_lengths(const SiteRows::Row& row) {
    Table& table = sites_.at(row);
    return {read_length(table, x_, "x", "m E mE"), read_length(table, y_, "y", "m N mN")};
  }

  // Eastings start afresh in each UTM zone, so neighbours in two zones seem far apart.
  void require_one_zone(const std::vector<Point>& points) const {
    constexpr double kLeastJump = 200'000;
    const Extent box(points);
    if (box.width() < kLeastJump) return;
    for (int at = 0; at < header_.width(); ++at) {
      if (sites_.is_used(at) || !header_[at].has_word("zone utm fuseau huso")) continue;
      const auto zone = [at](const SiteRows::Row& row) {
        return parse_count(row[at].substr(0, row[at].find_first_not_of("0123456789")));
      };
      const auto other = std::ranges::find_if(sites_.rows, [&](const auto& row) {
        return zone(row) && zone(row) != zone(sites_.rows[0]);
      });
      if (other == sites_.rows.end() || zone(*other) > 60 || box.west < 100'000 ||
          box.east > 900'000)
        continue;
      sites_.named.table().source().fail(
          other->where,
          fmt::format("by {} the sites lie in different UTM zones; convert them to one, "
                      "or to longitude and latitude",
                      header_.title(at)));
    }
  }

  bool are_written_as_angles() const {
    const auto angular = [](std::string_view cell) {
      return !looks_like_number(cell) && cell.back() != 'm' &&
             parse_angle(cell).value_or(Angle{361}).degrees <= 360;
    };
    return header_[x_].part == Part::kDegrees || header_[y_].part == Part::kDegrees ||
           header_[x_].has_word("lon long longitude") || header_[y_].has_word("lat latitude") ||
           (sites_.all_filled(x_, angular) && sites_.all_filled(y_, angular));
  }

  void adopt_angles() {
    std::string longitude;
    std::string latitude;
    std::vector<Point> places = read_angles(sites_, x_, y_, longitude, latitude);
    adopt(std::move(places), true, longitude, latitude);
  }

  void adopt(std::vector<Point> points, bool degrees, const std::string& x, const std::string& y) {
    RawInstance& raw = sites_.raw;
    raw.name_column(degrees ? "lon" : "x", x);
    raw.name_column(degrees ? "lat" : "y", y);
    raw.costs =
        Metric(degrees ? Metric::Kind::kGeodesic : Metric::Kind::kEuclidean, std::move(points));
    for (const int column : {x_, y_}) {
      const CoordinateSystem named = system_in_name(header_[column]);
      if (named.kind() == CoordinateSystem::Kind::kUnknown) continue;
      if (named.contradicts(raw.crs) && sites_.options.crs.empty()) {
        sites_.named.table().source().fail(
            fmt::format("{} and {} name different coordinate systems; say which holds with {}",
                        header_.title(x_), header_.title(y_), mention("crs")));
      }
      // In "UTM X (WGS84)", that is only the datum.
      if (degrees || named.kind() != CoordinateSystem::Kind::kDegrees ||
          std::ranges::all_of(raw.metric()->coordinates(), is_place))
        raw.crs = named;
    }
  }

  void describe_axes(Axes::Claim claim, int longitude, int latitude) {
    sites_.raw.axes = {
        claim,
        x_ == y_ ? "the points" : fmt::format("{} and {}", header_.title(x_), header_.title(y_)),
        fmt::format("lon={},lat={}", longitude + 1, latitude + 1),
        fmt::format("x={},y={}", x_ + 1, y_ + 1)};
  }

  void read_plane(bool settled, bool has_angles) {
    RawInstance& raw = sites_.raw;
    const std::string& other = header_[y_].length_unit;
    raw.units = header_[x_].length_unit.empty() ? other : header_[x_].length_unit;
    const double stretch = other.empty() ? 1 : metres_in(other) / metres_in(raw.units);
    if (stretch != 1)
      raw.notices.push_back(fmt::format("{} is converted to {}", header_.title(y_), raw.units));
    std::vector<Point> points;
    points.reserve(sites_.rows.size());
    for (const SiteRows::Row& row : sites_.rows)
      points.emplace_back(read_lengths(row)).y *= stretch;
    require_one_zone(points);
    const bool likely = raw.units.empty() && resemble_degrees(points) == Degrees::kLikely;
    std::vector<Point> places = has_angles ? try_angles() : std::vector<Point>();
    const int longitude = places.empty() ? x_ : header_.fitting(Role::kLongitude)[0];
    const int latitude = places.empty() ? y_ : header_.fitting(Role::kLatitude)[0];
    const auto same = [](Point a, Point b) { return distance_between(a, b) < 0.01; };
    if (!settled && !places.empty() && (likely || std::ranges::equal(points, places, same))) {
      x_ = longitude;
      y_ = latitude;
      sites_.used = {x_, y_};
      return adopt_angles();
    }
    describe_axes(settled             ? Axes::kChosen
                  : raw.units.empty() ? Axes::kUnknown
                                      : Axes::kLengths,
                  longitude, latitude);
    if (settled && likely && header_.is_nameless()) {
      raw.notices.push_back("x and y are taken as lengths; if they are degrees, give " +
                            mention("columns", raw.axes.as_degrees));
    }
    raw.places = std::move(places);
    adopt(std::move(points), false, header_.title(x_), header_.title(y_));
  }

  // Beside x and y the angles only serve the map, so a fault in them stops nothing.
  std::vector<Point> try_angles() {
    const std::vector<int> used = sites_.used;
    std::vector<Point> places;
    try {
      std::string unused;
      places = read_angles(sites_, header_.fitting(Role::kLongitude)[0],
                           header_.fitting(Role::kLatitude)[0], unused, unused);
    } catch (const InputError&) {
      places.clear();
    }
    sites_.used = used;
    return places;
  }

  Point read_point(const SiteRows::Row& row, CoordinateSystem& crs) {
    try {
      const Shapes shapes = shapes_in_cell(row[x_], crs);
      if (shapes.points.size() == 1 && shapes.polygons.empty() && shapes.point_fault.empty())
        return shapes.points[0];
    } catch (const BadShape& fault) {
      sites_.at(row).fail(fmt::format("in column {}, {}", x_ + 1, fault.cause));
    }
    sites_.at(row).fail(
        fmt::format("in column {}, {} is not one point such as POINT (3 4); other coordinates "
                    "need a column each",
                    x_ + 1, quote(row[x_])));
  }

  // Points in WKT or GeoJSON are more often degrees than x and y are, so their look decides.
  void read_shapes(bool settled, bool plane) {
    RawInstance& raw = sites_.raw;
    std::vector<Point> points;
    points.reserve(sites_.rows.size());
    CoordinateSystem named;
    for (const SiteRows::Row& row : sites_.rows) points.push_back(read_point(row, named));
    if (!settled) raw.crs = named;
    describe_axes(settled ? Axes::kChosen : Axes::kOftenDegrees, x_, x_);
    if (const auto off = std::ranges::find_if_not(points, is_place);
        (settled ? !plane : named.kind() == CoordinateSystem::Kind::kDegrees) &&
        off != points.end()) {
      sites_.at(sites_.rows[off - points.begin()])
          .fail("the point is not a longitude and a latitude");
    }
    adopt(std::move(points), settled && !plane, header_.title(x_), header_.title(x_));
  }

  SiteRows& sites_;
  const Header& header_;
  int x_ = kNoColumn;
  int y_ = kNoColumn;
};

}  // namespace

void read_positions(SiteRows& sites, int demand_column) {
  PositionReader(sites).read(demand_column);
}

}  // namespace cmst::io
