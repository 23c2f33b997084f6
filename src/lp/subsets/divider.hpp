#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "lp/subsets/joiner.hpp"
#include "lp/subsets/prizes.hpp"

namespace cmst::lp {

/// Divides the terminals among the roots, and each root's *district* into groups for its feeders.
///
/// With each group at the table's cost, that is a dynamic program over sets, and a relaxation of
/// the problem that keeps all limits on feeders. It is worked out only where the prizes leave hope.
/// Its values then lead to every division that is cheap enough, and the Joiner tries those.
class Divider {
 public:
  /// The table is that of all terminals and roots, and has been filled.
  Divider(const SmallGraph& graph, const SubtreeTable& table, Effort& effort);

  /// Searches until `bound` reaches the host's cutoff or the effort ends. A later call goes on.
  void run();
  /// No valid tree costs less.
  Cost bound() const;

  /// Sums of costs stay exact, and their scaled sums within 64 bits.
  static constexpr double kDearestTree = 0x1p50;

 private:
  /// The terminals that are left for this root and the later ones, and what these may still use.
  struct Rest {
    Bits set;
    Vertex root;
    int feeders;
    int openings;
  };
  /// A value of the dynamic program, or a lower bound on it.
  struct Entry {
    std::uint64_t key = 0;
    Cost value = 0;
  };

  /// The groups with one root and one first terminal that cost the least above their prizes.
  struct Shortlist {
    std::vector<std::pair<Cost, Bits>> groups;
    /// No group that is left out costs less above them.
    Cost beyond = 0;
  };

  // All costs below are scaled. A function with a budget returns its value if that is below the
  // budget, and else a lower bound that is not.
  Cost cover(const Rest& rest, Cost budget);
  Cost forest(Vertex root, Bits set, int feeders, Cost budget);
  Cost cover_floor(const Rest& rest) const;
  Cost forest_floor(Vertex root, Bits set, int feeders) const;
  Cost spanning_floor(Vertex root, Bits set);
  template <class Work>
  Cost remembered(std::uint64_t key, Cost budget, const Work& work);
  Entry& place_of(std::uint64_t key);

  template <class Visit>
  void each_district(const Rest& rest, const Visit& visit);
  template <class Visit>
  Cost each_first_group(Vertex root, Bits set, int feeders, const Cost& budget, const Visit& visit);
  const Shortlist& shortlist(Vertex root, Bits first);
  Cost cost_of(Vertex root, Bits group) const;
  int fewest_feeders(Bits set) const;
  bool carry_on();

  void list_districts(const Rest& rest, Cost opened, Cost joined);
  void list_groups(Vertex root, Bits set, int feeders, const Rest& next, Cost beyond, Cost opened,
                   Cost joined);
  Cost cutoff() const;
  Cost limit() const;

  const SmallGraph& graph_;
  const SubtreeTable& table_;
  Effort& effort_;
  Cost scale_;
  Prizes prizes_;
  Joiner joiner_;
  /// Whether the roots vie for feeders.
  bool shares_feeders_ = false;
  /// By root, for it and all later ones: their room, and the sum of Prizes::least_at_root.
  std::vector<Load> room_from_;
  std::vector<Cost> floor_from_;

  std::vector<std::optional<Shortlist>> shortlists_;
  std::vector<Entry> entries_;
  std::size_t used_ = 0;
  std::vector<Joiner::Group> groups_;
  int until_poll_ = 0;
  bool stopped_ = false;

  /// Unscaled: trees below the first have all been seen, and those below the second are sought.
  Cost proven_ = 0;
  Cost sought_ = 0;
  /// What the next round adds to `proven_`.
  Cost stride_ = 0;
  bool relaxation_solved_ = false;
};

}  // namespace cmst::lp
