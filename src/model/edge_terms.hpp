#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "model/rule.hpp"

namespace cmst {

/// The rules that only reprice or remove single edges. They need no Rule: a Survey works them into
/// the problem's costs, which may then still be plain.
struct EdgeTerms {
  /// An edge that is kept or forbidden.
  struct Named {
    Vertex low;
    Vertex high;
    bool kept;
    /// Of a kept one: all that it costs, under any load.
    std::optional<Cost> cost = std::nullopt;
  };

  /// Null for an edge that is not named.
  const Named* find(Vertex u, Vertex v) const;
  bool keeps(Vertex u, Vertex v) const;
  std::optional<Cost> own_cost(Vertex u, Vertex v) const;
  /// Whether an edge of this length is too long, in a problem with so many roots.
  bool too_long(Vertex u, Vertex v, double length, int roots) const;
  /// Whether a kept edge has a cost of its own, which may be less than it would cost otherwise.
  bool has_own_costs() const;

  RuleCode code() const;
  static EdgeTerms from_code(const RuleCode& code);

  /// In the user's unit of length.
  double max_length = HUGE_VAL;
  double max_feeder_length = HUGE_VAL;
  double extra_length = 0;
  /// Without cables an edge costs its own cost times this power of ten, which makes room for the
  /// decimals of the other amounts, and the extra length's cost on top.
  Cost magnification = 1;
  Cost extra_length_cost = 0;
  Cost feeder_cost = 0;
  /// Sorted by their ends.
  std::vector<Named> named;
};

}  // namespace cmst
