#pragma once

#include <optional>
#include <vector>

#include "lp/frontier.hpp"
#include "lp/root/publisher.hpp"
#include "lp/workspace.hpp"

namespace cmst::lp {

/// What a side of a race asks while it has its turn.
class Referee {
 public:
  virtual ~Referee() = default;
  virtual bool turn_is_over() const = 0;
  /// Whether this side's root node is the one to publish.
  virtual bool favours_runner() const = 0;
  /// Called when this side's root node is finished. False if the side has lost.
  virtual bool may_branch() = 0;
};

/// The plain engine: branch-and-cut if its root node is on arcs, and else branch-cut-and-price. One
/// step takes one node from the frontier, raises its bound, and closes or splits it.
class BranchAndBound final : public search::Engine {
 public:
  /// Without a start for the root node, it takes the host's warm start or begins with no column.
  explicit BranchAndBound(Workspace& shared, std::optional<Start> root = std::nullopt);

  void add(search::Prefix prefix) override;
  bool busy() const override { return in_hand_ || !frontier_.empty(); }
  void step(search::Host& host, std::int64_t max_nodes) override;
  bool assist(search::Host& host) override;
  std::vector<search::Prefix> open() const override;
  search::Outlook outlook() const override;
  std::vector<search::Prefix> donate(int count) override;
  std::int64_t nodes() const override { return shared_.nodes; }

  /// Null outside a race.
  void set_referee(Referee* referee) { referee_ = referee; }
  /// Gives all open nodes a bound that was proven elsewhere.
  void raise(Cost bound);
  /// Raises the root node's bound without branching. False if the referee has paused it.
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
  bool tighten(search::Prefix& prefix);
  std::optional<Vertex> root_to_decide() const;
  void conclude();
  void decide_root(Vertex root, const Node& node);
  void split_by(std::span<const Split> splits, const Node& node);

  Workspace& shared_;
  const Network& network_;
  Effort& effort_;
  Relaxation& relaxation_;
  Referee* referee_ = nullptr;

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
};

/// Whether the root node is split by the number of subtrees before any LP is solved. Rounded
/// weights cannot see whether demands add up exactly, but among few terminals full_subtrees can.
bool splits_by_count_first(Workspace& shared);

}  // namespace cmst::lp
