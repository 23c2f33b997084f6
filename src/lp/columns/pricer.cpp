#include "lp/columns/pricer.hpp"

#include <algorithm>

#include "lp/columns/arc_pricer.hpp"
#include "lp/columns/pool_pricer.hpp"
#include "lp/columns/subtree_pricer.hpp"

namespace cmst::lp {

bool Domain::allows(const Column& column) const {
  return std::ranges::all_of(column, [&](const Step& step) {
    const int a = arcs->find(step.tail, step.head);
    return a != Arcs::kAbsent &&
           (formulation == Formulation::kArcs || (*arcs)[a].carries(step.level));
  });
}

std::unique_ptr<Pricer> make_pricer(const Network& network, const Domain& domain) {
  if (domain.formulation == Formulation::kArcs) return std::make_unique<ArcPricer>(network, domain);
  if (domain.formulation == Formulation::kPool) {
    return std::make_unique<PoolPricer>(network, domain);
  }
  return std::make_unique<SubtreePricer>(network, domain);
}

}  // namespace cmst::lp
