// The part of cmst._native that takes Python's values in: typed cells, zones and arrays' labels.
// It also lends the package the readers' vocabulary, so that names mean the same as in a file.

#include "values.hpp"

#include <fmt/format.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <cmath>
#include <limits>

#include "io/read/held.hpp"
#include "io/read/values.hpp"
#include "io/text/amount.hpp"
#include "io/text/grid.hpp"
#include "io/text/units.hpp"
#include "io/text/vocabulary.hpp"

namespace nb = nanobind;

namespace cmst::python {
namespace {

template <class Number>
using Numbers = nb::ndarray<const Number, nb::ndim<1>, nb::device::cpu>;
using Cells = std::vector<std::pair<std::string, io::CellType>>;
using Column = std::variant<Numbers<double>, Numbers<std::int64_t>, Cells>;
using Pairs = std::vector<std::array<double, 2>>;

std::vector<io::Point> points_of(const Pairs& pairs) {
  std::vector<io::Point> points;
  for (const auto& [x, y] : pairs) points.push_back({x, y});
  return points;
}

void put_cell(io::GridBuilder& grid, int at, const Cells& column, std::size_t row) {
  if (!column[row].first.empty()) grid.put(at, column[row].first, column[row].second);
}

void put_cell(io::GridBuilder& grid, int at, const Numbers<std::int64_t>& column, std::size_t row) {
  grid.put_number(at, std::to_string(column(row)));
}

// With the digits that Python prints, so that the label 1.0 stays that.
void put_cell(io::GridBuilder& grid, int at, const Numbers<double>& column, std::size_t row) {
  if (std::isnan(column(row))) return;
  const std::string digits = fmt::format("{}", column(row));
  const bool whole = digits.find_first_of(".en") == std::string::npos;
  grid.put_number(at, whole ? digits + ".0" : digits);
}

/// Messages count the rows from 1, below the header.
std::shared_ptr<const io::Source> grid_of(const std::string& name,
                                          const std::vector<std::string>& header,
                                          const std::vector<Column>& columns) {
  io::GridBuilder grid(name, "", "row");
  // The frame is in memory already, so only the grid's own numbering limits its size.
  grid.allow_bytes(std::numeric_limits<std::uint32_t>::max());
  grid.start_row(0);
  for (int at = 0; at < std::ssize(header); ++at) grid.put_text(at, header[at]);
  const auto rows = std::visit([](const auto& column) { return column.size(); }, columns.at(0));
  for (std::size_t row = 0; row < rows; ++row) {
    grid.start_row(static_cast<int>(row) + 1);
    for (int at = 0; at < std::ssize(columns); ++at)
      std::visit([&](const auto& column) { put_cell(grid, at, column, row); }, columns[at]);
  }
  return grid.finish();
}

void add_table(io::Held& held, const std::string& role, const std::vector<std::string>& header,
               const std::vector<Column>& columns, const std::string& column,
               const std::string& crs, const Pairs& points, const Pairs& places, bool distorts) {
  io::HeldTable& table = role == "demands"  ? held.demands
                         : role == "cables" ? held.cables
                         : role == "zones"  ? held.zone_corners
                         : role == "links"  ? held.links
                         : role == "roots"  ? held.roots
                                            : held.instance;
  table = {
      grid_of(role, header, columns), column, crs, points_of(points), points_of(places), distorts};
}

void add_zone(io::Held& held, const std::string& name, bool border,
              const std::vector<Pairs>& rings) {
  using enum io::StatedZone::Kind;
  io::StatedZone zone{name, border ? kBorder : kObstacle, points_of(rings.at(0))};
  for (const Pairs& hole : std::span(rings).subspan(1)) zone.holes.push_back(points_of(hole));
  held.zones.push_back(std::move(zone));
}

// Reading runs without the GIL.
std::vector<io::Point> transform(const std::vector<io::Point>& points, const std::string& from,
                                 const std::string& to) {
  Pairs pairs;
  for (const auto& [x, y] : points) pairs.push_back({x, y});
  const nb::gil_scoped_acquire locked;
  return points_of(
      nb::cast<Pairs>(nb::module_::import_("cmst._frames").attr("transform")(pairs, from, to)));
}

void guess(io::Held& held, const std::string& choice, const std::string& remedy) {
  held.guesses.push_back({choice, remedy});
}

/// A guess that is likely enough to be wrong that it also gets a notice.
void doubt(io::Held& held, const std::string& choice, const std::string& remedy) {
  held.notices.push_back(choice + "; " + remedy);
  guess(held, choice, remedy);
}

std::vector<std::string_view> roles_of(const io::ColumnName& name) {
  std::vector<std::string_view> roles;
  for (int role = 0; role < std::ssize(io::kRoleNames); ++role) {
    if (name.fits(static_cast<io::Role>(role))) roles.push_back(io::kRoleNames[role]);
  }
  return roles;
}

void bind_vocabulary(nb::module_& module) {
  using io::ColumnName;
  nb::class_<ColumnName>(module, "ColumnName")
      .def(nb::init<std::string_view>())
      .def_prop_ro("roles", roles_of)
      .def_prop_ro("may_be_load", &ColumnName::may_be_load)
      .def_ro("length_unit", &ColumnName::length_unit)
      .def_prop_ro("load_unit", [](const ColumnName& name) {
        const io::Unit* const unit = io::load_unit_in(name.text);
        return unit == nullptr ? "" : unit->name;
      });
  module.def("names_root",
             [](std::string_view text) { return io::root_word_in(text) == io::RootWord::kSure; });
  module.def("without_noise", [](const std::string& digits) {
    const io::Decimal meant = io::without_noise(io::parse_decimal(digits).value_or(io::Decimal{}));
    return meant.digits == 0 ? digits : fmt::format("{}e{}", meant.digits, meant.exponent);
  });
}

}  // namespace

void bind_values(nb::module_& module) {
  bind_vocabulary(module);
  nb::enum_<io::CellType>(module, "CellType")
      .value("TEXT", io::CellType::kText)
      .value("NUMBER", io::CellType::kNumber)
      .value("DATE", io::CellType::kDate)
      .value("TIME", io::CellType::kTime);
  nb::class_<io::Held>(module, "Held")
      .def(nb::init<>())
      .def_rw("zones_crs", &io::Held::zones_crs)
      .def("add_table", add_table)
      .def("transform_by_geopandas", [](io::Held& held) { held.transform = transform; })
      .def("add_zone", add_zone)
      .def("notice", [](io::Held& held, const std::string& text) { held.notices.push_back(text); })
      .def("guess", guess)
      .def("doubt", doubt);
  nb::class_<io::Values>(module, "Values")
      .def(nb::init<>())
      .def_rw("labels", &io::Values::labels)
      .def_rw("roots", &io::Values::roots)
      .def_rw("root_reason", &io::Values::root_reason)
      .def_rw("on_globe", &io::Values::on_globe)
      .def_rw("crs", &io::Values::crs)
      .def_rw("unit", &io::Values::unit)
      .def_rw("demands", &io::Values::demands)
      .def_rw("demand_unit", &io::Values::demand_unit)
      .def_rw("limits", &io::Values::limits)
      .def_rw("opening_costs", &io::Values::opening_costs);
}

}  // namespace cmst::python
