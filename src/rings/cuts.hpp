#pragma once

#include <map>
#include <span>
#include <vector>

#include "model/random.hpp"
#include "rings/row.hpp"
#include "search/effort.hpp"

namespace cmst::rings {

using RingPtr = std::shared_ptr<const Ring>;

/// A solution of the LP.
struct Fraction {
  struct Share {
    RingPtr ring;
    double value;
  };
  /// How much of an edge is used, and by how many cables. They differ for a lone terminal's edge.
  struct Use {
    double edge = 0;
    double cables = 0;
  };

  void add(RingPtr ring, double value);

  std::vector<Share> shares;
  std::map<Edge, Use> uses;
  /// How far each root is open; empty unless the roots are chosen.
  std::vector<double> open;
};

/// Each finds rows that every layout meets and the fraction does not, the most violated first.
std::vector<Row> capacity_cuts(const Instance& instance, const Fraction& fraction,
                               search::Effort& effort, Random& random);
std::vector<Row> service_cuts(const Instance& instance, const Fraction& fraction);
/// The rows may name any of these edges.
std::vector<Row> crossing_cuts(const Instance& instance, const Fraction& fraction,
                               std::span<const Edge> edges, search::Effort& effort);
std::vector<Row> triple_cuts(const Instance& instance, const Fraction& fraction, int most,
                             search::Effort& effort);

/// A set of terminals, and how often the fraction enters it.
struct EnteredSet {
  std::vector<Vertex> members;
  double entries;
};
/// Sets that are entered about one and a half times, and so are worth branching on.
std::vector<EnteredSet> half_entered_sets(const Instance& instance, const Fraction& fraction,
                                          Random& random);

}  // namespace cmst::rings
