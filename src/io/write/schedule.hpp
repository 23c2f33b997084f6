#pragma once

// The cable schedule: what to order, and where each cable goes.

#include "io/branches.hpp"
#include "io/write/records.hpp"

namespace cmst::io {

/// A row for each branch: its name, feeder, ends, type, lengths, load, utilisation and cost.
Records cable_schedule(const Dataset& dataset, const std::vector<Branch>& branches);

/// A row for each subtree.
Records feeder_schedule(const Dataset& dataset, const std::vector<Branch>& branches);

/// A row for each type of cable in use, and one for their sum.
Records bill_of_cables(const Dataset& dataset, const std::vector<Branch>& branches);

}  // namespace cmst::io
