// Mixes of options, from the user's files to the result, against trying every tree. The oracle
// works from the manual and the stated numbers alone, and never sees a Problem.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <map>
#include <numeric>
#include <optional>
#include <set>

#include "core/solver.hpp"
#include "io/cost_split.hpp"
#include "io/reading.hpp"
#include "io/write/write_report.hpp"
#include "model/random.hpp"
#include "search/codec.hpp"
#include "support/seeds.hpp"
#include "support/separable.hpp"

namespace cmst::core {
namespace {

using geometry::Point;

// An instance as a user states it. Its amounts are whole or halves, and the roots come first.
struct StatedCase {
  struct Link {
    bool kept;
    std::optional<double> capacity;
    std::optional<double> cost;
  };

  explicit StatedCase(int seed);
  int size() const { return static_cast<int>(sites.size()); }
  bool has(const std::string& option) const { return options.contains(option); }
  double value(const std::string& option, double otherwise = 0) const {
    return has(option) ? options.at(option) : otherwise;
  }
  // A list of edges states whole lengths.
  double length(int u, int v) const {
    const double straight = std::hypot(sites[u].x - sites[v].x, sites[u].y - sites[v].y);
    return listed ? std::round(straight) : straight;
  }

  int roots;
  bool listed;
  int capacity;
  std::vector<Point> sites;
  std::vector<int> demands;
  /// By root; a negative one is not stated.
  std::vector<double> opening_costs;
  /// By rising capacity.
  std::map<int, int> prices;
  std::map<std::pair<int, int>, Link> links;
  /// A switch has 1.
  std::map<std::string, double> options;
};

StatedCase::StatedCase(int seed) {
  Random random(seed);
  const auto halves = [&](int least, int most) {
    return random.between(2 * least, 2 * most) / 2.0;
  };
  const auto perhaps = [&](double chance, const char* option, double amount) {
    if (random.chance(chance)) options[option] = amount;
  };
  roots = 1 + random.below(3);
  listed = random.chance(0.25);
  const bool equal = random.chance(0.6);
  const int terminals = 3 + random.below(roots == 1 ? 3 : 2);
  while (size() < roots + terminals) {
    const Point site{3.0 * random.below(5), 4.0 * random.below(4)};
    if (std::ranges::count(sites, site) > 0) continue;
    demands.push_back(size() < roots ? 0 : equal ? 1 : random.below(4));
    sites.push_back(site);
  }
  capacity = (equal ? 2 : 3) + random.below(3);
  for (int root = 0; root < roots; ++root)
    opening_costs.push_back(!listed && random.chance(0.3) ? halves(0, 12) : -1);
  if (random.chance(0.3)) prices = {{1 + random.below(capacity - 1), 2}, {capacity, 3}};
  for (int count = random.below(4); count > 0; --count) {
    const int high = roots + random.below(terminals);
    Link& link = links[{random.below(high), high}] = {random.chance(0.6), {}, {}};
    if (link.kept && random.chance(0.3)) link.capacity = halves(1, capacity + 1);
    if (link.kept && random.chance(0.4)) link.cost = halves(0, 9);
  }
  perhaps(0.4, "feeder-cost", halves(0, 9));
  perhaps(0.3, "extra-length", halves(0, 3));
  perhaps(0.2, "opening-cost", halves(0, 9));
  perhaps(0.3, "max-roots", 1 + random.below(2));
  perhaps(0.3, "max-length", halves(4, 10));
  perhaps(0.25, "max-feeder-length", halves(5, 12));
  perhaps(0.25, "min-feeder-load", halves(1, capacity - 1));
  perhaps(equal ? 0.3 : 0, "balanced", 1);
  perhaps(0.15, "max-degree", 2);
  perhaps(listed ? 0 : 0.4, "no-crossings", 1);
  perhaps(listed ? 0 : 0.2, "clearance", 0.7);
  perhaps(0.15, "rings", 1);
}

// Costs are in tenths.
class StatedOracle {
 public:
  explicit StatedOracle(const StatedCase& stated) : it_(stated), parent_(stated.size(), -1) {
    choose(stated.roots);
  }

  std::optional<Cost> least;

 private:
  struct Cable {
    int from;
    int to;
    int load;
  };

  void choose(int v) {
    if (v == it_.size()) return judge();
    for (int u = 0; u < it_.size(); ++u) {
      int above = u;
      while (above != -1 && above != v) above = parent_[above];
      if (above == v || !may_lay(u, v)) continue;
      parent_[v] = u;
      choose(v + 1);
      parent_[v] = -1;
    }
  }

