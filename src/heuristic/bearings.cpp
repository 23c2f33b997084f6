#include "heuristic/bearings.hpp"

#include <cmath>
#include <numbers>

namespace cmst::heuristic {

double finite_cost(const Problem& problem, Vertex u, Vertex v) {
  return problem.has_edge(u, v) ? static_cast<double>(problem.cost(u, v))
                                : 2 * static_cast<double>(problem.dearest_edge());
}

Bearings::Bearings(const Problem& problem) : problem_(problem) {
  for (const RulePtr& rule : problem.rules()) {
    if (rule->sites().empty()) continue;
    places_.assign(rule->sites().begin(), rule->sites().end());
    rule_ = rule.get();
    return;
  }
  if (problem.sites() != nullptr) places_ = problem.sites()->map();
}

std::vector<geometry::Point> Bearings::route(Vertex root, Vertex v) const {
  std::vector<geometry::Point> points;
  if (rule_ != nullptr) points = rule_->route(root, v);
  if (points.empty()) points = {places_[root], places_[v]};
  return points;
}

double Bearings::distance(Vertex root, Vertex v) const {
  if (!placed()) return finite_cost(problem_, root, v);
  return std::hypot(places_[v].x - places_[root].x, places_[v].y - places_[root].y);
}

double Bearings::way(Vertex root, Vertex v) const {
  if (rule_ == nullptr) return distance(root, v);
  const std::vector<geometry::Point> points = route(root, v);
  double sum = 0;
  for (std::size_t i = 1; i < points.size(); ++i)
    sum += std::hypot(points[i].x - points[i - 1].x, points[i].y - points[i - 1].y);
  return sum;
}

std::vector<double> Bearings::course(Vertex root, Vertex v) const {
  const std::vector<geometry::Point> points = route(root, v);
  std::vector<double> turns;
  double heading = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const double next = std::atan2(points[i].y - points[i - 1].y, points[i].x - points[i - 1].x);
    turns.push_back(std::remainder(next - heading, 2 * std::numbers::pi));
    heading = next;
  }
  // A route that ends lies between those that turn left and right from there.
  turns.push_back(0);
  return turns;
}

}  // namespace cmst::heuristic
