// A table with a row for each edge: two labels and a cost.

#include <fmt/format.h>

#include <unordered_map>

#include "io/read/tables/bare_edges.hpp"
#include "io/read/tables/named_table.hpp"
#include "io/read/tables/python_text.hpp"
#include "io/read/tables/table_readers.hpp"
#include "io/text/labels.hpp"
#include "io/text/mention.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// The vertices that the edges name. Here a slip of the finger makes a new vertex, and nothing else
// would show it.
class Vertices {
 public:
  explicit Vertices(RawInstance& raw) : raw_(raw) {}

  int find_or_add(std::string_view label, const Table& table) {
    const auto [spelled, unseen] = by_spelling_.try_emplace(std::string(label));
    if (!unseen) return spelled->second;
    const auto [entry, fresh] = by_appearance_.try_emplace(appearance_of(label), raw_.size());
    if (fresh) {
      require_size(table.source(), table.where(), raw_.size() + 1);
      // NumPy writes vertex 7 as 7.000e+00.
      raw_.labels.emplace_back(contains(label, "e+") && parse_count(label) ? entry->first : label);
    } else if (!merged_ && !parse_count(label)) {
      merged_ = true;
      raw_.notices.push_back(
          fmt::format("{} on {} differs invisibly from {}, and counts as the same vertex",
                      quote(label), table.place(), quote(raw_.labels[entry->second])));
    }
    return spelled->second = entry->second;
  }

  void note_lookalikes() {
    std::unordered_map<std::string, const std::string*> seen;
    for (const std::string& label : raw_.labels) {
      std::string key = loose_key(label.substr(0, label.find_last_not_of(".,;:") + 1));
      std::erase_if(key, [](char c) { return c == ' ' || c == '_'; });
      const auto [other, fresh] = seen.emplace(fold(key), &label);
      if (fresh) continue;
      raw_.notices.push_back(fmt::format("{} and {} look alike, but count as two vertices",
                                         quote(*other->second), quote(label)));
      return;
    }
  }

 private:
  RawInstance& raw_;
  std::unordered_map<std::string, int> by_spelling_;
  std::unordered_map<std::string, int> by_appearance_;
  bool merged_ = false;
};

int cost_column(NamedTable& named) {
  const int cost = named.column(Role::kCost);
  if (cost == kNoColumn)
    named.ask("a table of edges needs a column named cost, length or weight", "cost=NAME");
  const ColumnName& name = named.header()[cost];
  const bool rate =
      name.has_word("per pro par unit") || (contains(name.text, '/') && !name.length_unit.empty());
  if (rate && name.rank(Role::kCost) != kChosen) {
    named.ask(
        fmt::format("{} looks like a rate, not like the cost of a whole edge", quote(name.text)),
        "cost=NAME");
  }
  return cost;
}

// A column that says yes or no for every edge, as pandapower's in_service does.
int active_column(NamedTable& named) {
  const std::vector<int> columns = named.header().fitting(Role::kActive);
  if (columns.empty()) return kNoColumn;
  Table& table = named.table();
  const char* const first = table.ahead();
  bool any = false;
  while (table.next()) {
    const int truth = truth_of(table.cell(columns[0]));
    any |= truth == 1;
    if (truth >= 0 || table.is_total()) continue;
    if (named.header().fit(Role::kActive) == kChosen)
      table.fail(quote(table.cell(columns[0])) + " is neither true nor false");
    any = false;
    break;
  }
  table.go_before(first);
  return any ? columns[0] : kNoColumn;
}

// A matrix that was melted into a list has all its pairs, the absent ones too.
void question_zeros(const EdgeList& list, const RawInstance& raw, const Source& source) {
  const std::int64_t edges = std::ssize(list.ends);
  const std::int64_t pairs = std::int64_t{raw.size()} * (raw.size() - 1) / 2;
  const std::int64_t zeros = list.costs.zeros();
  if (edges < pairs || zeros * pairs < 3 * edges || 8 * zeros < edges || zeros == 0) return;
  source.fail(
      fmt::format("every pair is listed, {} times at a cost of 0; give {} if zeros stand for no "
                  "edge, or {} if they are real costs",
                  zeros, mention("no-edge", "0"), mention("no-edge", "none")));
}