  const StatedCase::Link* link(int u, int v) const {
    const auto found = it_.links.find(std::minmax(u, v));
    return found == it_.links.end() ? nullptr : &found->second;
  }

  bool may_lay(int u, int v) const {
    const StatedCase::Link* const own = link(u, v);
    const double length = it_.length(u, v);
    if (u < it_.roots && length > it_.value("max-feeder-length", HUGE_VAL)) return false;
    if (own != nullptr) return own->kept;
    if (u >= it_.roots && length > it_.value("max-length", HUGE_VAL)) return false;
    const Point a = it_.sites[u];
    const Point b = it_.sites[v];
    return std::ranges::none_of(it_.sites, [&](Point p) {
      const double along =
          ((p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y)) / length / length;
      const double t = std::clamp(along, 0.0, 1.0);
      return p != a && p != b &&
             std::hypot(std::lerp(a.x, b.x, t) - p.x, std::lerp(a.y, b.y, t) - p.y) <
                 it_.value("clearance");
    });
  }

  Cost cost_of(const Cable& cable) const {
    const StatedCase::Link* const own = link(cable.from, cable.to);
    if (own != nullptr && own->cost) return std::llround(10 * *own->cost);
    const int rating = it_.has("rings") ? it_.capacity : cable.load;
    const int price = it_.prices.empty() ? 1 : it_.prices.lower_bound(rating)->second;
    return std::llround(10 * price *
                            (it_.length(cable.from, cable.to) + it_.value("extra-length")) +
                        (cable.from < it_.roots ? 10 * it_.value("feeder-cost") : 0));
  }

  bool feeders_obey(const std::vector<int>& load, const std::map<int, int>& sizes) const {
    std::set<int> counts;
    for (const auto& [top, count] : sizes) {
      if (load[top] > it_.capacity || load[top] < it_.value("min-feeder-load")) return false;
      counts.insert(count);
    }
    const int fewest = (it_.size() - it_.roots + it_.capacity - 1) / it_.capacity;
    return !it_.has("balanced") ||
           (std::ssize(sizes) == fewest && *counts.rbegin() - *counts.begin() <= 1);
  }

  bool cables_obey(const std::vector<Cable>& cables) const {
    std::set<const StatedCase::Link*> missing;
    for (const auto& [ends, own] : it_.links) {
      if (own.kept) missing.insert(&own);
    }
    std::vector<std::vector<Point>> lines;
    std::vector<int> degree(it_.size(), 0);
    for (const auto& [from, to, load] : cables) {
      const StatedCase::Link* const own = link(from, to);
      if (own != nullptr && load > own->capacity.value_or(HUGE_VAL)) return false;
      missing.erase(own);
      ++degree[from];
      ++degree[to];
      lines.push_back({it_.sites[from], it_.sites[to]});
    }
    const double most = it_.has("rings") ? 2 : it_.value("max-degree", HUGE_VAL);
    return missing.empty() && *std::max_element(degree.begin() + it_.roots, degree.end()) <= most &&
           (!it_.has("no-crossings") || test::separable(lines));
  }

  void judge() {
    std::vector<int> load(it_.size(), 0);
    std::vector<int> top(it_.size());
    std::map<int, int> sizes;
    for (int v = it_.roots; v < it_.size(); ++v) {
      for (int u = v; u >= it_.roots; u = parent_[u]) load[top[v] = u] += it_.demands[v];
      ++sizes[top[v]];
    }
    if (!feeders_obey(load, sizes)) return;
    std::vector<Cable> cables;
    std::set<int> open;
    for (int v = it_.roots; v < it_.size(); ++v) {
      const int root = parent_[top[v]];
      open.insert(root);
      cables.push_back({parent_[v], v, load[it_.has("rings") ? top[v] : v]});
      if (!it_.has("rings") || std::ranges::count(parent_, v) > 0) continue;
      if (!may_lay(root, v)) return;
      cables.push_back({root, v, load[top[v]]});
    }
    if (static_cast<double>(open.size()) > it_.value("max-roots", HUGE_VAL)) return;
    Cost cost = 0;
    for (const Cable& cable : cables) cost += cost_of(cable);
    for (const int root : open) {
      const double own = it_.opening_costs[root];
      cost += std::llround(10 * (own < 0 ? it_.value("opening-cost") : own));
    }
    if (cost < least.value_or(kNoTree) && cables_obey(cables)) least = cost;
  }

