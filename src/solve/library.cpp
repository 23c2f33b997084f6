// The installed library: translates between the public header's types and the solver's own.

#include <algorithm>
#include <stdexcept>

#include "cmst/cmst.hpp"
#include "model/errors.hpp"
#include "solve/run.hpp"
#include "solve/settings.hpp"

namespace cmst {
namespace {

/// The solver's root is vertex 0, so the two swap numbers. The swap is its own inverse.
Vertex swap_root(Vertex v, Vertex root) {
  if (v == root) return kRoot;
  return v == kRoot ? root : v;
}

Parents swap_root(const Parents& parent, Vertex root) {
  Parents swapped(parent.size());
  for (Vertex v = 0; v < std::ssize(parent); ++v) {
    swapped[swap_root(v, root)] = swap_root(parent[v], root);
  }
  return swapped;
}

Problem problem_of(const Instance& instance) {
  const auto require_vertex = [&instance](Vertex v, const std::string& role) {
    if (v >= 0 && v < std::ssize(instance.demands)) return;
    throw InputError(role + ", " + std::to_string(v) + ", is not one of the " +
                     std::to_string(instance.demands.size()) + " vertices");
  };
  require_vertex(instance.root, "the root");
  std::vector<Load> demands = instance.demands;
  std::swap(demands[kRoot], demands[instance.root]);
  std::vector<Problem::Edge> edges;
  edges.reserve(instance.edges.size());
  const std::string end = "an end of an edge";
  for (const Instance::Edge& edge : instance.edges) {
    require_vertex(edge.from, end);
    require_vertex(edge.to, end);
    edges.push_back(
        {swap_root(edge.from, instance.root), swap_root(edge.to, instance.root), edge.cost});
  }
  return {std::move(demands), instance.capacity, edges};
}

Tree initial_tree(const Problem& problem, const Parents& given, Vertex root) {
  if (given.empty()) return {};
  if (std::ssize(given) != problem.size()) {
    throw InputError("the initial tree must have a parent for each vertex");
  }
  Parents parent = swap_root(given, root);
  const Verdict verdict = check_tree(problem, parent);
  if (!verdict.valid()) {
    const bool heavy = verdict.fault == Verdict::Fault::kOverCapacity;
    throw InputError(std::string("the initial tree ") +
                     (heavy ? "is over the capacity" : "is no spanning tree of the graph") +
                     " at vertex " + std::to_string(swap_root(verdict.vertex, root)));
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
  Run run;
  try {
    run.problem = std::make_shared<const Problem>(problem_of(instance));
    run.engine.algorithm = algorithm_named(options.algorithm);
    run.engine.seed = options.seed;
    run.limits = limits_of(options);
    run.initial = initial_tree(*run.problem, options.initial, instance.root);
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
          status_of(ending), swap_root(state.incumbent.parent, instance.root), algorithm};
}

}  // namespace cmst
