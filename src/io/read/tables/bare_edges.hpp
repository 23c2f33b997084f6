#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/read/base/options.hpp"
#include "io/text/source.hpp"

namespace cmst::io {

/// Edges without a header, perhaps after a line that counts the vertices and the edges.
struct BareEdges {
  /// Throws Misfit unless the rows are edges, and InputError if they could as well be sites.
  BareEdges(const Source& source, const ReadOptions& options);

  const char* first_row = nullptr;
  /// If the file counts its vertices and numbers them, the first number and their count.
  int first_number = 0;
  int vertices = 0;
  std::vector<std::string> notices;
};

}  // namespace cmst::io
