#include "lp/bound/proof_preamble.hpp"

#include "lp/base/network.hpp"
#include "lp/bound/quick_bound.hpp"
#include "model/contraction.hpp"

namespace cmst::lp {

// Where a simple cause leaves no tree, any valid weights will do.
proof::Preamble proof_preamble(const Problem& problem) {
  const int terminals = problem.terminals();
  if (const bool none = find_infeasibility(problem).has_value(); none || terminals == 0)
    return {std::max(terminals, 1), std::vector<Load>(terminals, 1), 1, {}, none ? kNoTree : 0};
  const Contraction contraction(problem);
  const Network network(contraction.plain());
  proof::Preamble preamble{network.top_level(), {}, network.unit(), {}, quick_bound(problem)};
  for (const Vertex v : network.all_terminals()) {
    preamble.weights.push_back(network.weight(v));
    preamble.offsets.push_back(network.offset(v));
  }
  return preamble;
}

}  // namespace cmst::lp
