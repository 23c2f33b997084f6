#include "io/read_tree/read_tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "io/describe.hpp"
#include "io/read_tree/stated_tree.hpp"
#include "io/text/files.hpp"
#include "io/text/labels.hpp"
#include "io/text/table.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// Without a known header the ends are the first two cells, and opening rows that name no vertex
// are titles.
StatedTree read_edge_rows(const Source& source, const LabelIndex& index) {
  Table table(source);
  std::optional<Header> header =
      table.find_header([](const Header& row) { return row.names_edges(); });
  const auto names_vertex = [&](int column) { return index.find(table.cell(column)) != kNoVertex; };
  // Vertices may be called U and V; "parent" and "child" are our own header whatever they are
  // called.
  if (header && names_vertex(0) && names_vertex(1) && table.cell(2) != "cost") {
    header.reset();
    table.rewind();
  }
  const int from = header ? header->column(Role::kFrom, table) : 0;
  const int to_column = header ? header->column(Role::kTo, table) : kNoColumn;
  StatedTree stated;
  stated.defused = true;
  while (table.next()) {
    const bool opening = !header && stated.edges.empty();
    const bool arrow =
        !header && (table.cell(1) == "->" || table.cell(1) == "--" || table.cell(1) == "-");
    const int to = header ? to_column : arrow && table.width() > 2 ? 2 : 1;
    const auto may_be_end = [&](int column) {
      return names_vertex(column) || parse_count(table.cell(column));
    };
    if (opening && (table.width() < 2 || (!may_be_end(from) && !names_vertex(to)))) continue;
    stated.edges.push_back(
        {std::string(table.label(from, "the label")), std::string(table.label(to, "the label"))});
  }
  if (!header && stated.edges.empty()) {
    source.fail(
        "this is neither a JSON result nor a list of edges between the instance's vertices");
  }
  return stated;
}

class TreeChecker {
 public:
  explicit TreeChecker(const Dataset& dataset)
      : dataset_(dataset), neighbours_(dataset.problem.size()), group_(dataset.problem.size()) {
    std::iota(group_.begin(), group_.end(), 0);
    std::fill_n(group_.begin(), dataset.problem.roots(), kRoot);
  }

  CheckedTree check(const StatedTree& stated, const LabelIndex& index) {
    std::vector<std::string> defused;
    for (const std::string& label : dataset_.labels) {
      if (stated.defused) defused.push_back(defuse_formula(label));
    }
    const LabelIndex defused_index(defused);
    const auto find = [&](const std::string& label) {
      const Vertex v =
          label.find('\'') == std::string::npos ? kNoVertex : defused_index.find(label);
      return v == kNoVertex ? index.find(label) : v;
    };
    for (const StatedTree::Edge& edge : stated.edges) {
      const Vertex u = find(edge.from);
      const Vertex v = find(edge.to);
      const std::string fault = u == kNoVertex || v == kNoVertex
                                    ? "names " + quote(u == kNoVertex ? edge.from : edge.to) +
                                          ", which is not a vertex of the instance"
                                    : join(u, v);
      if (!fault.empty()) {
        return {{},
                fmt::format("the edge from {} to {} {}", quote(edge.from), quote(edge.to), fault)};
      }
    }
    return judge(hang_from_roots().first, stated);
  }

 private:
  Vertex group_of(Vertex v) {
    while (group_[v] != v) v = group_[v] = group_[group_[v]];
    return v;
  }

  // Adds an edge, or says what is wrong with it.
  std::string join(Vertex u, Vertex v) {
    if (u == v) return "is a loop";
    if (!dataset_.problem.has_edge(u, v)) {
      const std::string cause = why_barred(dataset_, u, v);
      return cause.empty() ? "is not in the instance" : cause;
    }
    if (group_of(u) == group_of(v)) {
      if (std::ranges::count(neighbours_[u], v) > 0) return "is listed twice";
      const std::vector<Vertex> top = hang_from_roots().second;
      if (top[u] == top[v]) return "closes a cycle";
      return fmt::format("joins the roots {} and {}", quote(dataset_.labels[top[u]]),
                         quote(dataset_.labels[top[v]]));
    }
    group_[group_of(u)] = group_of(v);
    neighbours_[u].push_back(v);
    neighbours_[v].push_back(u);
    return "";
  }

