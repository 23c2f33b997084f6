#include "lp/bound/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace cmst::lp {
namespace {

// Prices are first taken this far towards the best duals so far, and then half as far.
constexpr double kSmoothing[] = {0.6, 0.3};
// Once the program's value is within so many units of the bound, the duals no longer swing.
constexpr double kSmoothUntil = 0.02;
// The last hundredth of the gap is not worth another listing.
constexpr double kCloseToValue = 0.01;
// After so many solves without a pivot, new columns gain less than the solver can see.
constexpr int kMostStalls = 3;
// Columns are trimmed every few solves, to somewhat more than a basis, once half as many again
// have gathered. Those within a few tolerances of zero stay, or they would come straight back.
constexpr int kSolvesPerTrim = 4;
constexpr int kArcsKeptPerVertex = 6;
constexpr double kSubtreesKeptPerRow = 1.5;
constexpr int kSpareColumns = 50;
constexpr double kTolerancesKept = 10;
// The rounds for which a cut may be slack. One on arcs is sparse and often needed again.
constexpr int kSlackRoundsOnArcs = 3;
constexpr int kSlackRoundsOnSubtrees = 1;

std::vector<ColumnPtr> shared(std::vector<Column> columns) {
  std::vector<ColumnPtr> pointers;
  pointers.reserve(columns.size());
  for (Column& column : columns) pointers.push_back(std::make_shared<Column>(std::move(column)));
  return pointers;
}

}  // namespace

Relaxation::Relaxation(const Network& network, Effort& effort, Random& random,
                       const DebugTree* debug_tree)
    : network_(network),
      effort_(effort),
      debug_tree_(debug_tree),
      lister_(network),
      proper_(network, effort, lister_),
      separator_(network, effort, random),
      program_(network, effort) {}

bool Relaxation::watched() const {
  return debug_tree_ != nullptr && debug_tree_->concerns(decisions_, effort_.host->cutoff());
}

double Relaxation::target() const {
  const Cost exact = network_.target(effort_.host->cutoff());
  const auto nearest = static_cast<double>(exact);
  return static_cast<Cost>(nearest) < exact ? std::nextafter(nearest, kInfinity) : nearest;
}

void Relaxation::load(const Start& start, std::vector<Decision> decisions) {
  decisions_ = std::move(decisions);
  program_.load(start.layout, start.domain);
  proper_.policy().restart();
  proper_.unsettle();
  Domain domain = start.domain;
  std::vector<RowPtr> rows;
  std::set<std::pair<Vertex, Vertex>> forbidden;
  for (const Decision& decision : std::span(decisions_).subspan(start.decisions)) {
    rows.push_back(decision.row(network_, domain.formulation));
    if (decision.forbids_edge()) forbidden.emplace(decision.set[0], decision.set[1]);
  }
  program_.add_rows(rows);
  if (!forbidden.empty()) {
    std::vector<Arc> arcs = domain.arcs->all();
    std::erase_if(
        arcs, [&](const Arc& arc) { return forbidden.contains(std::minmax(arc.tail, arc.head)); });
    domain.arcs = std::make_shared<Arcs>(network_.size(), std::move(arcs));
  }
  set_domain(std::move(domain));
  centre_.clear();
  bound_ = 0;
  priced_bound_ = 0;
  solution_.clear();
}

void Relaxation::set_domain(Domain domain) {
  if (watched()) debug_tree_->check_domain(domain);
  prices_.reset();
  pricer_.reset();
  narrow_.reset();
  domain_ = std::move(domain);
}

std::vector<Column> Relaxation::price(Prices prices) {
  if (!pricer_) pricer_ = make_pricer(network_, domain_);
  prices_ = std::make_unique<Prices>(std::move(prices));
  std::vector<Column> columns;
  prove(pricer_->price(*prices_, columns));
  effort_.work += pricer_->work();
  for (const Column& column : columns) {
    if (narrow_) narrow_->widen(column);
  }
  return columns;
}

// From a pricer's bound on a tree's reduced costs under the last prices.
void Relaxation::prove(double sum) {
  priced_bound_ = prices_->objective() + sum;
  bound_ = std::max(bound_, priced_bound_);
  if (watched()) debug_tree_->check_bound(bound_cost());
}

bool Relaxation::has_narrow() {
  if (!narrow_ && NarrowPricer::pays(network_, domain_))
    narrow_.emplace(network_, domain_, program_.columns());
  return narrow_.has_value();
}

