#pragma once

// The rules that there are. Each is defined in a file of its own, from its code.

#include <limits>
#include <memory>
#include <vector>

#include "geometry/routes.hpp"
#include "model/problem.hpp"

namespace cmst::rules {

inline constexpr Load kUnlimited = std::numeric_limits<Load>::max();

/// At most so many edges at each root, and at all of them together.
RulePtr max_feeders(std::vector<Load> at_root, Load in_all = kUnlimited);
RulePtr max_feeders(const RuleCode& code);

/// At most so much demand on each root.
RulePtr max_load(std::vector<Load> at_root);
RulePtr max_load(const RuleCode& code);

/// At most so many edges at a terminal, at least 1.
RulePtr max_degree(int most);
RulePtr max_degree(const RuleCode& code);

/// At most so many roots have a feeder.
RulePtr max_roots(int most);
RulePtr max_roots(const RuleCode& code);

/// A root that has a feeder costs so much, which is at most Problem::max_edge_cost.
RulePtr opening_cost(std::vector<Cost> at_root);
RulePtr opening_cost(const RuleCode& code);

/// Each subtree carries at least so much.
RulePtr min_feeder_load(Load least);
RulePtr min_feeder_load(const RuleCode& code);

/// The fewest feeders, whose numbers of terminals differ by at most one. All terminals of the
/// problem have the same demand.
RulePtr balanced(const Problem& problem);
RulePtr balanced(const RuleCode& code);

/// Every tree has these links. None is listed twice.
RulePtr kept_links(std::vector<KeptLink> links);
RulePtr kept_links(const RuleCode& code);

struct Cable {
  Load capacity;
  /// For a unit of length, in the problem's units of cost.
  double price;
};
/// An edge costs its length times the least price whose capacity holds its load, rounded.
/// `lengths` has those of the edges 1-0, 2-0, 2-1, 3-0 and so on. The problem's own costs must be
/// those without a load, and its capacity must not pass the largest cable's.
RulePtr cables(std::vector<Cable> types, std::vector<double> lengths);
RulePtr cables(const RuleCode& code);

RulePtr no_crossings(std::shared_ptr<const geometry::Routes> routes);
RulePtr no_crossings(const RuleCode& code);

/// Each subtree is a ring; see model/rings.hpp.
RulePtr rings();
RulePtr rings(const RuleCode& code);

/// The rule whose code this is.
RulePtr from_code(const RuleCode& code);

}  // namespace cmst::rules
