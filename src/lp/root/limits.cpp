#include "lp/root/limits.hpp"

#include "lp/columns/subtree_tables.hpp"

namespace cmst::lp {
namespace {

// The tables take 20 to 40 bytes a cell. The work is that of one call, about a second.
constexpr double kMostCells = 1.1e7;
constexpr double kMostTableWork = 2e9;
// With its prices an arc takes about 50 bytes.
constexpr std::int64_t kMostArcs = 4'000'000;

}  // namespace

bool tables_fit(const Network& network) {
  return static_cast<double>(network.size()) * network.top_level() <= kMostCells &&
         SubtreeTables::work_for(network, 0) <= kMostTableWork;
}

bool arcs_fit(const Network& network) {
  const std::int64_t n = network.size();
  if (n > kMaxMatrixVertices) return false;
  std::int64_t arcs = 0;
  for (Vertex u = 0; u < n && n * n > kMostArcs && arcs <= kMostArcs; ++u) {
    network.problem().for_each_edge(u,
                                    [&](Vertex v, Cost) { arcs += network.usable(u, v) ? 1 : 0; });
  }
  return arcs <= kMostArcs;
}

}  // namespace cmst::lp
