#include "lp/subsets/prizes.hpp"

#include <algorithm>
#include <cmath>

#include "lp/base/network.hpp"
#include "lp/simplex/simplex.hpp"

namespace cmst::lp {
namespace {

// The LP has converged long before. Each round adds the best subtree of each of so many classes.
constexpr int kMostPricingRounds = 40;
constexpr int kColumnClassBits = 8;
constexpr double kWorkPerPriced = 3;
// Keeps all sums of prizes far below 2^61.
constexpr double kLargestPrize = 0x1p51;
// More than the error of a product of doubles.
constexpr double kTollMargin = 1e-12;

// After the terminals' rows come pairs for the least and the greatest number of feeders, first in
// all and then at each root, and last a row for each root's load.
class CoverProgram {
 public:
  CoverProgram(const SmallGraph& graph, Cost scale, Effort& effort)
      : graph_(graph), simplex_(make_dense_simplex(effort)) {
    const FeederLimits& limits = graph.limits;
    const Load demand = graph.problem.total_demand();
    counts_.push_back({limits.fewest(demand), limits.feeders});
    for (Vertex root = 0; root < graph.roots; ++root)
      counts_.push_back({limits.fewest_at(root, demand), limits.roots[root].feeders});
    Packed rows;
    for (const LoadRange& count : counts_) {
      rows.close(static_cast<double>(count.least));
      rows.close(-static_cast<double>(count.most));
    }
    for (Vertex root = 0; root < graph.roots; ++root) rows.close(-1);
    simplex_->reset(graph.terminals);
    simplex_->add_rows(rows);
    per_cost_ = std::ldexp(graph.terminals, simplex_->cost_exponent()) / (graph.dearest_tree + 1);
    per_dual_ = static_cast<double>(scale) / per_cost_;
  }

  // A reduced cost above minus this counts as zero.
  Cost tolerance() const {
    return graph_.terminals + 2 + static_cast<Cost>(4 * simplex_->tolerance() * per_dual_);
  }

  void add(Bits set, Vertex root, double cost) {
    for (Bits left = set; left != 0; left &= left - 1) columns_.put(std::countr_zero(left), 1);
    for (const int count : {0, 1 + root}) {
      columns_.put(count_row(count), 1);
      columns_.put(count_row(count) + 1, -1);
    }
    columns_.put(load_row(root), -part_of_load(graph_.demand(set), root));
    columns_.close(cost * per_cost_);
  }

  void solve() {
    simplex_->add_columns(std::exchange(columns_, {}));
    simplex_->solve(2 * (graph_.dearest_tree + 1) * per_cost_);
  }

  // The duals, with each terminal's lowered by so much.
  void read(Prizes& prizes, Cost lowered) const {
    std::vector<Cost> plain(graph_.terminals);
    for (int v = 0; v < graph_.terminals; ++v) plain[v] = std::llround(dual(v)) - lowered;
    prizes.plain = SetSums(plain);
    prizes.per_any_feeder = per_feeder(0);
    for (Vertex root = 0; root < graph_.roots; ++root) {
      // The parts of a root's load add up to 1 at most, so its tolls to no more than `toll`.
      const double toll = std::max(0.0, dual(load_row(root)));
      std::vector<Cost> own = plain;
      for (int v = 0; v < graph_.terminals; ++v) {
        const double part = std::min(1.0, part_of_load(graph_.demand(bit_of(v)), root));
        own[v] -= static_cast<Cost>(toll * part * (1 - kTollMargin));
      }
      prizes.at_root[root] = SetSums(own);
      const Cost each = prizes.per_feeder[root] = per_feeder(1 + root);
      const LoadRange& count = counts_[1 + root];
      prizes.least_at_root[root] =
          each * (each > 0 ? count.least : count.most) - static_cast<Cost>(std::ceil(toll));
    }
  }

 private:
  int count_row(int count) const { return graph_.terminals + 2 * count; }
  int load_row(Vertex root) const { return count_row(1 + graph_.roots) + root; }
  double part_of_load(Load load, Vertex root) const {
    return static_cast<double>(load) /
           static_cast<double>(std::max<Load>(1, graph_.limits.roots[root].load));
  }
  double dual(int row) const {
    const double value = simplex_->duals()[row] * per_dual_;
    return std::isnan(value) ? 0 : std::clamp(value, -kLargestPrize, kLargestPrize);
  }
  Cost per_feeder(int count) const {
    return std::llround(dual(count_row(count)) - dual(count_row(count) + 1));
  }

  const SmallGraph& graph_;
  std::unique_ptr<Simplex> simplex_;
  std::vector<LoadRange> counts_;
  Packed columns_;
  double per_cost_ = 1;
  double per_dual_ = 1;
};

}  // namespace

// The solver's duals are only a suggestion. Lowering each terminal's prize by the worst shortfall
// of any subtree makes them right, since a subtree has a terminal.
Prizes::Prizes(const SmallGraph& graph, const SubtreeTable& table, Cost scale, Effort& effort)
    : at_root(graph.roots), per_feeder(graph.roots), least_at_root(graph.roots) {
  struct Offer {
    Cost shortfall = 0;
    Bits set = 0;
    Vertex root = kRoot;
  };
  const FeederLimits& limits = graph.limits;
  CoverProgram program(graph, scale, effort);
  Cost worst = 0;
  for (int round = 0; round < kMostPricingRounds; ++round) {
    program.solve();
    program.read(*this, 0);
    std::vector<Offer> best(1 << kColumnClassBits);
    table.sets().all([&](Bits set, int number) {
      for (Vertex root = 0; root < graph.roots; ++root) {
        const double cost = table.cost(number, root);
        if (cost == kInfinity) continue;
        const Cost shortfall = at_root[root](set) + per_feeder[root] + per_any_feeder -
                               static_cast<Cost>(cost) * scale;
        Offer& held = best[(set + root) * 0x9e3779b1U >> (32 - kColumnClassBits)];
        if (shortfall > held.shortfall && graph.demand(set) <= limits.heaviest_at(root))
          held = {shortfall, set, root};
      }
      return true;
    });
    effort.work += kWorkPerPriced * table.sets().size() * graph.roots;
    worst = std::ranges::max(best, {}, &Offer::shortfall).shortfall;
    if (worst <= program.tolerance() || !effort.carry_on()) break;
    for (const auto& [shortfall, set, root] : best) {
      if (shortfall > 0) program.add(set, root, table.cost(table.sets()[set], root));
    }
  }
  if (static_cast<double>(worst) <= kLargestPrize) {
    program.read(*this, worst);
    return;
  }
  plain = SetSums(std::vector<Cost>(graph.terminals, 0));
  at_root.assign(graph.roots, plain);
  per_feeder = least_at_root = std::vector<Cost>(graph.roots, per_any_feeder = 0);
}

}  // namespace cmst::lp
