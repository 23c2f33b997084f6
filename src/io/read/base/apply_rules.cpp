#include "io/read/base/apply_rules.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/describe.hpp"
#include "io/read/base/edge_rules.hpp"
#include "io/text/amount.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"
#include "model/rings.hpp"
#include "model/survey.hpp"
#include "rules/detours.hpp"
#include "rules/rules.hpp"
#include "rules/scope.hpp"

namespace cmst::io {
namespace {

Load feeders_in(const std::string& text) {
  if (const std::optional<std::int64_t> count = parse_count(trim(text))) return *count;
  throw InputError(fmt::format("{} is a whole number from 0, or min, not {}",
                               mention("max-feeders"), quote(text)));
}

// The option and a root's own limit both hold.
void limit_roots(const RawInstance& raw, const std::vector<int>& order, const RuleOptions& asked,
                 Dataset& dataset) {
  const std::string& option = asked.max_feeders;
  using rules::kUnlimited;
  Problem& problem = dataset.problem;
  const bool fewest = lower(trim(option)) == "min";
  const Load each = option.empty() || fewest ? kUnlimited : feeders_in(option);
  std::vector<Load> feeders(problem.roots(), each);
  std::vector<Load> loads(problem.roots(), kUnlimited);
  std::vector<int> overruled;
  for (Vertex root = 0; root < problem.roots(); ++root) {
    const auto own = raw.limits.find(order[root]);
    if (own == raw.limits.end()) continue;
    feeders[root] = std::min(each, own->second.feeders.value_or(each));
    if (own->second.feeders > each) overruled.push_back(root);
    if (own->second.load) loads[root] = load_within(*own->second.load, dataset);
  }
  if (!overruled.empty()) {
    dataset.notices.push_back(fmt::format(
        "{} also holds where a root's own max_feeders is higher, as at {}",
        mention("max-feeders", std::to_string(each)), quote(dataset.labels[overruled[0]])));
  }
  const Load in_all = fewest ? problem.subtrees_for(problem.total_demand())
                             : asked.feeders_in_all.value_or(kUnlimited);
  if (in_all != kUnlimited || std::ranges::min(feeders) != kUnlimited)
    problem.add_rule(rules::max_feeders(std::move(feeders), in_all));
  if (std::ranges::min(loads) != kUnlimited) problem.add_rule(rules::max_load(std::move(loads)));
}

void charge_for_roots(const RawInstance& raw, const std::vector<int>& order,
                      const RuleOptions& asked, Dataset& dataset) {
  std::vector<Cost> costs;
  for (Vertex root = 0; root < dataset.problem.roots(); ++root) {
    const auto own = raw.limits.find(order[root]);
    const bool stated = own != raw.limits.end() && own->second.opening_cost;
    const Decimal amount =
        (stated ? own->second.opening_cost : asked.opening_cost).value_or(Decimal{});
    costs.push_back(
        fixed_cost(amount, "the opening cost of " + quote(dataset.labels[root]), dataset));
  }
  if (std::ranges::max(costs) > 0) dataset.problem.add_rule(rules::opening_cost(std::move(costs)));
}

void keep_links(const RawInstance& raw, Dataset& dataset) {
  std::vector<KeptLink> links;
  for (const auto& [low, high, kept, capacity, cost] : raw.links) {
    const Load most = capacity ? load_within(*capacity, dataset) : rules::kUnlimited;
    if (kept)
      links.push_back({low, high, most < dataset.problem.capacity() ? most : rules::kUnlimited});
  }
  if (!links.empty()) dataset.problem.add_rule(rules::kept_links(std::move(links)));
}

double clearance_in(const std::string& text) {
  const std::optional<Decimal> distance = parse_decimal(trim(text));
  if (!distance || distance->digits < 0 || distance->value() > kMaxCoordinate) {
    throw InputError(mention("clearance") +
                     " is a distance from 0, in the unit of the lengths, not " + quote(text));
  }
  return distance->value();
}

void require_fit(const Source& source, const RawInstance& raw, const RuleOptions& asked,
                 const Dataset& dataset) {
  const auto require_places = [&](bool wanted, std::string_view option) {
    if (!wanted || !dataset.points.empty()) return;
    source.fail(fmt::format("{} needs the sites' coordinates, but the file has only costs",
                            mention(option)));
  };
  require_places(!raw.zones.empty(), "zones");
  require_places(dataset.clearance > 0, "clearance");
  require_places(asked.no_crossings, "no-crossings");
  const geometry::Metric* const sites = dataset.problem.sites();
  const bool measured = sites != nullptr && (!sites->whole() || is_straight(sites->kind()));
  if (!raw.cables.empty() && !measured && dataset.problem.size() > rules::kMaxCabledVertices) {
    source.fail(fmt::format(
        "there are {} vertices, but {} takes at most {} unless the costs are straight distances",
        dataset.problem.size(), mention("cables"), rules::kMaxCabledVertices));
  }
  if (asked.detours && !asked.no_crossings && !(dataset.clearance > 0)) {
    throw InputError(fmt::format("{} needs {} or a {} above 0; without those no edge has to bend",
                                 mention("detours"), mention("no-crossings"),
                                 mention("clearance")));
  }
  if ((!raw.zones.empty() || asked.detours) && !measured) {
    source.fail(mention(asked.detours ? "detours" : "zones") +
                " measures each edge along its route, but this file's costs are not the "
                "lengths of straight lines");
  }
}

// Lists the rules in force, for the JSON and in words for the line on what was read.
void list_rules(const RawInstance& raw, const RuleOptions& asked, Dataset& dataset) {
  const auto add = [&dataset](const std::string& name, std::string_view value,
                              const std::string& words) {
    dataset.reading.append(dataset.rules.empty() ? "; rules: " : ", ").append(words);
    dataset.rules.push_back({name, std::string(value)});
  };
  const auto add_option = [&add](const std::string& name, std::string_view value) {
    add(name, value, value.empty() ? name : fmt::format("{} {}", name, value));
  };
  const auto add_count = [&add](const std::string& name, std::ptrdiff_t count,
                                std::string_view noun) {
    if (count > 0) add(name, std::to_string(count), counted(count, noun));
  };
  if (!asked.max_feeders.empty()) add_option("max-feeders", trim(asked.max_feeders));
  const auto any_root = [&raw](const auto& has) {
    return std::ranges::any_of(raw.limits, [&](const auto& entry) { return has(entry.second); });
  };
  if (any_root([](const RootLimits& own) { return own.feeders || own.load; }))
    add("root-limits", "", "the roots' own limits");
  if (any_root([](const RootLimits& own) { return own.opening_cost.has_value(); }))
    add("opening-costs", "", "the roots' own opening costs");
  for (const AskedRule& rule : asked.more) add_option(rule.option, rule.value);
  add_count("cable-types", std::ssize(raw.cables), "cable type");
  if (asked.no_crossings) add("no-crossings", "", "no crossings");
  if (dataset.routes) {
    const auto borders = std::ranges::count(dataset.routes->zones(), true, &geometry::Zone::border);
    add_count("borders", borders, "border");
    add_count("obstacles", std::ssize(dataset.routes->zones()) - borders, "obstacle");
  }
  if (dataset.clearance > 0) add_option("clearance", trim(asked.clearance));
  if (asked.detours) add_option("detours", "");
  for (const auto& [name, amount] : {std::pair("opening-cost", asked.opening_cost),
                                     {"feeder-cost", asked.feeder_cost},
                                     {"extra-length", asked.extra_length},
                                     {"max-length", asked.max_length},
                                     {"max-feeder-length", asked.max_feeder_length}}) {
    if (amount) add_option(name, fmt::format("{}", amount->value()));
  }
  for (const auto& [name, number] : {std::pair("rated-power", asked.rated_power),
                                     {"power-factor", asked.power_factor},
                                     {"loss-price", asked.loss_price}}) {
    if (number) add_option(name, fmt::format("{}", *number));
  }
  add_count("kept-links", std::ranges::count(raw.links, true, &StatedLink::kept), "kept link");
  add_count("forbidden-links", std::ranges::count(raw.links, false, &StatedLink::kept),
            "forbidden link");
}

}  // namespace

std::string fault_of_last(std::span<const StatedCable> cables) {
  const Decimal capacity = cables.back().capacity;
  const Decimal price = cables.back().price;
  if (cables.size() > kMaxCables) return fmt::format("there are more than {} cables", kMaxCables);
  if (capacity.digits <= 0)
    return fmt::format("a cable's capacity is above 0, not {}", capacity.value());
  if (price.digits < 0) return fmt::format("the price {} is negative", price.value());
  if (price.value() > kMaxCoordinate) return "the price is so large that costs could overflow";
  return "";
}

Load load_within(Decimal amount, const Dataset& dataset) {
  return std::min(amount.rounded(dataset.load_decimals, false), kMaxSum);
}

RulePtr make_max_roots(const Dataset& dataset, Decimal most) {
  return most.value() < dataset.problem.roots() ? rules::max_roots(static_cast<int>(most.value()))
                                                : nullptr;
}

RulePtr make_min_feeder_load(const Dataset& dataset, Decimal least) {
  const Load load = without_noise(least).rounded(dataset.load_decimals, true);
  const auto lighter = [load](Load demand) { return demand < load; };
  const auto demands = std::span(dataset.problem.demands()).subspan(dataset.problem.roots());
  return std::ranges::any_of(demands, lighter) ? rules::min_feeder_load(load) : nullptr;
}

RulePtr make_balanced(const Dataset& dataset, Decimal /*on*/) {
  const Problem& problem = dataset.problem;
  const Vertex first = problem.roots();
  for (Vertex v = first; v < problem.size(); ++v) {
    if (problem.demand(v) == problem.demand(first)) continue;
    throw InputError(
        fmt::format("{} needs equal demands, but {} has {} and {} has {}; {} takes any",
                    mention("balanced"), quote(dataset.labels[first]),
                    format_load(dataset, problem.demand(first)), quote(dataset.labels[v]),
                    format_load(dataset, problem.demand(v)), mention("min-feeder-load")));
  }
  return rules::balanced(problem);
}

void apply_rules(const Source& source, RawInstance& raw, const std::vector<int>& order,
                 const ReadOptions& options, Dataset& dataset) {
  const RuleOptions& asked = options.rules;
  dataset.rules_from_file = raw.brings_rules;
  if (!asked.clearance.empty()) dataset.clearance = clearance_in(asked.clearance);
  require_fit(source, raw, asked, dataset);
  const bool reroutes = !raw.zones.empty() || dataset.clearance > 0 || asked.detours;
  if (reroutes || asked.no_crossings) lay_routes(source, raw, dataset);
  if (raw.read_links) raw.links = raw.read_links(raw, dataset);
  if (reroutes || !raw.cables.empty() || amends_edges(raw, asked) ||
      decimals_without_cables(raw, options, dataset) > dataset.cost_decimals)
    price_edges(source, raw, options, dataset);
  limit_roots(raw, order, asked, dataset);
  charge_for_roots(raw, order, asked, dataset);
  keep_links(raw, dataset);
  for (const auto& [option, value, make] : asked.more) {
    if (RulePtr rule = make(dataset, parse_decimal(value).value_or(Decimal{1})))
      dataset.problem.add_rule(std::move(rule));
  }
  if (asked.no_crossings) dataset.problem.add_rule(rules::no_crossings(dataset.routes));
  if (asked.detours) {
    dataset.problem.add_rule(std::make_shared<rules::Detours>(
        dataset.survey, dataset.clearance.value_or(0), asked.no_crossings));
  }
  if (asked.loss_price > 0 && has_rings(dataset.problem)) {
    throw InputError(fmt::format("{} cannot go with {}: a ring's losses depend on where it is open",
                                 mention("loss-price"), mention("rings")));
  }
  list_rules(raw, asked, dataset);
}

}  // namespace cmst::io
