#pragma once

#include <cxxopts.hpp>

#include "io/read/read_dataset.hpp"

namespace cmst::cli {

/// Adds the group "Instance": the options that say how to read an instance.
void add_instance_options(cxxopts::Options& options);

/// Throws InputError for a bad value.
io::ReadOptions instance_options(const cxxopts::ParseResult& parsed);

}  // namespace cmst::cli
