#pragma once

// With detours, a tree may give any of its edges a longer route of its own. The problem's costs are
// then those of the shortest routes around the zones, whatever those cross or come near. No cable
// can cost less, so without the rules about places the problem is a relaxation for all layouts.

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "model/survey.hpp"
#include "model/tree.hpp"

namespace cmst::rules {

/// By itself it keeps the clearance on the shortest routes, as no-crossings keeps those apart. So
/// check_tree judges a tree without detours, and check_layout one with them.
class Detours : public Rule {
 public:
  /// The survey has routes, sites whose costs are lengths, and no clearance of its own.
  Detours(std::shared_ptr<const Survey> survey, double clearance, bool uncrossed)
      : survey_(std::move(survey)), clearance_(clearance), uncrossed_(uncrossed) {}

  std::string name() const override { return "detours"; }
  RuleCode code() const override;
  std::span<const geometry::Point> sites() const override { return routes().sites(); }
  std::vector<Finding> check(const Problem& problem, const Parents& parent,
                             std::span<const Load> load) const override;
  std::optional<Finding> why_infeasible(const Problem& problem) const override;
  std::unique_ptr<Tally> tally(const Problem& problem) const override;
  bool restate(const Problem& /*problem*/, RingTerms& /*terms*/) const override { return true; }

  const Survey& survey() const { return *survey_; }
  const geometry::Routes& routes() const { return *survey_->terms().routes; }
  /// Whether cables must not cross.
  bool uncrossed() const { return uncrossed_; }
  double clearance() const { return clearance_; }
  /// The clearance that this link must keep: none if the link is kept.
  double clearance(Link link) const;
  /// How much longer than its shortest route a link may be.
  double most_extra(Link link) const;

  /// What a link costs along its detour; kNoEdge if a tree's cost could then overflow.
  Cost cost_along(const Problem& problem, const Detour& detour, Load load) const;
  /// What a unit of extra length costs under a load.
  double rate(const Problem& problem, Load load) const;

  /// The routes of a tree's links, with these detours in place of the shortest.
  std::shared_ptr<const geometry::Routes> laid(const Problem& problem, const Parents& parent,
                                               std::span<const Detour> detours) const;
  /// How the links break the rules about places, if they take these detours.
  std::vector<Finding> check_places(const Problem& problem, const Parents& parent,
                                    std::span<const Detour> detours) const;

  /// The problem without the rules about places, and the problem in which no cable may bend.
  static Problem relaxed(const Problem& problem);
  Problem unbent(const Problem& problem) const;

 private:
  std::optional<double> price(const Problem& problem, Load load) const;
  std::vector<Finding> check_clearance(const geometry::Routes& routes,
                                       std::span<const Link> links) const;

  std::shared_ptr<const Survey> survey_;
  double clearance_;
  bool uncrossed_;
};

RulePtr detours(const RuleCode& code);

/// Null unless the problem allows detours.
const Detours* detours_of(const Problem& problem);

/// Each terminal's link, if it has one, and then the closing edges of rings.
std::vector<Link> cables_of(const Problem& problem, const Parents& parent);

/// check_tree for a tree that may have detours. It does not read the tree's cost.
Verdict check_layout(const Problem& problem, const Tree& tree);

/// What a link of a tree costs under a load, along its detour if it has one.
Cost cost_in(const Problem& problem, const Tree& tree, Link link, Load load);

}  // namespace cmst::rules
