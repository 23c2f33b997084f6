#pragma once

#include <cstdint>
#include <vector>

#include "lp/base/support.hpp"
#include "model/random.hpp"

namespace cmst::lp {

/// The left side of one family's cuts, for any set: the sum of its members' weights, less the sum
/// of the weights of the edges within it.
struct SetWeights {
  std::vector<double> vertex;
  std::vector<double> edge;
};

/// The weights that give a set's in-degree.
SetWeights in_degree_weights(const Support& support);

/// A set of terminals that changes one at a time, and knows what each change would do.
class GrowingSet {
 public:
  /// `demands` are the true ones or their weights.
  GrowingSet(const std::vector<Load>& demands, const Support& support, const SetWeights& weights);

  void clear();
  /// Adds or removes a terminal.
  void flip(Vertex v);
  /// The neighbour that raises the left side least, counting `credit` for each unit of its demand
  /// and up to `noise` at random; kNoVertex if there is none.
  Vertex best_neighbour(double credit, double noise, Random& random) const;

  bool has(Vertex v) const { return state_[v] == kMember; }
  const std::vector<Vertex>& members() const { return members_; }
  /// The terminals outside that are, or were, next to a member.
  const std::vector<Vertex>& frontier() const { return frontier_; }
  double left_side() const { return left_side_; }
  /// What the left side has more with the terminal than without.
  double rise(Vertex v) const { return rise_[v]; }
  Load demand() const { return demand_; }
  std::uint64_t hash() const { return hash_; }

 private:
  enum State : std::uint8_t { kAway, kFrontier, kMember };

  const std::vector<Load>& demands_;
  const Support& support_;
  const SetWeights& weights_;
  std::vector<State> state_;
  std::vector<double> rise_;
  std::vector<Vertex> members_;
  std::vector<Vertex> frontier_;
  double left_side_ = 0;
  Load demand_ = 0;
  std::uint64_t hash_ = 0;
};

}  // namespace cmst::lp
