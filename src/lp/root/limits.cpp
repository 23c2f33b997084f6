#include "lp/root/limits.hpp"

#include "lp/columns/qarb_table.hpp"

namespace cmst::lp {
namespace {

// The dynamic program takes 20 to 40 bytes a cell. The work is that of one call, about a second.
constexpr double kMostCells = 1.1e7;
constexpr double kMostTableWork = 2e9;
// With its prices an arc takes about 50 bytes.
constexpr std::int64_t kMostArcs = 4'000'000;

}  // namespace

bool dynamic_program_fits(const Network& network) {
  return static_cast<double>(network.size()) * network.top_level() <= kMostCells &&
         QArbTable::work_for(network, 0) <= kMostTableWork;
}

bool arcs_fit(const Network& network) {
  const std::int64_t n = network.size();
  // Counting the arcs of a survey would have it find every route.
  if (n > kMaxMatrixVertices || (network.problem().survey() && n * n > kMostArcs)) return false;
  std::int64_t arcs = 0;
  for (Vertex u = 0; u < n && n * n > kMostArcs && arcs <= kMostArcs; ++u) {
    network.problem().for_each_edge(u,
                                    [&](Vertex v, Cost) { arcs += network.usable(u, v) ? 1 : 0; });
  }
  return arcs <= kMostArcs;
}

// Arcs know nothing of loads, so under rules that need those they would lose any race. Nor
// is there a race where the root node only chooses roots, which the better suited side should do.
Method first_method(const Network& network, Method wanted) {
  if (wanted == Method::kCut || !dynamic_program_fits(network)) return Method::kCut;
  if (wanted != Method::kAuto || network.needs_loads()) return Method::kPrice;
  if (!network.root_choice().matters || network.roots() == 1) return Method::kAuto;
  constexpr double kLargeSubtree = 25;
  return network.subtree_size() < kLargeSubtree ? Method::kPrice : Method::kCut;
}

}  // namespace cmst::lp
