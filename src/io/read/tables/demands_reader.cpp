// A file of demands: a table of labels and demands, or a list of numbers in the instance's order.

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "io/read/tables/named_table.hpp"
#include "io/read/tables/table_readers.hpp"
#include "io/text/labels.hpp"
#include "io/text/mention.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

bool lacks_order(const RawInstance& raw) {
  const auto* const list = std::get_if<EdgeList>(&raw.costs);
  return list != nullptr && !list->numbered;
}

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

// The user's choice of a column of demands is for this file. The others are for the instance.
ColumnChoices choices_for_demands(const ReadOptions& options) {
  ColumnChoices choices = parse_column_choices(options.demands.empty() ? "" : options.columns);
  std::erase_if(choices, [](const auto& choice) { return choice.first != Role::kDemand; });
  return choices;
}

bool heads_demands(Header header, const ColumnChoices& choices) {
  return header.width() > 1 && header.choose(choices) == nullptr && header.has(Role::kDemand);
}

// The column that names the most vertices; of equals, the one that is called a label.
int label_column(Table& table, const Header& header, int demand, const LabelIndex& index) {
  int best = header.column(Role::kLabel, table);
  if (best == kNoColumn) best = demand == 0 ? 1 : demand - 1;
  std::vector<int> known(header.width());
  const char* const first = table.ahead();
  while (table.next()) {
    for (int column = 0; column < std::min(header.width(), table.width()); ++column) {
      const bool may_label = column == best || !looks_like_number(table.cell(column)) ||
                             header[column].fits(Role::kLabel);
      known[column] +=
          column != demand && may_label && index.find(table.cell(column)) != kNoVertex ? 1 : 0;
    }
  }
  table.go_before(first);
  const auto most = std::ranges::max_element(known);
  return *most > known[best] ? static_cast<int>(most - known.begin()) : best;
}

void read_labelled_demands(NamedTable& named, bool header, RawInstance& raw) {
  Table& table = named.table();
  const LabelIndex index(raw.labels);
  const int demand = header ? named.column(Role::kDemand) : 1;
  const int label = header ? label_column(table, named.header(), demand, index) : 0;
  table.set_numeric({demand});
  raw.demands.assign(raw.size(), {{}, &table.source()});
  std::unordered_set<std::string> added;
  for (bool first = true; header ? named.next() : table.next(); first = false) {
    if (!header && table.width() > 2) {
      table.fail(fmt::format("expected a label and a demand; for more columns give {}",
                             mention("columns", "demand=NAME")));
    }
    const std::string_view name = table.label(label, "the label");
    const int v = index.find(name);
    if (v == kNoVertex && table.is_total()) {
      skip_total(table, raw);
      break;
    }
    if (first && !header && v == kNoVertex && !looks_like_number(table.cell(demand))) continue;
    if (v == kNoVertex ? !added.emplace(name).second : raw.demands[v].where != nullptr) {
      table.fail("duplicate label " + quote(name));
    }
    if (v != kNoVertex) {
      raw.demands[v] = read_demand(table, demand);
    } else if (lacks_order(raw)) {
      // A vertex that no edge names exists all the same, and cannot be reached.
      require_size(table.source(), table.where(), raw.size() + 1);
      raw.labels.emplace_back(name);
      raw.demands.push_back(read_demand(table, demand));
    } else {
      table.fail("the instance has no vertex " + quote(name));
    }
  }
  if (!header) return note_assumptions(table, raw);
  raw.demand_heading = named.heading(demand);
  if (named.account_for({label, demand}, raw)) raw.notices.back().insert(0, "the demands have ");
}

// A list may leave out the roots.
void read_listed_demands(Table& table, std::vector<int> roots, RawInstance& raw) {
  table.set_numeric({0});
  raw.demands.clear();
  bool has_columns = false;
  for (bool first = true; table.next(); first = false) {
    if (first && !looks_like_number(table.cell(0))) {
      raw.demand_heading = {quote(table.cell(0)), load_unit_in(table.cell(0))};
      has_columns = table.width() > 1;
      continue;
    }
    if (table.cell(0).starts_with("---")) continue;
    for (int column = 0; column < table.width(); ++column) {
      const std::string_view cell = table.cell(column);
      if (has_columns && !cell.empty() && is_letter(cell[0]) && !looks_like_number(cell)) {
        table.fail(fmt::format(
            "{} is no demand, and no column is known to hold the demands; name it with {}",
            quote(cell), mention("columns", "demand=NAME")));
      }
      raw.demands.push_back(read_demand(table, column));
    }
  }
  note_assumptions(table, raw);
  const int count = static_cast<int>(raw.demands.size());
  const int terminals = raw.size() - static_cast<int>(roots.size());
  if (count == terminals) {
    std::ranges::sort(roots);
    for (const int root : roots)
      raw.demands.insert(raw.demands.begin() + root, {{0}, &table.source(), nullptr, true});
  } else if (count != raw.size()) {
    table.source().fail(
        fmt::format("the file lists {} demands, but there are {} terminals", count, terminals));
  }
}

}  // namespace

Demand read_demand(Table& table, int column) {
  if (table.type(column) == CellType::kMerged) table.refuse(column, "the demand");
  const bool given = !table.cell(column).empty();
  return {given ? table.number(column, "the demand") : Decimal{}, &table.source(), table.where(),
          given};
}

bool names_demands(const Source& source, const ReadOptions& options) {
  const ColumnChoices choices = choices_for_demands(options);
  const auto accept = [&choices](const Header& row) { return heads_demands(row, choices); };
  return Table(source).find_header(accept).has_value();
}

void read_demands(const Source& source, const ReadOptions& options, RawInstance& raw) {
  const ColumnChoices choices = choices_for_demands(options);
  raw.demand_heading = {};
  Table table(source, options.decimal_mark);
  std::optional<Header> header =
      table.find_header([&](const Header& row) { return heads_demands(row, choices); });
  if (!header && !choices.empty()) {
    NamedTable(source, options, choices)
        .ask(fmt::format("{} demand needs a header above the demands", mention("columns")),
             "demand=NAME");
  }
  if (header) {
    NamedTable named(source, options, choices, heads_demands);
    read_labelled_demands(named, true, raw);
    named.hand_over(raw);
  } else if (!options.demands.empty() && has_two_columns(table)) {
    // A file that the user did not name is OR-Library's, and so a list.
    NamedTable named(source, options, table.ahead(), Header({"", ""}));
    read_labelled_demands(named, false, raw);
  } else if (lacks_order(raw)) {
    source.fail(
        "a list of edges has no order of vertices, so its demands need rows of label,demand");
  } else {
    // OR-Library's own list is for its own root.
    read_listed_demands(
        table, options.demands.empty() ? raw.roots : raw.chosen_roots(*raw.texts[0], options), raw);
  }
}

}  // namespace cmst::io
