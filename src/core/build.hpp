#pragma once

// From an instance as the user has it to the problem that the solver takes. A reader turns the file
// or the values into an io::RawInstance, and io::build checks that, scales it to integers, moves
// the roots to the front, lays the routes and attaches the rules. All three front ends come this
// way.

#include <memory>
#include <optional>
#include <string>

#include "core/specification.hpp"
#include "io/dataset.hpp"
#include "io/read/read_dataset.hpp"

namespace cmst::core {

using DatasetPtr = std::shared_ptr<const io::Dataset>;

/// From a file, which is not opened if its bytes are given. Throws InputError.
DatasetPtr build(const Specification& specification, const std::string& path,
                 std::optional<std::string> bytes = std::nullopt);

/// From values that a program holds in memory. Throws InputError.
DatasetPtr build(const Specification& specification, const io::Values& values);

}  // namespace cmst::core
