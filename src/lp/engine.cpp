#include "lp/engine.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "lp/auto_choice.hpp"
#include "lp/bound/quick_bound.hpp"
#include "lp/branching.hpp"
#include "lp/engine_policy.hpp"
#include "lp/first_columns.hpp"
#include "lp/frontier.hpp"
#include "lp/primal/tree_finder.hpp"
#include "lp/root.hpp"

namespace cmst::lp {
namespace {

// One step takes one prefix from the frontier, raises its bound, and closes or splits it.
class Engine : public search::Engine {
 public:
  Engine(const Problem& problem, const Settings& settings)
      : method_(settings.method),
        timed_(settings.timed),
        network_(problem),
        random_(~settings.seed),
        debug_tree_(settings.debug_tree.empty()
                        ? nullptr
                        : std::make_unique<DebugTree>(network_, settings.debug_tree)),
        root_(network_, effort_, method_),
        relaxation_(network_, effort_, random_, debug_tree_.get()),
        tightener_(relaxation_, effort_),
        brancher_(network_, random_),
        frontier_(settings.node_memory_bytes),
        finder_(network_, effort_, settings.seed, method_ == Method::kHeuristic) {}

  void add(search::Prefix prefix) override {
    decode_decisions(network_, prefix.decisions);
    const double estimate = prefix.hint ? estimate_in(*prefix.hint)
                                        : static_cast<double>(network_.target(prefix.bound) + 1);
    frontier_.push({std::move(prefix), estimate, nullptr});
  }

  bool busy() const override { return in_hand_ || !frontier_.empty(); }

  void step(search::Host& host, std::int64_t /*max_nodes*/) override {
    effort_.host = &host;
    network_.cap_arcs(host.cutoff());
    if (trial_ && effort_.work > trial_->ends_at) end_trial();
    if (host.cutoff() < pruned_at_) frontier_.prune(pruned_at_ = host.cutoff());
    if (!frontier_.empty()) {
      const Node node = frontier_.pop();
      in_hand_ = node.prefix;
      in_hand_->hint.reset();
      if (in_hand_->bound < host.cutoff()) {
        in_hand_->decisions.empty() ? solve_root() : solve_below_root(node);
      }
      in_hand_.reset();
    }
    if (frontier_.empty()) trial_.reset();
  }

  // Looks for trees on the root's linear program, so that a rank that is awaited need not.
  bool assist(search::Host& host) override {
    effort_.host = &host;
    network_.cap_arcs(host.cutoff());
    if (network_.terminals() < 2) return false;
    if (finder_.sample_due() && root_.refresh()) {
      finder_.search_sample([this] { return sample_root(); }, {});
    }
    finder_.slice(relaxation_.solution());
    return true;
  }

  std::vector<search::Prefix> open() const override {
    if (trial_) return {{{}, outlook().bound, trial_->share}};
    std::vector<search::Prefix> prefixes;
    if (in_hand_) prefixes.push_back(*in_hand_);
    frontier_.list(prefixes);
    return prefixes;
  }

  search::Outlook outlook() const override {
    search::Outlook sum = frontier_.outlook();
    if (in_hand_) sum.add(*in_hand_);
    return trial_ ? search::Outlook{sum.bound, 1, trial_->share} : sum;
  }

  std::vector<search::Prefix> donate(int count) override {
    if (trial_ || (!in_hand_ && frontier_.size() < 2)) return {};
    std::vector<search::Prefix> prefixes;
    for (Node& node : frontier_.give(count)) {
      if (node.start) {
        node.prefix.hint =
            std::make_shared<search::Primer>(encode_hint(network_, node.estimate, *node.start));
      }
      prefixes.push_back(std::move(node.prefix));
    }
    return prefixes;
  }

  std::int64_t nodes() const override { return nodes_; }

 private:
  // While `auto` tries arcs, its tree is private and the whole search counts as one open prefix.
  struct Trial {
    double ends_at;
    double share;
  };

  void raise_bound(Cost bound) { in_hand_->bound = std::max(in_hand_->bound, bound); }

  void solve_root() {
    const bool first_visit = !std::exchange(root_visited_, true);
    if (first_visit) {
      raise_bound(quick_bound(network_.problem()));
      finder_.open();
      network_.cap_arcs(effort_.host->cutoff());
    }
    root_.prepare(in_hand_->bound);
    if (in_hand_->bound >= effort_.host->cutoff()) return;
    if (method_ == Method::kHeuristic) return hold_root(first_visit);
    tighten_root();
    if (root_.on_trial()) {
      trial_ = {effort_.work + trial_allowance(network_), in_hand_->share};
    } else if (!relaxation_.closed() && effort_.carry_on()) {
      root_.finish();
    }
    conclude();
  }

