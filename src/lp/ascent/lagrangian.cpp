#include "lp/ascent/lagrangian.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cmst::lp {
namespace {

// See Effort.
constexpr double kWorkPerSearch = 600;
constexpr double kWorkPerStep = 30;
// The host is let in after so many searches, which take about a millisecond.
constexpr int kSearchesPerSync = 1024;

}  // namespace

Lagrangian::Lagrangian(const Network& network, Effort& effort)
    : network_(network), effort_(effort), table_(network), nearest_(network.nearest()) {
  for (Vertex v = 0; v < network.size(); ++v)
    root_cost_.push_back(network.problem().cost(kRoot, v));
}

void Lagrangian::index(const Multipliers& multipliers) {
  first_.assign(network_.size() + 1, 0);
  head_.clear();
  cost_.clear();
  for (const auto& [tail, head] : multipliers.arcs) {
    ++first_[tail + 1];
    head_.push_back(head);
    cost_.push_back(network_.problem().cost(tail, head));
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());

  inside_.clear();
  first_inside_.assign(1, 0);
  std::vector<const Multipliers::Cut*> last_cut(network_.size(), nullptr);
  for (const Multipliers::Cut& cut : multipliers.cuts) {
    for (const Vertex v : cut.set) last_cut[v] = &cut;
    for (const Vertex u : cut.set) {
      for (int a = first_[u]; a < first_[u + 1]; ++a) {
        if (last_cut[head_[a]] == &cut) inside_.push_back(a);
      }
    }
    first_inside_.push_back(inside_.size());
  }
}

int Lagrangian::find(Vertex tail, Vertex head) const {
  for (int a = first_[tail]; a < first_[tail + 1]; ++a) {
    if (head_[a] == head) return a;
  }
  return kAbsent;
}

// Costs are rounded down by the mask. `widen` may lower a level's branches by other arcs.
template <class Widen>
double Lagrangian::evaluate(const Multipliers& multipliers, Cost mask, Widen widen) {
  const int n = network_.size();
  const int top = network_.top_level();
  const std::vector<double>& prize = multipliers.prize;
  double value = std::reduce(prize.begin(), prize.end());
  for (std::vector<double>& duals : duals_) std::ranges::fill(duals, 0.0);
  duals_[0].resize(n);
  for (const Multipliers::Cut& cut : multipliers.cuts) {
    if (cut.dual == 0) continue;
    value += cut.dual * static_cast<double>(cut.rhs);
    duals_[cut.family].resize(n);
    for (const Vertex v : cut.set) {
      duals_[cut.family][v] += cut.dual;
      duals_[0][v] += cut.dual;
    }
  }
  reduced_.resize(head_.size());
  for (std::size_t a = 0; a < head_.size(); ++a) reduced_[a] = static_cast<double>(cost_[a] & mask);
  for (std::size_t c = 0; c < multipliers.cuts.size(); ++c) {
    const double dual = multipliers.cuts[c].dual;
    if (dual == 0) continue;
    for (const int a : inside(c)) reduced_[a] += dual;
  }

  // Each cut is charged to all arcs into its set's members and out of them. For an arc within the
  // set that leaves its dual too little, which was added above.
  std::vector<double> credit(n, 0.0);
  std::vector<double> ahead(n, kInfinity);
  std::vector<double> gate(n, kInfinity);
  std::vector<int> gate_level(n, 0);
  table_.fill([&](int k, std::span<const double> below, double* branch, Vertex* branch_head) {
    for (int family = 1; family <= kMostFamilies; ++family) {
      const double rise =
          entering_count(network_, family, k) - entering_count(network_, family, k - 1);
      if (rise == 0) continue;
      for (std::size_t v = 0; v < duals_[family].size(); ++v) credit[v] += rise * duals_[family][v];
    }
    for (Vertex v = 1; v < n; ++v) {
      ahead[v] = below[v] - prize[v] - credit[v];
      gate_level[v] = ahead[v] < gate[v] ? k : gate_level[v];
      gate[v] = std::min(gate[v], ahead[v]);
    }
    if (k == top) return;  // No arc between terminals carries that.
    for (Vertex u = 1; u < n; ++u) {
      double least = kInfinity;
      Vertex head = kNoVertex;
      for (int a = first_[u]; a < first_[u + 1]; ++a) {
        const double cost = reduced_[a] + ahead[head_[a]];
        head = cost < least ? head_[a] : head;
        least = std::min(least, cost);
      }
      branch[u] = least;
      branch_head[u] = head;
    }
    widen(k, std::span<const double>(ahead), branch, branch_head);
    for (Vertex u = 1; u < n; ++u) branch[u] += credit[u] - duals_[0][u];
  });

  steps_.clear();
  for (Vertex v = 1; v < n; ++v) {
    const double cost = static_cast<double>(root_cost_[v] & mask) + gate[v];
    if (root_cost_[v] == kNoEdge || !(cost < 0)) continue;
    value += cost;
    table_.trace(kRoot, v, gate_level[v], steps_);
  }
  effort_.work += QArbTable::work_for(network_, static_cast<double>(head_.size()) / 3) +
                  2 * static_cast<double>(inside_.size()) +
                  kWorkPerStep * static_cast<double>(steps_.size());
  return value;
}

