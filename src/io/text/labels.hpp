#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "model/problem.hpp"

namespace cmst::io {

/// Is equal for labels that a reader cannot tell apart, and for 7 and the 7.0 of a data frame.
std::string appearance_of(std::string_view label);

/// As appearance_of, but blind to letter case and leading zeros too.
std::string loose_key(std::string_view label);

/// Whether the cells count up from 0 or 1, also as R's V1, X1 or [1,] do.
bool counts_up(const std::vector<std::string>& cells);

/// Finds a vertex by a label that was typed, or that has been through a spreadsheet.
class LabelIndex {
 public:
  explicit LabelIndex(const std::vector<std::string>& labels);

  /// The label's position. Failing that, the position of the only label with its loose key. Failing
  /// that, kNoVertex.
  int find(std::string_view label) const;

 private:
  std::unordered_map<std::string, int> exact_;
  std::unordered_map<std::string, int> loose_;
};

/// The label with an apostrophe wherever a spreadsheet could see the start of a formula.
std::string defuse_formula(std::string_view label);

}  // namespace cmst::io
