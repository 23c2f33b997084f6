#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "geometry/point.hpp"
#include "model/units.hpp"

namespace cmst {

class Problem;
struct FeederLimits;
struct RingTerms;

/// An edge of a tree, pointing away from its root.
struct Link {
  Vertex parent;
  Vertex child;

  auto operator<=>(const Link&) const = default;
};

/// The loads from `least` to `most`.
struct LoadRange {
  Load least = 0;
  Load most = std::numeric_limits<Load>::max();

  bool holds(Load load) const { return least <= load && load <= most; }
};

/// An edge that every tree has, in either direction, and the most that it may carry.
struct KeptLink {
  Vertex low;
  Vertex high;
  Load capacity = LoadRange().most;
};

/// A sentence for the user, with holes for what only the caller can put in the user's terms: each
/// {vertex} takes the next vertex's label, and each {load} the next load.
struct Finding {
  std::string text;
  std::vector<Vertex> vertices;
  std::vector<Load> loads;
};

/// How much of a link a fractional tree has, and that times the load on it.
struct Use {
  Link link;
  double value;
  double load;
};

/// A row that every tree under a rule satisfies: it has at most so many of these links or, if
/// `by_load`, at most so much load on them together.
struct Limit {
  std::vector<Link> links;
  Load most;
  bool by_load = false;
};

/// The row that a tree has at least `least` of these links. Each terminal has exactly one link to a
/// parent, so it is a limit on all other links into their children.
Limit at_least(const Problem& problem, std::span<const Link> links, Load least);

/// Follows a changing set of links for the heuristic, and says how far they break a rule.
class Tally {
 public:
  virtual ~Tally() = default;

  /// A vertex has one link to a parent at most. Its load is given as it is when it is added.
  virtual void add(Link link, Load load) = 0;
  virtual void remove(Link link, Load load) = 0;
  /// 0 exactly if they obey, and otherwise about the number of links that must change.
  virtual double excess() const = 0;
  /// Rule::extra_cost, if the links are a whole tree.
  virtual Cost extra_cost() const { return 0; }
};

/// All that makes a rule anew, for other ranks and for a checkpoint's fingerprint.
struct RuleCode {
  std::string name;
  std::vector<std::int64_t> whole;
  std::vector<double> real;

  bool operator==(const RuleCode&) const = default;
};

/// A condition on trees beyond the capacity, a cost beyond that of their edges, or both.
///
/// `check` and the two costs define the rule, and with them alone the search is exact, since it
/// ends by branching on single edges. All other methods make it fast. A rule never changes, and
/// threads share it.
class Rule {
 public:
  static constexpr int kAnyChildren = std::numeric_limits<int>::max();

  virtual ~Rule() = default;

  /// As the option that asks for it, without the dashes.
  virtual std::string name() const = 0;
  virtual RuleCode code() const = 0;

  /// Each way in which a tree, with this load on each vertex's link, breaks the rule. A terminal
  /// whose parent is kNoVertex has no link, and is passed over.
  virtual std::vector<Finding> check(const Problem& /*problem*/, const Parents& /*parent*/,
                                     std::span<const Load> /*load*/) const {
    return {};
  }
  /// Why no tree can obey it, where that is plain.
  virtual std::optional<Finding> why_infeasible(const Problem& /*problem*/) const {
    return std::nullopt;
  }

  /// An edge's cost under a load, given what it is without this rule. Never less than that, and
  /// never less for more load. Bounds rest on this cost.
  virtual Cost cost(Vertex /*u*/, Vertex /*v*/, Load /*load*/, Cost plain) const { return plain; }
  /// The loads under which `cost` may be higher than under one less. A rule that prices loads must
  /// list them all, since tables of costs change only there.
  virtual std::vector<Load> dearer_loads() const { return {}; }
  /// Among sites: under this load, `cost` is at least so many times (d - 1), where d is the scaled
  /// distance of the edge's ends. That lets a search pass over far edges.
  virtual double least_factor(Load /*load*/) const { return 1; }
  /// What a tree costs on top of its edges, at least 0: opening a root, say, or closing a ring.
  /// A cost that falls with the load is its least value in `cost`, and the rest here.
  virtual Cost extra_cost(const Problem& /*problem*/, const Parents& /*parent*/,
                          std::span<const Load> /*load*/) const {
    return 0;
  }
  virtual bool has_extra_cost() const { return false; }

  /// Whether its costs or its limits depend on loads.
  virtual bool needs_loads() const { return false; }
  /// Whether `cost` does.
  virtual bool prices_loads() const { return needs_loads(); }
  /// Whether more links or more load never lower its tally's excess or extra cost, so that a part
  /// of a tree can be judged. That holds for a most load, but not for a least one.
  virtual bool hereditary() const { return true; }
  /// Whether, beyond `cost` and `most_children`, it looks only at which root feeds which terminals
  /// through each feeder, and not at how they are joined.
  virtual bool ignores_wiring() const { return false; }
  /// No terminal has more children.
  virtual int most_children() const { return kAnyChildren; }
  /// Every subtree's load lies in this range.
  virtual LoadRange feeder_loads() const { return {}; }
  /// Lowers the limits on the number of feeders and on the roots' loads to its own.
  virtual void limit_feeders(const Problem& /*problem*/, FeederLimits& /*limits*/) const {}
  virtual std::span<const KeptLink> kept_links() const { return {}; }
  /// No more roots have a feeder.
  virtual int most_roots() const { return std::numeric_limits<int>::max(); }
  /// The part of `extra_cost` that every tree pays in which this root has a feeder.
  virtual Cost opening_cost(Vertex /*root*/) const { return 0; }
  /// For a rule about places: where it takes the vertices to lie in the plane.
  virtual std::span<const geometry::Point> sites() const { return {}; }
  /// For such a rule: the points of an edge's route from u to v. None stands for the straight line.
  virtual std::vector<geometry::Point> route(Vertex /*u*/, Vertex /*v*/) const { return {}; }
  /// Two edges *clash* if no valid tree has both, in any direction. This says whether any may.
  virtual bool has_clashes() const { return false; }
  virtual bool clash(Link /*a*/, Link /*b*/) const { return false; }

  /// Appends limits that a fractional tree passes by more than `margin` links. There should be one
  /// for each whole tree that breaks the rule, except by the loads that it declares above.
  virtual void find_limits(const Problem& /*problem*/, std::span<const Use> /*uses*/,
                           double /*margin*/, std::vector<Limit>& /*limits*/) const {}
  /// Starts without links. Null if no tree can break the rule or pay extra. The problem must
  /// outlive it.
  virtual std::unique_ptr<Tally> tally(const Problem& /*problem*/) const { return nullptr; }

  /// Whether it gives each subtree a closing edge; see model/rings.hpp.
  virtual bool closes_rings() const { return false; }
  /// Adds what it asks of rings to the terms, from which their engine works. False if it cannot say
  /// that, and then the two do not go together.
  virtual bool restate(const Problem& /*problem*/, RingTerms& /*terms*/) const { return false; }
};

using RulePtr = std::shared_ptr<const Rule>;

}  // namespace cmst
