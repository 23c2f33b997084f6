#pragma once

#include <string>

#include "lp/columns/pricer.hpp"
#include "lp/settings.hpp"

namespace cmst::lp {

/// The formulation to begin with, whether it is there to stay, and why, in words for the user.
struct Choice {
  Formulation formulation;
  bool final;
  std::string reason;
};

/// `bound` is the quick bound, and `cutoff` the first tree's cost.
Choice first_choice(const Network& network, Method method, Cost bound, Cost cutoff);

/// The work that branching on arcs gets, when the choice is not final, before subtrees take over.
double trial_allowance(const Network& network);

}  // namespace cmst::lp
