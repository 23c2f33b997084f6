#include "lp/bound/program.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cmst::lp {
namespace {

// The dense solver's pivots take time with the square of the rows, and its perturbation would blur
// costs of more than about seven digits.
constexpr int kMostDenseVertices = 600;
constexpr Cost kDearestDenseArc = 1 << 24;
constexpr double kWorkPerCoefficient = 15;
// The artificial column costs this factor more than the dearest tree still wanted, and two units.
constexpr double kArtificialMarkup = 1.02;
// Smaller values are the solver's noise.
constexpr double kLeastArtificialValue = 1e-3;
constexpr double kLeastValue = 1e-4;

}  // namespace

Layout without_subset_rows(Layout layout) {
  const auto subset_row = [](const RowPtr& row) { return row->kind == Row::Kind::kSubsetRow; };
  if (std::erase_if(layout.rows, subset_row) > 0) layout.basic.clear();
  return layout;
}

double Program::row_scale(const Row& row) const {
  if (row.kind != Row::Kind::kMultistar && row.kind != Row::Kind::kRule) return 1.0;
  return 1.0 / static_cast<double>(row.largest_coefficient(network_));
}

double Program::cost_of(const Column& column, std::span<const Load> loads) const {
  double cost = penalty_ == 0 || is_elementary(network_, column) ? 0 : penalty_;
  for (std::size_t i = 0; i < column.size(); ++i) {
    const auto [tail, head, level] = column[i];
    cost += static_cast<double>(loads.empty() ? network_.units(tail, head)
                                              : network_.units(tail, head, loads[i]));
  }
  return cost * scale_;
}

void Program::load(const Layout& layout, const Domain& domain) {
  const InPhase phase(effort_, Phase::kLp);
  penalty_ = domain.penalty;
  true_loads_ = domain.formulation.elementary;
  const bool dense = domain.formulation.subtrees && effort_.parameters.dense_simplex &&
                     network_.size() <= kMostDenseVertices &&
                     network_.dearest_arc() < kDearestDenseArc;
  if (!simplex_ || dense != dense_) {
    simplex_ = dense ? make_dense_simplex(effort_) : make_clp_simplex(effort_);
    dense_ = dense;
  }
  const int exponent = std::ilogb(static_cast<double>(network_.dearest_arc()) + 1);
  scale_ = std::ldexp(1.0, std::min(0, simplex_->cost_exponent() - exponent));
  rows_.clear();
  slack_for_.clear();
  columns_.clear();
  simplex_->reset(network_.terminals());
  add_rows(layout.rows);
  add_columns(layout.columns);
  if (!layout.basic.empty()) simplex_->set_basis(layout.basic);
}

Layout Program::layout() const { return {rows_, columns_, simplex_->basis()}; }

Packed Program::pack(std::span<const RowPtr> rows) {
  Packed packed;
  for (const RowPtr& row : rows) {
    const double scale = row_scale(*row);
    for (int c = 0; c < std::ssize(columns_); ++c) {
      const Column& column = *columns_[c];
      const Load coefficient =
          row->counts_loads()
              ? row->coefficient(network_, column, loads_of(network_, column, true_loads_))
              : row->coefficient(network_, column);
      packed.put(c + 1, scale * static_cast<double>(coefficient));
    }
    packed.close(scale * static_cast<double>(row->rhs));
  }
  effort_.work += kWorkPerCoefficient * static_cast<double>(rows.size() * columns_.size());
  return packed;
}

void Program::add_rows(std::span<const RowPtr> rows) {
  if (rows.empty()) return;
  const InPhase phase(effort_, Phase::kLp);
  simplex_->add_rows(pack(rows));
  rows_.insert(rows_.end(), rows.begin(), rows.end());
  slack_for_.resize(rows_.size(), 0);
}

