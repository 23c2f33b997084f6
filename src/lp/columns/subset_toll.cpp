#include "lp/columns/subset_toll.hpp"

#include <algorithm>
#include <functional>

namespace cmst::lp {

SubsetToll::SubsetToll(int vertices, const Prices& prices) : odd_(vertices, Odd{}) {
  std::vector<Prices::Penalty> rows = prices.penalties();
  std::erase_if(rows, [](const Prices::Penalty& penalty) { return penalty.row->denominator != 2; });
  std::ranges::stable_sort(rows, std::greater(), &Prices::Penalty::dual);
  for (std::size_t i = 0; i < std::min(rows.size(), 8 * sizeof(Odd)); ++i) {
    duals_.push_back(rows[i].dual);
    for (const Vertex v : rows[i].row->set) odd_[v][i / 64] ^= std::uint64_t{1} << (i % 64);
  }
}

}  // namespace cmst::lp
