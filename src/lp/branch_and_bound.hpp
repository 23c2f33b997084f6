#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "lp/frontier.hpp"
#include "lp/root/publisher.hpp"
#include "lp/workspace.hpp"

namespace cmst::lp {

/// The plain engine: branch-and-cut if its root node is on arcs, and else branch-cut-and-price. One
/// step takes one node from the frontier, raises its bound, and closes or splits it.
class BranchAndBound final : public search::Engine {
 public:
  /// Without a start for the root node, it takes the host's warm start or begins with no column.
  explicit BranchAndBound(Workspace& shared, std::optional<Start> root = std::nullopt);

  void add(search::Prefix prefix) override;
  void abandon() override { frontier_.prune(std::numeric_limits<Cost>::min()); }
  bool busy() const override { return in_hand_ || !frontier_.empty(); }
  void step(search::Host& host, std::int64_t max_nodes) override;
  bool assist(search::Host& host) override;
  std::vector<search::Prefix> open() const override;
  search::Outlook outlook() const override;
  std::vector<search::Prefix> donate(int count) override;
  std::int64_t nodes() const override { return shared_.nodes; }

  /// A private engine is the challenger of a race. It neither publishes nor takes a warm start.
  void set_private(bool is_private) { private_ = is_private; }
  /// Once the work has reached this, a step puts the root node back after its next round.
  void pause_root_at(double work) { pause_at_ = work; }
  /// Raises the root node's bound without branching. False if it was paused.
  bool bound_root(search::Prefix& root);
  /// What the root node's own LP had proven when bound_root last returned.
  Cost root_lp_bound() const { return root_lp_bound_; }
  /// Enters the bound of the root node, whose LP has just been finished, in the statistics.
  void note_root_bound(const search::Prefix& root);
  const Start& root_start();
  void publish_root();

 private:
  bool refresh_root();
  void keep_root();
  void solve_root();
  Start sample_root();
  void load(const Node& node);
  TailingOff tailing_off(bool at_root) const;
  bool trial_due() const;
  bool tighten(search::Prefix& prefix);
  std::optional<Vertex> root_to_decide() const;
  void conclude();
  void set_trial_apart(Node& node);
  void decide_root(Vertex root, const Node& node);
  void split_by(std::span<const Split> splits, const Node& node);

  Workspace& shared_;
  const Network& network_;
  Effort& effort_;
  Relaxation& relaxation_;
  bool private_ = false;
  double pause_at_ = kInfinity;

  /// The root node's newest domain and LP, from which every node without a parent at hand starts.
  std::optional<Start> root_;
  Publisher publisher_;
  /// The root node's rounds of cuts on subtrees, which a race interrupts.
  Rounds root_rounds_;
  Cost root_lp_bound_ = 0;

  Frontier frontier_;
  Cost pruned_at_ = kNoTree;
  std::optional<search::Prefix> in_hand_;
  double work_when_taken_ = 0;
  /// What the cut loop has found for the node in hand.
  std::optional<Trial> trial_;
};

/// Whether the root node is split by the number of subtrees before any LP is solved. Rounded
/// weights cannot see whether demands add up exactly, but where few sets do, full_subtrees can.
bool splits_by_count_first(Workspace& shared);

}  // namespace cmst::lp
