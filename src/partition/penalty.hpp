#pragma once

#include <span>
#include <vector>

#include "partition/contraction.hpp"
#include "partition/engine.hpp"

namespace cmst::partition {

/// Prices the root edges that a PPMST lacks.
class Penalties {
 public:
  Penalties(const Stages& stages, Penalty kind);

  /// At most what it costs to have `lacking` more root edges, or kNoTree if there are not so many.
  /// `hanging` are the PPMST's hooks other than root edges, in the order of the contraction; the
  /// first `gateless` of them are of groups that can have no root edge.
  Cost operator()(std::span<const Hook> hanging, int gateless, int lacking);

 private:
  void list_exact(std::span<const Hook> candidates);
  void list_cycle(std::span<const Hook> candidates);
  void list_classic(std::span<const Hook> hanging, int gateless);

  const Stages& stages_;
  Penalty kind_;
  std::vector<Cost> terms_;
  // By slot; between calls each is as the constructor left it.
  std::vector<Stage> dearest_;
  std::vector<Slot> top_;
  // A subtree in the high half, and a stage in the low half.
  std::vector<std::uint64_t> gates_;
  std::vector<std::uint64_t> edges_;
};

}  // namespace cmst::partition
