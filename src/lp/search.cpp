#include "lp/search.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <utility>

#include "lp/columns/full_subtrees.hpp"
#include "lp/engine_policy.hpp"
#include "lp/inner_host.hpp"

namespace cmst::lp {

Search::Search(const Problem& problem, const Settings& settings, bool inner)
    : settings_(settings),
      network_(problem),
      random_(~settings.seed),
      debug_tree_(settings.debug_tree.empty()
                      ? nullptr
                      : std::make_unique<DebugTree>(network_, settings.debug_tree)),
      root_(network_, effort_, random_, settings),
      relaxation_(network_, effort_, random_, debug_tree_.get()),
      tightener_(relaxation_, effort_),
      brancher_(network_, random_),
      frontier_(settings.node_memory_bytes),
      finder_(network_, effort_, settings.seed, settings.method == Method::kHeuristic,
              inner ? RegionSolver() : std::bind_front(&Search::solve_region, this)) {}

void Search::add(search::Prefix prefix) {
  decode_decisions(network_, prefix.decisions);
  const double estimate = prefix.warm_start
                              ? estimate_in(*prefix.warm_start)
                              : static_cast<double>(network_.target(prefix.bound) + 1);
  if (prefix.warm_start) brancher_.learn(lessons_in(*prefix.warm_start));
  frontier_.push({std::move(prefix), estimate, nullptr});
}

void Search::step(search::Host& host, std::int64_t max_nodes) {
  nodes_limited_ = max_nodes < std::numeric_limits<std::int64_t>::max();
  effort_.host = &host;
  network_.cap_arcs(host.cutoff());
  if (turn_is_over()) end_turn(false);
  if (trial_ && trial_->whole.bound >= host.cutoff()) frontier_.prune(0);
  if (host.cutoff() < pruned_at_) frontier_.prune(pruned_at_ = host.cutoff());
  if (!frontier_.empty()) {
    const Node node = frontier_.pop();
    in_hand_ = node.prefix;
    began_ = effort_.work;
    in_hand_->warm_start.reset();
    if (in_hand_->bound < host.cutoff() && in_hand_->decisions.empty()) {
      solve_root();
    } else if (in_hand_->bound < host.cutoff()) {
      load(node);
      tighten();
      conclude();
    }
    in_hand_.reset();
  }
  if (frontier_.empty()) trial_.reset();
}

// Looks for trees on the root's linear program, so that a rank that is awaited need not.
bool Search::assist(search::Host& host) {
  effort_.host = &host;
  network_.cap_arcs(host.cutoff());
  if (network_.terminals() < 2) return false;
  if (finder_.sample_due() && root_.refresh()) {
    finder_.search_sample([this] { return sample_root(); }, {});
  }
  if (finder_.exhausted()) return false;
  finder_.slice(relaxation_.solution());
  return true;
}

std::vector<search::Prefix> Search::open() const {
  if (trial_) return {{{}, outlook().bound, trial_->whole.share}};
  std::vector<search::Prefix> prefixes;
  if (in_hand_) prefixes.push_back(*in_hand_);
  frontier_.list(prefixes);
  return prefixes;
}

search::Outlook Search::outlook() const {
  search::Outlook sum = frontier_.outlook();
  if (in_hand_) sum.add(*in_hand_);
  if (!trial_) return sum;
  return {std::max(sum.bound, trial_->whole.bound), 1, trial_->whole.share};
}

std::vector<search::Prefix> Search::donate(int count) {
  if (trial_ || frontier_.size() < (in_hand_ ? 1U : 2U)) return {};
  std::vector<search::Prefix> prefixes;
  const std::vector<std::int64_t> lessons = brancher_.lessons();
  for (Node& node : frontier_.give(count)) {
    if (node.start) {
      node.prefix.warm_start = std::make_shared<search::WarmStart>(
          encode_hint(network_, node.estimate, *node.start, lessons));
    }
    prefixes.push_back(std::move(node.prefix));
  }
  return prefixes;
}

bool Search::solve_region(const Problem& region, Tree& tree, Effort& outer) {
  InnerHost host(region, tree, *outer.host);
  Settings settings;
  settings.seed = random_.next();
  Search inner(region, settings, true);
  inner.effort_ = {&host, 0, outer.limit - outer.work};
  for (inner.add({}); inner.busy() && inner.effort_.carry_on();) inner.step(host, 1);
  outer.work += inner.effort_.work;
  return !inner.busy();
}

Decision Search::fewest_subtrees() const {
  return {network_.all_terminals(), false,
          static_cast<int>(network_.subtrees_for(network_.total_demand()))};
}

// Whether the decision leaves room only for nearly full subtrees, and those can be listed.
bool Search::needs_full_subtrees(const Decision& decision) {
  if (decision.at_least || std::ssize(decision.set) < network_.terminals() ||
      decision.limit != fewest_subtrees().limit) {
    return false;
  }
  if (!full_subtrees_) full_subtrees_ = full_subtrees(network_, decision.limit, effort_);
  return *full_subtrees_ != nullptr;
}

void Search::load(const Node& node) {
  const std::vector<Decision> decisions = decode_decisions(network_, node.prefix.decisions);
  if (node.start) {
    relaxation_.load(*node.start, decisions);
  } else if (node.prefix.warm_start) {
    relaxation_.load(start_in(network_, *node.prefix.warm_start, decisions), decisions);
  } else if (needs_full_subtrees(decisions.front())) {
    const Domain domain{Formulation::kPool, std::make_shared<Arcs>(network_), *full_subtrees_};
    relaxation_.load({domain, first_layout(network_)}, decisions);
  } else {
    root_.prepare();
    relaxation_.load(root_.start(), decisions);
  }
}

// False if the root has paused at the end of its turn.
bool Search::tighten() {
  const bool at_root = in_hand_->decisions.empty();
  const bool on_arcs = relaxation_.domain().formulation == Formulation::kArcs;
  const auto after_round = [&] {
    raise_bound(relaxation_.bound_cost());
    if (at_root) root_.keep(relaxation_);
    finder_.keep_pace(relaxation_);
    return !at_root || !turn_is_over();
  };
  const auto try_sample = [this](const std::function<Start()>& make_start, bool urgent) {
    // Ranks that wait search samples of their own.
    if (!urgent && (effort_.host->awaited() || !finder_.sample_due()))
      return std::optional<Layout>();
    return finder_.search_sample(make_start, relaxation_.decisions());
  };
  const bool finished = tightener_.run(
      {policy::patience(at_root, on_arcs, trial_.has_value(), effort_.host->awaited()), after_round,
       try_sample, in_hand_->bound, at_root && !on_arcs ? &root_rounds_ : nullptr});
  raise_bound(relaxation_.bound_cost());
  return finished;
}

// Closes, splits or, if the host wants to stop, puts back the prefix in hand. The children get
// its bound: what the brancher's trials promise is not proven. A prefix without an open edge
// holds one tree at most.
void Search::conclude() {
  if (!relaxation_.closed() && !effort_.carry_on()) return add(*in_hand_);
  ++nodes_;
  if (relaxation_.closed()) return;
  const auto start = std::make_shared<const Start>(relaxation_.save());
  finder_.dive(*start, relaxation_.decisions());
  if (relaxation_.closed()) return;
  const std::size_t depth = relaxation_.decisions().size();
  const int trials = policy::branching_trials(depth, trial_.has_value());
  const int count =
      policy::splits_at_once(depth, trial_ ? 0 : effort_.host->waiting(), effort_.work - began_);
  const std::vector<Split> splits = brancher_.choose(relaxation_, trials, count);
  if (!splits.empty()) return split_by(splits, {*in_hand_, relaxation_.program().value(), start});
  const Parents tree = decided_tree(network_, relaxation_.decisions());
  if (!tree.empty()) effort_.host->offer(tree, "leaf");
}

// Each split divides all that the earlier ones made.
void Search::split_by(std::span<const Split> splits, const Node& node) {
  if (splits.empty()) return frontier_.push(node);
  const Split& split = splits.front();
  for (const int side : {1, 0}) {
    Node child = node;
    child.estimate += split.rise[side];
    child.prefix.share /= 2;
    (side == 0 ? split.at_most : split.at_most.opposite()).encode(child.prefix.decisions);
    split_by(splits.subspan(1), child);
  }
}

}  // namespace cmst::lp
