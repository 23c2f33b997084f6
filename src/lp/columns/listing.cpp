#include "lp/columns/listing.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "lp/columns/subset_toll.hpp"

namespace cmst::lp {
namespace {

// A limit counts parts with sets of this size, so that it also limits the memory of larger ones.
constexpr int kUsualWords = 4;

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

// Builds subtrees from the leaves up, in order of load. A *branch* is an arc with all below it; a
// *crown* is a vertex with some branches, added in the order of their heads so that each arises
// once. A part is dropped when its cost and the tables' completion pass the gap, or
// its true demand the capacity.
//
// A part bars its own members. Where subtrees must be canonical it bars more.
// A spanning tree is the minimum one exactly if no other edge comes before an edge on the path
// between its ends. So a part bars each vertex whose edge to a member comes before an edge on that
// member's way up: no canonical subtree has such a vertex outside the part, and all have the root.
template <int kWords>
class Listing {
 public:
  Listing(const Network& network, const std::vector<std::vector<Vertex>>& nearest, const Arcs& arcs,
          const Prices& prices, const SubtreePricer& tables, double gap, std::int64_t limit,
          std::size_t width)
      : network_(network),
        canonical_(network.canonical()),
        nearest_(nearest),
        arcs_(arcs),
        prices_(prices),
        toll_(network.size(), prices),
        tables_(tables),
        gap_(gap),
        width_(width),
        room_(limit * kUsualWords / std::max(kWords, kUsualWords)),
        checks_left_(200 * limit),
        capacity_(static_cast<int>(network.coarse(network.capacity()))),
        levels_(network.top_level() + 1),
        crowns_(network.size() * levels_),
        branches_(crowns_.size()),
        cheapest_crown_(crowns_.size(), kInfinity),
        runs_(network.size()),
        ranks_(arcs.size()),
        closest_(network.size(), {Set{}}) {}

  Lister::Result run(Effort& effort) {
    const std::int64_t room = room_;
    const std::int64_t checks = checks_left_;
    const bool whole = grow(effort);
    effort.work += 250.0 * static_cast<double>(room - room_) +
                   4.0 * static_cast<double>(checks - checks_left_) + tables_.work();
    if (!whole) return {};
    auto pool = std::make_shared<Pool>();
    Column column;
    for (int cell = 0; cell < network_.roots() * levels_; ++cell) {
      for (const Part& branch : branches_[cell]) {
        column.clear();
        unfold(cell / levels_, cell % levels_, branch, column);
        Load demand = 0;
        for (const Step& step : column) demand += network_.demand(step.head);
        if (demand <= network_.capacity()) pool->add(column);
      }
      if (!effort.carry_on()) return {};
    }
    return {pool, room - room_};
  }

 private:
  using Set = VertexSet<kWords>;
  struct Part {
    double cost;
    SubsetToll::Odd odd;
    Set members;
    Set barred;  // The members too.
    int crown;   // The crown under a branch; or a crown without its last branch.
    int branch;  // A crown's last branch, and its load.
    std::int16_t branch_load;
    std::int16_t head;          // Of the branch, or of the last one.
    std::int16_t demand;        // Of the members, in coarse loads.
    std::int16_t children = 0;  // Of a crown.
  };
  using Parts = std::vector<Part>;
  // The branches of one arc and load, the cheapest first, with the members and the barred vertices
  // that all of them have. A crown that clashes with those fits none.
  struct Run {
    double cheapest;
    Set members;
    Set barred;
    int load;
    Vertex head;
    int first;
    int end;
  };

  bool grow(Effort& effort) {
    for (Vertex v = network_.roots(); v < network_.size(); ++v) {
      Set alone;
      alone.add(v);
      crowns_[v * levels_].push_back(
          {0.0, toll_.of(v), alone, alone, 0, 0, 0, kRoot, coarse_demand(v)});
      cheapest_crown_[v * levels_] = 0;
    }
    std::vector<double> costs;
    for (int k = 1; k < levels_; ++k) {
      prices_.level(k, costs);
      for (Vertex u = 0; u < network_.size(); ++u) {
        const double budget = gap_ - tables_.completion(u, k);
        if (budget == -kInfinity) continue;
        made_.clear();
        for (const int a : arcs_.leaving(u)) {
          if (costs[a] != kInfinity) make_branches(a, k, costs[a], budget);
        }
        branches_[u * levels_ + k] = made_;
        if (!network_.is_root(u)) make_crowns(u, k, budget);
        if (exhausted() || !effort.carry_on()) return false;
      }
    }
    return true;
  }

