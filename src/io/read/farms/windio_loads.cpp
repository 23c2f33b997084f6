// What the cables and the substations of a windIO farm can carry.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/read/base/apply_rules.hpp"
#include "io/read/farms/windio_parts.hpp"
#include "io/text/amount.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

// The schema gives a cable's capacity no unit. Most files count turbines, and some give amperes or
// megawatts. A cable of so many turbines is unusual, and one of more than so many is none.
constexpr double kManyTurbines = 20;
constexpr double kMostTurbines = 100;

double number_in(const YamlNode& node) { return number_or(0, node->text); }

// In watts; 0 if the turbines differ, or if the file does not say.
double rated_power(const WindioLayout& plant) try {
  std::set<std::string> types;
  for (const YamlNode& type : plant.layout["turbine_types"].each()) types.insert(type->text);
  std::vector<YamlNode> models;
  if (types.empty()) models.push_back(plant.farm["turbines"]);
  for (const std::string& type : types) {
    if (models.size() == kMostTurbines) return 0;
    models.push_back(plant.farm["turbine_types"][type]);
  }
  std::set<double> ratings;
  for (const YamlNode& model : models) {
    const YamlNode performance = model["performance"];
    double watts = number_in(performance["rated_power"]);
    if (watts == 0) {
      for (const YamlNode& value : performance["power_curve"]["power_values"].each())
        watts = std::max(watts, number_in(value));
    }
    ratings.insert(watts);
  }
  return ratings.size() == 1 ? *ratings.begin() : 0;
} catch (const InputError&) {
  return 0;  // A farm is often passed on without its turbine's file.
}

}  // namespace

void read_windio_cables(const WindioLayout& plant, double metres, bool own_demands,
                        RawInstance& raw) {
  const std::vector<YamlNode> names = plant.cables("cable_type");
  const std::vector<YamlNode> capacities = plant.cable_capacities();
  const std::vector<YamlNode> prices = plant.cables("cost");
  const auto skip = [&raw](std::string_view cause) {
    raw.notices.push_back(fmt::format("skipped the file's cables, since {}; {} gives others", cause,
                                      mention("cables")));
  };
  if (capacities.empty()) return skip("they have no capacities");
  std::vector<StatedCable> cables;
  bool priced = prices.size() == capacities.size();
  for (std::size_t i = 0; i < capacities.size(); ++i) {
    const std::optional<Decimal> capacity = parse_decimal(capacities[i]->text);
    std::optional<Decimal> price = priced ? parse_decimal(prices[i]->text) : std::nullopt;
    if (!capacity) return skip("a capacity is no number");
    priced = price.has_value();
    cables.push_back(
        {i < names.size() ? names[i]->text : "", *capacity, price.value_or(Decimal{})});
    if (const std::string fault = fault_of_last(cables); !fault.empty()) return skip(fault);
  }
  const auto [least, most] = std::ranges::minmax(
      cables, {}, [](const StatedCable& cable) { return cable.capacity.value(); });
  // A result without cables is written with one type at a price of 1.
  if (cables.size() == 1 && most.price.value() == 1) {
    raw.capacity = most.capacity;
    return;
  }
  if (least.capacity.value() > kMostTurbines)
    return skip("their capacities seem not to count turbines");
  if (own_demands)
    return skip(fmt::format("their capacities count turbines, and {} may not", mention("demands")));
  if (least.capacity.value() > kManyTurbines || most.capacity.decimals() > 0) {
    raw.guesses.push_back(
        {"the cables' capacities count turbines, although they look like megawatts",
         "give the cables with " + mention("cables")});
  }
  if (!priced || std::ranges::all_of(
                     cables, [](const StatedCable& cable) { return cable.price.digits == 0; })) {
    raw.capacity = most.capacity;
    raw.notices.push_back(
        fmt::format("the file's cables do not each have a cost, so the costs are lengths, and the "
                    "largest cable gives the default for {}",
                    mention("capacity")));
    return;
  }
  for (StatedCable& cable : cables) {
    if (metres != 1) cable.price = without_noise(decimal_of(cable.price.value() * metres));
  }
  raw.cables = std::move(cables);
  raw.brings_rules = true;
  raw.notices.push_back(fmt::format("edges are priced by the file's cables; {} ignores them",
                                    mention("cables", "none")));
}

void read_substation_capacities(const WindioLayout& plant, const std::vector<YamlNode>& stations,
                                const ReadOptions& options, RawInstance& raw) {
  if (std::ranges::none_of(
          stations, [](const YamlNode& station) { return (*station)["capacity"].text.size(); }))
    return;
  // A sole substation takes all turbines, whatever the tree.
  if (raw.roots.size() == 1 || is_chosen(options, "max_load=none")) {
    raw.notices.emplace_back("skipped the substation's capacity");
    return;
  }
  const std::string remedy = mention("columns", "max_load=none");
  const double megawatts =
      options.demands.empty() && stations.size() == raw.roots.size() ? rated_power(plant) / 1e6 : 0;
  const double turbines = raw.size() - static_cast<double>(raw.roots.size());
  std::map<int, RootLimits> limits;
  double room = 0;
  for (std::size_t i = 0; megawatts > 0 && i < stations.size(); ++i) {
    const double capacity = number_in(stations[i]["capacity"]);
    const double most = capacity > 0 ? std::floor(capacity / megawatts * (1 + 1e-9)) : turbines;
    if (most < turbines) limits[raw.roots[i]].load = decimal_of(most);
    room += most;
  }
  if (room < turbines) {
    raw.guesses.push_back(
        {fmt::format("the substations' capacities in megawatts set no limit, since {}",
                     megawatts > 0 ? "together they are below the turbines' rated power"
                                   : "the turbines have no one known rated power"),
         "confirm that with " + remedy});
  } else if (!limits.empty()) {
    raw.limits = std::move(limits);
    raw.notices.push_back(fmt::format(
        "each substation takes as many turbines of {} MW as its capacity holds; {} ignores that",
        megawatts, remedy));
  }
}

}  // namespace cmst::io
