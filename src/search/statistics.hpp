#pragma once

// Where a search spent its time. Nothing in the search reads these figures back.

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace cmst::search {

/// All engines count their work in one unit: operations, each weighted by about the nanoseconds
/// that it takes. A search that is steered by work, and not by a clock, repeats exactly.
inline constexpr double kWorkPerSecond = 1e9;

/// What an engine is doing. A phase includes all that it calls: the LPs of a region count as
/// kRegions, and those of strong branching as kBranching.
enum class Phase {
  kAscent,
  kLp,
  kArcPricing,
  kDynamicProgram,
  kEnumeration,
  kPool,
  kCapacityCuts,
  kMultistarCuts,
  kExtendedCuts,
  kClusterCuts,
  kSubsetRowCuts,
  kStoredCuts,
  kRuleRows,
  kBranching,
  kAnnealing,
  kRegions,
  kRecombination,
  kPartition,
  kOther,
};

struct PhaseLabel {
  std::string_view name;
  /// What PhaseTotals::count counts; empty if nothing.
  std::string_view counted;
};

/// In the order of Phase.
inline constexpr auto kPhases = std::to_array<PhaseLabel>({
    {"ascent", "steps"},
    {"lp", "pivots"},
    {"arc_pricing", "columns"},
    {"dynamic_program", "columns"},
    {"enumeration", "labels"},
    {"pool", "columns"},
    {"capacity_cuts", "cuts"},
    {"multistar_cuts", "cuts"},
    {"extended_cuts", "cuts"},
    {"cluster_cuts", "cuts"},
    {"subset_row_cuts", "cuts"},
    {"stored_cuts", "cuts"},
    {"rule_rows", "rows"},
    {"branching", "candidates"},
    {"annealing", "trees"},
    {"regions", "trees"},
    {"recombination", "trees"},
    {"partition", "nodes"},
    {"other", ""},
});
static_assert(kPhases.size() == static_cast<std::size_t>(Phase::kOther) + 1);

struct PhaseTotals {
  /// By the wall clock.
  double seconds = 0;
  double work = 0;
  std::int64_t calls = 0;
  std::int64_t count = 0;
};

/// Of one worker, or the sum over all. They cover this run, not earlier ones of its checkpoint.
struct Statistics {
  std::array<PhaseTotals, kPhases.size()> phases;
  /// The bound of the root node, before it is rounded up to a cost and at most the best cost.
  /// Nothing unless this run has finished the root node.
  std::optional<double> root_bound;

  PhaseTotals& operator[](Phase phase) { return phases[static_cast<std::size_t>(phase)]; }
  const PhaseTotals& operator[](Phase phase) const {
    return phases[static_cast<std::size_t>(phase)];
  }
  double work() const;
  void add(const Statistics& other);
};

}  // namespace cmst::search
