// DIMACS graphs: "p sp N M" and lines "a U V COST", or "p edge N M" and lines "e U V COST".

#include <fmt/format.h>

#include "io/read/benchmark/benchmark_readers.hpp"
#include "io/read/benchmark/numbered_graph.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

bool is_remark(std::string_view kind) { return kind.empty() || kind[0] == 'c' || kind[0] == '#'; }

Claim claim_dimacs(const Source& source, const ReadOptions& /*options*/) {
  for (std::string_view text = source.text(); !text.empty();) {
    std::string_view line = take_line(text);
    const std::string_view kind = take_word(line);
    if (is_remark(kind)) continue;
    const std::string_view problem = take_word(line);
    const bool stated = kind == "p" && !parse_decimal(problem) && parse_count(take_word(line)) &&
                        parse_count(take_word(line));
    return stated ? Claim::kCertain : Claim::kNone;
  }
  return Claim::kNone;
}

RawInstance read_dimacs(const Source& source, const ReadOptions& options) {
  RawInstance raw;
  raw.root_reason = "the lowest number";
  raw.root_is_guess = true;
  NumberedGraph graph(source, options, raw);
  int skipped = 0;
  for (std::string_view text = source.text(); !text.empty();) {
    std::string_view line = take_line(text);
    const std::string_view kind = take_word(line);
    if (is_remark(kind) || is_among(kind, "n v d x s t")) leave_line(source, line, raw.leftovers);
    if (is_remark(kind)) continue;
    if (kind == "p") {
      if (const std::string_view problem = take_word(line); is_among(problem, "max min asn cnf")) {
        source.fail(
            kind.data(),
            fmt::format("a DIMACS problem of the kind {} is not a graph with one cost to an edge; "
                        "the kinds sp and edge are",
                        quote(problem)));
      }
      graph.set_vertices(take_word(line));
      graph.announce_edges(take_word(line));
    } else if (kind == "a" || kind == "e") {
      graph.add_edge(line, kind == "a");
    } else if (is_among(kind, "n v d x s t")) {
      ++skipped;
    } else {
      source.fail(kind.data(), "a DIMACS line starts with c, p, a or e, not with " + quote(kind));
    }
  }
  graph.finish();
  if (skipped > 0) {
    raw.notices.push_back(fmt::format(
        "lines about vertices that are skipped: {}; each demand is 1, unless {} gives it", skipped,
        mention("demands")));
  }
  if (options.roots.empty())
    raw.notices.emplace_back(fmt::format("the root is vertex 1; {} sets another", mention("root")));
  return raw;
}

}  // namespace

const Reader kDimacsReader = {"dimacs", "a DIMACS graph", "", claim_dimacs, read_dimacs};

}  // namespace cmst::io
