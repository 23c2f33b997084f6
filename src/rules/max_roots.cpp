// At most so many roots have a feeder.

#include <algorithm>
#include <functional>
#include <numeric>
#include <string>

#include "model/rings.hpp"
#include "rules/rules.hpp"

namespace cmst::rules {
namespace {

// The feeders that must move are those of all roots but the busiest.
class OpenRootsTally : public Tally {
 public:
  OpenRootsTally(int roots, int most) : most_(most), feeders_(roots, 0), ranked_(roots, 0) {}

  void add(Link link, Load /*load*/) override {
    if (link.parent >= std::ssize(feeders_)) return;
    const auto first = std::ranges::lower_bound(ranked_, feeders_[link.parent]++, std::greater());
    ++*first;
    excess_ += first - ranked_.begin() >= most_ ? 1 : 0;
  }
  void remove(Link link, Load /*load*/) override {
    if (link.parent >= std::ssize(feeders_)) return;
    const auto last =
        std::ranges::upper_bound(ranked_, feeders_[link.parent]--, std::greater()) - 1;
    --*last;
    excess_ -= last - ranked_.begin() >= most_ ? 1 : 0;
  }
  double excess() const override { return excess_; }

 private:
  int most_;
  std::vector<int> feeders_;
  /// The same numbers, from the greatest down.
  std::vector<int> ranked_;
  int excess_ = 0;
};

class MaxRoots : public Rule {
 public:
  explicit MaxRoots(int most) : most_(most) {}

  std::string name() const override { return "max-roots"; }
  RuleCode code() const override { return {name(), {most_}, {}}; }
  bool ignores_wiring() const override { return true; }
  int most_roots() const override { return most_; }

  std::vector<Finding> check(const Problem& problem, const Parents& parent,
                             std::span<const Load> /*load*/) const override {
    std::vector<int> open(problem.roots(), 0);
    for (const Vertex u : parent) {
      if (u != kNoVertex && problem.is_root(u)) open[u] = 1;
    }
    const int count = std::reduce(open.begin(), open.end());
    if (count <= most_) return {};
    return {{std::to_string(count) + " roots have a feeder, above the limit of " +
                 std::to_string(most_),
             {},
             {}}};
  }

  // Of one feeder at each root, a tree has no more than it has open roots.
  void find_limits(const Problem& problem, std::span<const Use> uses, double margin,
                   std::vector<Limit>& limits) const override {
    std::vector<const Use*> most_used(problem.roots(), nullptr);
    for (const Use& use : uses) {
      if (!problem.is_root(use.link.parent)) continue;
      const Use*& held = most_used[use.link.parent];
      if (held == nullptr || use.value > held->value) held = &use;
    }
    Limit limit{{}, most_};
    double sum = 0;
    for (const Use* const use : most_used) {
      if (use == nullptr) continue;
      limit.links.push_back(use->link);
      sum += use->value;
    }
    if (sum > most_ + margin) limits.push_back(std::move(limit));
  }

  std::unique_ptr<Tally> tally(const Problem& problem) const override {
    return std::make_unique<OpenRootsTally>(problem.roots(), most_);
  }

  bool restate(const Problem& /*problem*/, RingTerms& terms) const override {
    terms.most_roots = std::min<Load>(terms.most_roots, most_);
    return true;
  }

 private:
  int most_;
};

}  // namespace

RulePtr max_roots(int most) { return std::make_shared<MaxRoots>(most); }

RulePtr max_roots(const RuleCode& code) { return max_roots(static_cast<int>(code.whole.at(0))); }

}  // namespace cmst::rules
