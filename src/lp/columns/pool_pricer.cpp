#include "lp/columns/pool_pricer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <boost/container/small_vector.hpp>
#include <cstring>
#include <limits>
#include <utility>

#include "lp/base/share_range.hpp"
#include "lp/base/vectorised.hpp"
#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// More than a subset row has members.
constexpr std::uint8_t kNever = 255;
// Turns the number of a word's byte, from the lowest, into its place in memory.
constexpr int kByteOrder = std::endian::native == std::endian::little ? 0 : 7;
// A call looks at so many of the cheapest subtrees, and takes those with a terminal that fewer than
// so many of the others taken have.
constexpr std::ptrdiff_t kMostConsidered = 5000;
constexpr int kColumnsPerTerminal = 3;
// A shortlist has so many subtrees for each vertex, or one in so many if that is more. It must be
// shorter than the pool by this factor. Its threshold comes from a look at so many subtrees.
constexpr int kShortlistedPerVertex = 20;
constexpr int kSubtreesPerShortlisted = 25;
constexpr int kLeastShortening = 4;
constexpr int kLookedAt = 500;
constexpr double kPricingsPerCopy = 3;
// Copying a large pool does not pay for less than one subtree in so many.
constexpr int kSmallestPoolSpared = 1000;
constexpr int kSubtreesPerRemoval = 10;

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
    head_of_.push_back(step.head);
  }
}

double PoolPricer::work() const {
  // Finding the true loads takes three times as long as all else.
  const double per_step = hides_loads(network_) ? 12 : 3;
  return per_step * static_cast<double>(domain_.pool->length() + 3 * step_cost_.size());
}

// What the subtree's true loads cost beyond the least of their levels. A step's parent comes before
// it, so from the last step on each finds its load complete.
double PoolPricer::hidden_cost(const ReducedCosts& reduced, int subtree) const {
  constexpr int kUsualSteps = 32;
  const std::span<const int> steps = domain_.pool->subtree(subtree);
  boost::container::small_vector<Load, kUsualSteps> below(steps.size(), 0);
  double sum = 0;
  for (auto i = std::ssize(steps) - 1; i >= 0; --i) {
    const auto [tail, head, level] = domain_.pool->steps()[steps[i]];
    const Load load = below[i] + network_.demand(head);
    const int a = arc_of_[steps[i]];
    sum += reduced.loaded(load)(a) - reduced.loaded(network_.least_load(level))(a);
    auto above = i - 1;
    while (above > 0 && head_of_[steps[above]] != tail) --above;
    if (above >= 0) below[above] += load;
  }
  return sum;
}

