#include "io/read_tree/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "io/describe.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/root_choice.hpp"

namespace cmst::io {
namespace {

// A gap may have been rounded to a hundredth of a percent.
constexpr double kGapSlack = 1e-4;

std::string as_stated(Decimal number) {
  const int decimals = std::min(number.decimals(), kMaxDecimals);
  const std::optional<Cost> exact = number.scaled(decimals);
  return exact ? format_scaled(*exact, decimals) : fmt::format("{}", number.value());
}

std::string likely_cause(const StatedTree& stated, const Dataset& dataset) {
  const auto has_cable = [](const StatedEdge& edge) { return !edge.cable.empty(); };
  const auto has_bend = [](const StatedEdge& edge) { return edge.route.size() > 2; };
  std::string missing;
  if (dataset.cables.empty() && std::ranges::any_of(stated.edges, has_cable))
    missing = mention("cables");
  if (dataset.zone_names.empty() && std::ranges::any_of(stated.edges, has_bend))
    missing += (missing.empty() ? "" : " and ") + mention("zones");
  const EdgeTerms& terms = dataset.edge_terms();
  for (const auto& [kind, option, given] :
       {std::tuple("feeder_cost", "feeder-cost", terms.feeder_cost > 0),
        {"extra_length", "extra-length", terms.extra_length > 0},
        {"kept_links", "links", terms.has_own_costs()},
        {"opening_cost", "opening-cost", RootChoice(dataset.problem).matters}}) {
    if (!given && contains(stated.claims.kinds_of_cost, kind))
      add_item(missing, mention(option), " and ");
  }
  if (!missing.empty())
    return fmt::format(" (was it made with {}? Give the rules that it was made with)", missing);
  if (dataset.rules_from_file)
    return fmt::format(" (was it made with {} or {}?)", mention("cables", "none"),
                       mention("zones", "none"));
  return dataset.rounded_by_default ? fmt::format(" (was it made with {}?)", mention("decimals"))
                                    : "";
}

}  // namespace

std::vector<Violation> judge_claims(const StatedTree& stated, std::optional<Cost> cost,
                                    const Dataset& dataset) {
  const Claims& claims = stated.claims;
  const auto scaled = [&](Decimal number) {
    return number.scaled(dataset.cost_decimals).value_or(number.digits < 0 ? -kNoTree : kNoTree);
  };
  std::vector<Violation> found;
  if (cost && claims.cost && scaled(*claims.cost) != *cost) {
    found.push_back({"cost", fmt::format("the file states a cost of {}, but its edges cost {}{}",
                                         as_stated(*claims.cost), format_cost(dataset, *cost),
                                         likely_cause(stated, dataset))});
  }
  const std::string status = lower(claims.status);
  if (cost && status == "infeasible")
    found.push_back({"status", "the file has the status infeasible, and yet a tree"});
  if (!cost && !claims.cost) return found;

  const Cost own = claims.cost ? scaled(*claims.cost) : *cost;
  const std::string own_text = claims.cost ? as_stated(*claims.cost) : format_cost(dataset, own);
  for (const std::optional<Decimal>& bound : {claims.lower_bound, claims.earlier_bound}) {
    if (!bound || scaled(*bound) <= own) continue;
    found.push_back(
        {"bound", fmt::format("the file states a lower bound of {}, above its cost of {}",
                              as_stated(*bound), own_text)});
    return found;
  }
  if (!claims.lower_bound) return found;
  // Costs are whole numbers on this scale, so a bound above the next lower one proves the tree.
  const double unrounded = claims.lower_bound->value() * std::pow(10.0, dataset.cost_decimals);
  const Cost bound = scaled(*claims.lower_bound);
  const bool proven = bound == own || (claims.lower_bound->decimals() > dataset.cost_decimals &&
                                       unrounded > static_cast<double>(own - 1));
  if (status == "optimal" && !proven) {
    found.push_back(
        {"status", fmt::format("the file has the status optimal, but its lower bound of {} "
                               "is below its cost of {}",
                               as_stated(*claims.lower_bound), own_text)});
  } else if (claims.gap && bound >= 0 &&
             std::abs(claims.gap->value() - relative_gap(own, bound)) > kGapSlack) {
    found.push_back(
        {"gap",
         fmt::format("the file states a gap of {}, but its cost and its lower bound give {:.6g}",
                     as_stated(*claims.gap), relative_gap(own, bound))});
  }
  return found;
}

}  // namespace cmst::io
