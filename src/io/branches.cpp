#include "io/branches.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "io/describe.hpp"
#include "model/rings.hpp"
#include "rules/detours.hpp"

namespace cmst::io {

std::vector<Branch> outline(const Problem& problem, const Tree& tree) {
  if (!tree.exists()) return {};
  const Verdict verdict = rules::check_layout(problem, tree);
  if (!verdict.valid() || verdict.cost != tree.cost) {
    throw std::logic_error("the tree to report does not pass the check");
  }
  std::vector<std::vector<Vertex>> children(problem.size());
  for (Vertex v = problem.size() - 1; !problem.is_root(v); --v) {
    children[tree.parent[v]].push_back(v);
  }
  std::vector<Branch> branches;
  int subtree = -1;
  for (Vertex root = 0; root < problem.roots(); ++root) {
    for (std::vector<Vertex> stack = children[root]; !stack.empty();) {
      const Vertex v = stack.back();
      stack.pop_back();
      const Vertex parent = tree.parent[v];
      const Load load = verdict.load[v];
      if (parent == root) ++subtree;
      const Load rated = rated_load(problem, load);
      branches.push_back(
          {parent, v, rules::cost_in(problem, tree, {parent, v}, rated), load, subtree, root});
      if (children[v].empty() && has_rings(problem))
        branches.push_back(
            {root, v, rules::cost_in(problem, tree, {root, v}, rated), 0, subtree, root, true});
      stack.insert(stack.end(), children[v].begin(), children[v].end());
    }
  }
  return branches;
}

int count_subtrees(const std::vector<Branch>& branches) {
  return branches.empty() ? 0 : branches.back().subtree + 1;
}

// With leading zeros, so that the names sort as their numbers do.
std::string feeder_name(int subtree, int subtrees) {
  return fmt::format("F{:0{}}", subtree + 1, std::to_string(subtrees).size());
}

std::vector<std::string> cable_names(const std::vector<Branch>& branches) {
  const int subtrees = count_subtrees(branches);
  std::vector<int> sizes(subtrees, 0);
  std::vector<int> places;
  places.reserve(branches.size());
  for (const Branch& branch : branches) places.push_back(++sizes[branch.subtree]);
  const std::size_t digits = sizes.empty() ? 0 : std::to_string(std::ranges::max(sizes)).size();
  std::vector<std::string> names;
  names.reserve(branches.size());
  for (const Branch& branch : branches)
    names.push_back(fmt::format("{}-{:0{}}", feeder_name(branch.subtree, subtrees),
                                places[names.size()], digits));
  return names;
}

std::string path_text(const Dataset& dataset, const Branch& branch) {
  std::string text;
  for (const std::string& label : dataset.path(branch.parent, branch.child))
    text.append(text.empty() ? "" : " > ").append(label);
  return text;
}

const Cable* cable_of(const Dataset& dataset, const Branch& branch) {
  return dataset.cable_for(branch.load);
}

double order_length(const Dataset& dataset, const Branch& branch) {
  return dataset.length(branch.parent, branch.child) + dataset.edge_terms().extra_length;
}

bool has_own_cost(const Dataset& dataset, const Branch& branch) {
  return dataset.edge_terms().own_cost(branch.parent, branch.child).has_value();
}

bool prices_losses(const Dataset& dataset) {
  return std::ranges::any_of(dataset.cables,
                             [](const Cable& cable) { return cable.loss_price > 0; });
}

geometry::Overlaps overlaps_of(const Dataset& dataset, const std::vector<Branch>& branches) {
  if (!dataset.routes) return {};
  std::vector<std::pair<int, int>> cables;
  cables.reserve(branches.size());
  for (const Branch& branch : branches) cables.emplace_back(branch.parent, branch.child);
  return geometry::find_overlaps(*dataset.routes, cables);
}

void Total::add(const Dataset& dataset, const Branch& branch) {
  ++edges;
  if (has_lengths(dataset)) length += dataset.length(branch.parent, branch.child);
  cost += branch.cost;
}

std::vector<CableTotal> total_by_cable(const Dataset& dataset,
                                       const std::vector<Branch>& branches) {
  if (dataset.cables.empty()) return {};
  std::vector<CableTotal> totals;
  totals.reserve(dataset.cables.size());
  for (const Cable& cable : dataset.cables) totals.push_back({&cable, {}});
  for (const Branch& branch : branches) {
    totals[cable_of(dataset, branch) - dataset.cables.data()].total.add(dataset, branch);
  }
  std::erase_if(totals, [](const CableTotal& row) { return row.total.edges == 0; });
  std::ranges::stable_sort(totals, {}, [](const CableTotal& row) { return row.cable->capacity; });
  return totals;
}

std::string format_length(double length) {
  return length == 0 || length >= 10 ? fmt::format("{:.2f}", length)
                                     : fmt::format("{:#.4g}", length);
}

std::string format_gap(double gap) {
  return gap > 0 && gap < 1e-4 ? "under 0.01%" : fmt::format("{:.2f}%", 100 * gap);
}

std::string headline(const Dataset& dataset, const Report& report) {
  if (report.lower_bound == kNoTree && !report.tree.exists()) return "infeasible: no tree exists";
  if (report.status == "not searched") return report.status;
  const std::string bound = format_cost(dataset, report.lower_bound);
  if (!report.tree.exists())
    return fmt::format("no tree yet ({}), lower bound {}", report.status, bound);
  const std::string cost = format_cost(dataset, report.tree.cost);
  if (report.status == "optimal") return fmt::format("cost {}, optimal", cost);
  return fmt::format("cost {}, not proven optimal ({}): lower bound {}, gap {}", cost,
                     report.status, bound,
                     format_gap(relative_gap(report.tree.cost, report.lower_bound)));
}

// Steps of the golden angle keep hues apart however many there are; three levels of lightness part
// those that still come close.
std::string subtree_colour(int subtree) {
  constexpr const char* kFirst[] = {"#0072b2", "#e69f00", "#009e73", "#d1342b", "#8a4fbf",
                                    "#45b4e6", "#8c5a2b", "#e470b4", "#8fae1b", "#24357a",
                                    "#7a1745", "#6b7b86", "#2fc9b0", "#ff7a45", "#1d5c2e",
                                    "#b79cf0", "#c9b37e", "#c219c2", "#6f8cff", "#5c5410"};
  if (subtree < std::ssize(kFirst)) return kFirst[subtree];
  const double hue = std::fmod(subtree * 137.50776, 360) / 30;
  const double lightness = 0.30 + 0.14 * (subtree % 3);
  const auto channel = [&](int offset) {
    const double k = std::fmod(offset + hue, 12);
    const double swing = 0.7 * std::min(lightness, 1 - lightness);
    return std::lround(255 * (lightness - swing * std::clamp(std::min(k - 3, 9 - k), -1.0, 1.0)));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(0), channel(8), channel(4));
}

}  // namespace cmst::io
