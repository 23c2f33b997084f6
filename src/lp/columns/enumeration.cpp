#include "lp/columns/enumeration.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "lp/columns/subset_row_costs.hpp"

namespace cmst::lp {
namespace {

// A limit counts labels with sets of this size, so that it also limits the memory of larger ones.
constexpr int kUsualWords = 4;
// It also limits the tries to join two labels, which take the time where few of them succeed.
constexpr std::int64_t kChecksPerLabel = 200;
constexpr double kWorkPerLabelMade = 250;
constexpr double kWorkPerCheck = 4;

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
// an arc with all below it. A *crown* is a vertex with some branches, added in the order of their
// heads so that each crown arises once. A label is dropped when its cost and the dynamic program's
// completion bound pass the gap, or when its true demand passes the capacity.
//
// A label *bars* the vertices that must not join it later. Those are its own members, and more
// where subtrees must be canonical. A spanning tree is the minimum one exactly if no other edge
// comes before an edge on the path between its ends. So a label bars each vertex whose edge to a
// member comes before an edge on that member's way up. No canonical subtree has such a vertex
// outside the label, and since all have the root, a label that bars the root is dropped.
template <int kWords>
class Enumeration {
 public:
  Enumeration(const Network& network, const std::vector<std::vector<Vertex>>& nearest,
              const Arcs& arcs, const ReducedCosts& reduced, const QArbPricer& qarbs, double gap,
              std::int64_t limit, std::size_t width)
      : network_(network),
        canonical_(network.canonical()),
        nearest_(nearest),
        arcs_(arcs),
        reduced_(reduced),
        subset_rows_(network.size(), reduced),
        qarbs_(qarbs),
        gap_(gap),
        width_(width),
        room_(limit * kUsualWords / std::max(kWords, kUsualWords)),
        checks_left_(kChecksPerLabel * limit),
        capacity_(static_cast<int>(network.coarse(network.capacity()))),
        levels_(network.top_level() + 1),
        crowns_(network.size() * levels_),
        branches_(crowns_.size()),
        cheapest_crown_(crowns_.size(), kInfinity),
        bundles_(network.size()),
        ranks_(arcs.size()),
        closest_(network.size(), {Set{}}) {}

