#include "search/effort.hpp"

#include <chrono>

namespace cmst::search {
namespace {

double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

double Statistics::work() const {
  double sum = 0;
  for (const PhaseTotals& phase : phases) sum += phase.work;
  return sum;
}

void Statistics::add(const Statistics& other) {
  for (std::size_t i = 0; i < phases.size(); ++i) {
    const auto [seconds, spent, calls, count] = other.phases[i];
    PhaseTotals& sum = phases[i];
    sum = {sum.seconds + seconds, sum.work + spent, sum.calls + calls, sum.count + count};
  }
  root_bound = std::max(root_bound, other.root_bound);
}

void Effort::enter(std::optional<Phase> phase) {
  const double now = wall_seconds();
  if (phase_) {
    booked_[*phase_].seconds += now - entered_at_;
    booked_[*phase_].work += work - work_at_entry_;
  }
  phase_ = phase;
  entered_at_ = now;
  work_at_entry_ = work;
}

Statistics Effort::statistics() const {
  Effort copy = *this;
  copy.enter(std::nullopt);
  copy.booked_.root_bound = root_bound;
  return copy.booked_;
}

InPhase::InPhase(Effort& effort, Phase phase) : effort_(effort), outer_(effort.phase_) {
  if (effort.inside_phase()) return;
  ++effort.booked_[phase].calls;
  effort.enter(phase);
}

InPhase::~InPhase() {
  if (effort_.phase_ != outer_) effort_.enter(outer_);
}

}  // namespace cmst::search
