#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "model/tree.hpp"

namespace cmst::heuristic {

/// A tree, edge by edge, that may break the capacity and the rules at a penalty. A trial gives some
/// terminals new parents, and is then judged as a whole.
class Wiring {
 public:
  /// What may be broken: the capacity, the absence of edges, and each rule that has a tally.
  struct Constraint {
    std::unique_ptr<Tally> tally;
    bool by_load = false;
    bool hereditary = true;
    /// In links, and the penalty for each.
    double excess = 0;
    double penalty = 0;
    Cost extra_cost = 0;

    /// What the tally's links cost now, beyond their own cost.
    double burden() const {
      return penalty * tally->excess() + static_cast<double>(tally->extra_cost());
    }
  };

  explicit Wiring(const Problem& problem);
  /// Takes any spanning tree.
  void assign(const Parents& parent);

  Vertex parent(Vertex v) const { return nodes_[v].parent; }
  Parents parents() const;
  /// These are as they were before the trial.
  std::span<const Vertex> children(Vertex v) const { return children_[v]; }
  Cost cost() const { return cost_; }
  /// The cost of a terminal's link, and what its load adds to that.
  Cost cost(Vertex v) const { return nodes_[v].cost; }
  Cost load_cost(Vertex v) const { return nodes_[v].cost - nodes_[v].bare; }
  /// Over all constraints; 0 exactly if the tree is valid.
  double excess() const;
  std::span<Constraint> constraints() { return constraints_; }
  /// Each constraint's excess without these terminals' links.
  std::vector<double> excess_without(std::span<const Vertex> terminals);

  void set_parent(Vertex v, Vertex u) { touch(v).parent = u; }
  /// Ends the trial. It stands if it leaves a tree, adds no absent edge, drops no kept link, and
  /// raises the cost with the penalties by less than the allowance. `hope` is what its loads may
  /// save.
  bool settle(double allowance, double hope);
  void take_back();

  /// Remembers the tree, and goes back to it, in time by what has changed between.
  void keep();
  void restore();
  const Parents& kept() const { return kept_; }

  /// In about a nanosecond each.
  double work() const { return work_; }

 private:
  struct Node {
    Vertex parent = kNoVertex;
    bool touched = false;
    /// Whether the parent may differ from the kept one.
    bool moved = false;
    Load load = 0;  ///< With all below it.
    /// Of its link, without the load and with it.
    Cost bare = 0;
    Cost cost = 0;
  };
  struct Change {
    Vertex vertex;
    Node before;
  };
  struct KnownCost {
    Link link{kNoVertex, kNoVertex};
    Load load = 0;
    Cost cost = 0;
  };

  Node& touch(Vertex v) {
    Node& node = nodes_[v];
    if (!node.touched) changes_.push_back({v, node});
    node.touched = true;
    return node;
  }
  bool drops_kept_link() const;
  Cost bare_cost(Vertex u, Vertex v) const;
  Cost loaded_cost(Link link, Load load);
  bool move_loads();
  Cost reprice();
  bool count(Constraint& constraint, double allowance);
  void uncount(Constraint& constraint, std::size_t added);
  bool concerns(const Constraint& constraint, const Change& change) const;
  void commit(Cost rise);
  void force();

  const Problem& problem_;
  std::vector<Node> nodes_;
  std::vector<std::vector<Vertex>> children_;
  std::vector<Constraint> constraints_;
  Cost cost_ = 0;
  /// The parents of the KeptForest; empty if the rules keep no link.
  Parents kept_links_;

  /// The trial's changes: first those of parents, then those of loads alone.
  std::vector<Change> changes_;
  std::size_t rehung_ = 0;
  std::vector<Vertex> wanted_;

  Parents kept_;
  std::vector<Vertex> moved_;
  /// A cache, by a hash. Empty if no cost depends on a load.
  std::vector<KnownCost> known_costs_;
  double work_ = 0;
};

}  // namespace cmst::heuristic
