#include "io/write/flow_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "model/errors.hpp"

namespace cmst::io {
namespace {

// So many take about a gigabyte on their way to the file, and are far beyond any MIP solver.
constexpr std::size_t kMostArcs = 1'000'000;

class FlowModelBuilder {
 public:
  explicit FlowModelBuilder(const Problem& problem) : problem_(problem) {}

  FlowModel build() {
    add_arcs();
    add_flow('f', problem_.demands(), problem_.capacity());
    std::vector<Load> idle(problem_.size());
    for (Vertex v = problem_.roots(); v < problem_.size(); ++v)
      idle[v] = problem_.demand(v) == 0 ? 1 : 0;
    add_flow('g', idle, problem_.terminals());
    return std::move(model_);
  }

 private:
  /// Adds an equality for each terminal, and returns the number that turns a terminal into its row.
  int add_terminal_rows(std::string_view stem) {
    const int offset = static_cast<int>(model_.rows.size()) - problem_.roots();
    for (Vertex v = problem_.roots(); v < problem_.size(); ++v)
      model_.rows.push_back({fmt::format("{}_{}", stem, v + 1), {}, true, 1});
    return offset;
  }

  int add_column(char stem, const Problem::Edge& arc) {
    const bool binary = stem == 'x';
    model_.columns.push_back(
        {fmt::format("{}_{}_{}", stem, arc.u + 1, arc.v + 1), binary, binary ? arc.cost : 0});
    return static_cast<int>(model_.columns.size()) - 1;
  }

  // An arc whose two ends outweigh the capacity is in no tree. Arc i has the column i.
  void add_arcs() {
    const int parent_rows = add_terminal_rows("parent");
    for (Vertex u = 0; u < problem_.size(); ++u) {
      problem_.for_each_edge(u, [&](Vertex v, Cost cost) {
        if (u == v || problem_.is_root(v) ||
            problem_.demand(u) + problem_.demand(v) > problem_.capacity())
          return;
        arcs_.push_back({u, v, cost});
        model_.rows[parent_rows + v].terms.emplace_back(add_column('x', arcs_.back()), 1);
      });
      if (arcs_.size() > kMostArcs) {
        throw InputError(
            fmt::format("the model would have over {} arcs; .vrp holds more", kMostArcs));
      }
    }
  }

  void add_flow(char stem, std::vector<Load> demands, Load capacity) {
    // Small whole numbers suit a solver's tolerances. Every load is a multiple of this unit.
    const Load unit =
        std::accumulate(demands.begin(), demands.end(), Load{0}, std::gcd<Load, Load>);
    if (unit == 0) return;
    for (Load& demand : demands) demand /= unit;
    const Load most = std::min(capacity / unit, std::reduce(demands.begin(), demands.end()));

    const int balance_rows = add_terminal_rows(fmt::format("keep_{}", stem));
    for (Vertex v = problem_.roots(); v < problem_.size(); ++v)
      model_.rows[balance_rows + v].right_side = demands[v];
    for (int x = 0; x < std::ssize(arcs_); ++x) {
      const auto [u, v, cost] = arcs_[x];
      const int flow = add_column(stem, arcs_[x]);
      const std::string& name = model_.columns[flow].name;
      model_.rows[balance_rows + v].terms.emplace_back(flow, 1);
      if (!problem_.is_root(u)) model_.rows[balance_rows + u].terms.emplace_back(flow, -1);
      model_.rows.push_back({"most_" + name, {{flow, 1}, {x, demands[u] - most}}});
      if (demands[v] > 0) model_.rows.push_back({"least_" + name, {{x, demands[v]}, {flow, -1}}});
    }
  }

  const Problem& problem_;
  std::vector<Problem::Edge> arcs_;
  FlowModel model_;
};

}  // namespace

FlowModel flow_model(const Problem& problem) { return FlowModelBuilder(problem).build(); }

}  // namespace cmst::io