  Enumerator::Result run(Effort& effort) {
    const std::int64_t room = room_;
    const std::int64_t checks = checks_left_;
    const bool whole = grow(effort);
    effort.work += kWorkPerLabelMade * static_cast<double>(room - room_) +
                   kWorkPerCheck * static_cast<double>(checks - checks_left_) + qarbs_.work();
    effort.count(Phase::kEnumeration, room - room_);
    if (!whole) return {};
    auto pool = std::make_shared<Pool>();
    Column column;
    for (int cell = 0; cell < network_.roots() * levels_; ++cell) {
      for (const Label& branch : branches_[cell]) {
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
  struct Label {
    double cost;
    SubsetRowCosts::Odd odd;
    Set members;
    Set barred;  // The members too.
    int crown;   // The crown under a branch; or a crown without its last branch.
    int branch;  // A crown's last branch, and its load.
    std::int16_t branch_load;
    std::int16_t head;          // Of the branch, or of the last one.
    std::int16_t demand;        // Of the members, in coarse loads.
    std::int16_t children = 0;  // Of a crown.
  };
  using Labels = std::vector<Label>;
  // The branches of one arc and load, the cheapest first, with the members and the barred vertices
  // that all of them have. A crown that clashes with those fits none.
  struct Bundle {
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
          {0.0, subset_rows_.of(v), alone, alone, 0, 0, 0, kRoot, coarse_demand(v)});
      cheapest_crown_[v * levels_] = 0;
    }
    std::vector<double> costs;
    for (int k = 1; k < levels_; ++k) {
      reduced_.level(k, costs);
      for (Vertex u = 0; u < network_.size(); ++u) {
        const double budget = gap_ - qarbs_.completion(u, k);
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
    const Labels& crowns = crowns_[below];
    const int room = capacity_ - coarse_demand(u);
    const auto first = static_cast<int>(made_.size());
    for (int i = 0; i < std::ssize(crowns) && crowns[i].cost + arc_cost <= budget; ++i) {
      const Label& crown = crowns[i];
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
    Bundle bundle{
        made_[first].cost, made_[first].members, made_[first].barred, load, v, first, end};
    for (int b = first + 1; b < end; ++b) {
      bundle.members = bundle.members & made_[b].members;
      bundle.barred = bundle.barred & made_[b].barred;
    }
    bundles_[u].push_back(bundle);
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
    for (const Bundle& bundle : bundles_[u]) {
      if (bundle.load < load && network_.most_children() == 1) continue;
      if (bundle.cheapest + cheapest[load - bundle.load] <= budget) join(u, load, bundle, budget);
    }
    if (made_.empty()) return;
    if (made_.size() > width_) {
      std::ranges::nth_element(made_, made_.begin() + width_, {}, &Label::cost);
      made_.resize(width_);
    }
    std::ranges::sort(made_, {}, &Label::cost);
    crowns_[u * levels_ + load] = made_;
    cheapest_crown_[u * levels_ + load] = made_.front().cost;
  }

  // Adds each branch of the bundle to each crown that it fits.
  void join(Vertex u, int load, const Bundle& bundle, double budget) {
    const Label* branches = branches_[u * levels_ + bundle.load].data();
    const Labels& crowns = crowns_[u * levels_ + load - bundle.load];
    for (int c = 0; c < std::ssize(crowns) && !exhausted(); ++c) {
      const Label& crown = crowns[c];
      if (crown.cost + bundle.cheapest > budget) break;
      --checks_left_;
      if (bundle.head <= crown.head || crown.children >= network_.most_children() ||
          (crown.barred.common(bundle.members) | bundle.barred.common(crown.members)) != 0) {
        continue;
      }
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
        made_.push_back({cost, SubsetRowCosts::joined(crown.odd, branch.odd),
                         crown.members | branch.members, crown.barred | branch.barred, c, b,
                         static_cast<std::int16_t>(bundle.load), branch.head,
                         static_cast<std::int16_t>(crown.demand + branch.demand),
                         static_cast<std::int16_t>(crown.children + 1)});
        --room_;
      }
      checks_left_ -= b - bundle.first;
    }
  }

  void unfold(Vertex tail, int load, const Label& branch, Column& column) const {
    const Vertex v = branch.head;
    column.push_back({tail, v, load});
    int rest = load - network_.weight(v);
    for (int c = branch.crown; rest > 0;) {
      const Label& crown = crowns_[v * levels_ + rest][c];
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
  const ReducedCosts& reduced_;
  SubsetRowCosts subset_rows_;
  const QArbPricer& qarbs_;
  double gap_;
  std::size_t width_;
  std::int64_t room_;
  std::int64_t checks_left_;
  int capacity_;
  int levels_;
  // By vertex and the load under it. Crowns are in order of cost, and branches in their bundles.
  std::vector<Labels> crowns_;
  std::vector<Labels> branches_;
  std::vector<double> cheapest_crown_;
  std::vector<std::vector<Bundle>> bundles_;
  // The list being built; its copy takes no spare memory.
  Labels made_;
  // By arc and vertex: how many of its edges come before the arc, or -1 until that is needed.
  std::vector<std::vector<std::int16_t>> ranks_;
  // By vertex and count: so many of its nearest.
  std::vector<std::vector<Set>> closest_;
};

}  // namespace

Enumerator::Result Enumerator::run(QArbPricer& qarbs, const ReducedCosts& reduced, double gap,
                                   std::int64_t limit, Effort& effort, std::size_t width) {
  const InPhase phase(effort, Phase::kEnumeration);
  qarbs.complete(reduced, gap);
  effort.work += 2 * qarbs.work();
  const int n = network_.size();
  for (auto v = static_cast<Vertex>(nearest_.size()); v < n && network_.canonical(); ++v) {
    std::vector<Vertex>& others = nearest_.emplace_back();
    for (Vertex u = 0; u < n; ++u) {
      if (u != v) others.push_back(u);
    }
    std::ranges::sort(others, {}, [&](Vertex u) { return edge_order(network_.problem(), v, u); });
  }
  const auto with_words = [&]<int kWords>(VertexSet<kWords> /*set*/) {
    return Enumeration<kWords>(network_, nearest_, qarbs.arcs(), reduced, qarbs, gap, limit, width)
        .run(effort);
  };
  if (n <= 64) return with_words(VertexSet<1>());
  if (n <= 128) return with_words(VertexSet<2>());
  if (n <= 256) return with_words(VertexSet<4>());
  if (n <= 512) return with_words(VertexSet<8>());
  return with_words(VertexSet<kMaxSize / 64>());
}

}  // namespace cmst::lp
