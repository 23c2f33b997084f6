#include "lp/subsets/subset_search.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "lp/base/network.hpp"
#include "lp/subsets/divider.hpp"

namespace cmst::lp {
namespace {

// The LPs close most small problems before the first turn.
constexpr double kWorkBeforeFirstTurn = 2e7;
// A turn is due whenever the rest of the work has doubled, and may take so many times that work.
// One that ends unfinished must begin its round again, so short turns would be wasted.
constexpr double kTurnLength = 4;
// Beyond this the sets have had their chance.
constexpr double kLastTurnAt = 8 * kWorkPerSecond;
// A larger table takes seconds to fill. The Divider and the Joiner may come to need the rest.
constexpr double kMostTableBytes = 2e8;
constexpr double kOtherBytes = 1.2e8;

// Of extra costs the tables know only those of opening a root.
bool has_hidden_costs(const Problem& problem) {
  return std::ranges::any_of(problem.rules(), [&](const RulePtr& rule) {
    Vertex root = 0;
    while (root < problem.roots() && rule->opening_cost(root) == 0) ++root;
    return rule->closes_rings() || (rule->has_extra_cost() && root == problem.roots());
  });
}

std::vector<Vertex> all_roots_of(const Problem& problem) {
  std::vector<Vertex> roots(problem.roots());
  std::iota(roots.begin(), roots.end(), 0);
  return roots;
}

}  // namespace

struct SubsetSearch::State {
  explicit State(const Problem& problem)
      : graph(problem), table(graph, graph.all_terminals(), all_roots_of(problem)) {}

  SmallGraph graph;
  SubtreeTable table;
  std::optional<double> table_work;
  std::optional<Divider> divider;
};

SubsetSearch::SubsetSearch(const Problem& problem, Effort& effort, bool wanted, std::int64_t bytes)
    : problem_(problem),
      effort_(effort),
      applies_(wanted && effort.parameters.subsets && problem.terminals() > 0 &&
               problem.terminals() <= SmallGraph::kMostTerminals &&
               problem.roots() <= SmallGraph::kMostRoots && !has_hidden_costs(problem)),
      most_table_bytes_(std::min(kMostTableBytes, static_cast<double>(bytes) - kOtherBytes)),
      due_at_(kWorkBeforeFirstTurn) {}

SubsetSearch::~SubsetSearch() = default;

double SubsetSearch::work_until_turn() const {
  if (!applies_ || due_at_ > kLastTurnAt || effort_.host->certifying()) return kInfinity;
  return due_at_ - (effort_.work - own_work_);
}

void SubsetSearch::keep_pace() {
  // Less than this is no use to the rest of the search, and may be lost in rounding.
  constexpr double kLeastRest = 1e3;
  if (work_until_turn() > kLeastRest) return;
  const double others = effort_.work - own_work_;
  due_at_ = 2 * others;
  const WorkLimit limit(effort_, kTurnLength * others);
  run();
  own_work_ = effort_.work - others;
}

void SubsetSearch::run() {
  if (!applies_ || effort_.host->certifying()) return;
  const InPhase phase(effort_, Phase::kEnumeration);
  if (!state_) state_ = std::make_unique<State>(problem_);
  auto& [graph, table, table_work, divider] = *state_;
  if (!divider) {
    applies_ = table.bytes() <= most_table_bytes_ && graph.dearest_tree < Divider::kDearestTree;
    if (!applies_) return;
    if (!table_work) table_work = table.work();
    // The prizes take about as long again, and are of little use unless they are finished.
    if (effort_.work + *table_work > effort_.limit || !table.fill(effort_)) return;
    table.shrink();
    const double limit = std::exchange(effort_.limit, kInfinity);
    divider.emplace(graph, table, effort_);
    effort_.limit = limit;
  }
  divider->run();
}

Cost SubsetSearch::bound() const {
  return state_ && state_->divider ? state_->divider->bound() : 0;
}

}  // namespace cmst::lp
