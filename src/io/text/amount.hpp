#pragma once

// The one way in for demands, capacities, limits, prices and costs.

#include "io/text/decimal.hpp"

namespace cmst::io {

/// The number that was meant, if this one shows the noise of floating-point arithmetic: 3.3 for
/// 3.3000000000000003, and 4.3 for 4.300000190734863, which is a float32 written out. Whole numbers
/// and all others, such as 0.3333333333333333 or 1.00000000000001, stay as they are.
Decimal without_noise(Decimal number);

/// The shortest digits that give this finite double back.
Decimal decimal_of(double value);

}  // namespace cmst::io
