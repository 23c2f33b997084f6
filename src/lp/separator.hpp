#pragma once

#include <span>
#include <vector>

#include "lp/cut_store.hpp"
#include "lp/program.hpp"
#include "model/random.hpp"

namespace cmst::lp {

/// Finds violated cuts of the families that suit a formulation.
class Separator {
 public:
  Separator(const Network& network, Effort& effort, Random& random)
      : network_(network), effort_(effort), random_(random), store_(network) {}

  /// The solution is the program's. Below the root, cuts on arcs are stored and tried first.
  std::vector<RowPtr> find(const Program& program, std::span<const Share> solution,
                           Formulation formulation, bool below_root);

 private:
  const Network& network_;
  Effort& effort_;
  Random& random_;
  CutStore store_;
};

}  // namespace cmst::lp
