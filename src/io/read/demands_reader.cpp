// A file of demands: a table of labels and demands, or a list of numbers in the instance's order.

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "io/read/readers.hpp"
#include "io/text/labels.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// Without a header, rows of two cells are labels and demands. Only the root's row may be shorter,
// and a title.
bool has_two_columns(Table& table) {
  int pairs = 0;
  int others = 0;
  while (table.next()) {
    if (table.width() == 2) ++pairs;
    if (table.width() != 2 && looks_like_number(table.cell(0))) ++others;
  }
  table.rewind();
  return pairs > others;
}

void read_labelled_demands(Table& table, const std::optional<Header>& header, RawInstance& raw) {
  const int demand = header ? header->column(Role::kDemand, table) : 1;
  int label = header ? header->column(Role::kLabel, table) : 0;
  if (label == kNoColumn) label = demand == 0 ? 1 : demand - 1;
  table.set_numeric({demand});
  const LabelIndex index(raw.labels);
  raw.demands.assign(raw.size(), {{}, &table.source()});
  std::unordered_set<std::string> added;
  for (bool first = true; table.next(); first = false) {
    if (header) table.require_width(*header);
    if (!header && table.width() > 2) table.fail("expected a label and a demand");
    const std::string_view name = table.label(label, "the label");
    const int v = index.find(name);
    if (v == kNoVertex && table.is_total()) {
      raw.notices.push_back(table.total_notice());
      break;
    }
    if (first && !header && v == kNoVertex && !looks_like_number(table.cell(demand))) continue;
    if (v == kNoVertex ? !added.emplace(name).second : raw.demands[v].where != nullptr) {
      table.fail("duplicate label " + quote(name));
    }
    if (v != kNoVertex) {
      raw.demands[v] = read_demand(table, demand);
    } else if (std::holds_alternative<EdgeList>(raw.costs)) {
      // A vertex that no edge names exists all the same, and cannot be reached.
      require_size(table.source(), table.where(), raw.size() + 1);
      raw.labels.emplace_back(name);
      raw.demands.push_back(read_demand(table, demand));
    } else {
      table.fail("the instance has no vertex " + quote(name));
    }
  }
}

// A list that is one short leaves out `root`.
void read_listed_demands(Table& table, int root, RawInstance& raw) {
  table.set_numeric({0});
  raw.demands.clear();
  for (bool first = true; table.next(); first = false) {
    if (first && !looks_like_number(table.cell(0))) continue;
    if (table.cell(0).starts_with("---")) continue;
    for (int column = 0; column < table.width(); ++column) {
      raw.demands.push_back(read_demand(table, column));
    }
  }
  const int count = static_cast<int>(raw.demands.size());
  if (count == raw.size() - 1) {
    raw.demands.insert(raw.demands.begin() + root, {{0}, &table.source(), nullptr, true});
  } else if (count != raw.size()) {
    table.source().fail(fmt::format("the file lists {} demands, but there are {} terminals", count,
                                    raw.size() - 1));
  }
}

}  // namespace

Demand read_demand(Table& table, int column) {
  const bool given = !table.cell(column).empty();
  return {given ? table.number(column, "the demand") : Decimal{}, &table.source(), table.where(),
          given};
}

void read_demands(const Source& source, const ReadOptions& options, RawInstance& raw) {
  Table table(source, options.decimal_mark);
  const std::optional<Header> header = table.find_header(
      [](const Header& row) { return row.width() > 1 && row.has(Role::kDemand); });
  // A file that the user did not name is OR-Library's, and so a list.
  if (header || (!options.demands.empty() && has_two_columns(table))) {
    read_labelled_demands(table, header, raw);
  } else if (std::holds_alternative<EdgeList>(raw.costs)) {
    source.fail(
        "a list of edges has no order of vertices, so its demands need rows of label,demand");
  } else {
    // OR-Library's own list is for its own root. A --root that names no vertex is refused later.
    const int root = options.demands.empty() ? raw.root : raw.chosen_root(options.root);
    read_listed_demands(table, root == kNoVertex ? raw.root : root, raw);
  }
}

}  // namespace cmst::io
