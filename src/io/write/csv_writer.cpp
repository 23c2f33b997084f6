// The tree's edges for a spreadsheet.

#include <fmt/format.h>

#include <algorithm>

#include "io/branches.hpp"
#include "io/describe.hpp"
#include "io/text/labels.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

std::string csv_cell(std::string_view label) {
  std::string text = defuse_formula(label);
  if (text.find_first_of(",;|\t\n\"#") == std::string::npos) return text;
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

}  // namespace

std::string to_csv(const Dataset& dataset, const Report& report) {
  std::string text = "parent,child,cost,load,subtree\n";
  for (const Branch& branch : outline(dataset.problem, report.tree)) {
    text += fmt::format("{},{},{},{},{}\n", csv_cell(dataset.labels[branch.parent]),
                        csv_cell(dataset.labels[branch.child]), format_cost(dataset, branch.cost),
                        format_load(dataset, branch.load), branch.subtree + 1);
  }
  // Excel takes a file for UTF-8 only if it has a byte-order mark, which ASCII can do without.
  const bool ascii = std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
  return ascii ? text : "\uFEFF" + text;
}

}  // namespace cmst::io
