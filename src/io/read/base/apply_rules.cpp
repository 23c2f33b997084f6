#include "io/read/base/apply_rules.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/text.hpp"
#include "model/errors.hpp"
#include "rules/rules.hpp"
#include "rules/scope.hpp"

namespace cmst::io {
namespace {

Load count_in(std::string_view option, const std::string& text, Load least,
              std::string_view other) {
  const std::optional<std::int64_t> count = parse_count(trim(text));
  if (count && *count >= least) return *count;
  throw InputError(
      fmt::format("--{} is a whole number from {}{}, not {}", option, least, other, quote(text)));
}

// The option and a root's own limit both hold.
void limit_roots(const RawInstance& raw, const std::vector<int>& order, const std::string& option,
                 Dataset& dataset) {
  using rules::kUnlimited;
  Problem& problem = dataset.problem;
  const bool fewest = lower(trim(option)) == "min";
  const Load each =
      option.empty() || fewest ? kUnlimited : count_in("max-feeders", option, 0, ", or min");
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
        "--max-feeders {} also holds where a root's own max_feeders is higher, as at {}", each,
        quote(dataset.labels[overruled[0]])));
  }
  if (fewest || std::ranges::min(feeders) != kUnlimited) {
    problem.add_rule(rules::max_feeders(
        std::move(feeders), fewest ? problem.subtrees_for(problem.total_demand()) : kUnlimited));
  }
  if (std::ranges::min(loads) != kUnlimited) problem.add_rule(rules::max_load(std::move(loads)));
}

double clearance_in(const std::string& text) {
  const std::optional<Decimal> distance = parse_decimal(trim(text));
  if (!distance || distance->digits < 0 || distance->value() > kMaxCoordinate) {
    throw InputError("--clearance is a distance from 0, in the unit of the lengths, not " +
                     quote(text));
  }
  return distance->value();
}

void require_fit(const Source& source, const RawInstance& raw, const RuleOptions& asked,
                 const Dataset& dataset) {
  const auto require = [&](bool wanted, std::string_view option, int most, bool geometric) {
    if (wanted && geometric && dataset.points.empty()) {
      source.fail(
          fmt::format("--{} needs the sites' coordinates, but the file has only costs", option));
    }
    if (wanted && dataset.problem.size() > most) {
      source.fail(fmt::format("there are {} vertices, but --{} takes at most {}{}",
                              dataset.problem.size(), option, most,
                              dataset.rules_from_file && is_among(option, "zones cables")
                                  ? fmt::format("; --{} none ignores the file's own", option)
                                  : ""));
    }
  };
  require(!raw.cables.empty(), "cables", rules::kMaxCabledVertices, false);
  require(!raw.zones.empty(), "zones", kMaxRoutedVertices, true);
  require(dataset.clearance > 0, "clearance", kMaxRoutedVertices, true);
  require(asked.no_crossings, "no-crossings", rules::kMaxUncrossedVertices, true);
  const geometry::Metric* const sites = dataset.problem.sites();
  if (!raw.zones.empty() && (sites == nullptr || (sites->whole() && !is_straight(sites->kind())))) {
    source.fail(
        "--zones measures each edge along its route, but this file's costs are not the "
        "lengths of straight lines");
  }
}

std::string describe_rules(const RawInstance& raw, const RuleOptions& asked,
                           const Dataset& dataset) {
  std::string list;
  const auto add = [&list](bool present, const std::string& text) {
    if (present) list.append(list.empty() ? "; rules: " : ", ").append(text);
  };
  const auto count = [&add](std::ptrdiff_t number, std::string_view noun) {
    add(number > 0, fmt::format("{} {}{}", number, noun, number == 1 ? "" : "s"));
  };
  add(!asked.max_feeders.empty(), fmt::format("max-feeders {}", trim(asked.max_feeders)));
  add(!raw.limits.empty(), "the roots' own limits");
  add(!asked.max_degree.empty(), fmt::format("max-degree {}", trim(asked.max_degree)));
  count(std::ssize(raw.cables), "cable type");
  add(asked.no_crossings, "no crossings");
  if (dataset.routes) {
    const auto borders = std::ranges::count(dataset.routes->zones(), true, &geometry::Zone::border);
    count(borders, "border");
    count(std::ssize(dataset.routes->zones()) - borders, "obstacle");
  }
  add(dataset.clearance > 0, fmt::format("clearance {}", trim(asked.clearance)));
  return list;
}

}  // namespace

std::string fault_of_last(std::span<const StatedCable> cables) {
  const auto& [name, capacity, price] = cables.back();
  if (cables.size() > kMaxCables) return fmt::format("there are more than {} cables", kMaxCables);
  if (capacity.digits <= 0)
    return fmt::format("a cable's capacity is above 0, not {}", capacity.value());
  if (price.digits < 0) return fmt::format("the price {} is negative", price.value());
  if (price.value() > kMaxCoordinate) return "the price is so large that costs could overflow";
  return "";
}

Load load_within(Decimal amount, const Dataset& dataset) {
  for (; amount.exponent < -dataset.load_decimals; ++amount.exponent) amount.digits /= 10;
  amount.cut = false;
  return amount.scaled(dataset.load_decimals).value_or(kMaxSum);
}

void apply_rules(const Source& source, const RawInstance& raw, const std::vector<int>& order,
                 const ReadOptions& options, Dataset& dataset) {
  const RuleOptions& asked = options.rules;
  dataset.rules_from_file = raw.brings_rules;
  if (!asked.clearance.empty()) dataset.clearance = clearance_in(asked.clearance);
  require_fit(source, raw, asked, dataset);
  const bool reroutes = !raw.zones.empty() || dataset.clearance > 0;
  if (reroutes || asked.no_crossings) lay_routes(source, raw, dataset);
  if (reroutes || !raw.cables.empty()) price_edges(source, raw, options, dataset);
  limit_roots(raw, order, asked.max_feeders, dataset);
  if (!asked.max_degree.empty()) {
    const Load most = std::min<Load>(count_in("max-degree", asked.max_degree, 1, ""), kMaxVertices);
    dataset.problem.add_rule(rules::max_degree(static_cast<int>(most)));
  }
  if (asked.no_crossings) dataset.problem.add_rule(rules::no_crossings(dataset.routes));
  dataset.reading += describe_rules(raw, asked, dataset);
}

}  // namespace cmst::io
