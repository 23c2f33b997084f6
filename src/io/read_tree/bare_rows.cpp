// Rows of vertices without a header may be edges, an array of parents, or one subtree each, and
// their numbers may be labels or positions. Each reading is tried, and the one with the fewest
// faults counts.

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "io/read_tree/tree_readers.hpp"
#include "io/text/labels.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/rings.hpp"

namespace cmst::io {
namespace {

// How a program refers to the vertices.
struct Numbering {
  std::vector<Vertex> order;
  /// The number of the first in that order; nothing if it uses their labels.
  std::optional<int> first;
  std::string description;

  Vertex find(const std::string& cell, const LabelIndex& index) const {
    if (!first) return index.find(cell);
    const std::optional<Decimal> number = parse_decimal(cell);
    if (!number || number->decimals() > 0) return kNoVertex;
    const std::int64_t position = number->scaled(0).value_or(kMaxSum) - *first;
    return position >= 0 && position < std::ssize(order) ? order[position] : kNoVertex;
  }
};

std::vector<Numbering> numberings_of(const Dataset& dataset) {
  std::vector<Vertex> roots_first(dataset.problem.size());
  std::iota(roots_first.begin(), roots_first.end(), 0);
  std::vector<Vertex> as_filed = roots_first;
  for (Vertex v = 0; v < std::ssize(dataset.file_positions); ++v)
    as_filed[dataset.file_positions[v]] = v;
  const int roots = dataset.problem.roots();
  return {{as_filed, {}, "by their labels"},
          {as_filed, 0, "by their positions in the instance's file, from 0"},
          {as_filed, 1, "by their positions in the instance's file, from 1"},
          {roots_first, {}, "by their labels, with the roots first"},
          {roots_first, 0, "by their positions from 0, with the roots first"},
          {roots_first, 1, "by their positions from 1, with the roots first"},
          {roots_first, -roots, "by the terminals' positions from 0, with the roots below 0"}};
}

struct Reading {
  /// "parents" or "groups".
  std::string_view format;
  const Numbering* numbering;
  /// For each vertex its parent, or the number of its row; kNoVertex if it has none.
  std::vector<int> of_vertex;
  std::int64_t faults = 0;
};

class RowReader {
 public:
  RowReader(const BareRows& rows, const Dataset& dataset)
      : rows_(rows), dataset_(dataset), problem_(dataset.problem), index_(dataset.labels) {}

  // Unknown ends, terminals without an edge, and edges too many or too few.
  std::int64_t faults_of(const std::vector<StatedEdge>& edges) const {
    std::int64_t faults = std::abs(std::ssize(edges) - problem_.terminals());
    std::vector<bool> named(problem_.size());
    for (const StatedEdge& edge : edges) {
      for (const Vertex v : {index_.find(edge.from), index_.find(edge.to)}) {
        faults += v == kNoVertex ? 1 : 0;
        if (v != kNoVertex) named[v] = true;
      }
    }
    return faults + std::count(named.begin() + problem_.roots(), named.end(), false);
  }

  bool has_feeder(const std::vector<StatedEdge>& edges) const {
    return std::ranges::any_of(edges, [&](const StatedEdge& edge) {
      const auto [low, high] = std::minmax({index_.find(edge.from), index_.find(edge.to)});
      return low != kNoVertex && problem_.is_root(low) && low != high;
    });
  }

  // One row or one column, with an entry for each vertex or for each terminal.
  std::optional<Reading> as_parents(const Numbering& numbering, StatedTree* tree = nullptr) const {
    const bool column = std::ranges::all_of(rows_, [](const auto& row) { return row.size() == 1; });
    const auto count = column ? std::ssize(rows_) : rows_.size() == 1 ? std::ssize(rows_[0]) : -1;
    if (count != problem_.size() && count != problem_.terminals()) return std::nullopt;
    Reading reading{"parents", &numbering, Parents(problem_.size(), kNoVertex)};
    std::size_t next = 0;
    for (const Vertex v : numbering.order) {
      if (problem_.is_root(v) && count != problem_.size()) continue;
      const std::string& cell = column ? rows_[next++][0] : rows_[0][next++];
      const Vertex parent = numbering.find(cell, index_);
      if (problem_.is_root(v)) {
        if (parent == v || (parent == kNoVertex && (is_no_parent(cell) || cell == "0"))) continue;
        ++reading.faults;
        if (tree != nullptr) {
          tree->violations.push_back(
              {"parent",
               fmt::format("the root {} has the parent {}", quote(label(v)), quote(cell)),
               {v}});
        }
      } else if (parent != kNoVertex) {
        reading.of_vertex[v] = parent;
        if (tree != nullptr) tree->edges.push_back({label(parent), label(v)});
      } else if (tree != nullptr && !is_no_parent(cell)) {
        tree->violations.push_back(unknown(cell, "the parent of " + quote(label(v))));
      }
    }
    reading.faults += count_loose_ends(reading.of_vertex);
    return reading;
  }

