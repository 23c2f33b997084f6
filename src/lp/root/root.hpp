#pragma once

#include <memory>
#include <optional>
#include <string>

#include "lp/ascent/ascent.hpp"
#include "lp/base/settings.hpp"
#include "lp/stored/primer.hpp"
#include "model/contraction.hpp"

namespace cmst::lp {

/// One rank's copy of the root's state, from which every prefix without a parent at hand starts.
/// It comes from this rank's own work or from the primer, whichever is newer.
///
/// A large instance's root begins with the ascent. A linear program follows if one fits, and under
/// `auto` that is on trial in both formulations; see Contest.
class Root {
 public:
  Root(const Network& network, Effort& effort, Random& random, const Settings& settings)
      : network_(network),
        effort_(effort),
        random_(random),
        method_(settings.method),
        ascent_above_(settings.parameters.ascent_above) {}

  /// Takes over a new primer, if there is one and it holds a linear program.
  bool refresh();

  /// The ascent, begun or resumed; null if it is over or there is none. Under rules its subtrees
  /// are of no use.
  Ascent* ascent();
  /// Now and then publishes the ascent.
  void keep_ascent();
  void end_ascent();

  /// Whether there is a linear program, or can be.
  bool has_program();
  /// Makes sure that there is one.
  void prepare();
  const Start& start() const { return state_->start; }
  bool on_arcs() const { return start().domain.formulation == Formulation::kArcs; }
  /// Whether the formulation is only being tried.
  bool on_trial() const { return !state_->chosen; }

  /// Keeps the relaxation's state, and now and then publishes it.
  void keep(const Relaxation& relaxation);
  /// Publishes the state as the one to branch from.
  void finish();
  /// Sets the state on trial aside, and goes on with that of the other formulation.
  void switch_formulation();
  /// Names the formulation that is published while the trial lasts. A search that is resumed has
  /// lost the other's progress, and goes on with this one.
  void favour(Formulation formulation) { favours_arcs_ = formulation == Formulation::kArcs; }
  /// Ends the trial with the present formulation.
  void settle();
  /// Tells the user what `auto` runs now.
  void announce() const;

 private:
  /// What the ascent climbs under rules: the problem without them, whose bounds hold with them.
  struct Unruled {
    explicit Unruled(const Problem& problem) : contraction(problem), network(contraction.plain()) {}
    Contraction contraction;
    Network network;
  };

  bool publishing_due() const;
  void publish_program();
  void publish(search::WarmStart primer);

  const Network& network_;
  Effort& effort_;
  Random& random_;
  Method method_;
  int ascent_above_;
  std::optional<RootState> state_;
  std::shared_ptr<const search::WarmStart> primer_;
  double published_at_ = 0;

  std::unique_ptr<Unruled> unruled_;
  std::unique_ptr<Ascent> ascent_;
  bool ascent_over_ = false;
  std::optional<bool> program_fits_;
  /// The other formulation on trial.
  std::optional<Start> rival_;
  bool favours_arcs_ = true;
};

}  // namespace cmst::lp
