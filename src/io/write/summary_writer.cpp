// The result for a terminal.

#include <fmt/format.h>

#include "io/branches.hpp"
#include "io/describe.hpp"
#include "io/text/text.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

std::string readable_time(double seconds) {
  if (seconds < 100) return fmt::format("{:.{}f} s", seconds, seconds < 1 ? 3 : 1);
  const auto whole = static_cast<std::int64_t>(seconds);
  const std::string days = whole < 86400 ? "" : counted(whole / 86400, "day") + " ";
  return fmt::format("{}{}:{:02}:{:02}", days, whole / 3600 % 24, whole / 60 % 60, whole % 60);
}

// A line for each subtree, as far as that fits on a screen.
std::string list_subtrees(const Dataset& dataset, const std::vector<Branch>& branches) {
  constexpr int kMostLines = 30;
  constexpr std::size_t kWidestList = 70;
  std::string text = fmt::format("\n{:>7} {:>8} {:>11}  terminals\n", "subtree", "load", "cost");
  auto branch = branches.begin();
  for (int subtree = 0; subtree < kMostLines && branch != branches.end(); ++subtree) {
    const Load load = branch->load;
    Cost cost = 0;
    std::string members;
    int unlisted = 0;
    for (; branch != branches.end() && branch->subtree == subtree; ++branch) {
      cost += branch->cost;
      if (members.size() > kWidestList) {
        ++unlisted;
      } else {
        members.append(members.empty() ? "" : ", ")
            .append(printable(dataset.labels[branch->child]));
      }
    }
    if (unlisted > 0) members += fmt::format(" and {} more", unlisted);
    text += fmt::format("{:>7} {:>8} {:>11}  {}\n", subtree + 1, format_load(dataset, load),
                        format_cost(dataset, cost), members);
  }
  if (branch != branches.end()) {
    text += fmt::format("and {} more; -o FILE.csv writes every edge\n",
                        count_subtrees(branches) - kMostLines);
  }
  return text;
}

}  // namespace

std::string to_summary(const Dataset& dataset, const Report& report) {
  std::string text;
  const auto add = [&text](std::string_view key, const std::string& value) {
    text += fmt::format("{:<12} {}\n", key, value);
  };
  add("instance", fmt::format("{}: {}, root {}, capacity {}", printable(dataset.name),
                              counted(dataset.problem.terminals(), "terminal"),
                              printable(dataset.labels[kRoot]),
                              format_load(dataset, dataset.problem.capacity())));
  if (!dataset.reading.empty()) add("read", dataset.reading);
  if (dataset.rounded_by_default) {
    add("distances", fmt::format("rounded to {}, which keeps six significant digits of the longest "
                                 "(see --decimals)",
                                 counted(dataset.cost_decimals, "decimal")));
  }
  add("status", report.status);
  add("cost", report.tree.exists() ? format_cost(dataset, report.tree.cost) : "none");
  if (report.lower_bound != kNoTree) add("lower bound", format_cost(dataset, report.lower_bound));
  if (report.tree.exists())
    add("gap", format_gap(relative_gap(report.tree.cost, report.lower_bound)));
  add("search", fmt::format("{}, {} on {}, {}", report.algorithm, counted(report.nodes, "node"),
                            counted(report.ranks, "rank"), readable_time(report.seconds)));
  const std::vector<Branch> branches = outline(dataset.problem, report.tree);
  return branches.empty() ? text : text + list_subtrees(dataset, branches);
}

}  // namespace cmst::io
