#include "io/write/verdict_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/describe.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "io/write/json_text.hpp"
#include "model/rings.hpp"

namespace cmst::io {
namespace {

constexpr std::ptrdiff_t kMostViolationsShown = 20;

std::ptrdiff_t count_feeders(const Dataset& dataset, const CheckedTree& checked) {
  return std::ranges::count_if(checked.edges, [&](const PricedEdge& edge) {
    return dataset.problem.is_root(edge.parent) && !edge.closing;
  });
}

std::string largest_load(const Dataset& dataset, const CheckedTree& checked) {
  Load largest = 0;
  for (const PricedEdge& edge : checked.edges) largest = std::max(largest, edge.load);
  return format_load(dataset, largest);
}

}  // namespace

std::string verdict_to_text(const Dataset& dataset, const CheckedTree& checked) {
  if (checked.valid()) {
    return fmt::format(
        "valid: cost {}, {}, largest load {} of {}\n",
        format_cost(dataset, checked.cost.value_or(0)),
        counted(count_feeders(dataset, checked), has_rings(dataset.problem) ? "ring" : "subtree"),
        largest_load(dataset, checked), format_load(dataset, dataset.problem.capacity()));
  }
  std::string text;
  const std::ptrdiff_t shown = std::min(std::ssize(checked.violations), kMostViolationsShown);
  for (std::ptrdiff_t i = 0; i < shown; ++i)
    text += "not valid: " + checked.violations[i].text + '\n';
  if (shown == std::ssize(checked.violations)) return text;
  return text + fmt::format("and {} more, which {} lists\n", std::ssize(checked.violations) - shown,
                            mention("json"));
}

std::string verdict_to_json(const Dataset& dataset, const CheckedTree& checked) {
  std::vector<std::string> violations;
  for (const auto& [kind, text, vertices] : checked.violations) {
    std::string labels;
    for (const Vertex v : vertices) add_item(labels, json(dataset.labels[v]));
    violations.push_back(fmt::format(R"({{"kind": {}, "message": {}, "vertices": [{}]}})",
                                     json(kind), json(text), labels));
  }
  std::vector<std::string> edges;
  std::vector<std::string> closing_edges;
  for (const PricedEdge& edge : checked.edges)
    (edge.closing ? closing_edges : edges).push_back('{' + json_members(dataset, edge) + '}');
  std::vector<std::string> members = {
      fmt::format(R"("valid": {})", checked.valid()),
      fmt::format(R"("as_drawn": {})", checked.as_drawn),
      R"("instance": )" + json(dataset.name),
      R"("cost": )" + json_cost(dataset, checked.cost.value_or(kNoTree)),
      R"("capacity": )" + format_load(dataset, dataset.problem.capacity()),
      fmt::format(R"("subtrees": {})", count_feeders(dataset, checked)),
      R"("largest_load": )" + largest_load(dataset, checked),
      R"("violations": )" + enclose('[', violations, ']'),
      R"("edges": )" + enclose('[', edges, ']')};
  if (has_rings(dataset.problem))
    members.push_back(R"("closing_edges": )" + enclose('[', closing_edges, ']'));
  members.push_back(R"("notices": )" + json_notices(dataset, checked.notices));
  return enclose('{', members, '}', "") + '\n';
}

}  // namespace cmst::io
