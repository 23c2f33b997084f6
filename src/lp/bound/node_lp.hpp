#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "lp/bound/debug_tree.hpp"
#include "lp/bound/program.hpp"
#include "lp/bound/proof_recorder.hpp"

namespace cmst::lp {

/// The restricted LP of one node, with the bound that pricing has proven for it. This is the part
/// of a Relaxation that a ColumnSource works on.
class NodeLp {
 public:
  /// The debug tree may be null.
  NodeLp(const Network& network, Effort& effort, const DebugTree* debug_tree)
      : network_(network), effort_(effort), debug_tree_(debug_tree), program_(network, effort) {}

  const Domain& domain() const { return domain_; }
  const std::vector<Decision>& decisions() const { return decisions_; }
  const std::vector<Share>& solution() const { return solution_; }
  Program& program() { return program_; }
  /// It is told of all proofs and removals from now on. May be null.
  void set_recorder(ProofRecorder* recorder) { recorder_ = recorder; }

  /// The best bound proven for this node, in units and as a cost.
  double bound() const { return bound_; }
  Cost bound_cost() const { return std::min(network_.cost_of(bound_) + paid_, ceiling_); }
  /// What the node's trees surely pay beyond their edges; see OpenRoots. No figure in units has it.
  Cost paid() const { return paid_; }
  /// The node concerns only trees that cost less: the host's cutoff, or the ceiling of a trial.
  Cost cutoff() const { return std::min(effort_.host->cutoff(), ceiling_); }
  /// The bound of the last duals priced, and how far it is below the dearest tree still wanted.
  double last_bound() const { return last_bound_; }
  double gap() const { return target() - last_bound_; }
  /// Whether no tree cheaper than the cutoff is left.
  bool closed() const { return bound_ > target(); }

  ReducedCosts reduced_costs(Duals duals) const {
    return {network_, *domain_.arcs, program_.rows(), std::move(duals)};
  }
  /// Every bound of a node enters here. `sum` is a lower bound on the reduced costs of the columns
  /// of any tree in the domain.
  void prove(ReducedCosts reduced, double sum);
  /// The same for the sum that an enumeration gives under the last reduced costs.
  void prove(double sum);
  /// Those of the last proof; null if the domain has changed since.
  const ReducedCosts* proven_costs() const { return reduced_.get(); }

  /// Adds the columns whose reduced cost is below minus the margin. False if there are none.
  bool add(std::vector<Column> columns, double margin);
  /// Goes on in the formulation kEnumeration with this penalty, or in kQArbs if it is 0.
  void set_penalty(double penalty);

 protected:
  /// The debug tree, if this node must keep it; else null.
  const DebugTree* watched() const;
  /// The most units that the edges of a tree cheaper than the cutoff can have.
  Cost most_units() const;

  const Network& network_;
  Effort& effort_;
  const DebugTree* debug_tree_;
  ProofRecorder* recorder_ = nullptr;
  Program program_;
  Domain domain_;
  std::vector<Decision> decisions_;
  Cost paid_ = 0;
  Cost ceiling_ = kNoTree;
  std::vector<Share> solution_;
  std::unique_ptr<ReducedCosts> reduced_;
  double bound_ = 0;
  double last_bound_ = 0;

 private:
  double target() const;
  void take_bound(const char* method, double sum);
};

}  // namespace cmst::lp