  // Each vertex's parent, and its root.
  std::pair<Parents, std::vector<Vertex>> hang_from_roots() const {
    Parents parent(dataset_.problem.size(), kNoVertex);
    std::vector<Vertex> top = parent;
    std::vector<Vertex> stack(dataset_.problem.roots());
    std::iota(stack.begin(), stack.end(), 0);
    std::ranges::copy(stack, top.begin());
    while (!stack.empty()) {
      const Vertex u = stack.back();
      stack.pop_back();
      for (const Vertex v : neighbours_[u]) {
        if (v == parent[u]) continue;
        parent[v] = u;
        top[v] = top[u];
        stack.push_back(v);
      }
    }
    return {parent, top};
  }

  // The edges are a forest of the instance, which leaves three ways to fail.
  CheckedTree judge(const Parents& parent, const StatedTree& stated) const {
    const Verdict verdict = check_tree(dataset_.problem, parent);
    if (verdict.valid()) return {{parent, verdict.cost}, ""};
    if (verdict.fault == Verdict::Fault::kRule) return {{}, describe(dataset_, verdict.finding)};
    const std::string vertex = quote(dataset_.labels[verdict.vertex]);
    if (verdict.fault != Verdict::Fault::kOverCapacity) {
      return {{}, fmt::format("vertex {} is not connected to {}", vertex, name_roots(dataset_))};
    }
    const Load capacity = dataset_.problem.capacity();
    std::string violation = fmt::format("the subtree at {} has a load of {}, above the capacity {}",
                                        vertex, format_load(dataset_, verdict.load[verdict.vertex]),
                                        format_load(dataset_, capacity));
    if (stated.capacity && stated.capacity->scaled(dataset_.load_decimals) != capacity) {
      violation += fmt::format(" (the file was made for -Q {})", stated.capacity->value());
    }
    return {{}, violation};
  }

  const Dataset& dataset_;
  std::vector<std::vector<Vertex>> neighbours_;
  std::vector<Vertex> group_;
};

CheckedTree check_file(const Source& source, const Dataset& dataset, bool with_stated_cost) {
  const LabelIndex index(dataset.labels);
  const char first = trim(source.text()).front();
  const StatedTree stated = first == '{' || first == '[' ? read_json_tree(source)
                            : is_windio_tree(source)     ? read_windio_tree(source, dataset)
                                                         : read_edge_rows(source, index);
  CheckedTree checked = TreeChecker(dataset).check(stated, index);
  if (!with_stated_cost || !stated.cost || !checked.tree.exists() ||
      stated.cost->scaled(dataset.cost_decimals) == checked.tree.cost) {
    return checked;
  }
  const int decimals = std::min(stated.cost->decimals(), kMaxDecimals);
  const std::optional<Cost> exact = stated.cost->scaled(decimals);
  return {
      {},
      fmt::format("the file states a cost of {}, but its edges cost {}{}",
                  exact ? format_scaled(*exact, decimals) : fmt::format("{}", stated.cost->value()),
                  format_cost(dataset, checked.tree.cost),
                  dataset.rules_from_file ? " (was it made with --cables none or --zones none?)"
                  : dataset.rounded_by_default ? " (was it made with --decimals?)"
                                               : "")};
}

}  // namespace

CheckedTree parse_tree(const std::string& path, std::string bytes, const Dataset& dataset) {
  return check_file(Source(path, Bytes(std::move(bytes)), dataset.encoding), dataset, true);
}

CheckedTree read_tree(const std::string& path, const Dataset& dataset) {
  return parse_tree(path, read_file(path), dataset);
}

Tree read_valid_tree(const std::string& path, const Dataset& dataset) {
  const Source source(path, map_file(path), dataset.encoding);
  CheckedTree checked = check_file(source, dataset, false);
  if (!checked.tree.exists()) source.fail("the tree is not valid: " + checked.violation);
  return std::move(checked.tree);
}

}  // namespace cmst::io
