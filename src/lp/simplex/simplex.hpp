#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "lp/base/effort.hpp"

namespace cmst::lp {

/// Sparse rows or columns, one after the other, each with a number: a right side or a cost.
struct Packed {
  std::vector<int> starts{0};
  std::vector<int> indices;
  std::vector<double> values;
  std::vector<double> numbers;

  void put(int index, double value) {
    if (value == 0) return;
    indices.push_back(index);
    values.push_back(value);
  }
  void close(double number) {
    starts.push_back(static_cast<int>(indices.size()));
    numbers.push_back(number);
  }
  /// Forgets what was put since the last close.
  void discard() {
    indices.resize(starts.back());
    values.resize(starts.back());
  }
  int count() const { return static_cast<int>(numbers.size()); }
};

/// A solver for: least cost, no variable negative, the first rows equal to their right sides and
/// the others at least theirs. Column 0 is the artificial column: the solver gives it each row's
/// right side, so the program is always feasible. A solve may fail or stop early without saying so.
class Simplex {
 public:
  virtual ~Simplex() = default;

  /// Starts anew, with the artificial column and this many equations whose right side is 1.
  virtual void reset(int equations) = 0;
  virtual void add_rows(const Packed& rows) = 0;
  virtual void add_columns(const Packed& columns) = 0;
  /// The indices ascend, and the rows are basic.
  virtual void delete_rows(std::span<const int> rows) = 0;
  virtual void delete_columns(std::span<const int> columns) = 0;
  /// Whether each column, then each row, is basic.
  virtual std::vector<std::uint8_t> basis() const = 0;
  virtual void set_basis(std::span<const std::uint8_t> basic) = 0;

  /// Solves from the last basis, and returns the pivots made.
  virtual int solve(double artificial_cost) = 0;
  virtual double objective() const = 0;
  virtual std::span<const double> values() const = 0;
  virtual std::span<const double> duals() const = 0;
  virtual std::span<const double> reduced_costs() const = 0;
  /// The objective after a few pivots with each of these rows added alone. Keeps the basis.
  virtual std::vector<double> probe(const Packed& rows, int pivots) = 0;

  /// Costs should be scaled down until the dearest arc's is about 2 to this power.
  virtual int cost_exponent() const = 0;
  /// Reduced costs above minus this count as zero.
  virtual double tolerance() const = 0;
};

/// COIN-OR Clp.
std::unique_ptr<Simplex> make_clp_simplex(Effort& effort);

/// For programs of a few hundred rows and dense columns, where Clp spends most of its time
/// factorising the basis anew for each of many short solves.
std::unique_ptr<Simplex> make_dense_simplex(Effort& effort);

}  // namespace cmst::lp
