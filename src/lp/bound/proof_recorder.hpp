#pragma once

#include <unordered_set>
#include <vector>

#include "lp/ascent/multipliers.hpp"
#include "lp/base/effort.hpp"
#include "lp/bound/decision.hpp"
#include "lp/columns/reduced_costs.hpp"
#include "proof/records.hpp"

namespace cmst::lp {

/// Gives the host a record of each inference on which the search relies, for a certificate. Of a
/// node's many proofs, those are the ones that remove columns and the ones that raise its prefix's
/// bound. The checker repeats the rest from their duals.
class ProofRecorder {
 public:
  ProofRecorder(const Network& network, const Effort& effort)
      : network_(network), effort_(effort) {}

  /// The following calls are about the node with these decisions.
  void begin(std::vector<Decision> decisions);
  /// Notes a proof of so many units, by a method of docs/certificates.md.
  void note(const char* method, const std::vector<RowPtr>& rows, const ReducedCosts& reduced,
            double bound);
  /// Records that the last proof has removed columns, or has given a pool.
  void record_removal() { record(last_, last_.method, true); }
  void record_pool() { record(last_, "pool", true); }
  /// Records the best proof since begin(), if it says more than the bound that is known.
  void record_bound(Cost known);
  /// Records that the node holds no tree below the cutoff, since all its edges are decided.
  void record_leaf();
  /// Records that this node's columns are those of full_subtrees.
  void record_full_subtrees(std::vector<Decision> decisions);
  /// Records a bound of the ascent. The multipliers are multiples of the quantum.
  void record_ascent(const Multipliers& multipliers, double quantum, Cost bound);

 private:
  struct Proof {
    const char* method = nullptr;
    double bound = -kInfinity;
    double quantum = 1;
    Duals prizes;
    /// The rows whose dual is not zero.
    std::vector<std::pair<RowPtr, double>> terms;
  };

  proof::Step step_of(const char* method, Cost bound, bool removes) const;
  Cost claim_of(const Proof& proof) const;
  void record(const Proof& proof, const char* method, bool removes);
  void add_duals(const Proof& proof, proof::Step& step);
  std::uint64_t depth_of(const Row& decision) const;
  std::uint64_t key_of(const Row& cut);

  const Network& network_;
  const Effort& effort_;
  std::vector<Decision> decisions_;
  Proof last_;
  Proof best_;
  /// The keys of cuts that the host has already.
  std::unordered_set<std::uint64_t> sent_;
};

}  // namespace cmst::lp
