#include "geometry/trenches.hpp"

#include <algorithm>
#include <map>

#include "geometry/grid.hpp"

namespace cmst::geometry {

// Cuts each leg at the sites and bends that lie on it. Two cables then share whole pieces or none.
Overlaps find_overlaps(const Routes& routes, std::span<const std::pair<int, int>> cables) {
  constexpr int kBend = -1;
  std::map<Node, int> site_at;
  for (int site = 0; site < std::ssize(routes.nodes()); ++site)
    site_at.emplace(routes.nodes()[site], site);
  for (const auto& [a, b] : cables) {
    for (const Node& bend : routes.polyline(a, b).bends) site_at.emplace(bend, kBend);
  }
  const Grid grid(routes.nodes());
  std::vector<std::vector<Node>> in_cell(grid.size());
  for (const auto& [node, site] : site_at) in_cell[grid.cell(node)].push_back(node);

  Overlaps overlaps;
  std::map<std::pair<Node, Node>, std::vector<int>> pieces;
  for (int cable = 0; cable < std::ssize(cables); ++cable) {
    const Polyline course = routes.polyline(cables[cable].first, cables[cable].second);
    for (int leg = 0; leg < course.legs(); ++leg) {
      std::vector<Node> cuts;
      for (const int cell : grid.cells({course[leg], {}, course[leg + 1]})) {
        std::ranges::copy_if(in_cell[cell], std::back_inserter(cuts), [&](Node node) {
          return on_segment(course[leg], course[leg + 1], node);
        });
      }
      std::sort(cuts.begin(), cuts.end());
      for (std::size_t i = 0; i < cuts.size(); ++i) {
        if (i > 0) pieces[{cuts[i - 1], cuts[i]}].push_back(cable);
        if (cuts[i] != course[leg] && cuts[i] != course.last && site_at[cuts[i]] != kBend)
          overlaps.passes.push_back({cable, site_at[cuts[i]]});
      }
    }
  }
  for (auto& [ends, sharing] : pieces) {
    if (sharing.size() < 2) continue;
    overlaps.trenches.push_back({routes.lattice().point(ends.first),
                                 routes.lattice().point(ends.second), std::move(sharing)});
  }
  return overlaps;
}

}  // namespace cmst::geometry
