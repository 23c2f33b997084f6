#include "model/packing.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "model/sorting.hpp"

namespace cmst {
namespace {

// The search takes a few frames of the stack for each terminal.
constexpr std::size_t kMostPacked = 3000;
// What it costs to begin a feeder, for each root.
constexpr std::int64_t kStepsPerRoot = 10;

// Fills one feeder after another, each beginning with the first terminal that is left. Terminals of
// equal demand, a *kind*, can take each other's places. So a feeder takes the first ones that are
// left of each kind, and the counts of the kinds say all about what is left.
class Packer {
 public:
  // All these terminals have a demand.
  Packer(const Problem& problem, FeederLimits limits, const std::vector<Vertex>& terminals,
         std::span<const Vertex> home, std::int64_t steps)
      : limits_(std::move(limits)), home_(home), steps_(steps) {
    std::map<Load, int> kind_of;
    for (const Vertex v : terminals) {
      const auto [entry, is_new] = kind_of.try_emplace(problem.demand(v), kinds_.size());
      if (is_new) kinds_.push_back({problem.demand(v), {}});
      Kind& kind = kinds_[entry->second];
      items_.push_back({entry->second, static_cast<int>(kind.members.size())});
      kind.members.push_back(v);
      left_ += kind.demand;
    }
  }

  // Whether the terminals from this place in the list on could be packed.
  bool pack_from(int first) {
    if (left_ == 0) return true;
    while (wanted_for(first) <= 0) ++first;
    steps_ -= kStepsPerRoot * std::ssize(limits_.roots) + std::ssize(kinds_) / 8;
    const Load room = limits_.room();
    if (room < left_ || gave_up()) return false;
    const Load fewest = (left_ - 1) / limits_.loads.most + 1;
    if (limits_.loads.least > left_ / fewest) return false;
    if (!failed_.empty() && failed_.contains(state())) return false;

    const Kind& kind = kinds_[items_[first].kind];
    const auto roots = static_cast<Vertex>(limits_.roots.size());
    const Vertex home = home_.empty() ? kRoot : home_[kind.members[kind.taken]];
    const double full = static_cast<double>(left_) /
                        static_cast<double>(std::min(room, fewest * limits_.loads.most));
    for (Vertex turn = 0; turn < roots; ++turn) {
      if (begin_feeder(first, (home + turn) % roots, full)) return true;
    }
    steps_ -= std::ssize(kinds_);
    failed_.insert(state());
    return false;
  }

  bool gave_up() const { return steps_ < 0; }

  std::vector<Packing::Feeder> feeders;

 private:
  struct Kind {
    Load demand;
    std::vector<Vertex> members;
    int taken = 0;
  };
  struct Item {
    int kind;
    // Its place among the members.
    int rank;
  };
  // The feeder in hand: where it begins in the list, and the loads that are being tried.
  struct Aim {
    int first;
    LoadRange loads;
  };

  // How many of its kind a feeder must take to get this item.
  int wanted_for(int item) const { return items_[item].rank + 1 - kinds_[items_[item].kind].taken; }

  std::vector<Load> state() const {
    std::vector<Load> numbers{limits_.feeders};
    for (const auto& [count, load, open] : limits_.roots)
      numbers.insert(numbers.end(), {count, load, open ? 1 : 0});
    for (const Kind& kind : kinds_) numbers.push_back(kind.taken);
    return numbers;
  }

  // It must take what the other feeders have no room for. Loads that leave them their share of the
  // spare room go first; for that, a feeder is filled to the part `full` at least.
  bool begin_feeder(int first, Vertex root, double full) {
    const Load most = std::min(limits_.heaviest_at(root), left_);
    Kind& kind = kinds_[items_[first].kind];
    if (most < kind.demand) return false;
    steps_ -= kStepsPerRoot * std::ssize(limits_.roots);
    FeederLimits others = limits_;
    others.take(root, 0);
    const Load least = std::max(limits_.loads.least, left_ - others.room());
    const auto share = static_cast<Load>(full * static_cast<double>(limits_.heaviest_at(root)));
    const Load fair = std::max(least, std::min(most, share));
    feeders.push_back({root, {kind.members[kind.taken++]}});
    if (fill({first, {fair, most}}, kind.demand) ||
        fill({first, {least, std::min(most, fair - 1)}}, kind.demand))
      return true;
    --kind.taken;
    feeders.pop_back();
    return false;
  }

