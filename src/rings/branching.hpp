#pragma once

#include <array>
#include <optional>

#include "rings/relaxation.hpp"

namespace cmst::rings {

/// A decision that says "at most", and guesses at the LP's value under it and under its opposite.
struct Split {
  Row at_most;
  std::array<double, 2> estimate;
};

/// Tries so many candidates for a few pivots each, and takes the one that raises both sides most.
/// Nothing if the decisions leave one layout at most.
std::optional<Split> choose_split(const Instance& instance, Relaxation& relaxation,
                                  std::span<const RowPtr> decisions, int candidates,
                                  search::Effort& effort, Random& random);

/// The rings that these edges make, in any direction; empty if they do not hold each terminal once.
/// A terminal whose only edge is a feeder is a ring by itself.
std::vector<Ring> rings_along(const Instance& instance, std::span<const Edge> edges);

}  // namespace cmst::rings
