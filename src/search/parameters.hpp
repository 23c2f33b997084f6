#pragma once

// The numbers that matter most to the search, and a switch for each technique. `--set NAME=VALUE`
// overrides them. Any values within the ranges give the same optimum, only sooner or later, and a
// checkpoint resumes under any. Lesser numbers are named constants beside the code that they steer.

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Each line has the type, the name, the default, the least and the greatest value, and the reason.
// Seconds are those of counted work; see kWorkPerSecond. docs/algorithms.md repeats the table.
// clang-format off
#define CMST_PARAMETERS(P) \
  P(bool, capacity_cuts, true, 0, 1, "Capacity cuts on sets that are grown along the LP's solution") \
  P(bool, cluster_cuts, true, 0, 1, "Capacity cuts on the sets that the instance's shape suggests") \
  P(bool, multistar_cuts, true, 0, 1, "Multistar cuts, on arcs") \
  P(bool, extended_cuts, true, 0, 1, "Extended capacity cuts, on subtrees") \
  P(bool, subset_row_cuts, true, 0, 1, "Subset-row cuts, on elementary subtrees") \
  P(bool, stored_cuts, true, 0, 1, "Cuts on arcs that were tight at other nodes are tried before new ones") \
  P(double, least_violation, 0.02, 0.001, 1, "A grown cut that is violated by less hardly moves the bound") \
  P(double, root_tailing_off, 0.012, 1e-4, 1, "The root node on subtrees branches once a round of cuts closes less than this part of the gap") \
  P(double, root_tailing_off_arcs, 0.002, 1e-4, 1, "The same on arcs, where rounds are cheaper") \
  P(double, node_tailing_off, 0.04, 1e-4, 1, "The same at other nodes on subtrees, whose cuts serve only a part of the search") \
  P(double, node_tailing_off_arcs, 0.015, 1e-4, 1, "The same at other nodes on arcs") \
  P(bool, enumeration, true, 0, 1, "Enumeration of subtrees, for elementary pricing and for pools") \
  P(bool, dominance, true, 0, 1, "Under rules that allow it, enumeration keeps only the cheapest way to join a set of terminals") \
  P(bool, elementary_pricing, true, 0, 1, "Pricing by enumeration, whose bound is far above that of q-arbs") \
  P(bool, trials, true, 0, 1, "Where the gap is too wide for a pool, the trees just above the bound are searched first") \
  P(bool, sparse_pricing, true, 0, 1, "The dynamic program tries a few short arcs before all") \
  P(bool, reduced_cost_fixing, true, 0, 1, "Arcs and subtrees whose reduced cost passes the gap are removed") \
  P(bool, subsets, true, 0, 1, "Up to 24 terminals, auto takes turns with a dynamic program over their sets") \
  P(bool, dense_simplex, true, 0, 1, "Small LPs on subtrees use the built-in simplex method, which is faster there than Clp") \
  P(double, smoothing, 0.6, 0, 0.95, "The weight of the best duals so far in those that are priced, which damps their swings") \
  P(double, pool_labels, 4e6, 4e4, 4e7, "The most labels to aim at when a pool is enumerated; each takes about 100 bytes") \
  P(double, pricing_labels, 2e6, 1e5, 4e7, "The most labels of one enumeration for pricing, which then takes about a second") \
  P(int, ascent_above, 200, 0, 1e6, "With more terminals the Lagrangian ascent runs first, since the first LP is slow") \
  P(int, ascent_steps, 200, 25, 1e4, "The steps in a round of the ascent: enough for the running mean to forget the last round") \
  P(double, ascent_tailing_off, 0.004, 1e-5, 1, "The ascent ends once a round closes less than this part of the gap") \
  P(bool, canonical_tables, true, 0, 1, "The ascent's q-arbs are locally canonical, where its tables then fit") \
  P(bool, contour_cuts, true, 0, 1, "For large subtrees, the ascent begins with cuts on contours in an arborescence") \
  P(double, race_even_size, 25, 1, 1e4, "With so many terminals in a subtree, cut and price start the race with even odds") \
  P(double, race_fair_seconds, 2, 0.01, 1e4, "In the race, price gets this long before it can lose for being far behind") \
  P(double, race_least_share, 0.01, 0.001, 1, "The side that is far behind in the race still gets this part of the other's work") \
  P(int, top_candidates, 24, 1, 1000, "The candidates for strong branching in the first four levels, which shape the whole search") \
  P(int, candidates, 6, 1, 1000, "The candidates for strong branching below those levels") \
  P(int, candidate_pivots, 20, 1, 1e5, "The pivots for each child of a candidate; these rank them about as a full solve does") \
  P(int, best_bound_every, 3, 1, 1e6, "Every so many nodes the least bound goes before the best estimate, so the global bound rises") \
  P(bool, heuristic, true, 0, 1, "All search for trees, except for the first tree and rounding the LP's solution") \
  P(bool, regions, true, 0, 1, "The heuristic solves the terminals of neighbouring subtrees exactly") \
  P(bool, recombination, true, 0, 1, "The heuristic dives in LPs over pools of good subtrees") \
  P(double, heuristic_share, 0.2, 0, 100, "The work of annealing and regions for each unit of the proof's, up to 100 vertices and while they find trees") \
  P(double, heuristic_floor, 0.2, 0.001, 1, "The part of its share that the heuristic keeps when it has long found nothing") \
  P(double, heuristic_seconds, 10, 0, 1e6, "The most that the algorithm heuristic takes without a time limit") \
  P(int, region_terminals, 150, 24, 1000, "The size up to which regions grow; one of 150 takes about a second")
// clang-format on

namespace cmst::search {

struct Parameters {
#define CMST_MEMBER(Type, name, usual, ...) Type name = usual;
  CMST_PARAMETERS(CMST_MEMBER)
#undef CMST_MEMBER

  /// Takes "NAME=VALUE"; a switch is `on` or `off`. Throws InputError, which lists the names or
  /// states the range, for anything else.
  void set(std::string_view assignment);

  /// As numbers for another rank, and back. `unpack` takes its numbers off the front of the span.
  void pack(std::vector<std::int64_t>& words) const;
  static Parameters unpack(std::span<const std::int64_t>& words);

  /// A parameter as text for the user.
  struct Line {
    std::string_view name;
    std::string value;
    std::string range;
    std::string_view reason;
  };
  std::vector<Line> describe() const;
};

}  // namespace cmst::search
