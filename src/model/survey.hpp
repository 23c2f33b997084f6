#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "geometry/chart.hpp"
#include "geometry/pair_memo.hpp"
#include "geometry/routes.hpp"
#include "model/edge_terms.hpp"
#include "model/problem.hpp"

namespace cmst {

/// Whether a metric's distances are those of straight lines in the plane, however rounded.
bool is_straight(geometry::Metric::Kind kind);

/// The unrounded length of an edge that no zone bends. A stated cost is `unit` times its length.
double direct_length(const Problem& direct, double unit, Vertex u, Vertex v);

/// The sites and zones of routes as numbers, and the routes from those.
RuleCode code_of(const geometry::Routes& routes);
std::shared_ptr<const geometry::Routes> routes_of(const RuleCode& code);

/// What zones, a clearance, a cable's price and the EdgeTerms make of an instance's edges. An edge
/// is worked out when it is first wanted, and comes out the same whenever that is. Threads may
/// share it.
class Survey {
 public:
  /// The length of an edge that cannot be used.
  static constexpr double kBarred = -1;

  struct Terms {
    /// The instance with its own costs, and the `unit` of direct_length.
    std::shared_ptr<const Problem> direct;
    double unit = 1;
    /// Null if no rule needs geometry.
    std::shared_ptr<const geometry::Routes> routes = nullptr;
    double clearance = 0;
    /// With cables, what a unit of length costs without a load.
    std::optional<double> price = std::nullopt;
    EdgeTerms edges = {};
  };

  explicit Survey(Terms terms);
  /// For sites: all that makes the survey anew, for other ranks and for a fingerprint.
  std::vector<RuleCode> code() const;
  static std::shared_ptr<const Survey> from_code(std::span<const RuleCode> code);

  const Terms& terms() const { return terms_; }
  int size() const { return terms_.direct->size(); }
  /// A price is scaled by the longest edge, so it is set afterwards, before the survey is shared.
  void set_price(double price) { terms_.price = price; }
  /// So are these, which longest() then heeds and overestimate() does not.
  void set_edge_terms(EdgeTerms edges) { terms_.edges = std::move(edges); }

  /// Along its route, unrounded and in the user's units; or kBarred.
  double length(Vertex u, Vertex v) const;
  /// The length that a cable's price applies to; 0 if the edge is barred or has its own cost.
  double priced_length(Vertex u, Vertex v) const;
  /// Whether the limits on length allow the edge to be so long.
  bool permits(Vertex u, Vertex v, double length) const {
    return !terms_.edges.too_long(u, v, length, terms_.direct->roots());
  }
  /// The same for any edge of the instance, barred or not.
  double route_length(Vertex u, Vertex v) const;
  /// The length of a line through these points of the routes' plane, from the site u to v.
  double length_through(Vertex u, std::span<const geometry::Point> bends, Vertex v) const;
  /// Without a load; kNoEdge if it is barred.
  Cost cost(Vertex u, Vertex v) const;
  /// All that the edge costs if it is bent to this length, and has a cable of this price or none.
  /// It is a whole number, which may be too large for a Cost.
  double cost_at(Vertex u, Vertex v, double length, std::optional<double> price) const;
  /// No edge of this length costs more without a load, unless it has its own cost.
  double cost_of(double length) const;

  /// No edge is longer. For sites it takes a time in proportion to their number.
  double overestimate() const { return overestimate_; }
  /// The length of the longest edge that is not barred. It may look at every edge.
  double longest() const;

  /// Each terminal's root with the cheapest edge. Under a clearance that takes a look at many
  /// roots, so only the first caller finds them.
  const std::vector<Vertex>& nearest_roots(const std::function<std::vector<Vertex>()>& find) const {
    const std::lock_guard lock(nearest_mutex_);
    if (nearest_roots_.empty()) nearest_roots_ = find();
    return nearest_roots_;
  }

 private:
  double permitted_length(Vertex u, Vertex v, double clearance) const;
  double cost_of_length(double length, std::optional<double> price) const;
  Cost feeder_cost(Vertex u, Vertex v) const {
    return terms_.direct->is_root(std::min(u, v)) ? terms_.edges.feeder_cost : 0;
  }
  bool has_zones() const { return terms_.routes && !terms_.routes->zones().empty(); }
  void measure_reach();

  Terms terms_;
  /// On the globe, with routes: their plane.
  std::optional<geometry::Chart> chart_;
  /// Absent if a length is as quick to compute as to look up.
  std::optional<geometry::PairMemo<double>> lengths_;
  /// With zones, no edge is longer than the sum of this at its ends.
  std::vector<double> reach_;
  double overestimate_ = 0;
  mutable std::mutex nearest_mutex_;
  mutable std::vector<Vertex> nearest_roots_;
};

/// The survey's instance with the survey's costs. Sites remain sites if their distances bound those
/// costs from below; any other instance has all its edges worked out now.
Problem surveyed_problem(const std::shared_ptr<const Survey>& survey);

}  // namespace cmst
