#include "geometry/geodesic.hpp"

#include <algorithm>
#include <boost/geometry/formulas/vincenty_inverse.hpp>
#include <boost/geometry/srs/spheroid.hpp>
#include <cmath>
#include <numbers>

namespace cmst::geometry {
namespace {

constexpr double kEquatorRadius = 6378137.0;
constexpr double kPoleRadius = kEquatorRadius * (1 - 1 / 298.257223563);
constexpr double kSquash = kEquatorRadius * kEquatorRadius / (kPoleRadius * kPoleRadius);

double squared_chord(const Place& a, const Place& b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z);
}

double vincenty(const Place& a, const Place& b) {
  const boost::geometry::srs::spheroid<double> earth(kEquatorRadius, kPoleRadius);
  using Formula = boost::geometry::formula::vincenty_inverse<double, true, false>;
  return Formula::apply(a.longitude, a.latitude, b.longitude, b.latitude, earth).distance;
}

// A geodesic bends only as the surface makes it, so it is close to the circular arc over its chord
// that has the surface's curvature halfway along. For the ellipsoid p'Ap = 1, that curvature at p
// in the unit direction t is t'At / |Ap|. The last term allows for the change of curvature along
// the way: it is what the arc lacks, to first order in the flattening.
double arc_over_chord(const Place& a, const Place& b, double chord) {
  const double across = (a.x + b.x) * (a.x + b.x) + (a.y + b.y) * (a.y + b.y);
  const double up = (a.z + b.z) * (a.z + b.z);
  const double height = kSquash * up / (across + kSquash * up);
  const double slope = (a.z - b.z) * (a.z - b.z) / (chord * chord);
  const double diameter =
      2 * kEquatorRadius * std::sqrt(1 + (kSquash - 1) * height) / (1 + (kSquash - 1) * slope);
  const double sine = chord / diameter;
  const double cosine = std::sqrt(1 - sine * sine);
  const double angle = std::asin(sine);
  return diameter * angle + (kEquatorRadius - kPoleRadius) * (height - slope) *
                                (2 * sine / cosine + sine * cosine - 3 * angle);
}

}  // namespace

Place::Place(double latitude_degrees, double longitude_degrees)
    : latitude(latitude_degrees * std::numbers::pi / 180),
      longitude(std::remainder(longitude_degrees, 360) * std::numbers::pi / 180) {
  const double sine = std::sin(latitude);
  const double normal = kEquatorRadius / std::sqrt(1 - (1 - 1 / kSquash) * sine * sine);
  x = normal * std::cos(latitude) * std::cos(longitude);
  y = normal * std::cos(latitude) * std::sin(longitude);
  z = normal / kSquash * sine;
}

// Vincenty's iteration does not converge for places that are nearly opposite. A shortest path
// between those passes through a point that is equally far from both, and is found by a search
// along the ring of such points, each of which is an easy quarter of the globe from either.
double geodesic(const Place& a, const Place& b) {
  const double miss = std::hypot(a.x + b.x, a.y + b.y, a.z + b.z);
  constexpr double kNearlyOpposite = 150e3;
  if (miss > kNearlyOpposite) return vincenty(a, b);
  const auto via = [&](double bearing) {
    const double latitude = std::asin(std::cos(a.latitude) * std::cos(bearing));
    const double turn = std::atan2(std::sin(bearing), -std::sin(a.latitude) * std::cos(bearing));
    const Place middle(latitude * 180 / std::numbers::pi,
                       (a.longitude + turn) * 180 / std::numbers::pi);
    return vincenty(a, middle) + vincenty(middle, b);
  };
  const auto least_within = [&via](double low, double high) {
    for (int round = 0; round < 30; ++round) {
      const double third = (high - low) / 3;
      if (via(low + third) < via(high - third)) {
        high -= third;
      } else {
        low += third;
      }
    }
    return via(low);
  };
  // The shorter way lies on b's side of a's meridian, and sets out northwards or southwards.
  const double side = std::copysign(std::numbers::pi / 2, std::sin(b.longitude - a.longitude));
  return std::min(least_within(0, side), least_within(side, 2 * side));
}

// The arc's error grows with the fifth power of the length; the factor below is about twice the
// largest that occurs. Only where the error could change the rounded value is the iteration needed.
double rounded_geodesic(const Place& a, const Place& b, double scale) {
  constexpr double kLongestChord = 1e7;
  const double chord = std::sqrt(squared_chord(a, b));
  if (chord == 0) return 0;
  if (chord < kLongestChord) {
    const double angle = chord / kEquatorRadius;
    const double error = 4e-6 * chord * (angle * angle) * (angle * angle);
    const double arc = arc_over_chord(a, b, chord);
    const double rounded = round_length((arc - error) * scale);
    if (rounded == round_length((arc + error) * scale)) return rounded;
  }
  return round_length(geodesic(a, b) * scale);
}

std::vector<Point> project(const std::vector<Place>& places) {
  double x = 0;
  double y = 0;
  double latitude = 0;
  for (const Place& place : places) {
    x += place.x;
    y += place.y;
    latitude += place.latitude / static_cast<double>(places.size());
  }
  // Longitudes count from the middle of the places, which may lie across the date line.
  const double middle = std::atan2(y, x);
  std::vector<Point> points;
  points.reserve(places.size());
  for (const Place& place : places) {
    const double east = std::remainder(place.longitude - middle, 2 * std::numbers::pi);
    points.push_back({kEquatorRadius * east * std::cos(latitude), kEquatorRadius * place.latitude});
  }
  return points;
}

}  // namespace cmst::geometry
