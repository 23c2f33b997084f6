#include "lp/primal/regions.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <unordered_map>
#include <utility>

#include "lp/primal/merge.hpp"

namespace cmst::lp {
namespace {

// The first regions hold a few subtrees, and enough terminals to be worth a solver's start.
constexpr double kFirstSubtrees = 3;
constexpr double kFirstTerminals = 24;
// A larger region is little easier than the whole.
constexpr double kLargestPart = 0.45;
// What a region may take for each pair of its terminals: about twice what a proof usually does,
// which grows with the subtrees' size.
constexpr double kWorkPerPair = 3e4;
constexpr double kWorkPerPairAndSize = 3e3;
// A sweep that gains nothing makes regions grow by about this part. A gain, or a region that could
// not be proven, takes back several times what a fruitless one adds.
constexpr double kGrowthPerSweep = 0.5;
constexpr double kSetback = 1.5;
// The nearest part of a region counts as covered; its rim still gains from another centre.
constexpr double kCore = 0.4;
// Distances are stretched by up to this part, so that a centre does not always give one region.
constexpr double kNoise = 0.5;
// Gathering a region and setting up its problem, for each pair of its terminals.
constexpr double kSetUpPerPair = 100;
// An offer costs every rank time linear in the terminals, so there is so much work between two.
constexpr double kWorkPerOfferedTerminal = 4000;
constexpr double kWorkPerMergedTerminal = 100;
// Under rules the rest of the tree is tallied too, and the whole is checked after a gain.
constexpr double kWorkPerCutTerminal = 1000;
constexpr double kWorkPerCheckedTerminal = 3000;
// Limits the memory of a long run.
constexpr std::size_t kMostRemembered = 1'000'000;

}  // namespace

Regions::Regions(const Network& network, const heuristic::Landscape& landscape, Effort& effort,
                 Random& random, RegionSolver solver)
    : network_(network),
      landscape_(landscape),
      effort_(effort),
      random_(random),
      solver_(std::move(solver)),
      cutter_(landscape),
      size_(std::max(kFirstTerminals, kFirstSubtrees * network.subtree_size())),
      least_size_(size_) {}

double Regions::largest_size() const {
  return std::min<double>(effort_.parameters.region_terminals, kLargestPart * network_.terminals());
}

bool Regions::applies() const {
  return solver_ && effort_.parameters.regions && effort_.host->best_cost() != kNoTree &&
         least_size_ <= largest_size();
}

void Regions::link(Vertex v) {
  if (!network_.is_root(tree_.parent[v])) children_[tree_.parent[v]].push_back(v);
}

void Regions::catch_up() {
  search::Host& host = *effort_.host;
  if (host.best_cost() < merged_cost_) {
    tree_ = merge_trees(network_.problem(), host.incumbent(), tree_);
    children_.resize(network_.size());
    for (std::vector<Vertex>& children : children_) children.clear();
    for (Vertex v = network_.roots(); v < network_.size(); ++v) link(v);
    effort_.work += kWorkPerMergedTerminal * network_.size();
  }
  const bool due = effort_.work - offered_at_ > kWorkPerOfferedTerminal * network_.size();
  if (tree_.cost < host.best_cost() && (due || host.stopping())) {
    host.offer(tree_.parent, "region");
    offered_at_ = effort_.work;
  }
  merged_cost_ = host.best_cost();
}

Vertex Regions::next_centre() {
  while (!centres_.empty() && covered_[centres_.back()] != 0) centres_.pop_back();
  if (centres_.empty()) {
    centres_.resize(network_.terminals());
    std::iota(centres_.begin(), centres_.end(), network_.roots());
    random_.shuffle(centres_);
    covered_.assign(network_.size(), 0);
  }
  return centres_.back();
}

// The roots, and whole subtrees in the order in which a search from the centre meets them.
std::vector<Vertex> Regions::gather(Vertex centre) {
  const Contraction& contraction = landscape_.contraction();
  std::vector<Vertex> region(network_.roots());
  std::iota(region.begin(), region.end(), kRoot);
  std::unordered_set<Vertex> seen{centre};
  std::unordered_set<Vertex> gates;
  using Way = std::pair<double, Vertex>;
  std::priority_queue<Way, std::vector<Way>, std::greater<>> ways;
  ways.emplace(0, centre);
  for (int met = 0; !ways.empty() && std::ssize(region) - network_.roots() + 1 <= size_; ++met) {
    const auto [length, v] = ways.top();
    ways.pop();
    if (met < kCore * size_) covered_[v] = 1;
    Vertex gate = v;
    while (!network_.is_root(tree_.parent[gate])) gate = tree_.parent[gate];
    if (gates.insert(gate).second) {
      region.push_back(gate);
      for (std::size_t i = region.size() - 1; i < region.size(); ++i) {
        region.insert(region.end(), children_[region[i]].begin(), children_[region[i]].end());
      }
    }
    for (const Vertex near : landscape_.neighbours(contraction.contract(v))) {
      const Vertex u = contraction.expand(near);
      if (!seen.insert(u).second) continue;
      const double way = std::min(length + landscape_.cost(contraction.contract(v), near),
                                  landscape_.cost(contraction.contract(centre), near));
      ways.emplace(way * (1 + kNoise * random_.unit()), u);
    }
  }
  return region;
}

// Returns what the whole tree saves by the region's new parents, which may be nothing under rules.
Cost Regions::adopt(const std::vector<Vertex>& region, const Parents& parent, Cost gain) {
  const auto terminals = std::span(region).subspan(network_.roots());
  const Parents before = network_.canonical() ? Parents() : tree_.parent;
  for (Vertex i = network_.roots(); i < std::ssize(region); ++i)
    tree_.parent[region[i]] = region[parent[i]];
  if (!network_.canonical()) {
    const Verdict verdict = check_tree(network_.problem(), tree_.parent);
    effort_.work += kWorkPerCheckedTerminal * network_.size();
    gain = verdict.valid() ? std::max<Cost>(0, tree_.cost - verdict.cost) : 0;
    if (gain == 0) tree_.parent = before;
  }
  for (const Vertex v : terminals) children_[v].clear();
  for (const Vertex v : terminals) link(v);
  tree_.cost -= gain;
  return gain;
}

Cost Regions::improve() {
  catch_up();
  const std::vector<Vertex> region = gather(next_centre());
  const auto size = static_cast<double>(region.size());
  effort_.work += kSetUpPerPair * size * size;
  std::unordered_map<Vertex, Vertex> place{{kNoVertex, kNoVertex}};
  for (Vertex i = 0; i < std::ssize(region); ++i) place[region[i]] = i;
  Tree part;
  std::uint64_t hash = 0;
  for (const Vertex v : region) {
    part.parent.push_back(place.at(tree_.parent[v]));
    hash ^= Random(Random(v).next() + tree_.parent[v]).next();
  }
  if (tried_.size() == kMostRemembered) tried_.clear();

  Cost gain = 0;
  bool proven = true;
  // One subtree of many light terminals can be far larger than the others.
  if (size <= 2 * effort_.parameters.region_terminals && !tried_.contains(hash)) {
    const WorkLimit limit(
        effort_, size * size * (kWorkPerPair + kWorkPerPairAndSize * network_.subtree_size()));
    const Problem problem = cutter_.cut(tree_.parent, region);
    if (!network_.canonical()) effort_.work += kWorkPerCutTerminal * network_.size();
    const Cost before = part.cost = check_tree(problem, part.parent).cost;
    proven = solver_(problem, part, effort_);
    gain = before - part.cost;
    if (proven) tried_.insert(hash);
  }
  if (gain > 0) gain = adopt(region, part.parent, gain);
  resize(proven, gain > 0);
  catch_up();
  return gain;
}

void Regions::resize(bool proven, bool improved) {
  const double part_of_sweep = kCore * size_ / network_.terminals();
  size_ *= 1 + kGrowthPerSweep * part_of_sweep * (proven && !improved ? 1 : -kSetback);
  size_ = std::clamp(size_, least_size_, largest_size());
}

}  // namespace cmst::lp
