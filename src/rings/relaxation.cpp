#include "rings/relaxation.hpp"

#include <cmath>
#include <utility>

namespace cmst::rings {
namespace {

// The dense solver's pivots take time with the square of the rows, and its perturbation would blur
// costs of more than about seven digits.
constexpr int kMostDenseVertices = 600;
constexpr double kDearestDenseEdge = 1 << 24;
// The artificial column meets all rows alone, and costs this factor more than any layout that is
// still wanted. So the LP always has a solution, and a node without a layout gets a bound that
// high.
constexpr double kArtificialMarkup = 1.02;
// Smaller values are the solver's noise.
constexpr double kLeastValue = 1e-6;
constexpr double kWorkPerCoefficient = 25;

// Rings are long, so the duals swing widely. They are priced at this weight of the last ones.
constexpr double kSmoothing = 0.8;
constexpr std::size_t kMostNewColumns = 100;
// For each row of the LP: past so many columns, the dearest are dropped until so many are left.
constexpr std::size_t kMostColumns = 6;
constexpr std::size_t kColumnsLeft = 3;

}  // namespace

Relaxation::Relaxation(const Instance& instance, search::Effort& effort, std::uint64_t seed,
                       std::int64_t label_bytes, std::function<void()> between)
    : instance_(instance),
      effort_(effort),
      random_(seed),
      between_(std::move(between)),
      pricer_(instance, effort, label_bytes) {
  double dearest = 0;
  for (Vertex v = instance.roots(); v < instance.size(); ++v) {
    double own = 0;
    for (Vertex u = 0; u < instance.size(); ++u) {
      if (instance.cost(u, v) != kNoEdge)
        own = std::max(own, static_cast<double>(instance.cost(u, v)));
    }
    // Each cable ends in a terminal, and a terminal has two.
    ceiling_ += 2 * own;
    dearest = std::max(dearest, own);
  }
  for (const RingTerms::Root& root : instance.terms().roots)
    ceiling_ += static_cast<double>(root.opening_cost);
  const bool dense = effort.parameters.dense_simplex && instance.size() <= kMostDenseVertices &&
                     dearest < kDearestDenseEdge;
  simplex_ = dense ? lp::make_dense_simplex(effort) : lp::make_clp_simplex(effort);
  scale_ = std::ldexp(1.0, std::min(0, simplex_->cost_exponent() - std::ilogb(dearest + 1)));
}

double Relaxation::target() const {
  return std::min(ceiling_, static_cast<double>(effort_.host->cutoff() - 1));
}

// The bound has been lowered by far more than the ceiling's own rounding.
Cost Relaxation::bound() const {
  return bound_ > ceiling_ ? kNoTree : static_cast<Cost>(std::ceil(bound_));
}

Start Relaxation::first_start() const {
  std::vector<Edge> edges;
  for (Vertex u = 0; u < instance_.size(); ++u) {
    for (Vertex v = std::max(u + 1, instance_.roots()); v < instance_.size(); ++v) {
      if (instance_.cost(u, v) != kNoEdge) edges.emplace_back(u, v);
    }
  }
  Start start{std::make_shared<const std::vector<Edge>>(std::move(edges)),
              rows_of_terms(instance_),
              {},
              {},
              {}};
  const Tree best = effort_.host->incumbent();
  if (!best.exists()) return start;
  // As a first guess at the duals, a terminal pays half of its cables to other terminals, and its
  // share of the ring's feeders.
  start.duals.resize(instance_.terminals());
  for (Ring& ring : instance_.rings_of(best.parent)) {
    ring.for_each_cable([&](Vertex u, Vertex v) {
      const std::array ends{u, v};
      const bool feeder = std::min(u, v) < instance_.roots();
      const std::span<const Vertex> payers = feeder ? std::span<const Vertex>(ring.stops) : ends;
      for (const Vertex payer : payers) {
        start.duals[payer - instance_.roots()] +=
            static_cast<double>(instance_.cost(u, v)) / static_cast<double>(payers.size());
      }
    });
    start.columns.push_back(std::make_shared<const Ring>(std::move(ring)));
  }
  return start;
}

void Relaxation::load(const Start& start, std::span<const RowPtr> decisions) {
  const search::InPhase phase(effort_, search::Phase::kLp);
  edges_ = start.edges;
  rows_.clear();
  columns_.clear();
  fraction_ = {};
  bound_ = 0;
  simplex_->reset(instance_.terminals());
  lp::Packed roots;
  for (Vertex root = 0; root + 1 < leading_columns(); ++root)
    roots.close(scale_ * static_cast<double>(instance_.terms().roots[root].opening_cost));
  if (roots.count() > 0) simplex_->add_columns(roots);
  centre_ = start.duals;
  add_rows(start.rows);
  add_columns(start.columns, false);
  if (!start.basic.empty()) simplex_->set_basis(start.basic);
  add_rows(decisions);
  restrict_edges(decisions);
  drop_barred_columns();
}

Start Relaxation::save() const { return {edges_, rows_, columns_, simplex_->basis(), centre_}; }

// An edge goes if it is forbidden or its root is closed, if it crosses all of some edges of which
// one is demanded, and if demanded edges leave it no room at one of its terminals.
void Relaxation::restrict_edges(std::span<const RowPtr> decisions) {
  std::vector<Edge> demanded;
  std::vector<int> demanded_at(instance_.size(), 0);
  for (const RowPtr& row : rows_) {
    if (!row->at_least || row->edges.size() != 1 ||
        std::ranges::count(demanded, row->edges[0].first) > 0)
      continue;
    const Edge edge = demanded.emplace_back(row->edges[0].first);
    ++demanded_at[edge.high];
    if (edge.low >= instance_.roots()) ++demanded_at[edge.low];
  }
  std::vector<Edge> edges = *edges_;
  std::erase_if(edges, [&](Edge edge) {
    return std::ranges::any_of(decisions,
                               [&](const RowPtr& row) {
                                 return !row->at_least && row->limit == 0 && row->root == edge.low;
                               }) ||
           (std::max(demanded_at[edge.low], demanded_at[edge.high]) >= 2 &&
            std::ranges::count(demanded, edge) == 0);
  });
  for (const RowPtr& row : decisions) {
    if (row->edges.empty()) continue;
    std::erase_if(edges, [&](Edge edge) {
      if (!row->at_least) return std::ranges::binary_search(row->edges, std::pair(edge, 1));
      return instance_.terms().uncrossed && std::ranges::all_of(row->edges, [&](const auto& own) {
               effort_.work += Instance::kWorkPerCrossing;
               return instance_.cross(edge, own.first);
             });
    });
  }
  effort_.work += kWorkPerCoefficient * static_cast<double>(edges_->size());
  if (edges.size() < edges_->size())
    edges_ = std::make_shared<const std::vector<Edge>>(std::move(edges));
}

double Relaxation::row_scale(const Row& row) const {
  const Load unit =
      row.kind == Row::Kind::kLoad ? std::max<Load>(1, instance_.terms().most_load) : 1;
  return row.sign() / static_cast<double>(unit);
}

lp::Packed Relaxation::pack(std::span<const RowPtr> rows) {
  lp::Packed packed;
  for (const RowPtr& row : rows) {
    const double scale = row_scale(*row);
    int column = 1;
    for (; column < leading_columns(); ++column)
      packed.put(column, scale * row->coefficient(column - 1));
    for (const RingPtr& ring : columns_)
      packed.put(column++, scale * row->coefficient(instance_, *ring));
    packed.close(scale * static_cast<double>(row->limit));
  }
  effort_.work += kWorkPerCoefficient * static_cast<double>(rows.size() * columns_.size());
  return packed;
}

void Relaxation::add_rows(std::span<const RowPtr> rows) {
  const search::InPhase phase(effort_, search::Phase::kLp);
  if (!rows.empty()) simplex_->add_rows(pack(rows));
  rows_.insert(rows_.end(), rows.begin(), rows.end());
  if (!centre_.empty()) centre_.resize(instance_.terminals() + rows_.size(), 0);
  centre_bound_.reset();
}

int Relaxation::add_columns(std::span<const RingPtr> columns, bool only_improving) {
  const search::InPhase phase(effort_, search::Phase::kLp);
  const std::span<const double> duals = simplex_->duals();
  lp::Packed packed;
  std::vector<int> visits(instance_.size(), 0);
  for (const RingPtr& ring : columns) {
    for (const Vertex v : ring->stops) ++visits[v];
    for (const Vertex v : ring->stops)
      packed.put(v - instance_.roots(), std::exchange(visits[v], 0));
    for (int i = 0; i < std::ssize(rows_); ++i)
      packed.put(instance_.terminals() + i,
                 row_scale(*rows_[i]) * rows_[i]->coefficient(instance_, *ring));
    effort_.work += kWorkPerCoefficient * static_cast<double>(rows_.size());
    const double cost = scale_ * instance_.cost(*ring);
    double reduced = cost;
    for (std::size_t e = packed.starts.back(); only_improving && e < packed.indices.size(); ++e)
      reduced -= duals[packed.indices[e]] * packed.values[e];
    if (only_improving && !(reduced < -2 * simplex_->tolerance())) {
      packed.discard();
      continue;
    }
    packed.close(cost);
    columns_.push_back(ring);
    if (only_improving && std::cmp_equal(packed.count(), kMostNewColumns)) break;
  }
  if (packed.count() > 0) simplex_->add_columns(packed);
  return packed.count();
}

// The test also gets the column's reduced cost, as the solver has it.
void Relaxation::drop_columns(const std::function<bool(const Ring&, double)>& test) {
  const search::InPhase phase(effort_, search::Phase::kLp);
  const std::span<const double> reduced = simplex_->reduced_costs();
  std::vector<int> dropped;
  std::vector<RingPtr> kept;
  int column = leading_columns();
  for (RingPtr& ring : columns_) {
    test(*ring, reduced[column]) ? dropped.push_back(column) : kept.push_back(std::move(ring));
    ++column;
  }
  columns_ = std::move(kept);
  if (!dropped.empty()) simplex_->delete_columns(dropped);
}

void Relaxation::drop_barred_columns() {
  std::vector<char> allowed(instance_.cell(instance_.size(), 0), 0);
  for (const auto [u, v] : *edges_)
    allowed[instance_.cell(u, v)] = allowed[instance_.cell(v, u)] = 1;
  drop_columns([&](const Ring& ring, double /*reduced*/) {
    bool barred = !pricer_.admits(ring);
    ring.for_each_cable([&](Vertex u, Vertex v) { barred |= allowed[instance_.cell(u, v)] == 0; });
    return barred;
  });
  effort_.work += 10 * kWorkPerCoefficient * static_cast<double>(columns_.size());
}

void Relaxation::drop_dear_columns() {
  const std::size_t rows = instance_.terminals() + rows_.size();
  if (columns_.size() <= kMostColumns * rows + kMostNewColumns) return;
  std::vector<double> reduced(simplex_->reduced_costs().begin() + leading_columns(),
                              simplex_->reduced_costs().end());
  for (double& cost : reduced) cost = std::isfinite(cost) ? cost : 0;
  const auto last = reduced.begin() + static_cast<std::ptrdiff_t>(kColumnsLeft * rows);
  std::ranges::nth_element(reduced, last);
  const double most = std::max(*last, 10 * simplex_->tolerance());
  drop_columns([most](const Ring& /*ring*/, double cost) { return cost > most; });
}

void Relaxation::drop_slack_rows() {
  const search::InPhase phase(effort_, search::Phase::kLp);
  const std::vector<std::uint8_t> basic = simplex_->basis();
  const std::size_t columns = leading_columns() + columns_.size();
  std::vector<int> dropped;
  std::vector<RowPtr> kept;
  int index = instance_.terminals();
  for (RowPtr& row : rows_) {
    if (basic[columns + index] != 0 && !row->lasting) {
      dropped.push_back(index);
    } else {
      centre_[instance_.terminals() + kept.size()] = centre_[index];
      kept.push_back(std::move(row));
    }
    ++index;
  }
  rows_ = std::move(kept);
  centre_.resize(instance_.terminals() + rows_.size());
  centre_bound_.reset();
  if (!dropped.empty()) simplex_->delete_rows(dropped);
}

// Returns the duals, in the instance's units.
std::vector<double> Relaxation::solve() {
  const search::InPhase phase(effort_, search::Phase::kLp);
  effort_.count(search::Phase::kLp, simplex_->solve((kArtificialMarkup * target() + 2) * scale_));
  std::vector<double> duals(simplex_->duals().begin(), simplex_->duals().end());
  for (double& dual : duals) dual = std::isfinite(dual) ? dual / scale_ : 0;
  for (std::size_t i = 0; i < rows_.size(); ++i)
    duals[instance_.terminals() + i] *= std::abs(row_scale(*rows_[i]));
  return duals;
}

// Returns whether it has added a column.
bool Relaxation::price(const std::vector<double>& duals, Pricer::Mode mode) {
  const double before = effort_.work;
  Pricer::Outcome outcome = pricer_.price(prices_, *edges_, mode);
  if (mode == Pricer::Mode::kExact) pricing_work_ = effort_.work - before;
  centre_ = duals;
  centre_bound_.reset();
  if (outcome.least_sum) {
    centre_bound_ = prices_.constant + *outcome.least_sum - prices_.rounding;
    bound_ = std::max(bound_, *centre_bound_);
  }
  std::vector<RingPtr> rings;
  rings.reserve(outcome.rings.size());
  for (Ring& ring : outcome.rings) rings.push_back(std::make_shared<const Ring>(std::move(ring)));
  return add_columns(rings, true) > 0;
}

void Relaxation::converge() {
  // A solver in trouble may never take the columns that it is given.
  constexpr int kMostStalls = 200;
  // Once the bound is this near the LP's value, as a part of the gap, more columns are of no use.
  constexpr double kNearEnough = 0.03;
  // Only exact pricing gives a bound, so where the heuristics succeed for long it takes a turn too.
  constexpr int kExactEvery = 40;
  int rounds = 0;
  double least_value = HUGE_VAL;
  for (int stalls = 0;; ++stalls) {
    const std::vector<double> duals = solve();
    if (centre_.empty()) centre_ = duals;
    if (value() < least_value) std::tie(least_value, stalls) = std::pair(value(), 0);
    between_();
    if (closed() || stalls > kMostStalls || !effort_.carry_on()) break;
    drop_dear_columns();
    bool added = false;
    bool near = false;
    const bool exact = ++rounds % kExactEvery == 0;
    for (const double weight : {kSmoothing, kSmoothing / 2, 0.0}) {
      std::vector<double> smoothed = duals;
      for (std::size_t i = 0; i < duals.size(); ++i)
        smoothed[i] += weight * (centre_[i] - duals[i]);
      prices_.set(instance_, *edges_, rows_, smoothed);
      effort_.work +=
          static_cast<double>(edges_->size()) * (5 + static_cast<double>(rows_.size()) / 2);
      using enum Pricer::Mode;
      added = (!exact && (price(smoothed, kNarrow) || price(smoothed, kWide))) ||
              price(smoothed, kExact);
      near = centre_bound_ &&
             value() - *centre_bound_ < kNearEnough * std::min(target() - value(), 0.01 * value());
      if (added || near || closed() || !effort_.carry_on()) break;
    }
    if (!added || near || closed()) break;
  }
  read_fraction();
}

void Relaxation::read_fraction() {
  solve();
  fraction_ = {};
  const std::span<const double> values = simplex_->values();
  constexpr double kLeastArtificialValue = 1e-3;
  if (!(values[0] < kLeastArtificialValue)) return;
  fraction_.open.assign(values.begin() + 1, values.begin() + leading_columns());
  int column = leading_columns();
  for (const RingPtr& ring : columns_) {
    const double value = values[column++];
    if (value > kLeastValue && value < 2) fraction_.add(ring, value);
  }
}

// A layout with a ring of reduced cost r costs at least the duals' bound plus r.
void Relaxation::fix_edges() {
  if (!centre_bound_ || !effort_.parameters.reduced_cost_fixing) return;
  // The labels run to twice the length, and so may be many more.
  constexpr double kMostPricings = 30;
  const search::WorkLimit limit(effort_, kMostPricings * pricing_work_ + 1e6);
  std::vector<Edge> edges =
      pricer_.edges_within(prices_, *edges_, target() - *centre_bound_ + prices_.rounding);
  if (edges.size() < edges_->size())
    edges_ = std::make_shared<const std::vector<Edge>>(std::move(edges));
}

bool Relaxation::separate(bool triples) {
  if (fraction_.shares.empty()) return false;
  const search::Parameters& parameters = effort_.parameters;
  drop_slack_rows();
  std::vector<RowPtr> rows;
  const auto take = [&rows](std::vector<Row> found) {
    for (Row& row : found) rows.push_back(std::make_shared<const Row>(std::move(row)));
  };
  take(service_cuts(instance_, fraction_));
  take(crossing_cuts(instance_, fraction_, *edges_, effort_));
  if (parameters.capacity_cuts) take(capacity_cuts(instance_, fraction_, effort_, random_));
  if (triples && parameters.subset_row_cuts) {
    const auto held = std::ranges::count(rows_, Row::Kind::kTriple, &Row::kind);
    take(triple_cuts(instance_, fraction_, Pricer::kMostTriples - static_cast<int>(held), effort_));
  }
  bool outlawed = false;
  for (const Fraction::Share& share : fraction_.shares) outlawed |= pricer_.outlaw(*share.ring);
  drop_barred_columns();
  add_rows(rows);
  return outlawed || !rows.empty();
}

std::vector<double> Relaxation::probe(std::span<const RowPtr> trials, int pivots) {
  std::vector<double> values = simplex_->probe(pack(trials), pivots);
  for (double& value : values) value = std::isfinite(value) ? value / scale_ : 0.0;
  return values;
}

}  // namespace cmst::rings
