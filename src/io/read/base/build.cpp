#include "io/read/base/build.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "io/read/base/apply_rules.hpp"
#include "io/read/base/junctions.hpp"
#include "io/read/base/leftovers.hpp"
#include "io/read/base/matrix_gaps.hpp"
#include "io/read/base/plausibility.hpp"
#include "io/read/base/second_file.hpp"
#include "io/read/base/settle_amounts.hpp"
#include "io/read/base/settle_coordinates.hpp"
#include "io/text/amount.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

// The raw instance's vertices, the roots first and the others in the file's order.
std::vector<int> roots_first(const RawInstance& raw, const std::vector<int>& roots) {
  std::vector<char> is_root(raw.size(), 0);
  for (const int root : roots) is_root[root] = 1;
  std::vector<int> order = roots;
  for (int v = 0; v < raw.size(); ++v) {
    if (!is_root[v]) order.push_back(v);
  }
  return order;
}

Decimal stated_capacity(const Source& source, const RawInstance& raw, const std::string& option) {
  if (option.empty()) {
    if (!raw.capacity)
      source.fail("the file gives no capacity; set one with " + mention("capacity"));
    if (raw.capacity->digits < 0) source.fail("the capacity is negative");
    return *raw.capacity;
  }
  const std::optional<Decimal> capacity = parse_decimal(trim(option));
  if (!capacity) throw InputError("the capacity " + why_not_a_number(option));
  if (capacity->digits < 0) throw InputError("the capacity " + quote(option) + " is negative");
  return without_noise(*capacity);
}

// No subtree holds more than the largest cable carries.
Decimal chosen_capacity(const Source& source, const RawInstance& raw, const ReadOptions& options,
                        Dataset& dataset) {
  const std::string& option = options.capacity;
  if (raw.cables.empty() && option.empty() && !raw.capacity && !options.needs_capacity) return {};
  if (raw.cables.empty()) return stated_capacity(source, raw, option);
  const Decimal greatest = std::ranges::max(raw.cables, {}, [](const StatedCable& cable) {
                             return cable.capacity.value();
                           }).capacity;
  if (option.empty() && !raw.capacity) return greatest;
  const Decimal stated = stated_capacity(source, raw, option);
  if (stated.value() > greatest.value()) {
    dataset.notices.push_back(fmt::format("the capacity is {}, not {}: no cable carries more",
                                          greatest.value(), stated.value()));
    return greatest;
  }
  if (option.empty() && stated.value() < greatest.value()) {
    dataset.notices.push_back(
        fmt::format("the capacity is the file's {}, though a cable carries {}; {} sets another",
                    stated.value(), greatest.value(), mention("capacity")));
  }
  return stated;
}

// Gives the dataset a problem without edges, its demands and capacity on the finest scale that any
// of them needs.
void set_loads(const Source& source, RawInstance& raw, const std::vector<int>& order, int roots,
               Decimal capacity, Dataset& dataset) {
  const bool stated = !raw.demands.empty();
  if (!stated) raw.demands.assign(raw.size(), {{1}, &source, nullptr, true});
  for (const int root : std::span(order).first(roots)) {
    if (const Decimal own = raw.demands[root].amount; stated && own.digits != 0) {
      dataset.notices.push_back(fmt::format("the root {} has a demand of {}, which is ignored",
                                            quote(raw.labels[root]), own.value()));
    }
    raw.demands[root] = {{0}, &source, nullptr, true};
  }
  int decimals = capacity.decimals();
  for (const Demand& demand : raw.demands) {
    decimals = std::max(decimals, demand.amount.decimals());
  }
  decimals = std::min(decimals, kMaxDecimals);
  const auto exactly = [decimals](Decimal number) {
    return number.decimals() > decimals ? std::nullopt : number.scaled(decimals);
  };

  std::vector<Load> demands;
  Load total = 0;
  for (const int v : order) {
    const Demand& demand = raw.demands[v];
    const auto fail = [&](std::string_view cause) {
      demand.source->fail(demand.where,
                          fmt::format("the demand of {} {}", quote(raw.labels[v]), cause));
    };
    if (!demand.given) fail("is missing; only the root may be without one");
    if (demand.amount.digits < 0) fail(fmt::format("is negative: {}", demand.amount.value()));
    const Load amount = exactly(demand.amount).value_or(kMaxSum + 1);
    if (amount > kMaxSum - total) {
      fail(
          fmt::format("could overflow a load at {} decimals; round the demands and the capacity, "
                      "or use a larger unit",
                      decimals));
    }
    total += amount;
    demands.push_back(amount);
  }
  const std::optional<Load> limit = exactly(capacity);
  if (!limit) source.fail(fmt::format("the capacity has too many digits at {} decimals", decimals));
  if (!stated) raw.demands.clear();
  dataset.load_decimals = decimals;
  dataset.problem = Problem(std::move(demands), *limit, {});
}

