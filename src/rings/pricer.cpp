#include "rings/pricer.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "model/sorting.hpp"

namespace cmst::rings {
namespace {

// With the terminal itself. Each one more may double the labels, and that time gains more on cuts.
constexpr std::size_t kFirstNeighbours = 6;
constexpr std::size_t kMostNeighbours = 8;
// More levels would leave most buckets empty.
constexpr Load kMostLevels = 100;
// The labels that the two heuristics keep in a bucket.
constexpr std::size_t kNarrowBucket = 3;
constexpr std::size_t kWideBucket = 12;
// So many of the best rings through each terminal's labels are returned, which makes them differ.
constexpr std::size_t kRingsPerTerminal = 3;
// With its step on the trail, and the slack of its bucket.
constexpr std::int64_t kBytesPerLabel = 100;

constexpr double kWorkPerExtension = 22;
constexpr double kWorkPerComparison = 4;
constexpr double kWorkPerBucket = 12;

}  // namespace

Pricer::Pricer(const Instance& instance, search::Effort& effort, std::int64_t bytes)
    : instance_(instance),
      terms_(instance.terms()),
      effort_(effort),
      most_labels_(bytes / kBytesPerLabel),
      neighbours_(instance.size()),
      place_(instance.cell(instance.size(), 0), -1) {
  std::vector<Load> demands;
  for (Vertex v = instance.roots(); v < instance.size(); ++v) {
    demands.push_back(instance.demand(v));
    const std::span<const Vertex> near = instance.near(v);
    neighbours_[v] = {v};
    for (const Vertex u : near.first(std::min(near.size(), kFirstNeighbours - 1)))
      neighbours_[v].push_back(u);
    std::int8_t place = 0;
    for (const Vertex u : neighbours_[v]) place_[instance.cell(v, u)] = place++;
  }
  std::ranges::sort(demands);
  Load room = terms_.most_load;
  for (; most_stops_ < std::ssize(demands) && demands[most_stops_] <= room; ++most_stops_)
    room -= demands[most_stops_];
  const Load least = demands.empty() ? 0 : demands.front();
  has_idle_terminal_ = least == 0;
  counts_stops_ = has_idle_terminal_ || terms_.most_load / least > 2 * instance.terminals();
  load_step_ = std::max(least, terms_.most_load / kMostLevels + 1);
  equal_demands_ = load_step_ == least && least == demands.back();
  levels_ = level_of(terms_.most_load) + 1;
  buckets_.resize(static_cast<std::size_t>(instance.size()) * levels_);
  least_.resize(buckets_.size());
}

std::uint32_t Pricer::recalled(std::uint32_t memory, Vertex from, Vertex to) const {
  const std::int8_t* const place = &place_[instance_.cell(to, 0)];
  const Vertex* const neighbour = neighbours_[from].data();
  std::uint32_t kept = 0;
  for (; memory != 0; memory &= memory - 1) {
    // A place of -1 is shifted out.
    kept |= (1U << (place[neighbour[std::countr_zero(memory)]] + 1)) >> 1U;
  }
  return kept;
}

bool Pricer::admits(const Ring& ring) const {
  std::uint32_t memory = 1;
  for (std::size_t i = 1; i < ring.stops.size(); ++i) {
    if (remembers(memory, ring.stops[i - 1], ring.stops[i])) return false;
    memory = recalled(memory, ring.stops[i - 1], ring.stops[i]) | 1U;
  }
  return true;
}

bool Pricer::outlaw(const Ring& ring) {
  bool added = false;
  for (auto first = ring.stops.begin(); first != ring.stops.end(); ++first) {
    const Vertex v = *first;
    const auto again = std::find(first + 1, ring.stops.end(), v);
    const auto forgets = [&](Vertex u) { return place_[instance_.cell(u, v)] < 0; };
    const auto full = [&](Vertex u) {
      return forgets(u) && neighbours_[u].size() == kMostNeighbours;
    };
    if (again == ring.stops.end() || std::any_of(first, again, full)) continue;
    for (const Vertex u : std::span(first, again)) {
      if (!forgets(u)) continue;
      place_[instance_.cell(u, v)] = static_cast<std::int8_t>(neighbours_[u].size());
      neighbours_[u].push_back(v);
      added = true;
    }
  }
  return added;
}

double Pricer::price_of(Triples triples) const {
  double sum = 0;
  for (std::size_t word = 0; word < triples.size(); ++word) {
    for (std::uint64_t bits = triples[word]; bits != 0; bits &= bits - 1)
      sum += prices_->triples[64 * word + std::countr_zero(bits)].second;
  }
  return sum;
}

Load Pricer::capacity_of(Vertex u, Vertex v) const {
  const RingTerms::KeptEdge* const kept = instance_.kept(u, v);
  return kept == nullptr ? terms_.most_load : std::min(terms_.most_load, kept->capacity);
}

void Pricer::prepare(const Prices& prices, std::span<const Edge> edges, Mode mode) {
  prices_ = &prices;
  widest_ = mode == Mode::kNarrow ? kNarrowBucket : mode == Mode::kWide ? kWideBucket : SIZE_MAX;
  around_.resize(instance_.size());
  for (std::vector<Vertex>& around : around_) around.clear();
  has_feeder_.assign(instance_.cell(instance_.roots(), 0), 0);
  for (const auto [u, v] : edges) {
    around_[u].push_back(v);
    if (u < instance_.roots()) {
      has_feeder_[instance_.cell(u, v)] = 1;
    } else {
      around_[v].push_back(u);
    }
  }
  member_of_.assign(instance_.size(), {});
  remembered_by_.assign(instance_.size(), {});
  for (std::size_t i = 0; i < prices.triples.size(); ++i) {
    for (Vertex v = instance_.roots(); v < instance_.size(); ++v) {
      const Row::Mark mark = prices.triples[i].first->marks[v];
      const std::uint64_t bit = std::uint64_t{1} << (i % 64);
      if (mark != Row::kOutside) remembered_by_[v].at(i / 64) |= bit;
      if (mark == Row::kMember) member_of_[v].at(i / 64) |= bit;
    }
  }
  effort_.work += kWorkPerExtension * static_cast<double>(edges.size());
}

// Whether every way to finish b's ring also finishes a's, at no higher cost. That holds if a has no
// more load, memory and stops, no less capacity, and costs less by the triples that it may yet pay
// for while b does not. Under a least load, a must have reached that or have b's load. A label of
// one stop dominates nothing, because to close it makes a lone ring, which has a price of its own.
inline bool Pricer::dominates(const Label& a, const Label& b) const {
  if (a.cost > b.cost || a.load > b.load || a.stops == 1 || a.capacity < b.capacity ||
      (a.load < terms_.least_load && a.load != b.load))
    return false;
  if ((a.memory & ~b.memory) != 0 || (counts_stops_ && a.stops > b.stops)) return false;
  double room = b.cost - a.cost;
  for (std::size_t word = 0; word < a.odd.size(); ++word) {
    for (std::uint64_t bits = a.odd[word] & ~b.odd[word]; bits != 0; bits &= bits - 1) {
      room -= prices_->triples[64 * word + std::countr_zero(bits)].second;
      if (room < 0) return false;
    }
  }
  return true;
}

// A bucket stays sorted by cost.
void Pricer::store(const Label& label, Vertex v) {
  std::vector<Label>& labels = bucket(v, level_of(label.load));
  auto place = labels.begin();
  for (; place != labels.end() && place->cost <= label.cost; ++place) {
    if (dominates(*place, label)) break;
  }
  effort_.work += kWorkPerComparison * static_cast<double>(place - labels.begin());
  if (place != labels.end() && place->cost <= label.cost) return;
  effort_.work += kWorkPerComparison * static_cast<double>(labels.end() - place);
  place = labels.insert(place, label);
  Guard& guard = guards_[v * levels_ + level_of(label.load)];
  // Such a label dominates all that have no less load and cost as much as it does with its triples.
  if (label.memory == 1 && label.stops > 1 && label.capacity == terms_.most_load &&
      !counts_stops_ && (equal_demands_ || label.load >= terms_.least_load)) {
    if (const double cost = label.cost + price_of(label.odd); cost < guard.cost)
      guard = {guard.hopeless, cost, label.load};
  }
  const auto beaten = [&](const Label& other) { return dominates(label, other); };
  labels.erase(std::remove_if(place + 1, labels.end(), beaten), labels.end());
  if (labels.size() > widest_) labels.pop_back();
  if (labels.size() == widest_) guard.hopeless = std::min(guard.hopeless, labels.back().cost);
}

// Extends some labels of one bucket, cheapest first. Most extensions along long edges are passed
// over at a glance, as hopeless or as dominated by the guard of the bucket that they would enter.
void Pricer::extend(std::span<const Label> labels, Vertex from) {
  const double* const cable = &prices_->cable[instance_.cell(from, 0)];
  const double* const visit = &prices_->visit[instance_.cell(root_, 0)];
  std::size_t glances = 0;
  for (const Vertex v : around_[from]) {
    const double step = cable[v] + visit[v];
    const Load capacity = capacity_of(from, v);
    for (const Label& label : labels) {
      ++glances;
      const Load load = label.load + instance_.demand(v);
      if (load > capacity || load > label.capacity) continue;
      const Guard& guard = guards_[v * levels_ + level_of(load)];
      const double cost = label.cost + step;
      if (cost >= guard.hopeless || (cost >= guard.cost && load >= guard.load)) {
        if (equal_demands_) break;
        continue;
      }
      if (remembers(label.memory, from, v) || (counts_stops_ && label.stops == most_stops_))
        continue;
      Label next{cost,
                 load,
                 std::min(label.capacity, capacity),
                 {},
                 recalled(label.memory, from, v) | 1U,
                 label.stops + 1,
                 label.self,
                 -1};
      Triples paid = {};
      for (std::size_t word = 0; word < paid.size(); ++word) {
        paid[word] = label.odd[word] & member_of_[v][word];
        next.odd[word] = (label.odd[word] & remembered_by_[v][word]) ^ member_of_[v][word];
      }
      next.cost += price_of(paid);
      effort_.work += kWorkPerExtension;
      store(next, v);
    }
  }
  effort_.work += kWorkPerComparison * static_cast<double>(glances);
}

// Makes a bucket's new labels final, unless one of a lower level dominates them, and extends them.
// Returns whether there were any.
bool Pricer::settle(Vertex v, int level, Load most_extended) {
  std::vector<Label>& labels = bucket(v, level);
  effort_.work += kWorkPerBucket;
  std::erase_if(labels, [&](const Label& label) {
    if (label.self >= 0) return false;
    for (int lower = level - 1; lower >= 0 && least_[v * levels_ + lower] <= label.cost; --lower) {
      for (const Label& other : bucket(v, lower)) {
        if (other.cost > label.cost) break;
        effort_.work += kWorkPerComparison;
        if (dominates(other, label)) return true;
      }
    }
    return false;
  });
  fresh_.clear();
  const std::size_t before = trail_.size();
  for (Label& label : labels) {
    if (label.self >= 0) continue;
    label.self = static_cast<int>(trail_.size());
    trail_.push_back({v, label.parent});
    if (label.load <= most_extended) fresh_.push_back(label);
  }
  if (!fresh_.empty()) extend(fresh_, v);
  return trail_.size() > before;
}

// Once the labels up to a level are final, they tell what it costs at least to finish a ring that
// has no more room than that: its rest, walked backwards, is one of them or is dominated by one.
void Pricer::mark_hopeless(int final_level, double wanted_below) {
  for (int level = levels_ - 1; level > final_level; --level) {
    if (level_of(terms_.most_load - level * load_step_) != final_level) continue;
    for (Vertex u = instance_.roots(); u < instance_.size(); ++u) {
      const double* const cable = &prices_->cable[instance_.cell(u, 0)];
      double rest = has_feeder_[instance_.cell(root_, u)] != 0 ? cable[root_] : HUGE_VAL;
      for (const Vertex v : around_[u])
        rest = std::min(rest, cable[v] + least_[v * levels_ + final_level]);
      double& hopeless = guards_[u * levels_ + level].hopeless;
      hopeless = std::min(hopeless, wanted_below - prices_->ring[root_] - rest);
      effort_.work += 2 * static_cast<double>(around_[u].size());
    }
  }
}

// Makes all labels of a root, and extends those up to this load. False if it had to stop.
bool Pricer::grow(Vertex root, Load most_extended, double wanted_below) {
  constexpr double kWorkPerPoll = 1e6;
  root_ = root;
  for (std::vector<Label>& labels : buckets_) labels.clear();
  guards_.assign(buckets_.size(), {});
  for (const Vertex v : around_[root]) {
    const std::size_t cell = instance_.cell(root, v);
    const Label label{prices_->cable[cell] + prices_->visit[cell],
                      instance_.demand(v),
                      capacity_of(root, v),
                      member_of_[v],
                      1,
                      1,
                      -1,
                      -1};
    if (label.load <= label.capacity) store(label, v);
  }
  double polled = effort_.work;
  for (int level = 0; level < levels_; ++level) {
    // A light terminal keeps a label on its level.
    for (bool again = true; again;) {
      again = false;
      for (Vertex v = instance_.roots(); v < instance_.size(); ++v) {
        again |= settle(v, level, most_extended);
        if (effort_.work - polled < kWorkPerPoll) continue;
        polled = effort_.work;
        if (std::ssize(trail_) > most_labels_ || !effort_.carry_on()) return false;
      }
    }
    for (Vertex v = instance_.roots(); v < instance_.size(); ++v) {
      const int index = v * levels_ + level;
      least_[index] = level == 0 ? HUGE_VAL : least_[index - 1];
      if (!buckets_[index].empty())
        least_[index] = std::min(least_[index], buckets_[index][0].cost);
    }
    mark_hopeless(level, wanted_below);
  }
  return true;
}

// The reduced cost of going straight back to the root, if that makes a ring of several terminals.
double Pricer::closed(const Label& label, Vertex v) const {
  const std::size_t cell = instance_.cell(root_, v);
  if (label.stops == 1 || has_feeder_[cell] == 0 || label.load < terms_.least_load ||
      label.load > capacity_of(root_, v))
    return HUGE_VAL;
  return label.cost + prices_->cable[cell] + prices_->ring[root_];
}

bool Pricer::fits_alone(Vertex root, Vertex v) const {
  return instance_.demand(v) >= terms_.least_load && instance_.demand(v) <= capacity_of(root, v);
}

// Calls found(cost, second) for the rings that join a label at u to one at v. It may skip those
// whose reduced cost is not below limit(load), which must not rise with the load.
template <class Limit, class Found>
void Pricer::join(const Label& first, Vertex u, Vertex v, Limit limit, Found found) {
  effort_.work += kWorkPerComparison;
  const Load capacity = std::min(first.capacity, capacity_of(u, v));
  if (first.load > capacity) return;
  const double base = first.cost + prices_->cable[instance_.cell(u, v)] + prices_->ring[root_];
  const int top = level_of(capacity - first.load);
  if (base + least_[v * levels_ + top] >= limit(first.load)) return;
  const std::uint32_t memory = recalled(first.memory, u, v);
  for (int level = top; level >= 0 && base + least_[v * levels_ + level] < limit(first.load);
       --level) {
    for (const Label& second : bucket(v, level)) {
      effort_.work += kWorkPerComparison;
      if (base + second.cost >= limit(first.load + level * load_step_)) break;
      const Load load = first.load + second.load;
      if ((memory & second.memory) != 0 || load > std::min(capacity, second.capacity) ||
          load < terms_.least_load)
        continue;
      Triples both = first.odd;
      for (std::size_t word = 0; word < both.size(); ++word) both[word] &= second.odd[word];
      found(base + second.cost + price_of(both), second);
    }
  }
}

Ring Pricer::ring_of(const Joint& joint) const {
  Ring ring{joint.root, {}};
  for (const int last : {joint.first, joint.second}) {
    std::ranges::reverse(ring.stops);
    for (int step = last; step >= 0; step = trail_[step].parent)
      ring.stops.push_back(trail_[step].vertex);
  }
  if (std::vector<Vertex> back(ring.stops.rbegin(), ring.stops.rend()); back < ring.stops)
    ring.stops = std::move(back);
  return ring;
}

// Follow a ring from one end. Its labels, or some that dominate them, are extended until one closes
// the ring or passes half the capacity. The rest of the ring then holds less than half, so that a
// label from the other end stands for it, and the two are joined.
//
// The bound: a layout has at most so many rings, and their loads add up to the total demand. A ring
// that is found in place of another has no more load, so the least cost for each unit of load is
// found too.
Pricer::Outcome Pricer::price(const Prices& prices, std::span<const Edge> edges, Mode mode) {
  const search::InPhase phase(effort_, search::Phase::kDynamicProgram);
  prepare(prices, edges, mode);
  const Load half = terms_.most_load / 2;
  const bool by_load = mode == Mode::kExact && !has_idle_terminal_;
  double least_per_load = by_load ? 0 : -HUGE_VAL;
  std::vector<std::pair<double, Ring>> best;
  std::vector<Joint> joints;
  for (Vertex root = 0; root < instance_.roots(); ++root) {
    if (around_[root].empty()) continue;
    trail_.clear();
    if (!grow(root, half, 0)) return {};
    for (Vertex u = instance_.roots(); u < instance_.size(); ++u) {
      joints.assign(kRingsPerTerminal, {});
      const auto note = [&](const Joint& found, Load load) {
        if (by_load)
          least_per_load = std::min(least_per_load, found.cost / static_cast<double>(load));
        if (!(found.cost < joints.back().cost)) return;
        joints.pop_back();
        joints.insert(std::ranges::upper_bound(joints, found.cost, {}, &Joint::cost), found);
      };
      const auto limit = [&](Load load) {
        return by_load ? std::max(joints.back().cost, least_per_load * static_cast<double>(load))
                       : joints.back().cost;
      };
      for (int level = 0; level < levels_; ++level) {
        for (const Label& first : bucket(u, level)) {
          note({closed(first, u), root, first.self}, first.load);
          if (first.load <= half) continue;
          for (const Vertex v : around_[u]) {
            join(first, u, v, limit, [&](double cost, const Label& second) {
              note({cost, root, first.self, second.self}, first.load + second.load);
            });
          }
        }
      }
      if (has_feeder_[instance_.cell(root, u)] != 0 && fits_alone(root, u)) {
        trail_.push_back({u, -1});
        note({prices.lone[instance_.cell(root, u)], root, static_cast<int>(trail_.size()) - 1},
             instance_.demand(u));
      }
      for (const Joint& joint : joints) {
        if (joint.root != kNoVertex) best.emplace_back(joint.cost, ring_of(joint));
      }
      if (mode == Mode::kExact && !effort_.carry_on()) return {};
    }
  }
  std::ranges::sort(best);
  effort_.work += 20 * kWorkPerExtension * static_cast<double>(best.size());
  Outcome outcome;
  if (mode == Mode::kExact) {
    outcome.least_sum =
        std::max((best.empty() ? 0 : best.front().first) * static_cast<double>(terms_.most_rings),
                 by_load ? least_per_load * static_cast<double>(instance_.problem().total_demand())
                         : -HUGE_VAL);
  }
  for (auto& [cost, ring] : best) {
    if (outcome.rings.empty() || outcome.rings.back() != ring)
      outcome.rings.push_back(std::move(ring));
  }
  effort_.count(search::Phase::kDynamicProgram, std::ssize(outcome.rings));
  return outcome;
}

// Labels grow to the full capacity here. A ring through an edge between terminals is then a label
// at each end of that edge, and a ring through a feeder is a label that closes over it.
std::vector<Edge> Pricer::edges_within(const Prices& prices, std::span<const Edge> edges,
                                       double most) {
  const search::InPhase phase(effort_, search::Phase::kArcPricing);
  prepare(prices, edges, Mode::kExact);
  const double above = std::nextafter(most, HUGE_VAL);
  std::vector<char> needed(edges.size(), 0);
  for (Vertex root = 0; root < instance_.roots(); ++root) {
    if (around_[root].empty()) continue;
    trail_.clear();
    if (!grow(root, terms_.most_load, above)) return {edges.begin(), edges.end()};
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const Vertex u = edges[i].high;
      const Vertex v = edges[i].low;
      if (needed[i] != 0 || (v < instance_.roots() && v != root)) continue;
      bool found = v == root && fits_alone(root, u) && prices.lone[instance_.cell(root, u)] < above;
      const auto limit = [&](Load /*load*/) { return found ? -HUGE_VAL : above; };
      for (int level = 0; level < levels_ && !found; ++level) {
        for (const Label& first : bucket(u, level)) {
          if (v == root) {
            found |= closed(first, u) < above;
          } else {
            join(first, u, v, limit, [&](double cost, const Label&) { found |= cost < above; });
          }
        }
      }
      needed[i] = found ? 1 : 0;
      if (!effort_.carry_on()) return {edges.begin(), edges.end()};
    }
  }
  std::vector<Edge> kept;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (needed[i] != 0) kept.push_back(edges[i]);
  }
  return kept;
}

}  // namespace cmst::rings
