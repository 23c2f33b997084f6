#include "io/describe.hpp"

#include <fmt/format.h>

#include "io/branches.hpp"
#include "io/laid.hpp"
#include "io/text/decimal.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/spell.hpp"

namespace cmst::io {
namespace {

// Why a site can have no edge at all; empty if the zones allow it some.
std::string misplacement(const Dataset& dataset, Vertex v) {
  using Kind = geometry::Placement::Kind;
  if (!dataset.routes) return "";
  const geometry::Placement placement = dataset.routes->placement(v);
  const bool root = dataset.problem.is_root(v);
  const std::string site = (root ? "the root " : "vertex ") + quote(dataset.labels[v]);
  if (placement.kind == Kind::kInObstacle)
    return fmt::format("{} lies inside the obstacle {}", site,
                       quote(dataset.zone_names[placement.zone]));
  return placement.kind == Kind::kOutsideBorder && !root ? site + " lies outside the border" : "";
}

std::string why_unreachable(const Dataset& dataset, Vertex v) {
  bool stranded = dataset.streets != nullptr;
  for (Vertex root = 0; root < dataset.problem.roots(); ++root)
    stranded = stranded && !dataset.as_stated().has_edge(root, v);
  if (stranded) return "the network is in several pieces, and no path joins them";
  std::string rules;
  for (const auto& [name, value] : dataset.rules) {
    if (is_among(name, "max-length max-feeder-length"))
      add_item(rules, mention(name, value), " and ");
    if (name == "forbidden-links") add_item(rules, "the forbidden links", " and ");
  }
  if (!rules.empty())
    return "no path is left under " + rules + (dataset.clearance > 0 ? " and the clearance" : "");
  if (!dataset.routes) return "no path joins them";
  for (Vertex root = 0; root < dataset.problem.roots(); ++root) {
    if (!dataset.direct || !dataset.direct->has_edge(root, v) || !dataset.routes->exists(root, v))
      continue;
    return fmt::format("no path keeps a clearance of {} from the other sites",
                       dataset.clearance.value_or(0));
  }
  return dataset.routes->zones().empty() ? "no path joins them" : "the zones leave no route";
}

}  // namespace

std::string format_cost(const Dataset& dataset, Cost cost) {
  return format_scaled(cost, dataset.cost_decimals);
}

std::string format_load(const Dataset& dataset, Load load) {
  return format_scaled(load, dataset.load_decimals);
}

std::string length_unit(const Dataset& dataset) {
  return dataset.metres > 0 ? std::string(unit_of(dataset.metres)) : "";
}

std::string cost_unit(const Dataset& dataset) {
  return dataset.cables.empty() ? length_unit(dataset) : dataset.currency;
}

// Stated costs may be in another unit than the points that come with them.
std::string map_unit(const Dataset& dataset) {
  if (dataset.on_globe) return "m";
  return dataset.as_stated().sites() != nullptr ? length_unit(dataset)
                                                : std::string(unit_of(dataset.crs.metres()));
}

double relative_gap(Cost cost, Cost lower_bound) {
  if (lower_bound >= cost || cost == 0) return 0;
  return static_cast<double>(cost - lower_bound) / static_cast<double>(cost);
}

std::string describe(const Dataset& dataset, const Finding& finding) {
  return spell(
      finding, [&](Vertex v) { return quote(dataset.labels[v]); },
      [&](Load load) { return format_load(dataset, load); });
}

std::string name_roots(const Dataset& dataset) {
  return dataset.problem.roots() > 1 ? "a root" : "the root " + quote(dataset.labels[kRoot]);
}

std::pair<std::string, std::string> breach_of_edge_terms(const Dataset& dataset, Vertex u, Vertex v,
                                                         std::optional<double> length) {
  const EdgeTerms& terms = dataset.edge_terms();
  if (terms.find(u, v) != nullptr && !terms.keeps(u, v))
    return {"links", "is forbidden by " + mention("links")};
  if (!length && dataset.survey && dataset.as_stated().has_edge(u, v) &&
      (!dataset.routes || dataset.routes->exists(u, v)))
    length = dataset.length(u, v);
  if (!length || !terms.too_long(u, v, *length, dataset.problem.roots())) return {};
  const bool feeder = dataset.problem.is_root(std::min(u, v));
  const char* const rule = feeder ? "max-feeder-length" : "max-length";
  const std::string limit = fmt::format("{}", feeder ? terms.max_feeder_length : terms.max_length);
  return {rule, fmt::format("has a length of {}, above {}", format_length(*length),
                            mention(rule, limit))};
}

std::string why_barred(const Dataset& dataset, Vertex u, Vertex v) {
  if (std::string breach = breach_of_edge_terms(dataset, u, v).second; !breach.empty())
    return breach;
  if (!dataset.routes || !dataset.direct || !dataset.direct->has_edge(u, v)) return "";
  for (const Vertex end : {u, v}) {
    if (std::string cause = misplacement(dataset, end); !cause.empty())
      return "has no route: " + cause;
  }
  if (!dataset.routes->exists(u, v))
    return "has no route inside the border and around the obstacles";
  const double clearance = allows_detours(dataset) ? 0 : dataset.clearance.value_or(0);
  const std::optional<int> site = dataset.routes->site_within(u, v, clearance);
  return site ? fmt::format("passes closer than {} to {}", clearance, quote(dataset.labels[*site]))
              : "";
}

std::string describe(const Dataset& dataset, const Infeasibility& cause) {
  for (const EdgeTerms::Named& link : dataset.edge_terms().named) {
    if (!link.kept || dataset.problem.has_edge(link.low, link.high)) continue;
    const std::string why = why_barred(dataset, link.low, link.high);
    if (why.empty()) continue;
    return fmt::format("the kept link from {} to {} {}", quote(dataset.labels[link.low]),
                       quote(dataset.labels[link.high]), why);
  }
  if (cause.kind == Infeasibility::Kind::kRule) return describe(dataset, cause.finding);
  const std::string terminal = quote(dataset.labels[cause.vertex]);
  const std::string root = name_roots(dataset);
  const std::string capacity = format_load(dataset, dataset.problem.capacity());
  if (cause.kind == Infeasibility::Kind::kOverCapacity) {
    return fmt::format("vertex {} has a demand of {}, above the capacity {}", terminal,
                       format_load(dataset, dataset.problem.demand(cause.vertex)), capacity);
  }
  if (cause.kind == Infeasibility::Kind::kUnreachable) {
    const Problem& problem = dataset.problem;
    for (Vertex v = problem.roots() > 1 ? problem.roots() : kRoot; v < problem.size(); ++v) {
      if (std::string why = misplacement(dataset, v); !why.empty()) return why;
    }
    return fmt::format("vertex {} cannot reach {}: {}", terminal, root,
                       why_unreachable(dataset, cause.vertex));
  }
  return fmt::format("vertex {} cannot reach {}: every path{} carries more than the capacity {}",
                     terminal, root, dataset.clearance > 0 ? " that keeps the clearance" : "",
                     capacity);
}

std::string describe_cores(int ranks, int threads) {
  return counted(ranks, "rank") + (threads > 1 ? " of " + counted(threads, "thread") : "");
}

}  // namespace cmst::io