// A subtree's reduced cost: that of its arcs, the hidden cost, and the subset rows' duals. None of
// the last is negative, so it stops adding them above `most`. It counts the subtree's members of a
// block of rows at once, a byte for each.
double PoolPricer::full_cost(const ReducedCosts& reduced, int subtree, double most) const {
  double sum = plain_cost_[subtree];
  if (sum <= most && hides_loads(network_) && reduced.depends_on_loads())
    sum += hidden_cost(reduced, subtree);
  for (std::size_t block = 0; block < denominators_.size() && sum <= most; ++block) {
    const Bytes* times = &times_[block * network_.size()];
    const Bytes& denominators = denominators_[block];
    using Vector [[gnu::vector_size(kLanes)]] = std::uint8_t;
    Vector count = {};
    Vector next;
    for (const int s : domain_.pool->subtree(subtree)) {
      std::memcpy(&next, &times[head_of_[s]], kLanes);
      count += next;
    }
    std::memcpy(&next, &denominators, kLanes);
    const auto compared = count >= next;
    std::array<std::uint64_t, kLanes / 8> words;
    std::memcpy(words.data(), &compared, kLanes);
    // Bit 8 i + w stands for byte i of word w.
    std::uint64_t reached = 0;
    for (std::size_t w = 0; w < words.size(); ++w)
      reached |= (words[w] & 0x0101'0101'0101'0101) << w;
    for (; reached != 0; reached &= reached - 1) {
      const int bit = std::countr_zero(reached);
      const int lane = bit % 8 * 8 + (bit / 8 ^ kByteOrder);
      const int whole = count[lane] / denominators[lane];
      sum += whole * duals_[block * kLanes + lane];
    }
  }
  return sum;
}

void PoolPricer::index_subset_rows(const ReducedCosts& reduced) {
  std::vector<ReducedCosts::SubsetRow> subset_rows = reduced.subset_rows();
  sort_falling(subset_rows, &ReducedCosts::SubsetRow::dual);
  const std::size_t blocks = (subset_rows.size() + kLanes - 1) / kLanes;
  times_.assign(blocks * network_.size(), Bytes{});
  denominators_.resize(blocks);
  for (Bytes& block : denominators_) block.fill(kNever);
  duals_.clear();
  for (std::size_t p = 0; p < subset_rows.size(); ++p) {
    const Row& row = *subset_rows[p].row;
    duals_.push_back(subset_rows[p].dual);
    denominators_[p / kLanes][p % kLanes] = std::min(row.denominator, int{kNever});
    for (const Vertex v : row.set)
      times_[p / kLanes * network_.size() + v][p % kLanes] = row.times[v];
  }
}

void PoolPricer::price_steps(const ReducedCosts& reduced) {
  std::vector<int> arcs;
  std::vector<double> costs;
  for (int k = 0; k < std::ssize(steps_at_); ++k) {
    if (steps_at_[k].empty()) continue;
    arcs.clear();
    for (const int s : steps_at_[k]) arcs.push_back(arc_of_[s]);
    reduced.level(k, arcs, costs);
    for (std::size_t i = 0; i < costs.size(); ++i) step_cost_[steps_at_[k][i]] = costs[i];
  }
}

// The reduced cost below which a subtree is shortlisted, from a look at a few. 0 for a small pool.
double PoolPricer::shortlist_threshold(const ReducedCosts& reduced) {
  const Pool& pool = *domain_.pool;
  const int wanted =
      std::max(kShortlistedPerVertex * network_.size(), pool.size() / kSubtreesPerShortlisted);
  if (pool.size() < kLeastShortening * wanted) return 0;
  // A subtree whose arcs are gone costs more.
  constexpr double kAnyCost = std::numeric_limits<double>::max();
  std::vector<double> costs;
  costs.reserve(kLookedAt);
  for (std::int64_t look = 0; look < kLookedAt; ++look) {
    const auto i = static_cast<int>(look * pool.size() / kLookedAt);
    plain_cost_[i] = 0;
    for (const int s : pool.subtree(i)) plain_cost_[i] += step_cost_[s];
    costs.push_back(std::min(full_cost(reduced, i, kAnyCost), kAnyCost));
  }
  const auto last = costs.begin() + std::int64_t{kLookedAt} * wanted / pool.size();
  std::ranges::nth_element(costs, last);
  return std::max(*last, reduced.quantum());
}

std::vector<Column> PoolPricer::suggest(const ReducedCosts& reduced, Effort& effort) {
  if (!shortlisted_.empty()) {
    auto few = std::make_shared<Pool>(*domain_.pool, std::exchange(shortlisted_, {}));
    shortlist_ = std::make_unique<PoolPricer>(
        network_, Domain{Formulation::kPool, domain_.arcs, std::move(few)});
    effort.work += kPricingsPerCopy * shortlist_->work();
  }
  std::vector<Column> columns;
  if (shortlist_) shortlist_->price(reduced, columns, &effort);
  return columns;
}

// Spread each subtree's reduced cost evenly over its terminals. A tree holds every terminal once,
// so its reduced costs add up to at least the sum of the terminals' least shares. Only negative
// shares count, so the same holds for the rest of a tree, which is what reduce() needs.
double PoolPricer::price(const ReducedCosts& reduced, std::vector<Column>& columns,
                         Effort* effort) {
  const Pool& pool = *domain_.pool;
  price_steps(reduced);
  index_subset_rows(reduced);

  struct Found {
    std::vector<double> share;
    std::vector<std::pair<double, int>> negative;
    std::vector<int> cheap;
  };
  const double threshold = shortlist_threshold(reduced);
  const int parts = effort != nullptr ? parts_for(work(), *effort) : 1;
  std::vector<Found> found(parts, {std::vector(network_.size(), 0.0), {}, {}});
  const auto scan = [&](int part, std::size_t begin, std::size_t end) {
    Found own = std::move(found[part]);
    vectorised(best_instructions(), [&] {
      for (auto i = static_cast<int>(begin); i < static_cast<int>(end); ++i) {
        double cost = 0;
        for (const int s : pool.subtree(i)) cost += step_cost_[s];
        plain_cost_[i] = cost;
        if (cost >= threshold || (cost = full_cost(reduced, i, threshold)) >= threshold) continue;
        if (threshold > 0) own.cheap.push_back(i);
        if (cost >= 0) continue;
        own.negative.emplace_back(cost, i);
        const double each = cost / static_cast<double>(pool.subtree(i).size());
        for (const int s : pool.subtree(i))
          own.share[head_of_[s]] = std::min(own.share[head_of_[s]], each);
      }
    });
    found[part] = std::move(own);
  };
  effort != nullptr ? share_range(pool.size(), parts, work(), *effort, scan)
                    : scan(0, 0, pool.size());
  std::vector<double>& share = found.front().share;
  std::vector<std::pair<double, int>>& negative = found.front().negative;
  shortlist_.reset();
  shortlisted_ = std::move(found.front().cheap);
  for (const Found& other : std::span(found).subspan(1)) {
    shortlisted_.insert(shortlisted_.end(), other.cheap.begin(), other.cheap.end());
    for (Vertex v = 0; v < network_.size(); ++v) share[v] = std::min(share[v], other.share[v]);
    negative.insert(negative.end(), other.negative.begin(), other.negative.end());
  }

  const auto considered = negative.begin() + std::min(std::ssize(negative), kMostConsidered);
  std::nth_element(negative.begin(), considered, negative.end());
  std::sort(negative.begin(), considered);
  std::vector<int> uses(network_.size(), 0);
  for (auto entry = negative.begin(); entry != considered; ++entry) {
    const auto steps = pool.subtree(entry->second);
    const auto fresh = [&](int s) { return uses[head_of_[s]] < kColumnsPerTerminal; };
    if (std::ranges::none_of(steps, fresh)) continue;
    for (const int s : steps) ++uses[head_of_[s]];
    columns.push_back(pool.column(entry->second));
  }

  double sum = 0;
  for (const double each : share) sum += reduced.round_down(each * (1 + 1e-15));
  return sum;
}

Domain PoolPricer::reduce(const ReducedCosts& reduced, double gap) {
  const Pool& pool = *domain_.pool;
  std::vector<int> kept;
  vectorised(best_instructions(), [&] {
    for (int i = 0; i < pool.size(); ++i) {
      if (full_cost(reduced, i, gap) <= gap) kept.push_back(i);
    }
  });
  const int spared = pool.size() > kSmallestPoolSpared ? pool.size() / kSubtreesPerRemoval : 0;
  if (std::ssize(kept) >= pool.size() - spared) return domain_;
  auto smaller = std::make_shared<Pool>(pool, kept);
  auto arcs = std::make_shared<Arcs>(network_.size(), arcs_of(*smaller));
  return {Formulation::kPool, std::move(arcs), std::move(smaller)};
}

}  // namespace cmst::lp
