// A tree in JSON: edges, parents or groups, alone or within a result, or the lines of GeoJSON.

#include <fmt/format.h>

#include <algorithm>

#include "io/document/node.hpp"
#include "io/read_tree/tree_readers.hpp"

namespace cmst::io {
namespace {

// Appends the points of a line, or of a line's parts in turn. Returns false for anything else.
bool add_points(const DataNode& list, std::vector<Point>& route) {
  if (list.is_map() && !list["x"]) return add_points(list["coordinates"], route);
  const std::optional<Decimal> x = parse_decimal((list.is_map() ? list["x"] : list.at(0)).text);
  const std::optional<Decimal> y = parse_decimal((list.is_map() ? list["y"] : list.at(1)).text);
  if (x && y) route.push_back({x->value(), y->value()});
  return (x && y) || (list.is_list() && std::ranges::all_of(list.items, [&](const auto& item) {
                        return add_points(*item, route);
                      }));
}

// Reads an edge, which is a pair or an object. Most objects have the keys of the last.
class EdgeReader {
 public:
  EdgeReader(const Source& source, const Dataset& dataset) : source_(source), dataset_(dataset) {}

  StatedEdge read(const DataNode& item, bool feature, std::size_t number) {
    const DataNode& members = feature ? item["properties"] : item;
    StatedEdge edge{members.at(0).text, members.at(1).text};
    if (members.is_map() && adopt_keys(members)) {
      std::vector<std::string_view> cells;
      for (const auto& member : members.items) cells.emplace_back(member->text);
      edge = {std::string(cells[from_]), std::string(cells[to_])};
      columns_->complete(edge, cells);
    }
    if (edge.from.empty() || edge.to.empty()) {
      source_.fail(fmt::format(R"({} {} needs a "parent" and a "child")",
                               feature ? "feature" : "edge", number));
    }
    const DataNode& line = item["geometry"] ? item["geometry"] : item["route"];
    if (!line.items.empty()) {
      edge.route.clear();
      edge.broken_route = !add_points(line, edge.route);
    }
    return edge;
  }

 private:
  bool adopt_keys(const DataNode& members) {
    if (!std::ranges::equal(members.keys, keys_)) {
      keys_.assign(members.keys.begin(), members.keys.end());
      const Header header({keys_.begin(), keys_.end()});
      from_ = header.names_edges() ? header.fitting(Role::kFrom)[0] : kNoColumn;
      to_ = header.names_edges() ? header.fitting(Role::kTo)[0] : kNoColumn;
      columns_.emplace(header, dataset_);
    }
    return from_ != kNoColumn;
  }

  const Source& source_;
  const Dataset& dataset_;
  std::vector<std::string> keys_;
  int from_ = kNoColumn;
  int to_ = kNoColumn;
  std::optional<EdgeColumns> columns_;
};

// A list of values is one row, and a list of lists has a row for each.
BareRows rows_of(const DataNode& list) {
  BareRows rows;
  std::size_t cells = 0;
  for (const auto& item : list.items) {
    if (item->is_map() || (cells += 1 + item->items.size()) > 3 * kMostStatedEdges) return {};
    if (item->is_list() || rows.empty()) rows.emplace_back();
    if (!item->is_list()) rows.back().push_back(item->text);
    for (const auto& cell : item->items) rows.back().push_back(cell->text);
  }
  return rows;
}

// The member that holds the tree, and the format that its key settles.
std::pair<const DataNode*, std::string> find_tree(const DataNode& top) {
  constexpr std::pair<const char*, const char*> kKeys[] = {
      {"features", "edges"}, {"edges", "edges"},     {"links", "edges"},
      {"parent", "parents"}, {"parents", "parents"}, {"predecessors", "parents"},
      {"groups", "groups"},  {"subtrees", "groups"}, {"routes", "groups"}};
  for (const auto& [key, format] : kKeys) {
    const DataNode& member = top[key];
    if (member.is_list() || (member.is_map() && format == std::string_view("parents")))
      return {&member, format};
  }
  return {top.is_list() ? &top : nullptr, ""};
}

Claims claims_of(const DataNode& top) {
  Claims claims{top["status"].text,
                parse_decimal(top["cost"].text),
                parse_decimal(top["lower_bound"].text),
                {},
                {}};
  for (const auto& kind : top["cost_by_kind"].keys) claims.kinds_of_cost.emplace_back(kind);
  // Other programs define a gap in other ways.
  if (top["format"].text == "1") claims.gap = parse_decimal(top["gap"].text);
  for (const auto& step : top["history"].items) {
    const std::optional<Decimal> bound = parse_decimal((*step)["lower_bound"].text);
    if (bound && (!claims.earlier_bound || bound->value() > claims.earlier_bound->value()))
      claims.earlier_bound = bound;
  }
  return claims;
}

std::vector<StatedEdge> edges_of(const Source& source, const DataNode& list, bool features,
                                 const Dataset& dataset) {
  EdgeReader reader(source, dataset);
  std::vector<StatedEdge> edges;
  for (std::size_t i = 0; i < list.items.size() && edges.size() < kMostStatedEdges; ++i) {
    const std::string& shape = list.at(i)["geometry"]["type"].text;
    if (features && !shape.empty() && !shape.ends_with("LineString")) continue;
    edges.push_back(reader.read(list.at(i), features, i + 1));
  }
  return edges;
}

}  // namespace

StatedTree read_json_tree(const Source& source, const Dataset& dataset, const std::string& format) {
  const NodePointer document = parse_json(source);
  const DataNode& top = *document;
  const auto [list, keyed] = find_tree(top);
  if (list == nullptr) source.fail(R"(the JSON has no list named "edges", "parents" or "groups")");
  StatedTree tree;
  if (list->is_map()) {
    for (std::size_t i = 0; i < std::min(list->keys.size(), kMostStatedEdges); ++i)
      tree.edges.push_back({list->items[i]->text, list->keys[i]});
  } else {
    const BareRows rows = keyed == "edges" ? BareRows() : rows_of(*list);
    std::vector<StatedEdge> pairs;
    for (const auto& row : rows) {
      if (row.size() > 1) pairs.push_back({row[0], row[1]});
    }
    std::optional<StatedTree> bare =
        read_bare_rows(source, rows, pairs, dataset, keyed.empty() ? format : keyed);
    tree = bare ? std::move(*bare)
                : StatedTree{edges_of(source, *list, list == &top["features"], dataset)};
  }
  if (const DataNode& closing = top["closing_edges"]; closing.is_list())
    tree.closing_edges = edges_of(source, closing, false, dataset);
  tree.claims = claims_of(top);
  tree.capacity = parse_decimal(top["capacity"].text);
  return tree;
}

}  // namespace cmst::io
