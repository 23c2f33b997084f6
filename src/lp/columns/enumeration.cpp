#include "lp/columns/enumeration.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>

#include "lp/base/share_range.hpp"
#include "lp/columns/subset_row_costs.hpp"
#include "model/random.hpp"

namespace cmst::lp {
namespace {

// A limit counts labels with sets of this size, so that it also limits the memory of larger ones.
constexpr int kUsualWords = 4;
// It also limits the tries to join two labels, which take the time where few of them succeed.
constexpr std::int64_t kChecksPerLabel = 200;
constexpr double kWorkPerLabelMade = 170;
constexpr std::int64_t kChecksPerComparison = 20;
constexpr double kWorkPerCheck = 3;
constexpr double kWorkPerPooledIndex = 15;
// The completion bounds may take so many times the work that the labels are expected to take. An
// enumeration within a gap is expected to use this part of its limit.
constexpr double kWorkForBounds = 1.5;
constexpr double kPartOfLimit = 0.25;
// Narrowing the arcs saves about so many enumerations' worth of labels.
constexpr double kLabelsSaved = 2;
// They may have so many cells for each label of Parameters::pool_labels, in far less memory.
constexpr double kCellsPerLabel = 1;
// Their tables may take so many bytes for each such label, and take these for a fork at one level.
constexpr double kTableBytesPerLabel = 100;
constexpr double kBytesPerForkAndLevel = 20;
// The checker of certificates prunes by q-arbs alone. Unless the problem is this small, it could
// not repeat the enumerations that the forks make affordable.
constexpr int kMostVerticesToCheckFreely = 24;
// More subtrees from one beam search only fill the cache, since the duals move on.
constexpr std::ptrdiff_t kBeamSubtreesPerVertex = 60;
// Vertices differ much in their labels, so threads divide a level into more parts than they are.
// The parts' allowances add up to a few times what is left, since few of them use theirs.
constexpr int kPartsPerThread = 4;
constexpr int kMostOverdraft = 3;

template <int kWords>
struct VertexSet {
  std::array<std::uint64_t, kWords> words{};

  void add(Vertex v) { words[v / 64] |= std::uint64_t{1} << (v % 64); }
  bool has(Vertex v) const { return (words[v / 64] >> (v % 64) & 1U) != 0; }
  std::uint64_t common(const VertexSet& other) const {
    std::uint64_t bits = 0;
    for (int w = 0; w < kWords; ++w) bits |= words[w] & other.words[w];
    return bits;
  }
  VertexSet operator|(VertexSet other) const {
    for (int w = 0; w < kWords; ++w) other.words[w] |= words[w];
    return other;
  }
  VertexSet operator&(VertexSet other) const {
    for (int w = 0; w < kWords; ++w) other.words[w] &= words[w];
    return other;
  }
};

// Builds subtrees from the leaves up, in order of load. There are two kinds of label. A *branch* is
// an arc with all below it. A *crown* is a vertex with some branches, added in the order of
// CompletionBounds, and loose ones by their heads, so that each crown arises once. A label is
// dropped when its cost and its completion bound pass the gap, or when its true demand passes the
// capacity.
//
// A label *bars* the vertices that must not join it later. Those are its own members, and more
// where subtrees must be canonical. A spanning tree is the minimum one exactly if no other edge
// comes before an edge on the path between its ends. So a label bars each vertex whose edge to a
// member comes before an edge on that member's way up. No canonical subtree has such a vertex
// outside the label, and since all have the root, a label that bars the root is dropped.
template <int kWords>
class Enumeration {
 public:
  Enumeration(const Network& network, const EdgeRanks* ranks, const CompletionBounds& bounds,
              const ReducedCosts& reduced, std::int64_t limit, std::size_t width, bool dominance)
      : network_(network),
        ranks_(ranks),
        bounds_(bounds),
        subset_rows_(network.size(), reduced),
        gap_(bounds.gap()),
        width_(width),
        dominance_(dominance),
        room_(limit * kUsualWords / std::max(kWords, kUsualWords)),
        checks_left_(kChecksPerLabel * limit),
        capacity_(static_cast<int>(network.coarse(network.capacity()))),
        levels_(network.top_level() + 1),
        tables_(std::make_shared<Tables>(network.size(), levels_, bounds.arcs())),
        closest_(network.size(), {Set{}}) {}

