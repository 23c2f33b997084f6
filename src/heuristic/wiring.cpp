#include "heuristic/wiring.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include "model/link_loads.hpp"

namespace cmst::heuristic {
namespace {

constexpr double kAnyRise = std::numeric_limits<double>::infinity();
// The costs that a search around one place asks for fit in this many, and these in the cache.
constexpr std::size_t kMostKnownCosts = 1U << 14U;
// Nanoseconds for a trial, for a vertex that it changes, and for telling a tally about that.
constexpr double kWorkPerTrial = 70;
constexpr double kWorkPerChange = 30;
constexpr double kWorkPerCount = 30;

// The load above the capacity, in mean demands, and more than in proportion: a search needs small
// overloads to get anywhere, but two subtrees would gladly pay for a large one to save a feeder.
class OverloadTally : public Tally {
 public:
  explicit OverloadTally(const Problem& problem)
      : problem_(problem),
        per_load_(problem.terminals() /
                  static_cast<double>(std::max<Load>(1, problem.total_demand()))) {}

  void add(Link link, Load load) override { excess_ += weigh(link, load); }
  void remove(Link link, Load load) override { excess_ -= weigh(link, load); }
  double excess() const override { return static_cast<double>(excess_) / kParts; }

 private:
  // Whole parts add up without an error.
  static constexpr double kParts = 1024;

  std::int64_t weigh(Link link, Load load) const {
    if (load <= problem_.capacity() || !problem_.is_root(link.parent)) return 0;
    const double over = static_cast<double>(load - problem_.capacity()) * per_load_;
    return 1 + static_cast<std::int64_t>(kParts * over * (2 + over) / 3);
  }

  const Problem& problem_;
  double per_load_;
  std::int64_t excess_ = 0;
};

class AbsenceTally : public Tally {
 public:
  explicit AbsenceTally(const Problem& problem) : problem_(problem) {}

  void add(Link link, Load /*load*/) override { absent_ += is_absent(link); }
  void remove(Link link, Load /*load*/) override { absent_ -= is_absent(link); }
  double excess() const override { return absent_; }

 private:
  int is_absent(Link link) const { return problem_.has_edge(link.parent, link.child) ? 0 : 1; }

