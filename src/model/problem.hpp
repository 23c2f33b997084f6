#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "geometry/metric.hpp"
#include "model/rule.hpp"

namespace cmst {

/// The cost of an absent edge. Never add to it.
inline constexpr Cost kNoEdge = std::numeric_limits<Cost>::max();
/// The best cost while no tree is known, and the lower bound of an empty search. Never add to it.
inline constexpr Cost kNoTree = std::numeric_limits<Cost>::max();

/// The most vertices of sites or of an edge list, and of a matrix, which then takes 800 MB.
inline constexpr int kMaxVertices = 100'001;
inline constexpr int kMaxMatrixVertices = 10'001;
/// Up to here sites and edge lists keep a table of their costs too. A larger one leaves the cache,
/// and is no quicker to read than a distance is to compute.
inline constexpr int kMaxTabledVertices = 1'201;
/// With a survey, only up to here: each edge then takes up to some microseconds.
inline constexpr int kMaxSurveyedVertices = 401;
/// No tree's cost, total demand or capacity passes this, so a few such sums add up in 64 bits.
inline constexpr std::int64_t kMaxSum = std::int64_t{1} << 60;

class Survey;

/// A CMST instance as the solver sees it: the roots come first, and costs are symmetric.
class Problem {
 public:
  /// How the costs are held.
  enum class Form { kMatrix, kSites, kEdges };
  struct Edge {
    Vertex u;
    Vertex v;
    Cost cost;
  };

  Problem() = default;
  /// A matrix that starts without edges. `demands` has an entry for every vertex; the root's is
  /// ignored. Each constructor throws InputError for a negative number or one past the limits.
  Problem(std::vector<Load> demands, Load capacity);
  /// Any two vertices are joined, at their distance times `scale`, which is a whole number. Or the
  /// survey, whose last vertices are the terminals, has the costs, and those are no lower.
  Problem(std::vector<Load> demands, Load capacity, geometry::Metric sites, double scale,
          std::shared_ptr<const Survey> survey = nullptr);
  /// Loops and costs of kNoEdge are ignored, and of parallel edges the cheapest counts.
  Problem(std::vector<Load> demands, Load capacity, const std::vector<Edge>& edges);

  /// For a matrix only. Sets both directions; a loop is ignored. Throws InputError unless the cost
  /// is kNoEdge or within [0, max_edge_cost(size())].
  void set_cost(Vertex u, Vertex v, Cost cost) {
    if (form_ != Form::kMatrix) refuse_change();
    if (u == v) return;
    admit(cost);
    table_[cell(u, v)] = table_[cell(v, u)] = cost;
  }
  static Cost max_edge_cost(int vertices) { return kMaxSum / vertices; }

  /// Makes the first vertices roots, whose demands are then ignored, as are the edges between them.
  void set_roots(int count);
  void add_rule(RulePtr rule);
  void remove_rule(const std::string& name);
  /// For a Contraction of sites: the root lies at all these positions, and has these costs, which
  /// are no higher than they were.
  void scatter_root(std::vector<Cost> costs, std::vector<geometry::Position> positions);

  /// The number of vertices, the roots included.
  int size() const { return size_; }
  /// Their number, which is also the first terminal.
  int roots() const { return roots_; }
  bool is_root(Vertex v) const { return v < roots_; }
  int terminals() const { return size_ - roots_; }
  const std::vector<RulePtr>& rules() const { return rules_; }
  /// Whether it has one root and no rule. Only then is the cheapest way to join a subtree's
  /// terminals their minimum spanning tree, which much of the solver relies on.
  bool plain() const { return roots_ == 1 && rules_.empty(); }

