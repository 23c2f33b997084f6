#include <algorithm>
#include <string>
#include <utility>

#include "model/feeder_limits.hpp"
#include "model/rings.hpp"
#include "rules/quota.hpp"
#include "rules/rules.hpp"

namespace cmst::rules {
namespace {

// Both ends of a ring are feeders of its root, but the limit for all roots together counts rings.
Load subtrees_on(const Problem& problem, Load feeders) {
  return has_rings(problem) && feeders != kUnlimited ? feeders / 2 : feeders;
}

class MaxFeeders : public QuotaRule {
 public:
  MaxFeeders(std::vector<Load> at_root, Load in_all)
      : at_root_(std::move(at_root)), in_all_(in_all) {}

  std::string name() const override { return "max-feeders"; }
  RuleCode code() const override {
    RuleCode code{name(), at_root_, {}};
    code.whole.push_back(in_all_);
    return code;
  }
  bool ignores_wiring() const override { return true; }

  void limit_feeders(const Problem& problem, FeederLimits& limits) const override {
    limits.feeders = std::min(limits.feeders, in_all_);
    for (Vertex root = 0; root < problem.roots(); ++root)
      limits.roots[root].feeders =
          std::min(limits.roots[root].feeders, subtrees_on(problem, at_root_[root]));
  }

  bool restate(const Problem& problem, RingTerms& terms) const override {
    terms.most_rings = std::min(terms.most_rings, in_all_);
    for (Vertex root = 0; root < problem.roots(); ++root) {
      Load& most = terms.roots[root].most_rings;
      most = std::min(most, subtrees_on(problem, at_root_[root]));
    }
    return true;
  }

  std::optional<Finding> why_infeasible(const Problem& problem) const override {
    Load feeders = 0;
    for (const Load most : at_root_)
      feeders += std::min<Load>(subtrees_on(problem, most), problem.size());
    feeders = std::min(feeders, in_all_);
    const Load needed = problem.subtrees_for(problem.total_demand());
    if (feeders >= needed || problem.terminals() == 0) return std::nullopt;
    const std::string shortage = has_rings(problem)
                                     ? " rings with two feeders each, and the limit allows "
                                     : ", and the limit is ";
    return Finding{"too few feeders: a demand of {load} at a capacity of {load} needs " +
                       std::to_string(needed) + shortage + std::to_string(feeders),
                   {},
                   {problem.total_demand(), problem.capacity()}};
  }

 private:
  std::vector<Quota> quotas(const Problem& problem) const override {
    std::vector<Quota> all{{kRoot, problem.roots() - 1, in_all_}};
    for (Vertex root = 0; root < problem.roots(); ++root)
      all.push_back({root, root, subtrees_on(problem, at_root_[root])});
    std::erase_if(all, [&](const Quota& quota) { return quota.most >= problem.terminals(); });
    return all;
  }

  Finding breach(const Problem& problem, const Quota& quota, Load amount) const override {
    const auto above = [](Load count, const std::string& noun, Load most) {
      return std::to_string(count) + noun + ", above the limit of " + std::to_string(most);
    };
    const bool own =
        quota.first == quota.last && quota.most == subtrees_on(problem, at_root_[quota.first]);
    const std::string count = !has_rings(problem) ? above(amount, " feeders", quota.most)
                              : own ? above(2 * amount, " feeders", at_root_[quota.first])
                                    : above(amount, " rings", quota.most);
    if (quota.first != quota.last) return {"the roots together have " + count, {}, {}};
    return {"the root {vertex} has " + count, {quota.first}, {}};
  }

  std::vector<Load> at_root_;
  Load in_all_;
};

}  // namespace

RulePtr max_feeders(std::vector<Load> at_root, Load in_all) {
  return std::make_shared<MaxFeeders>(std::move(at_root), in_all);
}

RulePtr max_feeders(const RuleCode& code) {
  return max_feeders({code.whole.begin(), code.whole.end() - 1}, code.whole.back());
}

}  // namespace cmst::rules
