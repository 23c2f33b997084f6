#include "lp/ascent/lagrangian.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lp/base/link_levels.hpp"

namespace cmst::lp {
namespace {

// See Effort.
constexpr double kWorkPerSearch = 500;
constexpr double kWorkPerVisit = 20;
constexpr double kWorkPerStep = 30;
// The host is let in after so many searches, which take about a millisecond.
constexpr int kSearchesPerSync = 1024;

}  // namespace

// Takes the arcs that are not listed into a proof.
//
// Such an arc costs at least its edge and what lies ahead of it, since limits and the cuts that
// hold both its ends only add to that. So the index finds every arc that beats the best so far; a
// few quanta more make up for the rounding of costs and of its sums. Where a load makes all edges
// dearer by a factor, the index works with all else divided by that; see Rule::least_factor.
class Lagrangian::Widening {
 public:
  Widening(Lagrangian& outer, const Multipliers& multipliers, double quantum, Rounding rounding)
      : outer_(outer),
        network_(outer.network_),
        multipliers_(multipliers),
        levels_(network_),
        slack_(4 * quantum),
        rounding_(rounding),
        cuts_of_(network_.size()),
        tail_dual_(multipliers.cuts.size(), 0.0),
        weights_(network_.size(), NearestIndex::kFar),
        listed_under_(network_.size(), kNoVertex) {
    for (int c = 0; c < std::ssize(multipliers.cuts); ++c) {
      if (multipliers.cuts[c].dual == 0) continue;
      for (const Vertex v : multipliers.cuts[c].set) cuts_of_[v].push_back(c);
    }
  }

  /// False if the host has wanted to stop, so that arcs were left out.
  bool whole() const { return whole_; }

  void lower_gates(int k) {
    std::vector<Gate>& gates = outer_.gates_;
    weigh(k, [&](Vertex v) { return outer_.ahead_[v] - gates[v].cost; });
    for (Vertex root = 0; root < network_.roots(); ++root) {
      search(root, 0, [&](Vertex v) {
        const double cost = rounding_(cost_at_level(network_, root, v, k)) + outer_.ahead_[v];
        if (cost >= gates[v].cost) return 0.0;
        const double tolled = cost + toll({root, v}, k);
        if (tolled < gates[v].cost && carries(root, v, k)) gates[v] = {tolled, {root, v, k}};
        return 0.0;
      });
    }
  }

  void lower_branches(int k, double* branch, Vertex* head) {
    weigh(k, [&](Vertex v) { return outer_.ahead_[v]; });
    for (Vertex u = network_.roots(); u < network_.size(); ++u) {
      if (k + network_.weight(u) > network_.top_level()) continue;
      for (const int c : cuts_of_[u]) tail_dual_[c] = multipliers_.cuts[c].dual;
      search(u, branch[u], [&](Vertex v) {
        double cost = rounding_(cost_at_level(network_, u, v, k)) + outer_.ahead_[v];
        if (cost >= branch[u] || !carries(u, v, k)) return branch[u];
        for (const int c : cuts_of_[v]) cost += tail_dual_[c];
        if (cost < branch[u]) head[u] = v;
        return branch[u] = std::min(branch[u], cost);
      });
      for (const int c : cuts_of_[u]) tail_dual_[c] = 0;
    }
  }

 private:
  template <class Weight>
  void weigh(int k, Weight weight) {
    factor_ = 1;
    for (const RulePtr& rule : network_.problem().rules()) {
      if (network_.problem().sites() != nullptr)
        factor_ = std::max(factor_, rule->least_factor(load_at_level(network_, k)));
    }
    for (Vertex v = network_.roots(); v < network_.size(); ++v)
      weights_[v] = (weight(v) - slack_) / factor_ - (factor_ > 1 ? 1 : 0);
    outer_.nearest_.set_weights(weights_);
  }

  bool carries(Vertex tail, Vertex head, int k) const {
    return network_.usable(tail, head) && levels_.arc(tail, head).carries(k);
  }

  // NearestIndex::search over the unlisted arcs out of u.
  template <class Visit>
  void search(Vertex u, double limit, Visit visit) {
    if (!whole_) return;
    for (const int a : outer_.arcs_.leaving(u)) listed_under_[outer_.arcs_.head(a)] = u;
    Effort& effort = outer_.effort_;
    outer_.nearest_.search(u, limit / factor_, [&](Vertex v, Cost cost) {
      effort.work += kWorkPerVisit;
      if (cost != kNoEdge && listed_under_[v] != u) limit = visit(v);
      return limit / factor_;
    });
    const bool scans = network_.problem().form() == Problem::Form::kMatrix;
    effort.work += scans ? 2 * network_.size() : kWorkPerSearch;
    if (++searches_ % kSearchesPerSync == 0) whole_ = effort.carry_on();
  }

