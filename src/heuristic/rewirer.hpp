#pragma once

#include <vector>

#include "heuristic/landscape.hpp"
#include "heuristic/wiring.hpp"
#include "model/random.hpp"

namespace cmst::heuristic {

/// Random trials on a wiring. Besides rehanging a branch, they make the exchanges that keep
/// degrees and loads as they are, which strings and full subtrees need. A trial need not be a tree.
class Rewirer {
 public:
  Rewirer(const Landscape& landscape, Wiring& wiring, Random& random);

  /// From now on only these terminals move. They must be whole subtrees.
  void focus_on(std::vector<Vertex> terminals);
  const std::vector<Vertex>& focus() const { return focus_; }
  /// A terminal's near terminals, nearest first.
  const std::vector<Vertex>& neighbours(Vertex v) const { return neighbours_[v]; }
  /// The terminal next to the root on the way from a terminal.
  Vertex top_of(Vertex v) const;

  /// Begins a trial. False if nothing came of it, which leaves the wiring as it was.
  bool propose();

 private:
  Vertex draw_neighbour(Vertex v);
  Vertex draw_parent(Vertex v);
  Vertex draw_child(Vertex u, Vertex near);
  Vertex draw_cut(Vertex v, Vertex u);
  void hang(Vertex v, Vertex u, Vertex cut);
  bool exchange(Vertex v, Vertex u);
  bool relocate(Vertex v, Vertex u);
  bool swap(Vertex v, Vertex u);

  const Contraction& contraction_;
  const Problem& problem_;
  Wiring& wiring_;
  Random& random_;
  std::vector<std::vector<Vertex>> neighbours_;
  std::vector<Vertex> nearest_root_;
  std::vector<Vertex> focus_;
  /// The focus and the roots.
  std::vector<char> open_;
};

}  // namespace cmst::heuristic
