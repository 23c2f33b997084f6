#include "lp/columns/subset_row_costs.hpp"

#include <algorithm>
#include <functional>

#include "model/sorting.hpp"

namespace cmst::lp {

SubsetRowCosts::SubsetRowCosts(int vertices, const ReducedCosts& reduced) : odd_(vertices, Odd{}) {
  std::vector<ReducedCosts::SubsetRow> rows = reduced.subset_rows();
  std::erase_if(rows,
                [](const ReducedCosts::SubsetRow& entry) { return entry.row->denominator != 2; });
  sort_falling(rows, &ReducedCosts::SubsetRow::dual);
  for (std::size_t i = 0; i < std::min(rows.size(), 8 * sizeof(Odd)); ++i) {
    duals_.push_back(rows[i].dual);
    for (const Vertex v : rows[i].row->set) odd_[v][i / 64] ^= std::uint64_t{1} << (i % 64);
  }
}

}  // namespace cmst::lp
