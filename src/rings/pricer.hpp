#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "rings/prices.hpp"
#include "search/effort.hpp"

namespace cmst::rings {

/// Finds the rings of least reduced cost, among the *ng-routes* of Baldacci, Mingozzi and Roberti
/// (2011). Each terminal has a few *neighbours*. A path remembers a terminal that it has visited
/// for as long as that is a neighbour of each later stop, and may not return to one that it
/// remembers. Every real ring is such a route, so their least reduced cost gives a bound.
///
/// A *label* is a path from a root. A ring costs the same in both directions, so labels grow only
/// to half the capacity, and each ring is found by joining two of them.
class Pricer {
 public:
  static constexpr int kMostTriples = 128;
  /// The first two are heuristics, which keep only the few cheapest labels for each vertex and
  /// load.
  enum class Mode { kNarrow, kWide, kExact };
  struct Outcome {
    /// Those with a negative reduced cost, best first.
    std::vector<Ring> rings;
    /// At most the sum of the reduced costs of any layout's rings, or of some of them. Only from an
    /// exact pricing that came to its end.
    std::optional<double> least_sum;
  };

  /// A pricing whose labels need more bytes gives no bound.
  Pricer(const Instance& instance, search::Effort& effort, std::int64_t bytes);

  /// Rings have only these edges. The prices have at most kMostTriples triples.
  Outcome price(const Prices& prices, std::span<const Edge> edges, Mode mode);
  /// The edges on rings whose reduced cost is at most `most`; all if that takes too long to tell.
  std::vector<Edge> edges_within(const Prices& prices, std::span<const Edge> edges, double most);

  /// Whether the ring is an ng-route.
  bool admits(const Ring& ring) const;
  /// Adds neighbours, as far as there is room, so that it is none. Returns whether it added any.
  bool outlaw(const Ring& ring);

 private:
  /// A bit for each triple.
  using Triples = std::array<std::uint64_t, kMostTriples / 64>;
  struct Label {
    double cost;
    Load load;
    /// The most that its ring may hold, which a kept edge can lower.
    Load capacity;
    /// The triples with an odd visit in memory.
    Triples odd;
    /// A bit for each of its vertex's neighbours that it remembers.
    std::uint32_t memory;
    int stops;
    /// The places in `trail_` of the label that it extends and, once it is final, of itself.
    int parent;
    int self;
  };
  /// What keeps labels out of a bucket.
  struct Guard {
    /// A label that costs this much is part of no ring that is wanted.
    double hopeless = HUGE_VAL;
    /// A label with at least this cost and load is dominated.
    double cost = HUGE_VAL;
    Load load = 0;
  };
  struct Step {
    Vertex vertex;
    int parent;
  };
  /// A ring as the two labels that it joins. The second may be missing.
  struct Joint {
    double cost = 0;
    Vertex root = kNoVertex;
    int first = -1;
    int second = -1;
  };

  void prepare(const Prices& prices, std::span<const Edge> edges, Mode mode);
  bool grow(Vertex root, Load most_extended, double wanted_below);
  void mark_hopeless(int final_level, double wanted_below);
  bool settle(Vertex v, int level, Load most_extended);
  void extend(std::span<const Label> labels, Vertex from);
  void store(const Label& label, Vertex v);
  bool dominates(const Label& a, const Label& b) const;
  template <class Limit, class Found>
  void join(const Label& first, Vertex u, Vertex v, Limit limit, Found found);
  double closed(const Label& label, Vertex v) const;
  bool fits_alone(Vertex root, Vertex v) const;
  Ring ring_of(const Joint& joint) const;

  std::uint32_t recalled(std::uint32_t memory, Vertex from, Vertex to) const;
  bool remembers(std::uint32_t memory, Vertex at, Vertex v) const {
    const std::int8_t place = place_[instance_.cell(at, v)];
    return place >= 0 && (memory >> place & 1U) != 0;
  }
  double price_of(Triples triples) const;
  Load capacity_of(Vertex u, Vertex v) const;
  int level_of(Load load) const {
    return static_cast<int>(load_step_ == 1 ? load : load / load_step_);
  }
  std::vector<Label>& bucket(Vertex v, int level) { return buckets_[v * levels_ + level]; }

  const Instance& instance_;
  const RingTerms& terms_;
  search::Effort& effort_;
  std::int64_t most_labels_;
  /// Each terminal's neighbours, itself first, and by Instance::cell each vertex's place among
  /// them.
  std::vector<std::vector<Vertex>> neighbours_;
  std::vector<std::int8_t> place_;
  /// Labels lie in buckets by vertex and level, and a level spans so much load.
  Load load_step_ = 1;
  int levels_ = 1;
  /// Whether all demands are that much, so that a level has only one load.
  bool equal_demands_ = false;
  /// No ring has more stops. Labels count theirs only if loads do not keep paths short.
  int most_stops_ = 0;
  bool counts_stops_ = false;
  bool has_idle_terminal_ = false;

  const Prices* prices_ = nullptr;
  /// The most labels in a bucket.
  std::size_t widest_ = 0;
  Vertex root_ = kRoot;
  /// The terminals that each vertex has an edge to, and by Instance::cell whether a root has one.
  std::vector<std::vector<Vertex>> around_;
  std::vector<char> has_feeder_;
  /// For each vertex, the triples that have it as a member, and in their memory.
  std::vector<Triples> member_of_;
  std::vector<Triples> remembered_by_;
  std::vector<std::vector<Label>> buckets_;
  /// By bucket, the least cost in it and in the vertex's lower ones.
  std::vector<double> least_;
  std::vector<Guard> guards_;
  std::vector<Step> trail_;
  std::vector<Label> fresh_;
};

}  // namespace cmst::rings
