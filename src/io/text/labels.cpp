#include "io/text/labels.hpp"

#include "io/text/text.hpp"

namespace cmst::io {
namespace {

std::string loose_key(std::string_view label) {
  while (label.size() > 1 && label[0] == '0' && is_digit(label[1])) label.remove_prefix(1);
  return lower(label);
}

}  // namespace

LabelIndex::LabelIndex(const std::vector<std::string>& labels) {
  for (int i = 0; i < static_cast<int>(labels.size()); ++i) {
    exact_.emplace(labels[i], i);
    const auto [entry, fresh] = loose_.emplace(loose_key(labels[i]), i);
    if (!fresh) entry->second = kNoVertex;
  }
}

int LabelIndex::find(std::string_view label) const {
  if (const auto entry = exact_.find(std::string(label)); entry != exact_.end()) {
    return entry->second;
  }
  const auto entry = loose_.find(loose_key(label));
  return entry == loose_.end() ? kNoVertex : entry->second;
}

// A spreadsheet that expects semicolons or tabs starts a cell after each, whatever our quotes say.
// An apostrophe in such a place is doubled, so that different labels stay different.
std::string defuse_formula(std::string_view label) {
  constexpr std::string_view kStarts[] = {"=",      "+",      "-",      "@",     "'",
                                          "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
  std::string result;
  bool cell_starts = true;
  for (; !label.empty(); label.remove_prefix(1)) {
    for (const std::string_view start : kStarts) {
      if (cell_starts && label.starts_with(start)) result += '\'';
    }
    const char c = label.front();
    result += c;
    cell_starts = c == ';' || c == '\t' || c == '\n' || (cell_starts && (is_space(c) || c == '"'));
  }
  return result;
}

}  // namespace cmst::io
