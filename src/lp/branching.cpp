#include "lp/branching.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>
#include <utility>

#include "lp/cuts/growing_set.hpp"
#include "lp/cuts/rule_rows.hpp"
#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// These limit the memory of a long run, and the size of a donation.
constexpr std::size_t kMostPseudocosts = 200'000;
constexpr std::size_t kMostShared = 2000;
// A candidate's worth changes as the search goes down, so older trials fade.
constexpr int kTrialsRemembered = 4;
// As parts of the gap: a side that gains nothing must not hide the other's gain, and one that is
// closed gains no more by rising further.
constexpr double kLeastRise = 1e-3;
constexpr double kMostRise = 1.2;
constexpr double kLeastGapSeen = 1e-6;
// A value nearer than this to a whole number is the solver's noise.
constexpr double kLeastFraction = 1e-3;
// Demanding an edge also removes those that clash with it, so each of them adds to its promise.
constexpr double kPerClash = 2;

double fraction(double value) { return value - std::floor(value); }
double balance(double value) { return std::min(fraction(value), 1 - fraction(value)); }

std::vector<Support::Edge> edges_to_decide(const Network& network, const Support& support,
                                           std::span<const Share> solution) {
  std::vector<Support::Edge> edges = support.edges;
  if (!is_decided_on(network, kRoot)) return edges;
  for (const auto& [link, value, load] : uses_of(network, solution)) {
    if (network.is_root(link.parent)) edges.push_back({link.parent, link.child, value});
  }
  return edges;
}

}  // namespace

// Grows sets greedily from random terminals, and keeps of each the stage whose in-degree is nearest
// to half off what its demand needs. A decision on such a set says how many subtrees serve a
// region.
std::vector<Brancher::Candidate> Brancher::fractional_sets(const Support& support) {
  // Enough sets to fill a shortlist, each grown with a little noise, and clearly fractional.
  constexpr int kMostSeeds = 100;
  constexpr std::size_t kLargestSet = 200;
  constexpr double kGrowthNoise = 0.05;
  constexpr double kLeastBalance = 0.2;
  // What the best balance and the most noise give, so that no larger set can do better.
  constexpr double kMostPromise = 0.75;
  const SetWeights weights = in_degree_weights(support);
  GrowingSet set(network_.demands(), support, weights);
  std::vector<Candidate> candidates;
  const int seeds = std::min(network_.terminals(), kMostSeeds);
  for (int i = 0; i < seeds; ++i) {
    set.clear();
    Candidate best{{}, 0, 0, 0};
    for (Vertex v = network_.roots() + random_.below(network_.terminals());
         v != kNoVertex && set.members().size() < kLargestSet;
         v = set.best_neighbour(0, kGrowthNoise, random_)) {
      set.flip(v);
      if (best.promise * std::sqrt(set.members().size()) > kMostPromise) break;
      const double spare =
          set.left_side() - static_cast<double>(network_.subtrees_for(set.demand()));
      if (set.members().size() < 3 || std::abs(spare) > 1 ||
          balance(set.left_side()) < kLeastBalance)
        continue;
      const double promise =
          balance(set.left_side()) * (1 + 0.5 * random_.unit()) / std::sqrt(set.members().size());
      if (promise > best.promise) best = {set.members(), set.hash(), set.left_side(), promise};
    }
    if (best.set.empty()) continue;
    std::ranges::sort(best.set);
    candidates.push_back(std::move(best));
  }
  return candidates;
}

// The in-degree of all terminals together is the number of subtrees. Where the root is far, one
// more costs so much that no other decision matters until this one is made.
std::optional<Brancher::Candidate> Brancher::subtree_count(const Support& support) const {
  Candidate all{network_.all_terminals(), 0, 0};
  for (const Support::Flow& flow : support.flows)
    all.in_degree += network_.is_root(flow.step.tail) ? flow.value : 0;
  return balance(all.in_degree) > kLeastFraction && all.set.size() > 1 ? std::optional(all)
                                                                       : std::nullopt;
}

// The rules' limits on a root are often met by a part of a feeder, which no edge or set settles.
std::vector<Brancher::Candidate> Brancher::feeder_counts(const Support& support) const {
  // The most fractional few stand for all.
  constexpr std::size_t kMostCounts = 4;
  if (network_.roots() == 1) return {};
  std::vector<Candidate> counts;
  counts.reserve(network_.roots());
  for (Vertex root = 0; root < network_.roots(); ++root)
    counts.push_back({{root}, Random(~static_cast<std::uint64_t>(root)).next(), 0});
  for (const Support::Flow& flow : support.flows) {
    if (network_.is_root(flow.step.tail)) counts[flow.step.tail].in_degree += flow.value;
  }
  std::erase_if(counts, [](const Candidate& c) { return balance(c.in_degree) <= kLeastFraction; });
  sort_falling(counts, [](const Candidate& c) { return balance(c.in_degree); });
  counts.resize(std::min(counts.size(), kMostCounts));
  return counts;
}

