#include "lp/bound/decision.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "lp/cuts/set_cuts.hpp"
#include "model/errors.hpp"
#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

constexpr std::int32_t kCeilingMark = 2;
constexpr std::size_t kCeilingLength = 3;
constexpr Cost kCeilingBase = Cost{1} << 31;

bool has_ceiling(std::span<const std::int32_t> code) {
  return code.size() >= kCeilingLength && code[0] == kCeilingMark && code[1] >= 0 && code[2] >= 0;
}

}  // namespace

RowPtr Decision::row(const Network& network, Formulation formulation) const {
  const Form form = set.size() <= 2 ? Form::kInside : sparser_form(network, formulation, set);
  auto row =
      std::make_shared<Row>(counts_feeders() ? feeders_row(network, set[0], at_least, limit)
                                             : in_degree_row(network, set, at_least, limit, form));
  row->decision = true;
  return row;
}

void Decision::encode(std::vector<std::int32_t>& code) const {
  code.insert(code.end(), {at_least ? 1 : 0, limit, static_cast<std::int32_t>(set.size())});
  code.insert(code.end(), set.begin(), set.end());
}

std::shared_ptr<const Arcs> arcs_left(const Network& network, std::span<const Decision> decisions,
                                      std::shared_ptr<const Arcs> arcs, Effort& effort) {
  std::set<std::pair<Vertex, Vertex>> forbidden;
  std::set<Vertex> closed;
  std::vector<Link> demanded;
  for (const Decision& decision : decisions) {
    if (decision.forbids_edge()) forbidden.emplace(decision.set[0], decision.set[1]);
    if (decision.closes_root()) closed.insert(decision.set[0]);
    if (decision.demands_edge() && network.has_clashes())
      demanded.push_back({decision.set[0], decision.set[1]});
  }
  if (forbidden.empty() && closed.empty() && demanded.empty()) return arcs;
  std::vector<Arc> left = arcs->all();
  effort.work += kWorkPerClash * static_cast<double>(left.size() * demanded.size());
  std::erase_if(left, [&](const Arc& arc) {
    const auto clashes = [&](Link edge) { return network.clash(edge, {arc.tail, arc.head}); };
    return closed.contains(arc.tail) || forbidden.contains(std::minmax(arc.tail, arc.head)) ||
           std::ranges::any_of(demanded, clashes);
  });
  return std::make_shared<Arcs>(network.size(), std::move(left));
}

std::vector<std::int32_t> under_ceiling(std::span<const std::int32_t> code, Cost ceiling) {
  std::vector<std::int32_t> trial{kCeilingMark, static_cast<std::int32_t>(ceiling / kCeilingBase),
                                  static_cast<std::int32_t>(ceiling % kCeilingBase)};
  std::ranges::copy(code.subspan(has_ceiling(code) ? kCeilingLength : 0),
                    std::back_inserter(trial));
  return trial;
}

Cost ceiling_of(std::span<const std::int32_t> code) {
  return has_ceiling(code) ? code[1] * kCeilingBase + code[2] : kNoTree;
}

std::vector<Decision> decode_decisions(const Network& network, std::span<const std::int32_t> code) {
  const auto require = [](bool condition) {
    if (!condition) throw InputError("a stored prefix is not one of this search");
  };
  std::vector<Decision> decisions;
  if (has_ceiling(code)) code = code.subspan(kCeilingLength);
  while (!code.empty()) {
    require(code.size() >= 3 && (code[0] == 0 || code[0] == 1) && code[2] >= 1 &&
            code[2] <= std::ssize(code) - 3 && code[1] >= 0);
    const auto set = code.subspan(3, code[2]);
    const Vertex least = set.size() <= 2 && !network.canonical() ? kRoot : network.roots();
    require(set.front() >= least && set.back() < network.size() &&
            std::ranges::adjacent_find(set, std::greater_equal()) == set.end());
    require(set.size() == 1 ? network.is_root(set[0]) && code[1] <= network.size()
                            : !network.is_root(set[1]) && code[1] <= code[2] + 1);
    decisions.push_back({{set.begin(), set.end()}, code[0] == 1, code[1]});
    code = code.subspan(3 + set.size());
  }
  return decisions;
}

// In a canonical tree each component of the demanded edges hangs on its cheapest root edge.
Parents decided_tree(const Network& network, std::span<const Decision> decisions) {
  const Problem& problem = network.problem();
  const int n = problem.size();
  std::vector<std::vector<Vertex>> around(n);
  for (const Decision& decision : decisions) {
    if (!decision.demands_edge()) continue;
    around[decision.set[0]].push_back(decision.set[1]);
    around[decision.set[1]].push_back(decision.set[0]);
  }
  std::vector<Vertex> gates;
  if (network.canonical()) {
    gates = network.all_terminals();
    sort_rising(gates, [&](Vertex v) { return problem.cost(kRoot, v); });
  } else {
    for (Vertex root = 0; root < network.roots(); ++root) gates.push_back(root);
  }
  Parents parent(n, kNoVertex);
  for (const Vertex gate : gates) {
    if (parent[gate] != kNoVertex) continue;
    if (!network.is_root(gate)) parent[gate] = kRoot;
    for (std::vector<Vertex> stack{gate}; !stack.empty();) {
      const Vertex u = stack.back();
      stack.pop_back();
      for (const Vertex v : around[u]) {
        if (parent[v] != kNoVertex || network.is_root(v)) continue;
        parent[v] = u;
        stack.push_back(v);
      }
    }
  }
  return check_tree(problem, parent).valid() ? parent : Parents{};
}

}  // namespace cmst::lp
