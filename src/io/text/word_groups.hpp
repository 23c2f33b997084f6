#pragma once

// The ways in which the words of one line may make up its cells.

#include <string_view>
#include <vector>

namespace cmst::io {

/// One word or several, and the columns of the screen that they take.
struct Run {
  std::string_view text;
  int start = 0;
  int end = 0;
  /// Whether a tab or several spaces come before it.
  bool set_off = false;

  void extend(const Run& next) {
    text = text.empty() ? next.text : std::string_view(text.data(), next.text.end());
    end = next.end;
  }
  std::string_view unquoted() const {
    const bool quoted = text.size() > 1 && text[0] == '"' && text.find('"', 1) == text.size() - 1;
    return quoted ? text.substr(1, text.size() - 2) : text;
  }
};
using Runs = std::vector<Run>;

Runs words_in(std::string_view line);

/// Joins the words that only one space parts.
Runs by_gaps(const Runs& words);

// For a header, each joining more than the one before: what is in brackets; the units and other
// qualifiers of the columns that an instance needs; and the ID of "Turbine ID".
Runs by_brackets(const Runs& words);
Runs by_phrases(const Runs& words);
Runs by_labels(const Runs& words);
/// Joins the names between the needed ones until `count` are left, if there is only one way to do
/// that which matters. Otherwise they are returned as they are.
Runs squeeze(const Runs& names, std::size_t count);

/// For a row that starts with a label: joins the parts of its angles.
Runs by_meaning(const Runs& words);
/// For a row: the first grouping that gives this many cells, or else the words.
Runs into_cells(const Runs& words, std::size_t count);

}  // namespace cmst::io
