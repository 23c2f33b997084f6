#include "lp/cuts/growing_set.hpp"

#include <algorithm>

namespace cmst::lp {

SetWeights in_degree_weights(const Support& support) {
  SetWeights weights{std::vector<double>(support.around.size(), 1.0), {}};
  for (const Support::Edge& edge : support.edges) weights.edge.push_back(edge.value);
  return weights;
}

GrowingSet::GrowingSet(const std::vector<Load>& demands, const Support& support,
                       const SetWeights& weights)
    : demands_(demands),
      support_(support),
      weights_(weights),
      state_(demands.size(), kAway),
      rise_(weights.vertex) {}

void GrowingSet::clear() {
  for (auto* list : {&members_, &frontier_}) {
    for (const Vertex v : *list) {
      state_[v] = kAway;
      rise_[v] = weights_.vertex[v];
    }
    list->clear();
  }
  left_side_ = 0;
  demand_ = 0;
  hash_ = 0;
}

void GrowingSet::flip(Vertex v) {
  const int sign = has(v) ? -1 : 1;
  if (state_[v] != kAway) {
    std::vector<Vertex>& from = has(v) ? members_ : frontier_;
    *std::find(from.rbegin(), from.rend(), v) = from.back();
    from.pop_back();
  }
  (sign > 0 ? members_ : frontier_).push_back(v);
  state_[v] = sign > 0 ? kMember : kFrontier;
  left_side_ += sign * rise_[v];
  demand_ += sign * demands_[v];
  hash_ ^= Random(v).next();
  for (const auto [u, edge] : support_.around[v]) {
    rise_[u] -= sign * weights_.edge[edge];
    if (state_[u] == kAway) {
      state_[u] = kFrontier;
      frontier_.push_back(u);
    }
  }
}

Vertex GrowingSet::best_neighbour(double credit, double noise, Random& random) const {
  Vertex best = kNoVertex;
  double least = kInfinity;
  for (const Vertex v : frontier_) {
    double rise = rise_[v] - credit * static_cast<double>(demands_[v]);
    if (noise > 0 && rise < least) rise += noise * random.unit();
    best = rise < least ? v : best;
    least = std::min(least, rise);
  }
  return best;
}

}  // namespace cmst::lp
