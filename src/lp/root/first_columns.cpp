#include "lp/root/first_columns.hpp"

#include <set>
#include <utility>

#include "lp/columns/arc_pricer.hpp"

namespace cmst::lp {
namespace {

// For each vertex: a few bases' worth of columns from good trees, and from the ascent.
constexpr int kColumnsFromTrees = 8;
constexpr int kColumnsFromAscent = 5;

std::vector<Column> single_arcs(const Arcs& arcs, const std::vector<Column>& subtrees) {
  std::set<std::pair<Vertex, Vertex>> chosen;
  for (const Arc& arc : arcs.all()) chosen.emplace(arc.tail, arc.head);
  for (const Column& subtree : subtrees) {
    for (const Step& step : subtree) chosen.emplace(step.tail, step.head);
  }
  std::vector<Column> columns;
  columns.reserve(chosen.size());
  for (const auto& [tail, head] : chosen) columns.push_back({{tail, head, 0}});
  return columns;
}

}  // namespace

Start with_first_columns(const Network& network, const TreeFinder& finder, Start start) {
  const Arcs& arcs = *start.domain.arcs;
  std::vector<Column> columns = finder.good_subtrees(kColumnsFromTrees * network.size());
  if (!start.domain.formulation.subtrees)
    columns = single_arcs(*short_arcs<kFirstArcs>(network, arcs), columns);
  for (Column& column : columns) {
    if (!start.domain.allows(column)) continue;
    start.layout.columns.push_back(std::make_shared<Column>(std::move(column)));
  }
  start.layout.basic.clear();
  return start;
}

Start on_arcs(const Network& network) {
  return {{Formulation::kArcs, std::make_shared<Arcs>(network)}, first_layout(network)};
}

Start on_qarbs(const Network& network, std::shared_ptr<const Arcs> arcs, Ascent* ascent) {
  Start start{{Formulation::kQArbs, std::move(arcs)}, first_layout(network)};
  Layout& layout = start.layout;
  if (ascent != nullptr) {
    for (Column& column : ascent->subtrees(kColumnsFromAscent * network.size())) {
      if (start.domain.allows(column))
        layout.columns.push_back(std::make_shared<Column>(std::move(column)));
    }
  }
  return start;
}

}  // namespace cmst::lp
