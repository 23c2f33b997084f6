#include "io/draw/placement.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <optional>

#include "io/street_map.hpp"
#include "model/random.hpp"

namespace cmst::io {
namespace {

using Vector = std::vector<double>;

double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double length_between(const Problem& problem, Vertex u, Vertex v) {
  return u == v ? 0 : static_cast<double>(problem.cost(u, v));
}

// Each is the vertex farthest from those before it. None if one of them lacks an edge.
std::vector<Vertex> choose_landmarks(const Problem& problem) {
  constexpr int kLandmarks = 48;
  std::vector<Vertex> landmarks;
  std::vector<Cost> nearest(problem.size(), kNoEdge);
  // Costs between roots mean nothing, so of several roots none is a landmark.
  const Vertex first = problem.roots() > 1 ? problem.roots() : kRoot;
  for (Vertex next = first; std::ssize(landmarks) < std::min(kLandmarks, problem.size() - first);) {
    landmarks.push_back(next);
    for (Vertex v = 0; v < problem.size(); ++v) {
      if (v != next && !problem.has_edge(next, v)) return {};
      nearest[v] = v == next ? -1 : std::min(nearest[v], problem.cost(next, v));
    }
    next = static_cast<Vertex>(std::max_element(nearest.begin() + first, nearest.end()) -
                               nearest.begin());
  }
  return landmarks;
}

// By power iteration, the leading eigenvector over the root of its eigenvalue; zeros if that is not
// positive. Takes this eigenvector's part out of the matrix.
Vector extract_axis(std::vector<Vector>& matrix, double negligible) {
  Random random(1);
  Vector axis(matrix.size());
  for (double& entry : axis) entry = random.unit() - 0.5;
  double eigenvalue = 0;
  for (int round = 0; round < 300; ++round) {
    Vector next(axis.size());
    for (std::size_t i = 0; i < axis.size(); ++i) next[i] = dot(matrix[i], axis);
    const double before = eigenvalue;
    eigenvalue = dot(next, axis);
    const double norm = std::sqrt(dot(next, next));
    if (norm <= negligible) return Vector(axis.size());
    for (std::size_t i = 0; i < axis.size(); ++i) axis[i] = next[i] / norm;
    if (std::abs(eigenvalue - before) < 1e-9 * norm) break;
  }
  for (std::size_t i = 0; i < axis.size(); ++i) {
    for (std::size_t j = 0; j < axis.size(); ++j) matrix[i][j] -= eigenvalue * axis[i] * axis[j];
  }
  for (double& entry : axis) entry = eigenvalue > 0 ? entry / std::sqrt(eigenvalue) : 0;
  return axis;
}

// Landmark multidimensional scaling: classical scaling places a few vertices, and each other one
// follows from its costs to those. Nothing comes back if the distances then miss the costs by much.
std::optional<std::vector<Point>> fit_points(const Problem& problem) {
  const std::vector<Vertex> landmarks = choose_landmarks(problem);
  const std::size_t count = landmarks.size();
  if (count < 2) return std::nullopt;
  const auto squares_to = [&](Vertex v) {
    Vector squares;
    for (const Vertex u : landmarks) squares.push_back(std::pow(length_between(problem, u, v), 2));
    return squares;
  };
  const auto mean_of = [count](const Vector& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(count);
  };
  std::vector<Vector> gram;
  Vector means;
  for (const Vertex u : landmarks) means.push_back(mean_of(gram.emplace_back(squares_to(u))));
  const double mean = mean_of(means);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j)
      gram[i][j] = (means[i] + means[j] - mean - gram[i][j]) / 2;
  }
  const Vector east = extract_axis(gram, 1e-9 * mean);
  const Vector north = extract_axis(gram, 1e-9 * mean);

