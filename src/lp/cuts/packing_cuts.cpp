#include "lp/cuts/packing_cuts.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// These rows are dense, so a round takes only a few, and none for a slight violation.
constexpr std::size_t kMostPackingCuts = 5;
constexpr double kLeastPackingViolation = 0.05;
// A larger numerator gives steep rows that gain little.
constexpr int kMostNumerator = 60;
// A level with less flow is not worth a try as the denominator.
constexpr double kLeastFlowAtDenominator = 0.2;
constexpr double kWorkPerFlowSorted = 5;
constexpr double kWorkPerLevelRounded = 3;

// The solution's flow into a set, or out of it, at each level that it uses.
using Profile = std::vector<std::pair<int, double>>;

struct Packing {
  double violation;
  const std::vector<Vertex>* set = nullptr;
  int numerator = 0;
  int denominator = 1;
};

Packing best_packing(const Network& network, const Support& support, const std::vector<Vertex>& set,
                     Effort& effort) {
  std::vector<std::uint8_t> holds(network.size(), 0);
  Load weight = 0;
  for (const Vertex v : set) {
    holds[v] = 1;
    weight += network.weight(v);
  }
  std::array<std::map<int, double>, 2> by_level;
  for (const auto& [step, value, edge] : support.flows) {
    if (holds[step.tail] != holds[step.head]) by_level[holds[step.head]][step.level] += value;
  }
  const Profile leaving(by_level[0].begin(), by_level[0].end());
  const Profile entering(by_level[1].begin(), by_level[1].end());
  effort.work += kWorkPerFlowSorted * static_cast<double>(support.flows.size());

  Packing best{kLeastPackingViolation};
  // A fraction wastes nothing on the arcs whose level is its denominator.
  for (const auto& [b, flow] : entering) {
    if (flow < kLeastFlowAtDenominator) continue;
    for (int a = 1; a < std::min(b, kMostNumerator); ++a) {
      const auto down = [a, by = b](Load amount) {
        const Load whole = amount * a / by;
        return static_cast<double>(whole);
      };
      const auto up = [a, by = b](Load amount) {
        const Load whole = (amount * a + by - 1) / by;
        return static_cast<double>(whole);
      };
      double lack = up(weight);
      for (const auto& [level, value] : entering) lack -= value * up(level);
      for (const auto& [level, value] : leaving) lack += value * down(level);
      if (lack > best.violation + 1e-6) best = {lack, &set, a, b};
      effort.work += kWorkPerLevelRounded * static_cast<double>(entering.size() + leaving.size());
    }
  }
  return best;
}

}  // namespace

std::vector<RowPtr> separate_packing_cuts(const Network& network, const Support& support,
                                          const std::vector<std::vector<Vertex>>& sets,
                                          Effort& effort) {
  std::vector<Packing> found;
  for (const std::vector<Vertex>& set : sets) {
    if (!effort.carry_on()) break;
    const Packing best = best_packing(network, support, set, effort);
    if (best.set != nullptr) found.push_back(best);
  }
  sort_falling(found, &Packing::violation);
  found.resize(std::min(found.size(), kMostPackingCuts));
  effort.count(Phase::kExtendedCuts, std::ssize(found));
  std::vector<RowPtr> cuts;
  cuts.reserve(found.size());
  for (const auto& [violation, set, a, b] : found)
    cuts.push_back(std::make_shared<const Row>(extended_cut(network, *set, a, b)));
  return cuts;
}

}  // namespace cmst::lp
