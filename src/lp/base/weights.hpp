#pragma once

#include <span>
#include <vector>

#include "model/problem.hpp"

namespace cmst::lp {

/// Small positive substitutes for the demands, with a limit that no feasible subtree's weight
/// passes.
///
/// Every tree of the problem thus also fits the weights. So a dynamic program over them is a
/// relaxation, and what it proves holds, whether the demands are decimals, zeros or huge. The true
/// demands go into the capacity cuts, the enumeration and the check of a tree.
struct Weights {
  /// By vertex; the root's is 0.
  std::vector<Load> of;
  Load limit = 1;
  Load total = 0;
};

/// At least the weight of any set of terminals whose demand fits the room. Vertex 0 is the root.
Load heaviest_fitting(std::span<const Load> demands, const std::vector<Load>& weights, Load room);

/// The demands scaled to about `levels` for the capacity, rounded down, and at least 1.
Weights weights_at(std::span<const Load> demands, Load capacity, Load levels);

/// The weights that best trade a tight limit against a small dynamic program.
Weights choose_weights(std::span<const Load> demands, Load capacity);

/// For rules that need loads: if the capacity is small, weights from which the loads can be told.
Weights weights_for_loads(std::span<const Load> demands, Load capacity);

/// For each weight up to the limit, at most the demand of any set of terminals that has it.
std::vector<Load> least_demands(std::span<const Load> demands, const Weights& weights);

}  // namespace cmst::lp
