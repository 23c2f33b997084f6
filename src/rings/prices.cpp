#include "rings/prices.hpp"

#include <cmath>
#include <limits>

namespace cmst::rings {

void Prices::set(const Instance& instance, std::span<const Edge> edges,
                 std::span<const RowPtr> rows, std::span<const double> duals) {
  const int roots = instance.roots();
  const int size = instance.size();
  cable.resize(instance.cell(size, 0));
  visit.assign(instance.cell(roots, 0), 0);
  lone.assign(instance.cell(roots, 0), 0);
  ring.assign(roots, 0);
  triples.clear();
  constant = 0;
  // At least the sum of all terms in the reduced costs of a layout's rings, without their signs.
  double magnitude = 0;
  std::vector<double> opening(roots);
  for (Vertex root = 0; root < roots; ++root)
    magnitude += opening[root] = static_cast<double>(instance.terms().roots[root].opening_cost);
  double dearest = 0;
  for (const auto [u, v] : edges) {
    cable[instance.cell(u, v)] = static_cast<double>(instance.cost(u, v));
    dearest = std::max(dearest, cable[instance.cell(u, v)]);
  }
  magnitude += 2 * size * dearest;
  for (Vertex v = roots; v < size; ++v) {
    const double dual = std::isfinite(duals[v - roots]) ? duals[v - roots] : 0;
    constant += dual;
    magnitude += 2 * std::abs(dual);
    for (Vertex root = 0; root < roots; ++root) visit[instance.cell(root, v)] = -dual;
  }

  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row& row = *rows[i];
    const double dual = duals[instance.terminals() + i];
    if (!(dual > 0 && std::isfinite(dual))) continue;
    // What each unit of the row's sum adds to a reduced cost.
    const double price = -row.sign() * dual;
    constant -= price * static_cast<double>(row.limit);
    const Load most_sum =
        row.kind == Row::Kind::kLoad ? instance.problem().total_demand() : 4 * size;
    magnitude += dual * (static_cast<double>(row.limit) + static_cast<double>(most_sum));
    if (row.kind == Row::Kind::kTriple) triples.emplace_back(&row, price);
    for (const auto& [edge, weight] : row.edges) {
      cable[instance.cell(edge.low, edge.high)] += price * weight;
      if (edge.low < roots) lone[instance.cell(edge.low, edge.high)] -= price * weight;
    }
    if (row.kind == Row::Kind::kEntries) {
      // A ring leaves a set as often as it enters it.
      for (const auto [u, v] : edges) {
        if (row.marks[u] != row.marks[v]) cable[instance.cell(u, v)] += price / 2;
      }
    }
    for (Vertex root = 0; root < roots; ++root) {
      if (row.root != kNoVertex && row.root != root) continue;
      opening[root] += price * row.coefficient(root);
      if (row.kind == Row::Kind::kRings) ring[root] += price;
      if (row.kind == Row::Kind::kServed) visit[instance.cell(root, row.members[0])] -= price;
      for (Vertex v = roots; row.kind == Row::Kind::kLoad && v < size; ++v)
        visit[instance.cell(root, v)] += price * static_cast<double>(instance.demand(v));
    }
  }

  for (const auto [u, v] : edges) {
    const std::size_t cell = instance.cell(u, v);
    cable[instance.cell(v, u)] = cable[cell];
    if (u < roots) lone[cell] += ring[u] + 2 * cable[cell] + visit[cell];
  }
  // A root is open or not, whichever is cheaper.
  for (const double cost : opening) constant += std::min(cost, 0.0);
  // No term passes through more additions than these, each of which loses half an epsilon at most.
  const auto additions = static_cast<double>(2 * rows.size()) + 4.0 * size;
  rounding = magnitude * additions * std::numeric_limits<double>::epsilon();
}

}  // namespace cmst::rings
