#include "rings/engine.hpp"

#include <cmath>
#include <limits>
#include <map>
#include <stdexcept>
#include <utility>

#include "model/sorting.hpp"
#include "rings/annealer.hpp"
#include "rings/branching.hpp"

namespace cmst::rings {
namespace {

// The heuristic's work for each pair of terminals: before the first LP, and until it has had its
// fill. Up to then it gets as much work as the proof.
constexpr double kOpeningWork = 2e4;
constexpr double kFullWork = 3e5;
constexpr double kMostOpeningWork = search::kWorkPerSecond;
// It runs so long at a time, and on a large instance long enough to make up for checking a layout.
constexpr double kSliceWork = 2e6;
constexpr double kSliceWorkPerTerminal = 5e4;

// Triples are separated once the other cuts close less than this part of the gap in a round, and
// only while an exact pricing takes less than this work.
constexpr double kTriplesBelow = 0.03;
constexpr double kMostPricingWork = 3e7;
constexpr double kRootTailingOff = 0.03;
constexpr double kNodeTailingOff = 0.08;
// Edges are fixed again once the gap has shrunk to this part.
constexpr double kFixingGap = 0.85;
constexpr std::size_t kTopLevels = 4;

class RingSearch final : public search::Engine {
 public:
  RingSearch(const Problem& problem, const lp::Settings& settings)
      : settings_(settings),
        instance_(problem),
        effort_(settings.parameters),
        random_(settings.seed),
        annealer_(instance_, effort_, random_.next()) {}

  void add(search::Prefix prefix) override {
    decode_decisions(instance_, prefix.decisions);
    const auto estimate = static_cast<double>(prefix.bound);
    push({std::move(prefix), estimate});
  }

  void step(search::Host& host, std::int64_t max_nodes) override {
    effort_.host = &host;
    const search::InPhase phase(effort_, search::Phase::kOther);
    while (!frontier_.empty() && std::prev(frontier_.end())->second.prefix.bound >= host.cutoff())
      take(std::prev(frontier_.end()));
    if (frontier_.empty()) return;
    in_hand_ = take(next_node());
    const bool at_root = in_hand_->prefix.decisions.empty();
    if (at_root && !std::exchange(opened_, true)) {
      open_root();
    } else if (settings_.method == lp::Method::kHeuristic ||
               instance_.size() > Instance::kMostTabled) {
      seek_layouts(max_nodes < std::numeric_limits<std::int64_t>::max());
    } else {
      solve_node();
    }
    if (in_hand_ && in_hand_->prefix.bound < host.cutoff()) {
      push(*std::move(in_hand_));
    } else if (at_root && !effort_.root_bound && host.cutoff() != kNoTree) {
      effort_.root_bound = host.cutoff();
    }
    in_hand_.reset();
  }

  bool assist(search::Host& host) override {
    constexpr double kAssistingFills = 30;
    if (instance_.terminals() < 2 || !effort_.parameters.heuristic ||
        annealer_.work() > kAssistingFills * kFullWork * pairs())
      return false;
    effort_.host = &host;
    annealer_.advance(slice());
    return true;
  }

  bool busy() const override { return in_hand_ || !frontier_.empty(); }
  std::vector<search::Prefix> open() const override {
    std::vector<search::Prefix> prefixes;
    if (in_hand_) prefixes.push_back(in_hand_->prefix);
    for (const auto& [key, node] : frontier_) prefixes.push_back(node.prefix);
    return prefixes;
  }
  search::Outlook outlook() const override {
    search::Outlook sum;
    if (in_hand_) sum.add(in_hand_->prefix);
    for (const auto& [key, node] : frontier_) sum.add(node.prefix);
    constexpr int kBacklog = 4;
    if (!frontier_.empty()) sum.head = static_cast<double>(frontier_.begin()->second.prefix.bound);
    if (std::ssize(frontier_) > kBacklog)
      sum.backlog =
          static_cast<double>(std::next(frontier_.begin(), kBacklog)->second.prefix.bound);
    return sum;
  }
  // Every other one of the best.
  std::vector<search::Prefix> donate(int count) override {
    std::vector<search::Prefix> prefixes;
    auto place = frontier_.begin();
    while (place != frontier_.end() && std::ssize(prefixes) < count &&
           (in_hand_ || frontier_.size() > 1)) {
      prefixes.push_back(take(place++).prefix);
      if (place != frontier_.end()) ++place;
    }
    return prefixes;
  }
  std::int64_t nodes() const override { return nodes_; }
  search::Statistics statistics() const override { return effort_.statistics(); }
  double elapsed() const override { return effort_.elapsed(); }

