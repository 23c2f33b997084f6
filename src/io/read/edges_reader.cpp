// A table with a row for each edge: two labels and a cost.

#include <fmt/format.h>

#include <unordered_map>

#include "io/read/readers.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// In a list of edges a slip of the finger makes a new vertex, and nothing else would show it.
void note_lookalikes(RawInstance& raw) {
  std::unordered_map<std::string, const std::string*> seen;
  for (const std::string& label : raw.labels) {
    const std::string key = lower(label.substr(0, label.find_last_not_of(".,;:") + 1));
    const auto [other, fresh] = seen.emplace(key, &label);
    if (fresh) continue;
    raw.notices.push_back(fmt::format("{} and {} look alike, but count as two vertices",
                                      quote(*other->second), quote(label)));
    return;
  }
}

}  // namespace

RawInstance read_edges(Table& table, const Header& header, const ReadOptions& options) {
  const int from = header.column(Role::kFrom, table);
  const int to = header.column(Role::kTo, table);
  const int cost = header.column(Role::kCost, table);
  if (cost == kNoColumn) table.fail("a table of edges needs a column named cost, length or weight");
  table.set_numeric({cost});

  RawInstance raw;
  header.note_unused({from, to, cost}, raw.notices);
  std::unordered_map<std::string, int> vertices;
  const auto vertex_in = [&](int column) {
    const auto [entry, fresh] =
        vertices.try_emplace(std::string(table.label(column, "the label")), raw.size());
    if (fresh) {
      require_size(table.source(), table.where(), raw.size() + 1);
      raw.labels.push_back(entry->first);
    }
    return entry->second;
  };
  EdgeList list{CostList(table.source(), options.decimals), {}};
  while (table.next()) {
    if (table.is_total() && (table.cell(from).empty() || table.cell(to).empty())) {
      raw.notices.push_back(table.total_notice());
      break;
    }
    table.require_width(header);
    const EdgeList::Ends ends{vertex_in(from), vertex_in(to), table.where()};
    const Decimal amount = table.number(cost, "the cost");
    if (ends.from == ends.to) continue;
    list.ends.push_back(ends);
    list.costs.add(amount, table.where());
  }
  if (raw.labels.empty()) table.source().fail("there are no edges below the header");
  if (options.root.empty()) {
    raw.notices.push_back(fmt::format("the root is {}, the first vertex named; --root sets another",
                                      quote(raw.labels.front())));
  }
  note_lookalikes(raw);
  raw.costs = std::move(list);
  return raw;
}

}  // namespace cmst::io