  Enumerator::Result run(Effort& effort) {
    const std::int64_t room = room_;
    const bool grown = grow(effort);
    effort.count(Phase::kEnumeration, room - room_);
    if (!grown) return {nullptr, room - room_};
    auto pool = std::make_shared<Pool>();
    const double dearest = dearest_kept();
    std::vector<int> indices;
    for (int cell = 0; cell < network_.roots() * levels_; ++cell) {
      for (const Label& branch : branches_[cell]) {
        if (branch.cost > dearest) continue;
        indices.clear();
        unfold(cell / levels_, branch, *pool, indices);
        effort.work += kWorkPerPooledIndex * static_cast<double>(indices.size());
        if (is_wanted(*pool, indices)) pool->add(indices);
      }
      if (!effort.carry_on()) return {};
    }
    return {pool, room - room_, whole_};
  }

 private:
  using Set = VertexSet<kWords>;
  using Cell = CompletionBounds::Cell;
  struct Label {
    double cost;
    SubsetRowCosts::Odd odd;
    Set members;
    Set barred;  // The members too.
    int crown;   // The crown under a branch; or a crown without its last branch.
    int branch;  // A crown's last branch; or a branch's place in its tail's `steps_`.
    std::int16_t branch_load;
    std::int16_t head;            // Of a crown's last branch.
    std::int16_t demand;          // Of the members, in coarse loads.
    std::uint16_t children : 10;  // Of a crown.
    std::uint16_t fork : 6;
  };
  static_assert(Enumerator::kMaxSize <= 1 << 10 && CompletionBounds::kMostForks <= 1 << 6);
  using Labels = std::vector<Label>;
  // The branches of one arc and load, the cheapest first, with the members and the barred vertices
  // that all of them have. A crown that clashes with those fits none.
  struct Bundle {
    Set members;
    Set barred;
    Vertex head;
    int first;
    int end;
  };
  // What is needed to pass a bundle over, apart from it so that many are read quickly.
  struct Lead {
    double cheapest;
    int load;
    int child;  // See CompletionBounds::fork_of.
  };
  struct Bundles {
    std::vector<Lead> leads;
    std::vector<Bundle> bundles;
  };
  // Each bundle's step, and its index in the pool.
  using Steps = std::vector<std::pair<Step, int>>;
  struct Tables {
    Tables(std::size_t vertices, int levels, std::size_t arcs)
        : crowns(vertices * levels),
          branches(crowns.size()),
          cheapest_crown(crowns.size(), kInfinity),
          bundles(vertices),
          steps(vertices),
          nearer(arcs) {}

    // By vertex and the load under it. Crowns are in order of cost, and branches in their bundles.
    std::vector<Labels> crowns;
    std::vector<Labels> branches;
    std::vector<double> cheapest_crown;
    // By vertex.
    std::vector<Bundles> bundles;
    std::vector<Steps> steps;
    // By arc and vertex: how many of its edges come before the arc, or -1 until that is needed.
    std::vector<std::vector<std::int16_t>> nearer;
  };

  bool grow(Effort& effort) {
    for (Vertex v = network_.roots(); v < network_.size(); ++v) {
      Set alone;
      alone.add(v);
      crowns_[v * levels_].push_back({0.0, subset_rows_.of(v), alone, alone, 0, 0, 0, kRoot,
                                      coarse_demand(v), 0, CompletionBounds::kLooseFork});
      cheapest_crown_[v * levels_] = 0;
    }
    std::vector<std::optional<Enumeration>> copies;
    double last_work = 0;
    for (int k = 1; k < levels_; ++k) {
      const double before = effort.work;
      const int threads = parts_for(last_work / kPartsPerThread, effort);
      if (threads == 1 ? !grow_level(k, 0, network_.size(), effort)
                       : !share_level(k, threads, copies, effort)) {
        return false;
      }
      last_work = effort.work - before;
    }
    return true;
  }

