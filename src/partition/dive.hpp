#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "partition/ppmst.hpp"
#include "search/engine.hpp"

namespace cmst::partition {

/// A node of the search tree whose bound is still to be evaluated.
struct OpenNode {
  /// How many of the dive's joins lead here.
  int joins;
  /// The last stage decided: the last of those joins, or a later split. 0 at the top.
  Stage decided;
  /// The highest bound of any node above.
  Cost bound;
  double share;
};

/// The depth-first search under one prefix, joins before splits.
template <class Key>
class Dive {
 public:
  Dive(Stages stages, const Settings& settings)
      : stages_(std::move(stages)),
        groups_(stages_),
        ppmst_(stages_, groups_, settings),
        central_arc_rule_(settings.central_arc_rule) {
    open_.reserve(stages_.problem().size());
  }
  Dive(const Dive&) = delete;
  Dive& operator=(const Dive&) = delete;

  /// Must succeed once before anything else. False if stopped.
  bool prepare(const Stop& stop) { return groups_.fill(stop); }

  /// The bound at the top of the search tree. For use while nothing is open.
  Cost top_bound() {
    while (groups_.joins() > 0) groups_.undo();
    return ppmst_.build(1) ? ppmst_.bound(kNoTree) : kNoTree;
  }

  /// Moves to a prefix while nothing is open, keeping the joins that it has in common with the last
  /// one. False if stopped; nothing is open then.
  bool enter(const search::Prefix& prefix, const Stop& stop) {
    just_branched_ = false;  // The last branch's children may both have been given away.
    const Path path = decode(stages_.problem(), prefix.decisions);
    const int joins = path.joins.size();
    int common = 0;
    while (common < std::min(joins, groups_.joins()) &&
           stages_.edge(groups_.joined(common)) == path.joins[common]) {
      ++common;
    }
    while (groups_.joins() > common) {
      if (stop()) return false;
      groups_.undo();
    }
    while (groups_.joins() < joins) {
      if (stop()) return false;
      groups_.join(stages_.stage_of(path.joins[groups_.joins()]));
    }
    const Stage decided = path.split ? stages_.stage_of(*path.split) : last_join(joins);
    open_.push_back({joins, decided, prefix.bound, prefix.share});
    return true;
  }

  /// Evaluates up to `limit` nodes, and returns how many.
  std::int64_t search(search::Host& host, std::int64_t limit) {
    Cost cutoff = host.cutoff();
    std::int64_t evaluated = 0;
    while (!open_.empty() && evaluated < limit) {
      const OpenNode node = open_.back();
      open_.pop_back();
      const bool left_child = std::exchange(just_branched_, false);
      if (node.bound >= cutoff) continue;
      while (groups_.joins() > node.joins) groups_.undo();
      ++evaluated;
      const bool inherited = left_child && ppmst_.inherit(node.decided);
      if (!inherited && !ppmst_.build(node.decided + 1)) continue;
      const Cost bound = ppmst_.bound(cutoff);
      if (bound >= cutoff) continue;
      if (ppmst_.feasible()) {
        host.offer(tree(), "search");
        cutoff = host.cutoff();
      } else {
        branch(std::max(bound, node.bound), node.share < kLeastShare ? 0.0 : node.share / 2);
      }
    }
    return evaluated;
  }

  /// The shallowest first; the last is searched next.
  const std::vector<OpenNode>& open() const { return open_; }
  void drop_shallowest() { open_.erase(open_.begin()); }

  search::Prefix prefix(const OpenNode& node) const {
    Path path;
    for (int i = 0; i < node.joins; ++i) path.joins.push_back(stages_.edge(groups_.joined(i)));
    if (node.decided != last_join(node.joins)) path.split = stages_.edge(node.decided);
    return {encode(stages_.problem(), path), node.bound, node.share};
  }

 private:
  // Below this a share counts as 0, well before the numbers turn subnormal.
  static constexpr double kLeastShare = 1e-200;

  Stage last_join(int joins) const { return joins == 0 ? 0 : groups_.joined(joins - 1); }

  // The next stage with a choice is the PPMST's earliest new edge, as in Kruskal's method.
  //
  // The central-arc rule: in a tree that refuses a group's gate when its stage comes, the group
  // reaches the root by a later edge. Trading that edge for the gate costs no more and only takes
  // load off a subtree. So the gate is joined without a right branch, and as the PPMST already
  // holds it, the bound stays what it is.
  void branch(Cost bound, double share) {
    Stage stage = ppmst_.first_hook();
    const std::span<const Stage> gates = ppmst_.gates();
    for (auto gate = gates.rbegin(); gate != gates.rend() && *gate < stage; ++gate) {
      if (central_arc_rule_) {
        groups_.join(*gate);
      } else {
        stage = *gate;
      }
    }
    open_.push_back({groups_.joins(), stage, bound, share});
    groups_.join(stage);
    open_.push_back({groups_.joins(), stage, bound, share});
    just_branched_ = true;
  }

  Parents tree() const {
    std::vector<Stage> edges(ppmst_.gates().begin(), ppmst_.gates().end());
    for (const Hook& hook : ppmst_.hooks()) edges.push_back(hook.stage);
    for (int i = 0; i < groups_.joins(); ++i) edges.push_back(groups_.joined(i));
    return stages_.orient(edges);
  }

  Stages stages_;
  Groups<Key> groups_;
  Ppmst<Key> ppmst_;
  bool central_arc_rule_;
  std::vector<OpenNode> open_;
  bool just_branched_ = false;
};

}  // namespace cmst::partition
