// A tree in JSON: a list of edges, a result that holds one, or the lines of GeoJSON.

#include <fmt/format.h>

#include "io/document/node.hpp"
#include "io/read_tree/stated_tree.hpp"
#include "io/text/header.hpp"

namespace cmst::io {
namespace {

// Finds the ends of an edge, which is a pair or an object. Most objects have the keys of the last.
class EndFinder {
 public:
  StatedTree::Edge ends_of(const DataNode& edge) {
    if (!edge.is_map()) return {edge.at(0).text, edge.at(1).text};
    if (edge.keys != keys_) {
      keys_ = edge.keys;
      const Header header({keys_.begin(), keys_.end()});
      from_ = header.names_edges() ? header.fitting(Role::kFrom)[0] : kNoColumn;
      to_ = header.names_edges() ? header.fitting(Role::kTo)[0] : kNoColumn;
    }
    if (from_ == kNoColumn) return {};
    return {edge.items[from_]->text, edge.items[to_]->text};
  }

 private:
  std::vector<std::string> keys_;
  int from_ = kNoColumn;
  int to_ = kNoColumn;
};

}  // namespace

StatedTree read_json_tree(const Source& source) {
  const NodePointer document = parse_json(source);
  const DataNode& top = *document;
  const bool map = top["features"].is_list();
  const DataNode& list = top.is_list() ? top : top[map ? "features" : "edges"];
  if (!list.is_list()) source.fail("the JSON has no list named \"edges\"");
  StatedTree tree;
  tree.cost = parse_decimal(top["cost"].text);
  tree.capacity = parse_decimal(top["capacity"].text);
  EndFinder finder;
  for (std::size_t i = 0; i < list.items.size(); ++i) {
    const DataNode& item = list.at(i);
    const std::string& shape = item["geometry"]["type"].text;
    if (map && !shape.empty() && !shape.ends_with("LineString")) continue;
    const StatedTree::Edge& edge =
        tree.edges.emplace_back(finder.ends_of(map ? item["properties"] : item));
    if (edge.from.empty() || edge.to.empty()) {
      source.fail(
          fmt::format(R"({} {} needs a "parent" and a "child")", map ? "feature" : "edge", i + 1));
    }
  }
  return tree;
}

}  // namespace cmst::io