  // A vertex's labels are made from its own and from those of lower levels. So threads can divide
  // the vertices of a level, each with its copy of this object. That the outcome may not depend on
  // which is quicker, each part has a fixed allowance out of what is left of the limits.
  bool share_level(int k, int threads, std::vector<std::optional<Enumeration>>& copies,
                   Effort& effort) {
    struct Outcome {
      bool grown;
      bool whole;
      std::int64_t labels;
      std::int64_t checks;
    };
    const int n = network_.size();
    const int parts = kPartsPerThread * threads;
    const std::int64_t room = room_ * std::min(threads, kMostOverdraft) / parts;
    const std::int64_t checks = checks_left_ * std::min(threads, kMostOverdraft) / parts;
    std::vector<Outcome> outcomes(parts);
    copies.resize(std::max<std::size_t>(copies.size(), effort.hands()));
    bool go_on = effort.share(parts, [&](int part, Effort& own) {
      Enumeration& copy = copies[own.hand] ? *copies[own.hand] : copies[own.hand].emplace(*this);
      copy.room_ = room;
      copy.checks_left_ = checks;
      const bool grown = copy.grow_level(k, n * part / parts, n * (part + 1) / parts, own);
      outcomes[part] = {grown, copy.whole_, room - copy.room_, checks - copy.checks_left_};
    });
    for (const Outcome& outcome : outcomes) {
      go_on = go_on && outcome.grown;
      whole_ = whole_ && outcome.whole;
      room_ -= outcome.labels;
      checks_left_ -= outcome.checks;
    }
    return go_on && !exhausted();
  }

  bool grow_level(int k, Vertex first, Vertex last, Effort& effort) {
    const std::span<const Cell> cells = bounds_.cells(k);
    auto cell = std::ranges::lower_bound(cells, first, {}, &Cell::tail);
    for (Vertex u = first; u < last; ++u) {
      const std::int64_t room = room_;
      const std::int64_t checks = checks_left_;
      made_.clear();
      const auto end = std::find_if(cell, cells.end(), [u](const Cell& c) { return c.tail != u; });
      const double gap = gap_for_branches({cell, end}, k);
      for (; cell != end; ++cell) make_branches(*cell, k, gap);
      branches_[u * levels_ + k] = made_;
      if (!network_.is_root(u)) make_crowns(u, k);
      effort.work += kWorkPerLabelMade * static_cast<double>(room - room_) +
                     kWorkPerCheck * static_cast<double>(checks - checks_left_);
      if (exhausted() || (room_ < room && !effort.carry_on())) return false;
    }
    return true;
  }

  std::int16_t coarse_demand(Vertex v) const {
    return static_cast<std::int16_t>(network_.coarse(network_.demand(v)));
  }
  bool exhausted() const { return room_ < 0 || checks_left_ < 0; }

  double around(const Cell& cell, int load) const {
    if (network_.is_root(cell.tail)) return 0;
    return bounds_.around_branch(cell.tail, bounds_.fork_of(cell.arc), load);
  }
  int cell_below(const Cell& cell, int load) const {
    return cell.head * levels_ + load - network_.weight(cell.head);
  }

  // A beam search lowers the gap at a terminal until only its most promising arcs pass.
  double gap_for_branches(std::span<const Cell> cells, int load) {
    if (cells.size() <= width_ || network_.is_root(cells.front().tail)) return gap_;
    order_.clear();
    for (const Cell& cell : cells) {
      const double least = cheapest_crown_[cell_below(cell, load)] + cell.cost + around(cell, load);
      if (least <= gap_) order_.emplace_back(least, 0);
    }
    if (order_.size() <= width_) return gap_;
    whole_ = false;
    std::ranges::nth_element(order_, order_.begin() + width_);
    return order_[width_].first;
  }

