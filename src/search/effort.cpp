#include "search/effort.hpp"

#include <chrono>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace cmst::search {
namespace {

double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// The host of a shared loop's items, which other threads may call.
class LoopHost : public Host {
 public:
  explicit LoopHost(Cost cutoff) : cutoff_(cutoff) {}

  Cost cutoff() const override { return cutoff_; }
  bool stopping() const override { return false; }
  void sync() override {}

  Tree incumbent() const override { refuse(); }
  void offer(const Parents& /*parent*/, std::string_view /*source*/) override { refuse(); }
  std::shared_ptr<const WarmStart> warm_start() const override { refuse(); }
  void publish(WarmStart /*warm_start*/) override { refuse(); }
  void announce(std::string_view /*algorithm*/, std::string_view /*reason*/) override { refuse(); }
  void give_up() override { refuse(); }

 private:
  [[noreturn]] static void refuse() { throw std::logic_error("a shared loop calls its host"); }

  Cost cutoff_;
};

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

bool Effort::share(int count, const std::function<void(int, Effort&)>& task) {
  const int threads = std::min(hands(), count);
  if (threads <= 1) {
    for (int item = 0; item < count; ++item) task(item, *this);
    return carry_on();
  }
  LoopHost loop_host(host->cutoff());
  std::vector<double> spent(count);
  host->share(count, [&](int item, int own_hand) {
    Effort own(parameters);
    own.host = &loop_host;
    own.hand = own_hand;
    task(item, own);
    spent[item] = own.work;
  });
  const double sum = std::accumulate(spent.begin(), spent.end(), 0.0);
  work += sum;
  saved_ += sum - std::max(sum / threads, std::ranges::max(spent));
  return carry_on();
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
