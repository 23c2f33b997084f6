#include "rings/instance.hpp"

#include <stdexcept>
#include <utility>

#include "geometry/contact.hpp"
#include "geometry/routes.hpp"
#include "lp/bound/quick_bound.hpp"
#include "model/contraction.hpp"
#include "model/nearest.hpp"
#include "model/sorting.hpp"
#include "model/spanning_tree.hpp"

namespace cmst::rings {
namespace {

// Enough to reach into the rings on all sides of a terminal.
constexpr int kNearTerminals = 32;

Edge edge_of(const RingTerms::KeptEdge& kept) { return {kept.u, kept.v}; }

}  // namespace

Instance::Instance(const Problem& problem)
    : problem_(problem), near_(problem.size()), has_kept_(problem.size(), 0) {
  terms_.roots.resize(roots());
  for (const RulePtr& rule : problem.rules()) {
    if (!rule->restate(problem, terms_))
      throw std::logic_error("rings cannot obey " + rule->name());
  }
  terms_.most_load = std::min({terms_.most_load, problem.capacity(), problem.total_demand()});
  terms_.most_rings = std::min<Load>(terms_.most_rings, terminals());
  if (terminals() > 0)
    terms_.least_rings = std::max(terms_.least_rings, rings_for(problem.total_demand()));
  chooses_roots_ = terms_.most_roots < roots() ||
                   std::ranges::any_of(terms_.roots, &RingTerms::Root::opening_cost);
  sort_rising(terms_.kept, edge_of);
  for (const RingTerms::KeptEdge& edge : terms_.kept) has_kept_[edge.u] = has_kept_[edge.v] = 1;

  if (size() <= kMostTabled) {
    costs_.assign(cell(size(), 0), kNoEdge);
    for (Vertex v = roots(); v < size(); ++v) {
      for (Vertex u = 0; u < v; ++u) costs_[cell(u, v)] = costs_[cell(v, u)] = untabled_cost(u, v);
    }
  }
  NearestIndex index(problem);
  for (Vertex root = 0; root < roots(); ++root) index.set_weight(root, NearestIndex::kFar);
  for (Vertex v = roots(); v < size(); ++v) near_[v] = index.nearest(v, kNearTerminals);
}

Cost Instance::untabled_cost(Vertex u, Vertex v) const {
  return problem_.has_edge(u, v) ? problem_.cost(u, v, problem_.capacity()) : kNoEdge;
}

const RingTerms::KeptEdge* Instance::find_kept(Vertex u, Vertex v) const {
  const auto found = std::ranges::lower_bound(terms_.kept, Edge(u, v), {}, edge_of);
  return found != terms_.kept.end() && edge_of(*found) == Edge(u, v) ? &*found : nullptr;
}

double Instance::cost(const Ring& ring) const {
  double sum = 0;
  ring.for_each_cable([&](Vertex u, Vertex v) { sum += static_cast<double>(cost(u, v)); });
  return sum;
}

Vertex Instance::nearest_root(Vertex v) const {
  Vertex nearest = kRoot;
  for (Vertex root = 1; root < roots(); ++root) {
    if (cost(root, v) < cost(nearest, v)) nearest = root;
  }
  return nearest;
}

Load Instance::load(const Ring& ring) const {
  Load sum = 0;
  for (const Vertex v : ring.stops) sum += demand(v);
  return sum;
}

bool Instance::cross(Edge a, Edge b) const {
  const geometry::Routes& routes = *terms_.uncrossed;
  return a != b &&
         geometry::contact(routes.polyline(a.low, a.high), routes.polyline(b.low, b.high)).cross;
}

// Each ring starts at its lower end, so that one layout is always one tree.
Parents Instance::tree_of(std::span<const Ring> rings) const {
  Parents parent(size(), kNoVertex);
  for (Ring ring : rings) {
    if (ring.stops.empty()) continue;
    if (ring.stops.back() < ring.stops.front()) std::ranges::reverse(ring.stops);
    Vertex above = ring.root;
    for (const Vertex v : ring.stops) parent[v] = std::exchange(above, v);
  }
  return parent;
}

std::vector<Ring> Instance::rings_of(const Parents& parent) const {
  std::vector<Ring> rings;
  for (const auto [root, last] : closing_edges(problem_, parent)) {
    Ring& ring = rings.emplace_back(Ring{root, {}});
    for (Vertex v = last; v != root; v = parent[v]) ring.stops.push_back(v);
  }
  return rings;
}

// Three bounds. Without its closing edges a layout is a tree, and those edges end in as many
// different terminals as there are rings. Each terminal has two cables, of which it pays half where
// they lead to another terminal, and all where they lead to a root. And a ring holds two ways from
// its root to its farthest terminal.
Cost first_bound(const Instance& instance) {
  const Problem& problem = instance.problem();
  std::vector<Cost> feeders;
  Cost halves = 0;
  for (Vertex v = instance.roots(); v < instance.size(); ++v) {
    Cost feeder = kNoEdge;
    for (Vertex root = 0; root < instance.roots(); ++root)
      feeder = std::min(feeder, instance.cost(root, v));
    if (feeder != kNoEdge) feeders.push_back(feeder);
    const std::span<const Vertex> near = instance.near(v);
    for (std::size_t i = 0; i < 2; ++i) {
      const Cost share = std::min(feeder, i < near.size() ? problem.cost(v, near[i]) / 2 : kNoEdge);
      if (share == kNoEdge) return kNoTree;
      halves += share;
    }
  }
  const RingTerms& terms = instance.terms();
  if (std::ssize(feeders) < terms.least_rings || terms.least_rings > terms.most_rings)
    return kNoTree;
  std::ranges::sort(feeders);
  const Contraction contraction(problem);
  const Problem& plain = contraction.plain();
  Cost tree = check_tree(plain, minimum_spanning_tree(plain)).cost;
  for (Load i = 0; i < terms.least_rings; ++i) tree += feeders[i];
  return std::max({tree, halves, 2 * lp::radial_bound(plain)});
}

}  // namespace cmst::rings
