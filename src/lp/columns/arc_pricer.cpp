#include "lp/columns/arc_pricer.hpp"

#include <algorithm>
#include <array>
#include <span>

namespace cmst::lp {
namespace {

// Each terminal offers the LP so many entering arcs at most.
constexpr int kArcsPerCall = 3;

struct Offer {
  double cost = kInfinity;
  Vertex tail = kNoVertex;
};

// For each vertex, the cheapest arcs into it in order.
template <int kCount, class CostOf>
auto cheapest_entering(int vertices, const Arcs& arcs, CostOf cost_of) {
  std::vector<std::array<Offer, kCount>> best(vertices);
  for (int a = 0; a < arcs.size(); ++a) {
    auto& offers = best[arcs[a].head];
    Offer offer{cost_of(a), arcs[a].tail};
    if (offer.cost >= offers.back().cost) continue;
    for (Offer& held : offers) {
      if (offer.cost < held.cost) std::swap(offer, held);
    }
  }
  return best;
}

}  // namespace

template <int kCount>
std::shared_ptr<Arcs> short_arcs(const Network& network, const Arcs& arcs) {
  const auto best = cheapest_entering<kCount>(network.size(), arcs, [&](int a) {
    return static_cast<double>(network.units(arcs[a].tail, arcs[a].head));
  });
  std::vector<Arc> kept;
  for (const Arc& arc : arcs.all()) {
    const auto offers = std::span(best[arc.head]);
    if (network.is_root(arc.tail) || std::ranges::count(offers, arc.tail, &Offer::tail) > 0) {
      kept.push_back(arc);
    }
  }
  return std::make_shared<Arcs>(network.size(), std::move(kept));
}

template std::shared_ptr<Arcs> short_arcs<kFirstArcs>(const Network&, const Arcs&);
template std::shared_ptr<Arcs> short_arcs<kSparseArcs>(const Network&, const Arcs&);

double ArcPricer::price(const ReducedCosts& reduced, std::vector<Column>& columns) {
  const auto best = cheapest_entering<kArcsPerCall>(network_.size(), *domain_.arcs,
                                                    [&](int a) { return reduced.arc(a); });
  cheapest_.assign(network_.size(), 0.0);
  double sum = 0;
  for (Vertex v = network_.roots(); v < network_.size(); ++v) {
    sum += cheapest_[v] = best[v].front().cost;
    for (const Offer& offer : best[v]) {
      if (offer.cost < 0) columns.push_back({{offer.tail, v, 0}});
    }
  }
  return sum;
}

Domain ArcPricer::reduce(const ReducedCosts& reduced, double gap) {
  const Arcs& arcs = *domain_.arcs;
  std::vector<Arc> kept;
  for (int a = 0; a < arcs.size(); ++a) {
    if (reduced.arc(a) - cheapest_[arcs[a].head] <= gap) kept.push_back(arcs[a]);
  }
  if (std::ssize(kept) == arcs.size()) return domain_;
  return {Formulation::kArcs, std::make_shared<Arcs>(network_.size(), std::move(kept))};
}

}  // namespace cmst::lp
