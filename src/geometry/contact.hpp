// What it takes to separate two cables by moving them an arbitrarily small distance.
//
// Sites stay fixed, so a cable that runs through a site must pass it on the left or on the right.
// That choice is a *passage*. Where two cables touch, and all along a stretch that they share, one
// must stay on the same side of the other. At either end of such a stretch, that side is
// - given by the geometry, if the cables part there;
// - that of a passage, if one cable ends at a site and the other goes on;
// - free, if both end there.
// So two cables either cross whatever is chosen, or they *tie* some passages to a side or to each
// other. Any number of cables can be separated only if no two cross and all their ties can hold.
//
// That is also enough. It gives a drawing in which any two pieces of cable cross an even number of
// times, and by the Hanani-Tutte theorem for such maps (Fulek and Kynčl, 2018) a forest then has
// one without any crossing. The theorem's only exception is a closed loop that circles one course
// several times, which takes sites on one spot and cables that lap an obstacle at least thrice.

#pragma once

#include <optional>
#include <vector>

#include "geometry/polyline.hpp"

namespace cmst::geometry {

/// The statement that `site` is to the left of a cable that runs through it.
struct Passage {
  /// Of two cables in contact, 0 for the first and 1 for the second.
  int cable;
  Node site;
};

/// Says that two passages are both true or both false or, if `opposite`, that just one is true.
/// Without `other`, `one` is compared with a true statement.
struct Tie {
  Passage one;
  std::optional<Passage> other;
  bool opposite;
};

struct Contact {
  bool cross = false;
  /// Empty if they cross.
  std::vector<Tie> ties;
};

/// Neither cable may touch itself.
Contact contact(const Polyline& first, const Polyline& second);

bool touches_itself(const Polyline& cable);

}  // namespace cmst::geometry
