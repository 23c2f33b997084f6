// A table with a row for each link that is kept or forbidden, or a result whose edges are all kept.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "io/read/base/settle_amounts.hpp"
#include "io/read/rules/rule_readers.hpp"
#include "io/read/tables/named_table.hpp"
#include "io/read/tables/table_readers.hpp"
#include "io/read_tree/tree_readers.hpp"
#include "io/text/amount.hpp"
#include "io/text/labels.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr std::string_view kKeepWords = "keep kept";
constexpr std::string_view kForbidWords = "forbid forbidden";
constexpr std::string_view kLinkColumns =
    "a table of links needs the columns from, to and rule, and may have capacity and cost";

bool is_link_rule(std::string_view cell) {
  const std::string word = lower(cell);
  return is_among(word, kKeepWords) || is_among(word, kForbidWords);
}

bool heads_links(Header header, const ColumnChoices& /*choices*/) {  // NOLINT(*-value-param)
  return header.has(Role::kFrom) && header.has(Role::kTo);
}

// The one column with such a word in its name, or kNoColumn.
int link_column(NamedTable& named, std::string_view words) {
  const Header& header = named.header();
  int found = kNoColumn;
  for (int column = 0; column < header.width(); ++column) {
    if (!header[column].has_word(words)) continue;
    if (found != kNoColumn) {
      named.table().fail(
          fmt::format("the columns {} and {} mean the same; call only the one that counts '{}'",
                      header.title(found), header.title(column), take_word(words)));
    }
    found = column;
  }
  return found;
}

// The first column after two others in which some row says keep or forbid.
int column_of_rules(const Source& source, const Header* header) {
  for (Table table(source); table.next();) {
    for (int column = header != nullptr ? 0 : 2; column < table.width(); ++column) {
      const bool end = header != nullptr && column < header->width() &&
                       ((*header)[column].fits(Role::kFrom) || (*header)[column].fits(Role::kTo));
      if (!end && is_link_rule(table.cell(column))) return column;
    }
  }
  return kNoColumn;
}

class LinksReader {
 public:
  LinksReader(const Source& source, const ReadOptions& options, const RawInstance& raw,
              Dataset& dataset)
      : source_(source), options_(options), raw_(raw), dataset_(dataset), index_(dataset.labels) {}

  std::vector<StatedLink> read() {
    if (is_document(source_)) {
      keep_all();
    } else if (Table table(source_); !table.next()) {
      source_.fail(fmt::format("the file is empty; {}", kLinkColumns));
    } else {
      table.rewind();
      read_table(table.find_header([](const Header& row) { return heads_links(row, {}); }));
    }
    std::vector<StatedLink> links;
    links.reserve(rows_.size());
    for (const auto& [ends, row] : rows_) links.push_back(row.link);
    return links;
  }

 private:
  struct Row {
    StatedLink link;
    const char* where;
  };

  void read_table(const std::optional<Header>& header) {
    const auto has = [&](std::string_view words) {
      for (int column = 0; header && column < header->width(); ++column) {
        if ((*header)[column].has_word(words)) return true;
      }
      return false;
    };
    const int rules = column_of_rules(source_, header ? &*header : nullptr);
    if (header && (rules != kNoColumn || has("rule"))) return read_named_rows(rules);
    if (rules == 2) return read_bare_rows();
    // A result's costs are not the links' own, but those of any other table may be.
    const bool result = has("parent") && has("child") && !has("capacity");
    if (!result && (rules != kNoColumn || widest_row() > 2)) {
      source_.fail(fmt::format("{}; the rule is keep or forbid{}", kLinkColumns,
                               header ? ", and the columns are " + header->list() : ""));
    }
    keep_all();
    if (result) return;
    dataset_.notices.emplace_back("the links have no column rule, and are all kept");
    dataset_.guesses.push_back({dataset_.notices.back(), "give each the rule keep or forbid"});
  }

  int widest_row() const {
    int widest = 0;
    for (Table table(source_); table.next();) widest = std::max(widest, table.count_filled());
    return widest;
  }

  void keep_all() {
    const StatedTree tree = read_stated_tree(source_, dataset_, "edges");
    if (tree.edges.empty()) source_.fail("the file has no edges to keep");
    for (const StatedEdge& edge : tree.edges) add(link_of(edge.from, edge.to, nullptr), nullptr);
    for (const StatedEdge& edge : tree.closing_edges.value_or(std::vector<StatedEdge>()))
      add(link_of(edge.from, edge.to, nullptr), nullptr);
  }

  void read_bare_rows() {
    for (Table table(source_); table.next();) {
      if (table.width() > 3) {
        table.fail(fmt::format("a row has more than three cells, and there is no header; {}",
                               kLinkColumns));
      }
      add(link_in(table, 0, 1, 2), table.where());
    }
  }

