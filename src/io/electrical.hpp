#pragma once

// The electrical model of a datasheet: a balanced three-phase network at its rated voltage, with
// every terminal at full power. docs/datasheets.md says what it leaves out.

#include <optional>
#include <vector>

#include "io/branches.hpp"

namespace cmst::io {

/// In amperes. The dataset has a datasheet.
double current_in(const Dataset& dataset, const Branch& branch);

/// What a tree loses, and where its voltage is farthest from its root's.
struct ElectricalResult {
  /// Of the cables without their losses, and of those.
  Cost cable_cost = 0;
  Cost loss_cost = 0;
  double lost_kilowatts = 0;
  /// In volts between two phases, and as a share of the rated voltage.
  double drop_volts = 0;
  double drop_share = 0;
  Vertex drop_at = kNoVertex;
};

/// Nothing without a tree, or without a datasheet that gives resistances.
std::optional<ElectricalResult> electrical_result(const Dataset& dataset,
                                                  const std::vector<Branch>& branches);

/// The part of an edge's cost that is the price of its losses.
Cost loss_cost(const Dataset& dataset, const Branch& branch);

}  // namespace cmst::io
