#pragma once

#include <vector>

#include "lp/columns/pricer.hpp"
#include "lp/columns/subtree_tables.hpp"

namespace cmst::lp {

/// Prices the subtrees of SubtreeTables.
class SubtreePricer : public Pricer {
 public:
  SubtreePricer(const Network& network, Domain domain,
                Instructions instructions = best_instructions());

  double price(const Prices& prices, std::vector<Column>& columns) override;
  /// Narrows each arc to the levels at which the cheapest subtree through it is within the gap.
  Domain reduce(const Prices& prices, double gap) override;
  double work() const override { return SubtreeTables::work_for(network_, domain_.arcs->size()); }

  /// After reduce(): the least that the rest of a subtree adds to branches of this load under a
  /// vertex, more branches included.
  double completion(Vertex v, int load) const { return completion_[tables_.at(load, v)]; }

 private:
  const Network& network_;
  Domain domain_;
  SubtreeTables tables_;
  std::vector<double> completion_;
};

}  // namespace cmst::lp
