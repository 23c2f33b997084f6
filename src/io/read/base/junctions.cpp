#include "io/read/base/junctions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/street_map.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

void require_network(const Source& source, const RawInstance& raw, const RuleOptions& rules) {
  const std::string option = mention("junctions");
  if (raw.metric() != nullptr)
    source.fail(option + " needs a list of edges, but the file has only the sites' coordinates");
  if (raw.demands.empty()) {
    source.fail(fmt::format("{} tells sites from junctions by their demands; give those with {}",
                            option, mention("demands")));
  }
  const auto refuse = [&](bool asked, std::string_view other) {
    if (!asked) return;
    source.fail(fmt::format("{} does not go with {}, under which cables follow the network",
                            mention(other), option));
  };
  refuse(rules.no_crossings, "no-crossings");
  refuse(!rules.clearance.empty(), "clearance");
  refuse(!raw.zones.empty(), "zones");
}

}  // namespace

int put_junctions_last(const Source& source, const ReadOptions& options, int roots,
                       RawInstance& raw, std::vector<int>& order) {
  using enum RuleOptions::Junctions;
  if (options.rules.junctions == kNone) return raw.size();
  require_network(source, raw, options.rules);
  const bool zero = options.rules.junctions == kZero;
  const auto is_site = [&](int v) {
    const Demand& demand = raw.demands[v];
    if (zero && !demand.given) {
      demand.source->fail(
          demand.where,
          fmt::format("the demand of {} is missing; {} makes such a vertex a junction",
                      quote(raw.labels[v]), mention("junctions", "unlisted")));
    }
    return zero ? demand.amount.digits != 0 : demand.given;
  };
  const auto junctions = std::stable_partition(order.begin() + roots, order.end(), is_site);
  for (auto v = junctions; v != order.end(); ++v) raw.demands[*v] = {{0}, &source, nullptr, true};
  const auto sites = static_cast<int>(junctions - order.begin());
  if (sites > kMaxMatrixVertices) {
    source.fail(fmt::format("there are {} sites, but {} takes at most {}, the roots included",
                            sites, mention("junctions"), kMaxMatrixVertices));
  }
  return sites;
}

void keep_sites(const Source& source, const ReadOptions& options, int sites, Dataset& dataset) {
  const bool zero = options.rules.junctions == RuleOptions::Junctions::kZero;
  dataset.rules.push_back({"junctions", zero ? "zero" : "unlisted"});
  dataset.reading += "; rules: " + counted(dataset.problem.size() - sites, "junction");
  dataset.streets = std::make_shared<const StreetMap>(
      StreetMap{Streets(dataset.problem, sites), dataset.labels, dataset.points, dataset.places});
  try {
    dataset.problem = dataset.streets->streets.between_sites();
  } catch (const InputError&) {
    source.fail(fmt::format(
        "a path through the network costs so much that a tree's cost could overflow; use {}",
        dataset.cost_decimals > 0 ? "fewer " + mention("decimals") : "a larger unit"));
  }
  dataset.labels.resize(sites);
  if (!dataset.points.empty()) dataset.points.resize(sites);
  if (!dataset.places.empty()) dataset.places.resize(sites);
  // Positions in the file count the sites alone.
  dataset.file_positions.resize(sites);
  std::vector<int> sorted = dataset.file_positions;
  std::ranges::sort(sorted);
  for (int& position : dataset.file_positions)
    position = static_cast<int>(std::ranges::lower_bound(sorted, position) - sorted.begin());
}

}  // namespace cmst::io
