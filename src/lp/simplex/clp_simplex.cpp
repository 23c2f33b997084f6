#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <numeric>

#include "lp/simplex/simplex.hpp"

namespace cmst::lp {
namespace {

// Counts a solve's work as it goes, and ends the solve when the effort says so.
class Meter : public ClpEventHandler {
 public:
  explicit Meter(Effort& effort) : effort_(&effort) {}
  int event(Event event) override {
    if (event != endOfIteration) return -1;
    effort_->work += pivot_work(*model_);
    return effort_->carry_on() ? -1 : 0;
  }
  ClpEventHandler* clone() const override { return new Meter(*this); }

  static double pivot_work(const ClpSimplex& clp) {
    return 2000 + 80.0 * clp.numberRows() + 2.0 * clp.getNumElements();
  }

 private:
  Effort* effort_;
};

// Setting up a solve takes about as long as so many pivots.
constexpr double kPivotsPerSolve = 15;

void set_basis_of(ClpSimplex& clp, std::span<const std::uint8_t> basic) {
  for (int i = 0; i < std::ssize(basic); ++i) {
    clp.setStatus(i, basic[i] != 0 ? ClpSimplex::basic : ClpSimplex::atLowerBound);
  }
}

class Clp : public Simplex {
 public:
  explicit Clp(Effort& effort) : effort_(effort) {
    clp_.setLogLevel(0);
    clp_.scaling(0);
    clp_.setPerturbation(100);  // Only when it stalls.
    // Clp's short cuts for branch-and-bound: no checks of the matrix before a solve, and no new
    // factorisation to confirm a short one. Its answers are not trusted anyway.
    clp_.setSpecialOptions(128 | 512 | 1024 | 2048 | 4096 | 1048576);
    clp_.factorization()->setPersistenceFlag(1);
    const Meter meter(effort);
    clp_.passInEventHandler(&meter);
  }

  void reset(int equations) override {
    const int starts[] = {0, equations};
    std::vector<int> rows(equations);
    std::iota(rows.begin(), rows.end(), 0);
    const std::vector<double> ones(equations, 1.0);
    clp_.loadProblem(1, equations, starts, rows.data(), ones.data(), nullptr, nullptr, nullptr,
                     ones.data(), ones.data());
    clp_.createStatus();
    feasible_ = false;
  }

  void add_rows(const Packed& rows) override {
    Packed whole;
    for (int i = 0; i < rows.count(); ++i) {
      whole.put(0, rows.numbers[i]);
      for (int e = rows.starts[i]; e < rows.starts[i + 1]; ++e) {
        whole.put(rows.indices[e], rows.values[e]);
      }
      whole.close(rows.numbers[i]);
    }
    clp_.addRows(whole.count(), whole.numbers.data(), nullptr, whole.starts.data(),
                 whole.indices.data(), whole.values.data());
    feasible_ = false;
  }

  void add_columns(const Packed& columns) override {
    clp_.addColumns(columns.count(), nullptr, nullptr, columns.numbers.data(),
                    columns.starts.data(), columns.indices.data(), columns.values.data());
  }

  void delete_rows(std::span<const int> rows) override {
    clp_.deleteRows(static_cast<int>(rows.size()), rows.data());
  }

  void delete_columns(std::span<const int> columns) override {
    for (const int c : columns) feasible_ = feasible_ && clp_.getStatus(c) != ClpSimplex::basic;
    clp_.deleteColumns(static_cast<int>(columns.size()), columns.data());
  }

  std::vector<std::uint8_t> basis() const override {
    std::vector<std::uint8_t> basic(clp_.numberColumns() + clp_.numberRows());
    for (int i = 0; i < std::ssize(basic); ++i) {
      basic[i] = clp_.getStatus(i) == ClpSimplex::basic ? 1 : 0;
    }
    return basic;
  }

  void set_basis(std::span<const std::uint8_t> basic) override { set_basis_of(clp_, basic); }

  int solve(double artificial_cost) override {
    clp_.setObjectiveCoefficient(0, artificial_cost);
    clp_.setMaximumIterations(100 * clp_.numberRows() + 1000);
    if (feasible_) {
      clp_.primal();
    } else {
      clp_.dual();
    }
    feasible_ = true;
    effort_.work += kPivotsPerSolve * Meter::pivot_work(clp_);
    return clp_.numberIterations();
  }

  double objective() const override { return clp_.objectiveValue(); }
  std::span<const double> values() const override { return by_column(clp_.getColSolution()); }
  std::span<const double> duals() const override {
    return {clp_.getRowPrice(), static_cast<std::size_t>(clp_.numberRows())};
  }
  std::span<const double> reduced_costs() const override {
    return by_column(clp_.getReducedCost());
  }

  // All rows are added without bounds, and each gets its own in turn.
  std::vector<double> probe(const Packed& rows, int pivots) override {
    std::vector<int> added(rows.count());
    std::iota(added.begin(), added.end(), clp_.numberRows());
    add_rows(rows);
    for (const int i : added) clp_.setRowLower(i, -COIN_DBL_MAX);
    const std::vector<std::uint8_t> basic = basis();
    clp_.setMaximumIterations(pivots);
    std::vector<double> objectives(rows.count(), objective());
    // A solver keeps some state from one solve to the next. So that the results repeat, each part
    // of the rows has a solver of its own.
    const int parts = std::min(effort_.hands(), rows.count());
    std::vector<ClpSimplex> copies;
    if (parts > 1) copies.resize(parts, clp_);
    effort_.share(parts, [&](int part, Effort& own) {
      ClpSimplex& clp = parts > 1 ? copies[part] : clp_;
      const Meter meter(own);
      clp.passInEventHandler(&meter);
      for (int r = part * rows.count() / parts; r < (part + 1) * rows.count() / parts; ++r) {
        clp.setRowLower(added[r], rows.numbers[r]);
        clp.dual();
        own.work += kPivotsPerSolve * Meter::pivot_work(clp);
        objectives[r] = clp.objectiveValue();
        clp.setRowLower(added[r], -COIN_DBL_MAX);
        set_basis_of(clp, basic);
      }
    });
    delete_rows(added);
    return objectives;
  }

  int cost_exponent() const override { return 16; }
  double tolerance() const override { return 3e-7; }

 private:
  std::span<const double> by_column(const double* first) const {
    return {first, static_cast<std::size_t>(clp_.numberColumns())};
  }

  Effort& effort_;
  ClpSimplex clp_;
  bool feasible_ = false;
};

}  // namespace

std::unique_ptr<Simplex> make_clp_simplex(Effort& effort) { return std::make_unique<Clp>(effort); }

}  // namespace cmst::lp
