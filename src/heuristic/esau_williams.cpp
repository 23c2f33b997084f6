#include "heuristic/esau_williams.hpp"

#include <functional>
#include <numeric>
#include <optional>
#include <queue>
#include <utility>

namespace cmst::heuristic {
namespace {

// With many tiny demands, thousands of nearly full groups keep losing the terminal that they were
// about to take. After about a second of searches, which takes tens of thousands of terminals, such
// a group gives up.
constexpr std::int64_t kPatientSearches = 700'000;
constexpr std::size_t kSearchesPerMember = 2;

// A group's saving is its root edge less its cheapest edge to a group that fits it. As groups grow,
// root edges only get cheaper and fewer edges fit, so an old saving is an upper bound, and one that
// is still current at the top of the queue is the largest. Within a group the members queue in the
// same way, by their edges.
class Savings {
 public:
  explicit Savings(const Landscape& landscape)
      : landscape_(landscape),
        problem_(landscape.problem()),
        leader_(problem_.size()),
        groups_(problem_.size()),
        passed_(problem_.size(), 0),
        partner_(problem_.size(), kNoVertex) {
    std::iota(leader_.begin(), leader_.end(), 0);
    for (Vertex v = 1; v < problem_.size(); ++v) {
      groups_[v] = {problem_.demand(v), problem_.cost(kRoot, v), 0, 0, 0, {{0, v}}};
      lightest_ = std::min(lightest_, problem_.demand(v));
    }
  }

  void join_if_fit(Vertex u, Vertex v) {
    if (fit(find(u), find(v))) join(find(u), find(v));
  }

  Grouping finish() {
    for (Vertex v = 1; v < problem_.size(); ++v) enqueue(v);
    while (!queue_.empty()) {
      const auto [claim, g] = queue_.top();
      queue_.pop();
      Group& group = groups_[g];
      if (claim != group.claim) continue;
      group.claim = 0;
      const Vertex v = group.members.front().second;
      if (partner_[v] != kNoVertex && fit(g, find(partner_[v]))) {
        join(g, find(partner_[v]));
      } else {
        std::ranges::pop_heap(group.members, std::greater());
        group.members.back().first = choose_partner(v);
        std::ranges::push_heap(group.members, std::greater());
      }
      enqueue(find(g));
    }
    for (Vertex v = 1; v < problem_.size(); ++v) leader_[v] = find(v);
    return leader_;
  }

 private:
  using Entry = std::pair<Cost, Vertex>;
  struct Group {
    Load load = 0;
    Cost gate = 0;
    /// Its saving in the queue, negated so that ties go to the lower vertex; 0 if it has none.
    Cost claim = 0;
    /// How often its searches have met its own members since it was last hidden.
    std::size_t own_met = 0;
    /// Since it last grew.
    std::size_t searches = 0;
    /// A heap of the members, each with at most the cost of its cheapest edge that fits.
    std::vector<Entry> members;
  };

  Vertex find(Vertex v) {
    while (leader_[v] != v) v = leader_[v] = leader_[leader_[v]];
    return v;
  }

  bool fit(Vertex a, Vertex b) const {
    return a != b && groups_[a].load + groups_[b].load <= problem_.capacity();
  }

  void enqueue(Vertex g) {
    Group& group = groups_[g];
    const bool open = !group.members.empty() && group.load + lightest_ <= problem_.capacity();
    group.claim = open ? std::min<Cost>(0, group.members.front().first - group.gate) : 0;
    if (group.claim < 0) queue_.emplace(group.claim, g);
  }

  void join(Vertex a, Vertex b) {
    if (groups_[a].members.size() > groups_[b].members.size()) std::swap(a, b);
    if (a == hidden_) reveal();
    if (b == hidden_) weigh(a, NearestIndex::kFar);
    const Group small = std::exchange(groups_[a], {});
    Group& large = groups_[b];
    leader_[a] = b;
    large.load += small.load;
    large.searches = 0;
    large.gate = std::min(large.gate, small.gate);
    for (const Entry& member : small.members) {
      large.members.push_back(member);
      std::ranges::push_heap(large.members, std::greater());
    }
  }

  // Finds v's cheapest edge that fits, and returns its cost. When the nearest terminals run out it
  // first returns only a bound, since most members then never come up again.
  Cost choose_partner(Vertex v) {
    const auto near = landscape_.nearest(v);
    partner_[v] = kNoVertex;
    if (passed_[v] == near.size()) return search_partner(v);
    while (passed_[v] < near.size() && !fit(find(v), find(near[passed_[v]]))) ++passed_[v];
    if (passed_[v] == near.size()) return problem_.cost(v, near.back());
    partner_[v] = near[passed_[v]];
    return problem_.cost(v, partner_[v]);
  }

  // A terminal's weight in the index is a load that its group once had, and is brought up to date
  // when that misleads a search. A group that keeps meeting its own members is hidden.
  Cost search_partner(Vertex v) {
    const Vertex g = find(v);
    ++groups_[g].searches;
    const bool nearly_full =
        problem_.capacity() - groups_[g].load <= problem_.total_demand() / problem_.size() / 2;
    if (++searches_ > kPatientSearches && nearly_full &&
        groups_[g].searches > kSearchesPerMember * groups_[g].members.size())
      return kNoEdge;
    if (!index_) {
      index_ = landscape_.index();
      index_->set_weight(kRoot, NearestIndex::kFar);
    }
    if (g != hidden_) reveal();
    const auto room = static_cast<double>(problem_.capacity() - groups_[g].load);
    Cost least = groups_[g].gate;
    misleading_.clear();
    const auto visit = [&](Vertex u, Cost cost) {
      if (!fit(g, find(u))) {
        misleading_.push_back(u);
        groups_[g].own_met += find(u) == g ? 1 : 0;
      } else if (cost < least) {
        least = cost;
        partner_[v] = u;
      }
      return static_cast<double>(least);
    };
    index_->search(v, static_cast<double>(least), visit,
                   [room](double load) { return load <= room ? 0 : NearestIndex::kFar; });
    for (const Vertex u : misleading_) {
      index_->set_weight(u, static_cast<double>(groups_[find(u)].load));
    }
    if (groups_[g].own_met > groups_[g].members.size()) {
      groups_[g].own_met = 0;
      weigh(hidden_ = g, NearestIndex::kFar);
    }
    return least;
  }

  void weigh(Vertex g, double weight) {
    for (const auto& [cost, v] : groups_[g].members) index_->set_weight(v, weight);
  }

  void reveal() {
    if (hidden_ != kNoVertex) weigh(hidden_, static_cast<double>(groups_[hidden_].load));
    hidden_ = kNoVertex;
  }

  const Landscape& landscape_;
  const Problem& problem_;
  Load lightest_ = kMaxSum;
  Grouping leader_;
  std::vector<Group> groups_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  /// How many of each terminal's nearest no longer fit, and the end of its edge in its group's
  /// heap.
  std::vector<std::size_t> passed_;
  std::vector<Vertex> partner_;
  std::optional<NearestIndex> index_;
  std::int64_t searches_ = 0;
  Vertex hidden_ = kNoVertex;
  std::vector<Vertex> misleading_;
};

}  // namespace

Grouping esau_williams(const Landscape& landscape, const std::vector<Link>& favoured) {
  Savings savings(landscape);
  for (const auto [u, v] : favoured) savings.join_if_fit(u, v);
  return savings.finish();
}

}  // namespace cmst::heuristic
