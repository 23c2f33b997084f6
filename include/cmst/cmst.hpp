/// The cmst library: an exact solver for the capacitated minimum spanning tree problem.
///
///     cmst::Instance instance;
///     instance.demands = {0, 1, 1};
///     instance.edges = {{0, 1, 4}, {0, 2, 5}, {1, 2, 1}};
///     instance.capacity = 2;
///     const cmst::Result result = cmst::solve(instance);  // result.cost is 5
///
/// Link with the CMake target cmst::cmst. The library needs no MPI, prints nothing and leaves
/// signals alone.
#ifndef CMST_CMST_HPP
#define CMST_CMST_HPP

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace cmst {

/// An undirected graph on the vertices 0 to demands.size() - 1. Wanted is its cheapest spanning
/// tree in which no subtree off the root has a total demand above the capacity. No number may be
/// negative; scale decimals to integers.
struct Instance {
  struct Edge {
    int from = 0;
    int to = 0;
    std::int64_t cost = 0;
  };

  /// One for each vertex; the root's is ignored.
  std::vector<std::int64_t> demands;
  /// A pair that is not listed has no edge. Of parallel edges the cheapest counts.
  std::vector<Edge> edges;
  std::int64_t capacity = 0;
  int root = 0;
};

/// Demands on a tree beyond the capacity. Each is off by default, and they combine freely.
struct Rules {
  struct Root {
    int vertex = 0;
    /// The most edges at this root, and the most demand on all of them.
    std::optional<int> max_feeders = {};
    std::optional<std::int64_t> max_load = {};
  };
  struct Cable {
    std::int64_t capacity = 0;
    double price = 0;
  };
  struct Point {
    double x = 0;
    double y = 0;
  };

  /// In place of Instance::root. Each terminal reaches exactly one.
  std::vector<Root> roots;
  /// The most edges at all roots together.
  std::optional<int> max_feeders;
  /// The most edges at a terminal; 2 gives strings.
  std::optional<int> max_degree;
  /// An edge's cost is then its length, and is multiplied by the least price whose capacity holds
  /// its load. The product is rounded to a whole number.
  std::vector<Cable> cables;
  /// A point for each vertex: no two edges cross, as straight lines between them.
  std::vector<Point> no_crossings;
};

/// Where a search stands.
struct Progress {
  /// The cost of the best tree, once there is one.
  std::optional<std::int64_t> cost;
  /// No tree costs less.
  std::int64_t lower_bound = 0;
  /// The branch-and-bound nodes so far.
  std::int64_t nodes = 0;
  double seconds = 0;
};

struct Options {
  /// "auto", "partition", "cut", "price" or "heuristic".
  std::string algorithm = "auto";
  /// Seconds of wall-clock time.
  std::optional<double> time_limit;
  std::optional<std::int64_t> node_limit;
  /// Stops once (cost - lower bound) / cost is at most this fraction.
  double gap = 0;
  std::uint64_t seed = 1;
  /// A tree to start from, in the form of Result::parent; or empty.
  std::vector<int> initial;

  /// Called for each better tree and a few times a second, on the thread that called solve().
  std::function<void(const Progress&)> on_progress;
  /// Asked many times a second, on the same thread. True ends the search with kInterrupted.
  std::function<bool()> cancelled;

  /// A file that the search is saved to, and resumed from if it exists; and the seconds between
  /// saves.
  std::string checkpoint = {};
  double checkpoint_every = 60;
  /// Called on the same thread with each remark, such as why no tree exists.
  std::function<void(const std::string&)> on_notice = {};

  /// Seeks only trees that cost less than this. If there is none, the status is kCutoff.
  std::optional<std::int64_t> cutoff = {};
  /// Stops with kLimit once a tree costs this or less.
  std::optional<std::int64_t> target = {};

  /// Seconds of wall-clock time, summed over all runs of the checkpoint.
  std::optional<double> total_time = {};
  /// Counted work, in units of about a nanosecond. The same call stops at the same place.
  std::optional<double> work_limit = {};
  /// Bytes for the whole process, the caller's own included. By default, what the system allows.
  std::optional<std::int64_t> memory_limit = {};
  /// By default, the cores that the process may use. A seed repeats its run with the same number.
  std::optional<int> threads = {};
};

enum class Status {
  kOptimal,      ///< It is proven that no tree costs less.
  kLimit,        ///< A limit was reached, or the heuristic ended without a proof.
  kInterrupted,  ///< Options::cancelled said so.
  kInfeasible,   ///< It is proven that no tree exists.
  kCutoff,       ///< It is proven that no tree costs less than Options::cutoff.
};

/// The last Progress of the search, with its tree. An infeasible instance has the greatest
/// std::int64_t as its lower bound.
struct Result : Progress {
  Status status = Status::kLimit;
  /// Each vertex's neighbour on its way to the root, and -1 for the root; empty without a tree.
  std::vector<int> parent;
  /// The algorithm that ran.
  std::string algorithm;
  /// False if the last save of the checkpoint failed.
  bool saved = true;
  /// How many searched.
  int threads = 1;
};

/// Searches on threads of its own, and returns when those have ended. Calls may run side by side.
/// Throws std::invalid_argument, with the cause, for a bad instance or bad options, and
/// another std::exception if the search fails. What a callback throws ends it and is passed on.
[[gnu::visibility("default")]] Result solve(const Instance& instance, const Options& options = {});

/// As solve(), for the cheapest tree that obeys the rules. Every root has the parent -1.
[[gnu::visibility("default")]] Result solve_with_rules(const Instance& instance, const Rules& rules,
                                                       const Options& options = {});

/// What Model::verify found.
struct Verification {
  /// A sentence for each fault; none for a valid tree.
  std::vector<std::string> violations;
  /// Set if the tree joins all terminals to the roots, even if it breaks a limit.
  std::optional<std::int64_t> cost;
};

/// An instance with its rules, checked and ready to be solved any number of times. It never
/// changes, and is cheap to copy. Bad input throws std::invalid_argument, as in solve().
class [[gnu::visibility("default")]] Model {
 public:
  explicit Model(const Instance& instance, const Rules& rules = {});
  /// Reads any file that the command reads. `options` are those of `cmst solve` that describe the
  /// instance and its rules, by their long names: {{"capacity", "8"}, {"no-crossings", "true"}}.
  /// The roots become the first vertices, and the terminals follow in the file's order.
  static Model read(const std::string& path,
                    const std::vector<std::pair<std::string, std::string>>& options = {});

  /// What the file calls each vertex.
  std::vector<std::string> labels() const;
  /// A cost of 1234 with two decimals is 12.34 in the file's units.
  int decimals() const;
  /// What the reader assumed, guessed or skipped, a sentence each.
  std::vector<std::string> notices() const;

  Result solve(const Options& options = {}) const;
  /// Checks and prices a tree in the form of Result::parent.
  Verification verify(const std::vector<int>& parent) const;

 private:
  struct Data;
  explicit Model(std::shared_ptr<const Data> data);

  std::shared_ptr<const Data> data_;
};

}  // namespace cmst

#endif  // CMST_CMST_HPP
