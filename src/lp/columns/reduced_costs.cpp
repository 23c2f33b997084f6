#include "lp/columns/reduced_costs.hpp"

#include <algorithm>
#include <cmath>

namespace cmst::lp {

template <class Visit>
void ReducedCosts::for_arcs_inside(const Row& row, Visit visit) const {
  for (const Vertex u : row.set) {
    const auto leaving = arcs_.leaving(u);
    if (leaving.size() > 16 * row.set.size()) {
      for (const Vertex v : row.set) {
        if (const int a = arcs_.find(u, v); a != Arcs::kAbsent) visit(a);
      }
    } else {
      for (const int a : leaving) {
        if (row.times[arcs_[a].head] != 0) visit(a);
      }
    }
  }
}

// Each row is charged to all arcs into its set and all arcs out of it, which is one number for a
// vertex, and the arcs that lie within the set are then put right.
ReducedCosts::ReducedCosts(const Network& network, const Arcs& arcs, std::span<const RowPtr> rows,
                           Duals duals)
    : network_(network), arcs_(arcs), base_(arcs.size(), 0.0) {
  choose_quantum(rows, duals);
  const int n = network.size();
  std::vector<double> entering(n, 0.0);
  std::vector<double> star(n, 0.0);
  std::vector<double> demand(n, 0.0);
  const auto capacity = static_cast<double>(network.coarse(network.capacity()));
  for (Vertex v = network.roots(); v < n; ++v) {
    objective_ += entering[v] = duals[v - network.roots()];
    demand[v] = static_cast<double>(network.coarse(network.demand(v)));
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row& row = *rows[i];
    const double dual = duals[network.terminals() + i];
    if (dual == 0) continue;
    objective_ += dual * static_cast<double>(row.rhs);
    switch (row.kind) {
      case Row::Kind::kEntering:
        for (const Vertex v : row.set) entering[v] += dual * row.numerator;
        for_arcs_inside(row, [&](int a) { base_[a] += dual * row.numerator; });
        break;
      case Row::Kind::kInside:
        for_arcs_inside(row, [&](int a) { base_[a] -= dual * row.numerator; });
        break;
      case Row::Kind::kMultistar:
        for (const Vertex v : row.set) star[v] += dual;
        for_arcs_inside(row, [&](int a) {
          base_[a] += dual * (capacity - demand[arcs[a].tail] - demand[arcs[a].head]);
        });
        break;
      case Row::Kind::kExtended:
        add_extended(rows[i], dual);
        break;
      case Row::Kind::kSubsetRow:
        subset_rows_.push_back({rows[i], dual});
        break;
      case Row::Kind::kRule:
        add_limit(*row.limit, dual * row.numerator);
        break;
    }
  }
  for (int a = 0; a < arcs.size(); ++a) {
    const Vertex u = arcs[a].tail;
    const Vertex v = arcs[a].head;
    const double bare = in_quanta(network.units(u, v));
    base_[a] += bare - entering[v] - star[v] * (capacity - demand[u]) + star[u] * demand[v];
    if (network.prices_loads()) bare_.push_back(bare);
  }
  duals_ = std::move(duals);
}

// A row moves an arc's reduced cost, on the way too, by at most twice its dual and largest
// coefficient for each end in its set. A column and its completion have at most twice the longest
// column's arcs. Duals are rounded to the nearest quantum, which at most doubles them.
void ReducedCosts::choose_quantum(std::span<const RowPtr> rows, Duals& duals) {
  const int terminals = network_.terminals();
  for (int i = 0; i < std::ssize(duals); ++i) {
    if (!(std::abs(duals[i]) < 1e30) || (i >= terminals && duals[i] < 0)) duals[i] = 0;
  }
  std::vector<double> weight(network_.size(), 0.0);
  double objective = 0;
  for (int i = 0; i < terminals; ++i)
    objective += weight[network_.roots() + i] = std::abs(duals[i]);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double dual = duals[terminals + i];
    if (dual == 0) continue;
    const double most = dual * static_cast<double>(rows[i]->largest_coefficient(network_));
    for (const Vertex v : rows[i]->set) weight[v] += most;
    objective += dual * std::abs(static_cast<double>(rows[i]->rhs));
  }
  const double arc = static_cast<double>(network_.dearest_arc()) + 4 * std::ranges::max(weight);
  const double largest = 2 * (objective + 2 * arc * network_.longest_column()) + 1;
  quantum_ = std::ldexp(1.0, std::ilogb(largest) + 1 - 52);
  mask_ = quantum_ > 1 ? -static_cast<Cost>(std::min(quantum_, 0x1p62)) : -1;
  for (double& dual : duals) dual = std::nearbyint(dual / quantum_) * quantum_;
}

