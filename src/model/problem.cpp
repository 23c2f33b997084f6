#include "model/problem.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

#include "model/contraction.hpp"
#include "model/errors.hpp"
#include "model/growth.hpp"
#include "model/packing.hpp"
#include "model/spanning_tree.hpp"
#include "model/survey.hpp"

namespace cmst {

Problem::Problem(Form form, std::vector<Load> demands, Load capacity)
    : form_(form),
      size_(static_cast<int>(demands.size())),
      capacity_(capacity),
      demands_(std::move(demands)) {
  const std::size_t most = form == Form::kMatrix ? kMaxMatrixVertices : kMaxVertices;
  if (demands_.empty() || demands_.size() > most) {
    throw InputError((form == Form::kMatrix ? "a matrix has 1 to " : "an instance has 1 to ") +
                     std::to_string(most) + " vertices, not " + std::to_string(demands_.size()));
  }
  if (capacity < 0 || capacity > kMaxSum) {
    throw InputError("the capacity " + std::to_string(capacity) + " is not within 0 and 2^60");
  }
  demands_[kRoot] = 0;
  for (const Load demand : demands_) {
    if (demand < 0) throw InputError("the demand " + std::to_string(demand) + " is negative");
    if (demand > kMaxSum - total_demand_) throw InputError("the demands add up to more than 2^60");
    total_demand_ += demand;
  }
  max_cost_ = max_edge_cost(size_);
}

Problem::Problem(std::vector<Load> demands, Load capacity)
    : Problem(Form::kMatrix, std::move(demands), capacity) {
  table_.assign(cell(size_, 0), kNoEdge);
}

Problem::Problem(std::vector<Load> demands, Load capacity, geometry::Metric sites, double scale,
                 std::shared_ptr<const Survey> survey)
    : Problem(Form::kSites, std::move(demands), capacity) {
  if (std::ssize(sites.coordinates()) != size_) throw InputError("each vertex needs one site");
  const auto limit = static_cast<double>(max_cost_);
  // Whoever made the survey has seen to it that its longest edge is not too dear.
  double dearest = survey
                       ? std::min(survey->cost_of(survey->overestimate()), std::nextafter(limit, 0))
                       : sites.overestimate(scale);
  if (!(dearest < limit) && size_ <= kMaxMatrixVertices) {
    dearest = 0;
    for (Vertex v = 1; v < size_ && dearest < limit; ++v) {
      for (Vertex u = 0; u < v; ++u) dearest = std::max(dearest, sites.scaled(u, v, scale));
    }
  }
  if (!(dearest < limit)) {
    throw InputError("the sites are so far apart that a tree's cost could overflow");
  }
  dearest_edge_ = static_cast<Cost>(dearest);
  sites_ = std::make_shared<const geometry::Metric>(std::move(sites));
  scale_ = scale;
  survey_ = std::move(survey);
  tabulate_if_small();
}

Problem::Problem(std::vector<Load> demands, Load capacity, const std::vector<Edge>& edges)
    : Problem(Form::kEdges, std::move(demands), capacity) {
  // A list of half of all pairs would take as much room as their matrix, and longer to sort.
  if (size_ > kMaxTabledVertices && size_ <= kMaxMatrixVertices &&
      4 * edges.size() > cell(size_, 0)) {
    form_ = Form::kMatrix;
    table_.assign(cell(size_, 0), kNoEdge);
  }
  links_.resize(size_);
  for (const auto& [u, v, cost] : edges) {
    if (std::min(u, v) < 0 || std::max(u, v) >= size_) throw InputError("an edge has no such end");
    if (u == v || cost == kNoEdge) continue;
    admit(cost);
    if (form_ == Form::kMatrix) {
      set_cost(u, v, std::min(cost, table_[cell(u, v)]));
    } else {
      links_[u].push_back({v, cost});
      links_[v].push_back({u, cost});
    }
  }
  for (std::vector<Neighbour>& links : links_) {
    std::ranges::sort(links, {},
                      [](const Neighbour& link) { return std::pair(link.to, link.cost); });
    const auto parallel = [](const Neighbour& a, const Neighbour& b) { return a.to == b.to; };
    links.erase(std::unique(links.begin(), links.end(), parallel), links.end());
  }
  if (!edges.empty()) tabulate_if_small();
}

void Problem::set_roots(int count) {
  if (count < 1 || count > size_) throw InputError("there is no such number of roots");
  for (roots_ = 1; roots_ < count; ++roots_) total_demand_ -= std::exchange(demands_[roots_], 0);
}

void Problem::add_rule(RulePtr rule) { rules_.push_back(std::move(rule)); }

void Problem::remove_rule(const std::string& name) {
  std::erase_if(rules_, [&name](const RulePtr& rule) { return rule->name() == name; });
}

void Problem::scatter_root(std::vector<Cost> costs, std::vector<geometry::Position> positions) {
  root_costs_ = std::move(costs);
  root_positions_ = std::move(positions);
  for (Vertex v = 1; v < size_ && !table_.empty(); ++v) {
    admit(root_costs_[v]);
    table_[cell(kRoot, v)] = table_[cell(v, kRoot)] = root_costs_[v];
  }
}

std::vector<geometry::Position> Problem::root_positions() const {
  if (root_is_scattered()) return root_positions_;
  std::vector<geometry::Position> positions(roots_);
  for (Vertex root = 0; root < roots_; ++root) positions[root] = sites_->position(root);
  return positions;
}

void Problem::tabulate_if_small() {
  if (size_ > (survey_ ? kMaxSurveyedVertices : kMaxTabledVertices)) return;
  std::vector<Cost> table(cell(size_, 0), kNoEdge);
  for (Vertex v = 1; v < size_; ++v) {
    for (Vertex u = 0; u < v; ++u) table[cell(u, v)] = table[cell(v, u)] = untabled_cost(u, v);
  }
  table_ = std::move(table);
  if (!survey_) return;
  dearest_edge_ = 0;
  for (const Cost cost : table_) admit(cost);
}

Cost Problem::untabled_cost(Vertex u, Vertex v) const {
  if (u == v) return kNoEdge;
  // Always from the lower vertex, since a geodesic's last digit may depend on the direction.
  if (u > v) std::swap(u, v);
  if (u == kRoot && root_is_scattered()) return root_costs_[v];
  if (survey_) [[unlikely]] {
    const int merged_roots = survey_->size() - size_;
    return survey_->cost(u == kRoot ? u : u + merged_roots, v + merged_roots);
  }
  if (sites_) return static_cast<Cost>(sites_->scaled(u, v, scale_));
  const auto link = std::ranges::lower_bound(links_[v], u, {}, &Neighbour::to);
  return link != links_[v].end() && link->to == u ? link->cost : kNoEdge;
}

bool Problem::operator==(const Problem& other) const {
  bool equal = demands_ == other.demands_ && capacity_ == other.capacity_ &&
               roots_ == other.roots_ &&
               std::ranges::equal(rules_, other.rules_, {}, &Rule::code, &Rule::code);
  for (Vertex u = 0; u < size_ && equal; ++u) {
    for_each_edge(u, [&](Vertex v, Cost edge) { equal = equal && other.cost(u, v) == edge; });
    other.for_each_edge(u, [&](Vertex v, Cost edge) { equal = equal && cost(u, v) == edge; });
  }
  return equal;
}

void Problem::refuse_change() { throw std::logic_error("only a matrix's costs can be set"); }

void Problem::refuse_cost(Cost cost) const {
  throw InputError("the cost " + std::to_string(cost) + " is not within 0 and " +
                   std::to_string(max_cost_));
}

namespace {

// A path's weight lies in its vertices, so the first edge that reaches one, from the lightest
// vertex that has one, is the best. That spares a survey all edges to vertices already reached.
std::vector<Load> lightest_surveyed_paths(const Problem& problem) {
  std::vector<Load> lightest(problem.size(), Growth::kUnreached);
  std::vector<Vertex> waiting;
  std::vector<Vertex> unreached;
  for (Vertex v = 0; v < problem.size(); ++v)
    (problem.is_root(v) ? waiting : unreached).push_back(v);
  std::fill_n(lightest.begin(), problem.roots(), 0);
  while (!waiting.empty() && !unreached.empty()) {
    const Vertex u = std::ranges::min(waiting, {}, [&](Vertex v) { return lightest[v]; });
    std::erase(waiting, u);
    std::erase_if(unreached, [&](Vertex v) {
      if (!problem.has_edge(u, v)) return false;
      lightest[v] = lightest[u] + problem.demand(v);
      waiting.push_back(v);
      return true;
    });
  }
  return lightest;
}

// For each vertex, at most the weight of its lightest path to a root, or kUnreached. Among many
// sites with a survey, only a spanning tree is quick enough.
std::vector<Load> lightest_paths(const Problem& problem) {
  constexpr int kMostWeighedSites = 2'001;
  if (!problem.survey()) {
    return grow_from_root(
               problem, [&](Load path, Vertex, Vertex v, Cost) { return path + problem.demand(v); })
        .key;
  }
  if (problem.size() <= kMostWeighedSites) return lightest_surveyed_paths(problem);
  const Contraction contraction(problem);
  const Parents parent = contraction.expand(minimum_spanning_tree(contraction.plain()));
  std::vector<Load> lightest(problem.size(), 0);
  for (Vertex v = problem.roots(); v < problem.size(); ++v) {
    if (parent[v] == kNoVertex) lightest[v] = Growth::kUnreached;
  }
  return lightest;
}

}  // namespace

// A terminal's path to the root lies within one subtree, so the lightest such path, found here by
// Dijkstra's method, must fit the capacity.
std::optional<Infeasibility> find_infeasibility(const Problem& problem) {
  const int n = problem.size();
  for (Vertex v = 1; v < n; ++v) {
    if (problem.demand(v) > problem.capacity())
      return Infeasibility{Infeasibility::Kind::kOverCapacity, v};
  }
  for (const RulePtr& rule : problem.rules()) {
    if (std::optional<Finding> finding = rule->why_infeasible(problem))
      return Infeasibility{Infeasibility::Kind::kRule, kNoVertex, std::move(*finding)};
  }
  if (std::optional<Finding> finding = why_unpackable(problem))
    return Infeasibility{Infeasibility::Kind::kRule, kNoVertex, std::move(*finding)};
  if (problem.sites() != nullptr && !problem.survey())
    return std::nullopt;  // Each has an edge to the root.
  const std::vector<Load> lightest = lightest_paths(problem);
  for (Vertex v = 1; v < n; ++v) {
    if (lightest[v] == Growth::kUnreached)
      return Infeasibility{Infeasibility::Kind::kUnreachable, v};
    if (lightest[v] > problem.capacity())
      return Infeasibility{Infeasibility::Kind::kPathTooHeavy, v};
  }
  return std::nullopt;
}

}  // namespace cmst
