#include "lp/cuts/set_cuts.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <iterator>
#include <limits>
#include <numeric>
#include <unordered_set>
#include <utility>

#include "lp/cuts/growing_set.hpp"
#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// A round takes so many cuts for each vertex, and a few more. Those on arcs are sparser.
constexpr double kCutsPerVertexOnArcs = 0.5;
constexpr double kCutsPerVertex = 0.4;
constexpr int kSpareCuts = 10;
// Beside subset rows it takes only a few, from these parts of the terminals and extended families.
constexpr std::size_t kCutsBesideSubsetRows = 15;
constexpr double kSeedsBesideSubsetRows = 0.3;
constexpr double kFamiliesBesideSubsetRows = 0.2;
// A set grows to this size or to that of two subtrees, whichever is larger.
constexpr int kLargestSet = 200;
// Single flips seldom make up for more slack than this.
constexpr double kMostSlackToImprove = 0.3;
// A set with fewer than this part of the vertices has fewer arcs inside than entering.
constexpr double kSmallSet = 0.4;
constexpr double kWorkPerFlip = 130;
constexpr std::size_t kSetsRememberedPerVertex = 32;
// An extended cut on a larger set is seldom violated.
constexpr int kLargestExtended = 40;
// Where the greedy sets give too few cuts, noise finds others.
constexpr int kRetries = 2;
constexpr double kRetryNoise = 0.3;

// Cuts of one kind, and for extended cuts one fraction. The right side is about the set's demand
// times numerator / denominator.
struct Family {
  Row::Kind kind;
  Load numerator;
  Load denominator;
  /// Whether the demands are the weights.
  bool weighed = false;

  double slope() const { return static_cast<double>(numerator) / static_cast<double>(denominator); }
};

struct Candidate {
  double score;
  Family family;
  std::vector<Vertex> set;
};

SetWeights weights_of(const Network& network, const Support& support, const Family& family) {
  if (family.kind == Row::Kind::kEntering) {
    SetWeights weights = in_degree_weights(support);
    std::fill_n(weights.vertex.begin(), network.roots(), 0);
    return weights;
  }
  SetWeights weights{std::vector<double>(network.size()),
                     std::vector<double>(support.edges.size())};
  const auto numerator = static_cast<int>(family.numerator);
  const auto denominator = static_cast<int>(family.denominator);
  for (const auto& [step, value, edge] : support.flows) {
    double entering = 0;
    double leaving = 0;
    if (family.kind == Row::Kind::kMultistar) {
      entering = 1 - family.slope() * static_cast<double>(network.demand(step.tail));
      leaving = family.slope() * static_cast<double>(network.demand(step.head));
    } else {
      const int whole = step.level * numerator / denominator;
      leaving = whole;
      entering = whole + (whole * denominator == step.level * numerator ? 0 : 1);
    }
    weights.vertex[step.head] += value * entering;
    weights.vertex[step.tail] -= value * leaving;
    if (edge != Support::kRootEdge) weights.edge[edge] += value * (entering - leaving);
  }
  return weights;
}

// Grows a set greedily from a terminal, or from a root of limited load, and improves the most
// promising stages by single flips.
class FamilySearch {
 public:
  FamilySearch(const Network& network, const Support& support, const Family& family,
               SetWeights weights, double least_violation)
      : least_violation_(least_violation),
        roots_(network.roots()),
        demands_(family.weighed ? network.net_weights() : network.net_demands()),
        capacity_(family.weighed ? network.top_level() : network.capacity()),
        family_(family),
        slope_(family.slope()),
        weights_(std::move(weights)),
        set_(demands_, support, weights_),
        visited_(std::bit_ceil(kSetsRememberedPerVertex * demands_.size())) {}

