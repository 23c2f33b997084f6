#include "geometry/pathfinder.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <queue>
#include <utility>

namespace cmst::geometry {
namespace {

constexpr double kUnreached = std::numeric_limits<double>::infinity();

double leg_length(Node a, Node b) { return std::sqrt(static_cast<double>(dot(a, b, b))); }

}  // namespace

Pathfinder::Pathfinder(const Terrain& terrain, std::vector<Node> sites)
    : terrain_(terrain),
      sites_(std::move(sites)),
      corners_(terrain.corners()),
      state_legs_(2 * corners_.size()),
      site_legs_(sites_.size()) {
  std::ranges::stable_sort(corners_, {}, &Corner::at);
}

void Pathfinder::start_at(int site, Stage stage) {
  start_ = sites_[site];
  stage_ = stage;
  distance_.clear();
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
void Pathfinder::search() {
  distance_.assign(state_legs_.size(), kUnreached);
  previous_.assign(state_legs_.size(), -1);
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  const auto extend = [&](int from, double distance, const std::vector<Leg>& onward) {
    for (const auto& [state, length] : onward) {
      if (distance + length >= distance_[state]) continue;
      distance_[state] = distance + length;
      previous_[state] = from;
      queue.emplace(distance_[state], state);
    }
  };
  extend(-1, 0, legs({start_, start_, start_}, stage_));
  while (!queue.empty()) {
    const auto [distance, state] = queue.top();
    queue.pop();
    if (distance > distance_[state]) continue;
    std::optional<std::vector<Leg>>& known = state_legs_[state];
    const Stage stage = state % 2 == 1 ? Stage::kOutside : Stage::kInside;
    extend(state, distance, known ? *known : known.emplace(legs(corners_[state / 2], stage)));
  }
}

std::optional<std::vector<Node>> Pathfinder::bends_to(int site) {
  const Node end = sites_[site];
  if (terrain_.walk(start_, end, stage_) != Stage::kBlocked) return std::vector<Node>{};
  if (distance_.empty()) search();

  int last = -1;
  double shortest = kUnreached;
  const auto offer = [&](int state, double length) {
    if (distance_[state] + length >= shortest) return;
    shortest = distance_[state] + length;
    last = state;
  };
  for (const auto& [state, length] : legs_of_site(site)) offer(state, length);
  for (int state = 1; stage_ == Stage::kOutside && state < std::ssize(distance_); state += 2) {
    const Node at = corners_[state / 2].at;
    if (distance_[state] < shortest && terrain_.walk(at, end, Stage::kOutside) != Stage::kBlocked) {
      offer(state, leg_length(at, end));
    }
  }
  if (last < 0) return std::nullopt;

  std::vector<Node> bends;
  for (int state = last; state >= 0; state = previous_[state]) {
    const Node at = corners_[state / 2].at;
    const Node before = previous_[state] < 0 ? start_ : corners_[previous_[state] / 2].at;
    if (!on_segment(before, bends.empty() ? end : bends.back(), at)) bends.push_back(at);
  }
  std::ranges::reverse(bends);
  return bends;
}

}  // namespace cmst::geometry
