#include "lp/columns/proper_pricer.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace cmst::lp {
namespace {

// Scanning a larger stock takes as long as the listing that it saves.
constexpr int kLargestStock = 150'000;
// A listing whose subtrees gain less than this together holds nothing that the program lacks.
constexpr double kLeastGainToStock = 1e-3;

}  // namespace

void ProperPricer::restock(std::shared_ptr<Pool> stock) {
  stock_ = std::move(stock);
  stock_pricer_.reset();
}

// The older half makes way when the stock is full.
void ProperPricer::add_to_stock(const Pool& found) {
  if (stock_->size() > kLargestStock) {
    std::vector<int> newer(kLargestStock / 2);
    std::iota(newer.begin(), newer.end(), stock_->size() - kLargestStock / 2);
    stock_ = std::make_shared<Pool>(*stock_, newer);
  }
  Column column;
  for (int i = 0; i < found.size(); ++i) {
    found.fill(i, column);
    stock_->add(column);
  }
  stock_pricer_.reset();
}

std::vector<Column> ProperPricer::suggest(const Domain& domain, const Prices& prices) {
  if (!stock_pricer_ || stock_arcs_ != domain.arcs) {
    stock_arcs_ = domain.arcs;
    stock_pricer_ = make_pricer(network_, {Formulation::kPool, domain.arcs, stock_});
  }
  std::vector<Column> columns;
  stock_pricer_->price(prices, columns);
  effort_.work += stock_pricer_->work();
  return columns;
}

// The search wants only trees of proper subtrees. Those outside the list have a positive reduced
// cost, so the pool's bound, which counts only the negative ones, holds for them all.
std::optional<double> ProperPricer::price(const Domain& domain, const Prices& prices,
                                          SubtreePricer& tables, std::vector<Column>& columns) {
  const auto [pool, parts] =
      lister_.list(*domain.arcs, prices, tables, 0,
                   static_cast<std::int64_t>(SurchargePolicy::most_parts(effort_.work)), effort_);
  if (!pool) return std::nullopt;
  policy_.note_listing(static_cast<double>(parts));
  const auto pricer = make_pricer(network_, {Formulation::kPool, domain.arcs, pool});
  const double sum = pricer->price(prices, columns);
  effort_.work += pricer->work();
  if (sum < -kLeastGainToStock) add_to_stock(*pool);
  return sum;
}

}  // namespace cmst::lp
