#include "io/read/base/settle_amounts.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "io/read/base/rate_cables.hpp"
#include "io/text/amount.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "io/text/units.hpp"
#include "io/text/vocabulary.hpp"

namespace cmst::io {
namespace {

void remove_noise(RawInstance& raw) {
  bool said = false;
  const auto clean = [&](Decimal& amount) {
    const Decimal meant = without_noise(amount);
    if (meant.digits != amount.digits && !std::exchange(said, true)) {
      raw.notices.push_back(fmt::format("floating-point noise is removed: {} counts as {}",
                                        amount.value(), meant.value()));
    }
    amount = meant;
  };
  for (Demand& demand : raw.demands) clean(demand.amount);
  if (raw.capacity) clean(*raw.capacity);
  for (auto& [root, limits] : raw.limits) {
    if (limits.load) clean(*limits.load);
    if (limits.opening_cost) clean(*limits.opening_cost);
  }
  for (StatedCable& cable : raw.cables) {
    clean(cable.capacity);
    clean(cable.price);
  }
}

// Exact for a power of ten, and otherwise good to the 15 digits that a double holds.
Decimal times(Decimal amount, double factor) {
  const int power = static_cast<int>(std::lround(std::log10(factor)));
  if (std::abs(factor / std::pow(10.0, power) - 1) > 1e-12)
    return parse_decimal(fmt::format("{:.15g}", amount.value() * factor)).value_or(amount);
  if (amount.digits != 0) amount.exponent += power;
  for (; amount.exponent < 0 && amount.digits % 10 == 0 && !amount.cut; ++amount.exponent)
    amount.digits /= 10;
  return amount;
}

// A title or a comment may state a unit for the whole table, as in "All loads in kW".
const Unit* unit_in_titles(const RawInstance& raw, Role role) {
  for (const Leftover& line : raw.leftovers) {
    const ColumnName title(line.title);
    const bool loads = role == Role::kDemand;
    if (!line.values.empty() ||
        !title.has_word(loads ? "demand demands load loads" : "distance distances length lengths"))
      continue;
    if (const Unit* const unit = loads ? load_unit_in(line.title) : find_unit(title.length_unit))
      return unit;
  }
  return nullptr;
}

// What a limit under this heading is to be multiplied by, to be in the unit of the demands.
double factor_to_demands(const Heading& limit, const RawInstance& raw, RawInstance& said) {
  const Unit* const from = limit.unit;
  if (from == nullptr) return 1;
  const Unit* to = raw.demand_heading.unit;
  if (to == nullptr && !raw.demands.empty()) to = unit_in_titles(raw, Role::kDemand);
  if (from == to) return 1;
  if (to == nullptr && from->kind == Unit::Kind::kTerminals) return 1;
  if (raw.demands.empty()) {
    limit.fail(fmt::format(
        "{} is {}, but each terminal has a demand of 1; give the terminals "
        "demands in that unit, or state this limit as a number of terminals{}",
        limit.title, describe(from->kind),
        &limit == &raw.capacity_heading ? fmt::format("; or give {}, for a datasheet with voltages",
                                                      mention("rated-power", "MW"))
                                        : ""));
  }
  if (to == nullptr) {
    said.guess(fmt::format("the demands are taken to be in {}, as {} is", from->name, limit.title),
               fmt::format("state their unit in their header, as in 'demand ({})'", from->name));
    return 1;
  }
  if (describe(from->kind) != describe(to->kind)) {
    limit.fail(fmt::format("{} is {}, but {} is {}; state both in {}", limit.title,
                           describe(from->kind), raw.demand_heading.title, describe(to->kind),
                           to->name));
  }
  said.notices.push_back(fmt::format("{} is converted to {}, the unit of the demands{}",
                                     limit.title, to->name,
                                     from->kind == to->kind ? "" : ", at a power factor of 1"));
  return from->size / to->size;
}

double longest_length(const RawInstance& raw) {
  if (const auto* const metric = raw.metric()) return metric->longest();
  const auto* const matrix = std::get_if<CostMatrix>(&raw.costs);
  const CostList& costs = matrix != nullptr ? matrix->costs : std::get<EdgeList>(raw.costs).costs;
  return Decimal{costs.largest(), -costs.decimals()}.value();
}

// What a price is to be multiplied by, to be for one unit of the lengths.
double factor_to_lengths(RawInstance& raw) {
  // No network of cables spans so many kilometres or miles.
  constexpr double kSurelyMetres = 500;
  constexpr double kLongUnit = 100;
  const std::string& title = raw.price_heading.title;
  const double priced = metres_priced_in(title);
  if (priced == 0 && contains(title, '/') && !currency_in(title).empty()) {
    raw.doubt(title + " names no known length, and is taken as the price of one unit of length",
              "name it as in 'Price (EUR/m)' or 'Price (USD/kft)', or just 'price'");
  }
  if (priced == 0) return 1;
  const Unit* own = find_unit(raw.on_globe() ? "m" : raw.units);
  if (own == nullptr && raw.metric() == nullptr) own = unit_in_titles(raw, Role::kCost);
  if (own != nullptr) {
    if (own->size != priced)
      raw.notices.push_back(
          fmt::format("{} is converted to the price of one {}", title, own->name));
    return own->size / priced;
  }
  if (priced == 1) return 1;
  const bool metres = priced >= kLongUnit && longest_length(raw) >= kSurelyMetres;
  raw.guess(metres ? fmt::format("the lengths are taken as metres, and {} is converted", title)
                   : fmt::format("{} is taken as the price of one unit of length", title),
            "state the unit of the lengths in their header, as in 'x (m)', or none for the price");
  return metres ? 1 / priced : 1;
}

// A datasheet gives amperes, often under the bare name "capacity".
void doubt_large_cables(RawInstance& raw) {
  constexpr double kFewAmperes = 100;
  const auto huge = [&](const StatedCable& cable) {
    return cable.capacity.value() > std::max<double>(kFewAmperes, raw.size());
  };
  const Heading& heading = raw.capacity_heading;
  if (heading.source == nullptr || heading.unit != nullptr || !raw.demands.empty() ||
      !std::ranges::all_of(raw.cables, huge))
    return;
  raw.notices.emplace_back(
      "each cable could carry all terminals; a capacity counts terminals, not amperes or "
      "kilowatts");
  raw.guess(heading.title + " counts terminals", "call that column 'capacity (terminals)'");
}

}  // namespace

void convert_to_demands(std::span<Decimal* const> limits, const Heading& heading,
                        const RawInstance& raw, RawInstance& said) {
  const double factor = limits.empty() ? 1 : factor_to_demands(heading, raw, said);
  for (Decimal* const limit : limits) *limit = times(*limit, factor);
}

void settle_amounts(const Source& source, const RuleOptions& rules, RawInstance& raw) {
  remove_noise(raw);
  const bool rated = rate_cables(source, rules, raw);
  if (!raw.limits.empty()) {
    const double factor = factor_to_demands(raw.max_load_heading, raw, raw);
    for (auto& [root, limits] : raw.limits) {
      if (limits.load) limits.load = times(*limits.load, factor);
    }
  }
  if (raw.cables.empty()) return;
  doubt_large_cables(raw);
  if (raw.cables[0].conductor && raw.watts > 0 && metres_in(raw.units) == 0) {
    // A datasheet's ohms are for true lengths, so lengths without a unit are metres.
    const Unit* const titled = raw.metric() == nullptr ? unit_in_titles(raw, Role::kCost) : nullptr;
    raw.units = titled != nullptr ? titled->name : "m";
  }
  const double of_capacity = rated ? 1 : factor_to_demands(raw.capacity_heading, raw, raw);
  const double of_price = factor_to_lengths(raw);
  for (StatedCable& cable : raw.cables) {
    cable.capacity = times(cable.capacity, of_capacity);
    cable.price = times(cable.price, of_price);
  }
}

void notice_near_miss(Dataset& dataset) {
  // Only a demand of more digits than a float32 holds can miss by so little.
  constexpr Load kLong = 1'000'000;
  const Problem& problem = dataset.problem;
  for (const Load demand : problem.demands()) {
    if (demand < kLong || dataset.load_decimals == 0 || demand > problem.capacity()) continue;
    const Load count = problem.capacity() / demand + 1;
    if (count >= problem.size() || count * demand - problem.capacity() > problem.capacity() / kLong)
      continue;
    dataset.notices.push_back(
        fmt::format("{} demands of {} exceed the capacity by less than a millionth; if they are "
                    "meant to fit, round them down",
                    count, format_scaled(demand, dataset.load_decimals)));
    return;
  }
}

}  // namespace cmst::io