 private:
  struct Node {
    search::Prefix prefix;
    double estimate = 0;
    /// An LP that has its first so many decisions. Null if it starts from the root node's.
    std::shared_ptr<const Start> start = nullptr;
    std::size_t decisions_in_start = 0;
    std::int64_t number = 0;
  };
  /// By their bound, and then by their estimate.
  using Frontier = std::multimap<std::pair<Cost, double>, Node>;

  double pairs() const { return std::pow(instance_.terminals(), 2); }
  double slice() const {
    return std::min(kOpeningWork * pairs(),
                    kSliceWork + kSliceWorkPerTerminal * instance_.terminals());
  }

  // Two children share a start, and most of its rings with other nodes.
  static std::int64_t bytes_of(const Node& node) {
    const std::int64_t own = 200 + 4 * std::ssize(node.prefix.decisions);
    if (!node.start) return own;
    return own + 50 * std::ssize(node.start->columns) + 100 * std::ssize(node.start->rows) +
           4 * std::ssize(*node.start->edges);
  }
  void push(Node node) {
    bytes_ += bytes_of(node);
    node.number = ++pushed_;
    const std::pair key(node.prefix.bound, node.estimate);
    frontier_.emplace(key, std::move(node));
  }
  Node take(Frontier::iterator place) {
    bytes_ -= bytes_of(place->second);
    return std::move(frontier_.extract(place).mapped());
  }
  // The least bound. But the newest node goes first while there is no layout, and once the memory
  // is full, so that the open nodes grow by no more than one path of the search tree.
  Frontier::iterator next_node() {
    const std::int64_t usual = settings_.memory_bytes / 4;
    if (bytes_ <= std::min(settings_.node_memory_bytes.value_or(usual), 2 * usual) &&
        effort_.host->cutoff() != kNoTree)
      return frontier_.begin();
    return std::ranges::max_element(frontier_, {},
                                    [](const auto& entry) { return entry.second.number; });
  }

  void raise_bound(Cost bound) { in_hand_->prefix.bound = std::max(in_hand_->prefix.bound, bound); }

  void open_root() {
    search::Host& host = *effort_.host;
    if (settings_.method == lp::Method::kAuto) {
      const bool fits = instance_.size() <= Instance::kMostTabled;
      host.announce(fits ? "price" : "heuristic",
                    fits ? "the subtrees are rings" : "no better bound fits at this size");
    }
    if (instance_.terminals() == 0) {
      const Parents none(instance_.size(), kNoVertex);
      if (check_tree(instance_.problem(), none).valid()) host.offer(none, "leaf");
      return raise_bound(kNoTree);
    }
    raise_bound(first_bound(instance_));
    const double work =
        effort_.parameters.heuristic ? std::min(kMostOpeningWork, kOpeningWork * pairs()) : 0;
    do {
      if (in_hand_->prefix.bound >= host.cutoff()) return;
      annealer_.advance(work > 0 ? slice() : 1);
    } while (annealer_.work() < work && effort_.carry_on());
  }

  // The root node stays open. Without a time limit `heuristic` ends by itself, and so does a search
  // under a node limit, which it would never reach. Its bound gets half of the work.
  void seek_layouts(bool has_node_limit) {
    const bool ends =
        (settings_.method == lp::Method::kHeuristic || has_node_limit) && !settings_.timed;
    const double budget =
        ends ? std::min(effort_.parameters.heuristic_seconds * search::kWorkPerSecond,
                        kFullWork * pairs())
             : HUGE_VAL;
    if (nodes_ == 0) {
      ++nodes_;
      if (instance_.size() > Instance::kMostTabled) return;
      const search::WorkLimit limit(effort_, budget / 2);
      if (solve_root()) raise_bound(relaxation_->bound());
      return;
    }
    if (effort_.work > budget || !effort_.parameters.heuristic) return effort_.host->give_up();
    annealer_.advance(slice());
  }