  // Tries the feeders by the place of their last terminal, so the most compact come first.
  bool fill(const Aim& aim, Load load) {
    if (std::max(load, aim.loads.least) > aim.loads.most) return false;
    if (aim.loads.holds(load) && close(aim, load)) return true;
    Load before = 0;
    for (int last = aim.first + 1; last < std::ssize(items_) && --steps_ >= 0; ++last) {
      if (wanted_for(last) <= 0) continue;
      if (add(aim, last, load, before)) return true;
      before += kinds_[items_[last].kind].demand;
    }
    return false;
  }

  // Adds the item with the earlier ones of its kind, and then any others that come before it.
  // `before` is the demand that is left ahead of the item.
  bool add(const Aim& aim, int item, Load load, Load before) {
    Kind& kind = kinds_[items_[item].kind];
    const int count = wanted_for(item);
    if (load + count * kind.demand > aim.loads.most ||
        load + kind.demand + before < aim.loads.least)
      return false;
    load += count * kind.demand;
    before -= (count - 1) * kind.demand;
    const std::size_t feeder = feeders.size() - 1;
    const std::size_t held = feeders[feeder].terminals.size();
    for (int i = 0; i < count; ++i) feeders[feeder].terminals.push_back(kind.members[kind.taken++]);

    for (int other = item - 1; other > aim.first && load + before >= aim.loads.least; --other) {
      if (--steps_ < 0) break;
      if (wanted_for(other) <= 0) continue;
      before -= kinds_[items_[other].kind].demand;
      if (add(aim, other, load, before)) return true;
    }
    if (aim.loads.holds(load) && close(aim, load)) return true;
    kind.taken -= count;
    feeders[feeder].terminals.resize(held);
    return false;
  }

  bool close(const Aim& aim, Load load) {
    const FeederLimits outer = limits_;
    limits_.take(feeders.back().root, load);
    left_ -= load;
    if (pack_from(aim.first)) return true;
    left_ += load;
    limits_ = outer;
    return false;
  }

  FeederLimits limits_;
  std::span<const Vertex> home_;
  std::int64_t steps_;
  std::vector<Kind> kinds_;
  std::vector<Item> items_;
  Load left_ = 0;
  std::set<std::vector<Load>> failed_;
};

}  // namespace

// A terminal without demand fits any feeder, and joins the one before it in the list.
Packing pack(const Problem& problem, const FeederLimits& limits, std::span<const Vertex> terminals,
             std::span<const Vertex> home, std::int64_t steps) {
  std::vector<Vertex> loaded(terminals.begin(), terminals.end());
  std::erase_if(loaded, [&](Vertex v) { return problem.demand(v) == 0; });
  if (loaded.empty() || loaded.size() > kMostPacked) return {};
  Packer packer(problem, limits, loaded, home, steps);
  if (!packer.pack_from(0))
    return {packer.gave_up() ? Packing::Outcome::kUnknown : Packing::Outcome::kImpossible, {}};

  std::map<Vertex, Packing::Feeder*> feeder_of;
  for (Packing::Feeder& feeder : packer.feeders) {
    for (const Vertex v : feeder.terminals) feeder_of[v] = &feeder;
  }
  Packing::Feeder* last = &packer.feeders.front();
  for (const Vertex v : terminals) {
    if (problem.demand(v) > 0) {
      last = feeder_of[v];
    } else {
      last->terminals.push_back(v);
    }
  }
  return {Packing::Outcome::kFound, std::move(packer.feeders)};
}

Packing pack_heaviest_first(const Problem& problem, std::span<const Vertex> home,
                            std::int64_t steps) {
  std::vector<Vertex> terminals(problem.terminals());
  std::iota(terminals.begin(), terminals.end(), problem.roots());
  sort_falling(terminals, [&](Vertex v) { return problem.demand(v); });
  return pack(problem, FeederLimits(problem), terminals, home, steps);
}

std::optional<Finding> why_unpackable(const Problem& problem) {
  constexpr std::int64_t kSteps = 3'000'000;
  if (problem.rules().empty()) return std::nullopt;
  if (const Load room = FeederLimits(problem).room(); room < problem.total_demand()) {
    return Finding{
        "the feeders that the rules allow can carry {load} at most, and the demand is {load}",
        {},
        {room, problem.total_demand()}};
  }
  if (pack_heaviest_first(problem, {}, kSteps).outcome != Packing::Outcome::kImpossible)
    return std::nullopt;
  return Finding{
      "the demands cannot be divided among feeders within the limits on their number and their "
      "loads",
      {},
      {}};
}

}  // namespace cmst
