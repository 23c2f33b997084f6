// No two cables cross, in the sense of geometry/crossings.hpp.

#include "rules/no_crossings.hpp"

#include <algorithm>
#include <utility>

#include "geometry/contact.hpp"
#include "geometry/crossings.hpp"
#include "model/rings.hpp"
#include "model/survey.hpp"
#include "rules/crossing_limits.hpp"
#include "rules/crossing_tally.hpp"
#include "rules/rules.hpp"

namespace cmst::rules {

Finding crossing_of(const std::vector<Link>& links) {
  Finding finding{
      "the edge from {vertex} to {vertex} crosses that from {vertex} to {vertex}", {}, {}};
  for (const Link& link : links)
    finding.vertices.insert(finding.vertices.end(), {link.parent, link.child});
  if (links.size() == 1)
    finding.text = "the edge from {vertex} to {vertex} crosses or touches itself";
  if (links.size() <= 2) return finding;
  finding.text = "the edges";
  for (std::size_t i = 0; i < links.size(); ++i) {
    finding.text += i == 0 ? "" : i + 1 < links.size() ? "," : " and";
    finding.text += " from {vertex} to {vertex}";
  }
  finding.text += " cross: a cable runs through a site, and can pass it on neither side";
  return finding;
}

namespace {

using geometry::Routes;

class NoCrossings : public Rule {
 public:
  explicit NoCrossings(std::shared_ptr<const Routes> routes) : routes_(std::move(routes)) {}

  std::string name() const override { return "no-crossings"; }
  RuleCode code() const override {
    RuleCode code = code_of(*routes_);
    code.name = name();
    return code;
  }

  std::span<const geometry::Point> sites() const override { return routes_->sites(); }
  std::vector<geometry::Point> route(Vertex u, Vertex v) const override {
    return routes_->points(u, v);
  }
  bool has_clashes() const override { return true; }
  bool clash(Link a, Link b) const override {
    return std::minmax(a.parent, a.child) != std::minmax(b.parent, b.child) &&
           geometry::contact(routes_->polyline(a.parent, a.child),
                             routes_->polyline(b.parent, b.child))
               .cross;
  }

  std::vector<Finding> check(const Problem& problem, const Parents& parent,
                             std::span<const Load> /*load*/) const override {
    std::vector<Finding> findings;
    geometry::CrossingCounter counter(routes_->nodes());
    std::vector<Link> laid;
    for (Vertex v = problem.roots(); v < problem.size(); ++v) {
      if (parent[v] != kNoVertex) laid.push_back({parent[v], v});
    }
    for (const Link link : closing_edges(problem, parent)) laid.push_back(link);
    for (const auto [u, v] : laid) {
      std::vector<Link> links;
      for (const int cable : counter.try_to_lay(counter.learn(routes_->polyline(u, v))))
        links.push_back(laid[cable]);
      if (!links.empty()) findings.push_back(crossing_of(links));
    }
    return findings;
  }

  void find_limits(const Problem& problem, std::span<const Use> uses, double margin,
                   std::vector<Limit>& limits) const override {
    find_crossing_limits(*routes_, problem, uses, margin, limits);
  }

  std::unique_ptr<Tally> tally(const Problem& /*problem*/) const override {
    return crossing_tally(*routes_);
  }

  bool restate(const Problem& /*problem*/, RingTerms& terms) const override {
    terms.uncrossed = routes_;
    return true;
  }

 private:
  std::shared_ptr<const Routes> routes_;
};

}  // namespace

RulePtr no_crossings(std::shared_ptr<const Routes> routes) {
  return std::make_shared<NoCrossings>(std::move(routes));
}

RulePtr no_crossings(const RuleCode& code) { return no_crossings(routes_of(code)); }

}  // namespace cmst::rules
