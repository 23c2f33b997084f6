#pragma once

#include <utility>
#include <vector>

#include "lp/columns/domain.hpp"
#include "lp/columns/reduced_costs.hpp"

namespace cmst::lp {

/// Prices single arcs. A tree has exactly one arc into each terminal, so its reduced costs add up
/// to at least the cheapest of each, and to that much more as any arc of it is dearer than that.
class ArcPricer {
 public:
  ArcPricer(const Network& network, Domain domain)
      : network_(network), domain_(std::move(domain)) {}

  /// As QArbPricer::price.
  double price(const ReducedCosts& reduced, std::vector<Column>& columns);
  /// The domain without the arcs that would take the sum more than `gap` above that bound.
  Domain reduce(const ReducedCosts& reduced, double gap);
  double work() const { return kWorkPerArc * domain_.arcs->size(); }

 private:
  static constexpr double kWorkPerArc = 30;

  const Network& network_;
  Domain domain_;
  std::vector<double> cheapest_;
};

/// So many arcs into each terminal hold most of a good tree, and of the root's solution.
inline constexpr int kFirstArcs = 4;
inline constexpr int kSparseArcs = 8;

/// The root's arcs, and so many of the cheapest into each terminal.
template <int kCount>
std::shared_ptr<Arcs> short_arcs(const Network& network, const Arcs& arcs);

}  // namespace cmst::lp
