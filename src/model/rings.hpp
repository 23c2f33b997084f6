#pragma once

// Under the rule "rings" each subtree is a string, and a *closing edge* joins its last terminal
// back to its root. A tree is still its parents alone, from which the closing edges follow.

#include <limits>
#include <memory>
#include <vector>

#include "model/problem.hpp"

namespace cmst::geometry {
class Routes;
}

namespace cmst {

bool has_rings(const Problem& problem);

/// A link from its root to each terminal without children; none unless the problem has rings. That
/// of a lone terminal repeats its feeder. It passes over terminals that reach no root.
std::vector<Link> closing_edges(const Problem& problem, const Parents& parent);

/// The load for which an edge is built. Either end of a ring may have to feed all of it, so every
/// edge of a ring is built for the capacity.
inline Load rated_load(const Problem& problem, Load load) {
  return has_rings(problem) ? problem.capacity() : load;
}

/// What the rules ask of rings, beyond the costs of the edges. Rule::restate fills it in.
struct RingTerms {
  static constexpr Load kAny = std::numeric_limits<Load>::max();

  struct Root {
    Load most_rings = kAny;
    Load most_load = kAny;
    Cost opening_cost = 0;
  };
  /// An edge that some ring must have, and the most demand that this ring may then hold.
  struct KeptEdge {
    Vertex u;
    Vertex v;
    Load capacity = kAny;
  };

  std::vector<Root> roots;
  /// The most roots that have a ring.
  Load most_roots = kAny;
  /// Over all roots.
  Load least_rings = 0;
  Load most_rings = kAny;
  /// The demand of one ring.
  Load least_load = 0;
  Load most_load = kAny;
  std::vector<KeptEdge> kept;
  /// Null if cables may cross.
  std::shared_ptr<const geometry::Routes> uncrossed;
};

}  // namespace cmst
