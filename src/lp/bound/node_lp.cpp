#include "lp/bound/node_lp.hpp"

#include <algorithm>
#include <cmath>

namespace cmst::lp {

const DebugTree* NodeLp::watched() const {
  return debug_tree_ && debug_tree_->concerns(decisions_, cutoff()) ? debug_tree_ : nullptr;
}

Cost NodeLp::most_units() const { return network_.target(cutoff() - paid_); }

// Rounded up, where a double cannot hold it.
double NodeLp::target() const {
  const Cost exact = most_units();
  const auto nearest = static_cast<double>(exact);
  return static_cast<Cost>(nearest) < exact ? std::nextafter(nearest, kInfinity) : nearest;
}

void NodeLp::prove(ReducedCosts reduced, double sum) {
  reduced_ = std::make_unique<ReducedCosts>(std::move(reduced));
  const Formulation formulation = domain_.formulation;
  take_bound(!formulation.subtrees ? "arcs" : formulation.dynamic_program ? "qarbs" : "pool", sum);
}

void NodeLp::prove(double sum) { take_bound("subtrees", sum); }

void NodeLp::take_bound(const char* method, double sum) {
  last_bound_ = reduced_->objective() + sum;
  bound_ = std::max(bound_, last_bound_);
  if (recorder_ != nullptr) recorder_->note(method, program_.rows(), *reduced_, last_bound_);
  if (const DebugTree* tree = watched()) tree->check_bound(bound_cost());
}

bool NodeLp::add(std::vector<Column> columns, double margin) {
  std::vector<ColumnPtr> shared;
  shared.reserve(columns.size());
  for (Column& column : columns) shared.push_back(std::make_shared<Column>(std::move(column)));
  return program_.add_columns(shared, margin) > 0;
}

void NodeLp::set_penalty(double penalty) {
  domain_.penalty = penalty;
  domain_.formulation = penalty > 0 ? Formulation::kEnumeration : Formulation::kQArbs;
  program_.load(penalty > 0 ? program_.layout() : without_subset_rows(program_.layout()), domain_);
}

}  // namespace cmst::lp
