#include "support/trial_rules.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "model/random.hpp"
#include "support/ruled_problems.hpp"

namespace cmst::test {
namespace {

/// A rule that is given by what it says of any set of links. Its tally asks that anew each time.
class TrialRule : public Rule {
 public:
  explicit TrialRule(RuleCode code) : code_(std::move(code)) {}

  std::string name() const override { return code_.name; }
  RuleCode code() const override { return code_; }
  std::vector<Finding> check(const Problem& problem, const Parents& parent,
                             std::span<const Load> load) const override {
    return std::vector<Finding>(breaches(problem, parent, load), {name(), {}, {}});
  }
  std::unique_ptr<Tally> tally(const Problem& problem) const override {
    return std::make_unique<Recount>(*this, problem);
  }

 protected:
  virtual int breaches(const Problem& /*problem*/, const Parents& /*parent*/,
                       std::span<const Load> /*load*/) const {
    return 0;
  }
  std::int64_t number(int place) const { return code_.whole[place]; }

 private:
  class Recount : public Tally {
   public:
    Recount(const TrialRule& rule, const Problem& problem)
        : rule_(rule),
          problem_(problem),
          parent_(problem.size(), kNoVertex),
          load_(problem.size()) {}

    void add(Link link, Load load) override {
      parent_[link.child] = link.parent;
      load_[link.child] = load;
    }
    void remove(Link link, Load /*load*/) override { parent_[link.child] = kNoVertex; }
    double excess() const override { return rule_.breaches(problem_, parent_, load_); }
    Cost extra_cost() const override { return rule_.extra_cost(problem_, parent_, load_); }

   private:
    const TrialRule& rule_;
    const Problem& problem_;
    Parents parent_;
    std::vector<Load> load_;
  };

  RuleCode code_;
};

class KeptEdge : public TrialRule {
 public:
  KeptEdge(Vertex low, Vertex high)
      : TrialRule({"kept-edge", {low, high}, {}}), links_{{low, high}, {high, low}} {}

  bool hereditary() const override { return false; }
  void find_limits(const Problem& problem, std::span<const Use> uses, double margin,
                   std::vector<Limit>& limits) const override {
    double value = 0;
    for (const Use& use : uses) value += std::ranges::count(links_, use.link) * use.value;
    if (value < 1 - margin) limits.push_back(at_least(problem, links_, 1));
  }

 private:
  int breaches(const Problem& /*problem*/, const Parents& parent,
               std::span<const Load> /*load*/) const override {
    return std::ranges::none_of(links_,
                                [&](Link link) { return parent[link.child] == link.parent; });
  }

  std::vector<Link> links_;
};

// It has no rows, so the search must branch.
class MinFeederLoad : public TrialRule {
 public:
  explicit MinFeederLoad(Load least) : TrialRule({"min-feeder-load", {least}, {}}) {}

  bool needs_loads() const override { return true; }
  bool hereditary() const override { return false; }

 private:
  int breaches(const Problem& problem, const Parents& parent,
               std::span<const Load> load) const override {
    int light = 0;
    for (Vertex v = problem.roots(); v < problem.size(); ++v)
      light += parent[v] != kNoVertex && problem.is_root(parent[v]) && load[v] < number(0) ? 1 : 0;
    return light;
  }
};

class OpeningCost : public TrialRule {
 public:
  explicit OpeningCost(std::vector<Cost> costs)
      : TrialRule({"opening-cost", std::move(costs), {}}) {}

  bool has_extra_cost() const override { return true; }
  Cost extra_cost(const Problem& problem, const Parents& parent,
                  std::span<const Load> /*load*/) const override {
    Cost sum = 0;
    for (Vertex root = 0; root < problem.roots(); ++root)
      sum += std::ranges::count(parent, root) > 0 ? number(root) : 0;
    return sum;
  }
};

}  // namespace

Problem widely_ruled_problem(std::uint64_t seed, int max_terminals) {
  Problem problem = ruled_problem(seed, max_terminals, 2);
  Random random(seed + 1);
  const int wanted = 1 + random.below(7);
  if ((wanted & 1) != 0) {
    const Vertex high = problem.roots() + random.below(problem.terminals());
    problem.add_rule(std::make_shared<KeptEdge>(random.below(high), high));
  }
  if ((wanted & 2) != 0) problem.add_rule(std::make_shared<MinFeederLoad>(problem.capacity() / 2));
  if ((wanted & 4) != 0) {
    std::vector<Cost> costs(problem.roots());
    for (Cost& cost : costs) cost = random.below(300);
    problem.add_rule(std::make_shared<OpeningCost>(costs));
  }
  return problem;
}

}  // namespace cmst::test
