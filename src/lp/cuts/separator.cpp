#include "lp/cuts/separator.hpp"

#include <algorithm>
#include <iterator>

#include "lp/cuts/packing_cuts.hpp"
#include "lp/cuts/rule_rows.hpp"
#include "lp/cuts/set_cuts.hpp"
#include "lp/cuts/subset_rows.hpp"

namespace cmst::lp {

namespace {

// A round takes so many stored cuts at most, and searches for new ones unless it has enough.
constexpr std::size_t kMostFromStore = 40;
constexpr std::size_t kEnoughFromStore = 10;
// The sets of district and packing cuts grow with the problem, and beyond this size gain little.
constexpr int kMostVerticesForDenseCuts = 400;

}  // namespace

std::vector<RowPtr> Separator::find(std::span<const Share> solution, const Request& request) {
  const Formulation formulation = request.formulation;
  const Support support(network_, solution);
  std::vector<RowPtr> cuts;
  const auto add = [&](Phase phase, const auto& separate) {
    const InPhase in_phase(effort_, phase);
    const std::size_t before = cuts.size();
    separate();
    effort_.count(phase, static_cast<std::int64_t>(cuts.size() - before));
  };
  const auto append = [&](std::vector<RowPtr> more) {
    std::ranges::move(more, std::back_inserter(cuts));
  };
  if (request.from_store) {
    add(Phase::kStoredCuts, [&] { append(store_.violated(support, kMostFromStore, effort_)); });
  }
  if (cuts.size() < kEnoughFromStore) {
    const bool beside_subset_rows = request.subset_rows && effort_.parameters.subset_row_cuts;
    append(separate_set_cuts(network_, formulation, beside_subset_rows, support, random_, effort_));
    if (beside_subset_rows) {
      add(Phase::kSubsetRowCuts, [&] {
        append(separate_subset_rows(network_, solution, !formulation.dynamic_program, random_,
                                    effort_));
      });
    }
    if (effort_.parameters.cluster_cuts) {
      add(Phase::kClusterCuts, [&] { add_cluster_cuts(support, formulation, cuts); });
    }
  }
  if (!network_.problem().rules().empty()) {
    add(Phase::kRuleRows,
        [&] { append(separate_rule_rows(network_, solution, formulation.elementary, effort_)); });
    if (network_.size() <= kMostVerticesForDenseCuts) {
      const InPhase in_phase(effort_, Phase::kExtendedCuts);
      append(separate_district_cuts(network_, formulation, solution, random_, effort_));
      if (formulation.subtrees && effort_.parameters.extended_cuts && clusters_) {
        if (large_sets_.empty()) large_sets_ = clusters_->large_sets();
        append(separate_packing_cuts(network_, support, large_sets_, effort_));
      }
    }
  }
  return cuts;
}

void Separator::add_cluster_cuts(const Support& support, Formulation formulation,
                                 std::vector<RowPtr>& cuts) {
  if (!clusters_) clusters_.emplace(network_);
  for (std::vector<Vertex>& set : clusters_->violated(support, effort_)) {
    if (std::ranges::any_of(cuts, [&](const RowPtr& cut) {
          return cut->kind <= Row::Kind::kInside && cut->set == set;
        }))
      continue;
    const Form form = sparser_form(network_, formulation, set);
    cuts.push_back(std::make_shared<Row>(capacity_cut(network_, std::move(set), form)));
  }
}

}  // namespace cmst::lp
