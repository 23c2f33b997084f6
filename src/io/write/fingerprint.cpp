#include <fmt/format.h>

#include <bit>

#include "io/write/write_report.hpp"
#include "model/random.hpp"

namespace cmst::io {
namespace {

class InputHash {
 public:
  void add(std::int64_t number) {
    value_ = Random(value_ ^ static_cast<std::uint64_t>(number)).next();
  }
  void add_real(double number) { add(std::bit_cast<std::int64_t>(number)); }
  void add(std::string_view text) {
    add(std::ssize(text));
    for (const char letter : text) add(static_cast<unsigned char>(letter));
  }
  void add(const std::vector<Point>& points) {
    add(std::ssize(points));
    for (const auto& [x, y] : points) {
      add_real(x);
      add_real(y);
    }
  }
  std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0;
};

// Sites count by their coordinates, which is far quicker than by all their pairs.
void hash_costs(const Problem& problem, InputHash& hash) {
  if (const geometry::Metric* const sites = problem.sites()) {
    hash.add(static_cast<int>(sites->kind()));
    hash.add_real(problem.scale());
    hash.add(sites->coordinates());
    return;
  }
  for (Vertex u = 0; u < problem.size(); ++u) {
    problem.for_each_edge(u, [&](Vertex v, Cost cost) {
      if (v < u) return;
      hash.add(std::int64_t{u} * problem.size() + v);
      hash.add(cost);
    });
  }
}

}  // namespace

std::string input_fingerprint(const Dataset& dataset) {
  const Problem& problem = dataset.problem;
  InputHash hash;
  for (const int count :
       {problem.size(), problem.roots(), dataset.cost_decimals, dataset.load_decimals})
    hash.add(count);
  hash.add(problem.capacity());
  for (const Load demand : problem.demands()) hash.add(demand);
  hash_costs(dataset.as_stated(), hash);
  for (const auto& [name, value] : dataset.rules)
    hash.add(std::string(name).append(" ").append(value));
  for (const RulePtr& rule : problem.rules()) {
    for (const std::int64_t limit : rule->code().whole) hash.add(limit);
  }
  for (const auto& [low, high, kept, cost] : dataset.edge_terms().named) {
    hash.add(std::int64_t{low} * problem.size() + high);
    hash.add(kept ? cost.value_or(-1) : -2);
  }
  for (const Cable& cable : dataset.cables) {
    hash.add(cable.capacity);
    hash.add_real(cable.price);
    if (cable.loss_price > 0) hash.add_real(cable.loss_price);
  }
  if (dataset.routes) {
    hash.add(dataset.points);
    for (const geometry::Zone& zone : dataset.routes->zones()) {
      hash.add(zone.border ? 1 : 0);
      hash.add(zone.corners);
    }
  }
  return fmt::format("{:016x}", hash.value());
}

}  // namespace cmst::io
