#include "lp/cuts/subset_rows.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// A round's new rows. Each makes an enumeration longer, and a pool only a little slower to price.
constexpr double kRowsPerVertexOnPool = 0.3;
constexpr double kRowsPerVertex = 0.15;
constexpr int kSpareRows = 10;
constexpr double kWorkPerSubtree = 14;
constexpr double kLeastSubsetViolation = 0.05;
// Rows on three terminals are the strongest and cheapest, so they get more tries and go first.
constexpr int kTriesForTriples = 6;
constexpr int kTriesForOthers = 2;
constexpr double kScoreOfOthers = 0.8;
// A pattern is given up once it has taken so many seeds for each cut that it has found.
constexpr std::size_t kFruitlessSeeds = 20;
// A round's rows are spread out: so many at most have one terminal.
constexpr int kRowsPerTerminal = 4;

// How often each terminal of a cut counts, and the denominator.
struct Pattern {
  std::vector<int> times;
  int denominator;
};

struct SubsetCut {
  double score;
  std::vector<Vertex> set;
  int denominator;
};

// Fills a pattern's places with terminals, then swaps one at a time while the violation grows.
class PatternSearch {
 public:
  PatternSearch(int vertices, std::span<const Share> solution)
      : through_(vertices), gain_(vertices), touched_(vertices + 1), seen_(solution.size(), 0) {
    for (const Share& share : solution) {
      if (share.value > 1 - 1e-6) continue;
      for (const Step& step : *share.column) {
        through_[step.head].push_back(static_cast<int>(shares_.size()));
      }
      shares_.push_back({terminals_of(*share.column), share.value});
    }
  }

  bool fractional(Vertex v) const { return !through_[v].empty(); }
  double work() const { return work_; }

  // The violation of the best cut found around the seed, whose set goes to `set`.
  double search(const Pattern& pattern, Vertex seed, Random& random, std::vector<Vertex>& set) {
    const int places = static_cast<int>(pattern.times.size());
    if (denominator_ != pattern.denominator) {
      denominator_ = pattern.denominator;
      for (int count = 0; count < std::ssize(wholes_); ++count)
        wholes_[count] = count / denominator_;
    }
    count_.assign(shares_.size(), 0);
    total_ = 0;
    chosen_.assign(places, seed);
    put(seed, pattern.times[0]);
    for (int p = 1; p < places; ++p) {
      chosen_[p] = random_mate(chosen_[random.below(p)], random);
      if (chosen_[p] == kNoVertex) return 0;
      put(chosen_[p], pattern.times[p]);
    }
    for (int p = places - 1, idle = 0; idle < places; p = (p + places - 1) % places) {
      put(chosen_[p], -pattern.times[p]);
      const Vertex best = best_for(p, pattern.times[p]);
      idle = best == chosen_[p] ? idle + 1 : 1;
      put(chosen_[p] = best, pattern.times[p]);
    }
    set.clear();
    for (int p = 0; p < places; ++p) set.insert(set.end(), pattern.times[p], chosen_[p]);
    std::ranges::sort(set);
    const auto allowed = std::ssize(set) / denominator_;
    return total_ - static_cast<double>(allowed);
  }

 private:
  // A terminal not yet chosen that shares a subtree with `v`.
  Vertex random_mate(Vertex v, Random& random) const {
    for (int attempt = 0; attempt < 8; ++attempt) {
      const auto pick = [&](const auto& list) { return list[random.below(list.size())]; };
      const Vertex mate = pick(shares_[pick(through_[v])].terminals);
      if (fractional(mate) && std::ranges::count(chosen_, mate) == 0) return mate;
    }
    return kNoVertex;
  }

  void put(Vertex v, int times) {
    for (const int c : through_[v]) {
      const int change = wholes_[count_[c] + times] - wholes_[count_[c]];
      total_ += shares_[c].value * change;
      count_[c] += times;
    }
  }

