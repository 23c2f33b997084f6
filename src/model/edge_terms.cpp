#include "model/edge_terms.hpp"

#include <algorithm>
#include <utility>

namespace cmst {

const EdgeTerms::Named* EdgeTerms::find(Vertex u, Vertex v) const {
  const auto ends_of = [](const Named& edge) { return std::pair(edge.low, edge.high); };
  const std::pair ends(std::min(u, v), std::max(u, v));
  const auto place = std::ranges::lower_bound(named, ends, {}, ends_of);
  return place != named.end() && ends_of(*place) == ends ? &*place : nullptr;
}

bool EdgeTerms::keeps(Vertex u, Vertex v) const {
  const Named* const edge = find(u, v);
  return edge != nullptr && edge->kept;
}

std::optional<Cost> EdgeTerms::own_cost(Vertex u, Vertex v) const {
  const Named* const edge = find(u, v);
  return edge != nullptr ? edge->cost : std::nullopt;
}

bool EdgeTerms::too_long(Vertex u, Vertex v, double length, int roots) const {
  // Sites that are a limit apart on paper may be a little farther in floating-point numbers.
  constexpr double kTolerance = 1 + 1e-9;
  if (std::min(u, v) < roots) return length > max_feeder_length * kTolerance;
  return length > max_length * kTolerance && !keeps(u, v);
}

bool EdgeTerms::has_own_costs() const {
  return std::ranges::any_of(named, [](const Named& edge) { return edge.cost.has_value(); });
}

// After the three costs, each named edge is its ends, whether it is kept, and its cost or -1.
RuleCode EdgeTerms::code() const {
  RuleCode code{"edge-terms",
                {magnification, extra_length_cost, feeder_cost},
                {max_length, max_feeder_length, extra_length}};
  for (const auto& [low, high, kept, cost] : named)
    code.whole.insert(code.whole.end(), {low, high, kept ? 1 : 0, cost.value_or(-1)});
  return code;
}

EdgeTerms EdgeTerms::from_code(const RuleCode& code) {
  const auto& [name, whole, real] = code;
  EdgeTerms terms{real.at(0), real.at(1), real.at(2), whole.at(0), whole.at(1), whole.at(2), {}};
  for (std::size_t i = 3; i + 3 < whole.size(); i += 4) {
    terms.named.push_back({static_cast<Vertex>(whole[i]), static_cast<Vertex>(whole[i + 1]),
                           whole[i + 2] == 1,
                           whole[i + 3] < 0 ? std::nullopt : std::optional(whole[i + 3])});
  }
  return terms;
}

}  // namespace cmst
