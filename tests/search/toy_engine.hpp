#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "search/engine.hpp"
#include "search/ledger.hpp"

namespace cmst::test {

/// How often each leaf was reached.
using Visits = std::map<std::vector<std::int32_t>, int>;

/// Picks a parent for each terminal in turn, and drops a choice that closes a cycle or has no edge,
/// which makes the tree lopsided. It uses all of the host, also from inside a step.
class ToyEngine : public search::Engine {
 public:
  /// Without `bounds` every bound is 0, so nothing may be pruned while all trees cost more.
  ToyEngine(const Problem& problem, bool bounds, Visits& visits)
      : problem_(problem), bounds_(bounds), visits_(visits) {}

  void add(search::Prefix prefix) override {
    EXPECT_FALSE(stepping_);
    open_.push_front(std::move(prefix));
  }
  bool busy() const override { return !open_.empty(); }

  void step(search::Host& host, std::int64_t max_nodes) override {
    EXPECT_GE(max_nodes, 1);
    stepping_ = true;
    for (std::int64_t i = 0; i < std::min<std::int64_t>(max_nodes, 4) && busy(); ++i) {
      cutoff_ = host.cutoff();
      host.sync();
      if (host.stopping()) break;
      if (const auto warm_start = host.warm_start()) {
        EXPECT_LE(host.cutoff(), warm_start->at(0)) << "a warm start came before its tree";
      }
      search::Prefix prefix = open_.back();
      open_.pop_back();
      if (const auto warm_start = std::exchange(prefix.warm_start, nullptr)) {
        EXPECT_LE(host.cutoff(), warm_start->at(0)) << "a warm start came before its tree";
      }
      ++nodes_;
      if (prefix.bound < host.cutoff()) expand(host, prefix);
    }
    stepping_ = false;
  }

  std::vector<search::Prefix> open() const override { return {open_.begin(), open_.end()}; }
  search::Outlook outlook() const override {
    search::Outlook outlook = search::outlook_of(open());
    if (open_.size() > 4) {  // Any numbers will do to make the master move prefixes about.
      outlook.head = static_cast<double>(open_.back().decisions.size());
      outlook.backlog = outlook.head + 0.5;
    }
    return outlook;
  }
  std::vector<search::Prefix> donate(int count) override {
    std::vector<search::Prefix> given;
    for (; std::ssize(given) < count && open_.size() > 1; open_.pop_front()) {
      given.push_back(open_.front());
      given.back().warm_start = std::make_shared<search::WarmStart>(1, cutoff_);
    }
    return given;
  }
  std::int64_t nodes() const override { return nodes_; }

 private:
  void expand(search::Host& host, const search::Prefix& prefix) {
    const auto& chosen = prefix.decisions;
    const Vertex child = static_cast<Vertex>(chosen.size()) + 1;
    if (child == problem_.size()) return settle(host, chosen);
    for (Vertex parent = 0; parent < problem_.size(); ++parent) {
      Vertex above = parent;
      while (above != kRoot && above < child) above = chosen[above - 1];
      if (above == child || !problem_.has_edge(parent, child)) continue;
      search::Prefix& next = open_.emplace_back(prefix);
      next.decisions.push_back(parent);
      next.share /= problem_.size();
      if (bounds_) next.bound += problem_.cost(parent, child);
    }
  }

  void settle(search::Host& host, const std::vector<std::int32_t>& leaf) {
    ++visits_[leaf];
    Parents parent = {kNoVertex};
    for (const Vertex v : leaf) parent.push_back(v);
    const Verdict verdict = check_tree(problem_, parent);
    if (!verdict.valid() || verdict.cost >= host.cutoff()) return;
    host.offer(parent, "toy");
    EXPECT_EQ(host.cutoff(), verdict.cost);
    host.publish({verdict.cost});
  }

  const Problem& problem_;
  bool bounds_;
  Visits& visits_;
  std::deque<search::Prefix> open_;
  std::int64_t nodes_ = 0;
  Cost cutoff_ = kNoTree;
  bool stepping_ = false;
};

}  // namespace cmst::test