  std::int16_t coarse_demand(Vertex v) const {
    return static_cast<std::int16_t>(network_.coarse(network_.demand(v)));
  }
  bool exhausted() const { return room_ < 0 || checks_left_ < 0; }

  void make_branches(int a, int load, double arc_cost, double budget) {
    const Vertex u = arcs_[a].tail;
    const Vertex v = arcs_[a].head;
    const auto below = v * levels_ + load - network_.weight(v);
    if (cheapest_crown_[below] + arc_cost > budget) return;
    const Parts& crowns = crowns_[below];
    const int room = capacity_ - coarse_demand(u);
    const auto first = static_cast<int>(made_.size());
    for (int i = 0; i < std::ssize(crowns) && crowns[i].cost + arc_cost <= budget; ++i) {
      const Part& crown = crowns[i];
      --checks_left_;
      if (crown.barred.has(u) || crown.demand > room) continue;
      checks_left_ -= 4;
      const Set barred = canonical_ ? crown.barred | barred_by(a, crown.members) : crown.barred;
      if (barred.has(u) || barred.has(kRoot)) continue;
      made_.push_back({crown.cost + arc_cost, crown.odd, crown.members, barred, i, 0, 0,
                       static_cast<std::int16_t>(v), crown.demand});
      --room_;
    }
    const auto end = static_cast<int>(made_.size());
    if (first == end) return;
    Run run{made_[first].cost, made_[first].members, made_[first].barred, load, v, first, end};
    for (int b = first + 1; b < end; ++b) {
      run.members = run.members & made_[b].members;
      run.barred = run.barred & made_[b].barred;
    }
    runs_[u].push_back(run);
  }

  // The vertices whose edge to one of the members comes before the arc's. Nothing is joined to a
  // whole subtree, so for the root's arcs only the root itself matters.
  Set barred_by(int a, const Set& members) {
    const auto [tail, head, low, high] = arcs_[a];
    const auto order_from = [&](Vertex u, Vertex v) {
      return edge_order(network_.problem(), u, v);
    };
    std::vector<std::int16_t>& ranks = ranks_[a];
    if (ranks.empty() && tail != kRoot) ranks.assign(network_.size(), -1);
    Set barred;
    for (int w = 0; w < kWords; ++w) {
      for (std::uint64_t bits = members.words[w]; bits != 0; bits &= bits - 1) {
        const Vertex member = 64 * w + std::countr_zero(bits);
        if (tail == kRoot) {
          if (order_from(member, kRoot) < order_from(tail, head)) barred.add(kRoot);
          continue;
        }
        std::vector<Set>& closest = closest_[member];
        if (ranks[member] < 0) {
          const std::vector<Vertex>& others = nearest_[member];
          ranks[member] =
              std::ranges::lower_bound(others, order_from(tail, head), {},
                                       [&](Vertex v) { return order_from(member, v); }) -
              others.begin();
          while (std::ssize(closest) <= ranks[member]) {
            closest.push_back(closest.back());
            closest.back().add(others[closest.size() - 2]);
          }
        }
        barred = barred | closest[ranks[member]];
      }
    }
    return barred;
  }

  void make_crowns(Vertex u, int load, double budget) {
    const double* cheapest = &cheapest_crown_[u * levels_];
    made_.clear();
    for (const Run& run : runs_[u]) {
      if (run.load < load && network_.most_children() == 1) continue;
      if (run.cheapest + cheapest[load - run.load] <= budget) join(u, load, run, budget);
    }
    if (made_.empty()) return;
    if (made_.size() > width_) {
      std::ranges::nth_element(made_, made_.begin() + width_, {}, &Part::cost);
      made_.resize(width_);
    }
    std::ranges::sort(made_, {}, &Part::cost);
    crowns_[u * levels_ + load] = made_;
    cheapest_crown_[u * levels_ + load] = made_.front().cost;
  }

