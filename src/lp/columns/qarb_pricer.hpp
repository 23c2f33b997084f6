#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "lp/columns/qarb_table.hpp"
#include "lp/columns/reduced_costs.hpp"

namespace cmst::lp {

/// Prices the q-arbs on a set of arcs.
class QArbPricer {
 public:
  QArbPricer(const Network& network, std::shared_ptr<const Arcs> arcs,
             Instructions instructions = best_instructions());

  /// Returns a lower bound on the sum of the reduced costs of any tree's columns, and appends some
  /// columns whose reduced cost is negative. The other calls need the same reduced costs.
  double price(const ReducedCosts& reduced, std::vector<Column>& columns);
  /// Narrows each arc to the levels at which the cheapest q-arb through it is within the gap.
  std::shared_ptr<const Arcs> reduce(const ReducedCosts& reduced, double gap);
  /// The backward pass of the dynamic program. It calls `visit(level, arc, cost)` for just those
  /// arcs and levels, from the top level down and in the order of the arcs.
  using Visit = std::function<void(int level, int arc, double cost)>;
  void complete(const ReducedCosts& reduced, double gap, const Visit& visit);
  /// The cheapest q-arb of this level at and below a vertex.
  double subtree(Vertex v, int level) const { return table_.subtree(v, level); }

  const Arcs& arcs() const { return *arcs_; }
  /// What one call of price() costs.
  double work() const { return QArbTable::work_for(network_, arcs_->size()); }

 private:
  const Network& network_;
  std::shared_ptr<const Arcs> arcs_;
  QArbTable table_;
  std::vector<double> completion_;
};

}  // namespace cmst::lp
