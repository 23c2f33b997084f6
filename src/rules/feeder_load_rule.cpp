#include "rules/feeder_load_rule.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "model/feeder_limits.hpp"
#include "model/rings.hpp"

namespace cmst::rules {
namespace {

// Counts the terminals of mean demand that must move, and the feeders too many. A light subtree
// can be filled up or emptied, and the nearer of the two counts.
class FeederLoadTally : public Tally {
 public:
  FeederLoadTally(const Problem& problem, LoadRange range, Load most_feeders)
      : roots_(problem.roots()),
        range_(range),
        per_load_(problem.terminals() /
                  static_cast<double>(std::max<Load>(1, problem.total_demand()))),
        spare_feeders_(most_feeders) {}

  void add(Link link, Load load) override {
    if (link.parent >= roots_) return;
    parts_ += parts_for(load);
    --spare_feeders_;
  }
  void remove(Link link, Load load) override {
    if (link.parent >= roots_) return;
    parts_ -= parts_for(load);
    ++spare_feeders_;
  }
  double excess() const override {
    return static_cast<double>(parts_) / kParts +
           static_cast<double>(std::max<Load>(0, -spare_feeders_));
  }

 private:
  // Whole parts add up without an error.
  static constexpr double kParts = 1024;

  std::int64_t parts_for(Load load) const {
    if (range_.holds(load)) return 0;
    const Load off = load > range_.most ? load - range_.most : std::min(load, range_.least - load);
    return 1 + static_cast<std::int64_t>(kParts * static_cast<double>(off) * per_load_);
  }

  int roots_;
  LoadRange range_;
  double per_load_;
  Load spare_feeders_;
  std::int64_t parts_ = 0;
};

}  // namespace

std::vector<Finding> FeederLoadRule::check(const Problem& problem, const Parents& parent,
                                           std::span<const Load> load) const {
  std::vector<Finding> findings;
  Load feeders = 0;
  for (Vertex v = problem.roots(); v < problem.size(); ++v) {
    if (parent[v] == kNoVertex || !problem.is_root(parent[v])) continue;
    ++feeders;
    if (!feeder_loads().holds(load[v])) findings.push_back(breach(v, load[v]));
  }
  if (feeders > most_feeders(problem)) {
    findings.push_back({"there are " + std::to_string(feeders) + " subtrees, but " + name() +
                            " allows " + std::to_string(most_feeders(problem)),
                        {},
                        {}});
  }
  return findings;
}

// The range itself needs no row, since it narrows the columns.
void FeederLoadRule::find_limits(const Problem& problem, std::span<const Use> uses, double margin,
                                 std::vector<Limit>& limits) const {
  double feeders = 0;
  for (const Use& use : uses) feeders += problem.is_root(use.link.parent) ? use.value : 0;
  Limit limit{{}, most_feeders(problem)};
  if (feeders <= static_cast<double>(limit.most) + margin) return;
  for (Vertex root = 0; root < problem.roots(); ++root) {
    problem.for_each_edge(root, [&](Vertex v, Cost) {
      if (!problem.is_root(v)) limit.links.push_back({root, v});
    });
  }
  limits.push_back(std::move(limit));
}

void FeederLoadRule::limit_feeders(const Problem& problem, FeederLimits& limits) const {
  limits.feeders = std::min(limits.feeders, most_feeders(problem));
}

std::unique_ptr<Tally> FeederLoadRule::tally(const Problem& problem) const {
  return std::make_unique<FeederLoadTally>(problem, feeder_loads(), most_feeders(problem));
}

bool FeederLoadRule::restate(const Problem& problem, RingTerms& terms) const {
  terms.least_load = std::max(terms.least_load, feeder_loads().least);
  terms.most_load = std::min(terms.most_load, feeder_loads().most);
  terms.most_rings = std::min(terms.most_rings, most_feeders(problem));
  return true;
}

}  // namespace cmst::rules
