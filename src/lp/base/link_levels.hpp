#pragma once

#include <vector>

#include "lp/base/arcs.hpp"

namespace cmst::lp {

/// Turns the loads that the rules leave a link, as LinkLoads has them, into levels.
class LinkLevels {
 public:
  explicit LinkLevels(const Network& network);

  /// The widest arc without the levels at which no valid tree has it. Its range may be empty.
  Arc arc(Vertex tail, Vertex head) const;

 private:
  const Network& network_;
  /// By level: no set of that weight has less demand, or more. Both rise, and are in the problem's
  /// units. Empty if the rules narrow nothing.
  std::vector<Load> least_;
  std::vector<Load> most_;
};

}  // namespace cmst::lp
