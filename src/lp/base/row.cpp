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

// Many roots' net amounts could overflow. Together they serve no more than there is, which is at
// most kMaxSum, so the sum may stop there.
Load sum_over(const std::vector<Vertex>& set, const std::vector<Load>& amounts) {
  Load sum = 0;
  for (const Vertex v : set) sum = std::max(sum + amounts[v], -kMaxSum);
  return sum;
}

Load divided_up(Load amount, Load divisor) {
  return amount / divisor + (amount % divisor > 0 ? 1 : 0);
}

bool repeats(std::span<const Step> column) {
  for (; !column.empty(); column = column.subspan(1)) {
    if (std::ranges::count(column, column.front().head, &Step::head) > 1) return true;
  }
  return false;
}

}  // namespace

Load Row::coefficient(const Network& network, std::span<const Step> column,
                      std::span<const Load> loads) const {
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
      return sum < denominator || repeats(column) ? 0 : -(static_cast<int>(sum) / denominator);
    case Kind::kRule:
      for (const Step& s : column) {
        if (times[s.head] == 0 || !std::ranges::binary_search(limit->links, Link{s.tail, s.head}))
          continue;
        if (!limit->by_load) {
          sum -= numerator;
        } else {
          sum -= network.coarse(loads.empty() ? network.least_load(s.level)
                                              : loads[&s - column.data()]);
        }
      }
      return sum;
  }
  return 0;
}

Load Row::largest_coefficient(const Network& network) const {
  if (kind == Kind::kMultistar || counts_loads())
    return std::max<Load>(1, network.coarse(network.capacity()));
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
  return std::max(divided_up(sum_over(set, network.net_demands()), network.heaviest_subtree()),
                  divided_up(sum_over(set, network.net_weights()), network.top_level()));
}

Row capacity_cut(const Network& network, std::vector<Vertex> set, Form form) {
  const Load subtrees = subtrees_for(network, set);
  // No arc enters a root, so the two forms would differ.
  if (network.is_root(std::ranges::min(set))) form = Form::kEntering;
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
  row.rhs = divided_up(sum_over(row.set, network.net_weights()) * numerator, denominator);
  return row;
}

Row subset_row_cut(const Network& network, std::vector<Vertex> set, int denominator) {
  Row row = row_over(network, Row::Kind::kSubsetRow, std::move(set));
  row.denominator = denominator;
  row.rhs = -(std::ssize(row.set) / denominator);
  return row;
}

Row rule_row(const Network& network, Limit limit) {
  std::erase_if(limit.links, [&](Link link) { return !network.usable(link.parent, link.child); });
  std::ranges::sort(limit.links);
  Row row = row_over(network, Row::Kind::kRule, {});
  for (const Link& link : limit.links) {
    if (std::exchange(row.times[link.child], 1) == 0) row.set.push_back(link.child);
  }
  std::ranges::sort(row.set);
  row.rhs = -(limit.by_load ? network.coarse(limit.most / network.divisor()) : limit.most);
  row.limit = std::make_shared<const Limit>(std::move(limit));
  return row;
}

Row feeders_row(const Network& network, Vertex root, bool at_least, Load limit) {
  Limit feeders{{}, limit};
  for (const Vertex v : network.all_terminals()) feeders.links.push_back({root, v});
  Row row = rule_row(network, std::move(feeders));
  row.numerator = at_least ? -1 : 1;
  row.rhs *= row.numerator;
  return row;
}

}  // namespace cmst::lp
