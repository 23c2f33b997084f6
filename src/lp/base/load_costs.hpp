#pragma once

#include <algorithm>
#include <vector>

#include "model/problem.hpp"

namespace cmst::lp {

/// Where each *step* begins, from 0 up to `most`. A step is a range of loads under all of which an
/// edge costs the same.
std::vector<Load> load_steps(const Problem& problem, Load most);

/// The edges' costs under each load. Pricing asks for them at every level, and the rules are slow
/// to answer, so a small problem keeps them in a table.
class LoadCosts {
 public:
  explicit LoadCosts(const Problem& problem);

  /// The costs under one load.
  class Under {
   public:
    /// Of an edge that exists.
    Cost operator()(Vertex u, Vertex v) const {
      return table_ != nullptr ? table_[u * problem_.size() + v] : problem_.cost(u, v, load_);
    }

   private:
    friend class LoadCosts;
    Under(const Problem& problem, Load load, const Cost* table)
        : problem_(problem), load_(load), table_(table) {}

    const Problem& problem_;
    Load load_;
    const Cost* table_;
  };

  Under under(Load load) const {
    if (tables_.empty() || load > problem_.capacity()) return {problem_, load, nullptr};
    const auto step = std::ranges::upper_bound(steps_, load) - steps_.begin() - 1;
    return {problem_, load, tables_[step].data()};
  }

 private:
  const Problem& problem_;
  std::vector<Load> steps_;
  std::vector<std::vector<Cost>> tables_;
};

}  // namespace cmst::lp
