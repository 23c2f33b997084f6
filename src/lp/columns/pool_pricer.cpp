#include "lp/columns/pool_pricer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace cmst::lp {
namespace {

// More than a subset row has members.
constexpr std::uint8_t kNever = 255;
// Turns the number of a word's byte, from the lowest, into its place in memory.
constexpr int kByteOrder = std::endian::native == std::endian::little ? 0 : 7;
// A call looks at so many of the cheapest subtrees, and takes those with a terminal that fewer than
// so many of the others taken have.
constexpr std::ptrdiff_t kMostConsidered = 5000;
constexpr int kColumnsPerTerminal = 4;

}  // namespace

PoolPricer::PoolPricer(const Network& network, Domain domain)
    : network_(network),
      domain_(std::move(domain)),
      steps_at_(network.top_level() + 1),
      step_cost_(domain_.pool->steps().size(), kInfinity),
      plain_cost_(domain_.pool->size()) {
  for (const Step& step : domain_.pool->steps()) {
    const int a = domain_.arcs->find(step.tail, step.head);
    if (a != Arcs::kAbsent) steps_at_[step.level].push_back(static_cast<int>(arc_of_.size()));
    arc_of_.push_back(a);
  }
}

double PoolPricer::work() const {
  return 3.0 *
         static_cast<double>(domain_.pool->length() + steps_at_.size() * domain_.arcs->size());
}

// What the subtree's true loads cost beyond the least of their levels.
double PoolPricer::hidden_cost(const ReducedCosts& reduced, int subtree) const {
  const Column column = domain_.pool->column(subtree);
  const std::vector<Load> loads = loads_of(network_, column, true);
  double sum = 0;
  for (std::size_t i = 0; i < column.size(); ++i) {
    const int a = arc_of_[domain_.pool->subtree(subtree)[i]];
    sum += reduced.under_load(a, loads[i]) -
           reduced.under_load(a, network_.least_load(column[i].level));
  }
  return sum;
}

// What a subtree costs beyond its arcs: the hidden cost, and the subset rows' duals. It counts the
// subtree's members of 16 rows at once, a byte for each.
double PoolPricer::extra_cost(const ReducedCosts& reduced, int subtree) {
  const auto& subset_rows = reduced.subset_rows();
  const Pool& pool = *domain_.pool;
  double sum = hides_loads(network_) ? hidden_cost(reduced, subtree) : 0;
  for (std::size_t block = 0; block < denominators_.size(); ++block) {
    const Bytes* times = &times_[block * network_.size()];
    Bytes count = {};
    for (const int s : pool.subtree(subtree)) count += times[pool.steps()[s].head];
    const auto reached = std::bit_cast<std::array<std::uint64_t, 2>>(count >= denominators_[block]);
    for (int half = 0; half < 2; ++half) {
      for (auto bits = reached[half] & 0x0101'0101'0101'0101; bits != 0; bits &= bits - 1) {
        const int lane = 8 * half + (std::countr_zero(bits) / 8 ^ kByteOrder);
        const int whole = count[lane] / denominators_[block][lane];
        sum += whole * subset_rows[block * kLanes + lane].dual;
      }
    }
  }
  return sum;
}

void PoolPricer::index_subset_rows(const ReducedCosts& reduced) {
  const auto& subset_rows = reduced.subset_rows();
  const std::size_t blocks = (subset_rows.size() + kLanes - 1) / kLanes;
  times_.assign(blocks * network_.size(), Bytes{});
  denominators_.assign(blocks, Bytes{} + kNever);
  for (std::size_t p = 0; p < subset_rows.size(); ++p) {
    const Row& row = *subset_rows[p].row;
    denominators_[p / kLanes][p % kLanes] = std::min(row.denominator, int{kNever});
    for (const Vertex v : row.set)
      times_[p / kLanes * network_.size() + v][p % kLanes] = row.times[v];
  }
}

// Spread each subtree's reduced cost evenly over its terminals. A tree holds every terminal once,
// so its reduced costs add up to at least the sum of the terminals' least shares. Only negative
// shares count, so the same holds for the rest of a tree, which is what reduce() needs.
double PoolPricer::price(const ReducedCosts& reduced, std::vector<Column>& columns) {
  const Pool& pool = *domain_.pool;
  std::vector<double> costs;
  for (int k = 0; k < std::ssize(steps_at_); ++k) {
    if (steps_at_[k].empty()) continue;
    reduced.level(k, costs);
    for (const int s : steps_at_[k]) step_cost_[s] = costs[arc_of_[s]];
  }
  index_subset_rows(reduced);

  std::vector<double> share(network_.size(), 0.0);
  std::vector<std::pair<double, int>> negative;
  for (int i = 0; i < pool.size(); ++i) {
    double cost = 0;
    for (const int s : pool.subtree(i)) cost += step_cost_[s];
    plain_cost_[i] = cost;
    if (cost >= 0 || (cost += extra_cost(reduced, i)) >= 0) continue;
    negative.emplace_back(cost, i);
    const double each = cost / static_cast<double>(pool.subtree(i).size());
    for (const int s : pool.subtree(i)) {
      share[pool.steps()[s].head] = std::min(share[pool.steps()[s].head], each);
    }
  }

  const auto considered = negative.begin() + std::min(std::ssize(negative), kMostConsidered);
  std::partial_sort(negative.begin(), considered, negative.end());
  std::vector<int> uses(network_.size(), 0);
  for (auto entry = negative.begin(); entry != considered; ++entry) {
    const auto steps = pool.subtree(entry->second);
    const auto fresh = [&](int s) { return uses[pool.steps()[s].head] < kColumnsPerTerminal; };
    if (std::ranges::none_of(steps, fresh)) continue;
    for (const int s : steps) ++uses[pool.steps()[s].head];
    columns.push_back(pool.column(entry->second));
  }

  double sum = 0;
  for (const double each : share) sum += reduced.round_down(each * (1 + 1e-15));
  return sum;
}

Domain PoolPricer::reduce(const ReducedCosts& reduced, double gap) {
  const Pool& pool = *domain_.pool;
  std::vector<int> kept;
  for (int i = 0; i < pool.size(); ++i) {
    if (plain_cost_[i] <= gap && plain_cost_[i] + extra_cost(reduced, i) <= gap) kept.push_back(i);
  }
  if (std::ssize(kept) == pool.size()) return domain_;
  auto smaller = std::make_shared<Pool>(pool, kept);
  auto arcs = std::make_shared<Arcs>(network_.size(), arcs_of(*smaller));
  return {Formulation::kPool, std::move(arcs), std::move(smaller)};
}

}  // namespace cmst::lp
