#include "lp/columns/full_subtrees.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// The search takes a few hundredths of a second at most, and spanning the sets found a tenth.
constexpr std::int64_t kMostSteps = 4'000'000;
constexpr std::size_t kMostSets = 60'000;
constexpr double kWorkPerSetTried = 6;
constexpr double kWorkPerSet = 2000;
// More terminals have too many sets of any demand.
constexpr int kMostTerminals = 200;
// The table of sums has a cell for each load, and takes a pass for each terminal.
constexpr Load kMostSumSteps = 30'000'000;
// The sets are counted at this many loads, and the count may be too high by this factor.
constexpr Load kCountedLoads = 128;
constexpr double kCountingError = 3;

// About how many sets have a demand from `floor` to the capacity, in some microseconds.
double sets_expected(const Network& network, Load floor) {
  const Load unit = (network.capacity() - 1) / kCountedLoads + 1;
  const Load top = network.capacity() / unit;
  std::vector<double> sets(top + 1, 0.0);
  sets[0] = 1;
  for (Vertex v = 1; v < network.size(); ++v) {
    const Load demand = (network.demand(v) + unit / 2) / unit;
    for (Load load = top; load >= demand; --load) sets[load] += sets[load - demand];
  }
  const Load width = network.capacity() - std::max<Load>(floor, 0) + 1;
  const Load cells = std::min(top + 1, (width - 1) / unit + 1);
  return std::accumulate(sets.end() - cells, sets.end(), 0.0) * static_cast<double>(width) /
         static_cast<double>(cells * unit);
}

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

  // Makes the table of sums, with which the search enters no dead end. Returns its work.
  double tabulate() {
    const Load capacity = network_.capacity();
    const Load all_sets = Load{1} << std::min(network_.terminals(), 62);
    if (capacity > std::min(kMostSumSteps / network_.terminals(), all_sets)) return 0;
    reach_.assign(capacity + 1, 0);
    std::fill(reach_.begin() + std::clamp<Load>(floor_, 0, capacity + 1), reach_.end(),
              static_cast<std::uint8_t>(order_.size() + 1));
    for (int i = network_.terminals() - 1; i >= 0; --i) {
      const Load demand = network_.demand(order_[i]);
      for (Load load = 0; load + demand <= capacity; ++load) {
        if (reach_[load] == 0 && reach_[load + demand] != 0)
          reach_[load] = static_cast<std::uint8_t>(i + 1);
      }
    }
    return static_cast<double>(capacity * network_.terminals());
  }

  // False if it gave up.
  bool extend(std::size_t from, Load demand) {
    if (demand >= floor_) sets.push_back(set_);
    const std::size_t end =
        reach_.empty() ? order_.size() : std::min<std::size_t>(order_.size(), reach_[demand]);
    for (std::size_t i = from; i < end && demand + rest_[i] >= floor_; ++i) {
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
  /// By a set's demand: the terminals from any place in the order below this one can fill it.
  std::vector<std::uint8_t> reach_;
  std::vector<Vertex> set_;
};

}  // namespace

std::shared_ptr<Pool> full_subtrees(const Network& network, Load count, Effort& effort) {
  if (!effort.parameters.enumeration || !network.canonical() ||
      network.terminals() > kMostTerminals || count < 1 ||
      count > network.subtrees_for(network.total_demand()))
    return nullptr;
  const Load floor = network.total_demand() - (count - 1) * network.capacity();
  if (sets_expected(network, floor) > kCountingError * kMostSets) return nullptr;
  const InPhase phase(effort, Phase::kEnumeration);
  SetSearch search(network, floor);
  // A certificate's checker has no such table, and must repeat the search in reasonable time.
  if (!effort.host->certifying()) effort.work += search.tabulate();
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
