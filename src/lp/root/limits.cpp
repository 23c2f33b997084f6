#include "lp/root/limits.hpp"

#include <algorithm>

#include "lp/columns/qarb_table.hpp"

namespace cmst::lp {
namespace {

// Whatever the memory, more would make each round too slow. The work is that of one call.
constexpr double kMostCells = 1.1e7;
constexpr double kMostTableWork = 2e9;
constexpr double kMostArcs = 4e6;

}  // namespace

bool dynamic_program_fits(const Network& network, const MemoryPlan& memory) {
  return static_cast<double>(network.size()) * network.top_level() <=
             std::min(kMostCells, memory.cells) &&
         QArbTable::work_for(network, 0) <= kMostTableWork;
}

bool arcs_fit(const Network& network, const MemoryPlan& memory) {
  const auto most = static_cast<std::int64_t>(std::min(kMostArcs, memory.arcs));
  const std::int64_t n = network.size();
  // Counting the arcs of a survey would have it find every route.
  if (n > kMaxMatrixVertices || (network.problem().survey() && n * n > most)) return false;
  std::int64_t arcs = 0;
  for (Vertex u = 0; u < n && n * n > most && arcs <= most; ++u) {
    network.problem().for_each_edge(u,
                                    [&](Vertex v, Cost) { arcs += network.usable(u, v) ? 1 : 0; });
  }
  return arcs <= most;
}

// Arcs know nothing of loads, so under rules that need those they would lose any race. Nor
// is there a race where the root node only chooses roots, which the better suited side should do.
Method first_method(const Network& network, const MemoryPlan& memory, Method wanted) {
  if (wanted == Method::kCut || !dynamic_program_fits(network, memory)) return Method::kCut;
  if (wanted != Method::kAuto || network.needs_loads()) return Method::kPrice;
  if (!network.root_choice().matters || network.roots() == 1) return Method::kAuto;
  constexpr double kLargeSubtree = 25;
  return network.subtree_size() < kLargeSubtree ? Method::kPrice : Method::kCut;
}

}  // namespace cmst::lp
