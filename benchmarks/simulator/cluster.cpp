#include "simulator/cluster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <deque>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>

#include "search/codec.hpp"
#include "search/pacing.hpp"
#include "simulator/thread.hpp"

namespace cmst::simulator {
namespace {

constexpr double kCheckpointSeconds = 1;
/// How often, in real time, the memory is looked at.
constexpr double kMemoryWatchSeconds = 0.05;
/// How often, in real time, a long run says where it stands.
constexpr double kProgressSeconds = 60;
/// The part of the memory that all open nodes may take. The rest is for programs and tables.
constexpr double kOpenNodesPart = 0.5;

EngineSettings engine_within_memory(const Scenario& scenario, int workers) {
  EngineSettings engine = scenario.engine;
  const auto part = static_cast<std::int64_t>(kOpenNodesPart * scenario.memory / workers);
  engine.node_memory_bytes = part;
  engine.timed = scenario.time_limit != search::kNever;
  return engine;
}

class Cluster {
 public:
  Cluster(const Problem& problem, const Scenario& scenario, int ranks)
      : seating_{ranks, scenario.threads},
        workers_(seating_.workers()),
        memory_(scenario.memory),
        master_(problem,
                {workers_,
                 {.seconds = scenario.time_limit},
                 kCheckpointSeconds,
                 nullptr,
                 scenario.threads},
                {}),
        commons_{problem,
                 engine_within_memory(scenario, workers_),
                 master_.worker_settings(),
                 scenario.costs,
                 scenario.slice,
                 scenario.assistants,
                 Network(workers_, scenario.costs)} {
    master_.offer({scenario.initial, "initial"}, 0);
    for (int worker = 0; worker < workers_; ++worker) threads_.emplace_back(commons_, worker);
    for (int worker = 0; worker < workers_; ++worker) {
      for (int thread = 0; thread < seating_.threads; ++thread)
        threads_[worker].team_up(threads_[seating_.worker(seating_.rank_of(worker), thread)]);
    }
  }

  Figures run() {
    for (int who = kMaster; who < workers_; ++who) network_.wake(who, 0);
    while (!master_.ending()) {
      const int who = network_.next_turn();
      who == kMaster ? run_master() : threads_[who].take_turn();
      if (memory_watch_.seconds() > kMemoryWatchSeconds) watch_memory();
    }
    watch_memory();
    return sum_up();
  }

 private:
  /// One turn of rank 0's loop.
  void run_master() {
    Core& core = network_.core(kMaster);
    const double began = core.clock;
    const double processor = processor_seconds();
    for (int batch = 0; batch < search::kLongestBatch; ++batch) {
      const auto letter = network_.take(kMaster);
      if (!letter) break;
      master_.receive(letter->from, search::decode<search::ToMaster>(*letter->bytes), core.clock);
    }
    const search::Master::Actions actions = master_.advance(core.clock);
    std::vector<Letter> letters;
    letters.reserve(actions.orders.size());
    for (const auto& order : actions.orders) {
      letters.push_back({kMaster, std::make_shared<std::string>(search::encode(order.message))});
    }
    search::Checkpoint checkpoint;
    if (actions.save_checkpoint) checkpoint.state = master_.state(core.clock);
    core.clock += processor_seconds() - processor;

    for (std::size_t i = 0; i < letters.size(); ++i) deliver(actions.orders[i], letters[i]);
    figures_.master_seconds += core.clock - began;
    if (seating_.first_rank() == 0) threads_.front().lend_core(core.clock - began);
    if (actions.save_checkpoint) {
      figures_.largest_checkpoint =
          std::max(figures_.largest_checkpoint, search::checkpoint_bytes(checkpoint).size());
    }
    if (actions.standing && progress_watch_.seconds() > kProgressSeconds) show(*actions.standing);
    network_.wake(kMaster, std::min(master_.deadline(), core.next_mail()));
  }

  void show(const search::Standing& standing) {
    progress_watch_ = {};
    fmt::print(stderr, "{:.1f} s: {} to {}, {} nodes, {} of {} workers busy\n", standing.seconds,
               standing.open.bound, standing.cost, standing.nodes, standing.busy, standing.workers);
  }

  void deliver(const search::Envelope<search::ToWorker>& order, const Letter& letter) {
    if (order.worker == search::kEveryWorker) {
      for (int worker = 0; worker < workers_; ++worker) {
        // One copy serves all threads of a rank.
        if (order.goes_to(worker))
          network_.post(worker, letter, worker >= seating_.searching_ranks());
      }
      return;
    }
    network_.post(order.worker, letter);
    if (std::holds_alternative<search::Assignment>(order.message)) fed_.insert(order.worker);
    const double now = network_.core(kMaster).clock;
    if (fed_.size() > 1) figures_.first_split = std::min(figures_.first_split, now);
    if (10 * fed_.size() >= 9 * threads_.size()) figures_.ramp_up = std::min(figures_.ramp_up, now);
  }

  void watch_memory() {
    memory_watch_ = {};
    figures_.memory = std::max(figures_.memory, resident_bytes());
    if (figures_.memory > memory_) {
      throw std::runtime_error("the ranks outgrow --memory; raise it, or lower --assistants");
    }
  }

  Figures sum_up() {
    const search::State state = master_.state(0);
    figures_.proven = master_.ending() != search::Ending::kLimit;
    figures_.cost = state.incumbent.cost;
    figures_.bound = state.bound;
    figures_.nodes = state.nodes;
    figures_.seconds = network_.core(kMaster).clock;
    const auto best = std::ranges::find(state.history, figures_.cost, &search::Milestone::cost);
    if (best != state.history.end()) figures_.best_tree = best->seconds;
    for (const Thread& thread : threads_) {
      // A thread's last turn may reach past the end.
      const double searching = std::min(thread.searching(), figures_.seconds);
      figures_.searching += searching;
      figures_.assisting += std::min(thread.assisting(), figures_.seconds - searching);
    }
    figures_.messages = network_.messages();
    figures_.bytes = network_.bytes();
    return figures_;
  }

  search::Seating seating_;
  int workers_;
  double memory_;
  Stopwatch memory_watch_;
  Stopwatch progress_watch_;
  search::Master master_;
  Commons commons_;
  Network& network_ = commons_.network;
  std::deque<Thread> threads_;
  std::set<int> fed_;
  Figures figures_;
};

}  // namespace

Figures simulate(const Problem& problem, const Scenario& scenario, int ranks) {
  return Cluster(problem, scenario, ranks).run();
}

}  // namespace cmst::simulator