  void make_branches(const Cell& cell, int load, double gap) {
    const Vertex u = cell.tail;
    const Vertex v = cell.head;
    const int child = bounds_.fork_of(cell.arc);
    const double budget = gap - around(cell, load);
    const int below = cell_below(cell, load);
    if (cheapest_crown_[below] + cell.cost > budget) return;
    const Labels& crowns = crowns_[below];
    const int room = capacity_ - coarse_demand(u);
    const auto first = static_cast<int>(made_.size());
    for (int i = 0; i < std::ssize(crowns) && crowns[i].cost + cell.cost <= budget; ++i) {
      const Label& crown = crowns[i];
      --checks_left_;
      if (crown.barred.has(u) || crown.demand > room) continue;
      checks_left_ -= 4;
      const Set barred = ranks_ ? crown.barred | barred_by(cell, crown.members) : crown.barred;
      if (barred.has(u) || barred.has(kRoot)) continue;
      made_.push_back({crown.cost + cell.cost, crown.odd, crown.members, barred, i,
                       static_cast<int>(steps_[u].size()), 0, 0, crown.demand, 0, 0});
      --room_;
    }
    const auto end = static_cast<int>(made_.size());
    if (first == end) return;
    steps_[u].emplace_back(Step{u, v, load}, kNotInPool);
    Bundle bundle{made_[first].members, made_[first].barred, v, first, end};
    for (int b = first + 1; b < end; ++b) {
      bundle.members = bundle.members & made_[b].members;
      bundle.barred = bundle.barred & made_[b].barred;
    }
    bundles_[u].leads.push_back({made_[first].cost, load, child});
    bundles_[u].bundles.push_back(bundle);
  }

  // The vertices whose edge to one of the members comes before the arc's. Nothing is joined to a
  // whole subtree, so for the root's arcs only the root itself matters.
  Set barred_by(const Cell& cell, const Set& members) {
    const int rank = ranks_->of(cell.tail, cell.head);
    std::vector<std::int16_t>& nearer = nearer_[cell.arc];
    if (nearer.empty() && cell.tail != kRoot) nearer.assign(network_.size(), -1);
    Set barred;
    for (int w = 0; w < kWords; ++w) {
      for (std::uint64_t bits = members.words[w]; bits != 0; bits &= bits - 1) {
        const Vertex member = 64 * w + std::countr_zero(bits);
        if (cell.tail == kRoot) {
          if (ranks_->of(kRoot, member) < rank) barred.add(kRoot);
          continue;
        }
        std::vector<Set>& closest = closest_[member];
        if (nearer[member] < 0) {
          nearer[member] = static_cast<std::int16_t>(ranks_->count_below(member, rank));
        }
        while (std::ssize(closest) <= nearer[member]) {
          closest.push_back(closest.back());
          closest.back().add(ranks_->nearest(member)[closest.size() - 2]);
        }
        barred = barred | closest[nearer[member]];
      }
    }
    return barred;
  }

  void make_crowns(Vertex u, int load) {
    const double* cheapest = &cheapest_crown_[u * levels_];
    const auto& [leads, bundles] = bundles_[u];
    made_.clear();
    double gap = gap_;
    for (auto i = std::ssize(leads) - 1; i >= 0; --i) {
      const Lead& lead = leads[i];
      const double least = lead.cheapest + cheapest[load - lead.load];
      if (least == kInfinity || (lead.load < load && network_.most_children() == 1)) continue;
      const double budget = gap - bounds_.after_child(u, lead.child, load);
      if (least > budget) continue;
      join(u, load, lead, bundles[i], gap, budget);
      if (made_.size() / 2 > width_) gap = narrow_beam(u, load);
    }
    if (dominance_) drop_dominated(u, load);
    if (made_.size() > width_) narrow_beam(u, load);
    checks_left_ -= std::ssize(leads) / 2;
    if (made_.empty()) return;
    order_.clear();
    for (int i = 0; i < std::ssize(made_); ++i) order_.emplace_back(made_[i].cost, i);
    std::ranges::sort(order_);
    Labels& crowns = crowns_[u * levels_ + load];
    crowns.reserve(order_.size());
    for (const auto& [cost, i] : order_) crowns.push_back(made_[i]);
    cheapest_crown_[u * levels_ + load] = crowns.front().cost;
  }

