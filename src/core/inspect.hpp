#pragma once

#include "core/build.hpp"
#include "core/facts.hpp"
#include "solve/checkpoint_lock.hpp"

namespace cmst::core {

struct Inspection {
  Facts facts;
  /// Whether it is plain without a search that no tree exists. The facts say why.
  bool infeasible = false;
};

/// Makes all checks that `solve` makes before it searches, and says what was read and guessed. It
/// draws the sites to each output that is a picture, and leaves all other files alone. A dataset
/// without a capacity has 0. Throws InputError.
Inspection inspect(const Specification& specification, const DatasetPtr& dataset,
                   const Notify& tell);

}  // namespace cmst::core
