#pragma once

#include <memory>
#include <vector>

#include "lp/columns/pool.hpp"
#include "lp/columns/prices.hpp"

namespace cmst::lp {

/// The columns from which a tree under some prefix may still be made.
struct Domain {
  Formulation formulation = Formulation::kArcs;
  std::shared_ptr<const Arcs> arcs;
  /// For kPool. A subtree in it counts only if the arcs allow it.
  std::shared_ptr<const Pool> pool;
  /// For kSubtrees. Above 0, bounds come from proper subtrees alone, and the linear program adds
  /// this to the cost of any other; see ProperPricer.
  double surcharge = 0;

  /// Whether its bounds come from proper subtrees alone, each of which is looked at.
  bool proper() const { return surcharge > 0 || formulation == Formulation::kPool; }
  bool allows(const Column& column) const;
};

/// Searches a domain for the columns of least reduced cost.
class Pricer {
 public:
  virtual ~Pricer() = default;

  /// Returns a lower bound on the sum of the reduced costs of any tree's columns, and appends
  /// some columns whose reduced cost is negative.
  virtual double price(const Prices& prices, std::vector<Column>& columns) = 0;
  /// The domain without the columns that would take that sum more than `gap` above the bound.
  /// The prices must be those of the last call to price().
  virtual Domain reduce(const Prices& prices, double gap) = 0;
  /// What one call to price() costs; see Effort.
  virtual double work() const = 0;
};

std::unique_ptr<Pricer> make_pricer(const Network& network, const Domain& domain);

}  // namespace cmst::lp