void read_rows(NamedTable& named, const ReadOptions& options, Vertices& vertices,
               RawInstance& raw) {
  Table& table = named.table();
  const Header& header = named.header();
  if (!header.names_edges())
    named.ask("a table of edges needs a column for each end", "from=NAME,to=NAME");
  const int from = named.column(Role::kFrom);
  const int to = named.column(Role::kTo);
  const int cost = cost_column(named);
  const int active = active_column(named);
  table.set_numeric({cost});
  raw.name_column("from", header.title(from));
  raw.name_column("to", header.title(to));
  raw.name_column("cost", header.title(cost));
  raw.units = header[cost].length_unit;
  if (const Unit* const unit = named.heading(cost).unit;
      unit != nullptr && unit->kind == Unit::Kind::kLength && raw.units.empty())
    raw.units = unit->name;

  EdgeList list{CostList(table.source(), options), {}, raw.size() > 0};
  int inactive = 0;
  while (named.next()) {
    if (table.is_total() && (table.cell(from).empty() || table.cell(to).empty())) {
      skip_total(table, raw);
      break;
    }
    const int u = vertices.find_or_add(table.label(from, "the label"), table);
    const int v = vertices.find_or_add(table.label(to, "the label"), table);
    if (active != kNoColumn && truth_of(table.cell(active)) == 0) {
      ++inactive;
      continue;
    }
    const std::string_view text = table.cell(cost);
    if (list.costs.is_no_edge(text) ||
        (is_placeholder(text) && (u == v || is_among(lower(text), "inf +inf infinity"))))
      continue;
    if (!text.empty() && is_placeholder(text)) {
      table.fail(fmt::format(
          "in column {}, the cost {} is not a number; if it stands for no edge, give {}", cost + 1,
          quote(text), mention("no-edge", quote(text))));
    }
    const Decimal amount = table.number(cost, "the cost");
    if (u == v || list.costs.is_no_edge(amount)) continue;
    list.ends.push_back({u, v, table.where()});
    list.costs.add(amount, table.where());
  }
  if (raw.labels.empty()) table.source().fail("there are no edges below the header");
  if (options.no_edge.empty()) question_zeros(list, raw, table.source());
  if (inactive > 0) {
    raw.notices.push_back(fmt::format("edges that are left out, as {} is false: {}; {} keeps them",
                                      header.title(active), inactive,
                                      mention("columns", "active=none")));
    if (header.fit(Role::kActive) != kChosen) {
      raw.guess(fmt::format("{} says which edges exist", header.title(active)),
                "confirm that with " + mention("columns", fmt::format("active={}", active + 1)));
    }
  }
  named.account_for({from, to, cost, active}, raw);
  named.hand_over(raw);
  raw.root_is_guess = true;
  raw.root_reason = list.numbered ? "the lowest number" : "the first vertex named";
  if (options.roots.empty()) {
    raw.notices.push_back(fmt::format("the root is {}, {}; {} sets another",
                                      quote(raw.labels.front()), raw.root_reason, mention("root")));
  }
  vertices.note_lookalikes();
  raw.costs = std::move(list);
}

Claim claim_edges(const Source& source, const ReadOptions& options) {
  if (has_attributes(source)) return Claim::kCertain;
  const TableKind kind = kind_of_table(source, options);
  return kind == TableKind::kEdges     ? Claim::kHeader
         : kind == TableKind::kUnnamed ? Claim::kShape
                                       : Claim::kNone;
}

RawInstance read_edges(const Source& source, const ReadOptions& options) {
  if (has_attributes(source)) {
    const std::shared_ptr<const Source> rows = rows_of_attributes(source);
    RawInstance raw = read_edges(*rows, options);
    raw.texts.push_back(rows);
    return raw;
  }
  RawInstance raw;
  Vertices vertices(raw);
  if (kind_of_table(source, options) != TableKind::kUnnamed) {
    NamedTable named(source, options, choices_for_instance(options));
    read_rows(named, options, vertices, raw);
    return raw;
  }
  const BareEdges bare(source, options);
  Header header({"", "", ""});
  header.assign(Role::kFrom, 0);
  header.assign(Role::kTo, 1);
  header.assign(Role::kCost, 2);
  NamedTable named(source, options, bare.first_row, std::move(header));
  raw.notices = bare.notices;
  if (options.format != "edges")
    raw.guess("the columns have no names, and are taken as from, to and cost",
              "confirm that with " + mention("format", "edges"));
  if (!options.columns.empty() && options.demands.empty()) {
    raw.notices.emplace_back(fmt::format(
        "{} has no effect without from and to, as the edges have no header", mention("columns")));
  }
  for (int v = 0; v < bare.vertices; ++v)
    vertices.find_or_add(std::to_string(bare.first_number + v), named.table());
  read_rows(named, options, vertices, raw);
  return raw;
}

}  // namespace

const Reader kEdgesReader = {"edges", "a list of edges", "columns decimal-mark", claim_edges,
                             read_edges};

}  // namespace cmst::io
