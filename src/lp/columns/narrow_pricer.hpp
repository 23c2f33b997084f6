#pragma once

#include <memory>
#include <span>
#include <vector>

#include "lp/base/support.hpp"
#include "lp/columns/subtree_pricer.hpp"

namespace cmst::lp {

/// The tables on a few arcs of a domain: the short ones, and those that have won before. It finds
/// most columns in a fraction of the time, and proves nothing.
class NarrowPricer {
 public:
  /// Whether the domain's tables take so long that this pays.
  static bool pays(const Network& network, const Domain& domain);

  NarrowPricer(const Network& network, const Domain& domain, std::span<const ColumnPtr> columns);

  /// Takes in the arcs of a column, where the domain has them.
  void widen(const Column& column);
  /// Appends columns of negative reduced cost, and returns what the bound would be on these arcs.
  double price(std::span<const RowPtr> rows, const Duals& duals, std::vector<Column>& columns);
  double work() const { return tables_->work(); }

 private:
  const Network& network_;
  std::shared_ptr<const Arcs> all_;
  std::vector<char> chosen_;
  /// Null while the arcs have changed.
  std::shared_ptr<const Arcs> narrow_;
  std::unique_ptr<SubtreePricer> tables_;
};

}  // namespace cmst::lp
