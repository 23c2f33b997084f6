// The "well-known text" in which databases and QGIS write a shape into a cell.

#include <cmath>

#include "io/document/node.hpp"
#include "io/read/features/feature.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

class WktParser {
 public:
  explicit WktParser(std::string_view text) : whole_(text), rest_(text) {}

  Shapes parse() {
    if (add_shape(0) && !trim(rest_).empty()) fail();
    return std::move(shapes_);
  }

 private:
  [[noreturn]] void fail() const { throw BadShape{quote(whole_) + " is not valid WKT"}; }

  bool take(std::string_view symbol) {
    rest_ = trim(rest_);
    return take_any(rest_, {symbol});
  }

  std::string take_keyword() {
    rest_ = trim(rest_);
    const auto length = std::ranges::find_if_not(rest_, is_letter) - rest_.begin();
    const std::string_view word = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return lower(word);
  }

  // Items in brackets, with commas between.
  void take_list(const std::function<void()>& take_item) {
    if (!take("(")) fail();
    take_item();
    while (take(",")) take_item();
    if (!take(")")) fail();
  }

  // A height and a measure may follow, and some programs put brackets around each point.
  Point take_point() {
    int brackets = 0;
    while (take("(")) ++brackets;
    std::string_view numbers = rest_.substr(0, rest_.find_first_of(",)"));
    rest_.remove_prefix(numbers.size());
    while (brackets-- > 0) {
      if (!take(")")) fail();
    }
    const std::string_view x = take_word(numbers);
    return point_of(x, take_word(numbers));
  }

  std::vector<Point> take_points() {
    std::vector<Point> points;
    take_list([&] { points.push_back(take_point()); });
    return points;
  }

  // Returns whether the text starts with a shape.
  bool add_shape(int depth) {
    const std::string keyword = take_keyword();
    std::string_view type = keyword;
    const bool multi = take_any(type, {"multi"});
    type = type.substr(0, type.find_last_not_of("zm") + 1);
    if (!is_among(type, "point linestring polygon geometrycollection")) return false;
    if (depth > kMaxNesting) fail();
    std::string modifier = take_keyword();
    if (is_among(modifier, "z m zm")) modifier = take_keyword();
    if (modifier == "empty") return true;
    if (!modifier.empty() || !trim(rest_).starts_with('(')) return false;
    const auto take_part = [&] {
      if (type == "linestring") {
        take_points();
        shapes_.has_line = true;
      } else {
        Shapes::Polygon& polygon = shapes_.polygons.emplace_back();
        take_list([&] { polygon.push_back(take_points()); });
      }
    };
    if (type == "point") {
      for (const Point& point : take_points()) shapes_.points.push_back(point);
    } else if (type == "geometrycollection") {
      take_list([&] {
        if (!add_shape(depth + 1)) fail();
      });
    } else {
      multi ? take_list(take_part) : take_part();
    }
    return true;
  }

  std::string_view whole_;
  std::string_view rest_;
  Shapes shapes_;
};

}  // namespace

Point point_of(std::string_view x, std::string_view y) {
  const auto coordinate = [](std::string_view text) {
    const std::optional<Decimal> number = parse_decimal(text);
    if (!number) throw BadShape{"a coordinate " + why_not_a_number(text)};
    if (std::abs(number->value()) > kMaxCoordinate)
      throw BadShape{"a coordinate is so large that costs could overflow"};
    return number->value();
  };
  return {coordinate(x), coordinate(y)};
}

Shapes shapes_in_cell(std::string_view cell, CoordinateSystem& crs) {
  if (cell.starts_with('{') && contains(cell, "coordinates")) return shapes_in_json(cell);
  // PostGIS puts the system in front.
  if (const std::size_t end = cell.find(';');
      lower(cell.substr(0, 5)) == "srid=" && end != std::string_view::npos) {
    const std::string_view code = cell.substr(5, end - 5);
    if (code != "0" && !crs) crs = CoordinateSystem(code);
    if (code != "0" && !crs.name().ends_with(code) && crs != CoordinateSystem(code))
      throw BadShape{"the SRID differs from that above; convert the rows to one system"};
    cell.remove_prefix(end + 1);
  }
  return WktParser(cell).parse();
}

}  // namespace cmst::io
