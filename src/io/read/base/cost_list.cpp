#include "io/read/base/cost_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/amount.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {

int decimals_for_six_digits(double largest) {
  int decimals = 0;
  for (; largest > 0 && largest < 1e5 && decimals < kMaxDecimals; largest *= 10) ++decimals;
  return decimals;
}

CostList::CostList(const Source& source, const ReadOptions& options)
    : source_(&source),
      lengths_(options.rules.names_cables()),
      fixed_(options.decimals && !lengths_),
      decimals_(lengths_ ? 0 : options.decimals.value_or(0)) {
  std::string word = lower(trim(options.no_edge));
  if (const std::optional<Decimal> number = parse_decimal(word)) {
    no_edge_number_ = number->value();
  } else if (options.no_edge != "none") {
    no_edge_word_ = std::move(word);
  }
}

void CostList::reserve(std::size_t count) {
  values_.reserve(std::min(count, source_->text().size() / 2 + 1));
}

bool CostList::is_no_edge(std::string_view word) {
  const bool named = !no_edge_word_.empty() && lower(word) == no_edge_word_;
  met_no_edge_ |= named;
  return named;
}

bool CostList::is_no_edge(Decimal cost) {
  const bool named = no_edge_number_ && cost.value() == *no_edge_number_;
  met_no_edge_ |= named;
  return named;
}

void CostList::add_absent() {
  ++absent_;
  refusal_.empty() ? values_.push_back(kNoEdge) : floats_.push_back(-1);
}

void CostList::add(Decimal cost, const char* where) {
  constexpr std::int64_t kFourteenDigits = 10'000'000'000'000;
  // After a cost that is long by right the others are computed too, and only look short by chance.
  if (cost.exponent < 0 && long_ == 0) cost = without_noise(cost);
  if (is_no_edge(cost)) return add_absent();
  if (cost.digits < 0) {
    source_->fail(where,
                  fmt::format("the cost {} is negative; if it stands for no edge, give {}",
                              cost.value(), mention("no-edge", fmt::format("{}", cost.value()))));
  }
  zeros_ += cost.digits == 0 ? 1 : 0;
  long_ += cost.digits >= kFourteenDigits && cost.exponent < 0 ? 1 : 0;
  if (refusal_.empty() && !fixed_ && cost.decimals() > decimals_) refine(cost.decimals(), where);
  const std::optional<Cost> value = refusal_.empty() ? cost.scaled(decimals_) : std::nullopt;
  if (value) return append(*value, where);
  if (refusal_.empty()) overflow(where, decimals_);
  floats_.push_back(cost.value());
}

void CostList::append(Cost cost, const char* where) {
  if (!refusal_.empty()) return floats_.push_back(static_cast<double>(cost));
  if (cost > largest_) {
    largest_ = cost;
    largest_at_ = where;
  }
  values_.push_back(cost);
}

void CostList::add(std::string_view word) {
  // Most files hold nothing but small whole numbers, and millions of them.
  if (decimals_ == 0 && !word.empty() && word.size() < 10 && !no_edge_number_) {
    Cost whole = 0;
    bool plain = true;
    for (const char c : word) {
      plain &= is_digit(c);
      whole = 10 * whole + (c - '0');
    }
    if (plain) return append(whole, word.data());
  }
  if (is_no_edge(word)) return add_absent();
  const std::optional<Decimal> cost = parse_decimal(word);
  if (!cost) source_->fail(word.data(), "the cost " + why_not_a_number(word));
  add(*cost, word.data());
}

void CostList::add_float(double cost) {
  given_floats_ = true;
  if (std::isnan(cost) || cost == HUGE_VAL) return add_absent();
  if (cost == -HUGE_VAL) source_->fail("the cost " + why_not_a_number("-inf"));
  add(decimal_of(cost), nullptr);
}

void CostList::settle(int vertices) {
  if (refusal_.empty() && largest_ > Problem::max_edge_cost(vertices))
    overflow(largest_at_, decimals_);
  if (!refusal_.empty()) round_floats(vertices);
}

void CostList::refine(int decimals, const char* where) {
  Cost factor = 1;
  for (int more = decimals_; more < std::min(decimals, kMaxDecimals); ++more) factor *= 10;
  if (decimals > kMaxDecimals || largest_ > kMaxSum / factor) return overflow(where, decimals);
  decimals_ = decimals;
  largest_ *= factor;
  for (Cost& value : values_) value *= value == kNoEdge ? 1 : factor;
}

// Programs write a double with all its digits, and those are not meant exactly.
void CostList::overflow(const char* where, int decimals) {
  refusal_ = source_->message(
      where,
      decimals == 0 ? fmt::format("a cost is so large that a tree's cost could overflow; use a "
                                  "larger unit, or {} if it stands for no edge",
                                  mention("no-edge"))
      : decimals > kMaxDecimals
          ? fmt::format("a cost has more than 18 digits and could overflow; round the costs with "
                        "{}, or use a larger unit",
                        mention("decimals"))
          : fmt::format(
                "at {} decimals a tree's cost could overflow; round the costs to fewer with {}",
                decimals, mention("decimals")));
  if (fixed_ || (long_ == 0 && !lengths_ && !given_floats_)) throw InputError(refusal_);
  for (const Cost value : values_)
    floats_.push_back(value == kNoEdge ? -1 : Decimal{value, -decimals_}.value());
  values_ = {};
}

void CostList::round_floats(int vertices) {
  const double largest = std::ranges::max(floats_);
  const auto holds_all = [&](double scale) {
    return std::ranges::all_of(floats_, [&](double cost) {
      // One huge cost in an array, meant as no edge, must not make noise of the others' digits.
      const double noise = 1e-13 * std::abs(given_floats_ ? cost : largest);
      return std::abs(cost * scale - std::round(cost * scale)) <= noise * scale;
    });
  };
  // 10.1 may come as 10.099999999999999. Failing such a scale, the costs are rounded as distances.
  constexpr double kWellWithinDouble = 1e10;
  decimals_ = 0;
  double scale = 1;
  for (; largest * scale < kWellWithinDouble && decimals_ < kMaxDecimals && !holds_all(scale);
       scale *= 10)
    ++decimals_;
  const bool exact = largest * scale < kWellWithinDouble && holds_all(scale);
  if (!exact && lengths_) {
    const auto most = static_cast<double>(Problem::max_edge_cost(vertices));
    for (; largest * scale * 10 < most && decimals_ < kMaxDecimals; scale *= 10) ++decimals_;
  } else if (!exact) {
    if (!given_floats_ &&
        2 * long_ <= std::ranges::count_if(floats_, [](double cost) { return cost > 0; }))
      throw InputError(refusal_);
    rounded_ = true;
    decimals_ = decimals_for_six_digits(largest);
    scale = std::pow(10.0, decimals_);
  }
  if (largest * scale >= static_cast<double>(Problem::max_edge_cost(vertices)))
    throw InputError(refusal_);
  values_.reserve(floats_.size());
  for (const double cost : floats_)
    values_.push_back(cost < 0 ? kNoEdge : std::llround(cost * scale));
  largest_ = std::llround(largest * scale);
  floats_ = {};
  refusal_.clear();
}

}  // namespace cmst::io
