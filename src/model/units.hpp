#pragma once

#include <cstdint>
#include <vector>

namespace cmst {

using Cost = std::int64_t;
using Load = std::int64_t;
using Vertex = int;

/// The first root, and in a plain problem the only one.
inline constexpr Vertex kRoot = 0;
inline constexpr Vertex kNoVertex = -1;

/// Each vertex's parent; a root's is kNoVertex.
using Parents = std::vector<Vertex>;

}  // namespace cmst
