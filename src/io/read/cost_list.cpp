#include "io/read/cost_list.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/text.hpp"

namespace cmst::io {

void CostList::reserve(std::size_t count) {
  values_.reserve(std::min(count, source_->text().size() / 2 + 1));
}

void CostList::add(Decimal cost, const char* where) {
  if (cost.digits < 0) source_->fail(where, fmt::format("the cost {} is negative", cost.value()));
  if (!fixed_ && cost.decimals() > decimals_) refine(cost.decimals(), where);
  const std::optional<Cost> value = cost.scaled(decimals_);
  if (!value) overflow(where, decimals_);
  append(*value, where);
}

void CostList::append(Cost cost, const char* where) {
  if (cost > largest_) {
    largest_ = cost;
    largest_at_ = where;
  }
  values_.push_back(cost);
}

void CostList::add(std::string_view word) {
  // Most files hold nothing but small whole numbers, and millions of them.
  if (decimals_ == 0 && !word.empty() && word.size() < 10) {
    Cost whole = 0;
    bool plain = true;
    for (const char c : word) {
      plain &= is_digit(c);
      whole = 10 * whole + (c - '0');
    }
    if (plain) return append(whole, word.data());
  }
  const std::optional<Decimal> cost = parse_decimal(word);
  if (!cost) source_->fail(word.data(), "the cost " + why_not_a_number(word));
  add(*cost, word.data());
}

void CostList::require_summable(int vertices) const {
  if (largest_ > Problem::max_edge_cost(vertices)) overflow(largest_at_, decimals_);
}

void CostList::refine(int decimals, const char* where) {
  if (decimals > kMaxDecimals) {
    source_->fail(where,
                  "a cost has more than 18 digits and could overflow; round the costs with "
                  "--decimals, or use a larger unit");
  }
  Cost factor = 1;
  for (; decimals_ < decimals; ++decimals_) factor *= 10;
  if (largest_ > kMaxSum / factor) overflow(where, decimals);
  largest_ *= factor;
  for (Cost& value : values_) value *= factor;
}

void CostList::overflow(const char* where, int decimals) const {
  if (decimals == 0) {
    source_->fail(where, "a cost is so large that a tree's cost could overflow; use a larger unit");
  }
  source_->fail(where, fmt::format("at {} decimals a tree's cost could overflow; round the costs "
                                   "to fewer with --decimals",
                                   decimals));
}

}  // namespace cmst::io
