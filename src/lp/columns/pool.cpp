#include "lp/columns/pool.hpp"

#include <algorithm>
#include <tuple>

namespace cmst::lp {

Pool::Pool(const Pool& other, std::span<const int> kept) {
  std::vector<int> renamed(other.steps_.size(), -1);
  for (const int i : kept) {
    for (const int s : other.subtree(i)) {
      if (renamed[s] < 0) {
        renamed[s] = static_cast<int>(steps_.size());
        steps_.push_back(other.steps_[s]);
      }
      indices_.push_back(renamed[s]);
    }
    first_.push_back(indices_.size());
  }
}

int Pool::index_of(const Step& step) {
  const std::uint64_t key =
      (static_cast<std::uint64_t>(step.level) * kMaxVertices + step.tail) * kMaxVertices +
      step.head;
  const auto [place, is_new] = index_of_.try_emplace(key, steps_.size());
  if (is_new) steps_.push_back(step);
  return place->second;
}

void Pool::add(const Column& column) {
  for (const Step& step : column) indices_.push_back(index_of(step));
  first_.push_back(indices_.size());
}

void Pool::add(std::span<const int> indices) {
  indices_.insert(indices_.end(), indices.begin(), indices.end());
  first_.push_back(indices_.size());
}

Column Pool::column(int i) const {
  Column column;
  fill(i, column);
  return column;
}

void Pool::fill(int i, Column& column) const {
  column.clear();
  column.reserve(subtree(i).size());
  for (const int s : subtree(i)) column.push_back(steps_[s]);
}

std::vector<Arc> arcs_of(const Pool& pool) {
  std::vector<Step> steps = pool.steps();
  std::ranges::sort(steps, {}, [](const Step& s) { return std::tie(s.tail, s.head, s.level); });
  std::vector<Arc> arcs;
  for (const auto [tail, head, level] : steps) {
    if (arcs.empty() || arcs.back().tail != tail || arcs.back().head != head) {
      arcs.push_back({tail, head, level, level});
    }
    arcs.back().high = level;
  }
  return arcs;
}

}  // namespace cmst::lp
