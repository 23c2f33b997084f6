#include "io/read/base/rate_cables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/read/base/apply_rules.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

constexpr double kMegawatt = 1e6;

double power_factor_of(const RuleOptions& rules) { return rules.power_factor.value_or(1); }

/// The watts in a unit of power, whether active or apparent; 0 for any other unit.
double watts_in(const Unit* unit, const RuleOptions& rules) {
  if (unit == nullptr) return 0;
  if (unit->kind == Unit::Kind::kApparentPower) return unit->size * power_factor_of(rules);
  return unit->kind == Unit::Kind::kPower ? unit->size : 0;
}

/// What a demand of 1 is, by the option or by the demands' own unit; 0 if neither says.
double watts_of_demand(const RuleOptions& rules, const RawInstance& raw) {
  const Heading& heading = raw.demand_heading;
  const double stated = watts_in(heading.unit, rules);
  if (!rules.rated_power) return stated;
  const double given = *rules.rated_power * kMegawatt;
  const bool counts = heading.unit == nullptr || heading.unit->kind == Unit::Kind::kTerminals;
  if (!counts && std::abs(stated - given) > 1e-9 * given) {
    heading.fail(
        fmt::format("{} makes a demand of 1 so many MW, but {} is in {}; leave the option out",
                    mention("rated-power"), heading.title, heading.unit->name));
  }
  return given;
}

void require_sound_options(const Source& source, const RuleOptions& rules, const RawInstance& raw) {
  if (rules.rated_power && *rules.rated_power <= 0)
    throw InputError(mention("rated-power") + " is above 0");
  if (power_factor_of(rules) <= 0 || power_factor_of(rules) > 1)
    throw InputError(mention("power-factor") + " is above 0, and at most 1");
  if (!rules.is_electrical()) return;
  const std::string option = mention(rules.loss_price    ? "loss-price"
                                     : rules.rated_power ? "rated-power"
                                                         : "power-factor");
  const std::string needs =
      fmt::format("{} needs a datasheet as {}, with columns such as ", option, mention("cables"));
  const Source& place =
      raw.capacity_heading.source != nullptr ? *raw.capacity_heading.source : source;
  const bool in_watts = watts_in(raw.capacity_heading.unit, rules) > 0;
  if (raw.cables.empty() || (!raw.cables[0].conductor && (rules.loss_price || !in_watts)))
    place.fail(needs + "'Voltage (kV)', 'Rating (A)' and 'R (ohm/km)'");
  if (rules.loss_price && !raw.cables[0].conductor->resistance) place.fail(needs + "'R (ohm/km)'");
  if (watts_of_demand(rules, raw) == 0 && (rules.loss_price || raw.cables[0].conductor)) {
    place.fail(fmt::format("a datasheet needs the power of a demand of 1; give it in MW with {}",
                           mention("rated-power")));
  }
}

// Loads are sums of demands, so further decimals would admit no other load.
Decimal most_demand_within(double load, int decimals) {
  // A rating that is meant to fit exactly must not fail by the rounding of a root of 3.
  constexpr double kSlack = 1 + 1e-12;
  const double scaled = std::floor(load * std::pow(10.0, decimals) * kSlack);
  Decimal amount{static_cast<std::int64_t>(std::min(scaled, static_cast<double>(kMaxSum))),
                 -decimals};
  for (; amount.exponent < 0 && amount.digits % 10 == 0; ++amount.exponent) amount.digits /= 10;
  return amount;
}

}  // namespace

bool rate_cables(const Source& source, const RuleOptions& rules, RawInstance& raw) {
  require_sound_options(source, rules, raw);
  raw.watts = watts_of_demand(rules, raw);
  if (raw.cables.empty()) return false;
  const std::string money = currency_in(raw.price_heading.title);
  if (rules.loss_price && (money.starts_with('k') || money.starts_with('M'))) {
    raw.notices.push_back(fmt::format("the prices are in {0}, so {1} counts as {2} {0} for a kW",
                                      money, mention("loss-price"), *rules.loss_price));
  }
  const std::optional<StatedConductor> first = raw.cables[0].conductor;
  const Unit* const unit = raw.capacity_heading.unit;
  const bool amperes = unit != nullptr && unit->kind == Unit::Kind::kCurrent;
  if (raw.watts == 0 || (!first && !rules.is_electrical())) return false;
  const auto differs = [&](const StatedCable& cable) {
    return first && cable.conductor->volts != first->volts;
  };
  if (std::ranges::any_of(raw.cables, differs)) {
    raw.doubt("the cables have different voltages, and are mixed as if no transformer were needed",
              "keep the rows of one voltage");
  }
  if (!amperes && watts_in(unit, rules) == 0) return false;
  int decimals = 0;
  for (const Demand& demand : raw.demands) decimals = std::max(decimals, demand.amount.decimals());
  for (StatedCable& cable : raw.cables) {
    const double watts =
        amperes ? std::numbers::sqrt3 * cable.conductor->volts * unit->size * power_factor_of(rules)
                : watts_in(unit, rules);
    cable.rated_load = cable.capacity.value() * watts / raw.watts;
    cable.capacity = most_demand_within(*cable.rated_load, std::min(decimals, kMaxDecimals));
  }
  return true;
}

Cable scaled_cable(const StatedCable& stated, const RawInstance& raw, const RuleOptions& rules,
                   const Dataset& dataset) {
  const double scale = std::pow(10.0, dataset.load_decimals);
  Cable cable{stated.name, load_within(stated.capacity, dataset), stated.price.value()};
  cable.rated_load = stated.rated_load.value_or(stated.capacity.value()) * scale;
  if (!stated.conductor || raw.watts == 0) return cable;
  const auto& [volts, resistance, reactance] = *stated.conductor;
  Conductor& conductor = cable.conductor.emplace();
  conductor.volts = volts;
  conductor.amperes = raw.watts / scale / (std::numbers::sqrt3 * volts * power_factor_of(rules));
  conductor.reactance = reactance * dataset.metres;
  if (!resistance) return cable;
  conductor.resistance = *resistance * dataset.metres;
  const double kilowatts = 3 * conductor.amperes * conductor.amperes * *conductor.resistance / 1000;
  cable.loss_price = kilowatts * rules.loss_price.value_or(0);
  return cable;
}

}  // namespace cmst::io
