#include "partition/engine.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "heuristic/starting_tree.hpp"
#include "partition/dive.hpp"
#include "search/effort.hpp"

namespace cmst::partition {
namespace {

using search::InPhase;
using search::Phase;
using search::Prefix;

// Measured from 40 to 250 terminals. Most nodes inherit their tree, so this is far from quadratic.
constexpr double kWorkPerNodeAndVertex = 9;
// About what heuristic::starting_tree does between two questions whether to stop.
constexpr double kWorkPerAnnealingPoll = 8e5;
// A tree that is given may be poor, so annealing gets its turn too. But that comes after about as
// much search as it takes itself, when the other workers have their prefixes.
constexpr double kWorkBeforeSecondOpinion = 1e8;

// Keeps the prefixes that wait, and one dive. The tables are built in the first step, so that a
// rank without work pays nothing and a large instance can be stopped at any moment.
template <class Key>
class PartitionEngine final : public search::Engine {
 public:
  PartitionEngine(const Problem& problem, const Settings& settings)
      : problem_(problem),
        settings_(settings),
        // A node takes at most quadratic time; this many take about a millisecond.
        stride_(std::clamp<std::int64_t>(2'500'000 / (problem.size() * problem.size()), 1, 2000)) {}

  void add(Prefix prefix) override {
    decode(problem_, prefix.decisions);
    const auto place = std::partition_point(
        waiting_.begin(), waiting_.end(), [&](const Prefix& p) { return p.share >= prefix.share; });
    waiting_.insert(place, std::move(prefix));
  }

  bool busy() const override { return !waiting_.empty() || !diving().empty(); }

  void step(search::Host& host, std::int64_t max_nodes) override {
    if (anneal_at_ && effort_.work >= *anneal_at_) anneal(host);
    if (diving().empty() && (waiting_.empty() || !start_dive(host))) return;
    const InPhase phase(effort_, Phase::kPartition);
    const std::int64_t nodes = dive_->search(host, std::min(max_nodes, stride_));
    effort_.work += kWorkPerNodeAndVertex * static_cast<double>(nodes * problem_.size());
    effort_.count(Phase::kPartition, nodes);
    nodes_ += nodes;
  }

  std::vector<Prefix> open() const override {
    std::vector<Prefix> prefixes = waiting_;
    for (const OpenNode& node : diving()) prefixes.push_back(dive_->prefix(node));
    return prefixes;
  }

  search::Outlook outlook() const override {
    search::Outlook outlook;
    for (const Prefix& prefix : waiting_) outlook.add(prefix);
    for (const OpenNode& v : diving()) outlook.add(search::Outlook{v.bound, 1, v.share});
    return outlook;
  }

  std::vector<Prefix> donate(int count) override {
    std::vector<Prefix> given;
    while (std::ssize(given) < count && waiting_.size() + diving().size() > 1) {
      if (diving().empty() || (!waiting_.empty() && waiting_[0].share >= diving()[0].share)) {
        given.push_back(std::move(waiting_.front()));
        waiting_.erase(waiting_.begin());
      } else {
        given.push_back(dive_->prefix(diving().front()));
        dive_->drop_shallowest();
      }
    }
    return given;
  }

  std::int64_t nodes() const override { return nodes_; }
  search::Statistics statistics() const override { return effort_.statistics(); }
  double elapsed() const override { return effort_.elapsed(); }

 private:
  std::span<const OpenNode> diving() const {
    return dive_ ? dive_->open() : std::span<const OpenNode>();
  }

  // Enters the smallest waiting prefix. It counts as waiting until then, and stays last, since the
  // host can only take prefixes from the front meanwhile, and never the only one.
  bool start_dive(search::Host& host) {
    const InPhase step(effort_, Phase::kOther);
    const Stop stop = [&host] {
      host.sync();
      return host.stopping();
    };
    const Prefix prefix = waiting_.back();
    const bool ready = dive_ || build_dive(stop);
    if (ready && prefix.decisions.empty()) {
      // A run that ends during the heuristic still has a bound to show.
      const Cost bound = waiting_.back().bound = std::max(prefix.bound, dive_->top_bound());
      if (bound != kNoTree) effort_.root_bound = std::min(bound, host.cutoff());
    }
    if (settings_.starting_tree && prefix.decisions.empty()) {
      anneal_at_ = kWorkBeforeSecondOpinion;
      if (host.best_cost() == kNoTree) anneal(host);
    }
    if (!ready || !dive_->enter(prefix, stop)) return false;
    waiting_.pop_back();
    return true;
  }

  void anneal(search::Host& host) {
    const InPhase phase(effort_, Phase::kAnnealing);
    anneal_at_.reset();
    const Tree tree = heuristic::starting_tree(problem_, settings_.seed, [&] {
      effort_.work += kWorkPerAnnealingPoll;
      host.sync();
      return host.stopping();
    });
    effort_.count(Phase::kAnnealing, tree.cost < host.cutoff() ? 1 : 0);
    if (tree.exists()) host.offer(tree.parent, "heuristic");
  }

  bool build_dive(const Stop& stop) {
    std::optional<Stages> stages = Stages::sort(problem_, stop);
    if (!stages) return false;
    auto dive = std::make_unique<Dive<Key>>(std::move(*stages), settings_);
    if (!dive->prepare(stop)) return false;
    dive_ = std::move(dive);
    return true;
  }

  const Problem& problem_;
  Settings settings_;
  std::int64_t stride_;
  std::vector<Prefix> waiting_;  // The largest share first.
  std::unique_ptr<Dive<Key>> dive_;
  std::int64_t nodes_ = 0;
  std::optional<double> anneal_at_;
  search::Effort effort_;
};

}  // namespace

std::unique_ptr<search::Engine> make_engine(const Problem& problem, const Settings& settings) {
  if (problem.size() * problem.terminals() / 2 < std::numeric_limits<std::uint16_t>::max()) {
    return std::make_unique<PartitionEngine<std::uint16_t>>(problem, settings);
  }
  return std::make_unique<PartitionEngine<std::uint32_t>>(problem, settings);
}

}  // namespace cmst::partition
