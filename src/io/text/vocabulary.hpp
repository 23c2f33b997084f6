#pragma once

// What the names of columns mean, and the words that mark a root.

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace cmst::io {

/// What a column can be for. One name may fit several: a weight is a cost or a demand.
enum class Role {
  kLabel,
  kX,
  kY,
  kLatitude,
  kLongitude,
  kDemand,
  kType,
  kFrom,
  kTo,
  kCost,
  kActive,  ///< Whether an edge is in service.
  kMaxFeeders,
  kMaxLoad,
  kOpeningCost,
  kName,  ///< A label, failing a better one.
};
inline constexpr int kRoles = 15;

/// Each role's name in --columns; kName has none.
inline constexpr std::string_view kRoleNames[] = {
    "label", "x",  "y",    "lat",    "lon",         "demand",   "type",
    "from",  "to", "cost", "active", "max_feeders", "max_load", "opening_cost"};

/// How a name fits a role. The lower rank is the better, and rank / kRanksPerFit is one of these.
enum Fit { kChosen, kUsualName, kOtherName, kPartOfName, kPartOfAngle, kNoFit };
inline constexpr int kRanksPerFit = 1000;

struct ColumnName {
  enum class Part { kNone, kDegrees, kMinutes, kSeconds, kHemisphere };

  explicit ColumnName(std::string_view name);
  int rank(Role role) const { return ranks[static_cast<int>(role)]; }
  bool fits(Role role) const { return rank(role) < kNoFit * kRanksPerFit; }
  bool has_word(std::string_view list) const;
  bool is_coordinate() const;
  /// Whether it names a coordinate, a demand, an edge's end or a cost, which make up an instance.
  bool is_needed() const;
  /// Whether it names a demand, or a rating that might be meant as one.
  bool may_be_load() const;

  std::string text;
  /// In lower case, without accents and punctuation.
  std::vector<std::string> words;
  std::array<int, kRoles> ranks{};
  /// Which part of an angle it names.
  Part part = Part::kNone;
  /// m, km, ft or mi; empty if it names none.
  std::string length_unit;
};

/// Whether a cell could stand in a row of units: "m", "[MW]", "deg N", "-" or nothing.
bool is_unit(std::string_view cell);

/// Which name a word of a header may be part of: the m of "Easting m", the UTM of "UTM X", the ID
/// of "Turbine ID".
enum class Qualifier { kNone, kOfPrevious, kOfNext, kOfLabel };
Qualifier qualifier_of(std::string_view word);

/// A substation is surely a root; a hub or a source is one if a column of types says so.
enum class RootWord { kNone, kPossible, kSure };
RootWord root_word_in(std::string_view text);

/// 1 for words such as "True" and "yes", 0 for their opposites, and -1 for all else.
int truth_of(std::string_view cell);

}  // namespace cmst::io