  // Between two solves of the LP. Workers that wait for this one run the heuristic meanwhile.
  void keep_pace() {
    raise_bound(relaxation_->bound());
    if (!effort_.parameters.heuristic || effort_.host->awaited()) return;
    const double proof = effort_.work - annealer_.work();
    const double due =
        std::min(proof, kFullWork * pairs() + effort_.parameters.heuristic_share * proof);
    if (due - annealer_.work() > slice()) annealer_.advance(due - annealer_.work());
  }

  // Each worker solves the root node's LP for itself, for the cuts and the fixed edges that all
  // nodes share. Its bound holds for any node. False if the work had to stop.
  bool solve_root() {
    if (!relaxation_)
      relaxation_.emplace(instance_, effort_, random_.next(), settings_.memory_bytes / 4,
                          [this] { keep_pace(); });
    relaxation_->load(root_ ? *root_ : relaxation_->first_start(), {});
    tighten({}, kRootTailingOff);
    root_ = relaxation_->save();
    root_solved_ = relaxation_->closed() || effort_.carry_on();
    if (root_solved_ && in_hand_->prefix.decisions.empty() && relaxation_->bound() != kNoTree) {
      effort_.root_bound =
          std::min(relaxation_->unrounded_bound(), static_cast<double>(effort_.host->cutoff()));
    }
    return root_solved_;
  }

  // Rounds of pricing and cuts, until one closes less than this part of the gap.
  void tighten(std::span<const RowPtr> decisions, double tailing_off) {
    Relaxation& relaxation = *relaxation_;
    double fixed_at = HUGE_VAL;
    bool triples = !decisions.empty();
    int slow_rounds = 0;
    for (double before = -HUGE_VAL;;) {
      relaxation.converge();
      raise_bound(relaxation.bound());
      round_solution();
      check_debug_tree(decisions);
      if (relaxation.closed() || !effort_.carry_on()) return;
      // Without a layout, a part of the value stands in for the gap.
      constexpr double kUsualGap = 0.05;
      const double bound = relaxation.unrounded_bound();
      const double gap = std::min(relaxation.target() - bound, kUsualGap * bound);
      if (gap < kFixingGap * fixed_at) {
        fixed_at = gap;
        relaxation.fix_edges();
        check_debug_tree(decisions);
      }
      const double gain = bound - std::exchange(before, bound);
      const bool may_have_triples = relaxation.pricing_work() < kMostPricingWork;
      slow_rounds =
          gain <= tailing_off * gap && (triples || !may_have_triples) ? slow_rounds + 1 : 0;
      if (slow_rounds > (decisions.empty() ? 1 : 0)) return;
      triples |= gain <= kTriplesBelow * gap;
      if (relaxation.separate(triples && may_have_triples)) continue;
      if (std::exchange(triples, true) || !relaxation.separate(may_have_triples)) return;
    }
  }

  // Offers the LP's solution if it is a layout, and else lets the heuristic start from it.
  void round_solution() {
    std::vector<Fraction::Share> shares = relaxation_->fraction().shares;
    sort_falling(shares, &Fraction::Share::value);
    std::vector<Ring> rings;
    std::vector<char> taken(instance_.size(), 0);
    std::size_t visits = 0;
    for (const auto& [ring, value] : shares) {
      const auto old = std::ranges::count_if(ring->stops, [&](Vertex v) { return taken[v] != 0; });
      if (3 * old > std::ssize(ring->stops)) continue;
      for (const Vertex v : ring->stops) taken[v] = 1;
      visits += ring->stops.size();
      rings.push_back(*ring);
    }
    if (std::cmp_equal(visits, instance_.terminals()) &&
        std::ranges::count(taken, 1) == instance_.terminals())
      offer_if_valid(rings, "rounding");
    if (!rings.empty()) annealer_.suggest(std::move(rings));
  }

  void offer_if_valid(std::span<const Ring> rings, std::string_view source) const {
    const Parents parent = instance_.tree_of(rings);
    if (check_tree(instance_.problem(), parent).valid()) effort_.host->offer(parent, source);
  }

