#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lp/cuts/cluster_cuts.hpp"
#include "lp/cuts/cut_store.hpp"
#include "model/random.hpp"

namespace cmst::lp {

/// Finds violated cuts of the families that suit a formulation, and violated rows of the rules.
class Separator {
 public:
  Separator(const Network& network, Effort& effort, Random& random)
      : network_(network), effort_(effort), random_(random), store_(network) {}

  struct Request {
    Formulation formulation;
    bool subset_rows;
    /// Whether stored cuts are tried first.
    bool from_store;
  };

  std::vector<RowPtr> find(std::span<const Share> solution, const Request& request);
  /// Stores a cut on arcs that has held up a bound.
  void remember(const RowPtr& cut) { store_.remember(cut); }

 private:
  void add_cluster_cuts(const Support& support, Formulation formulation, std::vector<RowPtr>& cuts);

  const Network& network_;
  Effort& effort_;
  Random& random_;
  CutStore store_;
  /// Made on first use.
  std::optional<ClusterCuts> clusters_;
  std::vector<std::vector<Vertex>> large_sets_;
};

}  // namespace cmst::lp
