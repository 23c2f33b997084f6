#include "lp/simplex/dense_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// Removes the items with these ascending indices.
template <class Item>
void erase_at(std::vector<Item>& items, std::span<const int> indices, int offset = 0) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!indices.empty() && std::cmp_equal(indices.front() + offset, i)) {
      indices = indices.subspan(1);
    } else if (kept++ != i) {
      items[kept - 1] = std::move(items[i]);
    }
  }
  items.resize(kept);
}

}  // namespace

std::unique_ptr<Simplex> make_dense_simplex(Effort& effort) {
  return std::make_unique<DenseSimplex>(effort);
}

void DenseSimplex::reset(int equations) {
  variables_.assign(1, {});
  terms_.clear();
  duals_.clear();
  values_.assign(1, 0.0);
  reduced_costs_.assign(1, 0.0);
  inverse_.reset(0);
  Packed rows;
  for (int i = 0; i < equations; ++i) rows.close(1);
  add_rows(rows);
  for (int i = 0; i < equations; ++i) surplus(i).fixed = true;
}

void DenseSimplex::index_basis() {
  basic_.resize(rows());
  for (int j = 0; j < std::ssize(variables_); ++j) {
    if (variables_[j].position != kNonbasic) basic_[variables_[j].position] = j;
  }
}

void DenseSimplex::add_rows(const Packed& added) {
  std::vector<std::vector<Entry>> on_basis(added.count());
  for (int r = 0; r < added.count(); ++r) {
    const int row = rows();
    const auto put = [&](Variable& variable, double value) {
      variable.terms.push_back(terms_.number(row, value));
      if (variable.position != kNonbasic) on_basis[r].push_back({variable.position, value});
    };
    if (added.numbers[r] != 0) put(variables_[0], added.numbers[r]);
    for (int e = added.starts[r]; e < added.starts[r + 1]; ++e) {
      put(variables_[added.indices[e]], added.values[e]);
    }
    variables_.push_back({{terms_.number(row, -1)}, 0, false, row});
    duals_.push_back(0);
  }
  inverse_.append(on_basis);
  weights_hold_ = false;
  index_basis();
}

void DenseSimplex::add_columns(const Packed& added) {
  std::vector<Variable> fresh(added.count());
  for (int c = 0; c < added.count(); ++c) {
    fresh[c].terms.reserve(added.starts[c + 1] - added.starts[c] + 8);
    for (int e = added.starts[c]; e < added.starts[c + 1]; ++e) {
      fresh[c].terms.push_back(terms_.number(added.indices[e], added.values[e]));
    }
    fresh[c].cost = added.numbers[c] - 1e-7 * (1 + random_.unit());
  }
  variables_.insert(variables_.begin() + columns(), std::move_iterator(fresh.begin()),
                    std::move_iterator(fresh.end()));
  values_.resize(columns());
  reduced_costs_.resize(columns());
  index_basis();
}

void DenseSimplex::delete_rows(std::span<const int> deleted) {
  std::vector<int> kept_rows;
  std::vector<int> kept_positions;
  std::vector<int> new_row(rows(), 0);
  std::vector<int> new_position(rows(), 0);
  for (const int row : deleted) new_row[row] = new_position[surplus(row).position] = Terms::kGone;
  for (int i = 0; i < rows(); ++i) {
    if (new_row[i] == 0) {
      new_row[i] = static_cast<int>(kept_rows.size());
      kept_rows.push_back(i);
    }
    if (new_position[i] == 0) {
      new_position[i] = static_cast<int>(kept_positions.size());
      kept_positions.push_back(i);
    }
  }
  inverse_.keep(kept_rows, kept_positions);
  weights_hold_ = false;
  erase_at(variables_, deleted, columns());
  erase_at(duals_, deleted);
  const std::vector<int> new_term = terms_.renumber(new_row);
  for (Variable& variable : variables_) {
    for (int& term : variable.terms) term = new_term[term];
    std::erase(variable.terms, Terms::kGone);
    if (variable.position != kNonbasic) variable.position = new_position[variable.position];
  }
  index_basis();
}

// A basic column hands its position to the surplus that makes the most stable pivot.
void DenseSimplex::delete_columns(std::span<const int> deleted) {
  for (const int c : deleted) {
    if (variables_[c].position == kNonbasic) continue;
    inverse_.line(variables_[c].position, line_);
    int best = -1;
    for (int row = 0; row < rows(); ++row) {
      if (surplus(row).position != kNonbasic) continue;
      if (best < 0 || std::abs(line_[row]) > std::abs(line_[best])) best = row;
    }
    take_image(surplus(best), image_);
    inverse_.exchange(variables_[c].position, image_);
    exchange(variables_[c].position, columns() + best);
  }
  erase_at(variables_, deleted);
  erase_at(values_, deleted);
  erase_at(reduced_costs_, deleted);
  index_basis();
}

std::vector<std::uint8_t> DenseSimplex::basis() const {
  std::vector<std::uint8_t> basic;
  basic.reserve(variables_.size());
  for (const Variable& variable : variables_) basic.push_back(variable.position != kNonbasic);
  return basic;
}

// From the basis of surpluses, each wanted column pushes out an unwanted one. A column that would
// make the basis nearly singular stays out.
void DenseSimplex::set_basis(std::span<const std::uint8_t> basic) {
  inverse_.reset(rows());
  std::vector<int> wanted;
  for (int j = 0; j < std::ssize(variables_); ++j) {
    variables_[j].position = j < columns() ? kNonbasic : j - columns();
    if (j < columns() && basic[j] != 0) wanted.push_back(j);
  }
  index_basis();
  sort_rising(wanted, [&](int j) { return variables_[j].terms.size(); });
  for (const int j : wanted) {
    take_image(variables_[j], image_);
    int best = kNonbasic;
    double largest = 1e-7;
    for (int p = 0; p < rows(); ++p) {
      if (basic[basic_[p]] != 0 || !(std::abs(image_[p]) > largest)) continue;
      best = p;
      largest = std::abs(image_[p]);
    }
    if (best == kNonbasic) continue;
    inverse_.exchange(best, image_);
    exchange(best, j);
  }
}

void DenseSimplex::take_image(const Variable& variable, std::vector<double>& image) {
  terms_.expand(variable.terms, entries_);
  inverse_.apply(entries_, image);
  effort_->work += 0.2 * rows() * static_cast<double>(entries_.size());
}

// The inverse has been changed already.
void DenseSimplex::exchange(int position, int entering) {
  variables_[basic_[position]].position = kNonbasic;
  variables_[entering].position = position;
  basic_[position] = entering;
  weights_hold_ = false;
  effort_->work += 0.15 * rows() * rows();
}

}  // namespace cmst::lp
