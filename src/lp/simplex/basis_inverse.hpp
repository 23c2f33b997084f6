#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <span>
#include <vector>

#include "lp/base/vectorised.hpp"

namespace cmst::lp {

/// An element of a sparse vector.
struct Entry {
  int index;
  double value;
};

/// The inverse of a simplex basis as a dense matrix: a line for each position in the basis, and a
/// column for each row of the program.
class BasisInverse {
 public:
  /// For a basis of surplus variables, whose matrix is minus the identity.
  void reset(int size);
  int size() const { return size_; }

  /// The inverse times a column of the program.
  void apply(std::span<const Entry> column, std::vector<double>& result) const;
  /// A vector by position, times the inverse.
  void apply_left(std::span<const double> weights, std::vector<double>& result) const;
  /// Of two vectors by position.
  double dot(const double* a, const double* b) const;
  void line(int position, std::vector<double>& result) const;
  /// Each line's squared length.
  const std::vector<double>& lengths();

  /// Puts the column for which apply() gave `image` at the position. `overlaps`, if given,
  /// becomes what apply_left() would have made of that image before.
  void exchange(int position, const std::vector<double>& image, std::span<double> overlaps = {});
  /// Adds rows with their surplus variables; each row is given by the basis's positions.
  void append(const std::vector<std::vector<Entry>>& rows);
  /// Keeps these rows and positions; the others are rows with their basic surplus variables.
  void keep(std::span<const int> rows, std::span<const int> positions);

 private:
  double* column(int row) { return &cells_[row * stride_]; }
  const double* column(int row) const { return &cells_[row * stride_]; }

  Instructions instructions_ = best_instructions();
  int size_ = 0;
  /// Each column starts a cache line.
  std::size_t stride_ = 0;
  std::vector<double, boost::alignment::aligned_allocator<double, 64>> cells_;
  /// Kept up by exchange() from one call of lengths() to the next, and otherwise empty.
  std::vector<double> lengths_;
  bool lengths_wanted_ = false;
  /// Each exchange begins with the columns that the last has left in the processor's cache.
  bool backwards_ = false;
};

}  // namespace cmst::lp
