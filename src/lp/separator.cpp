#include "lp/separator.hpp"

#include <algorithm>
#include <iterator>

#include "lp/set_cuts.hpp"
#include "lp/subset_rows.hpp"

namespace cmst::lp {

std::vector<RowPtr> Separator::find(const Program& program, std::span<const Share> solution,
                                    Formulation formulation, bool below_root) {
  const Support support(network_.size(), solution);
  std::vector<RowPtr> cuts;
  if (formulation == Formulation::kArcs && below_root) {
    const Duals duals = program.duals();
    for (std::size_t i = 0; i < program.rows().size(); ++i) {
      if (duals[network_.terminals() + i] > program.tolerance()) store_.remember(program.rows()[i]);
    }
    cuts = store_.violated(support, 40, effort_);
    if (cuts.size() >= 10) return cuts;
  }
  std::ranges::move(separate_set_cuts(network_, formulation, support, random_, effort_),
                    std::back_inserter(cuts));
  if (formulation == Formulation::kPool) {
    cuts.resize(std::min<std::size_t>(cuts.size(), 15));
    std::ranges::move(separate_subset_rows(network_, solution, random_, effort_),
                      std::back_inserter(cuts));
  }
  return cuts;
}

}  // namespace cmst::lp
