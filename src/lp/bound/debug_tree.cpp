#include "lp/bound/debug_tree.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace cmst::lp {
namespace {

[[noreturn]] void contradict(const std::string& deduction) {
  throw std::logic_error("the debug tree contradicts " + deduction);
}

bool holds(const Pool& pool, const Column& subtree) {
  for (int i = 0; i < pool.size(); ++i) {
    const auto steps = pool.subtree(i);
    const auto in_subtree = [&](int s) { return std::ranges::count(subtree, pool.steps()[s]) > 0; };
    if (steps.size() == subtree.size() && std::ranges::all_of(steps, in_subtree)) return true;
  }
  return false;
}

}  // namespace

DebugTree::DebugTree(const Network& network, const Parents& tree)
    : network_(network), subtrees_(elementary_subtrees_of(network, tree)) {
  Parents elementary = tree;
  for (const Column& subtree : subtrees_) {
    for (const Step& step : subtree) elementary[step.head] = step.tail;
  }
  cost_ = check_tree(network.problem(), elementary).cost;
}

bool DebugTree::satisfies(const Row& row) const {
  Load sum = 0;
  for (const Column& subtree : subtrees_)
    sum += row.coefficient(network_, subtree, loads_of(network_, subtree, true));
  return sum >= row.rhs;
}

bool DebugTree::concerns(std::span<const Decision> decisions, Cost cutoff) const {
  return cost_ < cutoff && std::ranges::all_of(decisions, [&](const Decision& decision) {
           return satisfies(*decision.row(network_, Formulation::kArcs));
         });
}

void DebugTree::check_bound(Cost bound) const {
  if (bound > cost_) contradict("the bound " + std::to_string(bound));
}

void DebugTree::check_row(const Row& row) const {
  if (!satisfies(row)) contradict("a cut on " + std::to_string(row.set.size()) + " terminals");
}

void DebugTree::check_domain(const Domain& domain) const {
  for (const Column& subtree : subtrees_) {
    if (!domain.allows(subtree)) contradict("the removal of an arc");
    if (domain.pool && !holds(*domain.pool, subtree)) {
      contradict("the removal of a subtree");
    }
  }
}

}  // namespace cmst::lp
