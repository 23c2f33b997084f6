#include "geometry/pathfinder.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <queue>
#include <utility>

namespace cmst::geometry {
namespace {

constexpr double kUnreached = std::numeric_limits<double>::infinity();
// The ways from all sites together keep at most so many states, which take 100 MB.
constexpr std::size_t kMostKeptStates = 8'000'000;

double leg_length(Node a, Node b) { return std::sqrt(static_cast<double>(dot(a, b, b))); }

}  // namespace

Pathfinder::Pathfinder(const Terrain& terrain, std::vector<Node> sites)
    : terrain_(terrain),
      sites_(std::move(sites)),
      corners_(terrain.corners()),
      state_legs_(2 * corners_.size()),
      site_legs_(sites_.size()),
      ways_(std::min(sites_.size(), 1 + kMostKeptStates / (1 + state_legs_.size()))) {
  std::ranges::stable_sort(corners_, {}, &Corner::at);
}

std::vector<Pathfinder::Leg> Pathfinder::legs(const Corner& from, Stage stage) const {
  std::vector<Leg> found;
  for (int i = 0; i < std::ssize(corners_); ++i) {
    const Corner& to = corners_[i];
    if (to.at == from.at || !to.tangent(from.at) || !from.tangent(to.at)) continue;
    const Stage then = terrain_.walk(from.at, to.at, stage);
    if (then == Stage::kBlocked) continue;
    found.push_back({2 * i + (then == Stage::kOutside ? 1 : 0), leg_length(from.at, to.at)});
  }
  return found;
}

const std::vector<Pathfinder::Leg>& Pathfinder::legs_of_site(int site) {
  std::optional<std::vector<Leg>>& known = site_legs_[site];
  const Node at = sites_[site];
  return known ? *known : known.emplace(legs({at, at, at}, Stage::kInside));
}

// Dijkstra's method. Ties go by the corners' coordinates, so the same zones give the same routes on
// every rank, however they were written down.
const Pathfinder::Ways& Pathfinder::ways_from(int site, Stage stage) {
  Ways& ways = ways_[site % ways_.size()];
  if (ways.site == site) return ways;
  ways.site = -1;
  ways.distance.assign(state_legs_.size(), kUnreached);
  ways.previous.assign(state_legs_.size(), -1);
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  const auto extend = [&](int from, double distance, const std::vector<Leg>& onward) {
    for (const auto& [state, length] : onward) {
      if (distance + length >= ways.distance[state]) continue;
      ways.distance[state] = distance + length;
      ways.previous[state] = from;
      queue.emplace(distance + length, state);
    }
  };
  const Node start = sites_[site];
  extend(-1, 0, stage == Stage::kInside ? legs_of_site(site) : legs({start, start, start}, stage));
  while (!queue.empty()) {
    const auto [distance, state] = queue.top();
    queue.pop();
    if (distance > ways.distance[state]) continue;
    std::optional<std::vector<Leg>>& known = state_legs_[state];
    const Stage there = state % 2 == 1 ? Stage::kOutside : Stage::kInside;
    extend(state, distance, known ? *known : known.emplace(legs(corners_[state / 2], there)));
  }
  ways.site = site;
  return ways;
}

std::optional<std::vector<Node>> Pathfinder::bends(int from, Stage stage, int to) {
  const Ways& ways = ways_from(from, stage);
  const std::vector<double>& distance = ways.distance;
  const Node end = sites_[to];
  int last = -1;
  double shortest = kUnreached;
  const auto offer = [&](int state, double length) {
    if (distance[state] + length >= shortest) return;
    shortest = distance[state] + length;
    last = state;
  };
  for (const auto& [state, length] : legs_of_site(to)) offer(state, length);
  for (int state = 1; stage == Stage::kOutside && state < std::ssize(distance); state += 2) {
    const Node at = corners_[state / 2].at;
    if (distance[state] < shortest && terrain_.walk(at, end, Stage::kOutside) != Stage::kBlocked) {
      offer(state, leg_length(at, end));
    }
  }
  if (last < 0) return std::nullopt;

  std::vector<Node> bends;
  for (int state = last; state >= 0; state = ways.previous[state]) {
    const Node at = corners_[state / 2].at;
    const int earlier = ways.previous[state];
    const Node before = earlier < 0 ? sites_[from] : corners_[earlier / 2].at;
    if (!on_segment(before, bends.empty() ? end : bends.back(), at)) bends.push_back(at);
  }
  std::ranges::reverse(bends);
  return bends;
}

}  // namespace cmst::geometry