// Where only some labels start with #, their rows may have been meant as comments.
void notice_hashed_labels(const std::vector<std::string>& labels, Dataset& dataset) {
  const auto hashed = [](const std::string& label) { return label.starts_with('#'); };
  const auto first = std::ranges::find_if(labels, hashed);
  if (first == labels.end() || std::ranges::all_of(labels, hashed)) return;
  dataset.notices.push_back(
      fmt::format("{} is read as a vertex: a row that starts with # is no comment if it has more "
                  "cells",
                  quote(*first)));
}

void take_listed_rules(const RuleOptions& rules, RawInstance& raw) {
  for (std::size_t count = 1; count <= rules.cable_list.size(); ++count) {
    const std::string fault = fault_of_last(std::span(rules.cable_list).first(count));
    if (!fault.empty()) throw InputError(fmt::format("cable {}: {}", count, fault));
  }
  if (!rules.cable_list.empty()) raw.cables = rules.cable_list;
  if (!rules.zone_list.empty()) raw.zones = rules.zone_list;
}

CostList* stated_costs(RawInstance& raw) {
  if (auto* const matrix = std::get_if<CostMatrix>(&raw.costs)) return &matrix->costs;
  auto* const list = std::get_if<EdgeList>(&raw.costs);
  return list == nullptr ? nullptr : &list->costs;
}

void note_idle_cost_options(RawInstance& raw, const ReadOptions& options, Dataset& dataset) {
  const CostList* const costs = stated_costs(raw);
  const auto* const metric = raw.metric();
  if (options.decimals && metric != nullptr && metric->whole() && raw.cables.empty()) {
    dataset.notices.emplace_back(
        mention("decimals") +
        " has no effect: this EDGE_WEIGHT_TYPE makes distances whole numbers");
  }
  if (options.symmetrize != ReadOptions::Symmetrize::kRefuse && !raw.symmetrized) {
    dataset.notices.emplace_back(mention("symmetrize") +
                                 " has no effect: no edge has two different costs");
  }
  if (options.no_edge.empty()) return;
  if (costs == nullptr) {
    dataset.notices.emplace_back(mention("no-edge") + " has no effect: the costs are distances");
  } else if (options.no_edge != "none" && !costs->met_no_edge()) {
    dataset.notices.push_back(
        fmt::format("{} has no effect: no cost is {}", mention("no-edge"), quote(options.no_edge)));
  }
}

std::string describe_reading(const RawInstance& raw, const ReadOptions& options,
                             const std::vector<int>& roots, bool on_globe) {
  const std::string units = on_globe            ? "metres on WGS 84"
                            : raw.units.empty() ? "the file's units"
                                                : raw.units;
  return fmt::format(
      "{}{}; {} in {}; {} {}, {}", raw.format, raw.columns.empty() ? "" : " (" + raw.columns + ")",
      raw.cables.empty() ? "costs" : "lengths", units, roots.size() == 1 ? "root" : "roots",
      raw.quote_labels(roots), options.roots.empty() ? raw.root_reason : "by " + mention("root"));
}