// Within the set the two roundings differ by one, except at the levels where r k is an integer.
void ReducedCosts::add_extended(const RowPtr& cut, double dual) {
  const Row& row = *cut;
  const int levels = network_.top_level() + 1;
  into_.resize(static_cast<std::size_t>(network_.size()) * levels);
  out_of_.resize(into_.size());
  scratch_.resize(2 * levels);
  double* up = scratch_.data();
  double* down = up + levels;
  for (int k = 0, whole = 0, rest = 0; k < levels; ++k) {
    up[k] = dual * (whole + (rest > 0 ? 1 : 0));
    down[k] = dual * whole;
    for (rest += row.numerator; rest >= row.denominator; rest -= row.denominator) ++whole;
  }
  for (const Vertex v : row.set) {
    for (int k = 0; k < levels; ++k) into_[v * levels + k] -= up[k];
    for (int k = 0; k < levels; ++k) out_of_[v * levels + k] += down[k];
  }
  std::vector<int>& inside = extended_.emplace_back(Extended{cut, dual, {}}).inside;
  for_arcs_inside(row, [&](int a) {
    base_[a] += dual;
    inside.push_back(a);
  });
}

void ReducedCosts::add_limit(const Limit& limit, double dual) {
  if (limit.by_load) per_load_.resize(arcs_.size(), 0.0);
  for (const auto& [tail, head] : limit.links) {
    const int a = arcs_.find(tail, head);
    if (a != Arcs::kAbsent) (limit.by_load ? per_load_ : base_)[a] += dual;
  }
}

void ReducedCosts::level(int k, std::vector<double>& costs) const {
  const int n = network_.size();
  const int levels = network_.top_level() + 1;
  costs.resize(arcs_.size());
  scratch_.assign(2 * n, 0.0);
  double* into = scratch_.data();
  double* out_of = into + n;
  for (Vertex v = 0; v < n && !extended_.empty(); ++v) {
    into[v] = into_[v * levels + k];
    out_of[v] = out_of_[v * levels + k];
  }
  // One loop without a branch: which arcs carry a level is more than a processor can predict.
  constexpr double kToll[] = {0, kInfinity};
  const double* base = base_.data();
  double* cost = costs.data();
  for (const Arc& arc : arcs_.all()) {
    const bool barred = ((k - arc.low) | (arc.high - k)) < 0;
    *cost++ = *base++ + into[arc.head] + out_of[arc.tail] + kToll[barred ? 1 : 0];
  }
  for (const Extended& cut : extended_) {
    if (k % cut.row->denominator != 0) continue;
    for (const int a : cut.inside) costs[a] -= cut.dual;
  }
  if (!depends_on_loads()) return;
  const Loaded extra = loaded(network_.least_load(k));
  for (int a = 0; a < arcs_.size(); ++a) costs[a] += extra(a);
}

void ReducedCosts::level(int k, std::span<const int> arcs, std::vector<double>& costs) const {
  const int levels = network_.top_level() + 1;
  costs.clear();
  for (const int a : arcs) {
    const Arc& arc = arcs_[a];
    double& cost = costs.emplace_back(arc.carries(k) ? base_[a] : kInfinity);
    if (!extended_.empty()) cost += into_[arc.head * levels + k] + out_of_[arc.tail * levels + k];
  }
  if (depends_on_loads()) {
    const Loaded extra = loaded(network_.least_load(k));
    for (std::size_t i = 0; i < arcs.size(); ++i) costs[i] += extra(arcs[i]);
  }
  for (const auto& [row, dual, inside] : extended_) {
    if (k % row->denominator != 0) continue;
    for (std::size_t i = 0; i < arcs.size(); ++i)
      costs[i] -= dual * (row->times[arcs_[arcs[i]].tail] & row->times[arcs_[arcs[i]].head]);
  }
}

double ReducedCosts::round_down(double value) const {
  return std::floor(value / quantum_) * quantum_;
}

}  // namespace cmst::lp
