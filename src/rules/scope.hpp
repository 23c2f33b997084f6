#pragma once

// What those who make rules from a user's numbers keep to.

namespace cmst::rules {

/// On stated costs, cables keep a length and a cost for each pair, which then take 300 MB.
inline constexpr int kMaxCabledVertices = 5'001;

/// A product of two decimals may be a half exactly, while that of their doubles is just below. This
/// price lifts it, if products are so small that a double has some hundred steps to their unit.
inline double rounding_halves_up(double price, double longest) {
  return price * longest < 0x1p44 ? price * (1 + 0x1p-50) : price;
}

}  // namespace cmst::rules