  // Closes the node in hand or splits it. If the work must stop, it stays in hand.
  void solve_node() {
    const std::vector<RowPtr> decisions = decode_decisions(instance_, in_hand_->prefix.decisions);
    if ((decisions.empty() || !root_solved_) && !solve_root()) return;
    if (!decisions.empty() && in_hand_->prefix.bound < effort_.host->cutoff()) {
      relaxation_->load(in_hand_->start ? *in_hand_->start : *root_,
                        std::span(decisions).subspan(in_hand_->decisions_in_start));
      tighten(decisions, kNodeTailingOff);
    }
    const bool closed = in_hand_->prefix.bound >= effort_.host->cutoff();
    if (!closed) {
      in_hand_->start = std::make_shared<const Start>(relaxation_->save());
      in_hand_->decisions_in_start = decisions.size();
      if (!effort_.carry_on()) return;
      branch(decisions);
    }
    ++nodes_;
    in_hand_.reset();
  }

  // The children get the node's bound, since strong branching proves nothing.
  void branch(std::span<const RowPtr> decisions) {
    const search::Parameters& parameters = effort_.parameters;
    const std::optional<Split> split = choose_split(
        instance_, *relaxation_, decisions,
        decisions.size() < kTopLevels ? parameters.top_candidates : parameters.candidates, effort_,
        random_);
    if (!split) {
      // Each edge that is left is demanded.
      if (const std::vector<Ring> rings = rings_along(instance_, relaxation_->edges());
          !rings.empty())
        offer_if_valid(rings, "leaf");
      return;
    }
    for (const int side : {0, 1}) {
      Node child = *in_hand_;
      child.estimate = split->estimate[side];
      child.prefix.share /= 2;
      encode_decision(side == 0 ? split->at_most : split->at_most.opposite(),
                      child.prefix.decisions);
      push(std::move(child));
    }
  }

  // While the debug tree is below the cutoff and meets a node's decisions, it must meet all that
  // the node has deduced.
  void check_debug_tree(std::span<const RowPtr> decisions) const {
    if (settings_.debug_tree.empty()) return;
    const std::vector<Ring> rings = instance_.rings_of(settings_.debug_tree);
    const auto meets = [&](const RowPtr& row) {
      double sum = 0;
      for (const Ring& ring : rings) sum += row->coefficient(instance_, ring);
      for (Vertex root = 0; root < instance_.roots(); ++root)
        sum += std::ranges::count(rings, root, &Ring::root) > 0 ? row->coefficient(root) : 0;
      return row->sign() * (sum - static_cast<double>(row->limit)) >= 0;
    };
    const Cost cost = check_tree(instance_.problem(), settings_.debug_tree).cost;
    if (cost >= effort_.host->cutoff() || !std::ranges::all_of(decisions, meets)) return;
    const auto require = [](bool holds, const std::string& deduction) {
      if (!holds) throw std::logic_error(deduction + " contradicts the debug tree");
    };
    require(relaxation_->bound() <= cost, "a bound");
    require(std::ranges::all_of(relaxation_->rows(), meets), "a row");
    for (const Ring& ring : rings) {
      ring.for_each_cable([&](Vertex u, Vertex v) {
        require(std::ranges::binary_search(relaxation_->edges(), Edge(u, v)),
                "the removal of an edge");
      });
    }
  }

  const lp::Settings settings_;
  const Instance instance_;
  search::Effort effort_;
  Random random_;
  Annealer annealer_;
  std::optional<Relaxation> relaxation_;

  /// Whether the root node has had its first bound and layout, and whether its LP is finished.
  bool opened_ = false;
  bool root_solved_ = false;
  std::optional<Start> root_;
  Frontier frontier_;
  std::optional<Node> in_hand_;
  std::int64_t pushed_ = 0;
  std::int64_t bytes_ = 0;
  std::int64_t nodes_ = 0;
};

}  // namespace

std::unique_ptr<search::Engine> make_engine(const Problem& problem, const lp::Settings& settings) {
  return std::make_unique<RingSearch>(problem, settings);
}

Tree first_layout(const Problem& problem) {
  const Instance instance(problem);
  search::Effort effort;
  Parents parent = instance.tree_of(Annealer(instance, effort, 1).construct());
  const Verdict verdict = check_tree(problem, parent);
  return verdict.valid() ? Tree{std::move(parent), verdict.cost} : Tree{};
}

}  // namespace cmst::rings
