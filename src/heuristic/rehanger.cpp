#include "heuristic/rehanger.hpp"

#include <cmath>
#include <limits>
#include <utility>

namespace cmst::heuristic {
namespace {

// Penalties are reviewed once each terminal has had this many steps: time to shed an overload.
constexpr std::int64_t kStepsPerReview = 8;
// The fraction by which the penalty then changes. Until there is a tree, cost matters little.
constexpr double kPenaltyChange = 0.1;
constexpr double kHastyPenaltyChange = 0.5;
// Where root edges are few, an overloaded subtree may be hemmed in by full ones. Its toll then
// rises until they take its load and pass it on. And the temperature keeps up with the penalty, at
// this share of a mean demand's, so that a search without a tree does not freeze.
constexpr double kTollRise = 1;
constexpr double kTollDecay = 0.02;
constexpr double kLeastHeat = 0.03;

}  // namespace

Rehanger::Rehanger(const Landscape& landscape, std::uint64_t seed)
    : landscape_(landscape),
      problem_(landscape.problem()),
      random_(seed),
      mean_demand_(static_cast<double>(problem_.total_demand() + 1) / problem_.size()),
      control_(kStepsPerReview * problem_.size()) {}

void Rehanger::start(const Parents& parent) {
  const Verdict verdict = check_tree(problem_, parent);
  nodes_.assign(problem_.size(), {});
  toll_.assign(problem_.size(), 1);
  moved_.clear();
  cost_ = verdict.cost;
  overload_ = unusable_ = 0;
  for (Vertex v = 1; v < problem_.size(); ++v) {
    nodes_[v] = {parent[v], false, problem_.cost(v, parent[v]), verdict.load[v], 0};
    if (parent[v] == kRoot) overload_ += excess(verdict.load[v]);
    unusable_ += landscape_.usable(nodes_[v].cost) ? 0 : 1;
  }
  best_ = {parent, kNoTree};
  sound_ = false;
  penalty_ = landscape_.first_penalty();
  record();
}

// Of 16 draws one is the root, one is among the last neighbours, which may lie in other clusters,
// two are any neighbour, and the rest are among the nearest few.
Vertex Rehanger::draw_parent(Vertex v) {
  constexpr int kLast = 4;
  constexpr int kFirst = 8;
  const auto near = landscape_.neighbours(v);
  const int count = static_cast<int>(near.size());
  const int draw = random_.below(16);
  if (count == 0 || draw == 0) return kRoot;
  if (draw == 1) return near[count - 1 - random_.below(std::min(count, kLast))];
  return near[random_.below(draw < 4 ? count : std::min(count, kFirst))];
}

void Rehanger::step(double temperature) {
  ++steps_;
  if (control_.observe(overload_ == 0)) review_penalties();
  const Vertex v = 1 + random_.below(problem_.terminals());
  const Vertex u = draw_parent(v);
  const Cost cost = problem_.cost(v, u);
  if (u == nodes_[v].parent || !landscape_.usable(cost)) return;
  if (landscape_.gated()) temperature = std::max(temperature, kLeastHeat * penalty_ * mean_demand_);

  // The tops of the subtrees that a branch would leave and enter, unless they are the same.
  Vertex to = kRoot;
  for (Vertex w = u; w != kRoot; w = nodes_[w].parent) nodes_[to = w].stamp = steps_;
  Vertex from = v;
  while (nodes_[from].stamp != steps_ && nodes_[from].parent != kRoot) from = nodes_[from].parent;
  const bool leaves = nodes_[from].stamp != steps_;
  const Load had = nodes_[from].load;
  const Load has = nodes_[to].load;
  const double from_penalty = penalty_ * toll_[from];
  const double to_penalty = penalty_ * toll_[to == kRoot ? v : to];

  // Any edge on v's side of the cycle may go. Noise varies the choice among near equals.
  Vertex cut = kNoVertex;
  double least = std::numeric_limits<double>::infinity();
  Load added = 0;
  for (Vertex w = v; w != kRoot && nodes_[w].stamp != steps_; w = nodes_[w].parent) {
    const Load load = leaves ? nodes_[w].load : 0;
    const Load shed = excess(had) - excess(had - load);
    const Load taken = excess(has + load) - excess(has);
    const double rise =
        to_penalty * static_cast<double>(taken) - from_penalty * static_cast<double>(shed) +
        static_cast<double>(cost - nodes_[w].cost) + temperature * (random_.unit() - 0.5);
    if (rise < least) {
      least = rise;
      cut = w;
      added = taken - shed;
    }
  }
  if (least > 0 && least > draw_allowance(temperature, random_)) return;
  overload_ += added;
  rehang(v, u, cost, cut);
  record();
}

// The edges from v up to the cut turn around.
void Rehanger::rehang(Vertex v, Vertex u, Cost cost, Vertex cut) {
  const Load branch = nodes_[cut].load;
  cost_ += cost - nodes_[cut].cost;
  unusable_ -= landscape_.usable(nodes_[cut].cost) ? 0 : 1;
  add_load(nodes_[cut].parent, -branch);
  add_load(u, branch);
  for (Load above = 0; u != cut;) {
    Node& node = nodes_[v];
    if (!std::exchange(node.moved, true)) moved_.push_back(v);
    above = std::exchange(node.load, branch - above);
    std::swap(node.cost, cost);
    u = std::exchange(v, std::exchange(node.parent, u));
  }
}

void Rehanger::add_load(Vertex v, Load load) {
  for (; v != kRoot; v = nodes_[v].parent) nodes_[v].load += load;
}

void Rehanger::record() {
  if (overload_ > 0 || cost_ >= best_.cost) return;
  for (const Vertex v : moved_) {
    best_.parent[v] = nodes_[v].parent;
    nodes_[v].moved = false;
  }
  moved_.clear();
  best_.cost = cost_;
  sound_ = unusable_ == 0;
}

void Rehanger::review_penalties() {
  const double rise = sound_ ? kPenaltyChange : kHastyPenaltyChange;
  penalty_ = landscape_.sensible_penalty(control_.adapted(penalty_, rise, kPenaltyChange));
  if (!landscape_.gated()) return;
  for (Vertex v = 1; v < problem_.size(); ++v) {
    const bool overloaded = nodes_[v].parent == kRoot && excess(nodes_[v].load) > 0;
    toll_[v] += overloaded ? kTollRise : (1 - toll_[v]) * kTollDecay;
  }
}

}  // namespace cmst::heuristic
