#include "lp/base/arcs.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "lp/base/link_levels.hpp"

namespace cmst::lp {
namespace {

std::vector<Arc> usable_arcs(const Network& network) {
  const LinkLevels levels(network);
  const bool narrows = network.link_loads().narrows();
  std::vector<Arc> arcs;
  for (Vertex u = 0; u < network.size(); ++u) {
    network.problem().for_each_edge(u, [&](Vertex v, Cost) {
      if (!network.usable(u, v)) return;
      const Arc arc = levels.arc(u, v);
      if (!narrows || arc.low <= arc.high) arcs.push_back(arc);
    });
  }
  return arcs;
}

}  // namespace

Arcs::Arcs(const Network& network) : Arcs(network.size(), usable_arcs(network)) {}

Arcs::Arcs(int vertices, std::vector<Arc> arcs) : arcs_(std::move(arcs)), first_(vertices + 1, 0) {
  for (const Arc& arc : arcs_) ++first_[arc.tail + 1];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
}

int Arcs::find(Vertex tail, Vertex head) const {
  const auto end = arcs_.begin() + first_[tail + 1];
  const auto place = std::lower_bound(arcs_.begin() + first_[tail], end, head,
                                      [](const Arc& arc, Vertex v) { return arc.head < v; });
  return place != end && place->head == head ? static_cast<int>(place - arcs_.begin()) : kAbsent;
}

}  // namespace cmst::lp