void refuse_guesses(const Source& source, const std::vector<Guess>& guesses) {
  if (guesses.empty()) return;
  std::string message =
      source.message(nullptr, mention("strict") + " refuses what the reader would have to guess:");
  // On one line, since a message's line breaks are escaped like those of the user's text.
  int number = 0;
  for (const auto& [choice, remedy] : guesses) {
    if (guesses.size() > 1) message += fmt::format(" ({})", ++number);
    message += fmt::format(" {}; {}", printable(choice), printable(remedy));
  }
  throw InputError(message);
}

// TSPLIB writes the latitude first, as degrees.minutes.
std::vector<Point> places_of(const Metric& metric) {
  if (metric.kind() == Metric::Kind::kGeodesic) return metric.coordinates();
  std::vector<Point> places;
  if (metric.kind() != Metric::Kind::kGeo) return places;
  for (const Point& point : metric.coordinates()) {
    places.push_back({geometry::degrees_of_geo(point.y), geometry::degrees_of_geo(point.x)});
  }
  return places;
}

}  // namespace

Dataset build(const Source& source, RawInstance raw, const ReadOptions& options) {
  take_listed_rules(options.rules, raw);
  settle_coordinates(source, options, raw);
  settle_zones(source, options, raw);
  doubt_roots_and_loads(source, options, raw);
  add_roots(source, options, raw);
  notice_implausible_sites(raw);
  CostList* const costs = stated_costs(raw);
  if (costs != nullptr) costs->settle(raw.size());
  settle_gaps(source, options, raw);
  settle_amounts(source, options.rules, raw);
  Dataset dataset;
  dataset.rounded_by_default = costs != nullptr && costs->rounded();
  if (dataset.rounded_by_default) {
    raw.notices.push_back(fmt::format(
        "the costs have more digits than can be summed exactly, and are rounded as by {}",
        mention("decimals", std::to_string(costs->decimals()))));
  }
  dataset.name = std::move(raw.name);
  dataset.encoding = options.encoding;
  dataset.notices = std::move(raw.notices);
  dataset.guesses = std::move(raw.guesses);
  notice_hashed_labels(raw.labels, dataset);
  const std::vector<int> roots = raw.chosen_roots(source, options);
  std::vector<int> order = roots_first(raw, roots);
  const auto root_count = static_cast<int>(roots.size());
  const int sites = put_junctions_last(source, options, root_count, raw, order);
  const Decimal capacity = chosen_capacity(source, raw, options, dataset);
  set_loads(source, raw, order, root_count, capacity, dataset);
  notice_near_miss(dataset);
  raw.symmetrized |= fill_costs(source, raw, order, options, dataset);
  dataset.problem.set_roots(root_count);
  note_idle_cost_options(raw, options, dataset);
  const auto* const metric = raw.metric();
  if (metric != nullptr && raw.points.empty()) raw.points = metric->map();
  if (metric != nullptr && raw.places.empty()) {
    raw.places = places_of(*metric);
    dataset.on_globe = !raw.places.empty();
  }
  dataset.crs = std::move(raw.crs);
  dataset.metres = metres_in(raw.units);
  if (raw.demand_heading.unit != nullptr) dataset.load_unit = raw.demand_heading.unit->name;
  dataset.currency = currency_in(raw.price_heading.title);
  dataset.power_factor = options.rules.power_factor.value_or(1);
  dataset.reading = describe_reading(raw, options, roots, dataset.on_globe && !metric->whole());
  dataset.file_positions = order;
  for (const int v : order) {
    if (!raw.places.empty()) dataset.places.push_back(raw.places[v]);
    dataset.labels.push_back(std::move(raw.labels[v]));
    if (!raw.points.empty()) dataset.points.push_back(raw.points[v]);
  }
  if (options.rules.junctions != RuleOptions::Junctions::kNone)
    keep_sites(source, options, sites, dataset);
  order.resize(sites);
  apply_rules(source, raw, order, options, dataset);
  if (options.strict) refuse_guesses(source, dataset.guesses);
  return dataset;
}

}  // namespace cmst::io
