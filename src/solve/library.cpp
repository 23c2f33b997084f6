// The installed library: translates between the public header's types and the solver's own.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "cmst/cmst.hpp"
#include "model/errors.hpp"
#include "model/spell.hpp"
#include "rules/rules.hpp"
#include "rules/scope.hpp"
#include "solve/run.hpp"
#include "solve/settings.hpp"

namespace cmst {
namespace {

/// The solver's roots come first, so each swaps numbers with the vertex in its place.
class Numbering {
 public:
  Numbering(const Instance& instance, const Rules& rules)
      : outer_(instance.demands.size()), inner_(instance.demands.size()) {
    std::iota(outer_.begin(), outer_.end(), 0);
    inner_ = outer_;
    if (rules.roots.empty()) add_root(instance.root);
    for (const Rules::Root& root : rules.roots) add_root(root.vertex);
  }

  int roots() const { return roots_; }
  Vertex outer(Vertex v) const { return outer_[v]; }
  Vertex inner(Vertex v, const char* role) const {
    if (v >= 0 && v < std::ssize(inner_)) return inner_[v];
    throw InputError(role + (", " + std::to_string(v)) + ", is not one of the " +
                     std::to_string(inner_.size()) + " vertices");
  }
  template <class Value>
  std::vector<Value> inward(const std::vector<Value>& values) const {
    std::vector<Value> moved;
    moved.reserve(values.size());
    for (const Vertex v : outer_) moved.push_back(values[v]);
    return moved;
  }
  Parents tree_inward(const Parents& parent) const { return renumber(parent, inner_); }
  Parents tree_outward(const Parents& parent) const { return renumber(parent, outer_); }

 private:
  void add_root(Vertex root) {
    const Vertex place = inner(root, "the root");
    if (place < roots_) throw InputError("the root " + std::to_string(root) + " is listed twice");
    std::swap(inner_[root], inner_[outer_[roots_]]);
    std::swap(outer_[place], outer_[roots_++]);
  }
  static Parents renumber(const Parents& parent, const std::vector<Vertex>& number) {
    Parents moved(parent.size());
    for (Vertex v = 0; v < std::ssize(parent); ++v) {
      const bool known = parent[v] >= 0 && parent[v] < std::ssize(parent);
      moved[number[v]] = known ? number[parent[v]] : parent[v];
    }
    return moved;
  }

