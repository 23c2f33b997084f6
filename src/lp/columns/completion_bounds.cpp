#include "lp/columns/completion_bounds.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

namespace cmst::lp {
namespace {

// All entries are capped at kOutOfReach, and no sum of a subtree's costs is below -kDeepest. So no
// sum of three entries overflows, and one that began out of reach stays above the gap.
constexpr std::int32_t kOutOfReach = 1 << 29;
constexpr double kDeepest = 1 << 27;

constexpr double kWorkPerCell = 12;

// Sixteen terms of a min-plus convolution side by side: the least sums of a's j-th line and b's
// (j * b_step)-th.
std::array<std::int32_t, 16> least_sums(const std::int32_t* a, const std::int32_t* b,
                                        std::ptrdiff_t b_step, int count) {
  using Eight [[gnu::vector_size(32)]] = std::int32_t;
  std::array<Eight, 2> least{Eight{} + kOutOfReach, Eight{} + kOutOfReach};
  for (int j = 0; j < count; ++j, a += 16, b += 16 * b_step) {
    for (std::ptrdiff_t half = 0; half < 2; ++half) {
      Eight x;
      Eight y;
      std::memcpy(&x, a + 8 * half, sizeof x);
      std::memcpy(&y, b + 8 * half, sizeof y);
      x += y;
      least[half] = x < least[half] ? x : least[half];
    }
  }
  return std::bit_cast<std::array<std::int32_t, 16>>(least);
}

void lower_entry(std::int32_t& entry, std::int32_t value) { entry = std::min(entry, value); }

}  // namespace

double CompletionBounds::work_per_fork(const Network& network) {
  const double levels = network.top_level();
  return 60 + levels * (12 + 0.1 * levels);
}

bool CompletionBounds::compute(const Network& network, const EdgeRanks* ranks, QArbPricer& qarbs,
                               const ReducedCosts& reduced, double gap, int most_forks,
                               std::size_t most_cells, Effort& effort, Instructions instructions) {
  network_ = &network;
  ranks_ = ranks;
  gap_ = gap;
  levels_ = network.top_level() + 1;
  const Arcs& arcs = qarbs.arcs();
  const bool fits = find_cells(qarbs, reduced, gap, most_cells);
  effort.work += qarbs.work() + kWorkPerCell * static_cast<double>(cells_.size());
  if (!fits) return false;

  std::vector<std::vector<Vertex>> near(network.size());
  for (int a = 0; a < arcs.size(); ++a) {
    if (!routes_[a].used) continue;
    near[arcs[a].tail].push_back(arcs[a].head);
    near[arcs[a].head].push_back(arcs[a].tail);
  }
  first_fork_.assign(network.roots() + 1, 0);
  forks_.clear();
  next_.clear();
  tolls_.clear();
  for (Vertex v = network.roots(); v < network.size(); ++v) add_forks(v, arcs, near[v], most_forks);

  const std::size_t blocks = (forks_.size() + kLanes - 1) / kLanes;
  for (Table* table : {&smaller_, &child_, &rest_, &around_, &after_}) {
    table->assign(blocks * kLanes * levels_, kOutOfReach);
  }
  lanes_.resize(static_cast<std::size_t>(levels_) * network.size());
  const double work = work_per_fork(network) * static_cast<double>(forks_.size()) / (2 * levels_);
  for (int pass = 0; pass < 2 * levels_; ++pass) {
    vectorised(instructions,
               [&] { pass < levels_ ? go_up(pass) : go_down(2 * levels_ - 1 - pass); });
    effort.work += work;
    if (!effort.carry_on()) return false;
  }
  return true;
}

bool CompletionBounds::find_cells(QArbPricer& qarbs, const ReducedCosts& reduced, double gap,
                                  std::size_t most) {
  const Arcs& arcs = qarbs.arcs();
  cells_.clear();
  end_of_level_.assign(levels_ + 1, 0);
  routes_.assign(arcs.size(), {});
  double lowest = 0;
  qarbs.complete(reduced, gap, [&](int level, int a, double cost) {
    if (cells_.size() > most) return;
    cells_.push_back({cost, a, 0, static_cast<std::int16_t>(arcs[a].tail),
                      static_cast<std::int16_t>(arcs[a].head)});
    end_of_level_[level] = cells_.size();
    routes_[a].used = true;
    lowest = std::min(lowest, cost);
  });
  for (int level = levels_ - 1; level >= 0; --level)
    end_of_level_[level] = std::max(end_of_level_[level], end_of_level_[level + 1]);
  unit_ = std::ldexp(2.0, std::ilogb((std::abs(gap) + 1 - lowest * levels_) / kDeepest));
  per_unit_ = 1 / unit_;
  return cells_.size() <= most;
}

std::shared_ptr<const Arcs> CompletionBounds::narrowed(const Arcs& arcs) const {
  std::vector<Arc> kept = arcs.all();
  for (Arc& arc : kept) arc = {arc.tail, arc.head, levels_, 0};
  for (int level = 1; level < levels_; ++level) {
    for (const Cell& cell : cells(level)) {
      if (unit_ * cell.through > gap_) continue;
      kept[cell.arc].low = std::min(kept[cell.arc].low, level);
      kept[cell.arc].high = level;
    }
  }
  std::erase_if(kept, [](const Arc& arc) { return arc.low > arc.high; });
  return std::make_shared<Arcs>(network_->size(), std::move(kept));
}

std::int32_t CompletionBounds::scaled(double cost) const {
  return static_cast<std::int32_t>(std::min<double>(std::floor(cost * per_unit_), kOutOfReach));
}

// A bit for each lane that agrees with the child.
std::uint32_t CompletionBounds::agreeing(Vertex v, std::span<const Vertex> tracked,
                                         Vertex child) const {
  std::uint32_t bits = 1;
  for (std::size_t lane = 1; lane < tracked.size(); ++lane) {
    const Vertex other = tracked[lane];
    const bool agrees =
        other != child &&
        (ranks_ == nullptr ||
         ranks_->of(other, child) > std::max(ranks_->of(v, other), ranks_->of(v, child)));
    bits |= static_cast<std::uint32_t>(agrees) << lane;
  }
  return bits;
}

// Tracks the first root and the nearest of the other neighbours. A child that would make too many
// forks stays loose.
void CompletionBounds::add_forks(Vertex v, const Arcs& arcs, std::vector<Vertex>& near,
                                 int most_forks) {
  std::vector<std::pair<Cost, Vertex>> order;
  order.reserve(near.size());
  for (const Vertex u : near) {
    order.emplace_back(u == kRoot ? -1
                       : ranks_   ? ranks_->of(v, u)
                                  : network_->problem().cost(v, u),
                       u);
  }
  // Each neighbour is listed twice at most.
  const auto sorted = order.begin() + std::min<std::ptrdiff_t>(std::ssize(order), 2 * kLanes);
  std::partial_sort(order.begin(), sorted, order.end());
  near.assign(1, kNoVertex);
  for (auto entry = order.begin(); entry != sorted && near.size() < kLanes; ++entry) {
    if (entry->second != near.back()) near.push_back(entry->second);
  }

  const int first = first_fork_[v];
  std::vector<std::pair<std::uint32_t, int>> lanes_and_children;
  const auto add = [&](int smaller, int child, int lane, std::uint32_t agree, int children) {
    forks_.push_back({place(first + smaller), place(first + child), lane});
    next_.emplace_back().fill(kNoFork);
    next_[first + smaller][lane] = static_cast<std::int8_t>(lanes_and_children.size());
    lanes_and_children.emplace_back(agree, children);
    Lanes& tolls = tolls_.emplace_back();
    for (int l = 0; l < kLanes; ++l) tolls[l] = (agree >> l & 1U) != 0 ? 0 : kOutOfReach;
  };
  add(kLooseFork, kLooseFork, 0, ~0U, 0);
  for (int lane = 1; lane < std::ssize(near); ++lane) {
    if (const int in = arcs.find(near[lane], v); in != Arcs::kAbsent) {
      routes_[in].lane = static_cast<std::int8_t>(lane);
    }
    const int out = arcs.find(v, near[lane]);
    if (out == Arcs::kAbsent || !routes_[out].used) continue;
    const auto takes = [&](const std::pair<std::uint32_t, int>& fork) {
      return (fork.first >> lane & 1U) != 0 && fork.second < network_->most_children();
    };
    const auto single = static_cast<int>(lanes_and_children.size());
    if (single + std::ranges::count_if(lanes_and_children, takes) > most_forks) continue;
    routes_[out].single = static_cast<std::int8_t>(single);
    const std::uint32_t agree = agreeing(v, near, near[lane]);
    for (int fork = 0; fork < single; ++fork) {
      const auto [before, children] = lanes_and_children[fork];
      if (takes({before, children})) add(fork, single, lane, before & agree, children + 1);
    }
  }
  first_fork_.push_back(static_cast<int>(forks_.size()));
}

// A fork's branches are those of its smaller fork, and one on its last child. `rest_` holds them
// until the way down.
void CompletionBounds::go_up(int level) {
  const int line = level * kLanes;
  const auto count = static_cast<int>(forks_.size());
  for (Cell& cell : cells_to_edit(level)) {
    const Route& route = routes_[cell.arc];
    cell.through =
        scaled(cell.cost) + lanes(cell.head, level - network_->weight(cell.head))[route.lane];
    if (network_->is_root(cell.tail)) continue;
    lower_entry(child_[place(cell.tail, route.single, level)], cell.through);
  }
  for (int f = 0; f < count; ++f) child_[place(f) + line] = child_[forks_[f].child + line];
  for (int f = 0; f < count && level > 0; f += kLanes) {
    const Lanes least = least_sums(&smaller_[place(f)], &child_[place(f) + line], -1, level);
    std::ranges::copy(least, &rest_[place(f) + line]);
  }
  for (Vertex v = network_->roots(); v < network_->size(); ++v) {
    if (level == 0) rest_[place(v, kLooseFork, 0)] = 0;
    Lanes under;
    under.fill(kOutOfReach);
    for (int f = first_fork_[v]; f < first_fork_[v + 1]; ++f) {
      smaller_[place(f) + line] = rest_[forks_[f].smaller + line];
      const std::int32_t cost = rest_[place(f) + line];
      for (int l = 0; l < kLanes; ++l) lower_entry(under[l], cost + tolls_[f][l]);
    }
    lanes(v, level) = under;
  }
}

// The rest around a fork begins with the arc from a parent, or with one more branch. The rest
// around a branch is a smaller fork, and the rest around the fork that the two make.
void CompletionBounds::go_down(int level) {
  const int line = level * kLanes;
  const auto count = static_cast<int>(forks_.size());
  Lanes none;
  none.fill(kOutOfReach);
  for (Vertex v = network_->roots(); v < network_->size(); ++v) {
    lanes(v, level) = none;
    const int above = level + network_->weight(v);
    const Lanes parents = above < levels_ ? lanes(v, above) : none;
    for (int f = first_fork_[v]; f < first_fork_[v + 1]; ++f) {
      std::int32_t least = kOutOfReach;
      for (int l = 0; l < kLanes; ++l) lower_entry(least, parents[l] + tolls_[f][l]);
      rest_[place(f) + line] = least;
    }
  }
  for (int f = 0; f < count && level + 1 < levels_; f += kLanes) {
    const Lanes least = least_sums(&child_[place(f) + kLanes], &rest_[place(f) + line + kLanes], 1,
                                   levels_ - 1 - level);
    for (int i = 0; i < std::min(kLanes, count - f); ++i) {
      lower_entry(rest_[forks_[f + i].smaller + line], least[i]);
    }
  }
  for (int f = 0; f < count; f += kLanes) {
    const Lanes least =
        least_sums(&smaller_[place(f)], &rest_[place(f) + line], 1, levels_ - level);
    for (int i = 0; i < std::min(kLanes, count - f); ++i) {
      lower_entry(around_[forks_[f + i].child + line], least[i]);
      lower_entry(after_[forks_[f + i].child + line], rest_[place(f) + line + i]);
    }
  }
  for (Cell& cell : cells_to_edit(level)) {
    const Route& route = routes_[cell.arc];
    const std::int32_t around =
        network_->is_root(cell.tail) ? 0 : around_[place(cell.tail, route.single, level)];
    lower_entry(lanes(cell.head, level)[route.lane], scaled(cell.cost) + around);
    cell.through += around;
  }
}

}  // namespace cmst::lp
