#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "geometry/crossings.hpp"
#include "geometry/router.hpp"
#include "rules/detours.hpp"

namespace cmst::detours {

/// A router for the rule's clearance, whose polygons have so many sides.
geometry::Router router_for(const rules::Detours& rule, int sides);

/// Finds the detours that make a tree a valid layout.
///
/// The links between terminals are laid first. They form islands, around which each feeder then
/// takes its shortest way. Shortest ways from one root do not cross each other, so with one root
/// no feeders could be shorter. The few feeders that do cross are sent around each other.
class Bender {
 public:
  /// The problem allows detours, and must outlive it.
  explicit Bender(const Problem& problem);

  /// A valid layout with these parents, or none.
  Tree bend(const Parents& parent);
  /// In about a nanosecond each.
  double work() const { return work_ + router_.work(); }

 private:
  using Bends = std::vector<geometry::Node>;
  struct Cable {
    Link link;
    Bends bends = {};
  };

  std::optional<std::size_t> lay_all(std::vector<Cable>& cables, std::size_t in_turn);
  bool find_course(Cable& cable);
  bool try_to_lay(const Cable& cable, bool for_good);
  Bends shortest_bends(Link link) const;
  Tree layout_of(const Parents& parent, const std::vector<Cable>& cables);
  geometry::Point point_of(geometry::Node node) const;

  const Problem& problem_;
  const rules::Detours& rule_;
  const geometry::Routes& routes_;
  geometry::Router router_;
  std::optional<geometry::Chart> chart_;
  std::map<geometry::Node, geometry::Point> site_at_;
  double work_ = 0;

  /// The cables that are laid so far, and the bends that the counter looks at.
  std::vector<int> in_router_;
  std::optional<geometry::CrossingCounter> counter_;
  std::deque<Bends> in_counter_;
};

}  // namespace cmst::detours
