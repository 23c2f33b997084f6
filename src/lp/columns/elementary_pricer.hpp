#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "lp/columns/enumeration.hpp"
#include "lp/columns/penalty_policy.hpp"
#include "lp/columns/pool_pricer.hpp"

namespace cmst::lp {

/// Prices elementary subtrees exactly, by enumerating all whose reduced cost is not positive. Their
/// bound is far above that of q-arbs, which gain by repeating terminals.
///
/// The dynamic program prunes the enumeration, so that is short only under duals that leave no
/// q-arb far below zero. The LP therefore keeps the other q-arbs too, at a penalty. The penalty
/// only steers the duals, and is no part of any bound.
class ElementaryPricer {
 public:
  ElementaryPricer(const Network& network, Effort& effort, Enumerator& enumerator)
      : network_(network), effort_(effort), enumerator_(enumerator) {}

  /// The cache holds subtrees of earlier enumerations. It saves most new ones, and rules nothing
  /// out.
  void set_cache(std::shared_ptr<Pool> cache);
  /// Some columns of the cache whose reduced cost is negative; from its shortlist, or from all.
  std::vector<Column> suggest(const Domain& domain, const ReducedCosts& reduced, bool shortlist);

  /// A bound on the sum of any tree's reduced costs, as that of QArbPricer::price, if it `proves`.
  struct Sum {
    double value;
    bool proves;
  };
  /// Appends columns of negative reduced cost. After the LP has changed much there are many, and a
  /// whole enumeration would be long. So it begins with a narrow beam search, and widens that only
  /// until its columns lower the sum by `enough`. Nothing if it gets too long before that. `qarbs`
  /// has just priced the domain.
  std::optional<Sum> price(const Domain& domain, const ReducedCosts& reduced, QArbPricer& qarbs,
                           std::vector<Column>& columns, double enough = kInfinity);

  PenaltyPolicy& policy() { return policy_; }
  const PenaltyPolicy& policy() const { return policy_; }

 private:
  void add_to_cache(const Pool& found);

  const Network& network_;
  Effort& effort_;
  Enumerator& enumerator_;
  std::shared_ptr<Pool> cache_ = std::make_shared<Pool>();
  /// For the cache as it is, and these arcs.
  std::optional<PoolPricer> cache_pricer_;
  std::shared_ptr<const Arcs> cache_arcs_;
  PenaltyPolicy policy_;
};

}  // namespace cmst::lp
