#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "partition/contraction.hpp"
#include "partition/groups.hpp"
#include "partition/penalty.hpp"

namespace cmst::partition {

/// The partially partitioned minimum spanning tree: the cheapest way to complete the groups to a
/// tree, by undecided edges that do not run directly between two aliens or two groups that cannot
/// fit together. Every tree below the node is such a completion, so this is a lower bound.
///
/// With the groups contracted from the dearest gate to the cheapest, each takes the cheaper of its
/// hook and its gate: the gate closes a cycle through a cheaper gate, on which the hook is the
/// dearest other edge.
template <class Key>
class Ppmst {
 public:
  Ppmst(const Stages& stages, const Groups<Key>& groups, const Settings& settings)
      : stages_(stages),
        groups_(groups),
        contract_(choose_contraction<Key>(groups.width(), settings.vectorise)),
        penalties_(stages, settings.penalty),
        needed_(std::min<Load>(groups.terminals(),
                               stages.problem().subtrees_for(stages.problem().total_demand()))),
        scratch_((groups.terminals() + 1) * groups.width()),
        order_(groups.terminals()),
        hooks_(groups.terminals()),
        gates_(groups.terminals()),
        load_(groups.terminals()) {}

  /// Builds the tree with the stages before `next` decided. False if there is none.
  bool build(Stage next) {
    const std::span<const Slot> order = contraction_order(next);
    contract_({groups_.first(), groups_.labels(), groups_.gone(), groups_.width(), stages_.ends(),
               next, order, scratch_.data()},
              hooks_.data());
    Cost cost = groups_.cost();
    Hook* hanging = hooks_.data();
    Stage* gates = gates_.data();
    gateless_ = 0;
    for (const Hook hook : std::span(hooks_.data(), order.size())) {
      Stage gate = stages_.gate(hook.group);
      if (gate < next || gate == kNoStage) [[unlikely]] {
        if (hook.stage == kNoStage) return false;
        gate = kNoStage;
        ++gateless_;
      }
      cost += stages_.cost(std::min(gate, hook.stage));
      // Written to both lists and kept in one, which spares a branch that cannot be predicted.
      *hanging = hook;
      *gates = gate;
      hanging += hook.stage < gate;
      gates += hook.stage >= gate;
    }
    cost_ = cost;
    hanging_ = hanging - hooks_.data();
    gated_ = gates - gates_.data();
    return true;
  }

  /// Keeps the tree for the left child, in which its earliest new edges, up to `joined`, are joins.
  /// That only takes usable edges away, so it is still the cheapest if it has lost none of its own.
  /// False if it must be built again.
  bool inherit(Stage joined) {
    if (gateless_ != 0) return false;  // Such a group spreads, which changes the order of gates.
    const Key* const label = groups_.labels();
    Hook* kept = hooks_.data();
    bool intact = true;
    for (const Hook hook : hooks()) {
      const auto [u, v] = stages_.ends()[hook.stage];
      const bool usable = groups_.first()[label[u] * groups_.width() + label[v]] == hook.stage;
      intact &= usable | (hook.stage == joined);
      *kept = {hook.group, static_cast<Slot>(label[hook.up]), hook.stage};
      kept += hook.stage != joined;
    }
    hanging_ = kept - hooks_.data();
    while (gated_ != 0 && gates_[gated_ - 1] <= joined) --gated_;
    return intact;
  }

  /// The tree's cost with the penalty, or kNoTree if it cannot get enough root edges. A result of
  /// `cutoff` or more may lack the penalty.
  Cost bound(Cost cutoff) {
    if (lacking() <= 0 || cost_ >= cutoff) return cost_;
    const Cost penalty = penalties_(hooks(), gateless_, lacking());
    return penalty == kNoTree ? kNoTree : cost_ + penalty;
  }

  /// Whether every subtree is within the capacity, which makes this the best tree below the node.
  bool feasible() {
    if (lacking() > 0) return false;
    for (const Hook& hook : hooks()) {
      load_[hook.group] = groups_.loads()[hook.group];
      load_[hook.up] = groups_.loads()[hook.up];
    }
    Load heaviest = 0;
    for (const Hook& hook : hooks()) {
      heaviest = std::max(heaviest, load_[hook.up] += load_[hook.group]);
    }
    return heaviest <= stages_.problem().capacity();
  }

  /// The tree's new edges between groups, and the earliest of them.
  std::span<const Hook> hooks() const { return {hooks_.data(), hanging_}; }
  Stage first_hook() const {
    Stage first = kNoStage;
    for (const Hook& hook : hooks()) first = std::min(first, hook.stage);
    return first;
  }
  /// The tree's new root edges, the latest first.
  std::span<const Stage> gates() const { return {gates_.data(), gated_}; }

 private:
  // The paper's L.
  int lacking() const { return needed_ - groups_.subtrees() - static_cast<int>(gated_); }

  // Groups whose gate has passed are alien to the root, as if it were the dearest of all.
  std::span<const Slot> contraction_order(Stage next) {
    const std::span<const Slot> live = groups_.live();
    const auto waits = [&](Slot group) { return stages_.gate(group) >= next; };
    const std::size_t unrooted = live.size() - groups_.subtrees();
    // Rooted groups have passed their gates too, so without aliens they are the end of the list.
    if (unrooted == 0 || waits(live[unrooted - 1])) return live.first(unrooted);
    const auto passed = std::partition_point(live.begin(), live.end(), waits);
    const auto aliens_end = std::remove_copy_if(
        passed, live.end(), order_.begin(), [this](Slot group) { return groups_.rooted(group); });
    std::copy(live.begin(), passed, aliens_end);
    return {order_.data(), unrooted};
  }

  const Stages& stages_;
  const Groups<Key>& groups_;
  Contract<Key> contract_;
  Penalties penalties_;
  int needed_;
  Rows<Key> scratch_;
  std::vector<Slot> order_;
  std::vector<Hook> hooks_;
  std::vector<Stage> gates_;
  std::vector<Load> load_;
  std::size_t hanging_ = 0;
  std::size_t gated_ = 0;
  int gateless_ = 0;
  Cost cost_ = 0;
};

}  // namespace cmst::partition
