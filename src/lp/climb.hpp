#pragma once

#include <memory>
#include <optional>

#include "lp/ascent/ascent.hpp"
#include "lp/ascent/contours.hpp"
#include "lp/root/publisher.hpp"
#include "lp/workspace.hpp"

namespace cmst::lp {

/// Raises the root node's bound without an LP, at any size: first by Contours if the subtrees are
/// large, and then by an Ascent if its tables fit. The heuristic runs between the rounds.
class Climb {
 public:
  /// Whether either of the two applies.
  static bool possible(const Workspace& shared);

  /// Goes on from the host's warm start, if there is one. That must hold an ascent.
  explicit Climb(Workspace& shared);

  /// One round, which may raise the bound. False once more rounds would gain little.
  bool advance(Cost& bound);
  /// Null if there was none.
  std::unique_ptr<Ascent> take_ascent() { return std::move(ascent_); }

 private:
  void begin_ascent();
  bool advance_contours(Cost& bound);
  bool advance_ascent(Cost& bound);

  Workspace& shared_;
  Publisher publisher_;
  std::optional<Contours> contours_;
  std::unique_ptr<Ascent> ascent_;
};

}  // namespace cmst::lp
