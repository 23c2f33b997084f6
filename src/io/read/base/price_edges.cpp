// The costs of edges that follow routes, that cables price, or that have fixed costs.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/branches.hpp"
#include "io/read/base/apply_rules.hpp"
#include "io/read/base/edge_rules.hpp"
#include "io/read/base/rate_cables.hpp"
#include "io/text/mention.hpp"
#include "rules/cables.hpp"
#include "rules/scope.hpp"

namespace cmst::io {
namespace {

// Up to here the longest edge is found exactly, also among zones or with a clearance.
constexpr int kMostSitesForLongestEdge = 2'001;

// What sets the default decimals and must not overflow: the longest edge's length, or a little
// more.
double longest_edge(const Survey& survey, bool priced) {
  const Survey::Terms& terms = survey.terms();
  const bool rerouted = terms.clearance > 0 || (terms.routes && !terms.routes->zones().empty());
  const bool quick = !rerouted || survey.size() <= kMostSitesForLongestEdge;
  return terms.direct->sites() == nullptr || (priced && quick) ? survey.longest()
                                                               : survey.overestimate();
}

// In the order of rules::cables.
std::vector<double> all_lengths(const Survey& survey) {
  std::vector<double> lengths;
  for (Vertex v = 1; v < survey.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) lengths.push_back(survey.priced_length(u, v));
  }
  return lengths;
}

// Stated lengths give exact products, if those are not too long. Otherwise the longest edge keeps
// six digits at the lowest price.
int decimals_for_products(const RawInstance& raw, const RuleOptions& asked, double longest,
                          Dataset& dataset) {
  const int of_lengths =
      std::max(dataset.direct_decimals, asked.extra_length.value_or(Decimal{}).decimals());
  double lowest = HUGE_VAL;
  double highest = 0;
  int exact = decimals_of_fixed_costs(raw, asked, false);
  for (const StatedCable& cable : raw.cables) {
    if (cable.price.digits > 0) lowest = std::min(lowest, cable.price.value());
    highest = std::max(highest, cable.price.value());
    exact = std::max(exact, of_lengths + cable.price.decimals());
  }
  for (const Cable& cable : dataset.cables) {
    if (cable.loss_price == 0) continue;
    highest = std::max(highest, cable.price_at(cable.capacity));
    lowest = std::min(lowest, cable.price_at(std::max<Load>(cable.capacity, 1)));
  }
  constexpr double kLongestExact = 1e12;
  dataset.rounded_by_default = dataset.direct->sites() != nullptr || prices_losses(dataset) ||
                               exact > kMaxDecimals ||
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

// With losses each load has a price of its own. It never falls as the load rises: each type's price
// rises, and ever fewer types hold the load.
std::vector<rules::Cable> prices_with_losses(const Source& source, double longest,
                                             const Dataset& dataset) {
  constexpr Load kMostLoads = 2'000'000;
  const Problem& problem = dataset.problem;
  Load step = 0;
  for (const Load demand : problem.demands()) step = std::gcd(step, demand);
  step = std::max<Load>(step, 1);
  const Load most = std::min(problem.capacity(), problem.total_demand());
  if (most / step > kMostLoads) {
    source.fail(fmt::format(
        "{} prices each load that a cable can have, and there are over {}; round the demands",
        mention("loss-price"), kMostLoads));
  }
  std::vector<rules::Cable> steps;
  for (Load load = 0; load <= most; load += step) {
    const double price =
        dataset.cable_for(load)->price_at(load) * std::pow(10.0, dataset.cost_decimals);
    steps.push_back({load, rules::rounding_halves_up(price, longest)});
  }
  steps.back().capacity = problem.capacity();
  return steps;
}

}  // namespace

// Costs that are exact stay so. Those that are rounded anyway keep their decimals.
int decimals_without_cables(const RawInstance& raw, const ReadOptions& options,
                            const Dataset& dataset) {
  if (options.decimals || dataset.rounded_by_default) return dataset.cost_decimals;
  return std::max(dataset.cost_decimals, decimals_of_fixed_costs(raw, options.rules, true));
}

void price_edges(const Source& source, const RawInstance& raw, const ReadOptions& options,
                 Dataset& dataset) {
  dataset.direct = std::make_shared<const Problem>(dataset.problem);
  dataset.direct_decimals = dataset.cost_decimals;
  const Problem& direct = *dataset.direct;
  const auto survey = std::make_shared<Survey>(
      Survey::Terms{.direct = dataset.direct,
                    .unit = std::pow(10.0, dataset.direct_decimals),
                    .routes = dataset.routes,
                    // An edge that is too near a site may take a detour.
                    .clearance = options.rules.detours ? 0 : dataset.clearance.value_or(0)});
  dataset.survey = survey;
  const double longest = longest_edge(*survey, !raw.cables.empty());
  const double priced = longest + options.rules.extra_length.value_or(Decimal{}).value();

  std::vector<rules::Cable> steps;
  for (const StatedCable& stated : raw.cables) {
    Cable& cable = dataset.cables.emplace_back(scaled_cable(stated, raw, options.rules, dataset));
    if (cable.name.empty()) cable.name = std::to_string(dataset.cables.size());
  }
  if (!raw.cables.empty()) {
    dataset.rounded_by_default = false;
    dataset.cost_decimals = options.decimals
                                ? *options.decimals
                                : decimals_for_products(raw, options.rules, longest, dataset);
    steps = prices_losses(dataset) ? prices_with_losses(source, priced, dataset)
                                   : price_steps(raw, priced, dataset);
    survey->set_price(steps.front().price);
  } else {
    dataset.cost_decimals = decimals_without_cables(raw, options, dataset);
  }
  survey->set_edge_terms(edge_terms_of(raw, options.rules, dataset));
  const EdgeTerms& terms = survey->terms().edges;
  if (terms.has_own_costs() && direct.form() == Problem::Form::kSites &&
      direct.size() > kMaxMatrixVertices) {
    source.fail(
        fmt::format("there are {} sites, but links with a cost of their own take at most {}",
                    direct.size(), kMaxMatrixVertices));
  }
  const double dearest = steps.empty()
                             ? survey->cost_of(longest)
                             : priced * steps.back().price + static_cast<double>(terms.feeder_cost);
  if (!(dearest + 1 < static_cast<double>(Problem::max_edge_cost(direct.size())))) {
    source.fail(fmt::format(
        "an edge of length {} costs so much that a tree's cost could overflow; "
        "use {}",
        longest, dataset.cost_decimals > 0 ? "fewer " + mention("decimals") : "a larger unit"));
  }

  Problem& problem = dataset.problem = surveyed_problem(survey);
  // One price for all loads needs no rule.
  if (steps.size() < 2) return;
  problem.add_rule(problem.survey() ? rules::surveyed_cables(std::move(steps), survey)
                                    : rules::cables(std::move(steps), all_lengths(*survey)));
}

}  // namespace cmst::io
