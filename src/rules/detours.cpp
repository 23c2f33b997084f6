#include "rules/detours.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/contact.hpp"
#include "model/rings.hpp"
#include "rules/cables.hpp"
#include "rules/no_crossings.hpp"

namespace cmst::rules {
namespace {

bool is_about_places(const Rule& rule) {
  return rule.name() == "no-crossings" || rule.name() == "detours";
}

const Detour* detour_of(std::span<const Detour> detours, Link link) {
  const auto found = std::ranges::lower_bound(detours, link, {}, &Detour::link);
  return found != detours.end() && found->link == link ? &*found : nullptr;
}

Finding about_link(Link link, const std::string& text) {
  return {"the edge from {vertex} to {vertex} " + text, {link.parent, link.child}, {}};
}

// Only a root may lie outside the border, and a link begins at the root's end.
bool keeps_to_zones(const geometry::Routes& routes, Link link) {
  using geometry::Stage;
  const geometry::Polyline course = routes.polyline(link.parent, link.child);
  const bool outside =
      routes.placement(link.parent).kind == geometry::Placement::Kind::kOutsideBorder;
  Stage stage = outside ? Stage::kOutside : Stage::kInside;
  for (int leg = 0; leg < course.legs() && stage != Stage::kBlocked; ++leg)
    stage = routes.terrain().walk(course[leg], course[leg + 1], stage);
  return stage != Stage::kBlocked;
}

class ClearanceTally : public Tally {
 public:
  explicit ClearanceTally(const Detours& rule) : rule_(rule) {}

  void add(Link link, Load /*load*/) override { too_near_ += is_too_near(link); }
  void remove(Link link, Load /*load*/) override { too_near_ -= is_too_near(link); }
  double excess() const override { return too_near_; }

 private:
  int is_too_near(Link link) const {
    return rule_.routes().site_within(link.parent, link.child, rule_.clearance(link)) ? 1 : 0;
  }