// How much the solution has of the edges that clash with this one.
double Brancher::clashing(Link edge, std::span<const Support::Edge> used) {
  if (!network_.has_clashes()) return 0;
  double sum = 0;
  for (const auto& [u, v, value] : used) sum += network_.clash(edge, {u, v}) ? value : 0;
  effort_.work += kWorkPerClash * static_cast<double>(used.size());
  return sum;
}

// The LP's value in each decision's two children, after some pivots. Where edges clash, the child
// that demands one gets a second try, without all that cannot stand beside it.
std::vector<double> Brancher::probe(Relaxation& relaxation, std::span<const Decision> decisions) {
  std::vector<RowPtr> rows;
  for (const Decision& at_most : decisions) {
    rows.push_back(at_most.row(network_, relaxation.domain().formulation));
    rows.push_back(at_most.opposite().row(network_, relaxation.domain().formulation));
  }
  std::vector<std::size_t> tried_again;
  for (std::size_t d = 0; d < decisions.size() && network_.has_clashes(); ++d) {
    if (!decisions[d].demands_edge()) continue;
    const Link edge{decisions[d].set[0], decisions[d].set[1]};
    tried_again.push_back(2 * d);
    rows.push_back(barring_row(network_, relaxation.program().columns(), [&](Link link) {
      effort_.work += kWorkPerClash;
      const bool rival = network_.is_root(edge.parent) && link.child == edge.child && link != edge;
      return rival || network_.clash(edge, link);
    }));
  }
  std::vector<double> values =
      relaxation.program().probe(rows, effort_.parameters.candidate_pivots);
  for (std::size_t i = 0; i < tried_again.size(); ++i)
    values[tried_again[i]] = std::max(values[tried_again[i]], values[2 * decisions.size() + i]);
  return values;
}

// Half of the candidates are those with the best pseudocosts. The others are sets and edges that
// have none yet, in turn.
std::vector<Brancher::Candidate> Brancher::shortlist(const Relaxation& relaxation, int trials) {
  const Support support(network_, relaxation.solution());
  std::vector<Candidate> edges;
  const std::vector<Support::Edge> used = edges_to_decide(network_, support, relaxation.solution());
  for (const auto& [u, v, value] : used) {
    if (value < kLeastFraction || value > 1 - kLeastFraction) continue;
    const double length = 1 + static_cast<double>(network_.problem().cost(u, v));
    edges.push_back(
        {{u, v},
         Random(u).next() ^ Random(v).next(),
         2 - value,
         balance(value) * std::sqrt(length) * (1 + kPerClash * clashing({u, v}, used))});
  }
  std::array<std::vector<Candidate>, 3> lists;
  for (auto& group : {edges, fractional_sets(support)}) {
    for (Candidate candidate : group) {
      const auto known = pseudocosts_.find(candidate.hash);
      if (known == pseudocosts_.end()) {
        lists[candidate.set.size() == 2 ? 1 : 2].push_back(std::move(candidate));
        continue;
      }
      const double part = fraction(candidate.in_degree);
      candidate.promise = known->second.rise[0] * part * known->second.rise[1] * (1 - part);
      lists[0].push_back(std::move(candidate));
    }
  }
  for (auto& list : lists) sort_rising(list, &Candidate::promise);
  std::vector<Candidate> chosen;
  for (int turn = 0; turn < 8 * trials && std::ssize(chosen) < trials; ++turn) {
    std::vector<Candidate>& list = lists[std::array{0, 2, 0, 1}[turn % 4]];
    if (list.empty()) continue;
    if (std::ranges::count(chosen, list.back().hash, &Candidate::hash) == 0) {
      chosen.push_back(std::move(list.back()));
    }
    list.pop_back();
  }
  if (std::optional<Candidate> all = subtree_count(support)) {
    std::erase_if(chosen, [&](const Candidate& grown) { return grown.set == all->set; });
    chosen.push_back(std::move(*all));
  }
  for (Candidate& count : feeder_counts(support)) chosen.push_back(std::move(count));
  // Only a failed solve suggests a set again, and deciding it twice would never end.
  std::erase_if(chosen, [&](const Candidate& candidate) {
    return std::ranges::any_of(relaxation.decisions(), [&](const Decision& made) {
      return made.set == candidate.set &&
             (made.at_least ? candidate.in_degree < made.limit : candidate.in_degree > made.limit);
    });
  });
  return chosen;
}

