#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "model/tree.hpp"

namespace cmst::io {

/// A run's result, as the writers need it. Costs are in the problem's scaled units.
struct Report {
  /// The bound and the best cost (kNoTree while there is none) at one moment.
  struct Milestone {
    double seconds = 0;
    Cost lower_bound = 0;
    Cost cost = kNoTree;
  };
  /// What one phase of the search took, summed over the ranks.
  struct Phase {
    std::string name;
    double seconds = 0;
    /// Counted operations, in units of about a nanosecond.
    double work = 0;
    std::int64_t calls = 0;
    /// How many things it made or tried, and what those are, such as "cuts".
    std::int64_t count = 0;
    std::string counted;
  };
  /// A setting's value; monostate is one that was not set.
  using Value = std::variant<std::monostate, bool, std::int64_t, double, std::string>;
  using Settings = std::vector<std::pair<std::string, Value>>;
  /// One of the runs that a search with a checkpoint has had.
  struct Run {
    std::string version;
    int ranks = 0;
    int threads = 0;
    std::int64_t nodes = 0;
    double seconds = 0;
    double cpu_seconds = 0;
    double work = 0;
    Settings settings;

    /// If not, only its nodes and seconds are known.
    bool recorded() const { return ranks > 0; }
  };

  /// Of cmst.
  std::string version;
  /// After a search: optimal, limit, interrupted or infeasible.
  std::string status;
  Tree tree;
  /// kNoTree if the instance is infeasible.
  Cost lower_bound = 0;
  /// The bound of the root node, unrounded, if a run has finished that node.
  std::optional<double> root_bound;
  std::string algorithm;
  int ranks = 1;
  /// On each rank.
  int threads = 1;
  std::int64_t nodes = 0;
  double seconds = 0;
  /// The processor time of all runs, on all ranks.
  double cpu_seconds = 0;
  /// Those of the last run, as are the ranks and the threads.
  Settings settings;
  std::vector<Run> runs;
  std::vector<Milestone> history;
  /// Only if the user asked for statistics.
  std::optional<std::vector<Phase>> phases;
  /// About the tree. Those about the instance are the dataset's.
  std::vector<std::string> notices;
};

}  // namespace cmst::io
