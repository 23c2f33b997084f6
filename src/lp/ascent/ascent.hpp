#pragma once

#include <vector>

#include "lp/ascent/lagrangian.hpp"
#include "lp/ascent/progress.hpp"
#include "lp/base/support.hpp"
#include "model/random.hpp"

namespace cmst::lp {

/// Climbs the Lagrangian in the manner of Barahona and Anbil's volume algorithm: each trial leaves
/// the centre in the direction in which the running mean of the solutions violates the relaxed
/// rows. The centre follows the trials slowly, whatever their value, so that no far part of a large
/// instance holds up another. It needs no LP solver, and time and memory about linear in the size.
class Ascent {
 public:
  Ascent(const Network& network, Effort& effort, Random& random, Multipliers start, Tables tables);

  /// Some steps on the listed arcs, then a proof over all, which adds arcs; then new cuts.
  void round();
  /// The best that it has proven.
  Cost bound() const { return progress_.bound(); }
  /// Whether rounds have ceased to close the gap to this cost, which may be kNoTree, or have long
  /// stayed behind a bound that is known.
  bool stalled(Cost known, Cost cutoff) const;

  const Multipliers& multipliers() const { return centre_; }
  /// The multipliers of the last round's proof, and the quantum that they are multiples of.
  std::pair<Multipliers, double> last_proof() const {
    Multipliers rounded = centre_;
    const double quantum = lagrangian_.round_to_quantum(rounded);
    return {std::move(rounded), quantum};
  }
  /// The running mean, arc by arc.
  std::vector<Share> solution() const;
  /// Moves the multipliers once, and solves on the listed arcs.
  void step();
  /// The subtrees of one more step.
  std::vector<Column> next_subtrees();
  /// Distinct subtrees from further steps, up to about so many.
  std::vector<Column> subtrees(std::size_t count);

 private:
  int families() const { return std::clamp(network_.top_level() - 1, 1, kMostFamilies); }
  double move(double lack) const;
  double follow(double& dual, double change) const;
  void step_limits();
  void blend(double weight);
  void add_winning_arcs();
  void renew_cuts();
  void renew_limits();
  void restart();

  const Network& network_;
  Effort& effort_;
  Random& random_;
  Tables tables_;
  Lagrangian lagrangian_;
  Multipliers centre_;
  Multipliers trial_;
  /// Of the running mean: by family and vertex, the left side of a cut on that vertex alone; and
  /// the flow on each listed arc, and that times the coarse load.
  std::vector<std::vector<double>> balance_;
  std::vector<double> flow_;
  std::vector<double> load_;
  /// By limit: the parts by which the mean has passed it, summed over this round's steps.
  std::vector<double> pressure_;

  Progress progress_;
  double work_ = 0;
  int searches_ = 0;
};

}  // namespace cmst::lp
