#pragma once

// The units that the names of columns may state.

#include <string>
#include <string_view>

namespace cmst::io {

struct Unit {
  enum class Kind {
    kLength,
    kPower,
    kApparentPower,
    kCurrent,
    kEnergy,
    kMass,
    kVolume,
    kDataRate,
    kTerminals
  };

  /// Such as "km" or "MW".
  std::string_view name;
  Kind kind;
  /// In metres, watts, amperes and so on.
  double size;
  /// In lower case, parted by spaces.
  std::string_view spellings;
};

/// The unit that a word such as "km", "Metres" or "kW" names, or null.
const Unit* find_unit(std::string_view word);

/// The unit of a load that a name such as "Demand (MW)" or "capacity_kva" states, or null.
const Unit* load_unit_in(std::string_view name);

/// The metres that a price is for, by a name such as "EUR/km" or "price per 100 ft"; else 0.
double metres_priced_in(std::string_view name);

/// The code or sign of the money that a name such as "Price (EUR/m)" or "k$ per km" states, with
/// any k or M before it; else empty.
std::string currency_in(std::string_view name);

/// Such as "a current".
std::string_view describe(Unit::Kind kind);

}  // namespace cmst::io