  double toll(Link feeder, int k) const {
    double sum = 0;
    for (const Multipliers::FeederLimit& limit : multipliers_.limits) {
      if (limit.dual != 0 && std::ranges::binary_search(limit.links, feeder))
        sum += limit.dual * static_cast<double>(limit.by_load ? coarse_load(network_, k) : 1);
    }
    return sum;
  }

  Lagrangian& outer_;
  const Network& network_;
  const Multipliers& multipliers_;
  LinkLevels levels_;
  double slack_;
  double factor_ = 1;
  Rounding rounding_;
  std::vector<std::vector<int>> cuts_of_;
  std::vector<double> tail_dual_;
  std::vector<double> weights_;
  /// By vertex: some tail from which it has a listed arc; that of the present search, if it can be.
  std::vector<Vertex> listed_under_;
  std::int64_t searches_ = 0;
  bool whole_ = true;
};

Lagrangian::Lagrangian(const Network& network, Effort& effort)
    : network_(network), effort_(effort), table_(network), nearest_(network.nearest()) {}

void Lagrangian::index(const Multipliers& multipliers, Tables tables) {
  local_.reset();
  arcs_ = ArcList(network_, multipliers);
  if (tables == Tables::kLocallyCanonical) local_.emplace(network_, arcs_, table_, false);
}

// Returns the duals times the right sides.
double Lagrangian::spread_duals(const Multipliers& multipliers) {
  double value = 0;
  for (std::vector<double>& duals : duals_) std::ranges::fill(duals, 0.0);
  duals_[0].resize(network_.size());
  toll_.assign(arcs_.size(), 0.0);
  toll_by_load_.assign(arcs_.size(), 0.0);
  for (std::size_t c = 0; c < multipliers.cuts.size(); ++c) {
    const Multipliers::Cut& cut = multipliers.cuts[c];
    if (cut.dual == 0) continue;
    value += cut.dual * static_cast<double>(cut.rhs);
    duals_[cut.family].resize(network_.size());
    for (const Vertex v : cut.set) {
      duals_[cut.family][v] += cut.dual;
      duals_[0][v] += cut.dual;
    }
    // A cut is charged to all arcs into its set's members and out of them. For an arc within the
    // set that leaves its dual too little.
    for (const int a : arcs_.inside(c)) toll_[a] += cut.dual;
  }
  for (std::size_t l = 0; l < multipliers.limits.size(); ++l) {
    const Multipliers::FeederLimit& limit = multipliers.limits[l];
    value -= limit.dual * static_cast<double>(limit.most);
    for (const int a : arcs_.limited(l)) (limit.by_load ? toll_by_load_ : toll_)[a] += limit.dual;
  }
  return value;
}

void Lagrangian::begin_level(const Multipliers& multipliers, Rounding rounding, int k) {
  if (local_ && k > 1) local_->close(k - 1, effort_);
  if (const std::vector<Cost>& costs = arcs_.costs(k); k == 1 || &costs != &arcs_.costs(k - 1)) {
    for (int a = 0; a < arcs_.size(); ++a) reduced_[a] = rounding(costs[a]) + toll_[a];
  }
  for (int family = 1; family <= kMostFamilies; ++family) {
    const double rise =
        entering_count(network_, family, k) - entering_count(network_, family, k - 1);
    if (rise == 0) continue;
    for (std::size_t v = 0; v < duals_[family].size(); ++v) credit_[v] += rise * duals_[family][v];
  }
  for (Vertex v = network_.roots(); v < network_.size(); ++v) {
    const int rest = k - network_.weight(v);
    earning_[v] = multipliers.prize[v] + credit_[v];
    const double below = rest < 0 ? kInfinity
                         : local_ ? local_->under_vertex(v, rest)
                                  : table_.branches(v, rest);
    ahead_[v] = below - earning_[v];
  }
}

// As `ahead_` of a listed arc's head, but with only the branches that agree with its tail.
double Lagrangian::ahead_of(int arc, int k) const {
  const Vertex v = arcs_.head(arc);
  const int rest = k - network_.weight(v);
  return rest < 0 ? kInfinity : local_->under_arc(arc, rest) - earning_[v];
}

void Lagrangian::open_gates(int k) {
  const auto load = static_cast<double>(coarse_load(network_, k));
  for (Vertex root = 0; root < network_.roots(); ++root) {
    for (const int a : arcs_.leaving(root)) {
      const Vertex v = arcs_.head(a);
      const double cost =
          reduced_[a] + load * toll_by_load_[a] + (local_ ? ahead_of(a, k) : ahead_[v]);
      if (cost < gates_[v].cost) gates_[v] = {cost, {root, v, k}, a};
    }
  }
}

// Sets the tracked branches, and each terminal's cheapest loose one but for the charge of its cuts.
void Lagrangian::choose_branches(int k, double* branch, Vertex* branch_head) {
  double* tracked = local_ ? local_->branches(k) : nullptr;
  for (Vertex u = network_.roots(); u < network_.size(); ++u) {
    const double charge = credit_[u] - duals_[0][u];
    double least = kInfinity;
    Vertex head = kNoVertex;
    for (const int a : arcs_.leaving(u)) {
      if (tracked != nullptr && local_->tracks(a)) {
        tracked[a] = reduced_[a] + ahead_of(a, k) + charge;
        continue;
      }
      const double cost = reduced_[a] + ahead_[arcs_.head(a)];
      head = cost < least ? arcs_.head(a) : head;
      least = std::min(least, cost);
    }
    branch[u] = least;
    branch_head[u] = head;
  }
}

double Lagrangian::evaluate(const Multipliers& multipliers, Rounding rounding, Widening* widening) {
  const int n = network_.size();
  double value = std::reduce(multipliers.prize.begin(), multipliers.prize.end());
  value += spread_duals(multipliers);
  reduced_.resize(arcs_.size());
  for (std::vector<double>* line : {&credit_, &earning_, &ahead_}) line->assign(n, 0.0);
  gates_.assign(n, {});
  table_.fill([&](int k, std::span<const double> /*below*/, double* branch, Vertex* branch_head) {
    begin_level(multipliers, rounding, k);
    open_gates(k);
    if (widening != nullptr) widening->lower_gates(k);
    if (k == network_.top_level()) return;  // No arc between terminals carries that.
    choose_branches(k, branch, branch_head);
    if (widening != nullptr) widening->lower_branches(k, branch, branch_head);
    for (Vertex u = network_.roots(); u < n; ++u) branch[u] += credit_[u] - duals_[0][u];
  });

  steps_.clear();
  for (const auto& [cost, step, arc] : gates_) {
    if (cost == 0) continue;
    value += cost;
    local_ ? local_->trace(step, arc, steps_)
           : table_.trace(step.tail, step.head, step.level, steps_);
  }
  effort_.work += QArbTable::work_for(network_, arcs_.size() / 3.0) +
                  2 * static_cast<double>(arcs_.terms()) +
                  kWorkPerStep * static_cast<double>(steps_.size());
  return value;
}

void Lagrangian::solve(const Multipliers& multipliers) { evaluate(multipliers, {}, nullptr); }

// No arc's reduced cost is larger in size, once its cost has been lowered to `dearest_edge` and all
// that a tree can earn.
double Lagrangian::dearest_arc(const Multipliers& multipliers) const {
  std::vector<double> most;
  most.reserve(multipliers.prize.size());
  for (const double prize : multipliers.prize) most.push_back(std::abs(prize));
  for (const Multipliers::Cut& cut : multipliers.cuts) {
    for (const Vertex v : cut.set) most[v] += 3 * cut.family * cut.dual;
  }
  return static_cast<double>(network_.problem().dearest_edge()) +
         (network_.size() + 2.0) * std::ranges::max(most);
}

// As in ReducedCosts, all numbers become multiples of a power of two, so large that every sum stays
// below 2^53 of them. A subtree has at most as many arcs as levels, and there is one for each
// vertex.
double Lagrangian::round_to_quantum(Multipliers& multipliers) const {
  double objective = 0;
  for (const double prize : multipliers.prize) objective += std::abs(prize);
  for (const Multipliers::Cut& cut : multipliers.cuts)
    objective += cut.dual * static_cast<double>(cut.rhs);
  for (const Multipliers::FeederLimit& limit : multipliers.limits) {
    const Load toll = limit.by_load ? coarse_load(network_, network_.top_level()) : 1;
    objective += limit.dual * static_cast<double>(std::abs(limit.most) + toll);
  }
  const double largest =
      2 * (objective + dearest_arc(multipliers) * (network_.top_level() + 1)) + 1;
  const double quantum = std::ldexp(1.0, std::ilogb(largest) + 1 - 52);
  const auto round = [&](double& number) { number = std::trunc(number / quantum) * quantum; };
  for (double& prize : multipliers.prize) round(prize);
  for (Multipliers::Cut& cut : multipliers.cuts) round(cut.dual);
  for (Multipliers::FeederLimit& limit : multipliers.limits) round(limit.dual);
  return quantum;
}

std::optional<Cost> Lagrangian::prove(Multipliers multipliers) {
  const auto whole = [](double number) { return static_cast<Cost>(std::min(number, 0x1p62)); };
  const Cost dearest = whole(dearest_arc(multipliers));
  const double quantum = round_to_quantum(multipliers);
  const Rounding rounding{quantum > 1 ? -whole(quantum) : -1, dearest};
  Widening widening(*this, multipliers, quantum, rounding);
  if (local_) local_.emplace(network_, arcs_, table_, true);
  const double value = evaluate(multipliers, rounding, &widening);
  if (!widening.whole()) return std::nullopt;
  // Some root has a feeder.
  const Cost opening = std::ranges::min(network_.root_choice().opening_cost);
  const auto edges =
      static_cast<Cost>(std::clamp(std::ceil(value), 0.0, static_cast<double>(kMaxSum)));
  return std::min(kMaxSum, edges + opening);
}

}  // namespace cmst::lp
