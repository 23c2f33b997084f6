#include "io/read/base/edge_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/describe.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {

int decimals_of_fixed_costs(const RawInstance& raw, const RuleOptions& asked,
                            bool lengths_are_costs) {
  constexpr int kMostDecimals = 6;
  int decimals = 0;
  const auto hold = [&](const std::optional<Decimal>& amount) {
    if (amount) decimals = std::max(decimals, std::min(amount->decimals(), kMostDecimals));
  };
  hold(asked.feeder_cost);
  hold(asked.opening_cost);
  if (lengths_are_costs) hold(asked.extra_length);
  for (const auto& [root, own] : raw.limits) hold(own.opening_cost);
  for (const StatedLink& link : raw.links) hold(link.cost);
  return decimals;
}

bool amends_edges(const RawInstance& raw, const RuleOptions& asked) {
  return asked.feeder_cost || asked.extra_length || asked.max_length || asked.max_feeder_length ||
         !raw.links.empty();
}

Cost fixed_cost(Decimal amount, const std::string& what, Dataset& dataset) {
  const int decimals = dataset.cost_decimals;
  const std::optional<Cost> cost = amount.scaled(decimals);
  if (!cost || *cost > Problem::max_edge_cost(dataset.problem.size())) {
    throw InputError(fmt::format("{} is so large that a tree's cost could overflow; use {}", what,
                                 decimals > 0 ? "fewer " + mention("decimals") : "a larger unit"));
  }
  const std::string rounded =
      fmt::format("fixed costs are rounded to {}, as the edges' costs are (see {}): ",
                  counted(decimals, "decimal"), mention("decimals"));
  const auto says_so = [&](const std::string& notice) { return notice.starts_with(rounded); };
  if (amount.decimals() > decimals && std::ranges::none_of(dataset.notices, says_so))
    dataset.notices.push_back(rounded + what + " counts as " + format_cost(dataset, *cost));
  return *cost;
}

EdgeTerms edge_terms_of(const RawInstance& raw, const RuleOptions& asked, Dataset& dataset) {
  EdgeTerms terms;
  if (asked.max_length) terms.max_length = asked.max_length->value();
  if (asked.max_feeder_length) terms.max_feeder_length = asked.max_feeder_length->value();
  if (asked.extra_length) terms.extra_length = asked.extra_length->value();
  if (asked.feeder_cost)
    terms.feeder_cost = fixed_cost(*asked.feeder_cost, mention("feeder-cost"), dataset);
  if (raw.cables.empty()) {
    terms.magnification =
        std::llround(std::pow(10.0, dataset.cost_decimals - dataset.direct_decimals));
    if (asked.extra_length)
      terms.extra_length_cost = fixed_cost(*asked.extra_length, mention("extra-length"), dataset);
  }
  for (const auto& [low, high, kept, capacity, cost] : raw.links) {
    EdgeTerms::Named& named = terms.named.emplace_back(EdgeTerms::Named{low, high, kept});
    if (!cost) continue;
    named.cost = fixed_cost(*cost,
                            fmt::format("the cost of the link from {} to {}",
                                        quote(dataset.labels[low]), quote(dataset.labels[high])),
                            dataset);
  }
  return terms;
}

}  // namespace cmst::io
