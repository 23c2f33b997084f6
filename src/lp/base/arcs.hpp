#pragma once

#include <boost/range/irange.hpp>
#include <vector>

#include "lp/base/network.hpp"

namespace cmst::lp {

/// An arc and the range of levels that it may carry.
struct Arc {
  Vertex tail;
  Vertex head;
  int low;
  int high;

  bool carries(int level) const { return low <= level && level <= high; }
};

/// An arc carries its head's weight at least, and leaves room for its tail's.
inline Arc widest_arc(const Network& network, Vertex tail, Vertex head) {
  return {tail, head, network.weight(head), network.top_level() - network.weight(tail)};
}

/// The arcs that a tree under some node may still use.
class Arcs {
 public:
  static constexpr int kAbsent = -1;

  /// All usable arcs.
  explicit Arcs(const Network& network);
  /// `arcs` are sorted by tail, then head.
  Arcs(int vertices, std::vector<Arc> arcs);

  int size() const { return static_cast<int>(arcs_.size()); }
  const Arc& operator[](int a) const { return arcs_[a]; }
  const std::vector<Arc>& all() const { return arcs_; }
  /// The indices of the arcs that leave a vertex.
  auto leaving(Vertex tail) const { return boost::irange(first_[tail], first_[tail + 1]); }
  /// An arc's index, or kAbsent.
  int find(Vertex tail, Vertex head) const;

 private:
  std::vector<Arc> arcs_;
  std::vector<int> first_;
};

}  // namespace cmst::lp
