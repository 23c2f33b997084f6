#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "lp/simplex/simplex.hpp"
#include "rings/cuts.hpp"
#include "rings/pricer.hpp"

namespace cmst::rings {

/// A node's LP, apart from any solver. Its children start from it.
struct Start {
  /// The edges that a layout below the cutoff may have here, sorted.
  std::shared_ptr<const std::vector<Edge>> edges;
  std::vector<RowPtr> rows;
  std::vector<RingPtr> columns;
  /// See Simplex::basis; empty if there is none yet.
  std::vector<std::uint8_t> basic;
  /// The duals that gave its bound; empty if there are none yet.
  std::vector<double> duals;
};

/// The LP of one node, which pricing and cuts extend. Nothing that its solver reports is trusted:
/// the duals only suggest a bound, which Prices and the Pricer prove.
class Relaxation {
 public:
  /// `between` is called between two solves, where the heuristic may run.
  Relaxation(const Instance& instance, search::Effort& effort, std::uint64_t seed,
             std::int64_t label_bytes, std::function<void()> between);

  /// With all edges, the rules' rows, and the rings of the best layout.
  Start first_start() const;
  /// The decisions are those that the start does not have yet.
  void load(const Start& start, std::span<const RowPtr> decisions);
  Start save() const;

  /// Prices until no ring is worth adding, the node is closed, or the work must stop.
  void converge();
  /// Adds violated rows, and says whether there were any. Triples make pricing slower.
  bool separate(bool triples);
  /// Removes the edges that the last bound rules out.
  void fix_edges();

  /// No layout of this node that is below the cutoff costs less; kNoTree if there is none.
  Cost bound() const;
  double unrounded_bound() const { return bound_; }
  bool closed() const { return bound() >= effort_.host->cutoff(); }
  /// The dearest that a layout can be, and still be wanted.
  double target() const;
  double value() const { return simplex_->objective() / scale_; }
  /// Without shares while the LP has no solution.
  const Fraction& fraction() const { return fraction_; }
  const std::vector<Edge>& edges() const { return *edges_; }
  const std::vector<RowPtr>& rows() const { return rows_; }
  /// The work of the last exact pricing.
  double pricing_work() const { return pricing_work_; }
  /// Estimates the value with each of these rows added alone, from a few pivots.
  std::vector<double> probe(std::span<const RowPtr> trials, int pivots);

 private:
  /// The artificial column, and the roots' variables.
  int leading_columns() const { return 1 + (instance_.chooses_roots() ? instance_.roots() : 0); }
  double row_scale(const Row& row) const;
  lp::Packed pack(std::span<const RowPtr> rows);
  void add_rows(std::span<const RowPtr> rows);
  int add_columns(std::span<const RingPtr> columns, bool only_improving);
  void drop_columns(const std::function<bool(const Ring&, double)>& test);
  void drop_slack_rows();
  void drop_barred_columns();
  void drop_dear_columns();
  void restrict_edges(std::span<const RowPtr> decisions);
  std::vector<double> solve();
  bool price(const std::vector<double>& duals, Pricer::Mode mode);
  void read_fraction();

  const Instance& instance_;
  search::Effort& effort_;
  Random random_;
  std::function<void()> between_;
  Pricer pricer_;
  Prices prices_;
  std::unique_ptr<lp::Simplex> simplex_;
  /// The solver sees costs times this power of two.
  double scale_ = 1;
  /// No layout costs more.
  double ceiling_ = 0;

  std::shared_ptr<const std::vector<Edge>> edges_;
  std::vector<RowPtr> rows_;
  std::vector<RingPtr> columns_;
  Fraction fraction_;
  double bound_ = 0;
  double pricing_work_ = 0;
  /// The duals that were last priced, towards which the next are smoothed.
  std::vector<double> centre_;
  /// What the centre has proven, if its pricing was exact.
  std::optional<double> centre_bound_;
};

}  // namespace cmst::rings
