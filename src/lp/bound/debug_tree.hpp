#pragma once

#include <span>
#include <vector>

#include "lp/bound/decision.hpp"
#include "lp/columns/domain.hpp"

namespace cmst::lp {

/// The debug mode: a known tree, made elementary, against which deductions are held. Each check
/// throws std::logic_error if the deduction would lose the tree.
class DebugTree {
 public:
  DebugTree(const Network& network, const Parents& tree);

  /// Whether the search under these decisions must still keep the tree.
  bool concerns(std::span<const Decision> decisions, Cost cutoff) const;

  void check_bound(Cost bound) const;
  void check_row(const Row& row) const;
  void check_domain(const Domain& domain) const;

 private:
  bool satisfies(const Row& row) const;

  const Network& network_;
  std::vector<Column> subtrees_;
  Cost cost_ = 0;
};

}  // namespace cmst::lp
