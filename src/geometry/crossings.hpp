// A layout is free of crossings if moving its cables by an arbitrarily small amount can separate
// them all. contact.hpp turns that into conditions on pairs of cables; this file puts them
// together.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/grid.hpp"

namespace cmst::geometry {

/// Counts the crossings of a changing layout. A cable is first learnt, which compares it with the
/// known ones near it, once. It can then be laid and lifted any number of times at little cost.
class CrossingCounter {
 public:
  /// The sites only say where most cables will be.
  explicit CrossingCounter(std::span<const Node> sites) : grid_(sites), in_cell_(grid_.size()) {}

  /// Returns the cable's number; they count from 0. Its bends must outlive the counter.
  int learn(const Polyline& course);
  /// A cable may be laid twice.
  void lay(int cable) {
    pairs_ += laid_rivals(cable);
    if (laid_[cable]++ == 0 && !cables_[cable].bonds.empty()) switch_bonds(cable, true);
  }
  void lift(int cable) {
    if (--laid_[cable] == 0 && !cables_[cable].bonds.empty()) switch_bonds(cable, false);
    if (pairs_ > 0) pairs_ -= laid_rivals(cable);
  }

  /// 0 exactly if the laid cables are free of crossings. Otherwise the pairs that cross, plus about
  /// the number of cables that keep others from passing a site.
  std::int64_t crossings() const { return pairs_ + broken_; }
  /// Lays a cable if the layout, which is free of crossings, stays so, and returns nothing.
  /// Otherwise returns cables, this one last, that cross although no fewer of them do. It prefers
  /// those with low numbers.
  std::vector<int> try_to_lay(int cable);

  /// The known cables that cross this one, whatever else is laid.
  std::span<const int> rivals(int cable) const { return cables_[cable].rivals; }
  /// Whether the cable can be part of a crossing of three or more known cables.
  bool is_tied(int cable) const { return !cables_[cable].bonds.empty(); }
  /// A measure of the memory in use.
  std::size_t entries() const { return entries_; }

 private:
  static constexpr int kNoChoice = -1;

  /// A tie between two known cables, with numbers for its passages. It holds while both are laid.
  struct Bond {
    int choices[2];
    int cables[2];
    bool opposite;
  };
  /// A passage, with the bonds that hold now, and its marks from the last search.
  struct Choice {
    Node site;
    std::vector<int> bonds = {};
    std::int64_t seen = 0;
    bool left = false;
  };
  struct Cable {
    Polyline course;
    /// The last cable that it was compared with.
    int compared;
    std::vector<int> rivals = {};
    std::vector<int> bonds = {};
    std::vector<int> choices = {};
  };

  int laid_rivals(int cable) const {
    int count = 0;
    for (const int rival : cables_[cable].rivals) count += laid_[rival];
    return count;
  }
  void compare(int first, int second);
  int choice_of(int cable, Node site);
  void switch_bonds(int cable, bool on);
  int count_broken();
  int count_broken_from(int start);

  Grid grid_;
  std::vector<std::vector<int>> in_cell_;
  std::vector<Cable> cables_;
  std::vector<std::uint8_t> laid_;
  std::vector<Bond> bonds_;
  std::vector<Choice> choices_;
  std::size_t entries_ = 0;
  std::int64_t pairs_ = 0;
  std::int64_t broken_ = 0;

  /// The bonds that were last switched, and the choices that hang together with theirs.
  std::vector<int> switched_;
  std::vector<int> reached_;
  std::int64_t searches_ = 0;
};

/// The crossings among cables of any course, as the places in `courses` of those involved: one
/// entry for each cable that cannot be laid after those before it. A cable that touches itself
/// stands alone.
std::vector<std::vector<int>> find_crossings(std::span<const std::vector<Point>> courses);

}  // namespace cmst::geometry
