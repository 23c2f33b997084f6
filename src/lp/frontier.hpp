#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <unordered_map>
#include <vector>

#include "lp/bound/relaxation.hpp"
#include "search/engine.hpp"

namespace cmst::lp {

/// An open node.
struct Node {
  search::Prefix prefix;
  /// A guess at its bound, in units.
  double estimate = 0;
  /// Null if it starts from its prefix's warm start, or else from the root node's.
  std::shared_ptr<const Start> start;
};

/// The open nodes of one rank. The best goes first while they fit the memory budget; beyond it
/// the newest does, so that they grow by no more than one path of the search tree.
class Frontier {
 public:
  /// See Parameters::best_bound_every.
  Frontier(std::int64_t budget_bytes, int best_bound_every)
      : budget_(budget_bytes), best_bound_every_(best_bound_every) {}

  bool empty() const { return nodes_.empty(); }
  std::size_t size() const { return nodes_.size(); }
  std::int64_t bytes() const { return bytes_; }
  void push(Node node);
  Node pop();
  /// Removes the nodes whose bound is not below the cutoff.
  void prune(Cost cutoff);
  /// Removes up to `count` of the most promising nodes, but no two that are next in line, and none
  /// that has the `withheld` bound.
  std::vector<Node> give(int count, Cost withheld = kNoTree, bool keep_first = false);
  /// The node of the least estimate. There must be one.
  const Node& first() const { return nodes_.begin()->second; }

  void list(std::vector<search::Prefix>& prefixes) const;
  search::Outlook outlook() const;

 private:
  /// The estimate, then the newest first.
  using Key = std::pair<double, std::int64_t>;
  using Nodes = std::map<Key, Node>;

  Node take(Nodes::iterator place);
  void account(const Node& node, int change);

  std::int64_t budget_;
  int best_bound_every_;
  Nodes nodes_;
  std::int64_t pushed_ = 0;
  std::int64_t popped_ = 0;
  std::int64_t bytes_ = 0;
  /// How many nodes share each start, list of arcs and pool.
  std::unordered_map<const void*, int> users_;
};

}  // namespace cmst::lp
