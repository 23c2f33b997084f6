#include "rings/bundles.hpp"

#include <iterator>
#include <set>

#include "model/sorting.hpp"

namespace cmst::rings {
namespace {

constexpr double kLeastWeight = 0.01;

// The edges in use, by number, with those that each crosses.
class UsedEdges {
 public:
  UsedEdges(const Instance& instance, const Fraction& fraction, search::Effort& effort)
      : used_(fraction.uses.begin(), fraction.uses.end()), rivals_(used_.size()) {
    for (int a = 0; a < size(); ++a) {
      for (int b = 0; b < a; ++b) {
        if (!instance.cross(used_[a].first, used_[b].first)) continue;
        rivals_[a].push_back(b);
        rivals_[b].push_back(a);
      }
      effort.work += Instance::kWorkPerCrossing * a / 2;
    }
  }

  int size() const { return static_cast<int>(used_.size()); }

  // The second bundle starts as one edge, and the first as all that cross it. The second then
  // grows, and the first shrinks, for as long as that raises their weight.
  Bundles grow(int seed) const {
    std::vector<int> first = rivals_[seed];
    std::vector<int> second{seed};
    for (bool grown = true; grown;) {
      std::set<int> options;
      for (const int member : first) options.insert(rivals_[member].begin(), rivals_[member].end());
      for (const int member : second) options.erase(member);
      double best = use_of(first) * use_of(second);
      std::vector<int> best_first;
      int added = 0;
      for (const int option : options) {
        std::vector<int> common;
        std::ranges::set_intersection(first, rivals_[option], std::back_inserter(common));
        const double weight = use_of(common) * (use_of(second) + used_[option].second.edge);
        if (weight <= best) continue;
        best = weight;
        best_first = std::move(common);
        added = option;
      }
      grown = !best_first.empty();
      if (!grown) continue;
      first = std::move(best_first);
      second.push_back(added);
    }
    std::ranges::sort(second);
    return {edges_of(first), edges_of(second), use_of(first) * use_of(second)};
  }

 private:
  double use_of(const std::vector<int>& bundle) const {
    double sum = 0;
    for (const int member : bundle) sum += used_[member].second.edge;
    return sum;
  }
  std::vector<Edge> edges_of(const std::vector<int>& bundle) const {
    std::vector<Edge> edges;
    edges.reserve(bundle.size());
    for (const int member : bundle) edges.push_back(used_[member].first);
    return edges;
  }

  std::vector<std::pair<Edge, Fraction::Use>> used_;
  std::vector<std::vector<int>> rivals_;
};

// Adds the edges that the LP would turn to next before the others: first feeders and the edges
// between near terminals, to the bundle that they fit, and then all the rest.
void widen(const Instance& instance, std::span<const Edge> edges, Bundles& pair,
           search::Effort& effort) {
  constexpr std::size_t kNear = 8;
  const auto crosses_all = [&](Edge edge, const std::vector<Edge>& bundle) {
    return std::ranges::all_of(bundle, [&](Edge member) {
      effort.work += Instance::kWorkPerCrossing;
      return instance.cross(edge, member);
    });
  };
  const auto is_near = [&](Vertex u, Vertex v) {
    const std::span<const Vertex> near = instance.near(u);
    return std::ranges::count(near.first(std::min(kNear, near.size())), v) > 0;
  };
  for (const bool likely : {true, false}) {
    for (const Edge& edge : edges) {
      const auto [u, v] = edge;
      if (likely != (u < instance.roots() || is_near(u, v) || is_near(v, u))) continue;
      if (crosses_all(edge, pair.second)) {
        if (std::ranges::count(pair.first, edge) == 0) pair.first.push_back(edge);
      } else if (likely && crosses_all(edge, pair.first) &&
                 std::ranges::count(pair.second, edge) == 0) {
        pair.second.push_back(edge);
      }
    }
  }
}

}  // namespace

std::vector<Bundles> crossed_bundles(const Instance& instance, const Fraction& fraction,
                                     std::span<const Edge> edges, int most,
                                     search::Effort& effort) {
  constexpr double kWorkPerSeed = 1e4;
  if (!instance.terms().uncrossed) return {};
  const UsedEdges used(instance, fraction, effort);
  std::vector<Bundles> found;
  for (int seed = 0; seed < used.size(); ++seed) {
    Bundles pair = used.grow(seed);
    effort.work += kWorkPerSeed;
    if (pair.weight < kLeastWeight) continue;
    // The first is the fan, which the decision names: edges at a root come first in their order.
    if (pair.second < pair.first) std::swap(pair.first, pair.second);
    if (std::ranges::count(found, pair.first, &Bundles::first) == 0)
      found.push_back(std::move(pair));
  }
  sort_falling(found, &Bundles::weight);
  if (std::ssize(found) > most) found.resize(most);
  for (Bundles& pair : found) widen(instance, edges, pair, effort);
  return found;
}

}  // namespace cmst::rings
