#pragma once

#include <string>
#include <vector>

#include "io/dataset.hpp"
#include "io/report.hpp"

namespace cmst::io {

/// The edge from a terminal to its parent.
struct Branch {
  Vertex parent;
  Vertex child;
  Cost cost;
  /// The demand of the child and all below it.
  Load load;
  /// Which of the root's subtrees it belongs to, from 0.
  int subtree;
};

/// The tree's edges in depth-first order, so subtree by subtree; none if there is no tree.
std::vector<Branch> outline(const Problem& problem, const Tree& tree);

int count_subtrees(const std::vector<Branch>& branches);

/// "1 subtree", "2 subtrees".
std::string counted(std::int64_t count, std::string_view noun);

/// A gap as a percentage. One that is not zero never reads as zero.
std::string format_gap(double gap);

/// The outcome in one line, such as "cost 573, optimal".
std::string headline(const Dataset& dataset, const Report& report);

/// A colour for each subtree, as #rrggbb.
std::string subtree_colour(int subtree);

}  // namespace cmst::io
