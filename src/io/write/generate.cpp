#include "io/write/generate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>
#include <vector>

#include "io/text/mention.hpp"
#include "model/errors.hpp"
#include "model/random.hpp"

namespace cmst::io {
namespace {

template <class CostOf>
void append_matrix(std::string& text, int size, const CostOf& cost_of) {
  for (int u = 0; u < size; ++u) {
    for (int v = 0; v < size; ++v) {
      text += std::to_string(u == v ? 0 : cost_of(u, v));
      text += v + 1 < size ? ' ' : '\n';
    }
  }
}

using GridPoints = std::vector<std::pair<int, int>>;

// Distinct points of a grid that grows with their number. The root is the last.
GridPoints draw_points(const Recipe& recipe, Random& random) {
  const int side = std::max(100, static_cast<int>(10 * std::sqrt(recipe.terminals)));
  const int root = recipe.family == Recipe::Family::kTc ? side / 2 : 0;
  GridPoints points;
  for (std::set<std::pair<int, int>> used = {{root, root}};
       std::ssize(points) < recipe.terminals;) {
    const std::pair<int, int> point{random.below(side + 1), random.below(side + 1)};
    if (used.insert(point).second) points.push_back(point);
  }
  points.emplace_back(root, root);
  return points;
}

// Both forms round distances down.
std::string as_matrix(const std::string& name, const GridPoints& points, Load capacity) {
  std::string text = fmt::format("{}\n{} {}\n", name, points.size() - 1, capacity);
  append_matrix(text, static_cast<int>(points.size()), [&points](int u, int v) {
    const int dx = points[u].first - points[v].first;
    const int dy = points[u].second - points[v].second;
    return static_cast<int>(std::sqrt(dx * dx + dy * dy));
  });
  return text;
}

std::string as_coordinates(const std::string& name, const GridPoints& points, Load capacity) {
  std::string text = fmt::format(
      "NAME : {}\nTYPE : CVRP\nDIMENSION : {}\nCAPACITY : {}\nEDGE_WEIGHT_TYPE : FLOOR_2D\n"
      "NODE_COORD_SECTION\n",
      name, points.size(), capacity);
  std::string demands = "DEMAND_SECTION\n";
  for (std::size_t v = 1; v <= points.size(); ++v) {
    text += fmt::format("{} {} {}\n", v, points[v - 1].first, points[v - 1].second);
    demands += fmt::format("{} {}\n", v, v < points.size() ? 1 : 0);
  }
  return fmt::format("{}{}DEPOT_SECTION\n{}\n-1\nEOF\n", text, demands, points.size());
}

}  // namespace

std::string generate(const Recipe& recipe) {
  if (recipe.terminals < 1 || recipe.terminals >= kMaxMatrixVertices) {
    throw InputError(fmt::format("{} is from 1 to {}, not {}", mention("terminals"),
                                 kMaxMatrixVertices - 1, recipe.terminals));
  }
  const bool cm = recipe.family == Recipe::Family::kCm;
  const Load capacity = recipe.capacity.value_or(cm ? 400 : 10);
  if (capacity < 1 || capacity > kMaxSum / 2) {
    throw InputError(fmt::format("the capacity is from 1 to 2^59, not {}", capacity));
  }
  Random random(recipe.seed);
  if (!cm) {
    const std::string name =
        fmt::format("{}{}-seed{}", recipe.family == Recipe::Family::kTc ? "tc" : "te",
                    recipe.terminals, recipe.seed);
    return (recipe.coordinates ? as_coordinates : as_matrix)(name, draw_points(recipe, random),
                                                             capacity);
  }
  if (recipe.coordinates)
    throw InputError(mention("coordinates") +
                     " is for tc and te; the costs of cm are no distances");

  const int size = recipe.terminals + 1;
  std::string text = fmt::format("priz{}r.dat\n", size);
  for (int v = 1; v < size; ++v) {
    text += std::to_string(random.between(1, std::min<Load>(100, capacity)));
    text += v % 20 == 0 || v + 1 == size ? '\n' : ' ';
  }
  text += fmt::format("----------\ncm{}-seed{}\n{} {}\n", size, recipe.seed, size, capacity);
  // Each pair has a generator of its own, so both directions agree without a stored matrix.
  const std::uint64_t base = random.next();
  append_matrix(text, size, [base, size](int u, int v) {
    return 1 + Random(base + static_cast<std::uint64_t>(std::min(u, v)) * size + std::max(u, v))
                   .below(100);
  });
  return text;
}

}  // namespace cmst::io