std::vector<Split> Brancher::choose(Relaxation& relaxation, int trials, int count) {
  const InPhase phase(effort_, Phase::kBranching);
  const std::vector<Candidate> candidates = shortlist(relaxation, trials);
  effort_.count(Phase::kBranching, std::ssize(candidates));
  if (candidates.empty()) return any_open_edge(relaxation);
  std::vector<Decision> decisions;
  decisions.reserve(candidates.size());
  for (const Candidate& candidate : candidates)
    decisions.push_back({candidate.set, false, static_cast<int>(candidate.in_degree)});
  const double value = relaxation.program().value();
  const std::vector<double> values = probe(relaxation, decisions);
  const double gap = std::max(relaxation.gap(), kLeastGapSeen);
  std::vector<std::pair<double, std::size_t>> ranking;
  for (std::size_t c = 0; c < candidates.size(); ++c) {
    const auto rise = [&](int side) {
      return std::clamp(values[2 * c + side] - value, gap * kLeastRise, gap * kMostRise);
    };
    const double part = fraction(candidates[c].in_degree);
    record(candidates[c].hash, {rise(0) / part, rise(1) / (1 - part)});
    latest_.push_back(candidates[c].hash);
    if (latest_.size() > kMostShared) latest_.pop_front();
    ranking.emplace_back(-rise(0) * rise(1), c);
  }
  std::ranges::sort(ranking);

  std::vector<Split> splits;
  std::set<Vertex> taken;
  for (const auto& [score, c] : ranking) {
    const std::vector<Vertex>& set = candidates[c].set;
    // The count of all subtrees says little about any one place.
    const bool local = std::ssize(set) < network_.terminals();
    if (local && std::ranges::any_of(set, [&](Vertex v) { return taken.contains(v); })) continue;
    splits.push_back({decisions[c], {values[2 * c] - value, values[2 * c + 1] - value}});
    if (std::ssize(splits) == count) break;
    if (local) taken.insert(set.begin(), set.end());
  }
  return splits;
}

void Brancher::record(std::uint64_t hash, const std::array<double, 2>& rise) {
  if (pseudocosts_.size() > kMostPseudocosts) pseudocosts_.clear();
  Pseudocost& pseudocost = pseudocosts_[hash];
  pseudocost.count = std::min(pseudocost.count + 1, kTrialsRemembered);
  for (const int side : {0, 1})
    pseudocost.rise[side] += (rise[side] - pseudocost.rise[side]) / pseudocost.count;
}

std::vector<std::int64_t> Brancher::pseudocosts() const {
  std::vector<std::int64_t> numbers;
  for (const std::uint64_t hash : std::set(latest_.begin(), latest_.end())) {
    const auto known = pseudocosts_.find(hash);
    if (known == pseudocosts_.end()) continue;
    numbers.push_back(static_cast<std::int64_t>(hash));
    for (const double rise : known->second.rise)
      numbers.push_back(std::bit_cast<std::int64_t>(rise));
  }
  return numbers;
}

void Brancher::learn(std::span<const std::int64_t> pseudocosts) {
  for (; pseudocosts.size() >= 3; pseudocosts = pseudocosts.subspan(3)) {
    record(pseudocosts[0],
           {std::bit_cast<double>(pseudocosts[1]), std::bit_cast<double>(pseudocosts[2])});
  }
}

// The solution is whole, or there is none, and yet the bound does not close the node: the solver
// failed, or costs differ by less than it can see. Any open edge will do, the solution's first.
std::vector<Split> Brancher::any_open_edge(const Relaxation& relaxation) const {
  std::set<std::vector<Vertex>> decided;
  for (const Decision& decision : relaxation.decisions()) {
    if (decision.demands_edge() || decision.forbids_edge()) decided.insert(decision.set);
  }
  std::vector<Split> split;
  const auto take = [&](Vertex u, Vertex v) {
    std::vector<Vertex> ends{std::min(u, v), std::max(u, v)};
    if (!is_decided_on(network_, u) || decided.contains(ends)) return false;
    split.push_back({{std::move(ends), false, 1}, {0, 0}});
    return true;
  };
  for (const Share& share : relaxation.solution()) {
    for (const Step& step : *share.column) {
      if (take(step.tail, step.head)) return split;
    }
  }
  for (const Arc& arc : relaxation.domain().arcs->all()) {
    if (take(arc.tail, arc.head)) return split;
  }
  return split;
}

}  // namespace cmst::lp
