#pragma once

#include <cstdint>
#include <vector>

#include "heuristic/archive.hpp"
#include "heuristic/rewirer.hpp"
#include "heuristic/schedule.hpp"
#include "heuristic/surcharge.hpp"

namespace cmst::heuristic {

/// Simulated annealing for a problem that is not plain. It holds one tree, and trades it for any
/// that has less excess or cost and breaks no constraint further. A run heats all of it or some
/// subtrees, with a penalty on each constraint that adapts, and is advanced in slices.
class RuledAnnealer {
 public:
  struct Merit {
    double excess = 0;
    Cost cost = 0;

    auto operator<=>(const Merit&) const = default;
  };

  /// The subtrees of good trees go to the archive, if there is one.
  RuledAnnealer(const Landscape& landscape, std::uint64_t seed, Archive* archive = nullptr);
  RuledAnnealer(const RuledAnnealer&) = delete;
  RuledAnnealer& operator=(const RuledAnnealer&) = delete;

  /// Adds this to the cost of every tree. It must be called first, and outlive the annealer.
  void charge(Surcharge& surcharge) { surcharge_ = &surcharge; }

  /// Takes any spanning tree in place of its own, and ends the run.
  void hold(const Parents& parent);
  /// Begins a run on the subtrees around one terminal, which have about `size` terminals, with so
  /// many trials for each. The terminal is one that breaks a constraint, if any does. A `heat` of 1
  /// forgets how they were joined; 0.1 only polishes that.
  void start(int size, double trials, double heat);
  /// A run on a few subtrees, of a random size and heat. Its length is in proportion to `effort`.
  void start_part(double effort);
  bool running() const { return trials_left_ > 0; }
  /// Goes on with the run for about this much work.
  void advance(double work);

  const Parents& tree() const { return wiring_.kept(); }
  /// The tree's cost, or kNoTree if it is not valid.
  Cost cost() const { return held_.excess == 0 ? held_.cost : kNoTree; }
  Merit merit() const { return held_; }
  /// The terminals of the last run.
  int heated() const { return static_cast<int>(rewirer_.focus().size()); }
  /// In about a nanosecond each.
  double work() const { return wiring_.work() + work_ + (surcharge_ ? surcharge_->work() : 0); }

 private:
  Merit merit_now() const {
    return {wiring_.excess(), wiring_.cost() + (surcharge_ ? surcharge_->cost() : 0)};
  }
  void keep();
  void restore();
  Vertex choose_centre();
  std::vector<Vertex> gather(Vertex centre, int size);
  void append_subtree(Vertex top, std::vector<Vertex>& terminals) const;
  void step();
  void review();
  void fill_archive();

  const Landscape& landscape_;
  const Problem& problem_;
  Archive* archive_;
  Surcharge* surcharge_ = nullptr;
  Random random_;
  Wiring wiring_;
  Rewirer rewirer_;
  Merit held_;
  std::vector<double> held_excess_;
  double work_ = 0;

  std::int64_t trials_left_ = 0;
  std::int64_t trials_per_review_ = 1;
  Cooling cooling_;
  PenaltyControl control_;
  double hope_ = 0;
  /// For each constraint: the excess that the run cannot reach, and the trials since the last
  /// review in which there was more.
  std::vector<double> beyond_;
  std::vector<std::int64_t> broken_;
};

}  // namespace cmst::heuristic
