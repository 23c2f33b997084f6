#include "solve/run.hpp"

#include <algorithm>
#include <utility>

#include "heuristic/starting_tree.hpp"
#include "lp/bound/quick_bound.hpp"
#include "search/pacing.hpp"
#include "solve/settings.hpp"

namespace cmst {
namespace {

/// How often an otherwise idle master asks whether it has been interrupted.
constexpr double kInterruptSeconds = 0.02;

/// The master's workers: a thread of this process, the other ranks, or both.
class Crew {
 public:
  explicit Crew(OtherRanks& others)
      : others_(others), first_rank_(others.ranks() - search::workers_among(others.ranks())) {}

  int size() const { return others_.ranks() - first_rank_; }

  void start(const search::Job& job, WorkerThread::Parting parting) {
    if (first_rank_ == 0) local_.emplace(job, 0, inbox_, parting);
    others_.send_to_all(job);
  }

  void send(search::Envelope<search::ToWorker> order) {
    const int rank = order.worker + first_rank_;
    if (order.worker == search::kEveryWorker) {
      others_.send_to_all(order.message, order.except ? *order.except + first_rank_ : 0);
    } else if (rank != 0) {
      others_.send(rank, order.message);
    }
    if (local_ && order.goes_to(0)) local_->post(std::move(order.message));
  }

  std::optional<search::Envelope<search::ToMaster>> receive() {
    if (auto message = inbox_->take()) return {{0, std::move(*message)}};
    auto letter = others_.receive();
    if (!letter) return std::nullopt;
    return {{letter->first - first_rank_, std::move(letter->second)}};
  }

  /// A message from the local worker ends the wait at once.
  void wait(double seconds) { inbox_->wait(std::min(seconds, others_.poll_interval())); }

 private:
  OtherRanks& others_;
  int first_rank_;
  std::shared_ptr<WorkerThread::Outbox> inbox_ = std::make_shared<WorkerThread::Outbox>();
  std::optional<WorkerThread> local_;
};

/// On a larger instance an engine takes up to seconds to start, which no limit or signal could wait
/// for. So the master begins with a tree and a bound of its own.
constexpr int kMostVerticesWithoutHeadStart = 2000;
/// What the master spends at most on searching for a tree, beyond the first.
constexpr double kHasteSeconds = 0.1;

/// A tree, if one comes quickly, and a bound that needs no search.
struct QuickResult {
  Tree tree;
  Cost bound;
};

QuickResult quick_result(const Run& run) {
  constexpr int kFewNeighbours = 6;
  const Problem& problem = *run.problem;
  const bool large = problem.size() > kMostVerticesWithoutHeadStart;
  const heuristic::Landscape landscape(problem,
                                       large ? kFewNeighbours : heuristic::Landscape::kNearest);
  const Stopwatch spent;
  // Under a work limit the clock must not decide, so each question to it stands for a fixed time.
  constexpr double kSecondsPerQuestion = 1e-3;
  double counted = 0;
  const auto stop = [&] {
    counted += kSecondsPerQuestion;
    return (run.limits.work == search::kNever ? spent.seconds() : counted) > kHasteSeconds;
  };
  return {large || !problem.plain() ? heuristic::first_tree(landscape, stop)
                                    : heuristic::starting_tree(problem, run.engine.seed, stop),
          lp::quick_bound(landscape.problem(), landscape.spanning_tree())};
}

void adopt(QuickResult result, search::State& state) {
  if (result.tree.cost < state.incumbent.cost) state.incumbent = std::move(result.tree);
  state.bound = std::max(state.bound, result.bound);
  if (state.conclusion()) state.open.clear();
}

/// Whether a run that ended before any engine had a tree or a bound, as while MPI was starting,
/// should still get quick ones.
bool deserves_haste(const Run& run, search::Ending ending) {
  return run.problem->size() <= kMostVerticesWithoutHeadStart &&
         (ending == search::Ending::kInterrupted ||
          (ending == search::Ending::kLimit && run.engine.timed));
}

search::Ending drive(search::Master& master, Crew& crew, const Run& run) {
  for (;;) {
    int batch = 0;
    for (; batch < search::kLongestBatch; ++batch) {
      auto letter = crew.receive();
      if (!letter) break;
      master.receive(letter->worker, std::move(letter->message), run.clock.seconds());
    }
    const double now = run.clock.seconds();
    if (run.interrupted && run.interrupted()) master.interrupt(now);
    search::Master::Actions actions = master.advance(now);
    for (auto& order : actions.orders) crew.send(std::move(order));
    if (actions.announcement && run.on_announcement) run.on_announcement(*actions.announcement);
    if (actions.standing && run.on_standing) run.on_standing(*actions.standing);
    if (actions.save_checkpoint && run.on_checkpoint) run.on_checkpoint(master.state(now));
    if (const auto ending = master.ending()) return *ending;
    if (batch == 0) crew.wait(std::min(master.deadline() - now, kInterruptSeconds));
  }
}

}  // namespace

Outcome run_search(Run run, OtherRanks& others) {
  Crew crew(others);
  if (run.problem->size() > kMostVerticesWithoutHeadStart && run.start.bound == 0 &&
      !run.start.open.empty()) {
    adopt(quick_result(run), run.start);
  }
  const bool finished_before = run.start.open.empty();
  search::Master master(*run.problem,
                        {crew.size(), run.limits, run.checkpoint_every, run.keep_records},
                        std::move(run.start));
  master.offer({run.initial, "initial"}, run.clock.seconds());
  run.engine.timed = run.limits.seconds != search::kNever || run.limits.work != search::kNever;
  if (!finished_before)
    crew.start({run.problem, pack(run.engine), master.worker_settings()}, run.parting);

  const search::Ending ending = drive(master, crew, run);
  Outcome outcome{ending, master.state(run.clock.seconds()), {}, master.statistics()};
  const bool lacking = !master.has_tree() || outcome.state.bound == 0;
  if (lacking && !outcome.state.open.empty() && deserves_haste(run, ending)) {
    const QuickResult result = quick_result(run);
    master.offer({result.tree, {}}, run.clock.seconds());
    outcome.state = master.state(run.clock.seconds());
    adopt(result, outcome.state);
    outcome.ending = outcome.state.conclusion().value_or(ending);
  }
  outcome.algorithm = outcome.state.announcement.algorithm;
  if (outcome.algorithm.empty()) outcome.algorithm = name_of(run.engine.algorithm);
  return outcome;
}

}  // namespace cmst
