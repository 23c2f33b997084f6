#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lp/ascent/arc_list.hpp"
#include "lp/base/effort.hpp"
#include "lp/columns/qarb_table.hpp"

namespace cmst::lp {

/// The dynamic program for *locally canonical* q-arbs.
///
/// Take two neighbours a and b of a terminal v in a canonical subtree; one may be its parent, also
/// if that is the root. They differ, and the edge (a,b) is absent or comes after both (v,a) and
/// (v,b) in edge_order: it closes a cycle with them, and a minimum spanning tree leaves out the
/// last edge of a cycle. We say that a and b *agree* at v. In the plane they are then at least 60
/// degrees apart. So a bound holds for canonical trees if its q-arbs have only neighbours that
/// agree, and those can neither turn back nor take a branch twice.
///
/// It keeps the cheapest branches for each set of listed arcs out of a terminal whose heads agree.
/// Those arcs are *tracked*. Any other arc is *loose*, and is taken to agree with everything, which
/// only lowers the bound. A QArbTable holds the cheapest loose branches.
class Neighbourhoods {
 public:
  /// `unlisted` says whether loose branches may also begin with arcs that are not in the list.
  Neighbourhoods(const Network& network, const ArcList& arcs, const QArbTable& loose,
                 bool unlisted);

  bool tracks(int arc) const { return tracked_[arc] != 0; }
  /// By arc: the caller sets each tracked one's cost, with its cheapest subtree of this level.
  double* branches(int level) { return &sets_[at(level)]; }
  /// Joins the branches of this level, once those and all lower ones are set, the loose ones too.
  void close(int level, Effort& effort);

  /// After that: the cheapest branches of this level under an arc's head that agree with its tail.
  double under_arc(int arc, int level) const { return under(arc_lane_[arc], level); }
  /// The same under any parent.
  double under_vertex(Vertex v, int level) const { return under(first_lane_[v], level); }
  /// Appends the arc and the cheapest subtree on it. `arc` is its number if the subtree is that of
  /// under_arc, and otherwise kAbsent.
  void trace(Step step, int arc, Column& column) const;

  /// What all levels together cost; see Effort. close() counts it.
  double work() const;

 private:
  /// A set of two or more members is the union of two smaller ones, given by their places.
  struct Union {
    int left;
    int right;
  };
  /// A set as a block of lanes sees it: a lane's bit is set if its parent disagrees with a member.
  struct Choice {
    int place;
    unsigned barred;
  };
  /// While a terminal is added: a set's place, and a bit for each tracked arc in it.
  struct Members {
    int place;
    std::uint32_t bits;
  };

  std::vector<Members> add_sets(Vertex v, bool unlisted, std::vector<Vertex>& heads);
  void add_lanes(Vertex v, std::span<const std::pair<Vertex, int>> parents,
                 std::span<const Vertex> heads, std::span<const Members> sets);
  // Each takes a range of batches of unions, or of blocks of lanes.
  void convolve(int level, std::size_t begin, std::size_t end);
  void copy_parts(int level, std::size_t begin, std::size_t end);
  void choose(int level, std::size_t begin, std::size_t end);
  void trace_set(Vertex v, int place, int level, Column& column) const;

  double convolving_work() const;
  double choosing_work() const;
  int first_union() const { return arcs_.size() + network_.size(); }
  std::size_t at(int level) const { return level * width_; }
  double under(int lane, int level) const { return under_[level * lanes_ + lane]; }

  const Network& network_;
  const ArcList& arcs_;
  const QArbTable& loose_;
  std::vector<char> tracked_;
  std::vector<Union> unions_;
  /// By level and place: the cheapest branches that begin with exactly a set's members. The places
  /// are the arcs alone, then each vertex's loose branches as one member, then the unions.
  std::vector<double> sets_;
  std::size_t width_ = 0;
  /// Copies of the unions' two parts, in the order in which the convolution reads them.
  std::vector<double> parts_;

  /// A terminal has a *lane* for any parent, and then one for each listed arc into it.
  std::vector<int> first_lane_;
  std::vector<int> arc_lane_;
  std::size_t lanes_ = 0;
  /// By block of lanes: the sets to choose from.
  std::vector<std::size_t> first_choice_;
  std::vector<Choice> choices_;
  /// By level and lane.
  std::vector<double> under_;
};

}  // namespace cmst::lp
