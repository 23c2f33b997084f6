#include "lp/base/row.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace cmst::lp {
namespace {

Row row_over(const Network& network, Row::Kind kind, std::vector<Vertex> set) {
  std::ranges::sort(set);
  std::vector<std::uint8_t> times(network.size(), 0);
  for (const Vertex v : set) ++times[v];
  return {kind, std::move(set), std::move(times)};
}

Load sum_over(const std::vector<Vertex>& set, const std::vector<Load>& amounts) {
  Load sum = 0;
  for (const Vertex v : set) sum += amounts[v];
  return sum;
}

}  // namespace

Load Row::coefficient(const Network& network, std::span<const Step> column) const {
  Load sum = 0;
  switch (kind) {
    case Kind::kEntering:
      for (const Step& s : column) sum += times[s.head] & ~times[s.tail];
      return sum * numerator;
    case Kind::kInside:
      for (const Step& s : column) sum += times[s.head] & times[s.tail];
      return sum * numerator;
    case Kind::kMultistar:
      for (const Step& s : column) {
        if (times[s.head] == times[s.tail]) continue;
        sum += times[s.head] != 0
                   ? network.coarse(network.capacity()) - network.coarse(network.demand(s.tail))
                   : -network.coarse(network.demand(s.head));
      }
      return sum;
    case Kind::kExtended:
      for (const Step& s : column) {
        if (times[s.head] == times[s.tail]) continue;
        const int scaled = s.level * numerator;
        sum +=
            times[s.head] != 0 ? (scaled + denominator - 1) / denominator : -(scaled / denominator);
      }
      return sum;
    case Kind::kSubsetRow:
      for (const Step& s : column) sum += times[s.head];
      return sum < denominator ? 0 : -(static_cast<int>(sum) / denominator);
  }
  return 0;
}

Load Row::largest_coefficient(const Network& network) const {
  if (kind == Kind::kMultistar) return std::max<Load>(1, network.coarse(network.capacity()));
  if (kind == Kind::kExtended) return (network.weights().limit * numerator - 1) / denominator + 1;
  return 1;
}

Row in_degree_row(const Network& network, std::vector<Vertex> set, bool at_least, Load limit,
                  Form form) {
  const bool inside = form == Form::kInside;
  Row row = row_over(network, inside ? Row::Kind::kInside : Row::Kind::kEntering, std::move(set));
  row.numerator = at_least == inside ? -1 : 1;
  row.rhs = row.numerator * (inside ? std::ssize(row.set) - limit : limit);
  return row;
}

Load subtrees_for(const Network& network, const std::vector<Vertex>& set) {
  const Weights& weights = network.weights();
  return std::max(network.subtrees_for(sum_over(set, network.demands())),
                  (sum_over(set, weights.of) + weights.limit - 1) / weights.limit);
}

Row capacity_cut(const Network& network, std::vector<Vertex> set, Form form) {
  const Load subtrees = subtrees_for(network, set);
  return in_degree_row(network, std::move(set), true, subtrees, form);
}

Row multistar_cut(const Network& network, std::vector<Vertex> set) {
  Row row = row_over(network, Row::Kind::kMultistar, std::move(set));
  for (const Vertex v : row.set) row.rhs += network.coarse(network.demand(v));
  return row;
}

Row extended_cut(const Network& network, std::vector<Vertex> set, int numerator, int denominator) {
  Row row = row_over(network, Row::Kind::kExtended, std::move(set));
  const int divisor = std::gcd(numerator, denominator);
  row.numerator = numerator / divisor;
  row.denominator = denominator / divisor;
  row.rhs = (sum_over(row.set, network.weights().of) * numerator + denominator - 1) / denominator;
  return row;
}

Row subset_row_cut(const Network& network, std::vector<Vertex> set, int denominator) {
  Row row = row_over(network, Row::Kind::kSubsetRow, std::move(set));
  row.denominator = denominator;
  row.rhs = -(std::ssize(row.set) / denominator);
  return row;
}

}  // namespace cmst::lp