  // Each terminal stands in one row. Either each row names a root too, or none does.
  Reading as_groups(const Numbering& numbering, StatedTree* tree = nullptr) const {
    Reading reading{"groups", &numbering, std::vector<int>(problem_.size(), kNoVertex)};
    std::int64_t rooted = 0;
    for (int row = 0; row < std::ssize(rows_); ++row) {
      std::vector<Vertex> roots;
      std::vector<Vertex> terminals;
      for (const std::string& cell : rows_[row]) {
        const Vertex v = numbering.find(cell, index_);
        if (v != kNoVertex && reading.of_vertex[v] == kNoVertex) {
          (problem_.is_root(v) ? roots : terminals).push_back(v);
          if (!problem_.is_root(v)) reading.of_vertex[v] = row;
          continue;
        }
        ++reading.faults;
        if (tree == nullptr) continue;
        tree->violations.push_back(
            v == kNoVertex
                ? unknown(cell, fmt::format("an entry of group {}", row + 1))
                : Violation{"repeated-vertex",
                            fmt::format("vertex {} is in group {}, and again in group {}",
                                        quote(label(v)), reading.of_vertex[v] + 1, row + 1),
                            {v}});
      }
      rooted += roots.empty() ? 0 : 1;
      if (tree != nullptr) span(std::move(roots), terminals, *tree);
    }
    reading.faults += std::min(rooted, std::ssize(rows_) - rooted) +
                      std::count(reading.of_vertex.begin() + problem_.roots(),
                                 reading.of_vertex.end(), kNoVertex);
    return reading;
  }

 private:
  const std::string& label(Vertex v) const { return dataset_.labels[v]; }

  static Violation unknown(const std::string& cell, const std::string& what) {
    return {"unknown-vertex",
            fmt::format("{} is {}, which is not a vertex of the instance", what, quote(cell))};
  }

  // The terminals without a parent, and the cycles.
  std::int64_t count_loose_ends(const Parents& parent) const {
    std::int64_t count = 0;
    std::vector<Vertex> reached_from(problem_.size(), kNoVertex);
    for (Vertex start = problem_.roots(); start < problem_.size(); ++start) {
      Vertex v = start;
      for (; v >= problem_.roots() && reached_from[v] == kNoVertex; v = parent[v])
        reached_from[v] = start;
      count += v == kNoVertex || reached_from[v] == start ? 1 : 0;
    }
    return count;
  }

  // Adds a string through the terminals in their order, from the root that closes it most cheaply.
  void thread(const std::vector<Vertex>& roots, const std::vector<Vertex>& terminals,
              StatedTree& tree) const {
    if (terminals.empty()) return;
    Vertex above = std::ranges::min(roots, {}, [&](Vertex root) {
      return static_cast<double>(problem_.cost(root, terminals.front())) +
             static_cast<double>(problem_.cost(root, terminals.back()));
    });
    for (const Vertex v : terminals)
      tree.edges.push_back({label(std::exchange(above, v)), label(v)});
  }

  // Adds a group's ring, or else the minimum spanning tree of it and its roots, by Prim's method.
  void span(std::vector<Vertex> roots, const std::vector<Vertex>& terminals,
            StatedTree& tree) const {
    if (roots.empty()) {
      roots.resize(problem_.roots());
      std::iota(roots.begin(), roots.end(), 0);
    }
    if (has_rings(problem_)) return thread(roots, terminals, tree);
    std::vector<Problem::Edge> offers;
    offers.reserve(terminals.size());
    for (const Vertex v : terminals) offers.push_back({kNoVertex, v, kNoEdge});
    const auto offer_from = [&](Vertex u) {
      for (Problem::Edge& offer : offers) {
        if (const Cost cost = problem_.cost(u, offer.v); cost < offer.cost)
          offer = {u, offer.v, cost};
      }
    };
    for (const Vertex root : roots) offer_from(root);
    while (!offers.empty()) {
      const auto cheapest = std::ranges::min_element(offers, {}, &Problem::Edge::cost);
      const Problem::Edge edge = *cheapest;
      if (edge.cost == kNoEdge) return;
      offers.erase(cheapest);
      tree.edges.push_back({label(edge.u), label(edge.v)});
      offer_from(edge.v);
    }
  }

