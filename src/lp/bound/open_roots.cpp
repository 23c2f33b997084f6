#include "lp/bound/open_roots.hpp"

#include <algorithm>

namespace cmst::lp {

OpenRoots::OpenRoots(const Network& network, std::span<const Decision> decisions)
    : network_(network) {
  if (!network.root_choice().matters) return;
  states_.assign(network.roots(), State::kUndecided);
  for (const Decision& decision : decisions) {
    if (!decision.counts_feeders()) continue;
    if (decision.closes_root()) states_[decision.set[0]] = State::kClosed;
    if (decision.at_least && decision.limit > 0) states_[decision.set[0]] = State::kOpen;
  }
}

// A tree has the open roots, and at least one that is not closed.
Cost OpenRoots::paid() const {
  Cost sum = 0;
  Cost cheapest = kNoTree;
  for (Vertex root = 0; root < std::ssize(states_); ++root) {
    const Cost cost = network_.root_choice().opening_cost[root];
    if (states_[root] == State::kOpen) sum += cost;
    if (states_[root] != State::kClosed) cheapest = std::min(cheapest, cost);
  }
  return cheapest == kNoTree || network_.terminals() == 0 ? 0 : std::max(sum, cheapest);
}

std::optional<Vertex> OpenRoots::next(std::span<const Share> solution) const {
  if (std::ssize(states_) - std::ranges::count(states_, State::kClosed) <= 1) return std::nullopt;
  const RootChoice& choice = network_.root_choice();
  std::vector<double> feeders(states_.size(), 0.0);
  for (const auto& [column, value] : solution) {
    const Vertex root = column->front().tail;
    if (network_.is_root(root) && states_[root] == State::kUndecided &&
        (choice.opening_cost[root] > 0 || choice.most < network_.roots())) {
      feeders[root] += value;
    }
  }
  const auto most = std::ranges::max_element(feeders);
  return *most > 0 ? std::optional(static_cast<Vertex>(most - feeders.begin())) : std::nullopt;
}

std::vector<Decision> OpenRoots::deciding(Vertex root, bool open) const {
  std::vector<Decision> decisions{{{root}, open, open ? 1 : 0}};
  if (!open || std::ranges::count(states_, State::kOpen) + 1 < network_.root_choice().most)
    return decisions;
  for (Vertex other = 0; other < network_.roots(); ++other) {
    if (other != root && states_[other] == State::kUndecided)
      decisions.push_back({{other}, false, 0});
  }
  return decisions;
}

}  // namespace cmst::lp