  /// What an edge that exists costs under a load, with the rules.
  Cost cost(Vertex u, Vertex v, Load load) const {
    Cost sum = cost(u, v);
    for (const RulePtr& rule : rules_) sum = rule->cost(u, v, load, sum);
    return sum;
  }
  /// The least that it costs under any load.
  Cost cost(Vertex u, Vertex v) const {
    if (table_.empty()) [[unlikely]] {
      return untabled_cost(u, v);
    }
    return table_[cell(u, v)];
  }
  bool has_edge(Vertex u, Vertex v) const { return cost(u, v) != kNoEdge; }
  /// Calls visit(v, cost) for each edge at u, by rising v. Only an edge list takes fewer than
  /// size() steps; NearestIndex finds the cheap edges of any form.
  template <class Visit>
  void for_each_edge(Vertex u, Visit visit) const {
    if (form_ == Form::kEdges) {
      for (const Neighbour& link : links_[u]) visit(link.to, link.cost);
      return;
    }
    for (Vertex v = 0; v < size_; ++v) {
      if (const Cost edge = cost(u, v); edge != kNoEdge) visit(v, edge);
    }
  }
  /// No edge costs more without a load, though none need cost as much.
  Cost dearest_edge() const { return dearest_edge_; }

  Form form() const { return form_; }
  /// Null unless the form is kSites.
  const geometry::Metric* sites() const { return sites_.get(); }
  double scale() const { return scale_; }
  /// Null unless the sites' distances only bound the costs from below, and edges may be absent.
  const std::shared_ptr<const Survey>& survey() const { return survey_; }
  /// Whether the root's costs are not those of its site.
  bool root_is_scattered() const { return !root_costs_.empty(); }
  /// For sites: a root's edge is the way from one of these.
  std::vector<geometry::Position> root_positions() const;

  Load demand(Vertex v) const { return demands_[v]; }
  const std::vector<Load>& demands() const { return demands_; }
  Load capacity() const { return capacity_; }
  Load total_demand() const { return total_demand_; }

  /// The fewest subtrees that can hold a non-empty set of terminals with this much demand.
  Load subtrees_for(Load demand) const {
    return demand <= capacity_ || capacity_ == 0 ? 1 : (demand + capacity_ - 1) / capacity_;
  }

  /// Whether roots, rules, demands, capacity and costs are equal, whatever the forms. It compares
  /// every edge.
  bool operator==(const Problem& other) const;

 private:
  struct Neighbour {
    Vertex to;
    Cost cost;
  };

  Problem(Form form, std::vector<Load> demands, Load capacity);
  std::size_t cell(Vertex u, Vertex v) const { return static_cast<std::size_t>(u) * size_ + v; }
  void admit(Cost cost) {
    if (cost == kNoEdge) return;
    if (cost < 0 || cost > max_cost_) refuse_cost(cost);
    dearest_edge_ = std::max(dearest_edge_, cost);
  }
  [[noreturn]] void refuse_cost(Cost cost) const;
  [[noreturn]] static void refuse_change();
  [[gnu::pure]] Cost untabled_cost(Vertex u, Vertex v) const;
  void tabulate_if_small();

  Form form_ = Form::kMatrix;
  int size_ = 0;
  int roots_ = 1;
  Cost max_cost_ = 0;
  Cost dearest_edge_ = 0;
  Load capacity_ = 0;
  Load total_demand_ = 0;
  std::vector<Load> demands_;
  std::vector<Cost> table_;
  std::shared_ptr<const geometry::Metric> sites_;
  double scale_ = 1;
  std::shared_ptr<const Survey> survey_;
  /// An edge list's edges at each vertex, by their other end.
  std::vector<std::vector<Neighbour>> links_;
  std::vector<RulePtr> rules_;
  std::vector<Cost> root_costs_;
  std::vector<geometry::Position> root_positions_;
};

/// A terminal or a rule that leaves no tree, on its own.
struct Infeasibility {
  enum class Kind {
    kOverCapacity,  ///< Its demand is above the capacity.
    kUnreachable,   ///< No path joins it to the root.
    kPathTooHeavy,  ///< Every path to the root carries more than the capacity.
    kRule,          ///< The finding says why, and there is no vertex.
  };
  Kind kind;
  Vertex vertex;
  Finding finding = {};
};

/// The first such. Without one a tree may still not exist; only the search can tell.
std::optional<Infeasibility> find_infeasibility(const Problem& problem);

}  // namespace cmst
