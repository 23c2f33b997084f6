#pragma once

// The single-commodity flow model of the problem without rules, as a mixed-integer program.
//
// The binary x_u_v says that u is the parent of the terminal v, and each terminal has one parent.
// The flow f_u_v is the load of that arc. Each terminal keeps its own demand of what flows in, and
// an arc that is in the tree carries from d(v) to Q - d(u). So a terminal with a demand is joined
// to a root, and no subtree holds more than Q. Terminals without a demand could still form a cycle,
// so a second flow, g, brings one unit to each of them.

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "model/problem.hpp"

namespace cmst::io {

struct FlowModel {
  /// No variable is negative.
  struct Column {
    std::string name;
    bool binary = false;
    Cost cost = 0;
  };
  /// The sum of its terms is at most the right side, or equal to it.
  struct Row {
    std::string name;
    std::vector<std::pair<int, std::int64_t>> terms;
    bool equality = false;
    std::int64_t right_side = 0;
  };

  std::vector<Column> columns;
  std::vector<Row> rows;
};

/// Throws InputError if the model would be too large to write.
FlowModel flow_model(const Problem& problem);

}  // namespace cmst::io
