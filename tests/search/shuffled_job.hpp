#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "model/random.hpp"
#include "search/codec.hpp"
#include "search/master.hpp"
#include "search/worker.hpp"

namespace cmst::test {

/// The real master and workers under a seeded scheduler. Each line has its own slowness, so
/// messages overtake each other in every way that MPI allows. All pass through the codec.
class ShuffledJob {
 public:
  using MakeEngine = std::function<std::unique_ptr<search::Engine>()>;

  ShuffledJob(const Problem& problem, const search::Master::Settings& settings, search::State start,
              const MakeEngine& make_engine, std::uint64_t seed)
      : master(problem, settings, std::move(start)), random_(seed) {
    for (int i = 0; i < settings.workers; ++i) {
      Rank& rank = ranks_.emplace_back(random_.next());
      rank.worker =
          std::make_unique<search::Worker>(problem, make_engine(), master.worker_settings(), rank);
    }
  }

  /// One turn of one worker and perhaps of the master.
  void tick() {
    now += tick_seconds;
    if (++ticks_ > 5'000'000) throw std::runtime_error("the job hangs");
    const int index = random_.below(static_cast<int>(ranks_.size()));
    Rank& rank = ranks_[index];
    if (!rank.dead && random_.chance(rank.speed)) rank.worker->work();
    for (; !rank.up.empty() && random_.chance(rank.up_speed); rank.up.pop_front()) {
      master.receive(index, search::decode<search::ToMaster>(rank.up.front()), now);
    }
    if (random_.chance(0.5)) return;
    const search::Master::Actions actions = master.advance(now);
    for (const auto& order : actions.orders) {
      for (int i = 0; i < std::ssize(ranks_); ++i) {
        if (order.goes_to(i)) ranks_[i].down.push_back(search::encode(order.message));
      }
    }
    if (actions.standing) standings.push_back(*actions.standing);
    if (actions.save_checkpoint) checkpoints.push_back(master.state(now));
  }

  search::State finish() {
    while (!master.ending()) tick();
    return master.state(now);
  }

  /// The worker does nothing more, and what it has sent is lost.
  void kill(int worker) {
    ranks_[worker].dead = true;
    ranks_[worker].up.clear();
  }

  search::Master master;
  double now = 0;
  /// So short that every live worker answers within the master's grace.
  double tick_seconds = 2e-5;
  std::vector<search::Standing> standings;
  std::vector<search::State> checkpoints;

 private:
  struct Rank : search::Channel {
    explicit Rank(std::uint64_t seed) : random(seed) {}

    void send(search::ToMaster message) override { up.push_back(search::encode(message)); }
    std::optional<search::ToWorker> receive() override {
      if (down.empty() || !random.chance(down_speed)) return std::nullopt;
      auto message = search::decode<search::ToWorker>(down.front());
      down.pop_front();
      return message;
    }
    bool stop_has_come() const override { return false; }
    double some_speed() { return random.chance(0.3) ? 0.15 : 0.9; }

    Random random;
    double speed = some_speed();
    double up_speed = some_speed();
    double down_speed = some_speed();
    bool dead = false;
    std::deque<std::string> up;
    std::deque<std::string> down;
    std::unique_ptr<search::Worker> worker;
  };

  Random random_;
  std::deque<Rank> ranks_;
  int ticks_ = 0;
};

}  // namespace cmst::test
