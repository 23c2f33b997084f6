#include "support/judge.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

#include "support/separable.hpp"

namespace cmst::test {
namespace {

using geometry::Point;

std::unique_ptr<const geometry::Routes> routes_in(const RuleCode& code) {
  std::size_t next = 0;
  const auto points = [&](std::int64_t count) {
    std::vector<Point> taken;
    for (; count > 0; --count, next += 2) taken.push_back({code.real[next], code.real[next + 1]});
    return taken;
  };
  const std::vector<Point> sites = points(code.whole[1]);
  std::vector<geometry::Zone> zones;
  for (std::size_t i = 2; i < code.whole.size(); i += 2)
    zones.push_back({code.whole[i] == 1, points(code.whole[i + 1])});
  return std::make_unique<geometry::Routes>(sites, static_cast<int>(code.whole[0]), zones);
}

// The code holds the capacities, and the lengths followed by the prices.
Cost cable_cost(const RuleCode& code, Vertex u, Vertex v, Load load) {
  const std::size_t types = code.whole.size();
  double price = HUGE_VAL;
  for (std::size_t type = 0; type < types; ++type) {
    if (code.whole[type] >= load)
      price = std::min(price, code.real[code.real.size() - types + type]);
  }
  const auto [low, high] = std::minmax(u, v);
  return std::llround(code.real[high * (high - 1) / 2 + low] * price);
}

Vertex top_of(const Problem& problem, const Parents& parent, Vertex v) {
  while (!problem.is_root(parent[v])) v = parent[v];
  return v;
}

bool is_balanced(const Problem& problem, const Parents& parent) {
  std::map<Vertex, int> terminals_under;
  for (Vertex v = problem.roots(); v < problem.size(); ++v)
    ++terminals_under[top_of(problem, parent, v)];
  int fitting = 1;
  while (fitting < problem.terminals() &&
         (fitting + 1) * problem.demands().back() <= problem.capacity())
    ++fitting;
  for (const auto& one : terminals_under) {
    for (const auto& other : terminals_under) {
      if (one.second > other.second + 1) return false;
    }
  }
  return std::ssize(terminals_under) == (problem.terminals() + fitting - 1) / fitting;
}

}  // namespace

std::vector<Load> loads_in(const Problem& problem, const Parents& parent) {
  std::vector<Load> load(problem.size(), 0);
  for (Vertex v = 0; v < problem.size(); ++v) {
    for (Vertex u = v; u != kNoVertex; u = parent[u]) load[u] += problem.demand(v);
  }
  return load;
}

Judge::Judge(const Problem& problem) : problem_(problem) {
  for (const RulePtr& rule : problem.rules()) {
    const RuleCode& code = codes_.emplace_back(rule->code());
    if (code.name == "no-crossings") routes_ = routes_in(code);
    rings_ = rings_ || code.name == "rings";
  }
}

// The cables of a tree. Once it is whole, those of rings lead from each leaf back to its root too.
std::vector<Link> Judge::links_in(const Parents& parent) const {
  const bool closed = rings_ && std::ranges::count(parent, kNoVertex) == problem_.roots();
  std::vector<Link> links;
  links.reserve(2 * parent.size());
  for (Vertex v = problem_.roots(); v < problem_.size(); ++v) {
    if (parent[v] != kNoVertex) links.push_back({parent[v], v});
    if (closed && std::ranges::count(parent, v) == 0)
      links.push_back({parent[top_of(problem_, parent, v)], v});
  }
  return links;
}

bool Judge::has_edges(const Parents& parent) const {
  return std::ranges::all_of(links_in(parent),
                             [&](Link link) { return problem_.has_edge(link.parent, link.child); });
}

bool Judge::obeys(const RuleCode& code, const Parents& parent, bool whole) const {
  const auto all = [](Vertex first, Vertex end, const auto& holds) {
    while (first < end && holds(first)) ++first;
    return first >= end;
  };
  const auto children = [&](Vertex v) { return std::ranges::count(parent, v); };
  const Vertex roots = problem_.roots();
  const Vertex size = problem_.size();
  const std::vector<std::int64_t>& number = code.whole;
  if (code.name == "cables" || code.name == "opening-cost") return true;
  if (code.name == "rings") return all(roots, size, [&](Vertex v) { return children(v) <= 1; });
  if (code.name == "max-degree" && rings_ && number[0] < 2) return false;
  if (code.name == "max-degree")
    return all(roots, size, [&](Vertex v) { return children(v) + 1 <= number[0]; });
  if (code.name == "max-feeders") {
    Load feeders = 0;
    return all(0, roots, [&](Vertex root) {
      feeders += children(root);
      return children(root) * (rings_ ? 2 : 1) <= number[root] && feeders <= number.back();
    });
  }
  if (code.name == "max-roots") {
    std::int64_t open = 0;
    return all(0, roots, [&](Vertex root) { return children(root) == 0 || ++open <= number[0]; });
  }
  if (code.name == "balanced") return !whole || is_balanced(problem_, parent);
  if (code.name == "no-crossings") {
    std::vector<std::vector<Point>> cables;
    std::vector<Link> links = links_in(parent);
    // The second cable of a lone terminal can always lie right beside the first.
    links.erase(std::unique(links.begin(), links.end()), links.end());
    cables.reserve(links.size());
    for (const auto [u, v] : links) cables.push_back(routes_->points(u, v));
    return separable(cables);
  }
  const std::vector<Load> load = loads_in(problem_, parent);
  if (code.name == "max-load")
    return all(0, roots, [&](Vertex root) { return load[root] <= number[root]; });
  if (code.name == "links") {
    return all(0, static_cast<int>(number.size() / 3), [&](int link) {
      const std::int64_t* const kept = &number[3 * link];
      if (rings_ && whole) {
        const auto is_kept = [&](Link own) {
          return std::min(own.parent, own.child) == kept[0] &&
                 std::max(own.parent, own.child) == kept[1];
        };
        return std::ranges::any_of(links_in(parent), is_kept) &&
               load[top_of(problem_, parent, static_cast<Vertex>(kept[1]))] <= kept[2];
      }
      if (parent[kept[0]] == kept[1]) return load[kept[0]] <= kept[2];
      if (parent[kept[1]] == kept[0]) return load[kept[1]] <= kept[2];
      return !whole;
    });
  }
  if (code.name == "min-feeder-load") {
    return !whole ||
           all(roots, size, [&](Vertex v) { return parent[v] >= roots || load[v] >= number[0]; });
  }
  throw std::logic_error("the judge does not know the rule " + code.name);
}

bool Judge::accepts(const Parents& parent, bool whole) const {
  const std::vector<Load> load = loads_in(problem_, parent);
  for (Vertex v = problem_.roots(); v < problem_.size(); ++v) {
    if (load[v] > problem_.capacity()) return false;
  }
  return has_edges(parent) && std::ranges::all_of(codes_, [&](const RuleCode& code) {
           return obeys(code, parent, whole);
         });
}

bool Judge::obeys(std::size_t rule, const Parents& parent) const {
  return obeys(codes_[rule], parent, true);
}
bool Judge::accepts(const Parents& parent) const { return accepts(parent, true); }
bool Judge::may_accept(const Parents& parent) const { return accepts(parent, false); }

Cost Judge::cost(const Parents& parent) const {
  const std::vector<Load> load = loads_in(problem_, parent);
  const auto cables = std::ranges::find(codes_, "cables", &RuleCode::name);
  const auto opening = std::ranges::find(codes_, "opening-cost", &RuleCode::name);
  Cost sum = 0;
  for (const auto [u, v] : links_in(parent)) {
    sum += cables == codes_.end()
               ? problem_.cost(u, v)
               : cable_cost(*cables, u, v, rings_ ? problem_.capacity() : load[v]);
  }
  for (Vertex root = 0; root < problem_.roots() && opening != codes_.end(); ++root)
    sum += std::ranges::count(parent, root) > 0 ? opening->whole[root] : 0;
  return sum;
}

}  // namespace cmst::test
