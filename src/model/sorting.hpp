// Stable sorts by a key. They compute each key once, and all with keys of one type share their
// code, which for std::stable_sort takes half a second to compile at each use.

#pragma once

#include <algorithm>
#include <functional>
#include <type_traits>
#include <utility>
#include <vector>

namespace cmst {

/// Items with equal keys keep their order.
template <class Item, class Key>
void sort_rising(std::vector<Item>& items, Key key) {
  using Value = std::decay_t<std::invoke_result_t<Key, const Item&>>;
  std::vector<std::pair<Value, std::size_t>> order(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) order[i] = {std::invoke(key, items[i]), i};
  std::sort(order.begin(), order.end());
  // Each cycle of the permutation is followed once, and marked as done on the way.
  for (std::size_t start = 0; start < items.size(); ++start) {
    std::size_t place = start;
    for (; order[place].second != start; place = std::exchange(order[place].second, place))
      std::swap(items[place], items[order[place].second]);
    order[place].second = place;
  }
}

/// The key is a signed number.
template <class Item, class Key>
void sort_falling(std::vector<Item>& items, Key key) {
  sort_rising(items, [&key](const Item& item) { return -std::invoke(key, item); });
}

}  // namespace cmst
