// The result for a terminal.

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/branches.hpp"
#include "io/cost_split.hpp"
#include "io/describe.hpp"
#include "io/electrical.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "io/write/write_report.hpp"
#include "model/rings.hpp"

namespace cmst::io {
namespace {

std::string readable_time(double seconds) {
  if (seconds < 100) return fmt::format("{:.{}f} s", seconds, seconds < 1 ? 3 : 1);
  const auto whole = static_cast<std::int64_t>(seconds);
  const std::string days = whole < 86400 ? "" : counted(whole / 86400, "day") + " ";
  return fmt::format("{}{}:{:02}:{:02}", days, whole / 3600 % 24, whole / 60 % 60, whole % 60);
}

/// The latest few.
std::string describe_runs(const std::vector<Report::Run>& runs) {
  constexpr std::size_t kMostListed = 3;
  const std::size_t first = runs.size() - std::min(runs.size(), kMostListed);
  std::string text = first == 0 ? "" : fmt::format("{} earlier", first);
  for (const Report::Run& run : std::span(runs).subspan(first)) {
    add_item(text, readable_time(run.seconds) +
                       (run.recorded() ? " on " + describe_cores(run.ranks, run.threads) : ""));
  }
  return text;
}

// As far as a table fits on a screen.
constexpr int kMostLines = 30;

std::string introduce_roots(const Dataset& dataset) {
  constexpr int kMostNames = 4;
  const int roots = dataset.problem.roots();
  if (roots > kMostNames) return counted(roots, "root");
  std::string text = roots == 1 ? "root " : "roots ";
  for (Vertex v = 0; v < roots; ++v) {
    text.append(v == 0 ? "" : v + 1 == roots ? " and " : ", ").append(printable(dataset.labels[v]));
  }
  return text;
}

std::string describe_parts(const Dataset& dataset, const std::vector<CostPart>& parts) {
  std::string text;
  for (auto [kind, cost] : parts) {
    std::ranges::replace(kind, '_', ' ');
    add_item(text, kind + " " + format_cost(dataset, cost));
  }
  return text;
}

std::string describe_trenches(const std::vector<geometry::Overlaps::Trench>& trenches) {
  std::set<int> cables;
  std::size_t most = 0;
  double length = 0;
  for (const auto& [from, to, sharing] : trenches) {
    cables.insert(sharing.begin(), sharing.end());
    most = std::max(most, sharing.size());
    length += distance_between(to, from);
  }
  return fmt::format("{} cables share a trench over a length of {}, at most {} side by side",
                     cables.size(), format_length(length), most);
}

std::string describe_passes(const Dataset& dataset, const std::vector<Branch>& branches,
                            const std::vector<geometry::Overlaps::Pass>& passes) {
  constexpr std::size_t kMostNamed = 3;
  std::string text;
  for (const auto [cable, site] : std::span(passes).first(std::min(passes.size(), kMostNamed))) {
    add_item(text, fmt::format(
                       "{} to {} passes through {}", quote(dataset.labels[branches[cable].parent]),
                       quote(dataset.labels[branches[cable].child]), quote(dataset.labels[site])));
  }
  if (passes.size() > kMostNamed) text += fmt::format(", and {} more", passes.size() - kMostNamed);
  return text;
}

std::string describe_closing_edges(const Dataset& dataset, const std::vector<Branch>& branches) {
  constexpr int kMostNamed = 4;
  std::string names;
  Total total;
  for (const Branch& branch : branches) {
    if (!branch.closing) continue;
    total.add(dataset, branch);
    if (total.edges <= kMostNamed)
      add_item(names, printable(dataset.labels[branch.child]) + " to " +
                          printable(dataset.labels[branch.root]));
  }
  if (total.edges > kMostNamed) names += fmt::format(" and {} more", total.edges - kMostNamed);
  return fmt::format("{}, closed at a cost of {} by {}", total.edges,
                     format_cost(dataset, total.cost), names);
}

std::string list_paths(const Dataset& dataset, const std::vector<Branch>& branches) {
  if (!dataset.streets) return "";
  if (std::ssize(branches) > kMostLines)
    return fmt::format("\n{} writes the path of each cable\n", mention("output", "FILE.csv"));
  std::string text = fmt::format("\n{:>7} {:>8} {:>11}  path\n",
                                 has_rings(dataset.problem) ? "ring" : "subtree", "load", "cost");
  for (const Branch& branch : branches) {
    text += fmt::format("{:>7} {:>8} {:>11}  {}\n", branch.subtree + 1,
                        format_load(dataset, branch.load), format_cost(dataset, branch.cost),
                        printable(path_text(dataset, branch)));
  }
  return text;
}

std::string list_roots(const Dataset& dataset, const std::vector<Branch>& branches) {
  const int roots = dataset.problem.roots();
  if (roots == 1) return "";
  const auto length = [&](const std::string& cell) {
    return has_lengths(dataset) ? fmt::format(" {:>12}", cell) : "";
  };
  std::string text =
      fmt::format("\n{:>7} {:>8} {:>11}{}  root\n", "feeders", "load", "cost", length("length"));
  auto branch = branches.begin();
  for (Vertex root = 0; root < std::min(roots, kMostLines); ++root) {
    Total total;
    int feeders = 0;
    Load load = 0;
    for (; branch != branches.end() && branch->root == root; ++branch) {
      total.add(dataset, *branch);
      if (branch->parent != root) continue;
      ++feeders;
      load += branch->load;
    }
    text += fmt::format("{:>7} {:>8} {:>11}{}  {}\n", feeders, format_load(dataset, load),
                        format_cost(dataset, total.cost), length(format_length(total.length)),
                        printable(dataset.labels[root]));
  }
  return roots > kMostLines ? text + fmt::format("and {} more\n", roots - kMostLines) : text;
}

std::string list_cables(const Dataset& dataset, const std::vector<Branch>& branches) {
  if (dataset.cables.empty()) return "";
  std::string text =
      fmt::format("\n{:>7} {:>8} {:>11} {:>12}  cable\n", "edges", "capacity", "cost", "length");
  for (const auto& [cable, total] : total_by_cable(dataset, branches)) {
    text += fmt::format("{:>7} {:>8} {:>11} {:>12}  {}\n", total.edges,
                        format_load(dataset, cable->capacity), format_cost(dataset, total.cost),
                        format_length(total.length), printable(cable->name));
  }
  return text;
}

std::string list_subtrees(const Dataset& dataset, const std::vector<Branch>& branches) {
  constexpr std::size_t kWidestList = 70;
  std::string text = fmt::format("\n{:>7} {:>8} {:>11}  terminals\n",
                                 has_rings(dataset.problem) ? "ring" : "subtree", "load", "cost");
  auto branch = branches.begin();
  for (int subtree = 0; subtree < kMostLines && branch != branches.end(); ++subtree) {
    const Load load = branch->load;
    const Vertex root = branch->root;
    Cost cost = 0;
    std::string members;
    int unlisted = 0;
    for (; branch != branches.end() && branch->subtree == subtree; ++branch) {
      cost += branch->cost;
      if (branch->closing) continue;
      if (members.size() > kWidestList) {
        ++unlisted;
      } else {
        add_item(members, printable(dataset.labels[branch->child]));
      }
    }
    if (unlisted > 0) members += fmt::format(" and {} more", unlisted);
    if (dataset.problem.roots() > 1) members.insert(0, printable(dataset.labels[root]) + ": ");
    text += fmt::format("{:>7} {:>8} {:>11}  {}\n", subtree + 1, format_load(dataset, load),
                        format_cost(dataset, cost), members);
  }
  if (branch != branches.end()) {
    text += fmt::format("and {} more; {} writes every edge\n",
                        count_subtrees(branches) - kMostLines, mention("output", "FILE.csv"));
  }
  return text;
}

}  // namespace

std::string to_summary(const Dataset& dataset, const Report& report) {
  std::string text;
  const auto add = [&text](std::string_view key, const std::string& value) {
    text += fmt::format("{:<12} {}\n", key, value);
  };
  add("instance",
      fmt::format("{}: {}, {}, capacity {}", printable(dataset.name),
                  counted(dataset.problem.terminals(), "terminal"), introduce_roots(dataset),
                  format_load(dataset, dataset.problem.capacity())));
  if (!dataset.reading.empty()) add("read", dataset.reading);
  for (const Guess& guess : dataset.guesses) add("guessed", guess.text());
  if (dataset.rounded_by_default) {
    const bool priced = !dataset.cables.empty();
    add(priced ? "edge costs" : "distances",
        fmt::format("rounded to {}, which keeps six significant digits of the longest{} (see {})",
                    counted(dataset.cost_decimals, "decimal"), priced ? " edge's" : "",
                    mention("decimals")));
  }
  add("status", report.status);
  add("cost", report.tree.exists() ? format_cost(dataset, report.tree.cost) : "none");
  if (const std::vector<CostPart> parts = split_cost(dataset, report.tree); parts.size() > 1)
    add("of which", describe_parts(dataset, parts));
  if (report.lower_bound != kNoTree) add("lower bound", format_cost(dataset, report.lower_bound));
  if (report.tree.exists())
    add("gap", format_gap(relative_gap(report.tree.cost, report.lower_bound)));
  add("search",
      fmt::format("{}, {} on {}, {}", report.algorithm, counted(report.nodes, "node"),
                  describe_cores(report.ranks, report.threads), readable_time(report.seconds)));
  if (report.runs.size() > 1) add("runs", describe_runs(report.runs));
  const std::vector<Branch> branches = outline(dataset.problem, report.tree);
  if (branches.empty()) return text;
  if (!dataset.cables.empty()) {
    Total total;
    for (const Branch& branch : branches) total.add(dataset, branch);
    add("length", format_length(total.length));
  }
  if (const auto electrical = electrical_result(dataset, branches)) {
    const std::string priced = !prices_losses(dataset)
                                   ? ""
                                   : fmt::format(", which cost {}; the cables cost {}",
                                                 format_cost(dataset, electrical->loss_cost),
                                                 format_cost(dataset, electrical->cable_cost));
    add("losses",
        fmt::format("{} kW at full power{}", format_length(electrical->lost_kilowatts), priced));
    add("voltage drop",
        fmt::format("at most {} V ({:.2f}%), at {}", format_length(electrical->drop_volts),
                    100 * electrical->drop_share, quote(dataset.labels[electrical->drop_at])));
  }
  if (has_rings(dataset.problem)) add("rings", describe_closing_edges(dataset, branches));
  const auto [trenches, passes] = overlaps_of(dataset, branches);
  if (!trenches.empty()) add("trenches", describe_trenches(trenches));
  if (!passes.empty()) add("sites passed", describe_passes(dataset, branches, passes));
  return text + list_roots(dataset, branches) + list_cables(dataset, branches) +
         list_subtrees(dataset, branches) + list_paths(dataset, branches);
}

}  // namespace cmst::io
