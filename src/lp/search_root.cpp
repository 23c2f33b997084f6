#include <algorithm>
#include <utility>

#include "lp/bound/quick_bound.hpp"
#include "lp/engine_policy.hpp"
#include "lp/root/first_columns.hpp"
#include "lp/search.hpp"

namespace cmst::lp {

void Search::solve_root() {
  if (!std::exchange(root_visited_, true)) {
    raise_bound(quick_bound(finder_.landscape().problem(), finder_.landscape().spanning_tree()));
    effort_.host->sync();
    finder_.open(in_hand_->bound);
    network_.cap_arcs(effort_.host->cutoff());
  }
  if (in_hand_->bound >= effort_.host->cutoff()) return;
  if (Ascent* ascent = root_.ascent()) return climb(*ascent);
  if (settings_.method == Method::kHeuristic || !root_.has_program()) return hold_root();
  root_.prepare();
  if (!trial_ && policy::splits_by_count_at_once(network_) &&
      needs_full_subtrees(fewest_subtrees())) {
    if (root_.on_trial() && root_.on_arcs()) root_.switch_formulation();
    root_.settle();
    root_.finish();
    ++nodes_;
    return split_by(std::array{Split{fewest_subtrees(), {0, 1}}}, {*in_hand_, 0, nullptr});
  }
  if (root_.on_trial() && !trial_) begin_trial();
  if (turn_is_over() || (!tighten_root() && !relaxation_.closed())) return add(*in_hand_);
  if (!relaxation_.closed() && effort_.carry_on()) {
    if (trial_ && !root_.on_arcs()) {
      end_turn(true);
      if (root_.on_arcs()) return;  // The frontier of arcs covers it.
    } else {
      root_.finish();
    }
  }
  conclude();
}

void Search::climb(Ascent& ascent) {
  ascent.round();
  raise_bound(ascent_bound_ = ascent.bound());
  if (debug_tree_ && debug_tree_->concerns({}, effort_.host->cutoff()))
    debug_tree_->check_bound(ascent.bound());
  root_.keep_ascent();
  finder_.keep_pace(network_.canonical() ? ascent.solution() : std::vector<Share>());
  if (ascent.stalled(in_hand_->bound, effort_.host->cutoff())) root_.end_ascent();
  heed_budget();
  add(*in_hand_);
}

// Keeps the root open while it looks for trees: for `heuristic`, which bounds it once, and where no
// linear program fits.
void Search::hold_root() {
  if (!std::exchange(root_held_, true)) {
    ++nodes_;
    if (root_.has_program()) {
      const WorkLimit limit(effort_, budget() / 2);
      root_.prepare();
      tighten_root();
      if (relaxation_.closed()) return;
      root_.finish();
    } else {
      root_.announce();
    }
  }
  finder_.slice(relaxation_.solution());
  heed_budget();
  add(*in_hand_);
}

// A root that is held has no more nodes to count, so a limit on them takes the place of none at
// all.
double Search::budget() const {
  const bool ends = settings_.method == Method::kHeuristic || (root_held_ && nodes_limited_);
  return ends && !settings_.timed ? policy::heuristic_budget(network_.size()) : kInfinity;
}

void Search::heed_budget() {
  if (effort_.work > budget()) effort_.host->give_up();
}

// False if it has paused at the end of its turn.
bool Search::tighten_root() {
  root_.announce();
  Start start = root_.start();
  if (start.layout.basic.empty()) start = with_first_columns(network_, finder_, std::move(start));
  relaxation_.load(start, {});
  const bool finished = tighten();
  if (!relaxation_.closed()) root_.keep(relaxation_);
  if (trial_) trial_->root_bound = relaxation_.bound_cost();
  return finished;
}

// Solves the root's newest linear program, and lists its cheapest subtrees if it has such.
Start Search::sample_root() {
  const WorkLimit limit(effort_, policy::root_copy_allowance(effort_.work));
  relaxation_.load(root_.start(), {});
  relaxation_.converge();
  if (!relaxation_.closed() && tightener_.try_proper()) relaxation_.converge();
  double gap = 0;
  if (!relaxation_.closed() && relaxation_.can_list()) return tightener_.sample_start(gap);
  return relaxation_.save();
}

void Search::begin_trial() {
  if (!root_.on_arcs()) return root_.settle();
  Contest contest(network_);
  contest.record(Formulation::kSubtrees, 0, ascent_bound_);  // It is a bound of the same tables.
  const Contest::Turn turn = contest.first(in_hand_->bound, effort_.host->cutoff());
  root_.favour(turn.favourite);
  trial_.emplace(Trial{contest, Frontier(settings_.node_memory_bytes), *in_hand_, effort_.work,
                       effort_.work + turn.work, in_hand_->bound});
}

void Search::end_turn(bool root_finished) {
  if (!trial_) return;
  Trial& trial = *trial_;
  const Formulation last = root_.on_arcs() ? Formulation::kArcs : Formulation::kSubtrees;
  // The tree on arcs may have passed the bound that its root was given.
  const Cost reached = frontier_.outlook().bound;
  const bool passed = root_.on_arcs() && reached > trial.first_bound;
  trial.contest.record(last, effort_.work - trial.turn_began, passed ? reached : trial.root_bound);
  trial.whole.bound = outlook().bound;
  const Contest::Turn turn =
      trial.contest.next(last, root_finished, effort_.host->cutoff(), effort_.host->waiting());
  root_.favour(turn.favourite);
  if (turn.formulation != last) {
    root_.switch_formulation();
    trial.root_bound = 0;
    if (root_.on_arcs()) frontier_.prune(0);
    std::swap(frontier_, trial.parked);
    root_.on_arcs() ? root_.announce() : add(trial.whole);
  }
  trial.turn_began = effort_.work;
  trial.turn_ends = effort_.work + turn.work;
  if (turn.work < kInfinity) {
    if (root_.on_arcs()) root_.finish();  // Its tree may be stopped at any node.
    return;
  }
  frontier_.raise(trial.whole.bound);
  if (in_hand_) raise_bound(trial.whole.bound);
  trial_.reset();
  root_.settle();
  root_.finish();
}

}  // namespace cmst::lp