  void tighten_root() {
    Start start = root_.start();
    if (start.layout.columns.empty()) {
      start = with_first_columns(network_, effort_, random_, finder_, std::move(start));
    }
    relaxation_.load(start, {});
    tighten();
    if (!relaxation_.closed()) root_.keep(relaxation_);
  }

  // Solves the root's newest linear program, and lists its cheapest subtrees if it has such.
  Start sample_root() {
    const Allowance allowance(effort_, policy::root_copy_allowance(effort_.work));
    relaxation_.load(root_.start(), {});
    relaxation_.converge();
    if (!relaxation_.closed() && tightener_.try_canonical()) relaxation_.converge();
    double gap = 0;
    if (!relaxation_.closed() && relaxation_.can_list()) return tightener_.sample_start(gap);
    return relaxation_.save();
  }

  void end_trial() {
    const search::Prefix whole = open().front();
    frontier_.prune(0);
    trial_.reset();
    root_.switch_to_subtrees();
    add(whole);
  }

  // `heuristic` bounds the root once and keeps it open, while it looks for trees.
  void hold_root(bool first_visit) {
    const double budget = timed_ ? kInfinity : policy::heuristic_budget(network_.size());
    if (first_visit) {
      const Allowance allowance(effort_, budget / 2);
      tighten_root();
      ++nodes_;
      if (relaxation_.closed()) return;
      root_.finish();
    }
    finder_.slice(relaxation_.solution());
    add(*in_hand_);
    if (effort_.work > budget) effort_.host->give_up();
  }

  void load(const Node& node) {
    const std::vector<Decision> decisions = decode_decisions(network_, node.prefix.decisions);
    if (node.start) {
      relaxation_.load(*node.start, decisions);
    } else if (node.prefix.hint) {
      relaxation_.load(start_in(network_, *node.prefix.hint, decisions), decisions);
    } else {
      root_.prepare(node.prefix.bound);
      relaxation_.load(root_.start(), decisions);
    }
  }

  void solve_below_root(const Node& node) {
    load(node);
    tighten();
    conclude();
  }

  void tighten() {
    const bool at_root = in_hand_->decisions.empty();
    const Patience patience =
        policy::patience(at_root, relaxation_.domain().formulation == Formulation::kArcs,
                         at_root && root_.on_trial());
    const auto after_round = [this] {
      raise_bound(relaxation_.bound_cost());
      if (in_hand_->decisions.empty()) root_.keep(relaxation_);
      finder_.keep_pace(relaxation_);
    };
    const auto try_sample = [this](const std::function<Start()>& make_start, bool urgent) {
      if (!urgent && !finder_.sample_due()) return std::optional<Layout>();
      return finder_.search_sample(make_start, relaxation_.decisions());
    };
    tightener_.run({patience, after_round, try_sample});
    raise_bound(relaxation_.bound_cost());
  }

  // Closes, splits or, if the host wants to stop, puts back the prefix in hand. The children get
  // its bound: what the brancher's trials promise is not proven. A prefix without an open edge
  // holds one tree at most.
  void conclude() {
    if (!relaxation_.closed() && !effort_.carry_on()) return add(*in_hand_);
    ++nodes_;
    if (relaxation_.closed()) return;
    const auto start = std::make_shared<const Start>(relaxation_.save());
    const std::optional<Split> split = brancher_.choose(
        relaxation_, policy::branching_trials(relaxation_.decisions().size(), trial_.has_value()));
    if (!split) {
      const Parents tree = decided_tree(network_.problem(), relaxation_.decisions());
      if (!tree.empty()) effort_.host->offer(tree, "leaf");
      return;
    }
    for (const int side : {1, 0}) {
      Node child{*in_hand_, split->estimate[side], start};
      child.prefix.share /= 2;
      (side == 0 ? split->at_most : split->at_most.opposite()).encode(child.prefix.decisions);
      frontier_.push(std::move(child));
    }
  }

  Method method_;
  bool timed_;
  Network network_;
  Effort effort_;
  Random random_;
  std::unique_ptr<DebugTree> debug_tree_;
  Root root_;
  Relaxation relaxation_;
  Tightener tightener_;
  Brancher brancher_;
  Frontier frontier_;
  TreeFinder finder_;

  std::optional<search::Prefix> in_hand_;
  std::optional<Trial> trial_;
  bool root_visited_ = false;
  Cost pruned_at_ = kNoTree;
  std::int64_t nodes_ = 0;
};

}  // namespace

const char* why_price_refuses(const Problem& problem) { return Network::why_not_indexed(problem); }

std::unique_ptr<search::Engine> make_engine(const Problem& problem, const Settings& settings) {
  return std::make_unique<Engine>(problem, settings);
}

}  // namespace cmst::lp
