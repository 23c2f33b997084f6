#include "io/read/base/matrix_gaps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

class Gaps {
 public:
  Gaps(const Source& source, const ReadOptions& options, RawInstance& raw, CostMatrix& matrix)
      : source_(source), options_(options), raw_(raw), matrix_(matrix), n_(raw.size()) {}

  void settle() {
    const bool full = matrix_.below && matrix_.above;
    const bool mirrored = full && mirror_triangle();
    const CostList& costs = matrix_.costs;
    // A file that has a mark for absent edges does not use zero for them too.
    const bool marks_absence = costs.absent() > 0 && any_pair([&](int u, int v) {
                                 return at(u, v) == kNoEdge && at(v, u) == kNoEdge;
                               });
    if (matrix_.doubts_zeros && options_.no_edge.empty() && !marks_absence) {
      if (costs.zeros() > 0) question_zeros();
      notice_nines();
    }
    if (full && !mirrored && costs.absent() > 0) settle_one_way_edges();
  }

 private:
  std::size_t index(std::size_t row, std::size_t column) const {
    return matrix_.index(row, column, n_);
  }
  Cost at(int row, int column) const { return matrix_.costs.values()[index(row, column)]; }
  void set(int row, int column, Cost cost) { matrix_.costs.set(index(row, column), cost); }
  std::string pair(int u, int v) const {
    return fmt::format("{} to {}", quote(raw_.labels[u]), quote(raw_.labels[v]));
  }

  // Visits the pairs u < v until `visit` returns true.
  template <class Visit>
  bool any_pair(const Visit& visit) const {
    for (int u = 0; u < n_; ++u) {
      for (int v = u + 1; v < n_; ++v) {
        if (visit(u, v)) return true;
      }
    }
    return false;
  }

  // If one side of the diagonal holds nothing but zeros and gaps, the other side is the matrix.
  bool mirror_triangle() {
    const auto real = [](Cost cost) { return cost != 0 && cost != kNoEdge; };
    const bool above = any_pair([&](int u, int v) { return real(at(u, v)); });
    const bool below = any_pair([&](int u, int v) { return real(at(v, u)); });
    if (above == below) return false;
    any_pair([&](int u, int v) {
      above ? set(v, u, at(u, v)) : set(u, v, at(v, u));
      return false;
    });
    raw_.notices.push_back(fmt::format("only the {} triangle holds costs; they count both ways",
                                       above ? "upper" : "lower"));
    return true;
  }

  // Two vertices on one spot have the same costs to all others, but for rounding.
  bool are_twins(int u, int v, Cost slack) const {
    for (int w = 0; w < n_; ++w) {
      if (w != u && w != v && std::abs(at(u, w) - at(v, w)) > slack) return false;
    }
    return at(u, v) == at(v, u);
  }

  void question_zeros() {
    // Below this many units a difference of one is no rounding.
    constexpr Cost kFine = 50;
    const Cost largest = matrix_.costs.largest();
    std::vector<bool> has_twin(n_);
    std::int64_t zeros = 0;
    std::int64_t ones = 0;
    std::optional<std::pair<int, int>> odd;
    any_pair([&](int u, int v) {
      ones += at(u, v) == 1 ? 1 : 0;
      if (at(u, v) != 0 && at(v, u) != 0) return false;
      ++zeros;
      if (odd || has_twin[v]) return false;
      has_twin[v] = largest != 1 && are_twins(u, v, largest >= kFine ? 1 : 0);
      if (!has_twin[v]) odd = {u, v};
      return false;
    });
    if (!odd) return;
    const auto [u, v] = *odd;
    // Among costs that are spread evenly from 0 up, zeros are few, and about as many as ones.
    if (largest >= kFine && ones >= 3 && zeros <= 2 * ones &&
        20 * zeros <= std::int64_t{n_} * (n_ - 1) / 2) {
      return take_as_cost(
          fmt::format("zeros, as from {}, are taken as costs; if they stand", pair(u, v)), "0");
    }
    source_.fail(
        matrix_.rows[u],
        fmt::format("{} costs 0, which may be a free edge or none at all; give {} if zeros "
                    "stand for no edge, or {} if they are real costs",
                    pair(u, v), mention("no-edge", "0"), mention("no-edge", "none")));
  }

  void take_as_cost(std::string_view doubt, std::string_view entry) {
    raw_.notices.push_back(
        fmt::format("{} for no edge, give {}", doubt, mention("no-edge", entry)));
    raw_.guess(fmt::format("{} is a cost, not the mark of a missing edge", entry),
               "confirm that with " + mention("no-edge", "none"));
  }

  void notice_nines() {
    const Cost largest = matrix_.costs.largest();
    const std::string text = fmt::format("{}", Decimal{largest, -matrix_.costs.decimals()}.value());
    if (text.size() < 3 || text.find_first_not_of('9') != std::string::npos) return;
    const auto near = [largest](Cost cost) { return cost > largest / 2 && cost < largest; };
    if (std::ranges::any_of(matrix_.costs.values(), near)) return;
    take_as_cost(text + " is taken as a cost; if it stands", text);
  }

  // Where no pair has two costs, each edge was written once, on whichever side.
  void settle_one_way_edges() {
    using enum ReadOptions::Symmetrize;
    const bool twice =
        any_pair([&](int u, int v) { return at(u, v) != kNoEdge && at(v, u) != kNoEdge; });
    const bool keep = !twice || options_.symmetrize != kMax;
    std::int64_t count = 0;
    any_pair([&](int u, int v) {
      if ((at(u, v) == kNoEdge) == (at(v, u) == kNoEdge)) return false;
      if (at(u, v) != kNoEdge) std::swap(u, v);
      if (twice && options_.symmetrize == kRefuse) {
        source_.fail(
            matrix_.rows[u],
            fmt::format("the costs are not symmetric: {} has no cost, but the way back has; fill "
                        "it in, or give {} to keep such edges or {} to drop them",
                        pair(u, v), mention("symmetrize", "min"), mention("symmetrize", "max")));
      }
      keep ? set(u, v, at(v, u)) : set(v, u, kNoEdge);
      ++count;
      return false;
    });
    if (count == 0) return;
    raw_.symmetrized = twice;
    raw_.notices.push_back(fmt::format("pairs with a cost in one direction only: {}; they {}",
                                       count, keep ? "count both ways" : "have no edge"));
  }

  const Source& source_;
  const ReadOptions& options_;
  RawInstance& raw_;
  CostMatrix& matrix_;
  int n_;
};

}  // namespace

void settle_gaps(const Source& source, const ReadOptions& options, RawInstance& raw) {
  if (auto* const matrix = std::get_if<CostMatrix>(&raw.costs)) {
    Gaps(source, options, raw, *matrix).settle();
  }
}

bool is_mostly_symmetric(const CostMatrix& matrix, int size) {
  constexpr int kSample = 50;
  const std::vector<Cost>& costs = matrix.costs.values();
  int balance = 0;
  for (int u = 0; u < std::min(size, kSample); ++u) {
    for (int v = 0; v < u; ++v) {
      balance += costs[matrix.index(u, v, size)] == costs[matrix.index(v, u, size)] ? 1 : -1;
    }
  }
  return balance >= 0;
}

}  // namespace cmst::io