  void read_named_rows(int by_content) {
    NamedTable named(source_, options_, {}, heads_links);
    Table& table = named.table();
    const int from = named.column(Role::kFrom);
    const int to = named.column(Role::kTo);
    const int by_name = link_column(named, "rule");
    const int rule = by_name != kNoColumn ? by_name : by_content;
    const int capacity = link_column(named, "capacity cap");
    const int cost = link_column(named, "cost costs");
    if (cost != kNoColumn &&
        (contains(named.header().name(cost), '/') || named.header()[cost].has_word("per"))) {
      table.fail(fmt::format("the column {} is a rate, but a link's cost is for all its length",
                             named.header().title(cost)));
    }
    const Heading heading = capacity == kNoColumn ? Heading() : named.heading(capacity);
    std::vector<int> numeric{capacity, cost};
    std::erase(numeric, kNoColumn);
    table.set_numeric(numeric);
    while (named.next()) {
      if (table.is_total() && !is_link_rule(table.cell(rule))) break;
      StatedLink link = link_in(table, from, to, rule);
      link.capacity = amount_in(table, capacity, "the capacity");
      link.cost = amount_in(table, cost, "the cost");
      if (!link.kept && (link.capacity || link.cost)) ++idle_amounts_;
      if (!link.kept) link.capacity = link.cost = std::nullopt;
      add(link, table.where());
    }
    std::vector<Decimal*> capacities;
    for (auto& [ends, row] : rows_) {
      if (row.link.capacity) capacities.push_back(&*row.link.capacity);
    }
    convert_to_demands(capacities, heading, raw_, said_);
    named.hand_over(said_);
    if (named.account_for({from, to, rule, capacity, cost}, said_))
      said_.notices.back().insert(0, "the links have ");
    if (idle_amounts_ > 0)
      said_.notices.emplace_back("the capacity and the cost of a forbidden link have no effect");
    if (rows_.empty()) said_.notices.push_back(printable(source_.path()) + " lists no links");
    dataset_.notices.insert(dataset_.notices.end(), said_.notices.begin(), said_.notices.end());
    dataset_.guesses.insert(dataset_.guesses.end(), said_.guesses.begin(), said_.guesses.end());
  }

  static std::optional<Decimal> amount_in(Table& table, int column, std::string_view what) {
    if (column == kNoColumn || says_nothing(table.cell(column))) return std::nullopt;
    const Decimal amount = without_noise(table.number(column, what));
    if (amount.digits < 0) table.fail(fmt::format("{} {} is negative", what, amount.value()));
    return amount;
  }

  StatedLink link_in(const Table& table, int from, int to, int rule) const {
    const std::string_view word = table.cell(rule);
    if (!is_link_rule(word)) {
      table.fail(word.empty() ? "the rule is missing; it is keep or forbid"
                              : "the rule is keep or forbid, not " + quote(word));
    }
    StatedLink link =
        link_of(table.label(from, "the label"), table.label(to, "the label"), table.where());
    link.kept = is_among(lower(word), kKeepWords);
    return link;
  }

  StatedLink link_of(std::string_view from, std::string_view to, const char* where) const {
    const auto fail = [&](const std::string& cause) {
      source_.fail(where, fmt::format("the link from {} to {} {}", quote(from), quote(to), cause));
    };
    const auto vertex = [&](std::string_view label) {
      Vertex v = index_.find(label);
      for (Vertex u = 0; v == kNoVertex && u < std::ssize(dataset_.labels); ++u) {
        if (defuse_formula(dataset_.labels[u]) == label) v = u;
      }
      if (v == kNoVertex) fail("names " + quote(label) + ", which is not a vertex of the instance");
      return v;
    };
    const Vertex u = vertex(from);
    const Vertex v = vertex(to);
    if (u == v) fail("is a loop");
    return {std::min(u, v), std::max(u, v)};
  }

  // A link may be listed twice, as in both directions, if the rows agree.
  void add(const StatedLink& link, const char* where) {
    const auto [entry, fresh] = rows_.try_emplace({link.low, link.high}, Row{link, where});
    const StatedLink& first = entry->second.link;
    const auto value = [](const std::optional<Decimal>& own) { return own ? own->value() : -1; };
    if (fresh || (first.kept == link.kept && value(first.capacity) == value(link.capacity) &&
                  value(first.cost) == value(link.cost))) {
      return;
    }
    source_.fail(where,
                 fmt::format("the link between {} and {} is also on {}, {}",
                             quote(dataset_.labels[link.low]), quote(dataset_.labels[link.high]),
                             source_.place_of(entry->second.where),
                             first.kept == link.kept ? "with another capacity or cost"
                             : first.kept            ? "where it is kept"
                                                     : "where it is forbidden"));
  }

  const Source& source_;
  const ReadOptions& options_;
  const RawInstance& raw_;
  Dataset& dataset_;
  const LabelIndex index_;
  std::map<std::pair<Vertex, Vertex>, Row> rows_;
  /// Collects the notices and the guesses about the table.
  RawInstance said_;
  int idle_amounts_ = 0;
};

}  // namespace

bool names_links(const Source& source, const ReadOptions& /*options*/) {
  return Table(source)
      .find_header([](const Header& row) { return heads_links(row, {}); })
      .has_value();
}

std::vector<StatedLink> read_links(const Source& source, const ReadOptions& options,
                                   const RawInstance& raw, Dataset& dataset) {
  return LinksReader(source, options, raw, dataset).read();
}

}  // namespace cmst::io
