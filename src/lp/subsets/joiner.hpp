#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "lp/base/effort.hpp"
#include "lp/subsets/small_graph.hpp"

namespace cmst::lp {

/// Joins given sets of terminals into subtrees that obey all rules together. It takes each set's
/// cheapest subtree, finds links that cannot all stay, and branches on which of them goes.
class Joiner {
 public:
  struct Group {
    Bits set;
    Vertex root;
  };

  Joiner(const SmallGraph& graph, Effort& effort);

  /// At most what the groups' links cost in any valid tree that has these groups, and `budget` if
  /// that is no less. If the groups hold all terminals, their cheapest valid tree below the budget
  /// is offered to the host. Nothing if the effort ends first.
  std::optional<Cost> join(std::span<const Group> groups, Cost budget);
  /// Of the trees that it has offered.
  Cost best_cost() const { return best_cost_; }

 private:
  using Slots = std::array<std::int8_t, SmallGraph::kMostTerminals>;
  struct Subtree {
    double cost;
    Slots parent;
  };
  /// The trees that are left in a branch, and the cheapest subtree on each group among them.
  struct Branch {
    Parentage parentage;
    Slots parent;
    std::array<double, SmallGraph::kMostTerminals> cost;
  };

  void search(Branch branch);
  const Subtree& cheapest(Group group, const Parentage& parentage);
  const Parentage& clashes_with(int parent, int child);
  std::vector<int> conflict(const Slots& parent);
  bool breaks_a_rule(const Slots& parent, std::span<const int> children);
  bool settles(const Slots& parent, Cost cost);

  const SmallGraph& graph_;
  Effort& effort_;
  /// Of the rules that can judge some links without the others, and without loads.
  std::vector<std::unique_ptr<Tally>> tallies_;
  /// By link: the links that no valid tree has with it.
  std::vector<std::optional<Parentage>> clashes_;
  /// By root, set and the members' parentage within it.
  std::map<std::vector<Bits>, Subtree> known_;
  Cost best_cost_ = kNoTree;

  std::span<const Group> groups_;
  /// The groups' terminals.
  std::vector<int> members_;
  Cost budget_ = 0;
  bool stopped_ = false;
};

}  // namespace cmst::lp
