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
// A few parts for each vertex and level find most good subtrees. If even that takes this part of
// what a listing may, a whole one would fail.
constexpr std::size_t kScoutsWidth = 4;
constexpr double kScoutsPart = 0.35;
// A whole listing below this size is as quick.
constexpr double kShortListing = 3e4;
// The duals have settled once the subtrees found gain less than this part of the surcharge.
constexpr double kUnsettled = 0.3;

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

std::optional<double> ProperPricer::list(const Domain& domain, const Prices& prices,
                                         SubtreePricer& tables, std::size_t width,
                                         std::vector<Column>& columns) {
  const double most = SurchargePolicy::most_parts(effort_.work);
  const bool whole = width == Lister::kWhole;
  const auto [pool, parts] =
      lister_.list(*domain.arcs, prices, tables, 0,
                   static_cast<std::int64_t>(whole ? most : kScoutsPart * most), effort_, width);
  if (!pool) return std::nullopt;
  if (whole) policy_.note_listing(static_cast<double>(parts));
  const auto pricer = make_pricer(network_, {Formulation::kPool, domain.arcs, pool});
  const double sum = pricer->price(prices, columns);
  effort_.work += pricer->work();
  if (sum < -kLeastGainToStock) add_to_stock(*pool);
  return sum;
}

bool ProperPricer::scout(const Domain& domain, const Prices& prices, SubtreePricer& tables,
                         std::vector<Column>& columns) {
  if (!unsettled_ || (policy_.parts() > 0 && policy_.parts() < kShortListing)) return true;
  const std::optional<double> sum = list(domain, prices, tables, kScoutsWidth, columns);
  unsettled_ = !sum || *sum < -kUnsettled * domain.surcharge;
  return sum.has_value();
}

// The search wants only trees of proper subtrees. Those outside the list have a positive reduced
// cost, so the pool's bound, which counts only the negative ones, holds for them all.
std::optional<double> ProperPricer::price(const Domain& domain, const Prices& prices,
                                          SubtreePricer& tables, std::vector<Column>& columns) {
  return list(domain, prices, tables, Lister::kWhole, columns);
}

}  // namespace cmst::lp