void Lagrangian::solve(const Multipliers& multipliers) {
  evaluate(multipliers, -1, [](auto...) {});
}

// As in ReducedCosts, all numbers become multiples of a power of two, so large that every sum stays
// below 2^53 of them. A subtree has at most as many arcs as levels, and there is one for each
// vertex.
double Lagrangian::round_to_quantum(Multipliers& multipliers) const {
  std::vector<double> most;
  double objective = 0;
  for (const double prize : multipliers.prize) objective += most.emplace_back(std::abs(prize));
  for (const Multipliers::Cut& cut : multipliers.cuts) {
    objective += cut.dual * static_cast<double>(cut.rhs);
    for (const Vertex v : cut.set) most[v] += 3 * cut.family * cut.dual;
  }
  const double arc = static_cast<double>(network_.problem().dearest_edge()) +
                     (network_.size() + 2.0) * std::ranges::max(most);
  const double largest = 2 * (objective + arc * (network_.top_level() + 1)) + 1;
  const double quantum = std::ldexp(1.0, std::ilogb(largest) + 1 - 52);
  for (double& prize : multipliers.prize) prize = std::trunc(prize / quantum) * quantum;
  for (Multipliers::Cut& cut : multipliers.cuts)
    cut.dual = std::trunc(cut.dual / quantum) * quantum;
  return quantum;
}

// A branch costs at least its arc and what lies ahead of that, since the cuts that hold both
// ends only add to that. So the index finds every arc that beats the listed ones; two quanta more
// make up for the rounding of costs and of its sums.
std::optional<Cost> Lagrangian::prove(Multipliers multipliers) {
  const int n = network_.size();
  const double quantum = round_to_quantum(multipliers);
  const Cost mask = quantum > 1 ? -static_cast<Cost>(std::min(quantum, 0x1p62)) : -1;
  std::vector<std::vector<int>> cuts_of(n);
  for (int c = 0; c < std::ssize(multipliers.cuts); ++c) {
    if (multipliers.cuts[c].dual == 0) continue;
    for (const Vertex v : multipliers.cuts[c].set) cuts_of[v].push_back(c);
  }
  std::vector<double> tail_dual(multipliers.cuts.size(), 0.0);
  std::vector<double> weights(n, NearestIndex::kFar);
  bool whole = true;
  std::int64_t searches = 0;
  const auto widen = [&](int k, std::span<const double> ahead, double* branch, Vertex* head) {
    for (Vertex v = 1; v < n; ++v) weights[v] = ahead[v] - 2 * quantum;
    nearest_.set_weights(weights);
    for (Vertex u = 1; u < n && whole; ++u) {
      if (k + network_.weight(u) > network_.top_level()) continue;
      for (const int c : cuts_of[u]) tail_dual[c] = multipliers.cuts[c].dual;
      nearest_.search(u, branch[u], [&](Vertex v, Cost cost) {
        if (cost >= root_cost_[v] || !network_.fit_together(u, v)) return branch[u];
        double reduced = static_cast<double>(cost & mask) + ahead[v];
        for (const int c : cuts_of[v]) reduced += tail_dual[c];
        if (reduced < branch[u]) head[u] = v;
        return branch[u] = std::min(branch[u], reduced);
      });
      for (const int c : cuts_of[u]) tail_dual[c] = 0;
      effort_.work += network_.problem().form() == Problem::Form::kMatrix ? 2 * n : kWorkPerSearch;
      if (++searches % kSearchesPerSync == 0) whole = effort_.carry_on();
    }
  };
  const double value = evaluate(multipliers, mask, widen);
  if (!whole) return std::nullopt;
  return static_cast<Cost>(std::clamp(std::ceil(value), 0.0, static_cast<double>(kMaxSum)));
}

}  // namespace cmst::lp