// Adds the columns that these duals give, and says whether there were any. Over the whole domain it
// also proves their bound.
bool Relaxation::price_at(const Duals& duals, bool narrowly) {
  std::vector<Column> columns;
  double value = 0;
  if (narrowly && narrow_) {
    value = narrow_->price(program_.rows(), duals, columns);
    effort_.work += narrow_->work();
  } else {
    columns = price({network_, *domain_.arcs, program_.rows(), duals});
    value = priced_bound_;
  }
  if (centre_.empty() || value > centre_bound_) {
    centre_ = duals;
    centre_bound_ = value;
  }
  return !closed() && program_.add_columns(shared(std::move(columns)), domain_.surcharge / 2) > 0;
}

// The solver's duals swing widely while columns are missing, so prices are taken between them and
// the best so far, and nearer to them each time that finds nothing.
bool Relaxation::price_smoothly(bool narrowly) {
  const Duals duals = program_.duals();
  if (domain_.formulation == Formulation::kSubtrees && !centre_.empty()) {
    centre_.resize(duals.size(), 0.0);
    for (const double weight : kSmoothing) {
      if (!(program_.value() - centre_bound_ > kSmoothUntil)) break;
      Duals mixed = duals;
      for (std::size_t i = 0; i < mixed.size(); ++i) mixed[i] += weight * (centre_[i] - duals[i]);
      if (price_at(mixed, narrowly)) return true;
      if (closed()) return false;
    }
  }
  return price_at(duals, narrowly);
}

bool Relaxation::improve() {
  if (proper()) return improve_properly();
  if (!has_narrow()) return price_smoothly(false);
  if (price_smoothly(true)) return true;
  centre_.clear();
  return price_smoothly(false);
}

// The cheapest source of columns goes first: the stock, the narrow tables, the whole ones, and last
// a listing.
bool Relaxation::improve_properly() {
  Prices prices(network_, *domain_.arcs, program_.rows(), program_.duals());
  const auto add = [&](std::vector<Column> columns, double margin) {
    return program_.add_columns(shared(std::move(columns)), margin) > 0;
  };
  if (add(proper_.suggest(domain_, prices), 0) ||
      (has_narrow() && price_at(program_.duals(), true)) ||
      add(price(std::move(prices)), domain_.surcharge / 2)) {
    return true;
  }
  auto& tables = static_cast<SubtreePricer&>(*pricer_);
  std::vector<Column> columns;
  std::optional<double> sum;
  if (proper_.scout(domain_, *prices_, tables, columns)) {
    if (add(std::exchange(columns, {}), 0)) return true;
    sum = proper_.price(domain_, *prices_, tables, columns);
  }
  if (!sum) {
    if (effort_.carry_on()) set_surcharge(proper_.policy().lowered(domain_.surcharge).value_or(0));
    return true;
  }
  prove(*sum);
  if (closed()) return false;
  const bool far = program_.value() - priced_bound_ > kCloseToValue * gap();
  return (far && add(std::move(columns), 0)) || raise_surcharge();
}

bool Relaxation::raise_surcharge() {
  double rate = 0;
  for (const auto& [column, value] : solution_) rate += is_proper(network_, *column) ? 0 : value;
  const std::optional<double> raised =
      proper_.policy().raised(domain_.surcharge, rate, gap(), effort_.work);
  if (raised) set_surcharge(*raised);
  return raised.has_value();
}

void Relaxation::set_surcharge(double surcharge) {
  domain_.surcharge = surcharge;
  proper_.unsettle();
  centre_.clear();
  program_.load(domain_.proper() ? program_.layout() : without_subset_rows(program_.layout()),
                domain_);
}

void Relaxation::use_proper(std::shared_ptr<Pool> stock, double surcharge) {
  proper_.restock(std::move(stock));
  proper_.policy().restart();
  set_surcharge(surcharge);
}

bool Relaxation::converge(double pause_after) {
  const double pause_at = effort_.work + pause_after;
  for (int solves = 0, stalls = 0; stalls < kMostStalls && !closed() && effort_.carry_on();
       ++solves) {
    const int pivots = program_.solve(network_.target(effort_.host->cutoff()));
    stalls = pivots == 0 ? stalls + 1 : 0;
    solution_ = program_.solution();
    if (pivots > 0 && solves % kSolvesPerTrim == 0) trim_columns();
    const double surcharge = domain_.surcharge;
    if (!effort_.carry_on() || !improve()) break;
    if (domain_.surcharge != surcharge) stalls = 0;
    if (effort_.work > pause_at && stalls == 0) return false;
  }
  return true;
}

