// The tree for Graphviz.

#include <fmt/format.h>

#include "io/branches.hpp"
#include "io/describe.hpp"
#include "io/text/text.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

// Graphviz expands backslash sequences and HTML entities even within quotes.
std::string dot_string(std::string_view text) {
  std::string result = "\"";
  for (const char c : printable(text)) {
    if (c == '"' || c == '\\') result += '\\';
    result += c;
    if (c == '&') result += "amp;";
  }
  return result + '"';
}

}  // namespace

std::string to_dot(const Dataset& dataset, const Report& report) {
  std::string text =
      fmt::format("digraph cmst {{\n  label={};\n  rankdir=LR;\n  node [penwidth=2];\n",
                  dot_string(dataset.name + ": " + headline(dataset, report)));
  for (Vertex v = 0; v < dataset.problem.roots(); ++v) {
    const bool unopened =
        report.tree.exists() && dataset.problem.roots() > 1 && !contains(report.tree.parent, v);
    text +=
        fmt::format("  v{} [label={}, shape=box, {}];\n", v, dot_string(dataset.labels[v]),
                    unopened ? "style=dashed" : "style=filled, fillcolor=black, fontcolor=white");
  }
  for (const Branch& branch : outline(dataset.problem, report.tree)) {
    const std::string colour = subtree_colour(branch.subtree);
    if (!branch.closing)
      text += fmt::format("  v{} [label={}, color=\"{}\"];\n", branch.child,
                          dot_string(dataset.labels[branch.child]), colour);
    text += fmt::format(R"(  v{0} -> v{1} [label="{2}", cost={2}, load={3}, color="{4}")",
                        branch.parent, branch.child, format_cost(dataset, branch.cost),
                        format_load(dataset, branch.load), colour);
    if (has_lengths(dataset)) {
      text += fmt::format(R"(, length="{}")", dataset.length(branch.parent, branch.child));
    }
    if (const Cable* cable = cable_of(dataset, branch))
      text += ", cable=" + dot_string(cable->name);
    if (dataset.edge_terms().keeps(branch.parent, branch.child)) text += ", kept=true, style=bold";
    if (branch.closing) text += ", closing=true, style=dashed, constraint=false";
    if (dataset.streets) text += ", path=" + dot_string(path_text(dataset, branch));
    text += "];\n";
  }
  return text + "}\n";
}

}  // namespace cmst::io