  const Detours& rule_;
  int too_near_ = 0;
};

}  // namespace

// After its own two numbers come the survey's codes, each behind its counts of numbers.
RuleCode Detours::code() const {
  RuleCode code{name(), {uncrossed_ ? 1 : 0}, {clearance_}};
  for (const auto& [part, whole, real] : survey_->code()) {
    code.whole.insert(code.whole.end(), {std::ssize(part), std::ssize(whole), std::ssize(real)});
    code.whole.insert(code.whole.end(), part.begin(), part.end());
    code.whole.insert(code.whole.end(), whole.begin(), whole.end());
    code.real.insert(code.real.end(), real.begin(), real.end());
  }
  return code;
}

RulePtr detours(const RuleCode& code) {
  std::vector<RuleCode> survey;
  auto real = code.real.begin() + 1;
  for (auto counts = code.whole.begin() + 1; counts != code.whole.end();) {
    const auto whole = counts + 3 + counts[0];
    RuleCode& part = survey.emplace_back();
    for (auto letter = counts + 3; letter != whole; ++letter)
      part.name += static_cast<char>(*letter);
    part.whole.assign(whole, whole + counts[1]);
    part.real.assign(real, real + counts[2]);
    real += counts[2];
    counts = whole + counts[1];
  }
  return std::make_shared<Detours>(Survey::from_code(survey), code.real[0], code.whole[0] == 1);
}

double Detours::clearance(Link link) const {
  return survey_->terms().edges.keeps(link.parent, link.child) ? 0 : clearance_;
}

double Detours::most_extra(Link link) const {
  const EdgeTerms& terms = survey_->terms().edges;
  const double most = link.parent < routes().roots()         ? terms.max_feeder_length
                      : terms.keeps(link.parent, link.child) ? HUGE_VAL
                                                             : terms.max_length;
  return std::max(0.0, most - survey_->route_length(link.parent, link.child));
}

std::vector<Finding> Detours::check_clearance(const geometry::Routes& routes,
                                              std::span<const Link> links) const {
  std::vector<Finding> findings;
  for (const Link link : links) {
    if (const auto site = routes.site_within(link.parent, link.child, clearance(link))) {
      findings.push_back(about_link(link, "passes closer than the clearance to {vertex}"));
      findings.back().vertices.push_back(*site);
    }
  }
  return findings;
}

std::vector<Finding> Detours::check(const Problem& problem, const Parents& parent,
                                    std::span<const Load> /*load*/) const {
  return check_clearance(routes(), cables_of(problem, parent));
}

// However it bends, an edge at one of two sites within the clearance passes too near the other. So
// the two can be joined only to each other, unless a kept link is exempt.
std::optional<Finding> Detours::why_infeasible(const Problem& problem) const {
  if (std::ranges::any_of(survey_->terms().edges.named, &EdgeTerms::Named::kept))
    return std::nullopt;
  const bool needs_root = problem.roots() == 1 && problem.terminals() > 1;
  for (Vertex v = problem.roots(); v < problem.size(); ++v) {
    const geometry::Node at = routes().nodes()[v];
    const std::optional<int> near = routes().site_within({at, {}, at}, v, v, clearance_);
    if (!near || (problem.is_root(*near) && !needs_root)) continue;
    return Finding{
        "{vertex} and {vertex} are closer than the clearance, so any other edge at one passes too "
        "near the other",
        {*near, v},
        {}};
  }
  return std::nullopt;
}

std::unique_ptr<Tally> Detours::tally(const Problem& /*problem*/) const {
  return clearance_ > 0 ? std::make_unique<ClearanceTally>(*this) : nullptr;
}

// Never less than on the shortest route. That can be a little longer than a detour on the globe,
// where it is the shortest on a chart, and bounds rest on its cost.
Cost Detours::cost_along(const Problem& problem, const Detour& detour, Load load) const {
  const auto [u, v] = detour.link;
  const double cost =
      survey_->cost_at(u, v, survey_->length_through(u, detour.bends, v), price(problem, load));
  if (!(cost < static_cast<double>(Problem::max_edge_cost(problem.size())))) return kNoEdge;
  return std::max(static_cast<Cost>(cost), problem.cost(u, v, load));
}

double Detours::rate(const Problem& problem, Load load) const {
  const Survey::Terms& terms = survey_->terms();
  const double scale = terms.direct->scale() * static_cast<double>(terms.edges.magnification);
  return price(problem, load).value_or(scale);
}

// One price for all loads is the survey's, and no rule's.
std::optional<double> Detours::price(const Problem& problem, Load load) const {
  const std::optional<double> by_load = cable_price(problem, load);
  return by_load ? by_load : survey_->terms().price;
}

std::shared_ptr<const geometry::Routes> Detours::laid(const Problem& problem, const Parents& parent,
                                                      std::span<const Detour> detours) const {
  std::vector<geometry::Routes::Given> given;
  for (const Link link : cables_of(problem, parent)) {
    if (const Detour* const detour = detour_of(detours, link)) {
      given.push_back({link.parent, link.child, detour->bends});
    } else if (const auto [low, high] = std::minmax(link.parent, link.child);
               routes().bends(low, high)) {
      const std::span<const geometry::Point> bends = routes().bend_points(low, high);
      given.push_back({low, high, {bends.begin(), bends.end()}});
    }
  }
  return std::make_shared<const geometry::Routes>(routes(), given);
}

std::vector<Finding> Detours::check_places(const Problem& problem, const Parents& parent,
                                           std::span<const Detour> detours) const {
  const std::shared_ptr<const geometry::Routes> routes = laid(problem, parent, detours);
  std::vector<Finding> findings;
  bool knotted = false;
  for (const auto& [link, bends] : detours) {
    const auto [u, v] = link;
    if (!keeps_to_zones(*routes, link))
      findings.push_back(about_link(link, "leaves the border or enters an obstacle"));
    if (!survey_->permits(u, v, survey_->length_through(u, bends, v)))
      findings.push_back(about_link(link, "is too long with its detour"));
    if (uncrossed_ && touches_itself(routes->polyline(u, v))) {
      findings.push_back(crossing_of({link}));
      knotted = true;
    }
  }
  for (Finding& finding : check_clearance(*routes, cables_of(problem, parent)))
    findings.push_back(std::move(finding));
  if (!uncrossed_ || knotted) return findings;
  for (Finding& finding : no_crossings(routes)->check(problem, parent, {}))
    findings.push_back(std::move(finding));
  return findings;
}

Problem Detours::relaxed(const Problem& problem) {
  Problem copy = problem;
  copy.remove_rule("detours");
  copy.remove_rule("no-crossings");
  return copy;
}

Problem Detours::unbent(const Problem& problem) const {
  Problem copy = problem;
  copy.remove_rule("detours");
  if (clearance_ == 0) return copy;
  // On other ranks the survey knows no demands.
  Survey::Terms terms = survey_->terms();
  Problem direct(problem.demands(), problem.capacity(), *terms.direct->sites(),
                 terms.direct->scale());
  direct.set_roots(problem.roots());
  terms.direct = std::make_shared<const Problem>(std::move(direct));
  terms.clearance = clearance_;
  Problem clear = surveyed_problem(std::make_shared<const Survey>(std::move(terms)));
  for (const RulePtr& rule : copy.rules()) clear.add_rule(rule);
  return clear;
}

const Detours* detours_of(const Problem& problem) {
  for (const RulePtr& rule : problem.rules()) {
    if (const auto* const found = dynamic_cast<const Detours*>(rule.get())) return found;
  }
  return nullptr;
}

std::vector<Link> cables_of(const Problem& problem, const Parents& parent) {
  std::vector<Link> links;
  for (Vertex v = problem.roots(); v < problem.size(); ++v) {
    if (parent[v] != kNoVertex) links.push_back({parent[v], v});
  }
  for (const Link link : closing_edges(problem, parent)) links.push_back(link);
  return links;
}

Verdict check_layout(const Problem& problem, const Tree& tree) {
  using Fault = Verdict::Fault;
  Verdict verdict = check_tree(problem, tree.parent);
  if (tree.detours.empty() || (!verdict.valid() && verdict.fault != Fault::kRule)) return verdict;
  const auto fail = [&verdict](Finding finding) {
    verdict.fault = Fault::kRule;
    verdict.finding = std::move(finding);
    return verdict;
  };
  const Detours* const rule = detours_of(problem);
  if (rule == nullptr) return fail({"it has detours, which are not allowed", {}, {}});
  for (const RulePtr& other : problem.rules()) {
    if (is_about_places(*other)) continue;
    std::vector<Finding> findings = other->check(problem, tree.parent, verdict.load);
    if (!findings.empty()) return fail(std::move(findings.front()));
  }

  std::vector<char> used(tree.detours.size(), 0);
  const bool sorted = std::ranges::adjacent_find(tree.detours, std::greater_equal(),
                                                 &Detour::link) == tree.detours.end();
  for (const Link link : cables_of(problem, tree.parent)) {
    const Detour* const detour = sorted ? detour_of(tree.detours, link) : nullptr;
    if (detour == nullptr) continue;
    used[detour - tree.detours.data()] = 1;
    const Load load = rated_load(problem, verdict.load[link.child]);
    const Cost cost = rule->cost_along(problem, *detour, load);
    const auto is_sane = [](geometry::Point bend) {
      return std::abs(bend.x) + std::abs(bend.y) <= 2 * geometry::kMaxCoordinate;
    };
    if (cost == kNoEdge || !std::ranges::all_of(detour->bends, is_sane))
      return fail(about_link(link, "costs so much that the sum could overflow"));
    verdict.cost += cost - problem.cost(link.parent, link.child, load);
  }
  if (std::ranges::count(used, 0) > 0) return fail({"its detours are not its edges'", {}, {}});
  std::vector<Finding> findings = rule->check_places(problem, tree.parent, tree.detours);
  if (!findings.empty()) return fail(std::move(findings.front()));
  verdict.fault = Fault::kNone;
  return verdict;
}

Cost cost_in(const Problem& problem, const Tree& tree, Link link, Load load) {
  const Detour* const detour = detour_of(tree.detours, link);
  return detour == nullptr ? problem.cost(link.parent, link.child, load)
                           : detours_of(problem)->cost_along(problem, *detour, load);
}

}  // namespace cmst::rules
