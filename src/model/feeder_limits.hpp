#pragma once

#include <vector>

#include "model/problem.hpp"

namespace cmst {

/// What the capacity and all rules together ask of the feeders' numbers and loads, whichever
/// terminals they serve. Every valid tree keeps these limits. After `take`, they are those that are
/// left for the other feeders.
struct FeederLimits {
  struct Root {
    Load feeders;
    Load load;
    /// Whether it has been given a feeder.
    bool open = false;
  };

  /// Each greatest load is lowered to a sum that demands can make, where that is quickly found.
  explicit FeederLimits(const Problem& problem);

  /// The heaviest feeder that the root may still get; negative if it may get none.
  Load heaviest_at(Vertex root) const;
  void take(Vertex root, Load load);

  /// No more demand can be served from this root, or from all of them.
  Load room_at(Vertex root) const;
  Load room() const;
  /// No fewer feeders serve this demand: at all roots together, or at this one.
  Load fewest(Load demand) const;
  Load fewest_at(Vertex root, Load demand) const;

  /// Of each feeder.
  LoadRange loads;
  /// At all roots together.
  Load feeders;
  std::vector<Root> roots;
  /// How many more roots may become open.
  int openings;
};

}  // namespace cmst
