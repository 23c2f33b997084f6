#include "lp/columns/full_subtrees.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// The search takes a few hundredths of a second at most, and so does spanning the sets found.
constexpr std::int64_t kMostSteps = 4'000'000;
constexpr std::size_t kMostSets = 30'000;
constexpr double kWorkPerSetTried = 6;
constexpr double kWorkPerSet = 2000;
// More terminals have too many sets of any demand.
constexpr int kMostTerminals = 200;

// Finds the sets whose demand lies between a floor and the capacity.
class SetSearch {
 public:
  SetSearch(const Network& network, Load floor)
      : network_(network), floor_(floor), order_(network.terminals()), rest_(network.size(), 0) {
    std::iota(order_.begin(), order_.end(), 1);
    sort_falling(order_, [&](Vertex v) { return network.demand(v); });
    for (int i = network.terminals() - 1; i >= 0; --i)
      rest_[i] = rest_[i + 1] + network.demand(order_[i]);
  }

  // False if it gave up.
  bool extend(std::size_t from, Load demand) {
    if (demand >= floor_) sets.push_back(set_);
    for (std::size_t i = from; i < order_.size() && demand + rest_[i] >= floor_; ++i) {
      if (++steps > kMostSteps || sets.size() > kMostSets) return false;
      const Load more = demand + network_.demand(order_[i]);
      if (more > network_.capacity()) continue;
      set_.push_back(order_[i]);
      if (!extend(i + 1, more)) return false;
      set_.pop_back();
    }
    return true;
  }

  std::vector<std::vector<Vertex>> sets;
  std::int64_t steps = 0;

 private:
  const Network& network_;
  Load floor_;
  /// The terminals by falling demand, and the demand from each on.
  std::vector<Vertex> order_;
  std::vector<Load> rest_;
  std::vector<Vertex> set_;
};

}  // namespace

std::shared_ptr<Pool> full_subtrees(const Network& network, Load count, Effort& effort) {
  if (!effort.parameters.enumeration || !network.canonical() ||
      network.terminals() > kMostTerminals || count < 1 ||
      count > network.subtrees_for(network.total_demand()))
    return nullptr;
  const InPhase phase(effort, Phase::kEnumeration);
  SetSearch search(network, network.total_demand() - (count - 1) * network.capacity());
  const bool whole = search.extend(0, 0);
  effort.work += kWorkPerSetTried * static_cast<double>(search.steps);
  if (!whole) return nullptr;
  auto pool = std::make_shared<Pool>();
  for (const std::vector<Vertex>& set : search.sets) {
    const std::vector<Column> subtrees = canonical_subtrees(network, set);
    if (subtrees.size() == 1) pool->add(subtrees.front());
  }
  effort.work += kWorkPerSet * static_cast<double>(search.sets.size());
  return pool;
}

}  // namespace cmst::lp
