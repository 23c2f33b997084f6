#include "solve/run.hpp"

#include <algorithm>
#include <chrono>
#include <new>
#include <thread>
#include <utility>

#include "heuristic/starting_tree.hpp"
#include "lp/bound/quick_bound.hpp"
#include "model/rings.hpp"
#include "rings/engine.hpp"
#include "search/pacing.hpp"
#include "solve/memory.hpp"
#include "solve/settings.hpp"

namespace cmst {
namespace {

/// How often an otherwise idle master asks whether it has been interrupted.
constexpr double kInterruptSeconds = 0.02;

/// The master's workers: the threads of this process, those of the other ranks, or both.
class Crew {
 public:
  Crew(OtherRanks& others, int threads) : others_(others), seating_{others.ranks(), threads} {}

  int size() const { return seating_.workers(); }

  void start(const search::Job& job, Parting parting) {
    if (seating_.first_rank() == 0) local_.emplace(job, 0, seating_.ranks, parting);
    others_.send_to_all({search::kEveryWorker, job});
  }

  void stop_threads() { local_.reset(); }

  PostOffice::Letters collect() {
    PostOffice::Letters letters = local_ ? local_->collect() : PostOffice::Letters();
    for (int batch = 0; batch < search::kLongestBatch; ++batch) {
      auto letter = others_.receive();
      if (!letter) break;
      letters.push_back(std::move(*letter));
    }
    return letters;
  }

  void send(const search::Orders& orders) {
    for (const auto& order : orders) {
      if (order.worker == search::kEveryWorker) {
        const bool spares_a_rank = seating_.threads == 1 && order.except != search::kEveryWorker;
        others_.send_to_all(order, spares_a_rank ? seating_.rank_of(order.except) : 0);
      } else if (const int rank = seating_.rank_of(order.worker); rank != 0) {
        others_.send(rank, order);
      }
      if (local_) local_->post(order);
    }
  }

  // See WorkerThreads.
  std::optional<double> logical_time() const {
    return local_ ? local_->logical_time() : std::nullopt;
  }
  void release() {
    if (local_) local_->release();
  }
  void end_turn() {
    if (local_) local_->end_turn();
  }

  /// A letter from a local worker ends the wait at once.
  void wait(double seconds) {
    seconds = std::min(seconds, others_.poll_interval());
    local_ ? local_->await_letters(seconds)
           : std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
  }

 private:
  OtherRanks& others_;
  search::Seating seating_;
  std::optional<WorkerThreads> local_;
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
  if (has_rings(problem)) return {rings::first_layout(problem), lp::quick_bound(problem)};
  const bool large = problem.size() > kMostVerticesWithoutHeadStart;
  const heuristic::Landscape landscape(problem,
                                       large ? kFewNeighbours : heuristic::Landscape::kNearest);
  const Stopwatch spent;
  // Under a limit on work or nodes the clock must not decide, so each question to it stands for a
  // fixed time.
  constexpr double kSecondsPerQuestion = 1e-3;
  const bool repeats =
      run.limits.work != search::kNever || run.limits.nodes != search::kNoNodeLimit;
  double counted = 0;
  const auto stop = [&] {
    counted += kSecondsPerQuestion;
    return (repeats ? counted : spent.seconds()) > kHasteSeconds;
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
bool deserves_haste(const Run& run, const Outcome& outcome) {
  return run.problem->size() <= kMostVerticesWithoutHeadStart &&
         (outcome.ending == search::Ending::kInterrupted || outcome.shortage ||
          (outcome.ending == search::Ending::kLimit && run.engine.timed));
}

search::Ending drive(search::Master& master, Crew& crew, const Run& run) {
  for (MemoryWatch watch(run.memory_limit);;) {
    PostOffice::Letters letters = crew.collect();
    for (auto& letter : letters)
      master.receive(letter.worker, std::move(letter.message), run.clock.seconds());
    const double now = run.clock.seconds();
    const bool interrupted = run.interrupted && run.interrupted();
    if (interrupted) master.interrupt(now);
    if (const auto limit = watch.reached()) master.receive(0, search::OutOfMemory{0, limit}, now);
    if (interrupted || master.shortage() || now >= run.limits.seconds) crew.release();
    const std::optional<double> logical_time = crew.logical_time();
    const search::Master::Actions actions = master.advance(now, logical_time);
    crew.send(actions.orders);
    const std::optional<search::Ending> ending = master.ending();
    if (!ending) crew.end_turn();
    if (actions.announcement && run.on_announcement) run.on_announcement(*actions.announcement);
    if (actions.standing && run.on_standing) run.on_standing(*actions.standing);
    if (actions.save_checkpoint && run.on_checkpoint) run.on_checkpoint(master.state(now));
    if (ending) return *ending;
    const double deadline = logical_time ? run.limits.seconds : master.deadline();
    if (letters.empty()) crew.wait(std::min(deadline - now, kInterruptSeconds));
  }
}

Outcome drive_until_end(search::Master& master, Crew& crew, const Run& run) {
  // Never touched, so it takes only addresses. Those are left for the result if all others are
  // gone.
  constexpr std::size_t kReserveBytes = 4 << 20;
  std::vector<char> reserve;
  try {
    reserve.reserve(kReserveBytes);
    const search::Ending ending = drive(master, crew, run);
    reserve = std::vector<char>();
    return {ending, master.state(run.clock.seconds()), {}, master.statistics(), master.shortage()};
  } catch (const std::bad_alloc&) {
    reserve = std::vector<char>();
    crew.stop_threads();
    search::State state = master.salvage(run.clock.seconds());
    const search::Ending ending = state.conclusion().value_or(search::Ending::kLimit);
    return {ending, std::move(state), {}, master.statistics(), search::OutOfMemory{}, true};
  }
}

}  // namespace

Outcome run_search(Run run, OtherRanks& others) {
  Crew crew(others, run.threads);
  if (run.problem->size() > kMostVerticesWithoutHeadStart && run.start.bound == 0 &&
      !run.start.open.empty()) {
    adopt(quick_result(run), run.start);
  }
  const bool finished_before = run.start.open.empty();
  search::Master master(
      *run.problem, {crew.size(), run.limits, run.checkpoint_every, run.keep_records, run.threads},
      std::move(run.start));
  master.offer({run.initial, "initial"}, run.clock.seconds());
  run.engine.timed = run.limits.seconds != search::kNever || run.limits.work != search::kNever;
  if (!finished_before)
    crew.start({run.problem, pack(run.engine), master.worker_settings(), run.memory_limit},
               run.parting);

  Outcome outcome = drive_until_end(master, crew, run);
  const bool lacking = !master.has_tree() || outcome.state.bound == 0;
  if (lacking && !outcome.state.open.empty() && !outcome.salvaged && deserves_haste(run, outcome)) {
    const QuickResult result = quick_result(run);
    master.offer({result.tree, {}}, run.clock.seconds());
    outcome.state = master.state(run.clock.seconds());
    adopt(result, outcome.state);
    outcome.ending = outcome.state.conclusion().value_or(outcome.ending);
  }
  outcome.algorithm = outcome.state.announcement.algorithm;
  if (outcome.algorithm.empty()) outcome.algorithm = name_of(run.engine.algorithm);
  return outcome;
}

}  // namespace cmst
