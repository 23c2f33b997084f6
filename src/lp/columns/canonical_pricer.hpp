#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "lp/columns/listing.hpp"
#include "lp/columns/pricer.hpp"

namespace cmst::lp {

/// Prices canonical subtrees alone, which gives a much better bound than the tables' subtrees with
/// their repeated terminals. It lists all whose reduced cost is not positive.
///
/// The listing is pruned by the tables, so it is short only under duals that leave none of the
/// tables' subtrees far below zero. The linear program therefore keeps those at a surcharge, which
/// this class raises while listings are short and lowers when one fails.
class CanonicalPricer {
 public:
  CanonicalPricer(const Network& network, Effort& effort, Lister& lister)
      : network_(network), effort_(effort), lister_(lister) {}

  /// Forgets the failures under another prefix.
  void restart();
  /// Replaces the stock: likely columns, which save most listings and rule nothing out.
  void restock(std::shared_ptr<Pool> stock);
  /// Some columns of the stock whose reduced cost is negative.
  std::vector<Column> suggest(const Domain& domain, const Prices& prices);
  /// As Pricer::price, or nothing if the listing is too long. `tables` has just priced the domain.
  std::optional<double> price(const Domain& domain, const Prices& prices, SubtreePricer& tables,
                              std::vector<Column>& columns);

  /// The surcharge to try after a failure; nothing after several in a row.
  std::optional<double> lowered(double surcharge);
  /// A higher surcharge, if the last listing leaves room for one.
  std::optional<double> raised(double surcharge) const;
  /// New cuts tighten the tables, so a surcharge that failed may come to work.
  void note_cuts() { ceiling_ *= 1.3; }
  /// The size of the last listing, which any with a gap has too.
  double parts() const { return parts_; }

 private:
  double most_parts() const;
  void add_to_stock(const Pool& found);

  const Network& network_;
  Effort& effort_;
  Lister& lister_;
  std::shared_ptr<Pool> stock_ = std::make_shared<Pool>();
  /// For the stock as it is, and these arcs.
  std::unique_ptr<Pricer> stock_pricer_;
  std::shared_ptr<const Arcs> stock_arcs_;
  double parts_ = 0;
  int failures_ = 0;
  double ceiling_ = kInfinity;
};

}  // namespace cmst::lp
