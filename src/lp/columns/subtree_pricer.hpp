#pragma once

#include <vector>

#include "lp/base/vectorised.hpp"
#include "lp/columns/pricer.hpp"

namespace cmst::lp {

/// Finds the cheapest subtrees by dynamic programming over loads. A terminal may repeat in them;
/// that only adds columns, so what it proves holds for real subtrees.
class SubtreePricer : public Pricer {
 public:
  SubtreePricer(const Network& network, Domain domain,
                Instructions instructions = best_instructions());

  double price(const Prices& prices, std::vector<Column>& columns) override;
  /// Narrows each arc to the levels at which the cheapest subtree through it is within the gap.
  Domain reduce(const Prices& prices, double gap) override;
  double work() const override;

  /// After reduce(): the least that the rest of a subtree adds to branches of this load under a
  /// vertex, more branches included.
  double completion(Vertex v, int load) const { return completion_[at(load, v)]; }

 private:
  std::size_t at(int level, Vertex v) const { return static_cast<std::size_t>(level) * width_ + v; }
  /// The cheapest subtree of this load at and below a vertex.
  double subtree(Vertex v, int load) const {
    return load < demand_[v] ? kInfinity : children_[at(load - demand_[v], v)];
  }
  void convolve(double* out, const double* a, const double* b, int b_step, int count) const;
  void trace(Vertex tail, Vertex head, int load, Column& column) const;

  const Network& network_;
  Domain domain_;
  Instructions instructions_;
  int capacity_;
  int width_;
  std::vector<int> demand_;
  /// By load and vertex: the cheapest single branch, its first vertex, and the cheapest branches.
  std::vector<double> branch_;
  std::vector<Vertex> branch_head_;
  std::vector<double> children_;
  std::vector<double> completion_;
};

}  // namespace cmst::lp
