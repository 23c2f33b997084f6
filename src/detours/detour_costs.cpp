#include "detours/detour_costs.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "detours/bender.hpp"

namespace cmst::detours {
namespace {

using geometry::Node;
using heuristic::Wiring;

// An estimate can do with a rough polygon, which is 2% wider than its circle.
constexpr int kRoughSides = 16;
// Nanoseconds to compare a terminal's parents, to hold a link against a feeder, and to find a span.
constexpr double kWorkPerParent = 1.5;
constexpr double kWorkPerMeeting = 15;
constexpr double kWorkPerSpan = 30;

double penalised_cost(Wiring& wiring) {
  auto sum = static_cast<double>(wiring.cost());
  for (const Wiring::Constraint& constraint : wiring.constraints())
    sum += constraint.penalty * constraint.excess;
  return sum;
}

// Whether a link has a point in common with a feeder, other than the feeder's last.
bool meets_feeder(std::span<const Node> link, std::span<const Node> feeder) {
  for (std::size_t i = 1; i < feeder.size(); ++i) {
    const Node from = feeder[i - 1];
    const Node to = feeder[i];
    for (std::size_t j = 1; j < link.size(); ++j) {
      const Node a = link[j - 1];
      const Node b = link[j];
      if (side(from, to, a) * side(from, to, b) > 0 || side(a, b, from) * side(a, b, to) > 0)
        continue;
      if ((a != feeder.back() && b != feeder.back()) || i + 1 < feeder.size() ||
          area(from, a, b) == 0) {
        return true;
      }
    }
  }
  return false;
}

std::vector<Node> with_ends(const geometry::Routes& routes, Link link, std::vector<Node> bends) {
  bends.insert(bends.begin(), routes.nodes()[link.parent]);
  bends.push_back(routes.nodes()[link.child]);
  return bends;
}

}  // namespace

DetourCosts::DetourCosts(const Problem& problem)
    : problem_(problem),
      rule_(*rules::detours_of(problem)),
      router_(router_for(rule_, kRoughSides)),
      open_router_(router_for(rule_, kRoughSides)),
      link_rate_(rule_.rate(problem, problem.capacity() / 2)),
      feeder_rate_(rule_.rate(problem, problem.capacity())),
      lost_(std::llround(std::min(2 * rule_.survey().overestimate() * feeder_rate_ + 1,
                                  static_cast<double>(Problem::max_edge_cost(problem.size()))))),
      parent_(problem.size(), kNoVertex),
      span_above_(problem.size(), nullptr),
      feeders_(problem.size()) {}

void DetourCosts::follow(const Wiring& wiring) {
  work_ += kWorkPerParent * problem_.size();
  changed_.clear();
  for (Vertex v = problem_.roots(); v < problem_.size(); ++v) {
    if (wiring.parent(v) != parent_[v]) changed_.push_back(v);
  }
  take_changes(wiring, HUGE_VAL);
}

// The wiring judges first, with all that the trial's detours could save as a further allowance.
bool DetourCosts::settle(Wiring& wiring, std::span<const Vertex> focus, double allowance,
                         double hope) {
  work_ += kWorkPerParent * static_cast<double>(focus.size());
  changed_.clear();
  Cost relief = 0;
  Cost blame = 0;
  for (const Vertex v : focus) {
    if (wiring.parent(v) == parent_[v]) continue;
    changed_.push_back(v);
    const Span* const span = span_above_[v];
    if (span == nullptr) {
      relief += feeders_[v].cost;
    } else if (wiring.parent(parent_[v]) != v) {
      relief += span->cost;
      blame = std::max(blame, span->blame);
    }
  }
  const double before = penalised_cost(wiring);
  if (!wiring.settle(allowance + static_cast<double>(relief + blame), hope)) return false;
  if (take_changes(wiring, allowance - (penalised_cost(wiring) - before))) return true;
  for (const Vertex v : changed_) wiring.set_parent(v, parent_[v]);
  if (!wiring.settle(HUGE_VAL, HUGE_VAL)) wiring.assign(parent_);
  return false;
}

// Takes the changed terminals' new parents, if the detours then rise by less than the allowance.
bool DetourCosts::take_changes(const Wiring& wiring, double allowance) {
  rise_ = 0;
  gone_.clear();
  come_.clear();
  to_reroute_.clear();
  for (const Vertex v : changed_) {
    const Vertex u = wiring.parent(v);
    Span* const old = span_above_[v];
    if (old == nullptr) {
      rise_ -= feeders_[v].cost;
    } else if (wiring.parent(parent_[v]) != v) {
      rise_ -= gone_.emplace_back(old)->cost;
    }
    if (problem_.is_root(u)) {
      to_reroute_.push_back(v);
    } else if (parent_[u] != v) {
      rise_ += come_.emplace_back(&span_between(u, v))->cost;
    }
  }
  if (rule_.uncrossed()) {
    for (Span* const span : gone_) span->gone = true;
    work_ += kWorkPerMeeting * static_cast<double>(tops_.size() * (1 + come_.size()));
    for (const Vertex top : tops_) {
      if (wiring.parent(top) != parent_[top] || !is_affected(feeders_[top])) continue;
      to_reroute_.push_back(top);
      rise_ -= feeders_[top].cost;
    }
    for (Span* const span : gone_) span->gone = false;
  }
  if (static_cast<double>(rise_) >= allowance) return false;

  for (Span* const span : gone_) set_laid(*span, false);
  for (Span* const span : come_) set_laid(*span, true);
  rerouted_.clear();
  const auto fits = [&](Vertex top) { return reroute(wiring, top, allowance); };
  if (std::ranges::all_of(to_reroute_, fits)) {
    adopt(wiring);
    return true;
  }
  for (Span* const span : come_) set_laid(*span, false);
  for (Span* const span : gone_) set_laid(*span, true);
  return false;
}

bool DetourCosts::is_affected(const Feeder& feeder) const {
  return std::ranges::any_of(feeder.considered, &Span::gone) ||
         std::ranges::any_of(
             come_, [&](const Span* span) { return meets_feeder(span->points, feeder.points); });
}

bool DetourCosts::reroute(const Wiring& wiring, Vertex top, double allowance) {
  const Link link{wiring.parent(top), top};
  const double left = std::min(allowance - static_cast<double>(rise_), static_cast<double>(lost_));
  auto course =
      router_.find(link.parent, top, std::min(left / feeder_rate_, rule_.most_extra(link)),
                   rule_.clearance(link) > 0);
  const Cost cost =
      course ? std::min<Cost>(std::llround(course->extra * feeder_rate_), lost_) : lost_;
  if (static_cast<double>(rise_ += cost) >= allowance) return false;
  Feeder& feeder = rerouted_.emplace_back();
  feeder.cost = cost;
  feeder.points =
      with_ends(rule_.routes(), link, course ? std::move(course->bends) : std::vector<Node>());
  if (cost == 0) return true;
  for (const int cable : router_.met()) feeder.considered.push_back(span_of_cable_[cable]);
  return true;
}

void DetourCosts::adopt(const Wiring& wiring) {
  cost_ += rise_;
  const auto replace = [&](Vertex top, Feeder feeder) {
    for (Span* const span : feeders_[top].considered) span->blame -= feeders_[top].cost;
    for (Span* const span : feeder.considered) span->blame += feeder.cost;
    feeders_[top] = std::move(feeder);
  };
  for (const Vertex v : changed_) {
    if (span_above_[v] == nullptr && parent_[v] != kNoVertex) {
      replace(v, {});
      std::erase(tops_, v);
    }
    const Vertex u = parent_[v] = wiring.parent(v);
    span_above_[v] = problem_.is_root(u) ? nullptr : &span_between(u, v);
    if (problem_.is_root(u)) tops_.push_back(v);
  }
  for (std::size_t i = 0; i < rerouted_.size(); ++i)
    replace(to_reroute_[i], std::move(rerouted_[i]));
}

DetourCosts::Span& DetourCosts::span_between(Vertex u, Vertex v) {
  work_ += kWorkPerSpan;
  const Link link{std::min(u, v), std::max(u, v)};
  const std::uint64_t key = static_cast<std::uint64_t>(link.parent) * problem_.size() + link.child;
  if (const auto known = spans_.find(key); known != spans_.end()) return known->second;
  const double before = open_router_.work();
  const double most = std::min(rule_.most_extra(link), static_cast<double>(lost_) / feeder_rate_);
  auto course = open_router_.find(link.parent, link.child, most, rule_.clearance(link) > 0);
  work_ += open_router_.work() - before;
  const Cost cost =
      course ? std::min<Cost>(std::llround(course->extra * link_rate_), lost_) : lost_;
  return spans_[key] = {link.parent, link.child,
                        with_ends(rule_.routes(), link,
                                  course ? std::move(course->bends) : std::vector<Node>()),
                        cost};
}

void DetourCosts::set_laid(Span& span, bool laid) {
  if (!rule_.uncrossed()) return;
  if (!laid) return router_.lift(span.cable);
  const std::span<const Node> bends(span.points.begin() + 1, span.points.end() - 1);
  span.cable = router_.lay(span.low, bends, span.high);
  if (span.cable == std::ssize(span_of_cable_)) span_of_cable_.push_back(nullptr);
  span_of_cable_[span.cable] = &span;
}

}  // namespace cmst::detours