  // Only the subtrees through the other places' terminals can gain.
  Vertex best_for(int place, int times) {
    ++stamp_;
    std::size_t touched = 0;
    for (const Vertex v : chosen_) {
      for (const int c : through_[v]) {
        if (std::exchange(seen_[c], stamp_) == stamp_ || count_[c] == 0 ||
            wholes_[count_[c] + times] == wholes_[count_[c]]) {
          continue;
        }
        // Without a branch, which a processor could not predict.
        for (const Vertex mate : shares_[c].terminals) {
          touched_[touched] = mate;
          touched += gain_[mate] == 0 ? 1 : 0;
          gain_[mate] += shares_[c].value;
        }
      }
      work_ += kWorkPerSubtree * static_cast<double>(through_[v].size());
    }
    Vertex best = chosen_[place];
    double most = gain_[best] + 1e-6;
    for (const Vertex v : chosen_) gain_[v] = 0;
    for (const Vertex v : std::span(touched_).first(touched)) {
      const double gain = std::exchange(gain_[v], 0.0);
      best = gain > most ? v : best;
      most = std::max(most, gain);
    }
    return best;
  }

  struct Fraction {
    std::vector<Vertex> terminals;
    double value;
  };

  std::vector<Fraction> shares_;
  std::vector<std::vector<int>> through_;
  /// All 0 between calls of best_for, which notes the terminals and subtrees that it has met.
  std::vector<double> gain_;
  std::vector<Vertex> touched_;
  std::vector<std::int64_t> seen_;
  std::int64_t stamp_ = 0;
  std::vector<int> count_;
  std::vector<Vertex> chosen_;
  int denominator_ = 0;
  /// Each count that a pattern can give, divided by the denominator.
  std::array<int, 16> wholes_{};
  double total_ = 0;
  double work_ = 0;
};

}  // namespace

std::vector<RowPtr> separate_subset_rows(const Network& network, std::span<const Share> solution,
                                         bool on_pool, Random& random, Effort& effort) {
  static const Pattern kPatterns[] = {{{1, 1, 1}, 2},       {{2, 1, 1, 1}, 3},
                                      {{1, 1, 1, 1, 1}, 3}, {{1, 1, 1, 1, 1}, 2},
                                      {{2, 2, 1, 1, 1}, 4}, {{3, 1, 1, 1, 1}, 4}};
  const int n = network.size();
  const auto wanted =
      static_cast<std::size_t>((on_pool ? kRowsPerVertexOnPool : kRowsPerVertex) * n + kSpareRows);
  std::vector<Share> elementary(solution.begin(), solution.end());
  std::erase_if(elementary, [&](const Share& share) {
    return !on_pool && !is_elementary(network, *share.column);
  });
  PatternSearch search(n, elementary);
  std::vector<SubsetCut> found;
  std::set<std::pair<int, std::vector<Vertex>>> seen;
  std::vector<Vertex> set;
  std::vector<Vertex> seeds = network.all_terminals();
  std::erase_if(seeds, [&](Vertex v) { return !search.fractional(v); });
  for (const Pattern& pattern : kPatterns) {
    if (found.size() > 2 * wanted) break;
    // An enumeration sees only these; see SubsetRowCosts.
    if (!on_pool && pattern.denominator != 2) continue;
    const bool triple = pattern.times.size() == 3;
    const std::size_t before = found.size();
    random.shuffle(seeds);
    for (std::size_t tried = 0; tried < seeds.size() && effort.carry_on(); ++tried) {
      if (tried >= kFruitlessSeeds * (1 + found.size() - before)) break;
      const Vertex v = seeds[tried];
      for (int attempt = 0; attempt < (triple ? kTriesForTriples : kTriesForOthers); ++attempt) {
        const double violation = search.search(pattern, v, random, set);
        if (violation > kLeastSubsetViolation && seen.emplace(pattern.denominator, set).second) {
          found.push_back({violation * (triple ? 1 : kScoreOfOthers), set, pattern.denominator});
        }
      }
    }
  }
  effort.work += search.work();

  sort_falling(found, &SubsetCut::score);
  std::vector<int> uses(n, 0);
  std::vector<RowPtr> cuts;
  for (SubsetCut& candidate : found) {
    if (cuts.size() == wanted) break;
    if (std::ranges::any_of(candidate.set, [&](Vertex v) { return uses[v] >= kRowsPerTerminal; }))
      continue;
    for (const Vertex v : candidate.set) ++uses[v];
    cuts.push_back(std::make_shared<const Row>(
        subset_row_cut(network, std::move(candidate.set), candidate.denominator)));
  }
  return cuts;
}

}  // namespace cmst::lp
