#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "lp/branching.hpp"
#include "lp/frontier.hpp"
#include "lp/primal/tree_finder.hpp"
#include "lp/root/contest.hpp"
#include "lp/root/root.hpp"

namespace cmst::lp {

/// The LP engine. One step takes one prefix from the frontier, raises its bound, and closes or
/// splits it. search.cpp does that for any prefix, and search_root.cpp has the root's longer way.
class Search : public search::Engine {
 public:
  /// A search of a region, which is `inner`, has no regions of its own.
  Search(const Problem& problem, const Settings& settings, bool inner = false);

  void add(search::Prefix prefix) override;
  bool busy() const override { return in_hand_ || !frontier_.empty(); }
  void step(search::Host& host, std::int64_t max_nodes) override;
  bool assist(search::Host& host) override;
  std::vector<search::Prefix> open() const override;
  search::Outlook outlook() const override;
  std::vector<search::Prefix> donate(int count) override;
  std::int64_t nodes() const override { return nodes_; }

 private:
  /// During the contest the search tree is private, and counts as one open prefix. Each side
  /// covers all of it: the frontier is that of the side whose turn it is.
  struct Trial {
    Contest contest;
    Frontier parked;
    search::Prefix whole;
    double turn_began = 0;
    double turn_ends = 0;
    /// The bound that both sides began with, and the last that this turn's root proved by itself.
    Cost first_bound = 0;
    Cost root_bound = 0;
  };

  void raise_bound(Cost bound) { in_hand_->bound = std::max(in_hand_->bound, bound); }
  bool solve_region(const Problem& region, Tree& tree, Effort& outer);
  void load(const Node& node);
  bool tighten();
  void conclude();
  void split_by(std::span<const Split> splits, const Node& node);
  Decision fewest_subtrees() const;
  bool needs_full_subtrees(const Decision& decision);

  void solve_root();
  void climb(Ascent& ascent);
  void hold_root();
  double budget() const;
  void heed_budget();
  bool tighten_root();
  Start sample_root();
  bool turn_is_over() const { return trial_ && effort_.work >= trial_->turn_ends; }
  void begin_trial();
  void end_turn(bool root_finished);

  Settings settings_;
  Network network_;
  Effort effort_;
  Random random_;
  std::unique_ptr<DebugTree> debug_tree_;
  Root root_;
  Relaxation relaxation_;
  Tightener tightener_;
  Brancher brancher_;
  Frontier frontier_;
  TreeFinder finder_;

  std::optional<search::Prefix> in_hand_;
  /// The work when it was taken.
  double began_ = 0;
  std::optional<Trial> trial_;
  /// Those of the root on subtrees, which the contest interrupts.
  Rounds root_rounds_;
  bool root_visited_ = false;
  Cost ascent_bound_ = 0;
  bool root_held_ = false;
  bool nodes_limited_ = false;
  /// See full_subtrees; nothing until it is needed.
  std::optional<std::shared_ptr<const Pool>> full_subtrees_;
  Cost pruned_at_ = kNoTree;
  std::int64_t nodes_ = 0;
};

}  // namespace cmst::lp
