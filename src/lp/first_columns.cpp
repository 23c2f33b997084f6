#include "lp/first_columns.hpp"

#include <set>
#include <utility>

#include "lp/columns/arc_pricer.hpp"

namespace cmst::lp {
namespace {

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

// With many levels of load, pricing costs more than the linear program. Most of its calls are then
// made on the short arcs alone, in a relaxation whose bounds are not used.
Start with_first_columns(const Network& network, Effort& effort, Random& random, TreeFinder& finder,
                         Start start) {
  const Arcs& arcs = *start.domain.arcs;
  const bool on_arcs = start.domain.formulation == Formulation::kArcs;
  std::vector<Column> columns = finder.good_subtrees(8 * network.size());
  if (on_arcs) columns = single_arcs(*short_arcs<kFirstArcs>(network, arcs), columns);
  for (Column& column : columns) {
    if (!start.domain.allows(column)) continue;
    start.layout.columns.push_back(std::make_shared<Column>(std::move(column)));
  }
  start.layout.basic.clear();
  if (on_arcs || network.capacity() < 50) return start;

  const Domain narrow{Formulation::kSubtrees, short_arcs<kRehearsalArcs>(network, arcs), nullptr};
  Relaxation rehearsal(network, effort, random, nullptr);
  rehearsal.load({narrow, start.layout}, {});
  for (int pauses = 0; pauses < 5 && !rehearsal.converge(3e8); ++pauses) {
    finder.keep_pace(rehearsal);
  }
  start.layout = rehearsal.save().layout;
  return start;
}

}  // namespace cmst::lp
