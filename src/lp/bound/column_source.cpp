#include "lp/bound/column_source.hpp"

#include <utility>

namespace cmst::lp {
namespace {

// Once the LP's value is within so many units of the bound, the duals no longer swing.
constexpr double kSmoothUntil = 0.02;
// The last hundredth of the gap is not worth another enumeration.
constexpr double kCloseToValue = 0.01;
// A beam search will do if its columns could lower the value by this part of the gap.
constexpr double kEnoughFromBeam = 0.02;

}  // namespace

void QArbSource::forget_domain() {
  pricer_.reset();
  sparse_.reset();
}

void QArbSource::expect_cuts() {
  centre_ = lp_.program().duals();
  centre_bound_ = lp_.last_bound();
}

bool QArbSource::has_sparse() {
  const auto& arcs = lp_.domain().arcs;
  if (!sparse_ && effort_.parameters.sparse_pricing && SparsePricer::pays(network_, *arcs)) {
    sparse_.emplace(network_, arcs, lp_.program().columns());
  }
  return sparse_.has_value();
}

std::vector<Column> QArbSource::price(ReducedCosts reduced) {
  const InPhase phase(effort_, Phase::kDynamicProgram);
  if (!pricer_) pricer_.emplace(network_, lp_.domain().arcs);
  std::vector<Column> columns;
  const double sum = pricer_->price(reduced, columns);
  lp_.prove(std::move(reduced), sum);
  effort_.work += pricer_->work();
  effort_.count(Phase::kDynamicProgram, std::ssize(columns));
  for (const Column& column : columns) {
    if (sparse_) sparse_->widen(column);
  }
  return columns;
}

std::vector<Column> QArbSource::price_sparsely(const Duals& duals, double& value) {
  const InPhase phase(effort_, Phase::kDynamicProgram);
  std::vector<Column> columns;
  value = sparse_->price(lp_.program().rows(), duals, columns);
  effort_.work += sparse_->work();
  effort_.count(Phase::kDynamicProgram, std::ssize(columns));
  return columns;
}

bool QArbSource::generate_at(const Duals& duals, bool sparsely) {
  double value = 0;
  std::vector<Column> columns =
      sparsely ? price_sparsely(duals, value) : price(lp_.reduced_costs(duals));
  if (!sparsely) value = lp_.last_bound();
  if (centre_.empty() || value > centre_bound_) {
    centre_ = duals;
    centre_bound_ = value;
  }
  return !lp_.closed() && lp_.add(std::move(columns), 0);
}

// The LP's duals swing widely while columns are missing. So it prices a mix of them and the centre.
// If that gives no column, it halves the centre's weight, and last it prices the LP's own duals.
bool QArbSource::generate_smoothly(bool sparsely) {
  const Duals duals = lp_.program().duals();
  const double smoothing = effort_.parameters.smoothing;
  if (!centre_.empty() && smoothing > 0) {
    centre_.resize(duals.size(), 0.0);
    for (const double weight : {smoothing, smoothing / 2}) {
      if (!(lp_.program().value() - centre_bound_ > kSmoothUntil)) break;
      Duals mixed = duals;
      for (std::size_t i = 0; i < mixed.size(); ++i) mixed[i] += weight * (centre_[i] - duals[i]);
      if (generate_at(mixed, sparsely)) return true;
      if (lp_.closed()) return false;
    }
  }
  return generate_at(duals, sparsely);
}

bool QArbSource::generate() {
  if (has_sparse()) {
    if (generate_smoothly(true)) return true;
    restart();  // Values on the sparse arcs do not compare with bounds.
  }
  return generate_smoothly(false);
}

Domain QArbSource::reduce() {
  const InPhase phase(effort_, Phase::kDynamicProgram);
  Domain smaller = lp_.domain();
  smaller.arcs = pricer_->reduce(*lp_.proven_costs(), lp_.gap());
  effort_.work += 2 * pricer_->work();
  return smaller;
}

// The cheapest way to find columns goes first: the cache, q-arbs on the sparse arcs and on all, a
// beam search, and last a whole enumeration. Only that proves the bound of elementary subtrees.
bool EnumerationSource::generate() {
  const Domain& domain = lp_.domain();
  const Duals duals = lp_.program().duals();
  const double margin = domain.penalty / 2;
  ReducedCosts reduced = lp_.reduced_costs(duals);
  if (double value = 0;
      lp_.add(pricer_.suggest(domain, reduced, true), 0) ||
      lp_.add(pricer_.suggest(domain, reduced, false), 0) ||
      (qarbs_.has_sparse() && lp_.add(qarbs_.price_sparsely(duals, value), margin)) ||
      lp_.add(qarbs_.price(std::move(reduced)), margin)) {
    return true;
  }
  const double gap_of_value = lp_.gap() + lp_.last_bound() - lp_.program().value();
  std::vector<Column> columns;
  auto sum = pricer_.price(domain, *lp_.proven_costs(), qarbs_.pricer(), columns,
                           kEnoughFromBeam * std::max(0.0, gap_of_value));
  if (sum && !sum->proves) {
    if (lp_.add(std::exchange(columns, {}), 0)) return true;
    sum = pricer_.price(domain, *lp_.proven_costs(), qarbs_.pricer(), columns);
  }
  if (!sum) {
    if (effort_.carry_on()) set_penalty(pricer_.policy().lowered(domain.penalty).value_or(0));
    return true;
  }
  lp_.prove(sum->value);
  if (lp_.closed()) return false;
  const bool far = lp_.program().value() - lp_.last_bound() > kCloseToValue * lp_.gap();
  return (far && lp_.add(std::move(columns), 0)) || raise_penalty();
}

Domain EnumerationSource::reduce() {
  Domain smaller = lp_.domain();
  smaller.arcs = enumerator_.reduce(qarbs_.pricer(), *lp_.proven_costs(), lp_.gap(), effort_);
  return smaller.arcs ? smaller : qarbs_.reduce();
}

bool EnumerationSource::raise_penalty() {
  double rate = 0;
  for (const auto& [column, value] : lp_.solution()) {
    rate += is_elementary(network_, *column) ? 0 : value;
  }
  const std::optional<double> raised =
      pricer_.policy().raised(lp_.domain().penalty, rate, lp_.gap(), effort_);
  if (raised) set_penalty(*raised);
  return raised.has_value();
}

void EnumerationSource::set_penalty(double penalty) {
  qarbs_.restart();
  lp_.set_penalty(penalty);
}

void EnumerationSource::restart() { pricer_.policy().restart(); }

void EnumerationSource::take_over(std::shared_ptr<Pool> cache, double penalty) {
  pricer_.set_cache(std::move(cache));
  restart();
  set_penalty(penalty);
}

}  // namespace cmst::lp
