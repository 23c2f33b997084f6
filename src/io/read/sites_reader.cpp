// A table with a row for each site: a label, two coordinates and perhaps a demand.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "io/read/readers.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

double read_angle(const Table& table, int column, bool latitude) {
  const std::string_view what = latitude ? "the latitude" : "the longitude";
  const std::string_view text = table.cell(column);
  const std::optional<double> degrees = parse_angle(text, latitude ? "NS" : "EW");
  if (!degrees)
    table.fail(fmt::format("in column {}, {} {}", column + 1, what, why_not_a_number(text)));
  const int lowest = latitude ? -90 : -180;
  const int highest = latitude ? 90 : 360;
  if (*degrees < lowest || *degrees > highest) {
    table.fail(
        fmt::format("{} {} is not within {} and {} degrees", what, quote(text), lowest, highest));
  }
  return *degrees;
}

double read_length(Table& table, int column, std::string_view what) {
  const double value = table.number(column, what).value();
  if (std::abs(value) > kMaxCoordinate) {
    table.fail(fmt::format("{} {} is so large that costs could overflow", what,
                           quote(table.cell(column))));
  }
  return value;
}

// A site may be called Total too, but its coordinates are neither empty nor the sums of the others.
bool sums_columns(Table& table, int x, int y, const std::vector<Point>& points) {
  if (!looks_like_number(table.cell(x)) || !looks_like_number(table.cell(y))) {
    return table.cell(x).empty() && table.cell(y).empty();
  }
  Point sum;
  for (const Point& point : points) sum = {sum.x + point.x, sum.y + point.y};
  const double miss =
      std::hypot(table.number(x, "x").value() - sum.x, table.number(y, "y").value() - sum.y);
  return points.size() > 1 && miss < 1e-5 * std::hypot(sum.x, sum.y);
}

// Programs for maps often name longitude and latitude x and y.
bool resemble_degrees(const std::vector<Point>& points) {
  const Point first = points.front();
  const auto near = [first](Point p) { return std::hypot(p.x - first.x, p.y - first.y) < 1; };
  return points.size() > 2 && std::abs(first.x) <= 180 && std::abs(first.y) <= 90 &&
         std::hypot(first.x, first.y) > 5 && std::ranges::all_of(points, near);
}

}  // namespace

RawInstance read_sites(Table& table, const Header& header) {
  // Full names of angles outrank the bare letters E and N, which often hold the hemisphere.
  bool plane = header.has(Role::kX) && header.has(Role::kY);
  if (plane && header.has(Role::kLatitude) && header.has(Role::kLongitude)) {
    plane = lower(header.name(header.column(Role::kX, table))) != "e";
  }
  const int x = header.column(plane ? Role::kX : Role::kLongitude, table);
  const int y = header.column(plane ? Role::kY : Role::kLatitude, table);
  const int demand = header.column(Role::kDemand, table);
  int label = header.column(Role::kLabel, table);
  if (label == kNoColumn) {
    // Whatever it is called, the last column before the numbers holds the labels.
    label = std::min({x, y, demand == kNoColumn ? x : demand}) - 1;
    if (label > 0 && header.name(label).empty()) label = kNoColumn;
  }
  std::vector<int> numeric = {x, y};
  if (demand != kNoColumn) numeric.push_back(demand);
  table.set_numeric(numeric);

  RawInstance raw;
  header.note_unused({label, x, y, demand}, raw.notices);
  if (demand == kNoColumn && !raw.notices.empty()) raw.notices.back() += "; none is a demand";
  std::vector<Point> points;
  std::unordered_map<std::string, const char*> seen;
  while (table.next()) {
    if (table.is_total() && sums_columns(table, x, y, points)) {
      raw.notices.push_back(table.total_notice());
      break;
    }
    require_size(table.source(), table.where(), raw.size() + 1);
    table.require_width(header);
    const std::string& name = raw.labels.emplace_back(
        label == kNoColumn ? std::to_string(raw.size() + 1) : table.label(label, "the label"));
    if (const auto [first, fresh] = seen.emplace(name, table.where()); !fresh) {
      table.fail(fmt::format("duplicate label {}: it is also on line {}", quote(name),
                             table.source().line_of(first->second)));
    }
    points.push_back(plane ? Point{read_length(table, x, "x"), read_length(table, y, "y")}
                           : Point{read_angle(table, x, false), read_angle(table, y, true)});
    if (demand != kNoColumn) raw.demands.push_back(read_demand(table, demand));
  }
  if (points.empty()) table.source().fail("there are no sites below the header");
  if (plane && resemble_degrees(points)) {
    raw.notices.emplace_back(
        "x and y are taken as lengths; if they are degrees, name the columns lon and lat");
  }
  raw.costs = Metric(plane ? Metric::Kind::kEuclidean : Metric::Kind::kGeodesic, std::move(points));
  return raw;
}

}  // namespace cmst::io
