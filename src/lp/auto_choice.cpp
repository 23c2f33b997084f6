#include "lp/auto_choice.hpp"

#include <cmath>
#include <utility>

#include "lp/columns/listing.hpp"

namespace cmst::lp {

// Subtrees give the better bound, but pricing them slows down as they grow. Where the capacity
// costs little over the spanning tree, arcs often finish before pricing has converged once.
Choice first_choice(const Network& network, Method method, Cost bound, Cost cutoff) {
  const auto arcs = [](std::string reason) {
    return Choice{Formulation::kArcs, true, std::move(reason)};
  };
  if (method == Method::kCut) return arcs("");
  if (method == Method::kPrice) return {Formulation::kSubtrees, true, ""};
  if (!network.indexed()) {
    return arcs(std::string("price does not apply: ") +
                Network::why_not_indexed(network.problem()));
  }
  if (network.terminals() > 1000) return arcs("there are too many terminals for price");
  const std::string size =
      "about " + std::to_string(std::lround(network.subtree_size())) + " terminals each";
  const bool close = static_cast<double>(bound) > 0.92 * static_cast<double>(cutoff);
  if (network.subtree_size() > 13) {
    // Only canonical pricing makes such subtrees pay, and only while the tables are small.
    if (close || network.subtree_size() > 24 || network.capacity() > 100 ||
        network.size() > Lister::kMaxSize) {
      return arcs("subtrees are large, " + size);
    }
    return {Formulation::kArcs, false, "subtrees are of middle size, " + size};
  }
  if (close && network.subtree_size() > 4 && network.terminals() <= 200) {
    return {Formulation::kArcs, false, "the first tree is close to the first bound"};
  }
  return {Formulation::kSubtrees, true, "subtrees are small, " + size};
}

// About what the root would take with subtrees.
double trial_allowance(const Network& network) {
  const double n = network.size();
  return n * n * (1500 * network.subtree_size() + 200 * static_cast<double>(network.capacity()));
}

}  // namespace cmst::lp
