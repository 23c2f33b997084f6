#include "rings/row.hpp"

#include <functional>

#include "model/errors.hpp"

namespace cmst::rings {

using Kind = Row::Kind;

double Row::coefficient(const Instance& instance, const Ring& ring) const {
  if (kind == Kind::kOpen || (root != kNoVertex && root != ring.root)) return 0;
  if (kind == Kind::kRings) return 1;
  if (kind == Kind::kLoad) return static_cast<double>(instance.load(ring));
  if (kind == Kind::kServed)
    return -static_cast<double>(std::ranges::count(ring.stops, members[0]));
  int sum = 0;
  if (kind == Kind::kEdges) {
    ring.for_each_cable([&](Vertex u, Vertex v) {
      if (marks[u] != kMember || marks[v] != kMember) return;
      const auto found =
          std::ranges::lower_bound(edges, Edge(u, v), {}, &std::pair<Edge, int>::first);
      if (found != edges.end() && found->first == Edge(u, v)) sum += found->second;
    });
    return ring.lone() ? sum / 2 : sum;
  }
  // Whether the last stop was in the set, or whether a visit to the triple is remembered.
  bool held = false;
  for (const Vertex v : ring.stops) {
    const bool member = marks[v] == kMember;
    if (kind == Kind::kEntries) {
      sum += member && !held ? 1 : 0;
      held = member;
    } else {
      sum += member && held ? 1 : 0;
      held = marks[v] != kOutside && held != member;
    }
  }
  return sum;
}

double Row::coefficient(Vertex open_root) const {
  return (kind == Kind::kOpen || kind == Kind::kServed) && (root == kNoVertex || root == open_root)
             ? 1
             : 0;
}

Row Row::opposite() const {
  Row other = *this;
  other.at_least = !at_least;
  other.limit += at_least ? -1 : 1;
  return other;
}

Row row_on_edges(const Instance& instance, std::vector<std::pair<Edge, int>> edges, bool at_least,
                 Load limit) {
  Row row{Kind::kEdges, at_least, limit};
  row.marks.resize(instance.size());
  for (const auto& [edge, weight] : edges)
    row.marks[edge.low] = row.marks[edge.high] = Row::kMember;
  std::ranges::sort(edges);
  row.edges = std::move(edges);
  return row;
}

Row row_on_set(const Instance& instance, Kind kind, std::vector<Vertex> members, bool at_least,
               Load limit) {
  Row row{kind, at_least, limit};
  row.marks.resize(instance.size());
  for (const Vertex v : members) row.marks[v] = Row::kMember;
  std::ranges::sort(members);
  row.members = std::move(members);
  return row;
}

std::vector<RowPtr> rows_of_terms(const Instance& instance) {
  const RingTerms& terms = instance.terms();
  std::vector<RowPtr> rows;
  const auto add = [&rows](Row row) {
    row.lasting = true;
    rows.push_back(std::make_shared<const Row>(std::move(row)));
  };
  add({Kind::kRings, true, terms.least_rings});
  if (terms.most_rings < instance.terminals()) add({Kind::kRings, false, terms.most_rings});
  if (terms.most_roots < instance.roots()) add({Kind::kOpen, false, terms.most_roots});
  for (Vertex root = 0; root < instance.roots(); ++root) {
    const RingTerms::Root& limits = terms.roots[root];
    if (limits.most_rings < instance.terminals())
      add({Kind::kRings, false, limits.most_rings, root});
    if (limits.most_load < instance.problem().total_demand())
      add({Kind::kLoad, false, limits.most_load, root});
  }
  for (const RingTerms::KeptEdge& kept : terms.kept)
    add(row_on_edges(instance, {{{kept.u, kept.v}, 1}}, true, 1));
  return rows;
}

void encode_decision(const Row& decision, std::vector<std::int32_t>& code) {
  std::vector<Vertex> vertices = decision.members;
  if (decision.root != kNoVertex) vertices = {decision.root};
  for (const auto& [edge, weight] : decision.edges)
    vertices.insert(vertices.end(), {edge.low, edge.high});
  code.insert(code.end(), {static_cast<std::int32_t>(decision.kind), decision.at_least ? 1 : 0,
                           static_cast<std::int32_t>(decision.limit),
                           static_cast<std::int32_t>(vertices.size())});
  code.insert(code.end(), vertices.begin(), vertices.end());
}

std::vector<RowPtr> decode_decisions(const Instance& instance, std::span<const std::int32_t> code) {
  const auto require = [](bool condition) {
    if (!condition) throw InputError("a stored prefix is not one of this search");
  };
  constexpr int kHead = 4;
  std::vector<RowPtr> decisions;
  while (!code.empty()) {
    require(code.size() >= kHead && code[0] >= 0 && code[0] <= static_cast<int>(Kind::kEntries) &&
            (code[1] == 0 || code[1] == 1) && code[2] >= 0 && code[3] >= 0 &&
            code[3] <= std::ssize(code) - kHead);
    const auto named = code.subspan(kHead, code[3]);
    require(std::ranges::all_of(named, [&](Vertex v) { return v >= 0 && v < instance.size(); }));
    Row row{static_cast<Kind>(code[0]), code[1] == 1, code[2]};
    const bool yes_or_no = row.limit == code[1];
    if (row.kind == Kind::kEdges) {
      require(!named.empty() && named.size() % 2 == 0 && yes_or_no);
      std::vector<std::pair<Edge, int>> edges;
      for (std::size_t i = 0; i < named.size(); i += 2) {
        const Edge edge(named[i], named[i + 1]);
        require(edge.low < edge.high && edge.high >= instance.roots() &&
                (edges.empty() || edges.back().first < edge));
        edges.emplace_back(edge, 1);
      }
      row = row_on_edges(instance, std::move(edges), row.at_least, row.limit);
    } else if (row.kind == Kind::kEntries) {
      require(!named.empty() && named[0] >= instance.roots() &&
              std::ranges::adjacent_find(named, std::greater_equal()) == named.end());
      row = row_on_set(instance, row.kind, {named.begin(), named.end()}, row.at_least, row.limit);
    } else {
      require(named.empty() || (named.size() == 1 && named[0] < instance.roots()));
      require(row.kind == Kind::kRings || (yes_or_no && !named.empty()));
      if (!named.empty()) row.root = named[0];
    }
    row.lasting = true;
    decisions.push_back(std::make_shared<const Row>(std::move(row)));
    code = code.subspan(kHead + named.size());
  }
  return decisions;
}

}  // namespace cmst::rings
