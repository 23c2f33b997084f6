#pragma once

#include <cstdint>

#include "lp/base/network.hpp"
#include "lp/base/settings.hpp"

namespace cmst::lp {

/// How an engine divides its memory. All is counted and nothing measured, so that runs repeat. No
/// part affects what is proven: with less memory the search only takes another way.
struct MemoryPlan {
  MemoryPlan(const Network& network, const Settings& settings);

  /// Lowers the limits on labels to what fits. An enumeration that needs more is given up.
  search::Parameters limit_labels(search::Parameters parameters) const;

  /// For the tables of a dynamic program, which the ascent has all to itself.
  double table_bytes;
  /// The most cells of the plain dynamic program, and the most arcs of an LP.
  double cells;
  double arcs;
  /// Beyond this the open nodes are searched depth first.
  std::int64_t node_bytes;
  /// For the labels of one enumeration, and the pool that is made of them.
  std::int64_t label_bytes;
};

}  // namespace cmst::lp
