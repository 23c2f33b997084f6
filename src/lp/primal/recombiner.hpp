#pragma once

#include "lp/bound/cut_loop.hpp"
#include "lp/primal/guide.hpp"

namespace cmst::lp {

/// Looks for the best tree that can be made from a pool of subtrees, by cuts and dives.
/// The pool is not complete, so its bounds prove nothing and go nowhere.
class Recombiner {
 public:
  Recombiner(const Network& network, Effort& effort, Random& random, Guide& guide);

  /// Searches the start's pool under these decisions, for at most this much work. Returns the
  /// LP of its root.
  Layout search(const Start& start, const std::vector<Decision>& decisions, double work);
  /// One dive from a solved program on a pool, for at most this much work.
  void dive_from(const Start& start, const std::vector<Decision>& decisions, double work);
  /// Searches the subtrees of the annealer's archive and the incumbent.
  void search_archive(double work);

 private:
  void round();
  bool dive(const std::vector<Decision>& decisions, double noise, int& backtracks);

  const Network& network_;
  Effort& effort_;
  Guide& guide_;
  Random& random_;
  Relaxation relaxation_;
  CutLoop cut_loop_;
};

}  // namespace cmst::lp
