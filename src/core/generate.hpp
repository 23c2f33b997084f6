#pragma once

#include <string>

#include "core/specification.hpp"
#include "io/text/files.hpp"

namespace cmst::core {

/// The text of a random instance, which is also written to the output if there is one.
inline std::string generate(const Specification& specification) {
  std::string instance = io::generate(specification.recipe);
  for (const std::string& path : specification.outputs) {
    io::require_writable(path);
    io::write_atomically(path, instance);
  }
  return instance;
}

}  // namespace cmst::core
