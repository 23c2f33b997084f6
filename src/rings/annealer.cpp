#include "rings/annealer.hpp"

#include <cmath>
#include <utility>

#include "model/sorting.hpp"
#include "rings/sectors.hpp"

namespace cmst::rings {
namespace {

// A trial cuts out about so many terminals, in strings of at most so many.
constexpr double kMeanCut = 12;
constexpr int kLongestString = 10;
// The chances that a string spares its middle, that a place is overlooked, that a trial moves whole
// rings to another root, and that it opens a ring whatever that costs.
constexpr double kSplitChance = 0.3;
constexpr double kBlinkChance = 0.01;
constexpr double kMoveChance = 0.03;
constexpr double kOpenChance = 0.03;
// Most trials count their crossings only at the end, and only if they are short enough. The others
// take five times as long, and compare so many places for each terminal by their crossings.
constexpr double kHeedChance = 0.05;
constexpr double kHeedChanceIfCrossed = 0.15;
constexpr std::size_t kComparedPlaces = 6;

// In grains: the temperatures at the start of a hot and of a mild run, and at the end of any.
constexpr double kHot = 0.4;
constexpr double kMild = 0.12;
constexpr double kCold = 0.02;
// The trials for each terminal: of the very first run, of one on the whole layout, and on a part.
constexpr std::int64_t kFirstTrials = 20;
constexpr std::int64_t kWholeTrials = 120;
constexpr std::int64_t kPartTrials = 100;
// A part has two rings or more, up to this many, and is widened to so many terminals at least.
constexpr int kMostPartRings = 4;
constexpr int kLeastPartTerminals = 15;
// An episode ends after so many runs for each ring that have found nothing.
constexpr double kPatience = 1;

// A penalty rises while more than this share of the trials begin with its breach, and else falls.
constexpr int kTrialsPerReview = 50;
constexpr double kBrokenShare = 0.5;
constexpr double kPenaltyRise = 1.1;
constexpr double kPenaltyFall = 1.03;
// In this last part of a run it only rises, so that the run ends on a valid layout.
constexpr double kSettling = 0.3;
// In grains.
constexpr double kLeastPenalty = 0.2;
constexpr double kFirstPenalty = 100;
constexpr double kMostPenalty = 1e12;

constexpr double kWorkPerTrial = 1500;
constexpr double kWorkPerTerminal = 350;
constexpr double kWorkPerPlace = 6;
constexpr double kWorkPerUntabledPlace = 40;

constexpr std::array kAllBreaches{Draft::kLoads, Draft::kCounts, Draft::kEdges, Draft::kCrossings};

}  // namespace

Annealer::Annealer(const Instance& instance, search::Effort& effort, std::uint64_t seed)
    : instance_(instance), effort_(effort), random_(seed), draft_(instance, work_) {
  constexpr std::size_t kNeighbour = 3;
  double sum = 0;
  double dearest = 0;
  for (Vertex v = instance.roots(); v < instance.size(); ++v) {
    const std::span<const Vertex> near = instance.near(v);
    if (!near.empty())
      sum += static_cast<double>(instance.cost(v, near[std::min(kNeighbour, near.size()) - 1]));
    dearest = std::max(dearest, draft_.weight(instance_.nearest_root(v), v));
  }
  grain_ = std::max(1.0, sum / std::max(1, instance.terminals()));
  draft_.absent_cost = dearest;
  draft_.penalty.fill(kFirstPenalty * grain_ + 4 * dearest);
}

void Annealer::advance(double work) {
  constexpr double kWorkPerPoll = 5e5;
  const search::InPhase phase(effort_, search::Phase::kAnnealing);
  const double end = work_ + work;
  do {
    const double before = work_;
    while (work_ < std::min(end, before + kWorkPerPoll)) {
      if (trials_left_ == 0) {
        offer();
        start_run();
      }
      trial();
    }
    effort_.work += work_ - before;
  } while (work_ < end && effort_.carry_on());
  offer();
}

const std::vector<Ring>& Annealer::construct() {
  hold(instance_.terms().uncrossed ? sector_rings(instance_) : std::vector<Ring>());
  return draft_.rings();
}

void Annealer::offer() {
  search::Host& host = *effort_.host;
  if (base_cost_ >= std::min(offered_cost_, static_cast<double>(host.best_cost()))) return;
  offered_cost_ = base_cost_;
  host.offer(instance_.tree_of(base_), "annealing");
  effort_.count(search::Phase::kAnnealing, 1);
}

// An episode begins with a run on the whole layout: in turn a mild one from the best layout, a hot
// one, and a mild one from a suggestion. Hot runs on parts then improve the best that the episode
// has had, since crossings and full rings leave too many local optima for one run to get all parts
// right.
void Annealer::start_run() {
  const double patience =
      kPatience * static_cast<double>(std::max<std::size_t>(kMostPartRings, base_.size()));
  const bool whole = episodes_ == 0 || ++idle_runs_ > patience;
  double heat = kHot;
  if (whole) {
    const int turn = episodes_++ % 3;
    base_.clear();
    base_cost_ = HUGE_VAL;
    idle_runs_ = 0;
    const Tree best = turn == 0 ? effort_.host->incumbent() : Tree();
    if (best.exists() || episodes_ == 1) {
      if (best.exists()) {
        hold(instance_.rings_of(best.parent));
      } else {
        construct();
      }
      heat = kMild;
    } else if (turn == 2 && !suggested_.empty()) {
      hold(std::exchange(suggested_, {}));
      heat = kMild;
    }
  } else if (!base_.empty()) {
    hold(std::vector(base_));
  }
  focus_on(whole ? instance_.terminals() : 2 + random_.below(kMostPartRings - 1));
  const std::int64_t trials = !whole ? kPartTrials : episodes_ == 1 ? kFirstTrials : kWholeTrials;
  trials_in_run_ = trials_left_ = trials * std::ssize(focus_);
  cooling_ = heuristic::Cooling(heat * grain_, kCold * grain_, trials_left_);
}

// The terminals of so many rings that lie together, or of all.
void Annealer::focus_on(int rings) {
  in_focus_.assign(instance_.size(), 0);
  focus_.clear();
  const auto add = [this](Vertex v) {
    if (in_focus_[v] != 0) return false;
    for (const Vertex u : draft_.rings()[draft_.ring_of(v)].stops)
      in_focus_[focus_.emplace_back(u)] = 1;
    return true;
  };
  if (rings >= instance_.terminals()) {
    for (Vertex v = instance_.roots(); v < instance_.size(); ++v) add(v);
    return;
  }
  // Until the episode has a valid layout, a part goes where something is broken, if that can be
  // found.
  constexpr int kTries = 200;
  Vertex centre = random_terminal();
  for (int tried = 0;
       tried < kTries && base_.empty() && !draft_.is_at_fault(draft_.ring_of(centre)); ++tried)
    centre = random_terminal();
  add(centre);
  // Ever farther neighbours are tried, in case the near ones are all in the part.
  for (int tried = 0; tried < kTries && (rings > 1 || std::ssize(focus_) < kLeastPartTerminals);
       ++tried) {
    const std::span<const Vertex> near = instance_.near(random_in_focus());
    if (!near.empty() &&
        add(near[random_.below(std::min(4 + tried / 4, static_cast<int>(near.size())))]))
      --rings;
  }
}

// Terminals that the rings lack are put in, the farthest first.
void Annealer::hold(const std::vector<Ring>& rings) {
  for (int ring = 0; ring < std::ssize(draft_.rings()); ++ring) draft_.replace(ring, {});
  for (const Ring& ring : rings) {
    const int own = draft_.open_ring(ring.root);
    int place = 0;
    for (const Vertex v : ring.stops) {
      if (draft_.ring_of(v) == Draft::kNoRing) draft_.insert(v, own, place++);
    }
  }
  loose_.clear();
  for (Vertex v = instance_.roots(); v < instance_.size(); ++v) {
    if (draft_.ring_of(v) == Draft::kNoRing) loose_.push_back(v);
  }
  sort_falling(loose_, [this](Vertex v) { return draft_.weight(instance_.nearest_root(v), v); });
  for (const Vertex v : loose_) put_back(v, instance_.terms().uncrossed != nullptr);
  draft_.commit();
  work_ += kWorkPerTerminal * instance_.size();
  trials_since_record_ = instance_.size();
  record();
}

void Annealer::trial() {
  const double crossings = draft_.excess(Draft::kCrossings);
  const double most = draft_.value() + draft_.penalty[Draft::kCrossings] * crossings +
                      heuristic::draw_allowance(cooling_.temperature(), random_);
  for (const Draft::Breach breach : kAllBreaches)
    broken_[breach] += draft_.excess(breach) > 0 ? 1 : 0;
  loose_.clear();
  const bool moves = random_.chance(kMoveChance);
  if (moves) move_rings();
  if (!moves || random_.chance(0.5)) ruin();
  order_loose();
  const bool heed = instance_.terms().uncrossed &&
                    random_.chance(crossings > 0 ? kHeedChanceIfCrossed : kHeedChance);
  for (const Vertex v : loose_) {
    if (v == loose_.front() && random_.chance(kOpenChance)) {
      const Vertex root =
          random_.chance(0.5) ? instance_.nearest_root(v) : random_.below(instance_.roots());
      draft_.insert(v, draft_.open_ring(root), 0);
    } else {
      put_back(v, heed);
    }
  }
  ++trials_since_record_;
  const double room = most - draft_.value();
  if (room > 0 && draft_.penalty[Draft::kCrossings] * draft_.count_crossings() < room) {
    draft_.commit();
    record();
  } else {
    draft_.undo();
  }
  work_ += kWorkPerTrial;
  --trials_left_;
  cooling_.step();
  if (++trials_ == kTrialsPerReview) review();
}

void Annealer::review() {
  const bool settling =
      static_cast<double>(trials_left_) < kSettling * static_cast<double>(trials_in_run_);
  for (const Draft::Breach breach : kAllBreaches) {
    const bool often = std::exchange(broken_[breach], 0) > (settling ? 0 : kBrokenShare) * trials_;
    double& penalty = draft_.penalty[breach];
    if (settling && !often) continue;
    penalty = std::clamp(often ? penalty * kPenaltyRise : penalty / kPenaltyFall,
                         kLeastPenalty * grain_, kMostPenalty * grain_);
  }
  trials_ = 0;
}

// A copy of a large layout takes as long as many trials, so not each improvement is kept.
void Annealer::record() {
  constexpr int kTerminalsPerTrial = 200;
  const auto broken = [this](Draft::Breach breach) { return draft_.excess(breach) > 0; };
  if (draft_.cost() >= base_cost_ || std::ranges::any_of(kAllBreaches, broken) ||
      trials_since_record_ < instance_.terminals() / kTerminalsPerTrial)
    return;
  base_ = draft_.rings();
  std::erase_if(base_, [](const Ring& ring) { return ring.stops.empty(); });
  base_cost_ = draft_.cost();
  idle_runs_ = 0;
  work_ += instance_.size();
  trials_since_record_ = 0;
}

void Annealer::ruin() {
  const double mean_ring =
      instance_.terminals() / static_cast<double>(instance_.terms().least_rings);
  const int longest = std::clamp(static_cast<int>(mean_ring), 2, kLongestString);
  const auto strings =
      static_cast<std::size_t>(1 + random_.unit() * (4 * kMeanCut / (1 + longest) - 1));
  const Vertex centre = random_in_focus();
  nearby_.assign(1, draft_.ring_of(centre));
  cut_string(centre, longest);
  for (const Vertex v : instance_.near(centre)) {
    if (nearby_.size() >= strings) break;
    const int ring = draft_.ring_of(v);
    if (ring == Draft::kNoRing || in_focus_[v] == 0 || std::ranges::count(nearby_, ring) > 0)
      continue;
    nearby_.push_back(ring);
    cut_string(v, longest);
  }
}

void Annealer::cut_string(Vertex through, int longest) {
  const int ring = draft_.ring_of(through);
  const std::vector<Vertex>& stops = draft_.rings()[ring].stops;
  const auto size = static_cast<int>(stops.size());
  const int count = 1 + random_.below(std::min(size, longest));
  const bool split = count > 1 && count < size && random_.chance(kSplitChance);
  const int spared = split ? 1 + random_.below(std::min(size - count, 2 * longest)) : 0;
  const auto at = static_cast<int>(std::ranges::find(stops, through) - stops.begin());
  const auto first = static_cast<int>(
      random_.between(std::max(0, at - count - spared + 1), std::min(at, size - count - spared)));
  const int front = split ? 1 + random_.below(count - 1) : count;
  for (const auto& [place, length] :
       {std::pair(first + front + spared, count - front), std::pair(first, front)}) {
    if (length == 0) continue;
    loose_.insert(loose_.end(), stops.begin() + place, stops.begin() + place + length);
    draft_.erase(ring, place, length);
  }
}

// One ring, or all of a root, which that closes. A ring may stay at its root, with other ends.
void Annealer::move_rings() {
  const int chosen = draft_.ring_of(random_in_focus());
  const Vertex from = draft_.rings()[chosen].root;
  const Vertex to = random_.below(instance_.roots());
  if (from == to || !instance_.chooses_roots() || random_.chance(0.5)) return reroot(chosen, to);
  for (int ring = 0; ring < std::ssize(draft_.rings()); ++ring) {
    if (draft_.rings()[ring].root == from && !draft_.rings()[ring].stops.empty()) reroot(ring, to);
  }
}

// Closes the terminals into a loop, and opens that where the root fits best.
void Annealer::reroot(int ring, Vertex root) {
  std::vector<Vertex> stops = draft_.rings()[ring].stops;
  std::size_t best = 0;
  double least = HUGE_VAL;
  for (std::size_t i = root == draft_.rings()[ring].root ? 1 : 0; i < stops.size(); ++i) {
    const Vertex u = stops[(i + stops.size() - 1) % stops.size()];
    const double weight = draft_.weight(root, u) + draft_.weight(root, stops[i]) -
                          draft_.weight(u, stops[i]) + grain_ * random_.unit();
    if (weight < least) std::tie(least, best) = std::pair(weight, i);
  }
  std::rotate(stops.begin(), stops.begin() + static_cast<std::ptrdiff_t>(best), stops.end());
  work_ += kWorkPerTerminal * static_cast<double>(stops.size());
  draft_.replace(ring, {root, std::move(stops)});
}

// At random, the heaviest first, the farthest first or the nearest first, in the ratio 4:4:2:1.
void Annealer::order_loose() {
  random_.shuffle(loose_);
  const int order = random_.below(11);
  const auto distance = [this](Vertex v) { return instance_.cost(instance_.nearest_root(v), v); };
  if (order >= 10) {
    sort_rising(loose_, distance);
  } else if (order >= 8) {
    sort_falling(loose_, distance);
  } else if (order >= 4) {
    sort_falling(loose_, [this](Vertex v) { return instance_.demand(v); });
  }
}

// The best places for a terminal, best first, on the rings of its neighbours or on a new one.
void Annealer::list_places(Vertex v, std::size_t wanted) {
  places_.clear();
  double worst = HUGE_VAL;
  const auto consider = [&](const Place& place) {
    places_.insert(std::ranges::upper_bound(places_, place.weight, {}, &Place::weight), place);
    if (places_.size() > wanted) places_.pop_back();
    if (places_.size() == wanted) worst = places_.back().weight;
  };
  for (Vertex root = 0; root < instance_.roots(); ++root) {
    // A kept edge counts once, though it has two cables.
    const double bonus = instance_.kept(root, v) != nullptr ? draft_.penalty[Draft::kEdges] : 0;
    consider({2 * draft_.weight(root, v) + bonus + draft_.weight_of_ring(v, root), Draft::kNoRing,
              root});
  }
  nearby_.clear();
  const auto add_nearby = [&](int ring) {
    if (ring != Draft::kNoRing && std::ranges::count(nearby_, ring) == 0) nearby_.push_back(ring);
  };
  // Among few rings all are tried, since a long feeder may pass close by.
  constexpr int kFewRings = 12;
  if (std::ssize(draft_.rings()) <= kFewRings) {
    for (int ring = 0; ring < std::ssize(draft_.rings()); ++ring) nearby_.push_back(ring);
  } else {
    for (const Vertex u : instance_.near(v)) add_nearby(draft_.ring_of(u));
    add_nearby(draft_.ring_of(random_terminal()));
  }
  std::size_t tried = 0;
  for (const int ring : nearby_) {
    const auto& [root, stops] = draft_.rings()[ring];
    if (stops.empty()) continue;
    const double base = draft_.weight_of_load(v, ring);
    if (base >= worst && instance_.terms().kept.empty()) continue;
    Vertex before = root;
    double to_before = draft_.weight(v, root);
    for (std::size_t place = 0; place <= stops.size(); ++place) {
      const Vertex after = place < stops.size() ? stops[place] : root;
      const double to_after = draft_.weight(v, after);
      const double weight = base + to_before + to_after - draft_.weight(before, after);
      if (weight < worst && !random_.chance(kBlinkChance))
        consider({weight, ring, static_cast<int>(place)});
      before = after;
      to_before = to_after;
    }
    tried += stops.size();
  }
  const bool tabled = instance_.size() <= Instance::kMostTabled;
  work_ += kWorkPerTerminal +
           (tabled ? kWorkPerPlace : kWorkPerUntabledPlace) * static_cast<double>(tried);
}

void Annealer::put_back(Vertex v, bool heed_crossings) {
  list_places(v, heed_crossings ? kComparedPlaces : 1);
  Place best = places_.front();
  if (heed_crossings) {
    const double crossings = draft_.count_crossings();
    double least = HUGE_VAL;
    for (const Place& place : places_) {
      if (place.weight >= least) break;
      Vertex before = place.place;
      Vertex after = place.place;
      if (place.ring != Draft::kNoRing) {
        const auto& [root, stops] = draft_.rings()[place.ring];
        before = place.place == 0 ? root : stops[place.place - 1];
        after = place.place == std::ssize(stops) ? root : stops[place.place];
      }
      const double more = draft_.crossings_with(before, v, after) - crossings;
      const double weight = place.weight + draft_.penalty[Draft::kCrossings] * more;
      if (weight < least) std::tie(least, best) = std::pair(weight, place);
    }
  }
  if (best.ring == Draft::kNoRing) return draft_.insert(v, draft_.open_ring(best.place), 0);
  draft_.insert(v, best.ring, best.place);
}

}  // namespace cmst::rings