  std::vector<Point> points;
  for (Vertex v = 0; v < problem.size(); ++v) {
    const Vector squares = squares_to(v);
    points.push_back({-dot(east, squares) / 2, -dot(north, squares) / 2});
  }
  double misfit = 0;
  double total = 0;
  for (const Vertex u : landmarks) {
    for (Vertex v = 0; v < problem.size(); ++v) {
      const double cost = length_between(problem, u, v);
      misfit += std::pow(distance_between(points[u], points[v]) - cost, 2);
      total += cost * cost;
    }
  }
  constexpr double kMostStress = 0.15;
  if (misfit >= kMostStress * kMostStress * total) return std::nullopt;
  return points;
}

// The leaves share the circle evenly, and each other vertex stands amid its own. An edge leads
// outwards by a fixed step, which keeps vertices apart, and by more the more it costs.
std::vector<Point> spread_tree(const Problem& problem, std::vector<Branch> branches) {
  std::erase_if(branches, [](const Branch& branch) { return branch.closing; });
  const int n = problem.size();
  const int roots = problem.roots();
  Vector turn(n);
  Vector radius(n, 1);
  std::iota(turn.begin(), turn.end(), 0);
  double leaves = roots > 1 ? n : std::max(1, n - 1);
  if (!branches.empty()) {
    Vector width(n, 0);
    double mean_cost = 0;
    for (int i = problem.terminals() - 1; i >= 0; --i) {
      const Branch& branch = branches[i];
      width[branch.child] = std::max(1.0, width[branch.child]);
      width[branch.parent] += width[branch.child];
      mean_cost += static_cast<double>(branch.cost) / problem.terminals();
    }
    leaves = 0;
    Vector filled(n, 0);
    for (Vertex root = 0; root < roots; ++root) {
      filled[root] = leaves;
      leaves += std::max(1.0, width[root]);
      turn[root] = (filled[root] + leaves) / 2;
      radius[root] = std::max(count_subtrees(branches), roots > 1 ? roots + 2 : 0) / 5.0;
    }
    for (const Branch& branch : branches) {
      filled[branch.child] = filled[branch.parent];
      filled[branch.parent] += width[branch.child];
      turn[branch.child] = filled[branch.child] + width[branch.child] / 2;
      const double share = mean_cost > 0 ? static_cast<double>(branch.cost) / mean_cost : 1;
      radius[branch.child] = radius[branch.parent] + 0.6 + 0.4 * std::sqrt(share);
    }
  }
  // A single root is the centre, and several stand around it.
  std::vector<Point> points(n);
  for (Vertex v = roots > 1 ? 0 : 1; v < n; ++v) {
    const double angle = 2 * std::numbers::pi * turn[v] / leaves;
    const double out = radius[v] * (v < roots ? 0.5 : 1);
    points[v] = {out * std::sin(angle), out * std::cos(angle)};
  }
  return points;
}

}  // namespace

Layout lay_out(const Dataset& dataset, const std::vector<Branch>& branches) {
  Layout layout{Layout::Kind::kMap, dataset.points, {}, {}};
  if (layout.points.empty()) {
    auto fitted = fit_points(dataset.problem);
    layout.kind = fitted ? Layout::Kind::kFitted : Layout::Kind::kRadial;
    layout.points = fitted ? std::move(*fitted) : spread_tree(dataset.problem, branches);
  }
  if (dataset.streets && layout.kind == Layout::Kind::kMap) {
    const StreetMap& map = *dataset.streets;
    for (Vertex u = 0; u < std::ssize(map.points); ++u) {
      for (const auto& [v, cost] : map.streets.graph()[u]) {
        if (u < v) layout.streets.insert(layout.streets.end(), {map.points[u], map.points[v]});
      }
    }
    for (const Branch& branch : branches)
      layout.routes.push_back(dataset.route(branch.parent, branch.child));
    return layout;
  }
  if (has_zones(dataset)) layout.zones = dataset.routes->zones();
  for (const Branch& branch : branches) {
    layout.routes.push_back(has_bends(dataset) ? dataset.routes->points(branch.parent, branch.child)
                                               : std::vector{layout.points[branch.parent],
                                                             layout.points[branch.child]});
  }
  return layout;
}

}  // namespace cmst::io
