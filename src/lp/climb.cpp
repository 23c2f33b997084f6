#include "lp/climb.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/primal/ascent_dive.hpp"
#include "lp/root/limits.hpp"
#include "lp/stored/stored_ascent.hpp"

namespace cmst::lp {
namespace {

// Locally canonical tables take about 1 KB for each vertex and level, and a dive's half as much
// again. Their time grows with the square of the levels, and they need more rounds too.
constexpr double kBytesPerLocalCell = 1500;
constexpr double kMostLocalCells = 3e5;
constexpr int kMostLocalLevels = 50;

// About what an LP takes to pass the ascent's bound, for the cube of the terminals times the size
// of a subtree: half a minute for 1,000 in tens. Larger subtrees go to `cut`, which is no slower.
constexpr double kPauseWork = 3;
constexpr double kMostPauseSize = 20;
// The pause ends early after this part of it without a better tree.
constexpr double kFruitlessPause = 0.25;
// It begins with a dive, and with more while they fit this part of it. Their trees differ by about
// a tenth of the gap.
constexpr double kPauseForDives = 0.3;
constexpr int kMostDives = 3;
// A dive's step, as a part of the ascent's first.
constexpr double kDiveStep = 0.5;

// The checker of certificates knows neither contours nor locally canonical tables.
bool wants_contours(const Workspace& shared) {
  return shared.effort.parameters.contour_cuts && !shared.host().certifying() &&
         (has_large_subtrees(shared.network) ||
          !dynamic_program_fits(shared.network, shared.memory));
}

Tables tables_for(const Workspace& shared) {
  const Network& network = shared.network;
  const double most_cells =
      std::min(kMostLocalCells, shared.memory.table_bytes / kBytesPerLocalCell);
  const bool local = shared.effort.parameters.canonical_tables && !shared.host().certifying() &&
                     network.canonical() && !has_large_subtrees(network) &&
                     network.top_level() <= kMostLocalLevels &&
                     network.size() * static_cast<double>(network.top_level()) <= most_cells;
  return local ? Tables::kLocallyCanonical : Tables::kQArbs;
}

}  // namespace

bool Climb::possible(const Workspace& shared) {
  return wants_contours(shared) || dynamic_program_fits(shared.network, shared.memory);
}

// Contours take a few seconds, and are not saved. They ignore the rules, which leaves them valid.
Climb::Climb(Workspace& shared) : shared_(shared), publisher_(shared.effort) {
  const InPhase phase(shared.effort, Phase::kAscent);
  const heuristic::Landscape& landscape = shared.finder.landscape();
  if (!shared.host().warm_start() && wants_contours(shared)) {
    contours_.emplace(landscape.problem(), landscape.spanning_tree(), shared.effort);
  } else {
    begin_ascent();
  }
}

// A warm start has no limits. So under rules the steps are as long as at first, to find their
// duals.
void Climb::begin_ascent() {
  const InPhase phase(shared_.effort, Phase::kAscent);
  const Network& network = shared_.network;
  Multipliers start = first_multipliers(network, shared_.host().incumbent().parent);
  first_step_ = start.step;
  if (contours_) {
    if (network.canonical()) contours_->hand_over(network, start);
  } else if (const auto saved = shared_.host().warm_start()) {
    start = decode_ascent(network, *saved);
    if (!network.canonical()) start.step = first_step_;
  }
  contours_.reset();
  ascent_ = std::make_unique<Ascent>(network, shared_.effort, shared_.random, std::move(start),
                                     tables_for(shared_));
}

bool Climb::advance(Cost& bound) {
  if (pause_) return advance_trees();
  contours_ ? advance_contours(bound) : advance_ascent(bound);
  if (shared_.debug_tree && shared_.debug_tree->concerns({}, shared_.host().cutoff()))
    shared_.debug_tree->check_bound(bound);
  return true;
}

void Climb::advance_contours(Cost& bound) {
  contours_->round();
  bound = std::max(bound, contours_->bound());
  shared_.finder.keep_pace(std::span<const Share>());
  if (!contours_->stalled(shared_.host().cutoff())) return;
  dynamic_program_fits(shared_.network, shared_.memory) ? begin_ascent() : begin_trees();
}

void Climb::advance_ascent(Cost& bound) {
  ascent_->round();
  if (shared_.host().certifying() && ascent_->bound() > bound) {
    const auto [multipliers, quantum] = ascent_->last_proof();
    shared_.recorder.record_ascent(multipliers, quantum, ascent_->bound());
  }
  bound = std::max(bound, ascent_->bound());
  const auto publish = [&] {
    publisher_.publish(encode_ascent(shared_.network, ascent_->multipliers()));
  };
  if (publisher_.due()) publish();
  shared_.finder.keep_pace(ascent_->solution());
  if (!ascent_->stalled(bound, shared_.host().cutoff())) return;
  publish();
  begin_trees();
}

void Climb::begin_trees() {
  contours_.reset();
  pause_ = {shared_.effort.work, shared_.effort.work, shared_.host().best_cost()};
}

bool Climb::advance_trees() {
  const Network& network = shared_.network;
  Effort& effort = shared_.effort;
  if (!effort.parameters.heuristic) return false;
  const double length = kPauseWork * std::pow(network.terminals(), 3) *
                        std::min(kMostPauseSize, network.subtree_size());
  const double spent = effort.work - pause_->began;
  if (ascent_ && tables_for(shared_) == Tables::kLocallyCanonical && pause_->dives < kMostDives &&
      spent <= kPauseForDives * length) {
    ++pause_->dives;
    Multipliers start = ascent_->multipliers();
    start.step = kDiveStep * first_step_;
    dive_from_ascent(network, shared_.finder.landscape(), effort, shared_.random, std::move(start));
    pause_->improved = effort.work;
    return true;
  }
  const Cost best = shared_.host().best_cost();
  if (std::exchange(pause_->best, best) != best) pause_->improved = effort.work;
  if (best == kNoTree || spent > length ||
      effort.work - pause_->improved > kFruitlessPause * length)
    return false;
  // Where no LP follows, the engine seeks trees by itself.
  if (!std::exchange(pause_->lp_follows, true) && !arcs_fit(network, shared_.memory)) return false;
  shared_.finder.slice({});
  return true;
}

}  // namespace cmst::lp
