#include "lp/cuts/cut_store.hpp"

#include <algorithm>
#include <utility>

#include "model/random.hpp"
#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// A full store drops the half that has been idle longest. More would take too long to check.
constexpr std::size_t kMostStored = 4000;
constexpr double kLeastStoredViolation = 0.05;

}  // namespace

void CutStore::remember(const RowPtr& cut) {
  if (cut->decision || cut->kind == Row::Kind::kRule || network_.is_root(cut->set.front())) return;
  if (cuts_.size() >= kMostStored) {
    std::ranges::sort(cuts_, std::greater(), &Stored::used_at);
    cuts_.resize(cuts_.size() / 2);
    index_.clear();
    for (std::size_t i = 0; i < cuts_.size(); ++i) index_[cuts_[i].hash] = i;
  }
  auto hash = static_cast<std::uint64_t>(cut->kind);
  for (const Vertex v : cut->set) hash ^= Random(v).next();
  const auto [place, is_new] = index_.try_emplace(hash, cuts_.size());
  if (is_new) cuts_.push_back({cut, hash, 0});
  cuts_[place->second].used_at = ++clock_;
}

std::vector<RowPtr> CutStore::violated(const Support& support, std::size_t count,
                                       Effort& effort) const {
  const auto capacity =
      static_cast<double>(std::max<Load>(1, network_.coarse(network_.capacity())));
  std::vector<std::pair<double, RowPtr>> found;
  for (const Stored& stored : cuts_) {
    const Row& cut = *stored.cut;
    double sum = 0;
    if (cut.kind == Row::Kind::kMultistar) {
      for (const Support::Flow& flow : support.flows) {
        if (cut.times[flow.step.tail] == cut.times[flow.step.head]) continue;
        sum += flow.value * static_cast<double>(cut.coefficient(network_, {&flow.step, 1}));
      }
      sum = (sum - static_cast<double>(cut.rhs)) / capacity;
    } else {
      for (const auto& [u, v, value] : support.edges) sum -= value * (cut.times[u] & cut.times[v]);
      sum +=
          static_cast<double>((cut.kind == Row::Kind::kInside ? 0 : std::ssize(cut.set)) - cut.rhs);
    }
    if (sum < -kLeastStoredViolation) found.emplace_back(sum, stored.cut);
  }
  effort.work += 2.0 * static_cast<double>(cuts_.size() * support.flows.size());
  sort_rising(found, [](const auto& entry) { return entry.first; });
  std::vector<RowPtr> cuts;
  for (auto& [slack, cut] : found) {
    if (cuts.size() < count) cuts.push_back(std::move(cut));
  }
  return cuts;
}

}  // namespace cmst::lp
