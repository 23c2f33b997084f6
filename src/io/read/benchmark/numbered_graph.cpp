#include "io/read/benchmark/numbered_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "io/text/text.hpp"

namespace cmst::io {

std::int64_t NumberedGraph::count(std::string_view word) const {
  const std::optional<std::int64_t> number = parse_count(word);
  if (!number) source_.fail(word.data(), "expected a count, not " + quote(word));
  return *number;
}

void NumberedGraph::set_vertices(std::string_view word) {
  if (raw_.size() > 0) source_.fail(word.data(), "the vertices are counted twice");
  require_size(source_, word.data(), count(word));
  raw_.number_vertices(static_cast<int>(count(word)));
}

void NumberedGraph::announce_edges(std::string_view word) {
  announced_ = std::min(announced_ + count(word), kMaxSum);
  announced_at_ = word.data();
}

int NumberedGraph::vertex(std::string_view word) const {
  if (raw_.size() == 0)
    source_.fail(word.data(), "a vertex is named before the vertices are counted");
  const std::optional<std::int64_t> number = parse_count(word);
  if (!number || *number < 1 || *number > raw_.size()) {
    source_.fail(word.data(),
                 fmt::format("{} is not a vertex from 1 to {}", quote(word), raw_.size()));
  }
  return static_cast<int>(*number) - 1;
}

void NumberedGraph::add_edge(std::string_view words, bool directed) {
  const char* const where = words.data();
  int from = vertex(take_word(words));
  int to = vertex(take_word(words));
  const std::string_view word = take_word(words);
  if (word.empty()) source_.fail(where, "the edge has no cost");
  if (!trim(words).empty())
    source_.fail(where, "expected two vertices and one cost, but more follows");
  const std::optional<Decimal> cost = parse_decimal(word);
  if (!cost) source_.fail(where, "the cost " + why_not_a_number(word));
  ++listed_;
  directed_ |= directed;
  if (from == to || list_.costs.is_no_edge(*cost)) return;
  if (!directed && from > to) std::swap(from, to);
  list_.ends.push_back({from, to, where});
  list_.costs.add(*cost, where);
}

// These formats allow parallel edges, of which a tree can only want the cheapest.
void NumberedGraph::keep_cheapest() {
  list_.costs.settle(raw_.size());
  const auto key = [this](int from, int to) { return std::int64_t{from} * raw_.size() + to; };
  std::unordered_map<std::int64_t, Cost> cheapest;
  const std::vector<Cost>& costs = list_.costs.values();
  for (std::size_t i = 0; i < costs.size(); ++i) {
    Cost& least =
        cheapest.try_emplace(key(list_.ends[i].from, list_.ends[i].to), costs[i]).first->second;
    least = std::min(least, costs[i]);
  }
  std::int64_t dearer = 0;
  std::int64_t one_way = 0;
  for (std::size_t i = 0; i < costs.size(); ++i) {
    const auto [from, to, where] = list_.ends[i];
    const Cost least = cheapest[key(from, to)];
    dearer += costs[i] > least ? 1 : 0;
    one_way += directed_ && !cheapest.contains(key(to, from)) ? 1 : 0;
    list_.costs.set(i, least);
  }
  if (dearer > 0)
    raw_.notices.push_back(fmt::format("edges that are skipped beside a cheaper one: {}", dearer));
  if (one_way > 0)
    raw_.notices.push_back(
        fmt::format("arcs without a way back: {}; they count both ways", one_way));
}

void NumberedGraph::finish() {
  if (raw_.size() == 0) source_.fail("the file does not count its vertices");
  if (announced_at_ != nullptr && listed_ != announced_) {
    source_.fail(announced_at_, fmt::format("this line counts {} edges, but the file has {}",
                                            announced_, listed_));
  }
  keep_cheapest();
  raw_.costs = std::move(list_);
}

}  // namespace cmst::io
