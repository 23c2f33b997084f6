#include "rules/quota.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace cmst::rules {
namespace {

// What one link weighs in a quota.
double weight_of_link(const Problem& problem, bool by_load) {
  const double mean =
      static_cast<double>(problem.total_demand()) / std::max(1, problem.terminals());
  return by_load ? std::max(1.0, mean) : 1.0;
}

template <class Number>
Number sum_under(const Quota& quota, const std::vector<Number>& below) {
  return std::accumulate(below.begin() + quota.first, below.begin() + quota.last + 1, Number{0});
}

class QuotaTally : public Tally {
 public:
  QuotaTally(const Problem& problem, const std::vector<Quota>& quotas, bool by_load)
      : quotas_at_(problem.size()), by_load_(by_load), unit_(weight_of_link(problem, by_load)) {
    for (const Quota& quota : quotas) {
      for (Vertex v = quota.first; v <= quota.last; ++v) quotas_at_[v].push_back(over_.size());
      over_.push_back(-quota.most);
    }
  }

  void add(Link link, Load load) override { change(link.parent, by_load_ ? load : 1); }
  void remove(Link link, Load load) override { change(link.parent, by_load_ ? -load : -1); }
  double excess() const override { return static_cast<double>(excess_) / unit_; }

 private:
  void change(Vertex parent, Load amount) {
    for (const std::size_t quota : quotas_at_[parent]) {
      excess_ -= std::max<Load>(over_[quota], 0);
      excess_ += std::max<Load>(over_[quota] += amount, 0);
    }
  }

  std::vector<std::vector<std::size_t>> quotas_at_;
  std::vector<Load> over_;
  Load excess_ = 0;
  bool by_load_;
  double unit_;
};

}  // namespace

std::vector<Finding> QuotaRule::check(const Problem& problem, const Parents& parent,
                                      std::span<const Load> load) const {
  std::vector<Load> below(problem.size(), 0);
  for (Vertex v = problem.roots(); v < problem.size(); ++v) {
    if (parent[v] != kNoVertex) below[parent[v]] += needs_loads() ? load[v] : 1;
  }
  std::vector<Finding> findings;
  for (const Quota& quota : quotas(problem)) {
    const Load sum = sum_under(quota, below);
    if (sum > quota.most) findings.push_back(breach(problem, quota, sum));
  }
  return findings;
}

void QuotaRule::find_limits(const Problem& problem, std::span<const Use> uses, double margin,
                            std::vector<Limit>& limits) const {
  std::vector<double> below(problem.size(), 0.0);
  for (const Use& use : uses) below[use.link.parent] += needs_loads() ? use.load : use.value;
  for (const Quota& quota : quotas(problem)) {
    if (sum_under(quota, below) <= static_cast<double>(quota.most) + margin) continue;
    Limit& limit = limits.emplace_back(Limit{{}, quota.most, needs_loads()});
    for (Vertex u = quota.first; u <= quota.last; ++u) {
      problem.for_each_edge(u, [&](Vertex v, Cost) {
        if (!problem.is_root(v)) limit.links.push_back({u, v});
      });
    }
  }
}

std::unique_ptr<Tally> QuotaRule::tally(const Problem& problem) const {
  return std::make_unique<QuotaTally>(problem, quotas(problem), needs_loads());
}

}  // namespace cmst::rules
