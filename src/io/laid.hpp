#pragma once

#include "io/dataset.hpp"
#include "model/tree.hpp"

namespace cmst::io {

bool allows_detours(const Dataset& dataset);

/// The dataset in which a tree's edges have their detours for routes, and those lengths. It serves
/// to write or draw that tree, and knows no other edge's route.
Dataset as_laid(const Dataset& dataset, const Tree& tree);

}  // namespace cmst::io