// Keeps the program small; a column that is needed again is priced again.
void Relaxation::trim_columns() {
  const double rows = network_.terminals() + static_cast<double>(program_.rows().size());
  const auto kept =
      static_cast<std::size_t>(domain_.formulation == Formulation::kArcs
                                   ? kArcsKeptPerVertex * network_.size() + kSpareColumns
                                   : kSubtreesKeptPerRow * rows + kSpareColumns);
  if (program_.columns().size() < kept * 3 / 2) return;
  std::vector<double> costs = program_.reduced_costs();
  std::ranges::nth_element(costs, costs.begin() + kept);
  const double dearest = std::max(costs[kept], kTolerancesKept * program_.tolerance());
  program_.drop_columns([&](const Column&, double cost) { return cost > dearest; });
}

void Relaxation::reduce() {
  if (!prices_ || closed()) return;
  Domain smaller = pricer_->reduce(*prices_, gap());
  effort_.work += 2 * pricer_->work();
  if (smaller.arcs == domain_.arcs) return;
  smaller.surcharge = domain_.surcharge;
  const double most = gap() + program_.tolerance();
  set_domain(std::move(smaller));
  program_.drop_columns(
      [&](const Column& column, double cost) { return cost > most || !domain_.allows(column); });
}

int Relaxation::separate(bool subset_rows) {
  if (solution_.empty()) return 0;
  const bool with_store = domain_.formulation == Formulation::kArcs && !decisions_.empty();
  if (with_store) {
    const Duals duals = program_.duals();
    for (std::size_t i = 0; i < program_.rows().size(); ++i) {
      if (duals[network_.terminals() + i] <= program_.tolerance()) continue;
      separator_.remember(program_.rows()[i]);
    }
  }
  subset_rows = domain_.formulation == Formulation::kPool || (subset_rows && proper());
  const std::vector<RowPtr> cuts =
      separator_.find(solution_, {domain_.formulation, domain_.proper(), subset_rows, with_store});
  if (watched()) {
    for (const RowPtr& cut : cuts) debug_tree_->check_row(*cut);
  }
  program_.drop_slack_rows(domain_.formulation == Formulation::kArcs ? kSlackRoundsOnArcs
                                                                     : kSlackRoundsOnSubtrees);
  centre_ = program_.duals();
  centre_bound_ = priced_bound_;
  program_.add_rows(cuts);
  proper_.policy().note_cuts();
  return static_cast<int>(cuts.size());
}

bool Relaxation::can_list() const {
  return domain_.formulation == Formulation::kSubtrees && prices_ &&
         network_.size() <= Lister::kMaxSize;
}

Lister::Result Relaxation::list_subtrees(double gap, std::int64_t limit) {
  return lister_.list(*domain_.arcs, *prices_, static_cast<SubtreePricer&>(*pricer_), gap, limit,
                      effort_);
}

void Relaxation::use_pool(std::shared_ptr<const Pool> pool, const Layout* layout) {
  set_domain({Formulation::kPool, domain_.arcs, std::move(pool)});
  centre_.clear();
  if (layout != nullptr) return program_.load(*layout, domain_);
  program_.end_surcharge();
  program_.drop_columns([&](const Column& column, double) { return !is_proper(network_, column); });
  if (hides_loads(network_)) program_.load(program_.layout(), domain_);
}

void Relaxation::exclude(const std::function<bool(const Column&)>& unwanted) {
  const Pool& pool = *domain_.pool;
  std::vector<int> kept;
  Column column;
  for (int i = 0; i < pool.size(); ++i) {
    pool.fill(i, column);
    if (!unwanted(column)) kept.push_back(i);
  }
  effort_.work += 10.0 * static_cast<double>(pool.length());
  set_domain({Formulation::kPool, domain_.arcs, std::make_shared<Pool>(pool, kept)});
  program_.drop_columns([&](const Column& held, double) { return unwanted(held); });
}

Layout first_layout(const Network& network) {
  return {{std::make_shared<Row>(capacity_cut(network, network.all_terminals(), Form::kEntering))},
          {},
          {}};
}

}  // namespace cmst::lp
