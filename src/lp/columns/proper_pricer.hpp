#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "lp/columns/listing.hpp"
#include "lp/columns/pricer.hpp"
#include "lp/columns/surcharge_policy.hpp"

namespace cmst::lp {

/// Prices proper subtrees alone, which gives a much better bound than the tables' subtrees with
/// their repeated terminals. It lists all whose reduced cost is not positive.
///
/// The listing is pruned by the tables, so it is short only under duals that leave none of the
/// tables' subtrees far below zero. The linear program therefore keeps those at a surcharge.
class ProperPricer {
 public:
  ProperPricer(const Network& network, Effort& effort, Lister& lister)
      : network_(network), effort_(effort), lister_(lister) {}

  /// Replaces the stock: likely columns, which save most listings and rule nothing out.
  void restock(std::shared_ptr<Pool> stock);
  /// Some columns of the stock whose reduced cost is negative.
  std::vector<Column> suggest(const Domain& domain, const Prices& prices);
  /// After the program has changed much, many subtrees have a negative reduced cost, and a whole
  /// listing would be long. Until the duals settle, this appends some from a narrow one. False if
  /// that is too long. `tables` has just priced the domain.
  bool scout(const Domain& domain, const Prices& prices, SubtreePricer& tables,
             std::vector<Column>& columns);
  void unsettle() { unsettled_ = true; }
  /// As Pricer::price, or nothing if the listing is too long. `tables` as above.
  std::optional<double> price(const Domain& domain, const Prices& prices, SubtreePricer& tables,
                              std::vector<Column>& columns);

  SurchargePolicy& policy() { return policy_; }
  const SurchargePolicy& policy() const { return policy_; }

 private:
  std::optional<double> list(const Domain& domain, const Prices& prices, SubtreePricer& tables,
                             std::size_t width, std::vector<Column>& columns);
  void add_to_stock(const Pool& found);

  const Network& network_;
  Effort& effort_;
  Lister& lister_;
  std::shared_ptr<Pool> stock_ = std::make_shared<Pool>();
  /// For the stock as it is, and these arcs.
  std::unique_ptr<Pricer> stock_pricer_;
  std::shared_ptr<const Arcs> stock_arcs_;
  SurchargePolicy policy_;
  bool unsettled_ = true;
};

}  // namespace cmst::lp