  // What a crown's links truly cost, a sum over them that breaks ties, and the load on them.
  struct Worth {
    Cost cost = 0;
    std::uint64_t salt = 0;
    Load load = 0;
  };
  Worth worth_of(Vertex u, int level, const Label* crown) const {
    const Problem& problem = network_.problem();
    Worth sum;
    while (level > 0) {
      const Label& branch = branches_[u * levels_ + crown->branch_load][crown->branch];
      const Vertex v = crown->head;
      const int below = crown->branch_load - network_.weight(v);
      const Worth part = worth_of(v, below, &crowns_[v * levels_ + below][branch.crown]);
      const Load load = part.load + problem.demand(v);
      sum.cost += part.cost + problem.cost(u, v, load);
      sum.salt += part.salt + (Random(u * Enumerator::kMaxSize + v).next() >> 32U);
      sum.load += load;
      level -= crown->branch_load;
      crown = &crowns_[u * levels_ + level][crown->crown];
    }
    return sum;
  }

  // Where the rules ignore the wiring, a crown can take the place of any other on the same members,
  // with as many children if those are limited. So of the optimal trees, one with the least sum of
  // salt has no crown that such another beats in true cost and salt, and the search keeps to it.
  void drop_dominated(Vertex u, int load) {
    const bool limited = network_.most_children() != Rule::kAnyChildren;
    alike_.clear();
    for (int i = 0; i < std::ssize(made_); ++i) {
      std::uint64_t hash = limited ? made_[i].children : 0;
      for (const std::uint64_t word : made_[i].members.words) hash = Random(hash ^ word).next();
      alike_.emplace_back(hash, i);
    }
    std::ranges::sort(alike_);
    checks_left_ -= kChecksPerComparison * std::ssize(made_);
    Worth best;
    bool known = false;
    for (std::size_t held = 0, next = 1; next < alike_.size(); ++next) {
      Label& one = made_[alike_[held].second];
      Label& other = made_[alike_[next].second];
      if (one.members.words != other.members.words || (limited && one.children != other.children)) {
        held = next;
        known = false;
        continue;
      }
      if (!std::exchange(known, true)) best = worth_of(u, load, &one);
      const Worth worth = worth_of(u, load, &other);
      const auto order = std::tie(worth.cost, worth.salt) <=> std::tie(best.cost, best.salt);
      if (order > 0) other.cost = kInfinity;
      if (order >= 0) continue;
      one.cost = kInfinity;
      held = next;
      best = worth;
    }
    std::erase_if(made_, [](const Label& crown) { return crown.cost == kInfinity; });
  }

  // Keeps the most promising of the crowns just made, and returns the gap that they need.
  double narrow_beam(Vertex u, int load) {
    whole_ = false;
    const auto promise = [&](const Label& crown) {
      return crown.cost + bounds_.around_fork(u, crown.fork, load);
    };
    order_.clear();
    for (int i = 0; i < std::ssize(made_); ++i) order_.emplace_back(promise(made_[i]), i);
    std::ranges::nth_element(order_, order_.begin() + width_ - 1);
    const std::pair<double, int> last = order_[width_ - 1];
    int kept = 0;
    for (int i = 0; i < std::ssize(made_); ++i) {
      if (std::pair(promise(made_[i]), i) <= last) made_[kept++] = made_[i];
    }
    made_.resize(kept);
    return std::min(gap_, last.first);
  }

