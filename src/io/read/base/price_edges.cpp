// The costs of edges that follow routes, or that cables price.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/read/base/apply_rules.hpp"
#include "io/text/mention.hpp"
#include "rules/rules.hpp"
#include "rules/scope.hpp"

namespace cmst::io {
namespace {

constexpr double kAbsent = -1;

// Visits the pairs u < v in the order that rules::cables has for its lengths.
template <class Visit>
void for_each_length(std::vector<double>& lengths, const Visit& visit) {
  auto length = lengths.begin();
  for (Vertex v = 1; length != lengths.end(); ++v) {
    for (Vertex u = 0; u < v; ++u) visit(u, v, *length++);
  }
}

std::vector<double> measure(const Dataset& dataset) {
  const auto size = static_cast<std::size_t>(dataset.problem.size());
  const geometry::Routes* const routes = dataset.routes.get();
  std::vector<double> lengths(size * (size - 1) / 2);
  for_each_length(lengths, [&](Vertex u, Vertex v, double& length) {
    const bool barred =
        routes != nullptr &&
        (!routes->exists(u, v) || routes->site_within(u, v, dataset.clearance.value_or(0)));
    length = barred || !dataset.direct->has_edge(u, v) ? kAbsent : dataset.length(u, v);
  });
  return lengths;
}

// Stated lengths give exact products, if those are not too long. Otherwise the longest edge keeps
// six digits at the lowest price.
int decimals_for_products(const RawInstance& raw, double longest, Dataset& dataset) {
  double lowest = HUGE_VAL;
  double highest = 0;
  int exact = 0;
  for (const StatedCable& cable : raw.cables) {
    if (cable.price.digits > 0) lowest = std::min(lowest, cable.price.value());
    highest = std::max(highest, cable.price.value());
    exact = std::max(exact, dataset.direct_decimals + cable.price.decimals());
  }
  constexpr double kLongestExact = 1e12;
  dataset.rounded_by_default = dataset.direct->sites() != nullptr || exact > kMaxDecimals ||
                               longest * highest * std::pow(10.0, exact) > kLongestExact;
  if (!dataset.rounded_by_default) return exact;
  return highest == 0 ? 0 : decimals_for_six_digits(longest * lowest);
}

// Each load's least price, on the scale of the costs, with one entry for each price.
std::vector<rules::Cable> price_steps(const RawInstance& raw, double longest,
                                      const Dataset& dataset) {
  std::vector<rules::Cable> steps;
  const Load capacity = dataset.problem.capacity();
  for (Load load = 0; load <= capacity; load = steps.back().capacity + 1) {
    const Cable* const cable = dataset.cable_for(load);
    Decimal stated = raw.cables[cable - dataset.cables.data()].price;
    stated.exponent += dataset.cost_decimals;
    const double price = rules::rounding_halves_up(stated.value(), longest);
    if (steps.empty() || steps.back().price != price) steps.push_back({0, price});
    steps.back().capacity = std::min(cable->capacity, capacity);
  }
  return steps;
}

// As the instance rounds a straight edge of this length.
double rounded_as_distance(const Problem& direct, double length) {
  const Metric::Kind kind = direct.sites()->kind();
  if (!direct.sites()->whole()) return geometry::round_length(length * direct.scale());
  return Metric(kind, {{0, 0}, {length, 0}}).scaled(0, 1, direct.scale());
}

}  // namespace

void price_edges(const Source& source, const RawInstance& raw, const ReadOptions& options,
                 Dataset& dataset) {
  dataset.direct = std::make_shared<const Problem>(dataset.problem);
  dataset.direct_decimals = dataset.cost_decimals;
  const Problem& direct = *dataset.direct;
  std::vector<double> lengths = measure(dataset);
  const double longest = lengths.empty() ? 0 : std::max(0.0, std::ranges::max(lengths));

  std::vector<rules::Cable> steps;
  for (const auto& [name, capacity, price] : raw.cables) {
    dataset.cables.push_back({name.empty() ? std::to_string(dataset.cables.size() + 1) : name,
                              load_within(capacity, dataset), price.value()});
  }
  if (!raw.cables.empty()) {
    dataset.rounded_by_default = false;
    dataset.cost_decimals =
        options.decimals ? *options.decimals : decimals_for_products(raw, longest, dataset);
    steps = price_steps(raw, longest, dataset);
  }
  const double dearest = steps.empty() ? longest * direct.scale() : longest * steps.back().price;
  if (!(dearest + 1 < static_cast<double>(Problem::max_edge_cost(direct.size())))) {
    source.fail(fmt::format(
        "an edge of length {} costs so much that a tree's cost could overflow; "
        "use {}",
        longest, dataset.cost_decimals > 0 ? "fewer " + mention("decimals") : "a larger unit"));
  }

  const bool listed = direct.form() == Problem::Form::kEdges;
  std::vector<Problem::Edge> edges;
  Problem& problem = dataset.problem;
  if (!listed) problem = Problem(direct.demands(), direct.capacity());
  for_each_length(lengths, [&](Vertex u, Vertex v, double& length) {
    if (length == kAbsent) {
      length = 0;
      return;
    }
    const Cost cost = !steps.empty() ? std::llround(length * steps[0].price)
                      : dataset.routes->bends(u, v)
                          ? std::llround(rounded_as_distance(direct, length))
                          : direct.cost(u, v);
    listed ? edges.push_back({u, v, cost}) : problem.set_cost(u, v, cost);
  });
  if (listed) problem = Problem(direct.demands(), direct.capacity(), edges);
  problem.set_roots(direct.roots());
  // One price for all loads needs no rule.
  if (steps.size() > 1) problem.add_rule(rules::cables(std::move(steps), std::move(lengths)));
}

}  // namespace cmst::io
