// Bin packing: divides terminals among feeders by their demands alone, without a look at any edge.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/feeder_limits.hpp"

namespace cmst {

struct Packing {
  enum class Outcome { kFound, kImpossible, kUnknown };
  struct Feeder {
    Vertex root;
    std::vector<Vertex> terminals;
  };

  Outcome outcome = Outcome::kUnknown;
  std::vector<Feeder> feeders;
};

/// Divides these terminals within the limits. It first tries feeders whose terminals follow each
/// other closely in the list, at the root that `home` gives for the first of them. The search is
/// exhaustive, but gives up after so many steps, each of some ten nanoseconds.
Packing pack(const Problem& problem, const FeederLimits& limits, std::span<const Vertex> terminals,
             std::span<const Vertex> home, std::int64_t steps);

/// The same for all terminals, the heaviest first. That order is the quickest to find a packing or
/// to show that there is none. `home` may be empty.
Packing pack_heaviest_first(const Problem& problem, std::span<const Vertex> home,
                            std::int64_t steps);

/// Says so if counting, or a search of some hundredths of a second, shows that no packing keeps the
/// rules' limits on feeders. Every tree has one.
std::optional<Finding> why_unpackable(const Problem& problem);

}  // namespace cmst