int Program::add_columns(std::span<const ColumnPtr> columns, std::optional<double> margin) {
  const InPhase phase(effort_, Phase::kLp);
  const std::span<const double> duals = simplex_->duals();
  Packed packed;
  std::vector<int> visits(network_.size(), 0);
  for (const ColumnPtr& column : columns) {
    const std::vector<Load> loads = loads_of(network_, *column, true_loads_);
    for (const Step& step : *column) ++visits[step.head];
    for (const Step& step : *column)
      packed.put(step.head - network_.roots(), std::exchange(visits[step.head], 0));
    for (int i = 0; i < std::ssize(rows_); ++i) {
      const Load coefficient = rows_[i]->coefficient(network_, *column, loads);
      if (coefficient == 0) continue;
      packed.put(network_.terminals() + i, row_scale(*rows_[i]) * static_cast<double>(coefficient));
    }
    const double cost = cost_of(*column, loads);
    if (margin) {
      double reduced = cost;
      for (std::size_t e = packed.starts.back(); e < packed.indices.size(); ++e) {
        reduced -= duals[packed.indices[e]] * packed.values[e];
      }
      if (reduced > -(tolerance() + *margin) * scale_) {
        packed.discard();
        continue;
      }
    }
    packed.close(cost);
    columns_.push_back(column);
  }
  if (packed.count() > 0) simplex_->add_columns(packed);
  effort_.work += kWorkPerCoefficient * static_cast<double>(rows_.size() * columns.size());
  return packed.count();
}

void Program::drop_slack_rows(int rounds) {
  const InPhase phase(effort_, Phase::kLp);
  const std::vector<std::uint8_t> basic = simplex_->basis();
  std::vector<int> dropped;
  std::size_t kept = 0;
  for (int i = 0; i < std::ssize(rows_); ++i) {
    const int index = network_.terminals() + i;
    const bool slack = basic[1 + columns_.size() + index] != 0 && !rows_[i]->decision;
    const int age = slack ? slack_for_[i] + 1 : 0;
    if (age >= rounds) {
      dropped.push_back(index);
    } else {
      rows_[kept] = rows_[i];
      slack_for_[kept++] = age;
    }
  }
  rows_.resize(kept);
  slack_for_.resize(kept);
  if (!dropped.empty()) simplex_->delete_rows(dropped);
}

void Program::drop_columns(const std::function<bool(const Column&, double)>& test) {
  const InPhase phase(effort_, Phase::kLp);
  const std::vector<double> reduced = reduced_costs();
  std::vector<int> dropped;
  std::size_t kept = 0;
  for (int c = 0; c < std::ssize(columns_); ++c) {
    if (test(*columns_[c], reduced[c])) {
      dropped.push_back(c + 1);
    } else {
      columns_[kept++] = columns_[c];
    }
  }
  columns_.resize(kept);
  if (!dropped.empty()) simplex_->delete_columns(dropped);
}

int Program::solve(Cost target) {
  const InPhase phase(effort_, Phase::kLp);
  const int pivots =
      simplex_->solve((kArtificialMarkup * static_cast<double>(target) + 2) * scale_);
  effort_.count(Phase::kLp, pivots);
  return pivots;
}

double Program::value() const { return simplex_->objective() / scale_; }

Duals Program::duals() const {
  Duals duals(simplex_->duals().begin(), simplex_->duals().end());
  for (double& dual : duals) dual /= scale_;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    duals[network_.terminals() + i] *= row_scale(*rows_[i]);
  }
  return duals;
}

std::vector<double> Program::reduced_costs() const {
  std::vector<double> costs(simplex_->reduced_costs().begin() + 1, simplex_->reduced_costs().end());
  for (double& cost : costs) cost /= scale_;
  return costs;
}

std::vector<Share> Program::solution() const {
  const std::span<const double> values = simplex_->values();
  std::vector<Share> shares;
  if (!(values[0] < kLeastArtificialValue)) return shares;
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    if (values[c + 1] > kLeastValue && values[c + 1] < 2)
      shares.push_back({columns_[c], values[c + 1]});
  }
  return shares;
}

std::vector<double> Program::probe(std::span<const RowPtr> trials, int pivots) {
  std::vector<double> values = simplex_->probe(pack(trials), pivots);
  for (double& value : values) value = std::isfinite(value) ? value / scale_ : 0.0;
  return values;
}

}  // namespace cmst::lp
