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

/// Chooses among edges and sets with a fractional in-degree: by what they gained before, then by
/// trying the best few in the linear program.
class Brancher {
 public:
  Brancher(const Network& network, Random& random) : network_(network), random_(random) {}

  /// The best splits, up to `count` of them on sets apart from each other. None if every edge to
  /// decide on is decided or removed.
  std::vector<Split> choose(Relaxation& relaxation, int trials, int count);

  /// What the latest trials have shown, as numbers for another rank's learn().
  std::vector<std::int64_t> lessons() const;
  void learn(std::span<const std::int64_t> lessons);

 private:
  struct Candidate {
    std::vector<Vertex> set;
    std::uint64_t hash;
    double in_degree;
    double promise = 0;
  };
  /// The mean rise of the bound for each unit that the in-degree moved, down and up.
  struct History {
    std::array<double, 2> rise{};
    int count = 0;
  };

  void record(std::uint64_t hash, const std::array<double, 2>& rise);
  std::vector<Candidate> shortlist(const Relaxation& relaxation, int trials);
  std::vector<Candidate> fractional_sets(const Support& support);
  std::optional<Candidate> subtree_count(const Support& support) const;
  std::vector<Split> any_open_edge(const Relaxation& relaxation) const;

  const Network& network_;
  Random& random_;
  std::unordered_map<std::uint64_t, History> history_;
  /// The hashes of the latest trials, the newest last.
  std::deque<std::uint64_t> latest_;
};

}  // namespace cmst::lp