  void grow_from(Vertex seed, int largest, double noise, Random& random,
                 std::vector<Candidate>& found) {
    set_.clear();
    peaks_.clear();
    from_root_ = seed < roots_;
    double last_right_side = -1;
    for (Vertex v = seed; v != kNoVertex && std::ssize(set_.members()) < largest;
         v = set_.best_neighbour(slope_, noise, random)) {
      set_.flip(v);
      ++steps_;
      const std::uint64_t hash = set_.hash();
      if (noise == 0 && std::exchange(visited_[hash & (visited_.size() - 1)], hash) == hash) break;
      const double right = right_side(set_.demand());
      const Peak peak{right - set_.left_side(), set_.members().size()};
      if (peaks_.empty() || (family_.kind == Row::Kind::kEntering && right != last_right_side)) {
        peaks_.push_back(peak);
      } else if (peak.violation > peaks_.back().violation + 1e-6) {
        peaks_.back() = peak;
      }
      last_right_side = right;
    }
    order_ = set_.members();
    set_.clear();
    std::size_t size = 0;
    for (const Peak& peak : peaks_) {
      if (peak.violation < -kMostSlackToImprove) continue;
      for (; !improvements_.empty(); improvements_.pop_back()) set_.flip(improvements_.back());
      while (size < peak.size) set_.flip(order_[size++]);
      while (improve()) ++steps_;
      const double violation = right_side(set_.demand()) - set_.left_side();
      if (violation > least_violation_ && reported_.insert(set_.hash()).second) {
        found.push_back({violation * weight(), family_, set_.members()});
      }
    }
    improvements_.clear();
  }

  int steps() const { return steps_; }

 private:
  struct Peak {
    double violation;
    std::size_t size;
  };

  double right_side(Load demand) const {
    const double exact = slope_ * static_cast<double>(demand);
    if (family_.kind == Row::Kind::kMultistar) return exact;
    if (from_root_) return std::ceil(exact - 1e-9);
    return static_cast<double>(static_cast<Load>(std::max(exact - 1e-9, 0.0)) + 1);
  }

  // Cuts with large coefficients or large sets make the LP slower for the same violation.
  double weight() const {
    constexpr double kDensityExponent = -0.25;
    const double steepness = slope_ * static_cast<double>(capacity_);
    return std::pow(steepness * static_cast<double>(set_.members().size()), kDensityExponent);
  }

  bool improve() {
    Vertex best = kNoVertex;
    double most = right_side(set_.demand()) + 1e-6;
    const auto consider = [&](Vertex v, int sign) {
      const double gain = right_side(set_.demand() + sign * demands_[v]) - sign * set_.rise(v);
      if (gain > most) {
        most = gain;
        best = v;
      }
    };
    for (const Vertex v : set_.frontier()) consider(v, 1);
    if (set_.members().size() > 1) {
      for (const Vertex v : set_.members()) consider(v, -1);
    }
    if (best != kNoVertex) set_.flip(improvements_.emplace_back(best));
    return best != kNoVertex;
  }

  double least_violation_;
  int roots_;
  const std::vector<Load>& demands_;
  Load capacity_;
  Family family_;
  double slope_;
  SetWeights weights_;
  GrowingSet set_;
  std::vector<Peak> peaks_;
  std::vector<Vertex> order_;
  /// The flips since the last peak.
  std::vector<Vertex> improvements_;
  /// The hashes of recent sets, from which growth would only repeat itself.
  std::vector<std::uint64_t> visited_;
  std::unordered_set<std::uint64_t> reported_;
  int steps_ = 0;
  bool from_root_ = false;
};

// For a small capacity, every fraction with a denominator up to it. For a large one, the fractions
// that waste nothing on a full subtree, and some at random.
std::vector<Family> extended_families(Load capacity, Random& random) {
  constexpr Load kSmallCapacity = 12;
  constexpr int kRandomFractions = 10;
  constexpr Load kLargestRandomNumerator = 8;
  std::vector<Family> families;
  const auto add = [&](Load numerator, Load denominator) {
    families.push_back({Row::Kind::kExtended, numerator, denominator, true});
  };
  if (capacity <= kSmallCapacity) {
    for (Load b = 2; b <= capacity; ++b) {
      for (Load a = b == capacity ? 2 : 1; a < b; ++a) {
        if (std::gcd(a, b) == 1) add(a, b);
      }
    }
    return families;
  }
  for (Load a = 2; a < kSmallCapacity; ++a) add(a, capacity);
  for (int i = 0; i < kRandomFractions; ++i) {
    const Load b = random.between(capacity / 2, capacity - 1);
    add(random.between(1, std::min(b - 1, kLargestRandomNumerator)), b);
  }
  return families;
}

