#include "lp/base/arcs.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace cmst::lp {
namespace {

// An arc carries its head's demand at least, and leaves room for its tail's.
std::vector<Arc> usable_arcs(const Network& network) {
  std::vector<Arc> arcs;
  for (Vertex u = 0; u < network.size(); ++u) {
    const int high = network.level(network.capacity() - network.demand(u));
    for (Vertex v = 1; v < network.size(); ++v) {
      if (network.usable(u, v)) arcs.push_back({u, v, network.level(network.demand(v)), high});
    }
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
