#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "model/problem.hpp"

namespace cmst::io {

/// A random instance in the manner of one of OR-Library's families.
struct Recipe {
  enum class Family {
    kTc,  ///< Points in a square, the root at its centre, demands of 1.
    kTe,  ///< The same with the root at a corner.
    kCm,  ///< Costs and demands from 1 to 100, each drawn on its own.
  };
  Family family = Family::kTe;
  int terminals = 40;
  /// If not set, 10 for unit demands and 400 for cm.
  std::optional<Load> capacity;
  std::uint64_t seed = 1;
  /// Whether to write the points of tc or te, in TSPLIB's format, and not their distances.
  bool coordinates = false;
};

/// The text of a file that carries its capacity and demands. One recipe gives the same
/// text on every machine. Throws InputError for a size or capacity past the limits.
std::string generate(const Recipe& recipe);

}  // namespace cmst::io
