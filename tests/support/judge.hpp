#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "geometry/routes.hpp"
#include "model/problem.hpp"

namespace cmst::test {

/// The manual's words for each rule, applied to the numbers in the rule's code. It calls no method
/// of a rule but `code`, and throws for a rule that it does not know.
///
/// Its trees have no cycle, and may be partial: a terminal without a link has the parent kNoVertex.
class Judge {
 public:
  explicit Judge(const Problem& problem);

  /// Whether a whole tree obeys the problem's rule of this number.
  bool obeys(std::size_t rule, const Parents& parent) const;
  /// Whether the instance has all its edges, and those that close its rings.
  bool has_edges(const Parents& parent) const;
  /// Whether a whole tree obeys the capacity and all rules.
  bool accepts(const Parents& parent) const;
  /// False only if no further links can make a partial tree acceptable.
  bool may_accept(const Parents& parent) const;
  /// For a partial tree, at most the cost of any whole one that holds it.
  Cost cost(const Parents& parent) const;

 private:
  bool obeys(const RuleCode& code, const Parents& parent, bool whole) const;
  bool accepts(const Parents& parent, bool whole) const;

  std::vector<Link> links_in(const Parents& parent) const;

  const Problem& problem_;
  bool rings_ = false;
  std::vector<RuleCode> codes_;
  std::shared_ptr<const geometry::Routes> routes_;
};

/// Each vertex's demand with that of all below it.
std::vector<Load> loads_in(const Problem& problem, const Parents& parent);

}  // namespace cmst::test
