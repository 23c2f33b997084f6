#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lp/base/support.hpp"
#include "lp/bound/decision.hpp"

namespace cmst::lp {

/// What a node's decisions say about which roots have a feeder.
///
/// The LPs know nothing of opening costs. A node adds to their bound what its trees surely pay, and
/// is split as soon as its solution uses a root that is not decided, so the two bounds meet.
class OpenRoots {
 public:
  OpenRoots(const Network& network, std::span<const Decision> decisions);

  /// Every tree under the node pays at least so much for its roots.
  Cost paid() const;
  /// Of the roots that are worth a decision, the one with most feeders in the solution.
  std::optional<Vertex> next(std::span<const Share> solution) const;
  /// The further decisions of the child in which a root is open, or closed. If no other root may
  /// open after it, they close the rest.
  std::vector<Decision> deciding(Vertex root, bool open) const;

 private:
  enum class State { kUndecided, kOpen, kClosed };

  const Network& network_;
  std::vector<State> states_;
};

}  // namespace cmst::lp
