#pragma once

#include <span>

#include "heuristic/wiring.hpp"

namespace cmst::heuristic {

/// A cost on top of a wiring's own that takes too long for a Tally. It gets to see each trial, and
/// works only on those that the wiring would accept.
class Surcharge {
 public:
  virtual ~Surcharge() = default;

  /// Catches up with a wiring that has been given another tree.
  virtual void follow(const Wiring& wiring) = 0;
  /// Wiring::settle, with this cost counted too. The trial has changed only these terminals.
  virtual bool settle(Wiring& wiring, std::span<const Vertex> focus, double allowance,
                      double hope) = 0;
  virtual Cost cost() const = 0;
  /// In about a nanosecond each.
  virtual double work() const = 0;
};

}  // namespace cmst::heuristic
