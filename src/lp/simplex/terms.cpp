#include "lp/simplex/terms.hpp"

#include <utility>

namespace cmst::lp {

void Terms::clear() {
  entries_.clear();
  for (std::vector<int>& terms : in_row_) terms.clear();
}

void Terms::truncate(int count) {
  for (; size() > count; entries_.pop_back()) in_row_[entries_.back().index].pop_back();
}

int Terms::number(int row, double value) {
  if (row >= std::ssize(in_row_)) in_row_.resize(row + 1);
  for (const int term : in_row_[row]) {
    if (entries_[term].value == value) return term;
  }
  entries_.push_back({row, value});
  return in_row_[row].emplace_back(static_cast<int>(entries_.size()) - 1);
}

void Terms::expand(std::span<const int> column, std::vector<Entry>& entries) const {
  entries.resize(column.size());
  for (std::size_t e = 0; e < column.size(); ++e) entries[e] = entries_[column[e]];
}

std::vector<int> Terms::renumber(std::span<const int> new_row) {
  const std::vector<Entry> old = std::move(entries_);
  clear();
  std::vector<int> new_term;
  new_term.reserve(old.size());
  for (const auto [row, value] : old) {
    new_term.push_back(new_row[row] == kGone ? kGone : number(new_row[row], value));
  }
  return new_term;
}

void Terms::multiply(std::span<const double> first, std::span<const double> second) {
  products_.resize(entries_.size());
  for (std::size_t t = 0; t < entries_.size(); ++t) {
    const auto [row, value] = entries_[t];
    products_[t] = Pair{first[row], second[row]} * value;
  }
}

}  // namespace cmst::lp
