#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/describe.hpp"
#include "io/read/base/raw_instance.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

using Symmetrize = ReadOptions::Symmetrize;

// Visits each pair u < v, tile by tile, so that a pair's two cells in a large matrix stay cached.
template <class Visit>
void for_each_pair(int size, const Visit& visit) {
  constexpr int kTile = 32;
  for (int top = 0; top < size; top += kTile) {
    for (int left = top; left < size; left += kTile) {
      for (int u = top; u < std::min(size, top + kTile); ++u) {
        for (int v = std::max(left, u + 1); v < std::min(size, left + kTile); ++v) visit(u, v);
      }
    }
  }
}

class CostFiller {
 public:
  CostFiller(const Source& source, const RawInstance& raw, const std::vector<int>& order,
             const ReadOptions& options, Dataset& dataset)
      : source_(source),
        raw_(raw),
        order_(order),
        decimals_(options.decimals),
        rule_(options.symmetrize),
        dataset_(dataset) {}

  void operator()(std::monostate /*none*/) {}

  void operator()(const CostMatrix& matrix) {
    dataset_.cost_decimals = matrix.costs.decimals();
    if (matrix.cheaper_direction && rule_ == Symmetrize::kRefuse) rule_ = Symmetrize::kMin;
    const std::vector<Cost>& costs = matrix.costs.values();
    const std::size_t n = order_.size();
    const auto at = [&](std::size_t row, std::size_t column) {
      return costs[matrix.index(row, column, n)];
    };
    rebuild();
    for_each_pair(raw_.size(), [&](Vertex u, Vertex v) {
      const int from = order_[u];
      const int to = order_[v];
      const Cost cost = agree(from, to, at(from, to), at(to, from), matrix.rows[from]);
      dataset_.problem.set_cost(u, v, cost);
    });
    report_asymmetry();
  }

  void operator()(const EdgeList& list) {
    dataset_.cost_decimals = list.costs.decimals();
    const std::size_t n = order_.size();
    std::vector<Vertex> vertex(n);
    for (Vertex v = 0; v < raw_.size(); ++v) vertex[order_[v]] = v;
    // Sorting by pair, then by direction, brings the lines that speak of one edge together.
    const auto key = [&](std::size_t i) {
      const EdgeList::Ends& ends = list.ends[i];
      const auto [low, high] = std::minmax(ends.from, ends.to);
      return 2 * (low * n + high) + (ends.from == low ? 0 : 1);
    };
    std::vector<std::size_t> sorted(list.ends.size());
    std::iota(sorted.begin(), sorted.end(), 0);
    std::ranges::stable_sort(sorted, {}, key);
    const std::vector<Cost>& costs = list.costs.values();
    std::vector<Problem::Edge> edges;
    for (std::size_t k = 0; k < sorted.size(); ++k) {
      const auto [from, to, where] = list.ends[sorted[k]];
      Cost cost = costs[sorted[k]];
      if (k > 0 && key(sorted[k - 1]) == key(sorted[k])) {
        if (costs[sorted[k - 1]] == cost) continue;
        source_.fail(
            where,
            fmt::format(
                "the edge from {} to {} is also on {}, at another cost; keep the one that counts",
                quote(raw_.labels[from]), quote(raw_.labels[to]),
                source_.place_of(list.ends[sorted[k - 1]].where)));
      }
      if (k > 0 && key(sorted[k - 1]) / 2 == key(sorted[k]) / 2) {
        cost = agree(from, to, cost, costs[sorted[k - 1]], where);
        edges.pop_back();
      }
      edges.push_back({vertex[from], vertex[to], cost});
    }
    rebuild(edges);
    report_asymmetry();
  }

  void operator()(const Metric& metric) {
    if (!metric.whole()) {
      // With cables, --decimals is for the products.
      const bool stated = decimals_ && raw_.cables.empty();
      dataset_.rounded_by_default = !stated;
      dataset_.cost_decimals = stated ? *decimals_ : decimals_for_six_digits(metric.longest());
    }
    std::vector<Point> sites(order_.size());
    for (Vertex v = 0; v < raw_.size(); ++v) sites[v] = metric.coordinates()[order_[v]];
    try {
      rebuild(Metric(metric.kind(), std::move(sites)), std::pow(10.0, dataset_.cost_decimals));
    } catch (const InputError&) {
      const auto [u, v] = metric.farthest_pair();
      source_.fail(
          fmt::format("{} and {} are so far apart that a tree's cost could overflow; use {}",
                      quote(raw_.labels[u]), quote(raw_.labels[v]),
                      dataset_.cost_decimals > 0 ? fmt::format("fewer {}", mention("decimals"))
                                                 : "a larger unit"));
    }
  }

  bool symmetrized() const { return asymmetric_pairs_ > 0; }

 private:
  // Keeps the problem's demands and capacity, and gives it costs in another form.
  template <class... Costs>
  void rebuild(Costs&&... costs) {
    Problem& problem = dataset_.problem;
    problem = Problem(problem.demands(), problem.capacity(), std::forward<Costs>(costs)...);
  }

  // The one cost of an edge that has a cost in each direction.
  Cost agree(int from, int to, Cost there, Cost back, const char* where) {
    if (there == back) return there;
    if (rule_ == Symmetrize::kRefuse) {
      source_.fail(where, fmt::format("the costs are not symmetric: {} to {} costs {}, but the way "
                                      "back {}; choose with {} or {}",
                                      quote(raw_.labels[from]), quote(raw_.labels[to]),
                                      format_cost(dataset_, there), format_cost(dataset_, back),
                                      mention("symmetrize", "min"), mention("symmetrize", "max")));
    }
    ++asymmetric_pairs_;
    return rule_ == Symmetrize::kMin ? std::min(there, back) : std::max(there, back);
  }

  void report_asymmetry() {
    if (asymmetric_pairs_ == 0) return;
    dataset_.notices.push_back(fmt::format(
        "the costs are not symmetric in {}; the {} direction counts",
        counted(asymmetric_pairs_, "pair"), rule_ == Symmetrize::kMin ? "cheaper" : "dearer"));
  }

  const Source& source_;
  const RawInstance& raw_;
  const std::vector<int>& order_;
  std::optional<int> decimals_;
  Symmetrize rule_;
  Dataset& dataset_;
  std::int64_t asymmetric_pairs_ = 0;
};

}  // namespace

bool fill_costs(const Source& source, const RawInstance& raw, const std::vector<int>& order,
                const ReadOptions& options, Dataset& dataset) {
  CostFiller filler(source, raw, order, options, dataset);
  std::visit(filler, raw.costs);
  return filler.symmetrized();
}

}  // namespace cmst::io
