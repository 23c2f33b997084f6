#include "lp/columns/elementary_pricer.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

namespace cmst::lp {
namespace {

// Scanning a larger cache takes as long as the enumeration that it saves.
constexpr int kLargestCache = 60'000;
// An enumeration whose subtrees gain less than this together holds nothing that the program lacks.
constexpr double kLeastGainToCache = 1e-3;
// A few labels for each vertex and level find most good subtrees. The beam widens in long steps, so
// that the narrower searches cost little beside the last.
constexpr std::size_t kFirstWidth = 16;
constexpr std::size_t kBeamGrowth = 8;
// After a beam search of this part of the last whole enumeration, a wider one would save little.
constexpr double kNearlyWhole = 0.2;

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

std::vector<Column> ElementaryPricer::suggest(const Domain& domain, const ReducedCosts& reduced,
                                              bool shortlist) {
  const InPhase phase(effort_, Phase::kPool);
  if (!cache_pricer_ || cache_arcs_ != domain.arcs) {
    cache_arcs_ = domain.arcs;
    cache_pricer_.emplace(network_, Domain{Formulation::kPool, domain.arcs, cache_});
  }
  std::vector<Column> columns;
  if (shortlist) {
    columns = cache_pricer_->suggest(reduced, effort_);
  } else {
    cache_pricer_->price(reduced, columns, &effort_);
  }
  effort_.count(Phase::kPool, std::ssize(columns));
  return columns;
}

// The search wants only trees of elementary subtrees. Those that are not enumerated have a positive
// reduced cost, so the pool's bound, which counts only the negative ones, holds for them all.
std::optional<ElementaryPricer::Sum> ElementaryPricer::price(const Domain& domain,
                                                             const ReducedCosts& reduced,
                                                             QArbPricer& qarbs,
                                                             std::vector<Column>& columns,
                                                             double enough) {
  const InPhase phase(effort_, Phase::kEnumeration);
  const auto most = static_cast<std::int64_t>(PenaltyPolicy::most_labels(effort_));
  for (std::size_t width = kFirstWidth;;) {
    const auto [pool, labels, whole] =
        width == kFirstWidth ? enumerator_.run(qarbs, reduced, 0, most, effort_, width)
                             : enumerator_.run_again(reduced, most, effort_, width);
    if (!pool) return std::nullopt;
    if (whole) policy_.note_enumeration(static_cast<double>(labels));
    PoolPricer pricer(network_, {Formulation::kPool, domain.arcs, pool});
    std::vector<Column> found;
    const double sum = pricer.price(reduced, found, &effort_);
    if (!whole && sum > -enough) {
      const bool nearly =
          width > kFirstWidth && static_cast<double>(labels) > kNearlyWhole * policy_.labels();
      width = nearly ? Enumerator::kWhole : width * kBeamGrowth;
      continue;
    }
    if (sum < -kLeastGainToCache) add_to_cache(*pool);
    std::ranges::move(found, std::back_inserter(columns));
    return Sum{sum, whole};
  }
}

}  // namespace cmst::lp
