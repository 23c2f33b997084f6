#include "heuristic/likely_roots.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/root_choice.hpp"

namespace cmst::heuristic {
namespace {

// So many terminals stand for all.
constexpr int kSampledTerminals = 200;
// In half of the calls, each root's costs are raised by up to this part.
constexpr double kRootNoise = 0.3;
constexpr int kSwapPasses = 3;

// Facility location by local search. A terminal's share of a full feeder to the nearest open root
// estimates what the choice of roots adds to a tree.
class RootSearch {
 public:
  RootSearch(const Problem& problem, const RootChoice& choice, const FeederLimits& limits,
             Random& random)
      : most_(choice.most), demand_(static_cast<double>(problem.total_demand())) {
    const int step = 1 + problem.terminals() / kSampledTerminals;
    const double noise = random.chance(0.5) ? kRootNoise : 0;
    const auto full = static_cast<double>(std::max<Load>(1, limits.loads.most));
    const double far = 2 * static_cast<double>(problem.dearest_edge());
    for (Vertex root = 0; root < problem.roots(); ++root) {
      const double factor = 1 + noise * random.unit();
      Candidate& candidate = candidates_.emplace_back();
      candidate.opening = factor * static_cast<double>(choice.opening_cost[root]);
      candidate.room = static_cast<double>(limits.room_at(root));
      for (Vertex v = problem.roots(); v < problem.size(); v += step) {
        const double feeder = problem.has_edge(root, v)
                                  ? static_cast<double>(problem.cost(root, v, limits.loads.most))
                                  : far;
        candidate.shares.push_back(factor * feeder * step * static_cast<double>(problem.demand(v)) /
                                   full);
      }
    }
  }

  // Adds roots while that pays, and then lets each make way for a better one, or for none.
  std::vector<Vertex> improve(std::vector<Vertex> open) const {
    const std::size_t fixed = open.size();
    for (int pass = 0; pass < kSwapPasses; ++pass) {
      while (std::ssize(open) < most_ && add_best(open)) continue;
      for (std::size_t left = open.size() - fixed; left > 0; --left) {
        open.erase(open.begin() + static_cast<std::ptrdiff_t>(fixed));
        add_best(open);
      }
    }
    return open;
  }

 private:
  struct Candidate {
    double opening = 0;
    double room = 0;
    std::vector<double> shares;
  };
  // The demand for which there is no room, and then the cost.
  using Estimate = std::pair<double, double>;

  // False if no further root lowers the estimate.
  bool add_best(std::vector<Vertex>& open) const {
    Candidate all{0, 0, std::vector<double>(candidates_[0].shares.size(), HUGE_VAL)};
    for (const Vertex root : open) {
      all.room += candidates_[root].room;
      for (std::size_t i = 0; i < all.shares.size(); ++i)
        all.shares[i] = std::min(all.shares[i], candidates_[root].shares[i]);
    }
    const auto estimate_with = [&](const Candidate& more) {
      double cost = more.opening;
      for (std::size_t i = 0; i < all.shares.size(); ++i)
        cost += std::min(all.shares[i], more.shares[i]);
      return Estimate(std::max(0.0, demand_ - all.room - more.room), cost);
    };
    Estimate least = estimate_with({0, 0, all.shares});
    Vertex best = kNoVertex;
    for (Vertex root = 0; root < std::ssize(candidates_); ++root) {
      const Estimate estimate = estimate_with(candidates_[root]);
      if (estimate >= least || std::ranges::count(open, root) > 0) continue;
      least = estimate;
      best = root;
    }
    if (best != kNoVertex) open.push_back(best);
    return best != kNoVertex;
  }

  int most_;
  double demand_;
  std::vector<Candidate> candidates_;
};

}  // namespace

FeederLimits limits_for_likely_roots(const Problem& problem, Random& random) {
  FeederLimits limits(problem);
  const RootChoice choice(problem);
  if (!choice.matters || problem.terminals() == 0) return limits;
  std::vector<Vertex> open;
  for (const RulePtr& rule : problem.rules()) {
    for (const KeptLink& link : rule->kept_links()) {
      if (problem.is_root(link.low) && std::ranges::count(open, link.low) == 0)
        open.push_back(link.low);
    }
  }
  open = RootSearch(problem, choice, limits, random).improve(open);
  FeederLimits fewer = limits;
  for (Vertex root = 0; root < problem.roots(); ++root) {
    if (std::ranges::count(open, root) == 0) fewer.roots[root].feeders = 0;
  }
  return fewer.room() < problem.total_demand() ? limits : fewer;
}

}  // namespace cmst::heuristic
