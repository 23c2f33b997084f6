#include "lp/simplex/basis_inverse.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

namespace cmst::lp {
namespace {

// Sixteen sums side by side, in an order that is the same for all instructions.
double long_dot(const double* a, const double* b, int size) {
  using Four [[gnu::vector_size(32)]] = double;
  const auto add = [&](Four& sum, int i) {
    Four x;
    Four y;
    std::memcpy(&x, a + i, sizeof x);
    std::memcpy(&y, b + i, sizeof y);
    sum += x * y;
  };
  Four sums[4] = {};
  int i = 0;
  for (; i + 16 <= size; i += 16) {
    for (int lane = 0; lane < 4; ++lane) add(sums[lane], i + 4 * lane);
  }
  for (; i + 4 <= size; i += 4) add(sums[0], i);
  sums[0] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  double sum = (sums[0][0] + sums[0][1]) + (sums[0][2] + sums[0][3]);
  for (; i < size; ++i) sum += a[i] * b[i];
  return sum;
}

}  // namespace

void BasisInverse::reset(int size) {
  size_ = size;
  stride_ = (size + 7) / 8 * 8;
  cells_.assign(stride_ * size, 0.0);
  for (int i = 0; i < size; ++i) column(i)[i] = -1;
  lengths_.clear();
}

void BasisInverse::apply(std::span<const Entry> entries, std::vector<double>& result) const {
  result.assign(size_, 0.0);
  vectorised(instructions_, [&, size = size_, out = result.data()] {
    for (const auto [row, value] : entries) {
      const double* cells = column(row);
      for (int p = 0; p < size; ++p) out[p] += value * cells[p];
    }
  });
}

void BasisInverse::apply_left(std::span<const double> weights, std::vector<double>& result) const {
  result.resize(size_);
  vectorised(instructions_, [&] {
    for (int row = 0; row < size_; ++row)
      result[row] = long_dot(weights.data(), column(row), size_);
  });
}

double BasisInverse::dot(const double* a, const double* b) const { return long_dot(a, b, size_); }

void BasisInverse::line(int position, std::vector<double>& result) const {
  result.resize(size_);
  for (int row = 0; row < size_; ++row) result[row] = column(row)[position];
}

const std::vector<double>& BasisInverse::lengths() {
  if (lengths_.empty()) {
    lengths_.assign(size_, 0.0);
    for (int row = 0; row < size_; ++row) {
      for (int p = 0; p < size_; ++p) lengths_[p] += column(row)[p] * column(row)[p];
    }
  }
  lengths_wanted_ = true;
  return lengths_;
}

void BasisInverse::exchange(int position, const std::vector<double>& image,
                            std::span<double> overlaps) {
  backwards_ = !backwards_;
  if (!std::exchange(lengths_wanted_, false)) lengths_.clear();
  const double scale = 1 / image[position];
  const double length = lengths_.empty() ? 0 : lengths_[position] * scale * scale;
  vectorised(instructions_, [&, size = size_, in = image.data(), lengths = lengths_.data()] {
    for (int turn = 0; turn < size; ++turn) {
      const int row = backwards_ ? size - 1 - turn : turn;
      double* cells = column(row);
      if (!overlaps.empty()) overlaps[row] = long_dot(in, cells, size);
      const double factor = cells[position] * scale;
      if (std::abs(factor) < 1e-13) {
        cells[position] = 0;
        continue;
      }
      if (lengths_.empty()) {
        for (int p = 0; p < size; ++p) cells[p] -= factor * in[p];
      } else {
        for (int p = 0; p < size; ++p) {
          const double cell = cells[p] - factor * in[p];
          lengths[p] += (cell - cells[p]) * (cell + cells[p]);
          cells[p] = cell;
        }
      }
      cells[position] = factor;
    }
  });
  if (!lengths_.empty()) lengths_[position] = length;
}

void BasisInverse::append(const std::vector<std::vector<Entry>>& rows) {
  const BasisInverse old = std::exchange(*this, {});
  reset(old.size_ + static_cast<int>(rows.size()));
  for (int row = 0; row < old.size_; ++row) {
    std::copy_n(old.column(row), old.size_, column(row));
    for (int r = 0; r < std::ssize(rows); ++r) {
      double sum = 0;
      for (const auto [position, value] : rows[r]) sum += value * old.column(row)[position];
      column(row)[old.size_ + r] = sum;
    }
  }
}

void BasisInverse::keep(std::span<const int> rows, std::span<const int> positions) {
  size_ = static_cast<int>(rows.size());
  for (int row = 0; row < size_; ++row) {
    for (int p = 0; p < size_; ++p) column(row)[p] = column(rows[row])[positions[p]];
  }
  lengths_.clear();
}

}  // namespace cmst::lp
