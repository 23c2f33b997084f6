#pragma once

#include <vector>

#include "model/problem.hpp"

namespace cmst {

/// What each subtree may carry under the capacity and all rules together.
LoadRange feeder_loads(const Problem& problem);

/// The links that the rules keep, as a part of a tree. A *piece* is a largest set of terminals that
/// kept links join. It points away from its root if a kept link joins it to one, and otherwise
/// away from one of its ends.
struct KeptForest {
  explicit KeptForest(const Problem& problem);

  /// kNoVertex for the roots, and for the top of a piece that hangs on no root.
  Parents parent;
  /// The terminals that have a parent, each after that parent.
  std::vector<Vertex> order;
  /// By terminal: the top of its piece, its demand with that of all below it, and the own capacity
  /// of the link to its parent.
  std::vector<Vertex> top;
  std::vector<Load> load;
  std::vector<Load> capacity;
  /// Those that close a cycle or join two roots, and so are left out.
  std::vector<KeptLink> surplus;
};

/// What follows for the load on a link from the feeders' loads and the kept links.
class LinkLoads {
 public:
  explicit LinkLoads(const Problem& problem);

  /// Whether the rules say anything that the capacity does not.
  bool narrows() const { return narrows_; }
  const LoadRange& feeders() const { return feeders_; }
  /// In every valid tree that has this link, its load lies in the range, which may be empty.
  LoadRange of(Link link) const;

 private:
  int roots_;
  LoadRange feeders_;
  KeptForest kept_;
  bool narrows_;
};

}  // namespace cmst
