#include "model/nearest.hpp"

#include <numeric>
#include <utility>

namespace cmst {
namespace {

// Scanning this many sites costs about as much as one more level of boxes.
constexpr int kLeafSites = 12;

}  // namespace

NearestIndex::NearestIndex(const Problem& problem)
    : problem_(&problem), slot_(problem.size()), weights_(problem.size(), 0) {
  std::iota(slot_.begin(), slot_.end(), 0);
  const geometry::Metric* metric = problem.sites();
  if (metric == nullptr) return;
  if (problem.root_is_scattered()) unplaced_ = kRoot;
  underestimate_ = metric->underestimate(problem.scale());
  for (Vertex v = 0; v < problem.size(); ++v) sites_.push_back({metric->position(v), v});
  while (first_leaf_ * kLeafSites < problem.size()) first_leaf_ *= 2;
  boxes_.resize(2 * static_cast<std::size_t>(first_leaf_));
  leaf_of_.resize(problem.size());
  split(1, 0, problem.size());
}

void NearestIndex::split(int box, int begin, int end) {
  const std::span<Site> sites(&sites_[begin], end - begin);
  const std::vector<geometry::Point>& coordinates = problem_->sites()->coordinates();
  Box& own = boxes_[box] = {sites[0].at, sites[0].at, 0, begin, end, true};
  for (const Site& site : sites) {
    own.spot = own.spot && coordinates[site.vertex] == coordinates[sites[0].vertex];
    geometry::enclose(site.at, own.low, own.high);
  }
  if (box >= first_leaf_) {
    std::ranges::sort(sites, {}, &Site::vertex);
    for (int i = begin; i < end; ++i) {
      slot_[sites_[i].vertex] = i;
      leaf_of_[sites_[i].vertex] = box;
    }
    return;
  }
  const int widest = geometry::widest_axis(own.low, own.high);
  const int half = (end - begin) / 2;
  // The order is total, so that the tree is the same with every library, and keeps a spot together.
  std::ranges::nth_element(sites, sites.begin() + half, [widest](const Site& a, const Site& b) {
    if (a.at[widest] != b.at[widest]) return a.at[widest] < b.at[widest];
    return a.at != b.at ? a.at < b.at : a.vertex < b.vertex;
  });
  split(2 * box, begin, begin + half);
  split(2 * box + 1, begin + half, end);
}

void NearestIndex::weigh(int box) {
  Box& own = boxes_[box];
  own.least_weight =
      box < first_leaf_
          ? std::min(boxes_[2 * box].least_weight, boxes_[2 * box + 1].least_weight)
          : *std::min_element(weights_.begin() + own.begin, weights_.begin() + own.end);
}

void NearestIndex::set_weights(std::span<const double> weights) {
  for (Vertex v = 0; v < problem_->size(); ++v) weights_[slot_[v]] = weights[v];
  for (int box = static_cast<int>(boxes_.size()) - 1; box > 0; --box) weigh(box);
}

void NearestIndex::set_weight(Vertex v, double weight) {
  weights_[slot_[v]] = weight;
  for (int box = boxes_.empty() ? 0 : leaf_of_[v]; box > 0; box /= 2) {
    const double before = boxes_[box].least_weight;
    weigh(box);
    if (boxes_[box].least_weight == before) break;
  }
}

// An underestimate could fall just short of the cost that all these sites share, and a search would
// then visit every one of them.
double NearestIndex::cost_to_spot(Vertex u, const Box& box) const {
  const geometry::Metric& metric = *problem_->sites();
  const Vertex v = sites_[box.begin].vertex;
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
    if (v != kRoot && (std::ssize(best) < count || cost < best.front().first)) {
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