  // Adds each branch of the bundle to each crown that it fits. No such crown may cost more than
  // `most`, and each has a budget of its own.
  void join(Vertex u, int load, const Lead& lead, const Bundle& bundle, double gap, double most) {
    const Label* branches = branches_[u * levels_ + lead.load].data();
    const Labels& crowns = crowns_[u * levels_ + load - lead.load];
    for (int c = 0; c < std::ssize(crowns) && !exhausted(); ++c) {
      const Label& crown = crowns[c];
      if (crown.cost + lead.cheapest > most) break;
      --checks_left_;
      const int fork = bounds_.extended(u, crown.fork, lead.child);
      if (fork == CompletionBounds::kNoFork ||
          (fork == CompletionBounds::kLooseFork && bundle.head <= crown.head) ||
          crown.children >= network_.most_children() ||
          (crown.barred.common(bundle.members) | bundle.barred.common(crown.members)) != 0) {
        continue;
      }
      const double budget = gap - bounds_.around_fork(u, fork, load);
      int b = bundle.first;
      for (; b < bundle.end && crown.cost + branches[b].cost <= budget; ++b) {
        const Label& branch = branches[b];
        if ((crown.barred.common(branch.members) | branch.barred.common(crown.members)) != 0 ||
            crown.demand + branch.demand > capacity_) {
          continue;
        }
        const double cost =
            crown.cost + branch.cost + subset_rows_.for_joining(crown.odd, branch.odd);
        if (cost > budget) continue;
        made_.push_back(
            {cost, SubsetRowCosts::joined(crown.odd, branch.odd), crown.members | branch.members,
             crown.barred | branch.barred, c, b, static_cast<std::int16_t>(lead.load),
             static_cast<std::int16_t>(bundle.head),
             static_cast<std::int16_t>(crown.demand + branch.demand),
             static_cast<std::uint16_t>(crown.children + 1), static_cast<std::uint16_t>(fork)});
        --room_;
      }
      checks_left_ -= b - bundle.first;
    }
  }

  // A beam search that has dropped labels keeps only its cheapest subtrees, too.
  double dearest_kept() const {
    std::vector<double> costs;
    for (int cell = 0; cell < network_.roots() * levels_ && !whole_; ++cell) {
      for (const Label& branch : branches_[cell]) costs.push_back(branch.cost);
    }
    const auto most = kBeamSubtreesPerVertex * network_.size();
    if (std::ssize(costs) <= most) return kInfinity;
    std::ranges::nth_element(costs, costs.begin() + most);
    return costs[most];
  }

  // Appends the pool's indices of the branch's steps.
  void unfold(Vertex tail, const Label& branch, Pool& pool, std::vector<int>& indices) {
    auto& [step, index] = steps_[tail][branch.branch];
    if (index == kNotInPool) index = pool.index_of(step);
    indices.push_back(index);
    const Vertex v = step.head;
    int rest = step.level - network_.weight(v);
    for (int c = branch.crown; rest > 0;) {
      const Label& crown = crowns_[v * levels_ + rest][c];
      unfold(v, branches_[v * levels_ + crown.branch_load][crown.branch], pool, indices);
      rest -= crown.branch_load;
      c = crown.crown;
    }
  }

  // Labels know only coarse loads, and of the rules only the limit on children.
  bool is_wanted(const Pool& pool, std::span<const int> indices) {
    if (network_.weighs_exactly()) return true;
    column_.clear();
    Load demand = 0;
    for (const int index : indices)
      demand += network_.demand(column_.emplace_back(pool.steps()[index]).head);
    return network_.canonical() ? demand <= network_.capacity() : is_elementary(network_, column_);
  }

  static constexpr int kNotInPool = -1;

