#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "lp/base/support.hpp"
#include "lp/bound/relaxation.hpp"

namespace cmst::lp {

/// A decision whose opposite is the other child, with estimates of how far their bounds rise, in
/// units.
struct Split {
  Decision at_most;
  std::array<double, 2> rise;
};

/// Chooses among the edges and sets with a fractional in-degree. It ranks them by pseudocosts, and
/// gives the best few a trial of strong branching: some pivots for each child.
class Brancher {
 public:
  Brancher(const Network& network, Effort& effort, Random& random)
      : network_(network), effort_(effort), random_(random) {}

  /// The best splits after so many trials, up to `count` of them on disjoint sets. None if every
  /// edge that the search decides on is decided or removed.
  std::vector<Split> choose(Relaxation& relaxation, int trials, int count);

  /// The pseudocosts of the latest trials, as numbers for another rank's learn().
  std::vector<std::int64_t> pseudocosts() const;
  void learn(std::span<const std::int64_t> pseudocosts);

 private:
  struct Candidate {
    std::vector<Vertex> set;
    std::uint64_t hash;
    double in_degree;
    double promise = 0;
  };
  /// The mean rise of the bound for each unit that the in-degree moved, down and up.
  struct Pseudocost {
    std::array<double, 2> rise{};
    int count = 0;
  };

  void record(std::uint64_t hash, const std::array<double, 2>& rise);
  std::vector<Candidate> shortlist(const Relaxation& relaxation, int trials);
  double clashing(Link edge, std::span<const Support::Edge> used);
  std::vector<double> probe(Relaxation& relaxation, std::span<const Decision> decisions);
  std::vector<Candidate> fractional_sets(const Support& support);
  std::optional<Candidate> subtree_count(const Support& support) const;
  std::vector<Candidate> feeder_counts(const Support& support) const;
  std::vector<Split> any_open_edge(const Relaxation& relaxation) const;

  const Network& network_;
  Effort& effort_;
  Random& random_;
  std::unordered_map<std::uint64_t, Pseudocost> pseudocosts_;
  /// The hashes of the latest trials, the newest last.
  std::deque<std::uint64_t> latest_;
};

}  // namespace cmst::lp