Row row_of(const Network& network, Formulation formulation, Candidate candidate) {
  const auto [kind, numerator, denominator, weighed] = candidate.family;
  if (kind == Row::Kind::kMultistar) return multistar_cut(network, std::move(candidate.set));
  if (kind == Row::Kind::kExtended) {
    return extended_cut(network, std::move(candidate.set), static_cast<int>(numerator),
                        static_cast<int>(denominator));
  }
  const Form form = sparser_form(network, formulation, candidate.set);
  return capacity_cut(network, std::move(candidate.set), form);
}

// Two sets that share this part of their union do the same work.
bool alike(const Row& row, const std::vector<Vertex>& set) {
  constexpr double kShared = 0.8;
  int shared = 0;
  for (const Vertex v : set) shared += row.times[v];
  return shared > kShared * static_cast<double>(row.set.size() + set.size() - shared);
}

Phase phase_of(const Family& family) {
  if (family.kind == Row::Kind::kEntering) return Phase::kCapacityCuts;
  return family.kind == Row::Kind::kMultistar ? Phase::kMultistarCuts : Phase::kExtendedCuts;
}

std::vector<RowPtr> best_cuts(const Network& network, Formulation formulation,
                              std::vector<Candidate> found, std::size_t most, Effort& effort) {
  sort_falling(found, &Candidate::score);
  std::vector<RowPtr> cuts;
  for (Candidate& candidate : found) {
    if (cuts.size() == most) break;
    if (std::ranges::any_of(cuts, [&](const RowPtr& cut) { return alike(*cut, candidate.set); })) {
      continue;
    }
    effort.count(phase_of(candidate.family), 1);
    cuts.push_back(std::make_shared<const Row>(row_of(network, formulation, std::move(candidate))));
  }
  return cuts;
}

}  // namespace

Form sparser_form(const Network& network, Formulation formulation, const std::vector<Vertex>& set) {
  const bool small = std::ssize(set) < kSmallSet * network.size();
  return !formulation.subtrees && small ? Form::kInside : Form::kEntering;
}

std::vector<RowPtr> separate_set_cuts(const Network& network, Formulation formulation,
                                      bool beside_subset_rows, const Support& support,
                                      Random& random, Effort& effort) {
  const Parameters& parameters = effort.parameters;
  const int n = network.size();
  const auto wanted = static_cast<std::size_t>(
      (formulation.subtrees ? kCutsPerVertex : kCutsPerVertexOnArcs) * n + kSpareCuts);
  std::vector<Candidate> found;
  // The families are of one kind. If they are fewer than the threads, their seeds are divided too.
  const auto search = [&](const std::vector<Family>& families, int largest, double noise) {
    if (families.empty()) return;
    const InPhase phase(effort, phase_of(families.front()));
    const int parts = std::max(effort.hands() / static_cast<int>(families.size()), 1);
    const std::uint64_t seed = random.next();
    std::vector<std::vector<Candidate>> found_by(families.size() * parts);
    effort.share(static_cast<int>(found_by.size()), [&](int item, Effort& own) {
      const Family& family = families[item / parts];
      Random own_random(Random(seed + item).next());
      FamilySearch growth(network, support, family, weights_of(network, support, family),
                          parameters.least_violation);
      for (Vertex v = network.roots() + item % parts; v < n && own.carry_on(); v += parts) {
        if (beside_subset_rows && !own_random.chance(kSeedsBesideSubsetRows)) continue;
        const int steps = growth.steps();
        growth.grow_from(v, largest, noise, own_random, found_by[item]);
        own.work += kWorkPerFlip * (growth.steps() - steps);
      }
    });
    for (auto& some : found_by) std::ranges::move(some, std::back_inserter(found));
  };
  const int largest = std::max(kLargestSet, static_cast<int>(2 * network.subtree_size()));
  const Family capacity{Row::Kind::kEntering, 1, network.heaviest_subtree()};
  if (parameters.capacity_cuts) {
    search({capacity}, largest, 0);
    if (!network.weighs_exactly())
      search({{Row::Kind::kEntering, 1, network.top_level(), true}}, largest, 0);
  }
  if (!formulation.subtrees && parameters.multistar_cuts) {
    search({{Row::Kind::kMultistar, 1, network.capacity()}}, largest, 0);
  }
  if (formulation.subtrees && parameters.extended_cuts) {
    std::vector<Family> families;
    for (const Family& family : extended_families(network.top_level(), random)) {
      if (!beside_subset_rows || random.chance(kFamiliesBesideSubsetRows))
        families.push_back(family);
    }
    search(families, kLargestExtended, 0);
  }
  const int retries = parameters.capacity_cuts && !beside_subset_rows ? kRetries : 0;
  for (int retry = 0; retry < retries && found.size() < wanted; ++retry)
    search({capacity}, largest, kRetryNoise);

  const std::size_t most = beside_subset_rows ? std::min(wanted, kCutsBesideSubsetRows) : wanted;
  return best_cuts(network, formulation, std::move(found), most, effort);
}

