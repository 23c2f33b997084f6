#include "io/read/rules/datasheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/text/text.hpp"

namespace cmst::io {
namespace {

template <class Test>
std::vector<int> columns_where(const Header& header, const Test& test) {
  std::vector<int> found;
  for (int column = 0; column < header.width(); ++column) {
    if (test(header[column])) found.push_back(column);
  }
  return found;
}

// A datasheet may give a quantity for several conditions, of which only the user knows the right
// one.
int one_of(NamedTable& named, const std::vector<int>& columns, std::string_view quantity) {
  if (columns.size() > 1) {
    named.heading(columns[0])
        .fail(fmt::format("both {} and {} give the {}; keep only the one that counts",
                          named.header().title(columns[0]), named.header().title(columns[1]),
                          quantity));
  }
  return columns.empty() ? kNoColumn : columns[0];
}

// "kV" has the words k and v, as "siteX" has site and x.
bool is_in_kilovolts(const ColumnName& name) {
  const std::array<std::string, 2> apart = {"k", "v"};
  return name.has_word("kv kilovolt kilovolts") ||
         std::search(name.words.begin(), name.words.end(), apart.begin(), apart.end()) !=
             name.words.end();
}

bool is_voltage(const ColumnName& name) {
  const bool unit = is_in_kilovolts(name) || name.has_word("v volt volts");
  // U0 is the voltage to earth, Um the highest that the insulation bears, and mV/A/m a drop.
  const bool other =
      name.has_word("drop test impulse um max maximum highest u0 uo ln earth ground neutral") ||
      (name.has_word("l") && name.has_word("n")) || contains(lower(name.text), "v/a/");
  return !other && (name.has_word("voltage spannung nennspannung tension") ||
                    (unit && !name.has_word("price cost cable name")));
}

bool is_of_one_phase(const ColumnName& name) { return !name.has_word("zero loop r0 x0"); }

bool is_reactance(const ColumnName& name) {
  return is_of_one_phase(name) && name.has_word("x xl x1 reactance reaktanz");
}

bool is_resistance(const ColumnName& name) {
  return is_of_one_phase(name) && !is_reactance(name) &&
         !name.has_word("thermal insulation screen sheath") &&
         name.has_word("r r1 rac rdc resistance widerstand");
}

double volts_in(NamedTable& named, int column) {
  const ColumnName& name = named.header()[column];
  if (is_in_kilovolts(name)) return 1000;
  if (name.has_word("v volt volts")) return 1;
  named.heading(column).fail(
      fmt::format("{} states no unit; call it 'Voltage (kV)' or 'Voltage (V)'", quote(name.text)));
}

double ohms_a_metre_in(NamedTable& named, int column) {
  const ColumnName& name = named.header()[column];
  // Folding makes the sign for ohms a small omega, and that for micro a mu.
  const std::string text = fold(name.text);
  const std::size_t ohm = std::min(text.find("ohm"), text.find("\u03C9"));
  const std::string_view rest = ohm == text.npos ? "" : std::string_view(text).substr(ohm);
  const double metres = metres_priced_in(rest);
  if (metres == 0 || contains(text, "10^") || contains(text, "10-")) {
    named.heading(column).fail(fmt::format(
        "{} states no unit of ohms for a length; name it as in 'R (ohm/km)'", quote(name.text)));
  }
  constexpr std::string_view kBetweenWords = " ([{_-./,:";
  std::string_view prefix = std::string_view(text).substr(0, ohm);
  prefix = prefix.substr(0, prefix.find_last_not_of(" _-.") + 1);
  const std::string_view sign = prefix.substr(prefix.find_last_of(kBetweenWords) + 1);
  const bool milli = is_among(sign, "m milli");
  const bool micro = is_among(sign, "u \u03BC \u00B5 micro");
  return (milli ? 1e-3 : micro ? 1e-6 : 1) / metres;
}

}  // namespace

std::vector<int> rating_columns(const Header& header) {
  return columns_where(header, [](const ColumnName& name) {
    if (name.has_word("short fault sc ik isc charging earth kurzschlussstrom price cost"))
      return false;
    const Unit* const unit = load_unit_in(name.text);
    if (unit != nullptr) return unit->kind == Unit::Kind::kCurrent || name.has_word("rating rated");
    return !is_voltage(name) && name.has_word("rating ampacity current strombelastbarkeit");
  });
}

Datasheet::Datasheet(NamedTable& named) {
  const Header& header = named.header();
  voltage_.column = one_of(named, columns_where(header, is_voltage), "voltage");
  if (voltage_.column == kNoColumn) return;
  voltage_.factor = volts_in(named, voltage_.column);
  resistance_.column = one_of(named, columns_where(header, is_resistance), "resistance");
  if (resistance_.column == kNoColumn) return;
  resistance_.factor = ohms_a_metre_in(named, resistance_.column);
  reactance_.column = one_of(named, columns_where(header, is_reactance), "reactance");
  if (reactance_.column != kNoColumn) reactance_.factor = ohms_a_metre_in(named, reactance_.column);
}

std::vector<int> Datasheet::columns() const {
  std::vector<int> found = {voltage_.column, resistance_.column, reactance_.column};
  std::erase(found, kNoColumn);
  return found;
}

std::optional<StatedConductor> Datasheet::read(Table& table) const {
  if (voltage_.column == kNoColumn) return std::nullopt;
  const auto value = [&table](const Quantity& quantity, const std::string& what) {
    const double number = table.number(quantity.column, what).value();
    if (number < 0 || number > kMaxCoordinate)
      table.fail(fmt::format("{} {} is out of range", what, number));
    return number * quantity.factor;
  };
  StatedConductor conductor{value(voltage_, "the voltage")};
  if (conductor.volts == 0) table.fail("the voltage is above 0, not 0");
  if (resistance_.column != kNoColumn) conductor.resistance = value(resistance_, "the resistance");
  if (reactance_.column != kNoColumn) conductor.reactance = value(reactance_, "the reactance");
  return conductor;
}

}  // namespace cmst::io
