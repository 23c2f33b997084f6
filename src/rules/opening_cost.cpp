// A root that has a feeder costs so much.

#include <utility>

#include "model/rings.hpp"
#include "rules/rules.hpp"

namespace cmst::rules {
namespace {

class OpeningTally : public Tally {
 public:
  explicit OpeningTally(const std::vector<Cost>& costs) : costs_(costs), feeders_(costs.size()) {}

  void add(Link link, Load /*load*/) override {
    if (link.parent < std::ssize(costs_) && feeders_[link.parent]++ == 0)
      sum_ += costs_[link.parent];
  }
  void remove(Link link, Load /*load*/) override {
    if (link.parent < std::ssize(costs_) && --feeders_[link.parent] == 0)
      sum_ -= costs_[link.parent];
  }
  double excess() const override { return 0; }
  Cost extra_cost() const override { return sum_; }

 private:
  std::vector<Cost> costs_;
  std::vector<int> feeders_;
  Cost sum_ = 0;
};

class OpeningCost : public Rule {
 public:
  explicit OpeningCost(std::vector<Cost> at_root) : at_root_(std::move(at_root)) {}

  std::string name() const override { return "opening-cost"; }
  RuleCode code() const override { return {name(), at_root_, {}}; }
  bool ignores_wiring() const override { return true; }

  bool has_extra_cost() const override { return true; }
  Cost extra_cost(const Problem& problem, const Parents& parent,
                  std::span<const Load> /*load*/) const override {
    OpeningTally tally(at_root_);
    for (Vertex v = problem.roots(); v < problem.size(); ++v) {
      if (parent[v] != kNoVertex) tally.add({parent[v], v}, 0);
    }
    return tally.extra_cost();
  }
  Cost opening_cost(Vertex root) const override { return at_root_[root]; }

  std::unique_ptr<Tally> tally(const Problem& /*problem*/) const override {
    return std::make_unique<OpeningTally>(at_root_);
  }

  bool restate(const Problem& problem, RingTerms& terms) const override {
    for (Vertex root = 0; root < problem.roots(); ++root)
      terms.roots[root].opening_cost += at_root_[root];
    return true;
  }

 private:
  std::vector<Cost> at_root_;
};

}  // namespace

RulePtr opening_cost(std::vector<Cost> at_root) {
  return std::make_shared<OpeningCost>(std::move(at_root));
}

RulePtr opening_cost(const RuleCode& code) { return opening_cost(code.whole); }

}  // namespace cmst::rules