std::vector<RowPtr> separate_district_cuts(const Network& network, Formulation formulation,
                                           std::span<const Share> solution, Random& random,
                                           Effort& effort) {
  // A root has few such sets, and each row is dense. Noise finds more of the capacity cuts.
  constexpr std::size_t kMostDistrictCuts = 10;
  constexpr int kGrowthsForCapacity = 8;
  constexpr int kGrowthsForExtended = 2;
  std::vector<Vertex> limited;
  for (Vertex root = 0; root < network.roots(); ++root) {
    if (-network.net_demands()[root] < network.total_demand()) limited.push_back(root);
  }
  const bool sums_fit =
      network.total_demand() <= std::numeric_limits<Load>::max() / network.roots();
  if (limited.empty() || !sums_fit) return {};
  std::vector<Family> families;
  if (formulation.subtrees && effort.parameters.extended_cuts)
    families = extended_families(network.top_level(), random);
  if (effort.parameters.capacity_cuts)
    families.push_back({Row::Kind::kEntering, 1, network.heaviest_subtree()});

  const Support support(network, solution, true);
  std::vector<Candidate> found;
  for (const Family& family : families) {
    FamilySearch growth(network, support, family, weights_of(network, support, family),
                        effort.parameters.least_violation);
    const int growths =
        family.kind == Row::Kind::kEntering ? kGrowthsForCapacity : kGrowthsForExtended;
    for (const Vertex root : limited) {
      for (int i = 0; i < growths && effort.carry_on(); ++i)
        growth.grow_from(root, network.size(), i == 0 ? 0 : kRetryNoise, random, found);
    }
    effort.work += kWorkPerFlip * growth.steps();
  }
  return best_cuts(network, formulation, std::move(found), kMostDistrictCuts, effort);
}

std::vector<std::vector<Vertex>> small_violated_sets(const Network& network, const Support& support,
                                                     const SetWeights& weights, int numerator,
                                                     Random& random, Effort& effort) {
  // Larger sets and more of them slow each use of the cuts, for little gain.
  constexpr double kSubtreesPerSet = 2;
  constexpr int kSetsPerTerminal = 2;
  // A running mean is off by nearly this much on its own.
  constexpr double kClearViolation = 0.15;
  const int n = network.size();
  const int largest = static_cast<int>(kSubtreesPerSet * network.subtree_size()) + 2;
  std::vector<Candidate> found;
  FamilySearch growth(network, support,
                      numerator == 1
                          ? Family{Row::Kind::kEntering, 1, network.capacity()}
                          : Family{Row::Kind::kExtended, numerator, network.top_level(), true},
                      weights, kClearViolation);
  for (Vertex v = network.roots(); v < n && effort.carry_on(); ++v)
    growth.grow_from(v, largest, 0, random, found);
  effort.work += kWorkPerFlip * growth.steps();

  sort_falling(found, &Candidate::score);
  std::vector<int> uses(n, 0);
  std::vector<std::vector<Vertex>> sets;
  for (Candidate& candidate : found) {
    if (std::ranges::any_of(candidate.set, [&](Vertex v) { return uses[v] >= kSetsPerTerminal; }))
      continue;
    for (const Vertex v : candidate.set) ++uses[v];
    std::ranges::sort(sets.emplace_back(std::move(candidate.set)));
  }
  return sets;
}

}  // namespace cmst::lp
