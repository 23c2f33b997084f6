#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include "lp/base/load_costs.hpp"
#include "lp/base/weights.hpp"
#include "model/link_loads.hpp"
#include "model/nearest.hpp"
#include "model/root_choice.hpp"

namespace cmst::lp {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
/// Of Network::clash; see Effort.
inline constexpr double kWorkPerClash = 80;

/// A problem in the terms of the LPs. Edges point away from the root, so one arc
/// enters each terminal. That makes it exact to take each terminal's cheapest entering cost off
/// all its entering arcs, and to divide what is left by its common divisor: costs here are in
/// those *units*. Demands and the capacity are divided by the demands' common divisor likewise.
class Network {
 public:
  /// `levels` sets the scale of the weights, in place of the one that would be chosen.
  explicit Network(const Problem& problem, std::optional<Load> levels = std::nullopt);

  const Problem& problem() const { return problem_; }
  /// With all weights 0.
  const NearestIndex& nearest() const { return nearest_; }
  int size() const { return problem_.size(); }
  int terminals() const { return problem_.terminals(); }
  /// Their number, which is also the first terminal.
  int roots() const { return problem_.roots(); }
  bool is_root(Vertex v) const { return problem_.is_root(v); }
  std::vector<Vertex> all_terminals() const;

  /// Whether the search may keep to canonical trees; see subtree.hpp. Making a subtree canonical
  /// may add a root edge, raise a degree, cross an edge or need dearer cable, so no rule allows it.
  bool canonical() const { return problem_.plain(); }
  /// What the rules say together; see Rule.
  bool needs_loads() const { return needs_loads_; }
  bool prices_loads() const { return prices_loads_; }
  int most_children() const { return most_children_; }
  const LinkLoads& link_loads() const { return link_loads_; }
  const RootChoice& root_choice() const { return root_choice_; }

  /// Whether a tree can use the arc: not if its two ends do not fit one subtree. A canonical one
  /// does not if the head's root edge is no dearer, since hanging it there overloads nothing.
  bool usable(Vertex tail, Vertex head) const {
    if (is_root(head) || !problem_.has_edge(tail, head)) return false;
    if (is_root(tail)) return true;
    return fit_together(tail, head) &&
           (canonical() ? problem_.cost(tail, head) < problem_.cost(head, kRoot)
                        : most_children_ > 0);
  }
  /// See Rule::has_clashes.
  bool has_clashes() const { return has_clashes_; }
  bool clash(Link a, Link b) const {
    return std::ranges::any_of(problem_.rules(),
                               [&](const RulePtr& rule) { return rule->clash(a, b); });
  }
  bool fit_together(Vertex u, Vertex v) const { return demands_[u] + demands_[v] <= capacity_; }
  /// An arc's least cost, and its cost under a load.
  Cost units(Vertex tail, Vertex head) const { return in_units(problem_.cost(tail, head), head); }
  Cost units(Vertex tail, Vertex head, Load load) const {
    return units(tail, head, costs_under(load));
  }
  /// The same in two parts, for many arcs under one load.
  LoadCosts::Under costs_under(Load load) const { return load_costs_.under(load * divisor_); }
  Cost units(Vertex tail, Vertex head, const LoadCosts::Under& costs) const {
    return in_units(costs(tail, head), head);
  }
  Cost offset(Vertex head) const { return cheapest_[head]; }
  Cost unit() const { return unit_; }
  Cost dearest_arc() const { return dearest_arc_; }
  /// Lowers the arcs that cost far more than any tree below the cutoff, such as a huge number that
  /// stands for "no link" and would drown all others. Lower costs only make a bound lower.
  void cap_arcs(Cost cutoff);
  /// The most units that a tree cheaper than `cutoff` can have; negative if there is none.
  Cost target(Cost cutoff) const;
  /// The least cost of a tree of at least this many units.
  Cost cost_of(double units) const;
  /// For statistics only.
  double unrounded_cost_of(double units) const {
    return static_cast<double>(base_) + static_cast<double>(unit_) * units;
  }

  Load demand(Vertex v) const { return demands_[v]; }
  const std::vector<Load>& demands() const { return demands_; }
  /// What the problem's loads were divided by.
  Load divisor() const { return divisor_; }
  Load capacity() const { return capacity_; }
  Load total_demand() const { return total_demand_; }
  /// The fewest subtrees that can hold a non-empty set with this demand.
  Load subtrees_for(Load demand) const {
    return demand <= capacity_ ? 1 : (demand + capacity_ - 1) / capacity_;
  }
  /// A load rounded down to a scale of a few thousand. Loads that fit still do.
  Load coarse(Load load) const { return load >> coarsening_; }
  Load coarse_unit() const { return Load{1} << coarsening_; }
  /// The terminals in a full subtree, on average.
  double subtree_size() const;

  /// See Weights. An arc's *level* is the weight of all that hangs on it.
  const Weights& weights() const { return weights_; }
  int weight(Vertex v) const { return static_cast<int>(weights_.of[v]); }
  int top_level() const { return static_cast<int>(weights_.limit); }
  /// Whether the weights are the demands, so that all that fits them is feasible.
  bool weighs_exactly() const { return weights_.of == demands_; }
  /// No arc of this level carries less. Only if the rules need loads.
  Load least_load(int level) const { return least_load_[level]; }
  /// The demands and the weights, where each root has minus the most that it can serve. So no less
  /// than the sum over a set of vertices must flow into that set.
  const std::vector<Load>& net_demands() const { return net_demands_; }
  const std::vector<Load>& net_weights() const { return net_weights_; }
  /// The capacity, or less if no root can serve that much.
  Load heaviest_subtree() const { return heaviest_subtree_; }
  /// No column has more arcs than this.
  int longest_column() const { return std::max(size(), top_level()); }

 private:
  Cost in_units(Cost cost, Vertex head) const {
    const Cost above = cost - cheapest_[head];
    return std::min(unit_ == 1 ? above : above / unit_, dearest_arc_);
  }
  Cost dearest_into(Vertex v) const;

  const Problem& problem_;
  LinkLoads link_loads_{problem_};
  LoadCosts load_costs_{problem_};
  RootChoice root_choice_{problem_};
  bool prices_loads_ = std::ranges::any_of(problem_.rules(), &Rule::prices_loads);
  bool has_clashes_ = std::ranges::any_of(problem_.rules(), &Rule::has_clashes);
  NearestIndex nearest_;
  std::vector<Load> demands_;
  Load divisor_;
  Load capacity_ = 1;
  Load heaviest_subtree_ = 1;
  Load total_demand_ = 0;
  int coarsening_ = 0;
  Weights weights_;
  std::vector<Load> net_demands_;
  std::vector<Load> net_weights_;
  bool needs_loads_ = false;
  int most_children_ = Rule::kAnyChildren;
  std::vector<Load> least_load_;
  std::vector<Cost> cheapest_;
  Cost base_ = 0;
  Cost unit_ = 0;
  Cost dearest_arc_ = 0;
  Cost dearest_tree_ = 0;
};

}  // namespace cmst::lp
