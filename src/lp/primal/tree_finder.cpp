#include "lp/primal/tree_finder.hpp"

#include <algorithm>
#include <cmath>

namespace cmst::lp {

// A large problem is seldom proven, so its user is better served by good trees.
TreeFinder::TreeFinder(const Network& network, Effort& effort, std::uint64_t seed, bool trees_first)
    : network_(network),
      effort_(effort),
      random_(seed),
      guided_(network, effort, random_.next()),
      recombiner_(network, effort, random_, guided_),
      weight_(std::clamp(std::pow(network.size() / 100.0, 3), trees_first ? 5.0 : 1.0, 15.0)) {}

void TreeFinder::open() {
  guided_.anneal(1e4 * network_.size(), {});
  paced_at_ = effort_.work;
}

double TreeFinder::part() {
  if (effort_.host->cutoff() < cutoff_) {
    cutoff_ = effort_.host->cutoff();
    improved_at_ = effort_.work;
  }
  return weight_ * std::max(0.2, (improved_at_ + 1e8) / (effort_.work + 1e8));
}

void TreeFinder::keep_pace(const Relaxation& relaxation) {
  guided_.round(relaxation.solution(), "rounding");
  if (relaxation.closed()) return;
  // The ranks that wait are annealing. That is enough unless a proof is out of reach.
  if (effort_.host->awaited() && network_.size() <= Lister::kMaxSize) paced_at_ = effort_.work;
  owed_ += 0.2 * part() * (effort_.work - paced_at_);
  const double before = effort_.work;
  guided_.anneal(owed_, relaxation.solution());
  owed_ -= effort_.work - before;
  recombine_if_due();
  paced_at_ = effort_.work;
}

void TreeFinder::slice(std::span<const Share> solution) {
  guided_.anneal(3e6, solution);
  recombine_if_due();
  paced_at_ = effort_.work;
}

// Each time the annealer has done half as much again, with a like part of that work.
void TreeFinder::recombine_if_due() {
  const double fresh = guided_.work() - recombined_at_;
  const double n = network_.size();
  if (fresh < std::max(std::min(recombined_at_ / 2, 4e9), 1e4 * n * n)) return;
  recombined_at_ = guided_.work();
  recombiner_.search_archive(fresh * 0.6);
}

std::optional<Layout> TreeFinder::search_sample(const std::function<Start()>& make_start,
                                                const std::vector<Decision>& decisions) {
  const double before = effort_.work;
  std::optional<Layout> layout;
  const Start start = make_start();
  if (start.domain.pool) {
    // A long search is left to the ranks that wait, if there are any.
    const double most = effort_.host->awaited() ? 2e8 : 2e9;
    layout = recombiner_.search(start, decisions, std::clamp(before * 0.4, 2e7, most));
  }
  next_sample_at_ = effort_.work + (effort_.work - before) / (0.8 * part());
  paced_at_ += effort_.work - before;
  return layout;
}

}  // namespace cmst::lp
