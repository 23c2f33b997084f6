#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace cmst::io {

class Table;

/// What a column can be for. One name may fit several: a weight is a cost or a demand.
enum class Role { kLabel, kX, kY, kLatitude, kLongitude, kDemand, kFrom, kTo, kCost };

inline constexpr int kNoColumn = -1;

/// Whether a cell could stand in a row of units: "m", "[MW]", "-" or nothing.
bool is_unit(std::string_view cell);

/// A table's row of column names, under their usual spellings.
class Header {
 public:
  explicit Header(const std::vector<std::string_view>& cells);

  int width() const { return static_cast<int>(names_.size()); }
  const std::string& name(int column) const { return names_[column]; }
  bool has(Role role) const { return !best_for(role).empty(); }
  bool names_sites() const {
    return (has(Role::kX) && has(Role::kY)) || (has(Role::kLatitude) && has(Role::kLongitude));
  }
  bool names_edges() const { return has(Role::kFrom) && has(Role::kTo); }
  /// The column whose name fits the role best, or kNoColumn. If two fit equally, fails the table.
  int column(Role role, const Table& table) const;
  /// Adds a notice that names the columns other than these, if there are any.
  void note_unused(std::initializer_list<int> used, std::vector<std::string>& notices) const;

 private:
  std::vector<int> best_for(Role role) const;

  std::vector<std::string> names_;
  /// The names in lower case, without units, punctuation and filler words.
  std::vector<std::string> keys_;
};

}  // namespace cmst::io
