// SteinLib's STP format: sections of lines that each start with a keyword, in any letter case.

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "io/read/benchmark/benchmark_readers.hpp"
#include "io/read/benchmark/numbered_graph.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr std::string_view kMagicNumber = "33d32945";

Claim claim_steinlib(const Source& source, const ReadOptions& /*options*/) {
  for (std::string_view text = source.text(); !text.empty();) {
    std::string_view line = take_line(text);
    const std::string word = lower(take_word(line).substr(0, 16));
    if (word.empty() || word[0] == '#') continue;
    const bool section = word == "section" && is_among(lower(trim(line)), "comment comments graph");
    return word == kMagicNumber || section ? Claim::kCertain : Claim::kNone;
  }
  return Claim::kNone;
}

class SteinlibReader {
 public:
  SteinlibReader(const Source& source, const ReadOptions& options)
      : source_(source), options_(options), graph_(source, options, raw_) {}

  RawInstance read() {
    raw_.root_reason = "the lowest number";
    std::string section;
    for (std::string_view text = source_.text(); !text.empty();) {
      std::string_view line = take_line(text);
      if (line.find('"') > line.find('#')) line = line.substr(0, line.find('#'));
      const std::string_view word = take_word(line);
      const std::string key = lower(word);
      if (key == "eof") break;
      if (key.empty() || key == kMagicNumber) continue;
      if (key == "section") {
        section = lower(trim(line));
        if (!is_among(section, "comment comments graph terminals coordinates"))
          skipped_.emplace(fmt::format("SECTION {}", trim(line)));
      } else if (key == "end") {
        section.clear();
      } else if (section.empty()) {
        source_.fail(word.data(), quote(word) + " stands outside any SECTION");
      } else {
        read_line(section, key, word, line);
      }
    }
    graph_.finish();
    note_what_differs();
    return std::move(raw_);
  }

 private:
  void read_line(const std::string& section, const std::string& key, std::string_view word,
                 std::string_view line) {
    if (!is_among(section, "graph terminals coordinates"))
      leave_line(source_, line, raw_.leftovers);
    if (section.starts_with("comment")) {
      line = trim(line);
      if (key == "name")
        raw_.name = line.size() > 1 && line[0] == '"' ? line.substr(1, line.rfind('"') - 1) : line;
    } else if (section == "graph" && is_among(key, "e a")) {
      graph_.add_edge(line, key == "a");
    } else if (section == "graph" && is_among(key, "edges arcs")) {
      graph_.announce_edges(take_word(line));
    } else if (section == "graph" && key == "nodes") {
      graph_.set_vertices(take_word(line));
    } else if (section == "terminals" && is_among(key, "t tp")) {
      terminals_.insert(graph_.vertex(take_word(line)));
      if (key == "tp") skipped_.emplace("the prizes of TP");
    } else if (section == "terminals" && is_among(key, "root rootp")) {
      if (!rooted_) raw_.roots.clear();
      const int root = graph_.vertex(take_word(line));
      if (!contains(raw_.roots, root)) raw_.roots.push_back(root);
      raw_.root_reason = "the file's Root";
      rooted_ = true;
    } else if (section == "coordinates" && key == "dd") {
      place(line);
    } else if ((section == "graph" || section == "terminals") && key != "terminals") {
      // Such as HopLimit. A line of data that is not understood would leave the graph incomplete.
      if (key.size() < 3 || !is_letter(key[0]))
        source_.fail(word.data(), quote(word) + " is no keyword of this section");
      skipped_.emplace(word);
    }
  }

  void place(std::string_view line) {
    const int v = graph_.vertex(take_word(line));
    const std::optional<Decimal> x = parse_decimal(take_word(line));
    const std::optional<Decimal> y = parse_decimal(take_word(line));
    if (!x || !y || std::hypot(x->value(), y->value()) > kMaxCoordinate) return;
    raw_.points.resize(raw_.size());
    raw_.points[v] = {x->value(), y->value()};
    placed_.insert(v);
  }

  void note_what_differs() {
    if (std::ssize(placed_) < raw_.size()) raw_.points.clear();
    if (!terminals_.empty() && rooted_) terminals_.insert(raw_.roots.begin(), raw_.roots.end());
    if (!terminals_.empty() && options_.rules.junctions != RuleOptions::Junctions::kNone) {
      const bool zero = options_.rules.junctions == RuleOptions::Junctions::kZero;
      raw_.demands.assign(raw_.size(), {{0}, &source_, nullptr, zero});
      const std::vector<int> roots = raw_.chosen_roots(source_, options_);
      for (const int v : terminals_)
        raw_.demands[v] = {{contains(roots, v) ? 0 : 1}, &source_, nullptr, true};
    } else if (!terminals_.empty() && std::ssize(terminals_) < raw_.size()) {
      raw_.notices.push_back(fmt::format(
          "only {} of the {} vertices are the file's terminals, but the tree spans them all: "
          "this is no Steiner tree; {} serves only those",
          terminals_.size(), raw_.size(), mention("junctions", "unlisted")));
    }
    if (!skipped_.empty())
      raw_.notices.push_back("skipped " + quote_all({skipped_.begin(), skipped_.end()}));
    raw_.root_is_guess = !rooted_;
    if (!rooted_ && options_.roots.empty())
      raw_.notices.emplace_back(
          fmt::format("the root is vertex 1; {} sets another", mention("root")));
  }

  const Source& source_;
  const ReadOptions& options_;
  RawInstance raw_;
  NumberedGraph graph_;
  bool rooted_ = false;
  std::set<int> terminals_;
  std::set<int> placed_;
  std::set<std::string> skipped_;
};

RawInstance read_steinlib(const Source& source, const ReadOptions& options) {
  return SteinlibReader(source, options).read();
}

}  // namespace

const Reader kSteinlibReader = {"steinlib", "a SteinLib graph", "", claim_steinlib, read_steinlib};

}  // namespace cmst::io
