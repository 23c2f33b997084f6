#include "geometry/kd_tree.hpp"

#include <algorithm>

namespace cmst::geometry {
namespace {

// Scanning this many sites costs about as much as one more level of boxes.
constexpr int kLeafSites = 12;

}  // namespace

KdTree::KdTree(std::span<const Position> positions) {
  if (positions.empty()) return;
  const int size = static_cast<int>(positions.size());
  for (int number = 0; number < size; ++number) sites_.push_back({positions[number], number});
  while (first_leaf_ * kLeafSites < size) first_leaf_ *= 2;
  boxes_.resize(2 * static_cast<std::size_t>(first_leaf_));
  split(1, 0, size);
}

void KdTree::split(int box, int begin, int end) {
  const std::span<Site> sites(&sites_[begin], end - begin);
  Box& own = boxes_[box] = {sites[0].at, sites[0].at, begin, end};
  for (const Site& site : sites) enclose(site.at, own.low, own.high);
  if (is_leaf(box)) {
    std::ranges::sort(sites, {}, &Site::number);
    return;
  }
  const int widest = std::max({0, 1, 2}, [&own](int a, int b) {
    return own.high[a] - own.low[a] < own.high[b] - own.low[b];
  });
  const int half = (end - begin) / 2;
  // The order is total, so that the tree is the same with every library, and keeps a spot together.
  std::ranges::nth_element(sites, sites.begin() + half, [widest](const Site& a, const Site& b) {
    if (a.at[widest] != b.at[widest]) return a.at[widest] < b.at[widest];
    return a.at != b.at ? a.at < b.at : a.number < b.number;
  });
  split(2 * box, begin, begin + half);
  split(2 * box + 1, begin + half, end);
}

}  // namespace cmst::geometry
