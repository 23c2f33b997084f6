#pragma once

#include <atomic>
#include <deque>
#include <functional>
#include <stdexcept>
#include <thread>
#include <vector>

#include "solve/mailbox.hpp"
#include "solve/run.hpp"

namespace cmst::test {

/// A job whose ranks are threads, with the real loops of rank 0 and of the others.
class LocalJob {
 public:
  struct Rank : search::Transport {
    Rank(std::deque<Rank>& everyone, int number) : all(everyone), index(number) {}

    int rank() const override { return index; }
    int ranks() const override { return static_cast<int>(all.size()); }
    void send(int to, std::shared_ptr<const std::string> bytes) override {
      if (!mute) all[to].inbox.post({index, *bytes});
    }
    std::optional<Packet> receive() override {
      if (broken) throw std::runtime_error("the line is down");
      return inbox.take();
    }
    bool in_transit() const override { return false; }
    void close() override { closed = true; }

    std::deque<Rank>& all;
    int index;
    Mailbox<Packet> inbox;
    std::atomic<bool> signalled = false;
    /// To the others it then looks dead.
    std::atomic<bool> mute = false;
    std::atomic<bool> broken = false;
    std::atomic<bool> closed = false;
  };

  explicit LocalJob(int count) {
    for (int i = 0; i < count; ++i) ranks.emplace_back(ranks, i);
    for (int i = 1; i < count; ++i) {
      threads_.emplace_back([&rank = ranks[i]] {
        serve(
            rank, [&rank] { return rank.signalled.load(); }, Parting::kJoin);
      });
    }
    others.emplace(&ranks[0]);
  }
  ~LocalJob() { end(0); }

  Outcome run(Run run) { return run_search(std::move(run), *others); }

  void end(double patience) {
    if (!std::exchange(ended_, true)) others->dismiss(patience);
    threads_.clear();
  }

  std::deque<Rank> ranks;
  std::optional<OtherRanks> others;

 private:
  std::vector<std::jthread> threads_;
  bool ended_ = false;
};

}  // namespace cmst::test
