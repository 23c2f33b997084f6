#include "lp/columns/narrow_pricer.hpp"

#include <utility>

#include "lp/columns/arc_pricer.hpp"

namespace cmst::lp {
namespace {

// The whole tables must take longer than a solve, and so many times as long as the narrow ones.
constexpr double kLeastWork = 3e5;
constexpr double kLeastSaving = 1.7;

}  // namespace

bool NarrowPricer::pays(const Network& network, const Domain& domain) {
  const double whole = SubtreeTables::work_for(network, domain.arcs->size());
  return domain.formulation == Formulation::kSubtrees && whole > kLeastWork &&
         whole >
             kLeastSaving * SubtreeTables::work_for(network, (kNarrowArcs + 2.0) * network.size());
}

NarrowPricer::NarrowPricer(const Network& network, const Domain& domain,
                           std::span<const ColumnPtr> columns)
    : network_(network), all_(domain.arcs), chosen_(all_->size(), 0) {
  const auto near = short_arcs<kNarrowArcs>(network, *all_);
  for (const Arc& arc : near->all()) chosen_[all_->find(arc.tail, arc.head)] = 1;
  for (const ColumnPtr& column : columns) widen(*column);
}

void NarrowPricer::widen(const Column& column) {
  for (const Step& step : column) {
    const int a = all_->find(step.tail, step.head);
    if (a != Arcs::kAbsent && std::exchange(chosen_[a], 1) == 0) narrow_.reset();
  }
}

double NarrowPricer::price(std::span<const RowPtr> rows, const Duals& duals,
                           std::vector<Column>& columns) {
  if (!narrow_) {
    std::vector<Arc> arcs;
    for (int a = 0; a < all_->size(); ++a) {
      if (chosen_[a] != 0) arcs.push_back((*all_)[a]);
    }
    narrow_ = std::make_shared<Arcs>(network_.size(), std::move(arcs));
    tables_ =
        std::make_unique<SubtreePricer>(network_, Domain{Formulation::kSubtrees, narrow_, nullptr});
  }
  const Prices prices(network_, *narrow_, rows, duals);
  return prices.objective() + tables_->price(prices, columns);
}

}  // namespace cmst::lp
