#include "search/worker.hpp"

#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

#include "rules/detours.hpp"

namespace cmst::search {

Worker::Worker(const Problem& problem, std::unique_ptr<Engine> engine,
               const WorkerSettings& settings, Channel& channel)
    : problem_(problem), engine_(std::move(engine)), settings_(settings), channel_(channel) {}

bool Worker::work() {
  if (finished_) return false;
  read_mail();
  for (Assignment& assignment : std::exchange(arrived_, {})) {
    if (assignment.abandon) engine_->abandon();
    for (Prefix& prefix : assignment.prefixes) engine_->add(std::move(prefix));
    ++assignments_;
    if (!engine_->busy()) report_due_ = true;
  }
  if (stopping_) {
    finished_ = list_due_ = true;
    send_report();
    return false;
  }
  answer();
  if (!engine_->busy()) return assist() || stopping_ || !arrived_.empty();
  if (settings_.metered && engine_->nodes() >= allowed_) return false;
  search();
  return true;
}

bool Worker::assist() {
  if (settings_.workers == 1) return false;
  assisting_ = true;
  const bool helped = engine_->assist(*this);
  assisting_ = false;
  // The master calls only on busy workers, and would miss this work in its statistics.
  constexpr double kGrowthBetweenReports = 1.05;
  if (engine_->statistics().work() > kGrowthBetweenReports * reported_work_) send_report();
  return helped;
}

void Worker::search() {
  engine_->step(*this, settings_.metered ? allowed_ - engine_->nodes() : kNoNodeLimit);
  if (!engine_->busy() || (settings_.metered && engine_->nodes() >= allowed_)) {
    send_report();
  }
  heed_gap();
  heed_work();
}

// Several workers report so often that the master can stop them soon after their sum has reached
// the limit.
void Worker::heed_work() {
  constexpr double kReportsEach = 100;
  if (!std::isfinite(settings_.work)) return;
  const double work = engine_->statistics().work();
  if (work >= settings_.work) give_up();
  if (settings_.workers > 1 &&
      work - reported_work_ > settings_.work / (kReportsEach * settings_.workers)) {
    report_due_ = true;
  }
}

void Worker::heed_gap() {
  if (settings_.gap == 0) return;
  if (within_gap(std::min(engine_->outlook().bound, cutoff()), best_cost(), settings_.gap))
    give_up();
}

void Worker::read_mail() {
  channel_.keep_time(engine_->elapsed(), assisting_);
  while (std::optional<ToWorker> message = channel_.receive()) {
    if (auto* found = std::get_if<NewTree>(&*message)) {
      Tree& own = found->relaxed ? relaxed_ : incumbent_;
      if (found->tree.cost < own.cost) own = std::move(found->tree);
    } else if (auto* published = std::get_if<NewWarmStart>(&*message)) {
      warm_start_ = std::move(published->warm_start);
    } else if (auto* assignment = std::get_if<Assignment>(&*message)) {
      if (assignment->afresh) asked_ = allowed_ = 0;
      idle_ = assignment->idle;
      arrived_.push_back(std::move(*assignment));
    } else if (const auto* grant = std::get_if<NodeGrant>(&*message)) {
      allowed_ = grant->until;
    } else if (const auto* request = std::get_if<WorkRequest>(&*message)) {
      asked_ = request->count;
    } else if (const auto* call = std::get_if<RollCall>(&*message)) {
      ++roll_calls_;
      idle_ = call->idle;
      report_due_ = true;
      list_due_ |= call->list_open;
    } else if (std::holds_alternative<Stop>(*message)) {
      // Answered at once as well, in case the engine's step outlasts the master's patience.
      stopping_ = report_due_ = list_due_ = true;
    }
  }
}

void Worker::answer() {
  std::vector<Prefix> donated;
  if (asked_ > 0 && !stopping_ && engine_->busy()) donated = engine_->donate(asked_);
  if (!donated.empty()) {
    asked_ = 0;
    // Without the list, the master's copy of this worker's prefixes would overlap the gift.
    report_due_ = list_due_ = true;
  }
  if (report_due_) send_report(std::move(donated));
}

void Worker::send_report(std::vector<Prefix> donated, bool replaces) {
  Report report;
  report.assignments = assignments_;
  report.nodes = engine_->nodes();
  report.statistics = engine_->statistics();
  reported_work_ = report.statistics.work();
  report.outlook = engine_->outlook();
  if (list_due_ && settings_.list_open) report.open = engine_->open();
  report.donated = std::move(donated);
  report.replaces = replaces;
  report.roll_calls = std::exchange(roll_calls_, 0);
  report.last = finished_;
  report_due_ = list_due_ = false;
  send_records();
  channel_.send(std::move(report));
}

bool Worker::stopping() const {
  return stopping_ || channel_.stop_has_come() || (assisting_ && !arrived_.empty());
}

void Worker::sync() {
  read_mail();
  answer();
  // Not at every call, since an outlook goes through all open prefixes.
  if (++syncs_ % 256 == 0 && engine_->busy()) heed_gap();
  heed_work();
}

void Worker::offer_relaxed(const Tree& tree) {
  if (tree.cost >= relaxed_.cost) return;
  relaxed_ = tree;
  channel_.send(NewTree{relaxed_, {}, true});
}

void Worker::offer_layout(const Tree& tree, std::string_view source) {
  const Verdict verdict = rules::check_layout(problem_, tree);
  if (!verdict.valid()) {
    throw std::logic_error("a tree from '" + std::string(source) + "' fails the check");
  }
  if (verdict.cost >= best_cost()) return;
  incumbent_ = {tree.parent, verdict.cost, tree.detours};
  channel_.send(NewTree{incumbent_, std::string(source)});
  if (best_cost() <= settings_.target) give_up();
}

void Worker::publish(WarmStart warm_start) {
  warm_start_ = std::make_shared<const WarmStart>(std::move(warm_start));
  send_records();
  channel_.send(NewWarmStart{warm_start_});
}

void Worker::replace(const std::vector<Prefix>& prefixes) {
  if (!prefixes.empty()) asked_ = 0;  // To the master, they answer its request.
  send_report(prefixes, true);
}

void Worker::record(std::string_view bytes) {
  constexpr std::size_t kLongestMessage = 1 << 18;
  records_ += bytes;
  if (records_.size() > kLongestMessage) send_records();
}

void Worker::send_records() {
  if (!records_.empty()) channel_.send(ProofRecords{std::exchange(records_, {})});
}

void Worker::announce(std::string_view algorithm, std::string_view reason) {
  channel_.send(Announcement{std::string(algorithm), std::string(reason)});
}

void Worker::give_up() {
  if (!std::exchange(stopping_, true)) channel_.send(GiveUp{});
}

}  // namespace cmst::search