  const Network& network_;
  const EdgeRanks* ranks_;  // Null under rules.
  const CompletionBounds& bounds_;
  SubsetRowCosts subset_rows_;
  double gap_;
  std::size_t width_;
  bool dominance_;
  bool whole_ = true;
  std::int64_t room_;
  std::int64_t checks_left_;
  int capacity_;
  int levels_;
  // Copies of this object share these.
  std::shared_ptr<Tables> tables_;
  std::span<Labels> crowns_ = tables_->crowns;
  std::span<Labels> branches_ = tables_->branches;
  std::span<double> cheapest_crown_ = tables_->cheapest_crown;
  std::span<Bundles> bundles_ = tables_->bundles;
  std::span<Steps> steps_ = tables_->steps;
  std::span<std::vector<std::int16_t>> nearer_ = tables_->nearer;
  // The list being built, whose copy takes no spare memory, and its order by cost.
  Labels made_;
  std::vector<std::pair<double, int>> order_;
  // The same by a hash of the members.
  std::vector<std::pair<std::uint64_t, int>> alike_;
  Column column_;
  // By vertex and count: so many of its nearest.
  std::vector<std::vector<Set>> closest_;
};

}  // namespace

// Finer bounds take longer and leave fewer labels, so the two parts of the work are kept in
// balance.
bool Enumerator::prepare(QArbPricer& qarbs, const ReducedCosts& reduced, double gap,
                         double expected_labels, Effort& effort) {
  if (!ranks_ && network_.canonical()) ranks_.emplace(network_);
  double forks = kWorkForBounds * kWorkPerLabelMade * expected_labels /
                 (CompletionBounds::work_per_fork(network_) * network_.size());
  if (effort.host->certifying() && network_.size() > kMostVerticesToCheckFreely) forks = 1;
  forks =
      std::min(forks, kTableBytesPerLabel * effort.parameters.pool_labels /
                          (kBytesPerForkAndLevel * network_.size() * (network_.top_level() + 1)));
  forks = std::clamp<double>(forks, 1, CompletionBounds::kMostForks);
  const auto cells = static_cast<std::size_t>(kCellsPerLabel * effort.parameters.pool_labels);
  return bounds_.compute(network_, ranks_ ? &*ranks_ : nullptr, qarbs, reduced, gap,
                         static_cast<int>(forks), cells, effort);
}

// The checker of certificates narrows arcs by q-arbs only, and could not follow.
std::shared_ptr<const Arcs> Enumerator::reduce(QArbPricer& qarbs, const ReducedCosts& reduced,
                                               double gap, Effort& effort) {
  const InPhase phase(effort, Phase::kEnumeration);
  if (effort.host->certifying() ||
      !prepare(qarbs, reduced, gap, kLabelsSaved * usual_labels_, effort))
    return nullptr;
  return bounds_.narrowed(qarbs.arcs());
}

Enumerator::Result Enumerator::run(QArbPricer& qarbs, const ReducedCosts& reduced, double gap,
                                   std::int64_t limit, Effort& effort, std::size_t width) {
  const InPhase phase(effort, Phase::kEnumeration);
  const bool usual = gap == 0 && usual_labels_ > 0;
  const double expected = usual_labels_ + (usual ? 0 : kPartOfLimit * static_cast<double>(limit));
  if (!prepare(qarbs, reduced, gap, expected, effort)) return {};
  return run_again(reduced, limit, effort, width);
}

Enumerator::Result Enumerator::run_again(const ReducedCosts& reduced, std::int64_t limit,
                                         Effort& effort, std::size_t width) {
  const InPhase phase(effort, Phase::kEnumeration);
  const bool dominance = effort.parameters.dominance && !network_.canonical() &&
                         std::ranges::all_of(network_.problem().rules(), &Rule::ignores_wiring);
  const auto with_words = [&]<int kWords>(VertexSet<kWords> /*set*/) {
    return Enumeration<kWords>(network_, ranks_ ? &*ranks_ : nullptr, bounds_, reduced, limit,
                               width, dominance)
        .run(effort);
  };
  const int n = network_.size();
  Result result = n <= 64    ? with_words(VertexSet<1>())
                  : n <= 128 ? with_words(VertexSet<2>())
                  : n <= 256 ? with_words(VertexSet<4>())
                  : n <= 512 ? with_words(VertexSet<8>())
                             : with_words(VertexSet<kMaxSize / 64>());
  if (bounds_.gap() == 0) {
    const auto labels = static_cast<double>(result.labels + 1);
    usual_labels_ = usual_labels_ == 0 ? labels : std::sqrt(usual_labels_ * labels);
  }
  return result;
}

}  // namespace cmst::lp