  const StatedCase& it_;
  std::vector<int> parent_;
};

class StatedRules : public io::InFolder {
 protected:
  // The roots stand last, so that the vertices are renumbered.
  static std::string instance_of(const StatedCase& it) {
    std::string text = it.listed ? "from,to,cost\n" : "name,x,y,opening_cost\n";
    for (int v = it.size() - 1; v >= 0; --v) {
      for (int u = 0; u < v && it.listed; ++u)
        text += fmt::format("v{},v{},{}\n", u, v, it.length(u, v));
      if (it.listed) continue;
      const bool charged = v < it.roots && it.opening_costs[v] >= 0;
      text += fmt::format("v{},{},{},{}\n", v, it.sites[v].x, it.sites[v].y,
                          charged ? fmt::format("{}", it.opening_costs[v]) : "");
    }
    return text;
  }

  std::string file(const std::string& name, const std::string& content) const {
    std::ofstream(folder + "/" + name) << content;
    return folder + "/" + name;
  }

  Arguments arguments_of(const StatedCase& it) const {
    Arguments arguments{{"capacity", std::to_string(it.capacity)}, {"threads", "1"}};
    if (!it.listed) arguments.insert(arguments.end(), {{"decimals", "1"}, {"crs", "none"}});
    for (const auto& [name, value] : it.options)
      arguments.emplace_back(name, fmt::format("{}", value));
    std::string demands = "label,demand\n";
    for (int v = 0; v < it.size(); ++v) {
      if (v < it.roots) arguments.emplace_back("root", fmt::format("v{}", v));
      demands += fmt::format("v{},{}\n", v, it.demands[v]);
    }
    arguments.emplace_back("demands", file("demands.csv", demands));
    std::string cables = "capacity,price\n";
    for (const auto& [capacity, price] : it.prices)
      cables += fmt::format("{},{}\n", capacity, price);
    if (!it.prices.empty()) arguments.emplace_back("cables", file("cables.csv", cables));
    std::string links = "from,to,rule,capacity,cost\n";
    const auto cell = [](std::optional<double> own) { return own ? fmt::format("{}", *own) : ""; };
    for (const auto& [ends, link] : it.links) {
      links += fmt::format("v{},v{},{},{},{}\n", ends.second, ends.first,
                           link.kept ? "keep" : "forbid", cell(link.capacity), cell(link.cost));
    }
    if (!it.links.empty()) arguments.emplace_back("links", file("links.csv", links));
    return arguments;
  }
};

// CMST_MORE_SEEDS multiplies the seeds, for a long campaign.
TEST_F(StatedRules, GiveTheLeastOfAllTreesInEveryMix) {
  const char* const more = std::getenv("CMST_MORE_SEEDS");
  const int count = test::seeds(300) * (more != nullptr ? std::stoi(more) : 1);
  int feasible = 0;
  for (int seed = 0; seed < count; ++seed) {
    const StatedCase stated(seed);
    Arguments arguments = arguments_of(stated);
    if (seed % 2 == 0)
      arguments.insert(arguments.end(), {{"algorithm", "price"}, {"set", "heuristic=off"}});
    const Specification specification = specify(kSolve, arguments);
    const DatasetPtr dataset = build(specification, "case.csv", instance_of(stated));
    const io::Report report = solve(specification, dataset, {}).report;
    const std::optional<Cost> least = StatedOracle(stated).least;
    SCOPED_TRACE(fmt::format("seed {}: {}", seed, dataset->reading));
    ASSERT_EQ(report.status, least ? "optimal" : "infeasible");
    if (!least) continue;
    ++feasible;
    ASSERT_LE(dataset->cost_decimals, 1);
    ASSERT_EQ(report.tree.cost * (dataset->cost_decimals == 0 ? 10 : 1), *least);

    const io::CheckedTree checked =
        io::parse_tree("result", io::to_json(*dataset, report), *dataset);
    ASSERT_TRUE(checked.valid()) << checked.violations[0].text;
    ASSERT_EQ(checked.cost, report.tree.cost);
    for (const io::CostPart& part : io::split_cost(*dataset, report.tree)) ASSERT_GE(part.cost, 0);

    search::Job job;
    job.problem = {dataset, &dataset->problem};
    const auto received = search::decode<search::ToWorker>(search::encode<search::ToWorker>(job));
    const Problem& copy = *std::get<search::Job>(received).problem;
    ASSERT_TRUE(copy == dataset->problem);
    ASSERT_EQ(check_tree(copy, report.tree.parent).cost, report.tree.cost);
  }
  EXPECT_GT(feasible, count / 3);
}

}  // namespace
}  // namespace cmst::core
