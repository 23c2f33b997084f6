#include "io/write/export.hpp"

#include <fmt/format.h>

#include <iterator>

#include "io/text/decimal.hpp"
#include "io/text/files.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "io/write/flow_model.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

template <class... Values>
void print(std::string& text, fmt::format_string<Values...> format, Values&&... values) {
  text += fmt::format(format, std::forward<Values>(values)...);
}

// Readers of these formats split at colons and spaces, and some seek keywords anywhere in a line.
std::string plain_name(const std::string& name) {
  std::string plain = name.substr(0, 60);
  for (char& c : plain) c = is_letter(c) || is_digit(c) || c == '.' ? c : '-';
  return plain.empty() ? "instance" : contains(plain, "EOF") ? lower(plain) : plain;
}

bool lacks_edges(const Problem& problem) {
  for (Vertex u = 0; u < problem.size(); ++u) {
    for (Vertex v = 0; v < u; ++v) {
      if (!problem.has_edge(u, v)) return true;
    }
  }
  return false;
}

std::string to_vrp(const Dataset& dataset) {
  const Problem& problem = dataset.problem;
  const int size = problem.size();
  if (size > kMaxMatrixVertices) {
    throw InputError(fmt::format("a .vrp file holds a matrix, of at most {} vertices and not {}",
                                 kMaxMatrixVertices, size));
  }
  std::string text;
  print(text,
        "NAME : {}\nCOMMENT : capacitated minimum spanning tree, with costs times 10^{} and "
        "demands times 10^{}\nTYPE : CVRP\nDIMENSION : {}\nCAPACITY : {}\n"
        "EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\n",
        plain_name(dataset.name), dataset.cost_decimals, dataset.load_decimals, size,
        problem.capacity());
  // It is dearer than any tree, so a program that takes it for a cost still avoids it if it can.
  const Cost no_edge = problem.dearest_edge() * size + 1;
  if (lacks_edges(problem)) print(text, "NO_EDGE : {}\n", no_edge);
  text += "EDGE_WEIGHT_SECTION\n";
  for (Vertex u = 0; u < size; ++u) {
    for (Vertex v = 0; v < size; ++v) {
      const Cost cost = u == v ? 0 : problem.cost(u, v);
      print(text, "{}{}", cost == kNoEdge ? no_edge : cost, v + 1 < size ? ' ' : '\n');
    }
  }
  text += "DEMAND_SECTION\n";
  for (Vertex v = 0; v < size; ++v) print(text, "{} {}\n", v + 1, problem.demand(v));
  text += "DEPOT_SECTION\n";
  for (Vertex v = 0; v < problem.roots(); ++v) print(text, "{}\n", v + 1);
  text += dataset.points.empty() ? "-1\n" : "-1\nDISPLAY_DATA_SECTION\n";
  for (int v = 0; const auto& [x, y] : dataset.points) print(text, "{} {} {}\n", ++v, x, y);
  // Readers stop at EOF, so no label can be taken for a keyword.
  text += "EOF\n";
  for (Vertex v = 0; v < size; ++v) print(text, "{} {}\n", v + 1, printable(dataset.labels[v]));
  return text;
}

/// What the variables mean and who the vertices are, in lines that start with `mark`.
std::string legend(const Dataset& dataset, char mark) {
  std::string text;
  print(text,
        "{0} The capacitated minimum spanning tree of {1}, as a flow model.\n"
        "{0} x_u_v is 1 if vertex u is the parent of vertex v. The vertices are:\n",
        mark, plain_name(dataset.name));
  for (int v = 0; const std::string& label : dataset.labels)
    print(text, "{} {} {}\n", mark, ++v, quote(label));
  return text;
}

// CPLEX's LP format. Its lines are short, and each sum needs a term.
std::string to_lp(const Dataset& dataset, const FlowModel& model) {
  std::string text = legend(dataset, '\\') + "Minimize\n cost:";
  const auto add_term = [&text](std::size_t place, std::string_view factor, std::string_view name) {
    constexpr std::size_t kTermsPerLine = 5;
    const bool negative = take_any(factor, {"-"});
    print(text, "{} {} {} {}", place % kTermsPerLine == kTermsPerLine - 1 ? "\n " : "",
          negative ? '-' : '+', factor, name);
  };
  std::size_t arcs = 0;
  for (const FlowModel::Column& column : model.columns) {
    if (column.binary)
      add_term(arcs++, format_scaled(column.cost, dataset.cost_decimals), column.name);
  }
  text += arcs == 0 ? " 0 nothing\nSubject To\n" : "\nSubject To\n";
  for (const FlowModel::Row& row : model.rows) {
    print(text, " {}:{}", row.name, row.terms.empty() ? " 0 nothing" : "");
    for (std::size_t place = 0; const auto& [column, factor] : row.terms)
      add_term(place++, std::to_string(factor), model.columns[column].name);
    print(text, " {} {}\n", row.equality ? "=" : "<=", row.right_side);
  }
  text += "Binaries\n";
  for (const FlowModel::Column& column : model.columns) {
    if (column.binary) print(text, " {}\n", column.name);
  }
  return text + "End\n";
}

// Free MPS, since the names are longer than eight characters.
std::string to_mps(const Dataset& dataset, const FlowModel& model) {
  std::string text = legend(dataset, '*');
  print(text, "NAME {}\nROWS\n N cost\n", plain_name(dataset.name));
  std::vector<std::string> entries(model.columns.size());
  for (const FlowModel::Row& row : model.rows) {
    print(text, " {} {}\n", row.equality ? 'E' : 'L', row.name);
    for (const auto& [column, factor] : row.terms)
      print(entries[column], "    {} {} {}\n", model.columns[column].name, row.name, factor);
  }
  text += "COLUMNS\n";
  for (const bool binary : {true, false}) {
    print(text, "    MARKER 'MARKER' '{}'\n", binary ? "INTORG" : "INTEND");
    for (std::size_t at = 0; at < entries.size(); ++at) {
      const FlowModel::Column& column = model.columns[at];
      if (column.binary != binary) continue;
      if (binary)
        print(text, "    {} cost {}\n", column.name,
              format_scaled(column.cost, dataset.cost_decimals));
      text += entries[at];
    }
  }
  text += "RHS\n";
  for (const FlowModel::Row& row : model.rows) {
    if (row.right_side != 0) print(text, "    RHS {} {}\n", row.name, row.right_side);
  }
  text += "BOUNDS\n";
  for (const FlowModel::Column& column : model.columns) {
    if (column.binary) print(text, " UP BOUND {} 1\n", column.name);
  }
  return text + "ENDATA\n";
}

void refuse_rules(const std::string& path, const Dataset& dataset) {
  std::string names;
  for (const RulePtr& rule : dataset.problem.rules()) add_item(names, rule->name(), " or ");
  if (names.empty()) return;
  throw InputError(fmt::format(
      "{}: the format cannot hold {}; leave out the rule's option. For rules that the instance's "
      "file brings, give {} or {}",
      printable(path), names, mention("cables", "none"),
      mention("columns", "max_feeders=none,max_load=none,opening_cost=none")));
}

}  // namespace

std::string export_instance(const std::string& path, const Dataset& dataset) {
  const std::string extension = extension_of(path);
  if (!is_among(extension, ".vrp .lp .mps"))
    throw InputError(printable(path) + ": an instance is exported as .vrp, .lp or .mps");
  refuse_rules(path, dataset);
  if (extension == ".vrp") return to_vrp(dataset);
  const FlowModel model = flow_model(dataset.problem);
  return extension == ".lp" ? to_lp(dataset, model) : to_mps(dataset, model);
}

}  // namespace cmst::io
