#include "lp/subsets/joiner.hpp"

#include <algorithm>
#include <utility>

#include "lp/base/network.hpp"
#include "lp/subsets/subtree_table.hpp"

namespace cmst::lp {
namespace {

// Some 30 MB.
constexpr std::size_t kMostKnownSubtrees = 200'000;
constexpr double kWorkPerLookUp = 500;
constexpr double kWorkPerTable = 2000;
constexpr double kWorkPerTallied = 100;

}  // namespace

Joiner::Joiner(const SmallGraph& graph, Effort& effort)
    : graph_(graph), effort_(effort), clashes_(std::size_t{1} * graph.slots() * graph.terminals) {
  for (const RulePtr& rule : graph.problem.rules()) {
    if (!rule->hereditary() || rule->needs_loads()) continue;
    if (auto tally = rule->tally(graph.problem)) tallies_.push_back(std::move(tally));
  }
}

std::optional<Cost> Joiner::join(std::span<const Group> groups, Cost budget) {
  groups_ = groups;
  budget_ = budget;
  stopped_ = false;
  members_.clear();
  for (const Group& group : groups) {
    for (Bits left = group.set; left != 0; left &= left - 1)
      members_.push_back(std::countr_zero(left));
  }
  Branch all{};
  all.parentage.fill(~Bits{0});
  all.parent.fill(-1);
  search(all);
  return stopped_ ? std::nullopt : std::optional(budget_);
}

const Joiner::Subtree& Joiner::cheapest(Group group, const Parentage& parentage) {
  const Bits ends = group.set | bit_of(graph_.terminals + group.root);
  std::vector<Bits> key{ends};
  for (Bits left = group.set; left != 0; left &= left - 1)
    key.push_back(parentage[std::countr_zero(left)] & ends);
  effort_.work += kWorkPerLookUp;
  if (const auto known = known_.find(key); known != known_.end()) return known->second;

  static const Subtree kNone{kInfinity, {}};
  SubtreeTable table(graph_, group.set, {group.root}, &parentage);
  effort_.work += kWorkPerTable;
  stopped_ = stopped_ || !table.fill(effort_);
  if (stopped_) return kNone;
  Subtree subtree{table.cost(table.sets().size() - 1, 0), {}};
  if (subtree.cost < kInfinity) table.trace(subtree.parent);
  if (known_.size() >= kMostKnownSubtrees) known_.clear();
  return known_.emplace(std::move(key), subtree).first->second;
}

const Parentage& Joiner::clashes_with(int parent, int child) {
  std::optional<Parentage>& clashes = clashes_[parent * graph_.terminals + child];
  if (clashes) return *clashes;
  clashes.emplace().fill(0);
  (*clashes)[child] = ~bit_of(parent);
  if (parent < graph_.terminals) (*clashes)[parent] = bit_of(child);
  for (const auto& tally : tallies_) {
    tally->add(graph_.link(parent, child), 0);
    for (int v = 0; v < graph_.terminals; ++v) {
      for (int u = 0; u < graph_.slots(); ++u) {
        if (((*clashes)[v] & bit_of(u)) != 0 || v == child || graph_.cost(0, u, v) == kInfinity)
          continue;
        tally->add(graph_.link(u, v), 0);
        if (tally->excess() > 0) (*clashes)[v] |= bit_of(u);
        tally->remove(graph_.link(u, v), 0);
      }
    }
    tally->remove(graph_.link(parent, child), 0);
    effort_.work += kWorkPerTallied * graph_.terminals * graph_.slots();
  }
  return *clashes;
}

bool Joiner::breaks_a_rule(const Slots& parent, std::span<const int> children) {
  return std::ranges::any_of(tallies_, [&](const std::unique_ptr<Tally>& tally) {
    for (const int v : children) tally->add(graph_.link(parent[v], v), 0);
    const bool broken = tally->excess() > 0;
    for (const int v : children) tally->remove(graph_.link(parent[v], v), 0);
    effort_.work += kWorkPerTallied * static_cast<double>(children.size());
    return broken;
  });
}

// The children of links that no valid tree has together, or none. Of links that clash in pairs,
// the one with the most clashes comes first, since keeping it decides the most.
std::vector<int> Joiner::conflict(const Slots& parent) {
  if (tallies_.empty()) return {};
  std::vector<int> pair;
  int most = 0;
  for (const int v : members_) {
    const Parentage& clashes = clashes_with(parent[v], v);
    int count = 0;
    int other = 0;
    for (const int w : members_) {
      if ((clashes[w] & bit_of(parent[w])) == 0) continue;
      ++count;
      other = w;
    }
    if (count > std::exchange(most, std::max(most, count))) pair = {v, other};
  }
  if (!pair.empty() || !breaks_a_rule(parent, members_)) return pair;
  std::vector<int> children = members_;
  for (auto i = std::ssize(children) - 1; i >= 0; --i) {
    const int v = children[i];
    children.erase(children.begin() + i);
    if (!breaks_a_rule(parent, children)) children.push_back(v);
  }
  return children;
}

// Takes links that no tally objects to. False if the branch may hold a better tree than theirs: if
// another rule refuses the tree, or charges more for it than the tables know.
bool Joiner::settles(const Slots& parent, Cost cost) {
  if (std::ssize(members_) < graph_.terminals) {
    budget_ = cost;
    return true;
  }
  Parents tree(graph_.slots(), kNoVertex);
  for (const int v : members_) tree[graph_.vertex[v]] = graph_.vertex[parent[v]];
  const Verdict verdict = check_tree(graph_.problem, tree);
  effort_.work += kWorkPerTable * graph_.terminals;
  if (!verdict.valid()) return false;
  Cost own = verdict.cost;
  for (Vertex root = 0; root < graph_.roots; ++root)
    own -= std::ranges::count(tree, root) > 0 ? graph_.opening_cost[root] : 0;
  budget_ = std::min(budget_, own);
  if (verdict.cost < best_cost_) {
    best_cost_ = verdict.cost;
    effort_.host->offer(tree, "subsets");
  }
  return own <= cost;
}

// The i-th child branch keeps the conflict's links before the i-th, and drops that one.
void Joiner::search(Branch branch) {
  const auto allowed = [&](int v) {
    return branch.parent[v] >= 0 && (branch.parentage[v] & bit_of(branch.parent[v])) != 0;
  };
  double sum = 0;
  for (std::size_t g = 0; g < groups_.size(); ++g) sum += branch.cost[g];
  // From the last group back, since the earlier ones have been joined before.
  for (auto g = std::ssize(groups_) - 1; g >= 0; --g) {
    Bits left = groups_[g].set;
    while (left != 0 && allowed(std::countr_zero(left))) left &= left - 1;
    if (left == 0) continue;
    const Subtree& subtree = cheapest(groups_[g], branch.parentage);
    sum += subtree.cost - std::exchange(branch.cost[g], subtree.cost);
    if (sum >= static_cast<double>(budget_)) return;
    for (left = groups_[g].set; left != 0; left &= left - 1)
      branch.parent[std::countr_zero(left)] = subtree.parent[std::countr_zero(left)];
  }
  stopped_ = stopped_ || !effort_.carry_on();
  if (stopped_) return;
  effort_.work += kWorkPerLookUp;

  std::vector<int> children = conflict(branch.parent);
  if (children.empty()) {
    if (settles(branch.parent, static_cast<Cost>(sum))) return;
    children = members_;
  }
  for (const int v : children) {
    Branch without = branch;
    without.parentage[v] &= ~bit_of(branch.parent[v]);
    if (without.parentage[v] != 0) search(without);
    if (sum >= static_cast<double>(budget_) || stopped_) return;
    const Parentage& clashes = clashes_with(branch.parent[v], v);
    for (const int w : members_) branch.parentage[w] &= ~clashes[w];
    if (!std::ranges::all_of(members_, allowed)) return search(branch);
  }
}

}  // namespace cmst::lp
