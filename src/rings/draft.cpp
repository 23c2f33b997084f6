#include "rings/draft.hpp"

#include <utility>

#include "geometry/routes.hpp"

namespace cmst::rings {
namespace {

// Past this many entries in the counter of crossings, edges that are not in use are forgotten. Each
// known edge slows down the counting of those that it crosses.
constexpr std::size_t kMostCounterEntries = 300'000;

Load beyond(Load amount, Load limit) { return amount > limit ? amount - limit : 0; }

}  // namespace

Draft::Draft(const Instance& instance, double& work)
    : instance_(instance),
      terms_(instance.terms()),
      work_(work),
      mean_demand_(std::max(1.0, static_cast<double>(instance.problem().total_demand()) /
                                     std::max(1, instance.terminals()))),
      ring_of_(instance.size(), kNoRing),
      at_root_(instance.roots()),
      most_entries_(kMostCounterEntries) {
  totals_.missing_edges = std::ssize(terms_.kept);
  if (terms_.uncrossed) counter_.emplace(terms_.uncrossed->nodes());
}

int Draft::open_ring(Vertex root) {
  const auto empty = [](const Ring& ring) { return ring.stops.empty(); };
  const auto ring = static_cast<int>(std::ranges::find_if(rings_, empty) - rings_.begin());
  work_ += ring;
  if (ring == std::ssize(rings_)) {
    rings_.emplace_back();
    loads_.push_back(0);
    touched_.push_back(0);
  }
  touch(ring);
  rings_[ring].root = root;
  return ring;
}

void Draft::touch(int ring) {
  if (std::exchange(touched_[ring], 1) == 0) before_.emplace_back(ring, rings_[ring]);
}

Load Draft::misload(Load load) const {
  return beyond(load, terms_.most_load) + beyond(terms_.least_load, load);
}

Load Draft::miscount(Load rings, Load open_roots) const {
  return beyond(rings, terms_.most_rings) + beyond(terms_.least_rings, rings) +
         beyond(open_roots, terms_.most_roots);
}

// Adds a ring to the totals, or takes it out, apart from what its cables cost.
void Draft::account(int ring, int sign) {
  const Ring& own = rings_[ring];
  if (own.stops.empty()) return;
  const Load load = loads_[ring];
  totals_.rings += sign;
  totals_.overload += sign * misload(load);
  AtRoot& at = at_root_[own.root];
  const RingTerms::Root& limits = terms_.roots[own.root];
  const auto account_root = [&](int root_sign) {
    totals_.overload += root_sign * beyond(at.load, limits.most_load);
    totals_.surplus_rings += root_sign * beyond(at.rings, limits.most_rings);
    if (at.rings == 0) return;
    totals_.open_roots += root_sign;
    totals_.opening += root_sign * limits.opening_cost;
  };
  account_root(-1);
  at = {at.rings + sign, at.load + sign * load};
  account_root(1);
  if (terms_.kept.empty()) return;
  own.for_each_cable([&](Vertex u, Vertex v) {
    const RingTerms::KeptEdge* const kept = instance_.kept(u, v);
    if (kept == nullptr || (own.lone() && v == own.root)) return;
    totals_.missing_edges -= sign;
    totals_.overload += sign * beyond(load, kept->capacity);
  });
  work_ += 3.0 * static_cast<double>(own.stops.size());
}

void Draft::link(Vertex u, Vertex v, bool laid) {
  if (u == v) return;
  const Cost cost = instance_.cost(u, v);
  if (cost == kNoEdge) {
    cables_.absent += laid ? 1 : -1;
    return;
  }
  cables_.cost += laid ? cost : -cost;
  if (!counter_) return;
  const Edge edge(u, v);
  // Only the latest changes are searched, or a new layout would take quadratic time.
  constexpr std::ptrdiff_t kSearched = 100;
  const auto opposite = std::find_if(
      pending_.end() - std::min(kSearched, std::ssize(pending_)), pending_.end(),
      [&](const Change& change) { return change.edge == edge && change.laid != laid; });
  if (opposite == pending_.end()) return pending_.push_back({edge, laid});
  pending_.erase(opposite);
}

void Draft::insert(Vertex v, int ring, int place) {
  touch(ring);
  account(ring, -1);
  auto& [root, stops] = rings_[ring];
  const Vertex before = place == 0 ? root : stops[place - 1];
  const Vertex after = place == std::ssize(stops) ? root : stops[place];
  link(before, after, false);
  link(before, v, true);
  link(v, after, true);
  stops.insert(stops.begin() + place, v);
  ring_of_[v] = ring;
  loads_[ring] += instance_.demand(v);
  account(ring, 1);
}

void Draft::erase(int ring, int place, int count) {
  touch(ring);
  account(ring, -1);
  auto& [root, stops] = rings_[ring];
  const Vertex before = place == 0 ? root : stops[place - 1];
  const Vertex after = place + count == std::ssize(stops) ? root : stops[place + count];
  Vertex u = before;
  for (const Vertex v : std::span(stops).subspan(place, count)) {
    link(std::exchange(u, v), v, false);
    ring_of_[v] = kNoRing;
    loads_[ring] -= instance_.demand(v);
  }
  link(u, after, false);
  link(before, after, true);
  stops.erase(stops.begin() + place, stops.begin() + place + count);
  account(ring, 1);
}

void Draft::replace(int ring, Ring other) {
  erase(ring, 0, static_cast<int>(rings_[ring].stops.size()));
  other.for_each_cable([this](Vertex u, Vertex v) { link(u, v, true); });
  for (const Vertex v : other.stops) ring_of_[v] = ring;
  loads_[ring] = instance_.load(other);
  rings_[ring] = std::move(other);
  account(ring, 1);
}

void Draft::commit() {
  count_crossings();
  for (const auto& [ring, old] : before_) touched_[ring] = 0;
  before_.clear();
  committed_cables_ = cables_;
  if (counter_ && counter_->entries() > most_entries_) {
    counter_.emplace(terms_.uncrossed->nodes());
    cable_of_.clear();
    for (const Ring& ring : rings_) {
      ring.for_each_cable([this](Vertex u, Vertex v) {
        if (instance_.cost(u, v) != kNoEdge) apply({{u, v}, true});
      });
    }
    most_entries_ = std::max(kMostCounterEntries, 4 * counter_->entries());
  }
  applied_.clear();
}

void Draft::undo() {
  for (auto& [ring, old] : before_) {
    account(ring, -1);
    rings_[ring] = std::move(old);
    for (const Vertex v : rings_[ring].stops) ring_of_[v] = ring;
    loads_[ring] = instance_.load(rings_[ring]);
    account(ring, 1);
    touched_[ring] = 0;
  }
  before_.clear();
  cables_ = committed_cables_;
  pending_.clear();
  for (; !applied_.empty(); applied_.pop_back())
    apply({applied_.back().edge, !applied_.back().laid});
}

void Draft::apply(Change change) {
  constexpr double kWorkPerNewCable = 20'000;
  constexpr double kWorkPerChange = 30;
  const auto [low, high] = change.edge;
  const auto [known, fresh] = cable_of_.try_emplace(instance_.cell(low, high));
  if (fresh) {
    known->second = counter_->learn(terms_.uncrossed->polyline(low, high));
    work_ += kWorkPerNewCable;
  }
  change.laid ? counter_->lay(known->second) : counter_->lift(known->second);
  work_ += kWorkPerChange + static_cast<double>(counter_->rivals(known->second).size());
}

double Draft::count_crossings() {
  for (const Change& change : pending_) apply(applied_.emplace_back(change));
  pending_.clear();
  return excess(kCrossings);
}

double Draft::crossings_with(Vertex before, Vertex v, Vertex after) {
  count_crossings();
  link(before, after, false);
  link(before, v, true);
  link(v, after, true);
  for (const Change& change : pending_) apply(change);
  const double crossings = excess(kCrossings);
  for (const Change& change : pending_) apply({change.edge, !change.laid});
  // Each of these cancels one of the pending changes.
  link(before, after, true);
  link(before, v, false);
  link(v, after, false);
  return crossings;
}

bool Draft::is_at_fault(int ring) {
  if (misload(loads_[ring]) > 0) return true;
  const auto faults = [this] { return count_crossings() + static_cast<double>(cables_.absent); };
  const double with_it = faults();
  rings_[ring].for_each_cable([this](Vertex u, Vertex v) { link(u, v, false); });
  const double without_it = faults();
  undo();
  return without_it < with_it;
}

double Draft::excess(Breach breach) const {
  if (breach == kLoads) return static_cast<double>(totals_.overload) / mean_demand_;
  if (breach == kEdges) return static_cast<double>(cables_.absent + totals_.missing_edges);
  if (breach == kCrossings) return counter_ ? static_cast<double>(counter_->crossings()) : 0;
  return static_cast<double>(totals_.surplus_rings + miscount(totals_.rings, totals_.open_roots));
}

double Draft::value() const {
  double sum = cost() + absent_cost * static_cast<double>(cables_.absent);
  for (const Breach breach : {kLoads, kCounts, kEdges}) sum += penalty[breach] * excess(breach);
  return sum;
}

double Draft::weight_of_load(Vertex v, int ring) const {
  const Load demand = instance_.demand(v);
  const Vertex root = rings_[ring].root;
  const Load room = terms_.roots[root].most_load;
  const Load rise = misload(loads_[ring] + demand) - misload(loads_[ring]) +
                    beyond(at_root_[root].load + demand, room) - beyond(at_root_[root].load, room);
  return penalty[kLoads] * static_cast<double>(rise) / mean_demand_;
}

double Draft::weight_of_ring(Vertex v, Vertex root) const {
  const Load demand = instance_.demand(v);
  const AtRoot& at = at_root_[root];
  const RingTerms::Root& limits = terms_.roots[root];
  const bool opens = at.rings == 0;
  // That the ring is still too light is not held against it, or none would ever be opened.
  const Load overload =
      beyond(at.load + demand, limits.most_load) - beyond(at.load, limits.most_load);
  const Load surplus = (at.rings >= limits.most_rings ? 1 : 0) +
                       miscount(totals_.rings + 1, totals_.open_roots + (opens ? 1 : 0)) -
                       miscount(totals_.rings, totals_.open_roots);
  return static_cast<double>(opens ? limits.opening_cost : 0) +
         penalty[kLoads] * static_cast<double>(overload) / mean_demand_ +
         penalty[kCounts] * static_cast<double>(surplus);
}

}  // namespace cmst::rings
