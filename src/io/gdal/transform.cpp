#include "io/gdal/transform.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/gdal/programs.hpp"
#include "io/text/decimal.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {

std::vector<Point> transform_by_gdal(const std::string& path, const std::vector<Point>& points,
                                     const CoordinateSystem& from, const CoordinateSystem& to) {
  const std::string task =
      fmt::format("transforming from {} to {}", quote(from.name()), quote(to.name()));
  const GdalFolder folder(path, task);
  std::string table = "WKT,number\n";
  for (const auto& [x, y] : points) table += fmt::format("POINT ({} {}),0\n", x, y);
  const std::string answer =
      folder.run({"ogr2ogr", "-f", "CSV", "-lco", "GEOMETRY=AS_XY", "-s_srs", from.definition(),
                  "-t_srs", to.definition(), "/vsistdout/", folder.put("points.csv", table)});
  std::string_view rows = answer;
  take_line(rows);
  std::vector<Point> moved;
  for (const auto& [x, y] : points) {
    std::string_view row = take_line(rows);
    const double east = number_or(NAN, take_until(row, ','));
    const double north = number_or(NAN, take_until(row, ','));
    if (!std::isfinite(east + north))
      throw InputError(fmt::format("{}: {} fails for {}, {}", printable(path), task, x, y));
    moved.push_back({east, north});
  }
  return moved;
}

}  // namespace cmst::io
