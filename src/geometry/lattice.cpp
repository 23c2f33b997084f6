#include "geometry/lattice.hpp"

#include <array>
#include <boost/multiprecision/cpp_int.hpp>
#include <charconv>
#include <cmath>
#include <string>

namespace cmst::geometry {
namespace {

using Huge = boost::multiprecision::int256_t;

constexpr int kLatticeDigits = 18;
constexpr std::int64_t kBeyondLattice = 4'000'000'000'000'000'000;

/// digits * 10^exponent, which is below 10^magnitude.
struct ShortestDecimal {
  std::int64_t digits = 0;
  int exponent = 0;
  int magnitude = 0;
};

// The shortest decimal that gives this double is the one that was written, up to 15 digits.
ShortestDecimal shortest_decimal(double value) {
  std::array<char, 32> text{};
  const char* const end =
      std::to_chars(text.begin(), text.end(), std::abs(value), std::chars_format::scientific).ptr;
  ShortestDecimal decimal;
  int count = 0;
  const char* at = text.data();
  for (; at != end && *at != 'e'; ++at) {
    if (*at == '.') continue;
    decimal.digits = 10 * decimal.digits + (*at - '0');
    ++count;
  }
  if (at != end) std::from_chars(at + (at[1] == '+' ? 2 : 1), end, decimal.magnitude);
  decimal.exponent = ++decimal.magnitude - count;
  return decimal;
}

}  // namespace

double largest_coordinate(std::span<const Point> points) {
  double largest = 0;
  for (const auto& [x, y] : points) largest = std::max({largest, std::abs(x), std::abs(y)});
  return largest;
}

Lattice::Lattice(double largest)
    : decimals_(kLatticeDigits - shortest_decimal(largest).magnitude) {}

std::int64_t Lattice::scaled(double value) const {
  auto [digits, exponent, magnitude] = shortest_decimal(value);
  for (exponent += decimals_; exponent > 0; --exponent) {
    digits = digits < kBeyondLattice / 10 ? 10 * digits : kBeyondLattice;
  }
  for (; exponent < 0; ++exponent) digits = (digits + (exponent == -1 ? 5 : 0)) / 10;
  return value < 0 ? -digits : digits;
}

Point Lattice::point(Node node) const {
  const auto unscaled = [&](std::int64_t whole) {
    const std::string text = std::to_string(whole) + 'e' + std::to_string(-decimals_);
    double value = 0;
    std::from_chars(text.data(), text.data() + text.size(), value);
    return value;
  };
  return {unscaled(node.x), unscaled(node.y)};
}

bool Fraction::operator<(const Fraction& other) const {
  return Huge(above) * Huge(other.below) < Huge(other.above) * Huge(below);
}

Fraction meeting(Node a, Node b, Node c, Node d) {
  const Wide above = area(c, d, a);
  const Wide below = above - area(c, d, b);
  return below > 0 ? Fraction{above, below} : Fraction{-above, -below};
}

Node between(Node a, Node b, Fraction share, bool x_up, bool y_up) {
  const auto part = [&](std::int64_t whole, bool up) {
    const Huge product = Huge(whole) * Huge(share.above);
    const auto towards_zero = static_cast<std::int64_t>(product / Huge(share.below));
    if (product % Huge(share.below) == 0 || up != (whole > 0)) return towards_zero;
    return towards_zero + (up ? 1 : -1);
  };
  return {a.x + part(b.x - a.x, x_up), a.y + part(b.y - a.y, y_up)};
}

bool closer_than(Node a, Node b, Node c, std::int64_t distance) {
  const Wide squared = Wide{distance} * distance;
  if (dot(a, b, c) <= 0) return dot(a, c, c) < squared;
  if (dot(b, a, c) <= 0) return dot(b, c, c) < squared;
  // The height of the triangle is area / base. Doubles settle all but near ties.
  constexpr double kTie = 1e-12;
  const Wide twice = area(a, b, c);
  const Wide base = dot(a, b, b);
  const double left = static_cast<double>(twice) * static_cast<double>(twice);
  const double right = static_cast<double>(squared) * static_cast<double>(base);
  if (std::abs(left - right) > kTie * right) return left < right;
  return Huge(twice) * Huge(twice) < Huge(squared) * Huge(base);
}

}  // namespace cmst::geometry
