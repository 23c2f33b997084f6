#include "lp/bound/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/bound/open_roots.hpp"
#include "lp/cuts/rule_rows.hpp"

namespace cmst::lp {
namespace {

// After so many solves without a pivot, new columns gain less than the solver can see.
constexpr int kMostStalls = 3;
// Every few solves the LP is trimmed to somewhat more columns than a basis has, if it holds half as
// many again. Those whose reduced cost is nearly zero stay, or they would come straight back.
constexpr int kSolvesPerTrim = 4;
constexpr int kArcsKeptPerVertex = 6;
constexpr double kSubtreesKeptPerRow = 1.5;
constexpr int kSpareColumns = 50;
constexpr double kTolerancesKept = 10;
// A cut is dropped after so many rounds of slack. One on arcs is sparse and often needed again.
constexpr int kSlackRoundsOnArcs = 3;
constexpr int kSlackRoundsOnSubtrees = 1;
constexpr double kWorkPerExcludedStep = 10;

}  // namespace

Relaxation::Relaxation(const Network& network, Effort& effort, Random& random,
                       const DebugTree* debug_tree)
    : NodeLp(network, effort, debug_tree),
      separator_(network, effort, random),
      enumerator_(network),
      arcs_(network, effort, *this),
      qarbs_(network, effort, *this),
      enumeration_(network, effort, *this, qarbs_, enumerator_),
      pool_(network, effort, *this) {}

ColumnSource& Relaxation::source() {
  if (domain_.formulation == Formulation::kArcs) return arcs_;
  if (domain_.formulation == Formulation::kQArbs) return qarbs_;
  if (domain_.formulation == Formulation::kPool) return pool_;
  return enumeration_;
}

void Relaxation::load(const Start& start, std::vector<Decision> decisions, Cost ceiling) {
  decisions_ = std::move(decisions);
  ceiling_ = ceiling;
  paid_ = OpenRoots(network_, decisions_).paid();
  program_.load(start.layout, start.domain);
  const auto fresh = std::span<const Decision>(decisions_).subspan(start.decisions);
  std::vector<RowPtr> rows;
  for (const Decision& decision : fresh)
    rows.push_back(decision.row(network_, start.domain.formulation));
  Domain domain = start.domain;
  domain.arcs = arcs_left(network_, fresh, domain.arcs, effort_);
  // A demanded edge's row says nothing of those that clash with it, which old columns still have.
  if (network_.has_clashes() && domain.arcs != start.domain.arcs) {
    rows.push_back(barring_row(network_, start.layout.columns, [&](Link link) {
      return domain.arcs->find(link.parent, link.child) == Arcs::kAbsent;
    }));
  }
  program_.add_rows(rows);
  set_domain(std::move(domain));
  qarbs_.restart();
  enumeration_.restart();
  bound_ = last_bound_ = 0;
  solution_.clear();
}

// Only the source in use holds anything of the old domain.
void Relaxation::set_domain(Domain domain) {
  if (const DebugTree* tree = watched()) tree->check_domain(domain);
  reduced_.reset();
  source().forget_domain();
  domain_ = std::move(domain);
}

bool Relaxation::converge(double pause_after) {
  const double pause_at = effort_.work + pause_after;
  for (int solves = 0, stalls = 0; stalls < kMostStalls && !closed() && effort_.carry_on();
       ++solves) {
    const int pivots = program_.solve(most_units());
    stalls = pivots == 0 ? stalls + 1 : 0;
    solution_ = program_.solution();
    if (pivots > 0 && solves % kSolvesPerTrim == 0) trim_columns();
    const double penalty = domain_.penalty;
    if (!effort_.carry_on() || !source().generate()) break;
    if (domain_.penalty != penalty) stalls = 0;
    if (effort_.work > pause_at && stalls == 0) return false;
  }
  return true;
}

// Keeps the LP small; a column that is needed again is priced again.
void Relaxation::trim_columns() {
  const double rows = network_.terminals() + static_cast<double>(program_.rows().size());
  const auto kept = static_cast<std::size_t>(
      kSpareColumns + (domain_.formulation.subtrees ? kSubtreesKeptPerRow * rows
                                                    : kArcsKeptPerVertex * network_.size()));
  if (program_.columns().size() < kept * 3 / 2) return;
  std::vector<double> costs = program_.reduced_costs();
  std::ranges::nth_element(costs, costs.begin() + kept);
  const double dearest = std::max(costs[kept], kTolerancesKept * program_.tolerance());
  program_.drop_columns([&](const Column&, double cost) { return cost > dearest; });
}

void Relaxation::reduce() {
  if (!reduced_ || closed() || !effort_.parameters.reduced_cost_fixing) return;
  Domain smaller = source().reduce();
  if (smaller.arcs == domain_.arcs) return;
  if (recorder_ != nullptr) recorder_->record_removal();
  const double most = gap() + program_.tolerance();
  set_domain(std::move(smaller));
  program_.drop_columns(
      [&](const Column& column, double cost) { return cost > most || !domain_.allows(column); });
}

int Relaxation::separate(bool subset_rows) {
  if (solution_.empty()) return 0;
  const Formulation formulation = domain_.formulation;
  const bool with_store =
      !formulation.subtrees && !decisions_.empty() && effort_.parameters.stored_cuts;
  if (with_store) {
    const Duals duals = program_.duals();
    for (std::size_t i = 0; i < program_.rows().size(); ++i) {
      if (duals[network_.terminals() + i] <= program_.tolerance()) continue;
      separator_.remember(program_.rows()[i]);
    }
  }
  subset_rows = formulation.elementary && (subset_rows || !formulation.dynamic_program);
  const std::vector<RowPtr> cuts =
      separator_.find(solution_, {formulation, subset_rows, with_store});
  if (const DebugTree* tree = watched()) {
    for (const RowPtr& cut : cuts) tree->check_row(*cut);
  }
  program_.drop_slack_rows(formulation.subtrees ? kSlackRoundsOnSubtrees : kSlackRoundsOnArcs);
  source().expect_cuts();
  program_.add_rows(cuts);
  return static_cast<int>(cuts.size());
}

int Relaxation::enforce_rules() {
  const std::vector<RowPtr> rows =
      separate_rule_rows(network_, solution_, domain_.formulation.elementary, effort_);
  program_.add_rows(rows);
  return static_cast<int>(rows.size());
}

bool Relaxation::can_enumerate() const {
  return domain_.formulation.dynamic_program && reduced_ && effort_.parameters.enumeration &&
         network_.size() <= Enumerator::kMaxSize;
}

Enumerator::Result Relaxation::enumerate(double gap, std::int64_t limit) {
  return enumerator_.run(qarbs_.pricer(), *reduced_, gap, limit, effort_);
}

void Relaxation::use_pool(std::shared_ptr<const Pool> pool, const Layout* layout) {
  if (recorder_ != nullptr) recorder_->record_pool();
  set_domain({Formulation::kPool, domain_.arcs, std::move(pool)});
  if (layout != nullptr) return program_.load(*layout, domain_);
  program_.end_penalty();
  program_.drop_columns(
      [&](const Column& column, double) { return !is_elementary(network_, column); });
  if (hides_loads(network_)) program_.load(program_.layout(), domain_);
}

// A tree with a subtree beyond the gap has more units than the last bound and the gap together. The
// step down undoes any rounding of that sum.
Cost Relaxation::ceiling_for(double gap) const {
  return network_.cost_of(std::floor(std::nextafter(last_bound_ + gap, -kInfinity)) + 1) + paid_;
}

double Relaxation::gap_to_cover(Cost cost) const {
  constexpr double kBeyondRounding = 1e-6;
  return static_cast<double>(network_.target(cost + 1 - paid_)) - last_bound_ + kBeyondRounding;
}

void Relaxation::begin(const Trial& trial) {
  ceiling_ = trial.ceiling;
  use_pool(trial.pool, nullptr);
}

void Relaxation::exclude(const std::function<bool(const Column&)>& unwanted) {
  const Pool& pool = *domain_.pool;
  std::vector<int> kept;
  Column column;
  for (int i = 0; i < pool.size(); ++i) {
    pool.fill(i, column);
    if (!unwanted(column)) kept.push_back(i);
  }
  effort_.work += kWorkPerExcludedStep * static_cast<double>(pool.length());
  set_domain({Formulation::kPool, domain_.arcs, std::make_shared<Pool>(pool, kept)});
  program_.drop_columns([&](const Column& held, double) { return unwanted(held); });
}

Layout first_layout(const Network& network) {
  return {{std::make_shared<Row>(capacity_cut(network, network.all_terminals(), Form::kEntering))},
          {},
          {}};
}

}  // namespace cmst::lp