  std::vector<Vertex> outer_;
  std::vector<Vertex> inner_;
  int roots_ = 0;
};

// Takes the costs for lengths.
Problem with_cables(const Problem& plain, const std::vector<Rules::Cable>& cables) {
  if (plain.size() > rules::kMaxCabledVertices)
    throw InputError("cables take at most " + std::to_string(rules::kMaxCabledVertices) +
                     " vertices");
  std::vector<rules::Cable> types;
  Load greatest = 0;
  double least = HUGE_VAL;
  for (const auto& [capacity, price] : cables) {
    if (capacity <= 0 || !(price >= 0))
      throw InputError("a cable needs a capacity above 0, and a price from 0");
    if (!(price * static_cast<double>(plain.dearest_edge()) + 1 <
          static_cast<double>(Problem::max_edge_cost(plain.size()))))
      throw InputError("a cable's price is so high that a tree's cost could overflow");
    types.push_back(
        {capacity, rules::rounding_halves_up(price, static_cast<double>(plain.dearest_edge()))});
    greatest = std::max(greatest, capacity);
    least = std::min(least, types.back().price);
  }
  std::vector<double> lengths;
  std::vector<Problem::Edge> edges;
  for (Vertex v = 1; v < plain.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) {
      lengths.push_back(plain.has_edge(u, v) ? static_cast<double>(plain.cost(u, v)) : 0);
      if (plain.has_edge(u, v)) edges.push_back({u, v, std::llround(lengths.back() * least)});
    }
  }
  Problem priced(plain.demands(), std::min(plain.capacity(), greatest), edges);
  priced.add_rule(rules::cables(std::move(types), std::move(lengths)));
  return priced;
}

void add_limits(const Rules& asked, Problem& problem) {
  using rules::kUnlimited;
  const auto limit = [](const auto& most) -> Load {
    if (most && *most < 0) throw InputError("a limit must not be negative");
    return most ? *most : kUnlimited;
  };
  std::vector<Load> feeders(problem.roots(), kUnlimited);
  std::vector<Load> loads = feeders;
  for (std::size_t root = 0; root < asked.roots.size(); ++root) {
    feeders[root] = limit(asked.roots[root].max_feeders);
    loads[root] = limit(asked.roots[root].max_load);
  }
  if (asked.max_feeders || std::ranges::min(feeders) != kUnlimited)
    problem.add_rule(rules::max_feeders(std::move(feeders), limit(asked.max_feeders)));
  if (std::ranges::min(loads) != kUnlimited) problem.add_rule(rules::max_load(std::move(loads)));
  if (!asked.max_degree) return;
  if (*asked.max_degree < 1) throw InputError("max_degree must be at least 1");
  problem.add_rule(rules::max_degree(std::min(*asked.max_degree, kMaxVertices)));
}

void forbid_crossings(const std::vector<Rules::Point>& points, const Numbering& numbering,
                      Problem& problem) {
  if (std::ssize(points) != problem.size())
    throw InputError("no_crossings needs a point for each vertex");
  if (problem.size() > rules::kMaxUncrossedVertices)
    throw InputError("no_crossings takes at most " + std::to_string(rules::kMaxUncrossedVertices) +
                     " vertices");
  std::vector<geometry::Point> sites;
  for (const auto& [x, y] : numbering.inward(points)) {
    if (!(std::hypot(x, y) <= geometry::kMaxCoordinate))
      throw InputError("a point is too far out, or no number");
    sites.push_back({x, y});
  }
  problem.add_rule(rules::no_crossings(std::make_shared<const geometry::Routes>(
      std::move(sites), problem.roots(), std::vector<geometry::Zone>())));
}

Problem problem_of(const Instance& instance, const Rules& asked, const Numbering& numbering) {
  std::vector<Problem::Edge> edges;
  edges.reserve(instance.edges.size());
  const char* const end = "an end of an edge";
  for (const Instance::Edge& edge : instance.edges)
    edges.push_back({numbering.inner(edge.from, end), numbering.inner(edge.to, end), edge.cost});
  std::vector<Load> demands = numbering.inward(instance.demands);
  std::fill_n(demands.begin(), numbering.roots(), 0);
  Problem problem(std::move(demands), instance.capacity, edges);
  if (!asked.cables.empty()) problem = with_cables(problem, asked.cables);
  problem.set_roots(numbering.roots());
  add_limits(asked, problem);
  if (!asked.no_crossings.empty()) forbid_crossings(asked.no_crossings, numbering, problem);
  return problem;
}

Tree initial_tree(const Problem& problem, const Parents& given, const Numbering& numbering) {
  if (given.empty()) return {};
  if (std::ssize(given) != problem.size()) {
    throw InputError("the initial tree must have a parent for each vertex");
  }
  Parents parent = numbering.tree_inward(given);
  const Verdict verdict = check_tree(problem, parent);
  if (verdict.fault == Verdict::Fault::kRule) {
    throw InputError("the initial tree breaks a rule: " +
                     spell(
                         verdict.finding,
                         [&](Vertex v) { return std::to_string(numbering.outer(v)); },
                         [](Load load) { return std::to_string(load); }));
  }
  if (!verdict.valid()) {
    const bool heavy = verdict.fault == Verdict::Fault::kOverCapacity;
    throw InputError(std::string("the initial tree ") +
                     (heavy ? "is over the capacity" : "is no spanning tree of the graph") +
                     " at vertex " + std::to_string(numbering.outer(verdict.vertex)));
  }
  return {std::move(parent), verdict.cost};
}

search::Limits limits_of(const Options& options) {
  const search::Limits limits{options.time_limit.value_or(search::kNever),
                              options.node_limit.value_or(search::kNoNodeLimit), options.gap};
  if (!(limits.seconds >= 0)) throw InputError("the time limit must not be negative");
  if (limits.nodes < 0) throw InputError("the node limit must not be negative");
  if (!(limits.gap >= 0 && limits.gap <= 1)) throw InputError("the gap must be within 0 and 1");
  return limits;
}

Progress progress_of(Cost cost, Cost bound, std::int64_t nodes, double seconds) {
  return {cost == kNoTree ? std::nullopt : std::optional(cost), bound, nodes, seconds};
}

Status status_of(search::Ending ending) {
  switch (ending) {
    case search::Ending::kOptimal:
      return Status::kOptimal;
    case search::Ending::kInfeasible:
      return Status::kInfeasible;
    case search::Ending::kInterrupted:
      return Status::kInterrupted;
    case search::Ending::kLimit:
      break;
  }
  return Status::kLimit;
}

}  // namespace

Result solve(const Instance& instance, const Options& options) {
  return solve_with_rules(instance, {}, options);
}

Result solve_with_rules(const Instance& instance, const Rules& rules, const Options& options) {
  Run run;
  std::optional<Numbering> numbering;
  try {
    numbering.emplace(instance, rules);
    run.problem = std::make_shared<const Problem>(problem_of(instance, rules, *numbering));
    run.engine.algorithm = algorithm_named(options.algorithm);
    run.engine.seed = options.seed;
    run.limits = limits_of(options);
    run.initial = initial_tree(*run.problem, options.initial, *numbering);
    if (find_obstacle(*run.problem)) {
      run.start = search::State::infeasible();
    } else {
      require_applicable(*run.problem, run.engine);
    }
  } catch (const InputError& error) {
    throw std::invalid_argument(error.what());
  }
  run.interrupted = options.cancelled;
  if (options.on_progress) {
    run.on_standing = [&options](const search::Standing& now) {
      options.on_progress(progress_of(now.cost, now.open.bound, now.nodes, now.seconds));
    };
  }

  OtherRanks none(nullptr);
  const auto [ending, state, algorithm] = run_search(std::move(run), none);
  return {progress_of(state.incumbent.cost, state.bound, state.nodes, state.seconds),
          status_of(ending), numbering->tree_outward(state.incumbent.parent), algorithm};
}

}  // namespace cmst
