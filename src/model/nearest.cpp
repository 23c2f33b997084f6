#include "model/nearest.hpp"

#include <numeric>
#include <utility>

namespace cmst {

NearestIndex::NearestIndex(const Problem& problem)
    : problem_(&problem), slot_(problem.size()), weights_(problem.size(), 0) {
  std::iota(slot_.begin(), slot_.end(), 0);
  const geometry::Metric* metric = problem.sites();
  if (metric == nullptr) return;
  if (problem.root_is_scattered()) unplaced_ = kRoot;
  underestimate_ = metric->underestimate(problem.scale());
  std::vector<Position> positions(problem.size());
  for (Vertex v = 0; v < problem.size(); ++v) positions[v] = metric->position(v);
  tree_ = geometry::KdTree(positions);
  marks_.resize(tree_.boxes());
  leaf_of_.resize(problem.size());
  for (int box = 1; box < tree_.boxes(); ++box) {
    const auto sites = tree_.sites(box);
    marks_[box].spot = !problem.survey() && std::ranges::all_of(sites, [&](const auto& site) {
      return metric->coordinates()[site.number] == metric->coordinates()[sites[0].number];
    });
    for (int i = 0; tree_.is_leaf(box) && i < std::ssize(sites); ++i) {
      slot_[sites[i].number] = tree_.box(box).begin + i;
      leaf_of_[sites[i].number] = box;
    }
  }
}

void NearestIndex::weigh(int box) {
  const geometry::KdTree::Box& own = tree_.box(box);
  marks_[box].least_weight =
      tree_.is_leaf(box)
          ? *std::min_element(weights_.begin() + own.begin, weights_.begin() + own.end)
          : std::min(marks_[2 * box].least_weight, marks_[2 * box + 1].least_weight);
}

void NearestIndex::set_weights(std::span<const double> weights) {
  for (Vertex v = 0; v < problem_->size(); ++v) weights_[slot_[v]] = weights[v];
  for (int box = tree_.boxes() - 1; box > 0; --box) weigh(box);
}

void NearestIndex::set_weight(Vertex v, double weight) {
  weights_[slot_[v]] = weight;
  for (int box = marks_.empty() ? 0 : leaf_of_[v]; box > 0; box /= 2) {
    const double before = marks_[box].least_weight;
    weigh(box);
    if (marks_[box].least_weight == before) break;
  }
}

// An underestimate could fall just short of the cost that all these sites share, and a search would
// then visit every one of them.
double NearestIndex::cost_to_spot(Vertex u, int box) const {
  const geometry::Metric& metric = *problem_->sites();
  const Vertex v = tree_.sites(box).front().number;
  return std::min(metric.scaled(u, v, problem_->scale()), metric.scaled(v, u, problem_->scale()));
}

std::vector<Vertex> NearestIndex::sweep() const {
  std::vector<Vertex> order(slot_.size());
  for (Vertex v = 0; v < problem_->size(); ++v) order[slot_[v]] = v;
  return order;
}

std::vector<Vertex> NearestIndex::nearest(Vertex u, int count) const {
  if (count <= 0) return {};
  std::vector<std::pair<Cost, Vertex>> best;  // A heap, with the dearest on top.
  best.reserve(std::min(count, problem_->size()));
  search(u, kFar, [&](Vertex v, Cost cost) {
    // A survey's absent edges are visited too.
    if (v != kRoot && cost < (std::ssize(best) < count ? kNoEdge : best.front().first)) {
      if (std::ssize(best) == count) {
        std::ranges::pop_heap(best);
        best.pop_back();
      }
      best.emplace_back(cost, v);
      std::ranges::push_heap(best);
    }
    return std::ssize(best) < count ? kFar : static_cast<double>(best.front().first);
  });
  std::ranges::sort_heap(best);
  std::vector<Vertex> vertices(best.size());
  std::ranges::transform(best, vertices.begin(), &std::pair<Cost, Vertex>::second);
  return vertices;
}

}  // namespace cmst
