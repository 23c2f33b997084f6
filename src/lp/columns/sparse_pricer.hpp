#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "lp/base/support.hpp"
#include "lp/columns/qarb_pricer.hpp"

namespace cmst::lp {

/// Heuristic pricing: the dynamic program on a domain's short arcs and those that columns have used
/// before. It finds most columns in a fraction of the time, and proves nothing.
class SparsePricer {
 public:
  /// Whether the dynamic program on all these arcs takes so long that this pays.
  static bool pays(const Network& network, const Arcs& all);

  SparsePricer(const Network& network, std::shared_ptr<const Arcs> all,
               std::span<const ColumnPtr> columns);

  /// Takes in the arcs of a column, where the domain has them.
  void widen(const Column& column);
  /// Appends columns of negative reduced cost, and returns what the bound would be on these arcs.
  double price(std::span<const RowPtr> rows, const Duals& duals, std::vector<Column>& columns);
  double work() const { return qarbs_->work(); }

 private:
  const Network& network_;
  std::shared_ptr<const Arcs> all_;
  std::vector<char> chosen_;
  /// On the chosen arcs; nothing while those have changed.
  std::optional<QArbPricer> qarbs_;
};

}  // namespace cmst::lp
