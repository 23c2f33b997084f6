#pragma once

#include <memory>
#include <optional>
#include <string>

#include "lp/primer.hpp"
#include "lp/settings.hpp"

namespace cmst::lp {

/// One rank's copy of the root's state, from which every prefix without a parent at hand starts.
/// It comes from this rank's own work or from the primer, whichever is newer.
class Root {
 public:
  Root(const Network& network, Effort& effort, Method method)
      : network_(network), effort_(effort), method_(method) {}

  /// Takes over a new primer, if there is one.
  bool refresh();
  /// Makes sure that there is a state; a first one is chosen with the help of the bound.
  void prepare(Cost bound);

  const Start& start() const { return state_->start; }
  bool on_arcs() const { return start().domain.formulation == Formulation::kArcs; }
  /// Whether arcs are only being tried.
  bool on_trial() const { return !state_->chosen; }

  /// Keeps the relaxation's state, and now and then publishes it.
  void keep(const Relaxation& relaxation);
  /// Publishes the state as the one to branch from.
  void finish();
  /// Ends the trial of arcs. The arcs that it removed stay removed.
  void switch_to_subtrees();

 private:
  void announce(const std::string& reason) const;
  void publish();

  const Network& network_;
  Effort& effort_;
  Method method_;
  std::optional<RootState> state_;
  std::shared_ptr<const search::Primer> primer_;
  double published_at_ = 0;
};

}  // namespace cmst::lp
