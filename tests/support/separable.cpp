// Each point of a cable becomes a small disc, and each stretch between two neighbouring points a
// trench. Cables lie side by side in a trench. In a disc, those that end there meet in one spot,
// and those that pass go from rim to rim. That can be drawn unless two of these alternate around
// the rim.

#include "support/separable.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <map>
#include <set>
#include <utility>

namespace cmst::test {
namespace {

using Spot = std::pair<double, double>;
using Course = std::vector<Spot>;

std::complex<double> way(Spot from, Spot to) {
  return {to.first - from.first, to.second - from.second};
}

// Its real part is the scalar product, and its imaginary part is 0 for parallel vectors.
std::complex<double> product(std::complex<double> a, std::complex<double> b) {
  return std::conj(a) * b;
}

bool meet_within(Spot a, Spot b, Spot c, Spot d) {
  const double across = product(way(a, b), way(c, d)).imag();
  if (across == 0) return false;
  const double s = product(way(a, c), way(c, d)).imag() / across;
  const double t = product(way(a, c), way(a, b)).imag() / across;
  return s > 0 && s < 1 && t > 0 && t < 1;
}

class Trenches {
 public:
  explicit Trenches(std::vector<Course> courses) : courses_(std::move(courses)) {
    std::set<Spot> spots;
    for (const Course& course : courses_) spots.insert(course.begin(), course.end());
    for (int cable = 0; cable < std::ssize(courses_); ++cable) {
      for (std::size_t i = 1; i < courses_[cable].size(); ++i) {
        Course on_leg;
        for (const Spot& spot : spots) {
          const auto towards =
              product(way(spot, courses_[cable][i - 1]), way(spot, courses_[cable][i]));
          if (towards.imag() == 0 && towards.real() <= 0) on_leg.push_back(spot);
        }
        for (std::size_t j = 1; j < on_leg.size(); ++j)
          trenches_[{on_leg[j - 1], on_leg[j]}].push_back(cable);
      }
    }
  }

  bool can_be_ordered() { return order_from(trenches_.begin()); }

 private:
  /// From the lesser end to the greater, with the cables from right to left.
  using Map = std::map<std::pair<Spot, Spot>, std::vector<int>>;

  bool order_from(Map::iterator trench) {
    if (trench == trenches_.end()) return true;
    const auto next = std::next(trench);
    do {
      if (can_draw(trench->first.first, next) && can_draw(trench->first.second, next) &&
          order_from(next))
        return true;
    } while (std::next_permutation(trench->second.begin(), trench->second.end()));
    return false;
  }

  // With the trenches that have their order.
  bool can_draw(Spot disc, Map::iterator end) {
    constexpr int kSite = -1;
    std::map<double, std::vector<int>> by_angle;
    for (auto trench = trenches_.begin(); trench != end; ++trench) {
      const auto& [low, high] = trench->first;
      if (disc != low && disc != high) continue;
      std::vector<int>& cables = by_angle[std::arg(way(disc, disc == low ? high : low))] =
          trench->second;
      if (disc == high) std::ranges::reverse(cables);
    }
    std::vector<int> rim;
    for (const auto& [angle, cables] : by_angle) {
      for (const int cable : cables)
        rim.push_back(courses_[cable].front() == disc || courses_[cable].back() == disc ? kSite
                                                                                        : cable);
    }
    for (const int a : rim) {
      for (const int b : rim) {
        int changes = 0;
        for (const int owner : rim)
          changes += a != b && owner == (changes % 2 == 0 ? a : b) ? 1 : 0;
        if (changes >= 4) return false;
      }
    }
    return true;
  }

  std::vector<Course> courses_;
  Map trenches_;
};

}  // namespace

bool separable(const std::vector<std::vector<geometry::Point>>& cables) {
  std::vector<Course> courses;
  std::vector<std::pair<Spot, Spot>> legs;
  for (const auto& cable : cables) {
    Course& course = courses.emplace_back();
    for (const auto& [x, y] : cable) {
      if (!course.empty()) legs.emplace_back(course.back(), Spot(x, y));
      course.emplace_back(x, y);
    }
  }
  for (const auto& [a, b] : legs) {
    for (const auto& [c, d] : legs) {
      if (meet_within(a, b, c, d)) return false;
    }
  }
  return Trenches(std::move(courses)).can_be_ordered();
}

}  // namespace cmst::test
