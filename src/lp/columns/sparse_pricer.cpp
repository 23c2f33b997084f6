#include "lp/columns/sparse_pricer.hpp"

#include <utility>

#include "lp/columns/arc_pricer.hpp"

namespace cmst::lp {
namespace {

// Pricing all arcs must take longer than a solve, and so many times as long as the sparse ones.
constexpr double kLeastWork = 3e5;
constexpr double kLeastSaving = 1.7;

}  // namespace

bool SparsePricer::pays(const Network& network, const Arcs& all) {
  const double whole = QArbTable::work_for(network, all.size());
  return whole > kLeastWork &&
         whole > kLeastSaving * QArbTable::work_for(network, (kSparseArcs + 2.0) * network.size());
}

SparsePricer::SparsePricer(const Network& network, std::shared_ptr<const Arcs> all,
                           std::span<const ColumnPtr> columns)
    : network_(network), all_(std::move(all)), chosen_(all_->size(), 0) {
  const auto near = short_arcs<kSparseArcs>(network, *all_);
  for (const Arc& arc : near->all()) chosen_[all_->find(arc.tail, arc.head)] = 1;
  for (const ColumnPtr& column : columns) widen(*column);
}

void SparsePricer::widen(const Column& column) {
  for (const Step& step : column) {
    const int a = all_->find(step.tail, step.head);
    if (a != Arcs::kAbsent && std::exchange(chosen_[a], 1) == 0) qarbs_.reset();
  }
}

double SparsePricer::price(std::span<const RowPtr> rows, const Duals& duals,
                           std::vector<Column>& columns) {
  if (!qarbs_) {
    std::vector<Arc> arcs;
    for (int a = 0; a < all_->size(); ++a) {
      if (chosen_[a] != 0) arcs.push_back((*all_)[a]);
    }
    qarbs_.emplace(network_, std::make_shared<Arcs>(network_.size(), std::move(arcs)));
  }
  const ReducedCosts reduced(network_, qarbs_->arcs(), rows, duals);
  return reduced.objective() + qarbs_->price(reduced, columns);
}

}  // namespace cmst::lp
