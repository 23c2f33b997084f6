#pragma once

#include <string>

#include "core/build.hpp"
#include "core/facts.hpp"
#include "solve/checkpoint_lock.hpp"

namespace cmst::core {

/// Where the search of a checkpoint stands, also while it runs. Writes its best tree to the
/// specification's outputs. A checkpoint holds no labels or coordinates, so that takes the
/// instance: `dataset`, or if that is null, the file that the checkpoint names. Throws InputError.
Facts status(const Specification& specification, const std::string& checkpoint, DatasetPtr dataset,
             const Notify& tell);

}  // namespace cmst::core
