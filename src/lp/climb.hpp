#pragma once

#include <memory>
#include <optional>

#include "lp/ascent/ascent.hpp"
#include "lp/ascent/contours.hpp"
#include "lp/root/publisher.hpp"
#include "lp/workspace.hpp"

namespace cmst::lp {

/// Raises the root node's bound without an LP, at any size: first by Contours if the subtrees are
/// large, and then by an Ascent if its tables fit. The heuristic runs between the rounds. After
/// them it runs alone for a while, since a large LP takes long to pass that bound.
class Climb {
 public:
  /// Whether either of the two applies.
  static bool possible(const Workspace& shared);

  /// Goes on from the host's warm start, if there is one. That must hold an ascent.
  explicit Climb(Workspace& shared);

  /// One round, which may raise the bound. False once it is time for the LP.
  bool advance(Cost& bound);
  /// Null if there was none.
  std::unique_ptr<Ascent> take_ascent() { return std::move(ascent_); }

 private:
  void begin_ascent();
  void advance_contours(Cost& bound);
  void advance_ascent(Cost& bound);
  void begin_trees();
  bool advance_trees();

  Workspace& shared_;
  Publisher publisher_;
  std::optional<Contours> contours_;
  std::unique_ptr<Ascent> ascent_;
  double first_step_ = 0;

  /// The time for trees, once it has begun. Its moments are the effort's work.
  struct Pause {
    double began;
    double improved;
    Cost best;
    int dives = 0;
    bool lp_follows = false;
  };
  std::optional<Pause> pause_;
};

}  // namespace cmst::lp