  const Problem& problem_;
  int absent_ = 0;
};

}  // namespace

Wiring::Wiring(const Problem& problem)
    : problem_(problem),
      nodes_(problem.size()),
      children_(problem.size()),
      kept_(problem.size(), kNoVertex) {
  for (Vertex v = 0; v < problem.size(); ++v) nodes_[v].load = problem.demand(v);
  constraints_.push_back({std::make_unique<OverloadTally>(problem), true});
  // Those about places take longest, and a trial that fails the others need not ask them.
  for (const bool places : {false, true}) {
    for (const RulePtr& rule : problem.rules()) {
      if (rule->sites().empty() == places) continue;
      if (auto tally = rule->tally(problem)) {
        constraints_.push_back({std::move(tally), rule->needs_loads(), rule->hereditary()});
      }
    }
  }
  constraints_.push_back({std::make_unique<AbsenceTally>(problem), false});
  if (KeptForest kept(problem); !kept.order.empty()) kept_links_ = std::move(kept.parent);
  if (std::ranges::any_of(problem.rules(), &Rule::prices_loads)) {
    const auto n = static_cast<std::size_t>(problem.size());
    known_costs_.resize(std::min(kMostKnownCosts, std::bit_ceil(4 * n * n)));
  }
}

void Wiring::assign(const Parents& parent) {
  for (Vertex v = problem_.roots(); v < problem_.size(); ++v) {
    if (parent[v] != nodes_[v].parent) set_parent(v, parent[v]);
  }
  work_ += problem_.size();
  force();
}

Parents Wiring::parents() const {
  Parents parent(nodes_.size());
  std::ranges::transform(nodes_, parent.begin(), &Node::parent);
  return parent;
}

double Wiring::excess() const {
  double sum = 0;
  for (const Constraint& constraint : constraints_) sum += constraint.excess;
  return sum;
}

std::vector<double> Wiring::excess_without(std::span<const Vertex> terminals) {
  std::vector<double> rest(constraints_.size(), 0.0);
  for (std::size_t k = 0; k < rest.size(); ++k) {
    if (constraints_[k].excess == 0) continue;
    Tally& tally = *constraints_[k].tally;
    for (const Vertex v : terminals) tally.remove({parent(v), v}, nodes_[v].load);
    rest[k] = tally.excess();
    for (const Vertex v : terminals) tally.add({parent(v), v}, nodes_[v].load);
    work_ += 2 * kWorkPerCount * static_cast<double>(terminals.size());
  }
  return rest;
}

// Most trials fail on their new edges' cost alone, and few are left for the tallies.
bool Wiring::settle(double allowance, double hope) {
  work_ += kWorkPerTrial;
  double relief = 0;
  for (const Constraint& constraint : constraints_)
    relief += constraint.penalty * constraint.excess + static_cast<double>(constraint.extra_cost);
  Cost rise = 0;
  int absent = 0;
  for (const auto& [v, before] : changes_) {
    Node& node = nodes_[v];
    node.bare = bare_cost(node.parent, v);
    rise += node.bare - before.bare;
    absent += problem_.has_edge(node.parent, v) ? 0 : 1;
  }
  for (std::size_t i = 0; i < changes_.size() && absent > 0; ++i) {
    absent -= problem_.has_edge(changes_[i].before.parent, changes_[i].vertex) ? 0 : 1;
  }
  if (absent > 0 || static_cast<double>(rise) >= allowance + relief + hope || drops_kept_link() ||
      !move_loads()) {
    take_back();
    return false;
  }

  rise = reprice();
  double left = allowance + relief - static_cast<double>(rise);
  std::size_t counted = 0;
  for (; counted < constraints_.size() && left > 0 && count(constraints_[counted], left);
       ++counted) {
    left -= constraints_[counted].burden();
  }
  if (counted == constraints_.size()) {
    commit(rise);
    return true;
  }
  while (counted > 0) uncount(constraints_[--counted], changes_.size());
  take_back();
  return false;
}

void Wiring::force() {
  for (const Change& change : changes_) {
    nodes_[change.vertex].bare = bare_cost(parent(change.vertex), change.vertex);
  }
  move_loads();
  const Cost rise = reprice();
  for (Constraint& constraint : constraints_) count(constraint, kAnyRise);
  commit(rise);
}

bool Wiring::drops_kept_link() const {
  if (kept_links_.empty()) return false;
  return std::ranges::any_of(changes_, [&](const Change& change) {
    const Vertex u = change.before.parent;
    const Vertex v = change.vertex;
    return (kept_links_[v] == u || kept_links_[u] == v) && parent(v) != u && parent(u) != v;
  });
}

// An absent edge costs what the dearest does, and its penalty on top.
Cost Wiring::bare_cost(Vertex u, Vertex v) const {
  return std::min(problem_.cost(v, u), problem_.dearest_edge());
}

Cost Wiring::loaded_cost(Link link, Load load) {
  constexpr std::uint64_t kMixer = 0x9e3779b97f4a7c15U;
  const std::uint64_t key = (static_cast<std::uint64_t>(load) << 40U) +
                            (static_cast<std::uint64_t>(link.parent) << 20U) + link.child;
  KnownCost& known = known_costs_[(key * kMixer >> 48U) & (known_costs_.size() - 1)];
  if (known.link != link || known.load != load) {
    const auto [u, v] = link;
    known = {link, load, problem_.has_edge(u, v) ? problem_.cost(u, v, load) : bare_cost(u, v)};
  }
  return known.cost;
}

// Cuts all changed links and then makes the new ones. False if one closes a cycle. In this order a
// path that turns around takes one step a link.
bool Wiring::move_loads() {
  rehung_ = changes_.size();
  wanted_.clear();
  for (const auto& [v, before] : changes_) {
    wanted_.push_back(std::exchange(nodes_[v].parent, before.parent));
  }
  const Vertex first_terminal = problem_.roots();
  for (std::size_t i = rehung_; i-- > 0;) {
    Node& node = nodes_[changes_[i].vertex];
    for (Vertex u = std::exchange(node.parent, kNoVertex); u >= first_terminal; u = parent(u)) {
      touch(u).load -= node.load;
    }
  }
  for (std::size_t i = rehung_; i-- > 0;) {
    const Vertex v = changes_[i].vertex;
    for (Vertex u = wanted_[i]; u >= first_terminal; u = parent(u)) {
      if (u == v) return false;
      touch(u).load += nodes_[v].load;
    }
    nodes_[v].parent = wanted_[i];
  }
  work_ += kWorkPerChange * static_cast<double>(changes_.size());
  return true;
}

Cost Wiring::reprice() {
  Cost rise = 0;
  for (const auto& [v, before] : changes_) {
    Node& node = nodes_[v];
    if (node.parent == before.parent && node.load == before.load) continue;
    node.cost = known_costs_.empty() ? node.bare : loaded_cost({node.parent, v}, node.load);
    rise += node.cost - before.cost;
  }
  return rise;
}

bool Wiring::concerns(const Constraint& constraint, const Change& change) const {
  const Node& node = nodes_[change.vertex];
  return node.parent != change.before.parent ||
         (constraint.by_load && node.load != change.before.load);
}

// Tells the tally of the trial, unless its burden would reach the allowance. Under a hereditary
// rule that may show before the last link.
bool Wiring::count(Constraint& constraint, double allowance) {
  const std::span<const Change> changes(changes_.data(),
                                        constraint.by_load ? changes_.size() : rehung_);
  Tally& tally = *constraint.tally;
  work_ += kWorkPerCount * static_cast<double>(changes.size());
  for (const Change& change : changes) {
    if (!concerns(constraint, change) || change.before.parent == kNoVertex) continue;
    tally.remove({change.before.parent, change.vertex}, change.before.load);
  }
  std::size_t added = 0;
  bool within = true;
  for (; added < changes.size() && within; ++added) {
    const Vertex v = changes[added].vertex;
    if (!concerns(constraint, changes[added])) continue;
    tally.add({parent(v), v}, nodes_[v].load);
    within = !constraint.hereditary || constraint.burden() < allowance;
  }
  if (constraint.burden() < allowance) return true;
  uncount(constraint, added);
  return false;
}

void Wiring::uncount(Constraint& constraint, std::size_t added) {
  const std::span<const Change> changes(changes_.data(),
                                        constraint.by_load ? changes_.size() : rehung_);
  for (const Change& change : changes.first(std::min(added, changes.size()))) {
    const Vertex v = change.vertex;
    if (concerns(constraint, change)) constraint.tally->remove({parent(v), v}, nodes_[v].load);
  }
  for (const Change& change : changes) {
    if (!concerns(constraint, change)) continue;
    constraint.tally->add({change.before.parent, change.vertex}, change.before.load);
  }
}

void Wiring::commit(Cost rise) {
  cost_ += rise;
  for (Constraint& constraint : constraints_) {
    constraint.excess = constraint.tally->excess();
    const Cost extra = constraint.tally->extra_cost();
    cost_ += extra - std::exchange(constraint.extra_cost, extra);
  }
  for (const auto& [v, before] : changes_) {
    Node& node = nodes_[v];
    node.touched = false;
    if (node.parent == before.parent) continue;
    if (before.parent != kNoVertex) std::erase(children_[before.parent], v);
    children_[node.parent].push_back(v);
    if (!std::exchange(node.moved, true)) moved_.push_back(v);
  }
  changes_.clear();
}

void Wiring::take_back() {
  for (const auto& [v, before] : changes_) nodes_[v] = before;
  changes_.clear();
}

void Wiring::keep() {
  for (const Vertex v : moved_) {
    kept_[v] = parent(v);
    nodes_[v].moved = false;
  }
  moved_.clear();
}

void Wiring::restore() {
  for (const Vertex v : moved_) {
    if (parent(v) != kept_[v]) set_parent(v, kept_[v]);
  }
  force();
  keep();
}

}  // namespace cmst::heuristic
