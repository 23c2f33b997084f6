#pragma once

#include <memory>
#include <vector>

#include "model/problem.hpp"

namespace cmst {

/// The plain problem that relaxes any problem: the roots become one, whose edge to a terminal is
/// the cheapest of theirs, and the rules are dropped. Every tree of the whole maps to one that
/// costs no more, so its bounds hold for the whole. Without rules, its trees map back at their
/// cost.
class Contraction {
 public:
  /// The problem must outlive it, and is its own contraction if it is plain.
  explicit Contraction(const Problem& whole);

  const Problem& whole() const { return whole_; }
  const Problem& plain() const { return plain_ ? *plain_ : whole_; }

  Vertex contract(Vertex v) const { return whole_.is_root(v) ? kRoot : v - whole_.roots() + 1; }
  /// For a terminal of the plain problem.
  Vertex expand(Vertex v) const { return v + whole_.roots() - 1; }
  /// The root with the cheapest edge to a terminal of the whole.
  Vertex nearest_root(Vertex v) const { return nearest_root_.empty() ? kRoot : nearest_root_[v]; }

  /// An empty tree stays empty, and a terminal without a parent stays without.
  Parents contract(const Parents& parent) const;
  Parents expand(const Parents& parent) const;

 private:
  const Problem& whole_;
  std::unique_ptr<const Problem> plain_;
  std::vector<Vertex> nearest_root_;
};

}  // namespace cmst
