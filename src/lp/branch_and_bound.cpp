#include "lp/branch_and_bound.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/bound/open_roots.hpp"
#include "lp/columns/full_subtrees.hpp"
#include "lp/root/first_columns.hpp"
#include "lp/root/limits.hpp"
#include "lp/stored/stored_ascent.hpp"
#include "lp/stored/warm_start.hpp"

namespace cmst::lp {
namespace {

// The levels of the search tree that get Parameters::top_candidates.
constexpr std::size_t kTopLevels = 4;
// A trial begins only while those before it have taken less than this part of all work.
constexpr double kTrialShare = 0.12;

// How many decisions split a node at once. Four at once add 10 to 30% to the nodes below. But if
// this node has kept ranks waiting for long, each level below it would do so again, and many
// children feed those ranks sooner. The root node's time says nothing of its children's.
int splits_at_once(std::size_t depth, int waiting, double work) {
  constexpr double kLongWait = 30 * kWorkPerSecond;
  constexpr int kMost = 6;
  if (depth == 0 || waiting * work < kLongWait) return 1;
  return std::clamp(static_cast<int>(std::log2(waiting + 1)), 1, kMost);
}

Decision fewest_subtrees(const Network& network) {
  return {network.all_terminals(), false,
          static_cast<int>(network.subtrees_for(network.total_demand()))};
}

// A node's level in the search tree. Each choice of open roots has a search of its own below it.
std::size_t depth_of(const std::vector<Decision>& decisions) {
  return decisions.size() - std::ranges::count_if(decisions, [](const Decision& decision) {
           return decision.counts_feeders() && decision.limit == (decision.at_least ? 1 : 0);
         });
}

// The pool under the decision fewest_subtrees; null if it would be too large.
const std::shared_ptr<const Pool>& pool_of_fewest(Workspace& shared) {
  if (!shared.full_subtrees) {
    shared.full_subtrees =
        full_subtrees(shared.network, fewest_subtrees(shared.network).limit, shared.effort);
  }
  return *shared.full_subtrees;
}

}  // namespace

bool splits_by_count_first(Workspace& shared) {
  // All sets of so few terminals can be tried in milliseconds. Among more, the weights do well
  // enough unless the fewest subtrees together have less than this part of one to spare.
  constexpr int kFewTerminals = 24;
  constexpr Load kTightParts = 30;
  const Network& network = shared.network;
  const Load spare = fewest_subtrees(network).limit * network.capacity() - network.total_demand();
  return !network.weighs_exactly() && network.terminals() > 1 &&
         (network.terminals() <= kFewTerminals || spare <= network.capacity() / kTightParts) &&
         pool_of_fewest(shared);
}

BranchAndBound::BranchAndBound(Workspace& shared, std::optional<Start> root)
    : shared_(shared),
      network_(shared.network),
      effort_(shared.effort),
      relaxation_(shared.relaxation),
      root_(std::move(root)),
      publisher_(shared.effort),
      frontier_(shared.memory.node_bytes, shared.effort.parameters.best_bound_every) {}

void BranchAndBound::add(search::Prefix prefix) {
  const search::WarmStart* donation = prefix.warm_start.get();
  const double estimate =
      donation ? estimate_in(*donation) : static_cast<double>(network_.target(prefix.bound) + 1);
  if (donation) shared_.brancher.learn(pseudocosts_in(*donation));
  frontier_.push({std::move(prefix), estimate, nullptr});
}

void BranchAndBound::step(search::Host& host, std::int64_t /*max_nodes*/) {
  if (host.cutoff() < pruned_at_) frontier_.prune(pruned_at_ = host.cutoff());
  if (frontier_.empty()) return;
  const Node node = frontier_.pop();
  const Cost ceiling = ceiling_of(node.prefix.decisions);
  if (node.prefix.bound >= std::min(host.cutoff(), ceiling)) return;
  in_hand_ = node.prefix;
  in_hand_->warm_start.reset();
  work_when_taken_ = effort_.work;
  if (in_hand_->decisions.empty()) {
    solve_root();
  } else {
    load(node);
    tighten(*in_hand_);
    conclude();
  }
  if (ceiling != kNoTree) shared_.trial_work += effort_.work - work_when_taken_;
  in_hand_.reset();
  trial_.reset();
}

// Looks for trees on the root node's LP, so that the ranks with nodes need not.
bool BranchAndBound::assist(search::Host& /*host*/) {
  TreeFinder& finder = shared_.finder;
  if (network_.terminals() < 2) return false;
  if (finder.sample_due() && refresh_root()) {
    finder.search_sample([this] { return sample_root(); }, {});
  }
  if (finder.exhausted()) return false;
  finder.slice(relaxation_.solution());
  return true;
}

std::vector<search::Prefix> BranchAndBound::open() const {
  std::vector<search::Prefix> prefixes;
  if (in_hand_) prefixes.push_back(*in_hand_);
  frontier_.list(prefixes);
  return prefixes;
}

search::Outlook BranchAndBound::outlook() const {
  search::Outlook sum = frontier_.outlook();
  if (in_hand_) sum.add(*in_hand_);
  return sum;
}

std::vector<search::Prefix> BranchAndBound::donate(int count) {
  if (frontier_.size() < (in_hand_ ? 1U : 2U)) return {};
  std::vector<search::Prefix> prefixes;
  // The nodes that rest on a trial's ceiling are needless if the trial succeeds. So they are not
  // given away, and nor is the node of it that this worker takes next.
  const Cost ceiling = ceiling_of((in_hand_ ? *in_hand_ : frontier_.first().prefix).decisions);
  std::vector<Node> given = frontier_.give(count, ceiling, ceiling != kNoTree && !in_hand_);
  if (given.empty()) return {};
  const std::vector<std::int64_t> pseudocosts = shared_.brancher.pseudocosts();
  for (Node& node : given) {
    if (node.start) {
      node.prefix.warm_start = std::make_shared<search::WarmStart>(
          encode_donation(network_, node.estimate, *node.start, pseudocosts));
    }
    prefixes.push_back(std::move(node.prefix));
  }
  return prefixes;
}

// Takes over a new warm start if it holds an LP. For a private engine it is the other side's.
bool BranchAndBound::refresh_root() {
  const search::WarmStart* news = publisher_.news();
  if (!news || private_ || holds_ascent(*news)) return false;
  root_ = decode_start(network_, *news);
  return true;
}

const Start& BranchAndBound::root_start() {
  refresh_root();
  if (!root_) {
    root_ = on_arcs(network_);
    if (first_method(network_, shared_.memory, shared_.settings.method) == Method::kPrice) {
      root_ = on_qarbs(network_, root_->domain.arcs, nullptr);
    }
  }
  return *root_;
}

void BranchAndBound::publish_root() { publisher_.publish(encode_start(network_, *root_)); }

void BranchAndBound::keep_root() {
  root_ = relaxation_.save();
  if (publisher_.due() && !private_) publish_root();
}

bool BranchAndBound::bound_root(search::Prefix& root) {
  Start start = root_start();
  if (pause_at_ == kInfinity) {
    shared_.announce(start.domain.formulation.subtrees ? "price" : "cut",
                     "the size or the rules decide, without a race");
  }
  if (start.layout.basic.empty()) {
    start = with_first_columns(network_, shared_.finder, std::move(start));
  }
  relaxation_.load(start, {});
  const bool finished = tighten(root);
  if (!relaxation_.closed()) keep_root();
  root_lp_bound_ = relaxation_.bound_cost();
  return finished;
}

void BranchAndBound::note_root_bound(const search::Prefix& root) {
  const Cost cutoff = shared_.host().cutoff();
  if (cutoff == kNoTree && relaxation_.closed()) return;
  const double bound = root.bound > relaxation_.bound_cost()
                           ? static_cast<double>(root.bound)
                           : network_.unrounded_cost_of(relaxation_.bound()) +
                                 static_cast<double>(relaxation_.paid());
  effort_.root_bound = std::min(bound, static_cast<double>(cutoff));
}

void BranchAndBound::solve_root() {
  if (splits_by_count_first(shared_)) {
    root_start();
    publish_root();
    ++shared_.nodes;
    effort_.root_bound = in_hand_->bound;
    return split_by(std::array{Split{fewest_subtrees(network_), {0, 1}}}, {*in_hand_, 0, nullptr});
  }
  if (!bound_root(*in_hand_) && !relaxation_.closed()) return add(*in_hand_);
  if (!relaxation_.closed() && effort_.carry_on() && !private_) publish_root();
  conclude();
}

// Solves the root node's newest LP, and enumerates its cheapest subtrees if it can. A waiting rank
// may spend a second on that, or as much as it has worked so far.
Start BranchAndBound::sample_root() {
  const WorkLimit limit(effort_, std::max(kWorkPerSecond, effort_.work));
  relaxation_.load(*root_, {});
  relaxation_.converge();
  if (!relaxation_.closed() && shared_.cut_loop.try_elementary()) relaxation_.converge();
  if (relaxation_.closed() || !relaxation_.can_enumerate()) return relaxation_.save();
  double gap = 0;
  return shared_.cut_loop.sample_start(gap);
}

void BranchAndBound::load(const Node& node) {
  const std::vector<Decision> decisions = decode_decisions(network_, node.prefix.decisions);
  const Cost ceiling = ceiling_of(node.prefix.decisions);
  if (node.start) {
    relaxation_.load(*node.start, decisions, ceiling);
  } else if (node.prefix.warm_start) {
    relaxation_.load(start_in(network_, *node.prefix.warm_start, decisions), decisions, ceiling);
  } else if (!decisions.empty() && decisions.front() == fewest_subtrees(network_) &&
             pool_of_fewest(shared_)) {
    const Domain pool{Formulation::kPool, std::make_shared<Arcs>(network_),
                      pool_of_fewest(shared_)};
    relaxation_.load({pool, first_layout(network_)}, decisions, ceiling);
    if (shared_.host().certifying()) shared_.recorder.record_full_subtrees(decisions);
  } else {
    relaxation_.load(root_start(), decisions, ceiling);
  }
}

// All nodes inherit the root node's cuts, so it goes on far longer than they. Cuts on arcs often
// leave the bound where it is for several rounds before it moves again, hence their long windows.
// Late rounds on subtrees are slow, so the more workers wait, the more of those the root node
// leaves to its children.
TailingOff BranchAndBound::tailing_off(bool at_root) const {
  const Parameters& parameters = effort_.parameters;
  if (relaxation_.domain().formulation.subtrees) {
    if (!at_root || shared_.host().hurried()) return {parameters.node_tailing_off, 1};
    constexpr int kMostHaste = 4;
    return {parameters.root_tailing_off * std::min(1 + shared_.host().waiting(), kMostHaste), 3};
  }
  return at_root ? TailingOff{parameters.root_tailing_off_arcs, private_ ? 5 : 10}
                 : TailingOff{parameters.node_tailing_off_arcs, 2};
}

// A trial that fails is work lost, and is the less likely to succeed the longer the incumbent has
// stood. The checker of certificates knows no ceilings.
bool BranchAndBound::trial_due() const {
  const search::Host& host = shared_.host();
  return effort_.parameters.trials && !host.certifying() && !host.hurried() &&
         relaxation_.cutoff() == host.cutoff() &&
         shared_.trial_work <= kTrialShare * shared_.finder.doubt() * effort_.work;
}

// Runs the cut loop, and the heuristic between its rounds. False if it was paused.
bool BranchAndBound::tighten(search::Prefix& prefix) {
  TreeFinder& finder = shared_.finder;
  const bool at_root = prefix.decisions.empty();
  ProofRecorder* recorder = shared_.host().certifying() ? &shared_.recorder : nullptr;
  if (recorder != nullptr) recorder->begin(relaxation_.decisions());
  const auto take_bound = [&] {
    if (recorder != nullptr) recorder->record_bound(prefix.bound);
    prefix.bound = std::max(prefix.bound, relaxation_.bound_cost());
  };
  double round_ended = effort_.work;
  const auto after_round = [&] {
    take_bound();
    if (at_root) keep_root();
    finder.keep_pace(relaxation_);
    round_ended = effort_.work;
    return !(at_root && effort_.work >= pause_at_) && !root_to_decide();
  };
  const auto try_sample = [&](const std::function<Start()>& make_start, bool urgent) {
    // Ranks that wait search samples of their own.
    const bool due = urgent || (!shared_.host().awaited() && finder.sample_due());
    return due ? finder.search_sample(make_start, relaxation_.decisions()) : std::nullopt;
  };
  Rounds* rounds = at_root && relaxation_.domain().formulation.subtrees ? &root_rounds_ : nullptr;
  relaxation_.set_recorder(recorder);
  const TailingOff patience = tailing_off(depth_of(relaxation_.decisions()) == 0);
  const bool finished = shared_.cut_loop.run({patience, after_round, try_sample, prefix.bound,
                                              rounds, in_hand_ && trial_due() ? &trial_ : nullptr});
  relaxation_.set_recorder(nullptr);
  if (trial_) shared_.trial_work += effort_.work - round_ended;
  take_bound();
  return finished || root_to_decide();
}

std::optional<Vertex> BranchAndBound::root_to_decide() const {
  return OpenRoots(network_, relaxation_.decisions()).next(relaxation_.solution());
}

// Closes the node in hand, splits it or, if the host wants to stop, puts it back. The children get
// its bound, since strong branching proves nothing. A node without an open edge holds one tree at
// most.
void BranchAndBound::conclude() {
  if (!relaxation_.closed() && !effort_.carry_on()) return add(*in_hand_);
  ++shared_.nodes;
  const std::size_t depth = depth_of(relaxation_.decisions());
  if (in_hand_->decisions.empty()) note_root_bound(*in_hand_);
  if (relaxation_.closed()) return;
  const auto start = std::make_shared<const Start>(relaxation_.save());
  Node node{*in_hand_, relaxation_.program().value() + static_cast<double>(relaxation_.paid()),
            start};
  if (const std::optional<Vertex> root = root_to_decide()) return decide_root(*root, node);
  shared_.finder.dive(*start, relaxation_.decisions());
  if (relaxation_.closed()) return;
  const int candidates = depth < kTopLevels && (!private_ || start->domain.formulation.subtrees)
                             ? effort_.parameters.top_candidates
                             : effort_.parameters.candidates;
  const int count = splits_at_once(depth, private_ ? 0 : shared_.host().waiting(),
                                   effort_.work - work_when_taken_);
  const std::vector<Split> splits = shared_.brancher.choose(relaxation_, candidates, count);
  if (!splits.empty()) {
    if (trial_) set_trial_apart(node);
    return split_by(splits, node);
  }
  const Parents tree = decided_tree(network_, relaxation_.decisions());
  if (!tree.empty()) shared_.host().offer(tree, "leaf");
  if (shared_.host().certifying()) shared_.recorder.record_leaf();
}

// The trees below the ceiling become a node of their own, and the rest cost at least that much.
void BranchAndBound::set_trial_apart(Node& node) {
  relaxation_.begin(*trial_);
  node.prefix.share /= 2;
  frontier_.push({{under_ceiling(node.prefix.decisions, trial_->ceiling), node.prefix.bound,
                   node.prefix.share},
                  node.estimate,
                  std::make_shared<const Start>(relaxation_.save())});
  // The estimates of the trial's nodes may pass its ceiling, and yet they should go first.
  const auto ceiling = static_cast<double>(network_.target(trial_->ceiling) + 1);
  node.estimate += 2 * std::max(ceiling - node.estimate, 0.0);
  node.prefix.bound = std::max(node.prefix.bound, trial_->ceiling);
}

// The LP's bound on the edges holds in both children, each of which may pay more for its roots.
void BranchAndBound::decide_root(Vertex root, const Node& node) {
  const OpenRoots roots(network_, relaxation_.decisions());
  for (const bool open : {false, true}) {
    Node child = node;
    std::vector<Decision> decisions = relaxation_.decisions();
    for (const Decision& decision : roots.deciding(root, open)) {
      decision.encode(child.prefix.decisions);
      decisions.push_back(decision);
    }
    const Cost rise = OpenRoots(network_, decisions).paid() - relaxation_.paid();
    child.prefix.bound = std::max(child.prefix.bound, relaxation_.bound_cost() + rise);
    child.prefix.share /= 2;
    child.estimate += static_cast<double>(rise);
    if (child.prefix.bound < shared_.host().cutoff()) frontier_.push(std::move(child));
  }
}

// Each split divides all the children that the earlier ones made.
void BranchAndBound::split_by(std::span<const Split> splits, const Node& node) {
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