  // Adds each branch of the run to each crown that it fits.
  void join(Vertex u, int load, const Run& run, double budget) {
    const Part* branches = branches_[u * levels_ + run.load].data();
    const Parts& crowns = crowns_[u * levels_ + load - run.load];
    for (int c = 0; c < std::ssize(crowns) && !exhausted(); ++c) {
      const Part& crown = crowns[c];
      if (crown.cost + run.cheapest > budget) break;
      --checks_left_;
      if (run.head <= crown.head || crown.children >= network_.most_children() ||
          (crown.barred.common(run.members) | run.barred.common(crown.members)) != 0) {
        continue;
      }
      int b = run.first;
      for (; b < run.end && crown.cost + branches[b].cost <= budget; ++b) {
        const Part& branch = branches[b];
        if ((crown.barred.common(branch.members) | branch.barred.common(crown.members)) != 0 ||
            crown.demand + branch.demand > capacity_) {
          continue;
        }
        const double cost = crown.cost + branch.cost + toll_.for_joining(crown.odd, branch.odd);
        if (cost > budget) continue;
        made_.push_back({cost, SubsetToll::joined(crown.odd, branch.odd),
                         crown.members | branch.members, crown.barred | branch.barred, c, b,
                         static_cast<std::int16_t>(run.load), branch.head,
                         static_cast<std::int16_t>(crown.demand + branch.demand),
                         static_cast<std::int16_t>(crown.children + 1)});
        --room_;
      }
      checks_left_ -= b - run.first;
    }
  }

  void unfold(Vertex tail, int load, const Part& branch, Column& column) const {
    const Vertex v = branch.head;
    column.push_back({tail, v, load});
    int rest = load - network_.weight(v);
    for (int c = branch.crown; rest > 0;) {
      const Part& crown = crowns_[v * levels_ + rest][c];
      unfold(v, crown.branch_load, branches_[v * levels_ + crown.branch_load][crown.branch],
             column);
      rest -= crown.branch_load;
      c = crown.crown;
    }
  }

  const Network& network_;
  bool canonical_;
  const std::vector<std::vector<Vertex>>& nearest_;
  const Arcs& arcs_;
  const Prices& prices_;
  SubsetToll toll_;
  const SubtreePricer& tables_;
  double gap_;
  std::size_t width_;
  std::int64_t room_;
  std::int64_t checks_left_;
  int capacity_;
  int levels_;
  // By vertex and the load under it. Crowns are in order of cost, and branches in their runs.
  std::vector<Parts> crowns_;
  std::vector<Parts> branches_;
  std::vector<double> cheapest_crown_;
  std::vector<std::vector<Run>> runs_;
  // The list being built; its copy takes no spare memory.
  Parts made_;
  // By arc and vertex: how many of its edges come before the arc, or -1 until that is needed.
  std::vector<std::vector<std::int16_t>> ranks_;
  // By vertex and count: so many of its nearest.
  std::vector<std::vector<Set>> closest_;
};

}  // namespace

Lister::Result Lister::list(const Arcs& arcs, const Prices& prices, SubtreePricer& tables,
                            double gap, std::int64_t limit, Effort& effort, std::size_t width) {
  tables.reduce(prices, gap);
  effort.work += 2 * tables.work();
  const int n = network_.size();
  for (auto v = static_cast<Vertex>(nearest_.size()); v < n && network_.canonical(); ++v) {
    std::vector<Vertex>& others = nearest_.emplace_back();
    for (Vertex u = 0; u < n; ++u) {
      if (u != v) others.push_back(u);
    }
    std::ranges::sort(others, {}, [&](Vertex u) { return edge_order(network_.problem(), v, u); });
  }
  const auto with_words = [&]<int kWords>(VertexSet<kWords> /*set*/) {
    return Listing<kWords>(network_, nearest_, arcs, prices, tables, gap, limit, width).run(effort);
  };
  if (n <= 64) return with_words(VertexSet<1>());
  if (n <= 128) return with_words(VertexSet<2>());
  if (n <= 256) return with_words(VertexSet<4>());
  if (n <= 512) return with_words(VertexSet<8>());
  return with_words(VertexSet<kMaxSize / 64>());
}

}  // namespace cmst::lp
