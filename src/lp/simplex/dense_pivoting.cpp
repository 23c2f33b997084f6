#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "lp/simplex/dense_simplex.hpp"

namespace cmst::lp {
namespace {

constexpr double kSlack = 1e-9;  // What a value or a reduced cost may be below zero.
constexpr double kLeastPivot = 1e-6;
constexpr double kNoStep = std::numeric_limits<double>::infinity();

}  // namespace

// Values, duals and reduced costs from the inverse. False if that has lost its accuracy, which
// shows in the basic variables' reduced costs.
bool DenseSimplex::recompute() {
  take_image(variables_[0], level_);  // The artificial column holds the right sides.
  std::vector<double> costs(rows(), 0.0);
  objective_ = 0;
  for (int p = 0; p < rows(); ++p) {
    if (basic_[p] >= columns()) continue;
    costs[p] = variables_[basic_[p]].cost;
    objective_ += costs[p] * level_[p];
  }
  inverse_.apply_left(costs, duals_);
  terms_.multiply(duals_, duals_);
  bool accurate = true;
  for (Variable& variable : variables_) {
    variable.reduced = variable.cost - terms_.products(variable.terms)[0];
    effort_->work += static_cast<double>(variable.terms.size());
    if (variable.position == kNonbasic) continue;
    accurate = accurate && std::abs(variable.reduced) < 5e-8;
    variable.reduced = 0;
  }
  effort_->work += 0.2 * rows() * rows();
  return accurate;
}

// Turns `line_` into the line of the tableau; `moving_` lists the variables with an entry in it.
void DenseSimplex::sweep(std::span<const double> overlaps) {
  terms_.multiply(line_, overlaps);
  moving_.clear();
  std::size_t entries = 0;
  for (int j = 0; j < std::ssize(variables_); ++j) {
    Variable& variable = variables_[j];
    if (variable.position != kNonbasic || variable.fixed) continue;
    const auto [slope, overlap] = terms_.products(variable.terms);
    variable.slope = slope;
    variable.overlap = overlap;
    entries += variable.terms.size();
    if (std::abs(slope) > 1e-12) moving_.push_back(j);
  }
  effort_->work += 0.5 * static_cast<double>(entries + 30 * variables_.size());
}

// Needs the position's line and the entering variable's image, and follows the inverse's exchange.
void DenseSimplex::pivot(int position, int entering) {
  const double slope = image_[position];
  const double step = level_[position] / slope;
  const double shift = variables_[entering].reduced / slope;
  objective_ += step * variables_[entering].reduced;
  for (int p = 0; p < rows(); ++p) level_[p] -= step * image_[p];
  level_[position] = step;
  for (const int j : moving_) variables_[j].reduced -= shift * variables_[j].slope;
  variables_[entering].reduced = 0;
  variables_[basic_[position]].reduced = -shift;
  exchange(position, entering);
}

// The steepest infeasible variable leaves. A negative reduced cost counts as zero, so this works
// from any basis. Both ratio tests take the largest pivot among the steps within the slack.
bool DenseSimplex::dual_step() {
  int leaving = kNonbasic;
  double steepest = 0;
  const double* lengths = nullptr;
  for (int p = 0; p < rows(); ++p) {
    const double excess = variables_[basic_[p]].fixed ? std::abs(level_[p]) : -level_[p];
    if (excess <= 10 * kSlack) continue;
    if (lengths == nullptr) lengths = inverse_.lengths().data();
    const double steepness = excess * excess / std::max(lengths[p], 1e-6);
    if (steepness > steepest) {
      steepest = steepness;
      leaving = p;
    }
  }
  if (leaving == kNonbasic) return false;
  inverse_.line(leaving, line_);
  sweep(line_);
  const double sign = level_[leaving] < 0 ? -1 : 1;
  double reach = kNoStep;
  for (const int j : moving_) {
    Variable& variable = variables_[j];
    if (variable.reduced < 0) variable.reduced = 1e-7 * random_.unit();
    if (sign * variable.slope < kLeastPivot) continue;
    reach = std::min(reach, (variable.reduced + kSlack) / (sign * variable.slope));
  }
  int entering = kNonbasic;
  double largest = kLeastPivot;
  for (const int j : moving_) {
    const double slope = sign * variables_[j].slope;
    if (slope < largest || variables_[j].reduced > reach * slope) continue;
    largest = slope;
    entering = j;
  }
  if (entering == kNonbasic) return false;
  take_image(variables_[entering], image_);
  inverse_.exchange(leaving, image_);
  pivot(leaving, entering);
  return true;
}

// Takes the variable's image, and sets its weight from it.
double DenseSimplex::measure(Variable& variable) {
  take_image(variable, image_);
  return variable.weight = 1 + inverse_.dot(image_.data(), image_.data());
}

// An edge is measured only once it leads down, and from then on its length is kept up.
int DenseSimplex::steepest_edge() {
  int entering = kNonbasic;
  double steepest = 0;
  for (int j = 0; j < std::ssize(variables_); ++j) {
    Variable& variable = variables_[j];
    if (variable.reduced >= -tolerance() / 2 || variable.fixed) continue;
    const double square = variable.reduced * variable.reduced;
    if (variable.weight == 0 && square > steepest) measure(variable);
    if (variable.weight > 0 && square > steepest * variable.weight) {
      steepest = square / variable.weight;
      entering = j;
    }
  }
  return entering;
}

// The weights follow Goldfarb and Reid's recurrence.
bool DenseSimplex::primal_step() {
  const int entering = steepest_edge();
  if (entering == kNonbasic) return false;
  const double weight = measure(variables_[entering]);
  const auto fall = [&](int p) {
    return variables_[basic_[p]].fixed ? std::abs(image_[p]) : image_[p];
  };
  double reach = kNoStep;
  for (int p = 0; p < rows(); ++p) {
    if (fall(p) >= kLeastPivot)
      reach = std::min(reach, (std::max(level_[p], 0.0) + kSlack) / fall(p));
  }
  int leaving = kNonbasic;
  double largest = kLeastPivot;
  for (int p = 0; p < rows(); ++p) {
    if (fall(p) < largest || level_[p] > reach * fall(p)) continue;
    largest = fall(p);
    leaving = p;
  }
  if (leaving == kNonbasic) return false;
  if (level_[leaving] * image_[leaving] < 0) level_[leaving] = 0;
  inverse_.line(leaving, line_);
  overlaps_.resize(rows());
  inverse_.exchange(leaving, image_, overlaps_);
  effort_->work += 0.05 * rows() * rows();
  sweep(overlaps_);
  const double scale = 1 / image_[leaving];
  for (const int j : moving_) {
    Variable& variable = variables_[j];
    if (variable.weight == 0) continue;
    const double ratio = variable.slope * scale;
    variable.weight = std::max(variable.weight + ratio * (ratio * weight - 2 * variable.overlap),
                               1 + ratio * ratio);
  }
  variables_[basic_[leaving]].weight = weight * scale * scale;
  pivot(leaving, entering);
  weights_hold_ = true;
  return true;
}

// Runs of dual steps reach a feasible basis and runs of primal steps an optimal one, with fresh
// values after each run.
int DenseSimplex::solve(double artificial_cost) {
  variables_[0].cost = artificial_cost;
  constexpr int kRun = 500;
  const int most = 30 * rows() + 1000;
  int pivots = 0;
  const auto run = [&](bool (DenseSimplex::*step)()) {
    const int before = pivots;
    while (pivots < most && pivots < before + kRun && effort_->carry_on() && (this->*step)())
      ++pivots;
    if (pivots > before && !recompute()) {
      set_basis(basis());
      recompute();
    }
    return pivots - before;
  };
  recompute();
  for (bool moved = true; moved;) {
    if (run(&DenseSimplex::dual_step) == kRun) continue;
    if (!std::exchange(weights_hold_, true)) {
      for (Variable& variable : variables_) variable.weight = 0;
    }
    const std::vector<double> exact = level_;
    for (int p = 0; p < rows(); ++p) {
      if (!variables_[basic_[p]].fixed) level_[p] += 1e-6 * (1 + random_.unit());
    }
    moved = run(&DenseSimplex::primal_step) > 0;
    if (!moved) level_ = exact;
  }
  for (int j = 0; j < columns(); ++j) {
    values_[j] = variables_[j].position == kNonbasic ? 0 : level_[variables_[j].position];
    reduced_costs_[j] = variables_[j].reduced;
  }
  return pivots;
}

// Each trial runs on a copy of this solver.
std::vector<double> DenseSimplex::probe(const Packed& trials, int pivots) {
  recompute();
  std::vector<double> objectives(trials.count(), objective_);
  std::vector<std::optional<DenseSimplex>> copies(effort_->hands());
  effort_->share(trials.count(), [&](int t, Effort& own) {
    DenseSimplex& copy = *(copies[own.hand] = *this);
    copy.effort_ = &own;
    Packed trial;
    for (int e = trials.starts[t]; e < trials.starts[t + 1]; ++e) {
      trial.put(trials.indices[e], trials.values[e]);
    }
    trial.close(trials.numbers[t]);
    copy.add_rows(trial);
    copy.take_image(copy.variables_[0], copy.level_);
    for (int made = 0; made < pivots && own.carry_on() && copy.dual_step();) ++made;
    objectives[t] = copy.objective_;
  });
  return objectives;
}

}  // namespace cmst::lp
