#include "lp/cuts/separator.hpp"

#include <algorithm>
#include <iterator>

#include "lp/cuts/rule_rows.hpp"
#include "lp/cuts/set_cuts.hpp"
#include "lp/cuts/subset_rows.hpp"

namespace cmst::lp {

namespace {

// A round takes so many stored cuts at most, and searches for new ones unless it has enough.
constexpr std::size_t kMostFromStore = 40;
constexpr std::size_t kEnoughFromStore = 10;
// On a pool, subset rows gain more than set cuts do, so few of those are added.
constexpr std::size_t kMostSetCutsOnPool = 15;

}  // namespace

std::vector<RowPtr> Separator::find(std::span<const Share> solution, const Request& request) {
  std::vector<RowPtr> cuts = find_cuts(solution, request);
  std::ranges::move(separate_rule_rows(network_, solution, request.true_loads, effort_),
                    std::back_inserter(cuts));
  return cuts;
}

std::vector<RowPtr> Separator::find_cuts(std::span<const Share> solution, const Request& request) {
  const Support support(network_, solution);
  const Formulation formulation = request.subset_rows ? Formulation::kPool : request.formulation;
  std::vector<RowPtr> cuts;
  if (request.from_store) {
    cuts = store_.violated(support, kMostFromStore, effort_);
    if (cuts.size() >= kEnoughFromStore) return cuts;
  }
  std::ranges::move(separate_set_cuts(network_, formulation, support, random_, effort_),
                    std::back_inserter(cuts));
  if (request.subset_rows) {
    cuts.resize(std::min(cuts.size(), kMostSetCutsOnPool));
    std::ranges::move(
        separate_subset_rows(network_, solution, request.formulation == Formulation::kPool, random_,
                             effort_),
        std::back_inserter(cuts));
  }
  if (!clusters_) clusters_.emplace(network_);
  for (std::vector<Vertex>& set : clusters_->violated(support, effort_)) {
    if (std::ranges::any_of(cuts, [&](const RowPtr& cut) {
          return cut->kind <= Row::Kind::kInside && cut->set == set;
        }))
      continue;
    const Form form = sparser_form(network_, formulation, set);
    cuts.push_back(std::make_shared<Row>(capacity_cut(network_, std::move(set), form)));
  }
  return cuts;
}

}  // namespace cmst::lp