  const BareRows& rows_;
  const Dataset& dataset_;
  const Problem& problem_;
  LabelIndex index_;
};

std::string describe_rows(const Reading& reading) {
  return fmt::format("{}, naming the vertices {}",
                     reading.format == "parents" ? "an array of parents" : "groups of terminals",
                     reading.numbering->description);
}

// Labels come before positions, since a file of labels would often fit as either.
void require_one_reading(const Source& source, const std::vector<Reading>& readings) {
  const Reading& best = readings[0];
  for (const Reading& other : readings) {
    const bool same_format = other.format == best.format;
    if (other.faults > 0 ||
        (same_format && (other.of_vertex == best.of_vertex || !best.numbering->first)))
      continue;
    source.fail(fmt::format(
        "this reads both as {}, and as {}; {}", describe_rows(best), describe_rows(other),
        same_format ? "name them by their labels"
                    : fmt::format("choose with {} or {}", mention("tree-format", "parents"),
                                  mention("tree-format", "groups"))));
  }
}

}  // namespace

bool is_no_parent(std::string_view cell) {
  return cell.empty() || is_among(lower(cell), "-1 -1.0 -9999 - none null nan na root");
}

std::optional<StatedTree> read_bare_rows(const Source& source, const BareRows& rows,
                                         const std::vector<StatedEdge>& edges,
                                         const Dataset& dataset, const std::string& format) {
  const RowReader reader(rows, dataset);
  const std::int64_t edge_faults = edges.empty() ? kMaxSum : reader.faults_of(edges);
  // Pairs of which one names a root are edges, however many are missing.
  const bool pairs = std::ranges::all_of(rows, [](const auto& row) { return row.size() == 2; });
  const bool are_edges = edge_faults == 0 || rows.empty() || (pairs && reader.has_feeder(edges));
  if (format == "edges" || (format.empty() && are_edges)) return std::nullopt;

  const std::vector<Numbering> numberings = numberings_of(dataset);
  std::vector<Reading> readings;
  for (const Numbering& numbering : numberings) {
    if (const std::optional<Reading> parents = reader.as_parents(numbering);
        parents && format != "groups")
      readings.push_back(*parents);
    if (format != "parents") readings.push_back(reader.as_groups(numbering));
  }
  if (readings.empty()) {
    source.fail(
        fmt::format("an array of parents is one row or one column, with an entry for each of "
                    "the {} vertices or each of the {} terminals",
                    dataset.problem.size(), dataset.problem.terminals()));
  }
  std::ranges::stable_sort(readings, {}, &Reading::faults);
  // A shift of all numbers by one could hide a terminal that is missing, so it must mend more.
  const auto by_label = std::ranges::find_if(readings, [&](const Reading& reading) {
    return !reading.numbering->first && reading.format == readings[0].format;
  });
  const Reading& best = readings[0].faults > 0 && by_label->faults <= readings[0].faults + 1
                            ? *by_label
                            : readings[0];
  const bool plausible = best.faults == 0 || (!pairs && best.faults < edge_faults &&
                                              2 * best.faults < dataset.problem.terminals());
  if (format.empty() && !plausible) return std::nullopt;
  require_one_reading(source, readings);

  StatedTree tree;
  tree.notices.push_back(
      fmt::format("{} is read as {}", printable(source.path()), describe_rows(best)));
  if (best.format == "parents") {
    reader.as_parents(*best.numbering, &tree);
  } else {
    reader.as_groups(*best.numbering, &tree);
    tree.notices.back() +=
        has_rings(dataset.problem)
            ? "; each group is a ring, in its order"
            : "; each group is joined by its minimum spanning tree with the root";
  }
  return tree;
}

}  // namespace cmst::io
