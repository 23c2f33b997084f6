#include "lp/columns/elementary_pricer.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace cmst::lp {
namespace {

// Scanning a larger cache takes as long as the enumeration that it saves.
constexpr int kLargestCache = 150'000;
// An enumeration whose subtrees gain less than this together holds nothing that the program lacks.
constexpr double kLeastGainToCache = 1e-3;
// A few labels for each vertex and level find most good subtrees. If even that beam search takes
// this part of the limit on labels, a whole enumeration would fail.
constexpr std::size_t kBeamWidth = 4;
constexpr double kBeamShare = 0.35;
// A whole enumeration below this size is as quick.
constexpr double kShortEnumeration = 3e4;
// The duals have settled once the subtrees found gain less than this part of the penalty.
constexpr double kUnsettled = 0.3;

}  // namespace

void ElementaryPricer::set_cache(std::shared_ptr<Pool> cache) {
  cache_ = std::move(cache);
  cache_pricer_.reset();
}

// The older half makes way when the cache is full.
void ElementaryPricer::add_to_cache(const Pool& found) {
  if (cache_->size() > kLargestCache) {
    std::vector<int> newer(kLargestCache / 2);
    std::iota(newer.begin(), newer.end(), cache_->size() - kLargestCache / 2);
    cache_ = std::make_shared<Pool>(*cache_, newer);
  }
  Column column;
  for (int i = 0; i < found.size(); ++i) {
    found.fill(i, column);
    cache_->add(column);
  }
  cache_pricer_.reset();
}

std::vector<Column> ElementaryPricer::suggest(const Domain& domain, const ReducedCosts& reduced) {
  const InPhase phase(effort_, Phase::kPool);
  if (!cache_pricer_ || cache_arcs_ != domain.arcs) {
    cache_arcs_ = domain.arcs;
    cache_pricer_.emplace(network_, Domain{Formulation::kPool, domain.arcs, cache_});
  }
  std::vector<Column> columns;
  cache_pricer_->price(reduced, columns);
  effort_.work += cache_pricer_->work();
  effort_.count(Phase::kPool, std::ssize(columns));
  return columns;
}

// The search wants only trees of elementary subtrees. Those that are not enumerated have a positive
// reduced cost, so the pool's bound, which counts only the negative ones, holds for them all.
std::optional<double> ElementaryPricer::price(const Domain& domain, const ReducedCosts& reduced,
                                              QArbPricer& qarbs, std::vector<Column>& columns,
                                              std::size_t width) {
  const InPhase phase(effort_, Phase::kEnumeration);
  const bool whole = width == Enumerator::kWhole;
  const double most = PenaltyPolicy::most_labels(effort_) * (whole ? 1 : kBeamShare);
  const auto [pool, labels] =
      enumerator_.run(qarbs, reduced, 0, static_cast<std::int64_t>(most), effort_, width);
  if (!pool) return std::nullopt;
  if (whole) policy_.note_enumeration(static_cast<double>(labels));
  PoolPricer pricer(network_, {Formulation::kPool, domain.arcs, pool});
  const double sum = pricer.price(reduced, columns);
  effort_.work += pricer.work();
  if (sum < -kLeastGainToCache) add_to_cache(*pool);
  return sum;
}

bool ElementaryPricer::search_beam(const Domain& domain, const ReducedCosts& reduced,
                                   QArbPricer& qarbs, std::vector<Column>& columns) {
  if (!unsettled_ || (policy_.labels() > 0 && policy_.labels() < kShortEnumeration)) return true;
  const std::optional<double> sum = price(domain, reduced, qarbs, columns, kBeamWidth);
  unsettled_ = !sum || *sum < -kUnsettled * domain.penalty;
  return sum.has_value();
}

}  // namespace cmst::lp
