#include "lp/climb.hpp"

#include <algorithm>
#include <utility>

#include "lp/root/limits.hpp"
#include "lp/stored/stored_ascent.hpp"

namespace cmst::lp {
namespace {

// Locally canonical tables take about 1 KB for each vertex and level. Their time grows with the
// square of the levels, and so does the number of rounds that they need.
constexpr double kBytesPerLocalCell = 1200;
constexpr double kMostLocalCells = 3e5;
constexpr int kMostLocalLevels = 50;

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
  if (contours_) {
    if (network.canonical()) contours_->hand_over(network, start);
  } else if (const auto saved = shared_.host().warm_start()) {
    const double first_step = std::exchange(start, decode_ascent(network, *saved)).step;
    if (!network.canonical()) start.step = first_step;
  }
  contours_.reset();
  ascent_ = std::make_unique<Ascent>(network, shared_.effort, shared_.random, std::move(start),
                                     tables_for(shared_));
}

bool Climb::advance(Cost& bound) {
  const bool goes_on = contours_ ? advance_contours(bound) : advance_ascent(bound);
  if (shared_.debug_tree && shared_.debug_tree->concerns({}, shared_.host().cutoff()))
    shared_.debug_tree->check_bound(bound);
  return goes_on;
}

bool Climb::advance_contours(Cost& bound) {
  contours_->round();
  bound = std::max(bound, contours_->bound());
  shared_.finder.keep_pace(std::span<const Share>());
  if (!contours_->stalled(shared_.host().cutoff())) return true;
  if (!dynamic_program_fits(shared_.network, shared_.memory)) return false;
  begin_ascent();
  return true;
}

bool Climb::advance_ascent(Cost& bound) {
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
  if (!ascent_->stalled(bound, shared_.host().cutoff())) return true;
  publish();
  return false;
}

}  // namespace cmst::lp
