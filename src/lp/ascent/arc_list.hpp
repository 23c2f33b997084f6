#pragma once

#include <boost/range/irange.hpp>
#include <span>
#include <vector>

#include "lp/ascent/multipliers.hpp"

namespace cmst::lp {

/// The arcs that the steps of an ascent look at, numbered as in Multipliers::arcs, with their costs
/// and their places in the relaxed rows.
class ArcList {
 public:
  static constexpr int kAbsent = -1;

  ArcList() = default;
  ArcList(const Network& network, const Multipliers& multipliers);

  int size() const { return static_cast<int>(head_.size()); }
  Vertex head(int arc) const { return head_[arc]; }
  auto leaving(Vertex tail) const { return boost::irange(first_[tail], first_[tail + 1]); }
  /// An arc's number, or kAbsent.
  int find(Vertex tail, Vertex head) const;

  /// By arc: at most what it costs at this level, or kNoEdge if the rules bar it there. Levels with
  /// equal costs share one vector.
  const std::vector<Cost>& costs(int level) const { return tiers_[tier_of_[level]]; }
  /// The arcs with both ends in a cut's set.
  std::span<const int> inside(std::size_t cut) const { return row(cut); }
  /// The arcs that a limit counts.
  std::span<const int> limited(std::size_t limit) const { return row(cuts_ + limit); }
  /// The lengths of all those lists together.
  std::size_t terms() const { return terms_.size(); }

 private:
  void price_levels(const Network& network, const Multipliers& multipliers);
  std::span<const int> row(std::size_t r) const {
    return std::span(terms_).subspan(first_term_[r], first_term_[r + 1] - first_term_[r]);
  }

  std::vector<int> first_;
  std::vector<Vertex> head_;
  std::vector<std::vector<Cost>> tiers_;
  std::vector<int> tier_of_;
  std::size_t cuts_ = 0;
  std::vector<int> terms_;
  std::vector<std::size_t> first_term_;
};

}  // namespace cmst::lp
