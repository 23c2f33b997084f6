#pragma once

#include <memory>
#include <vector>

#include "lp/bound/column_source.hpp"
#include "lp/columns/arc_pricer.hpp"
#include "lp/columns/pool_pricer.hpp"
#include "lp/cuts/separator.hpp"

namespace cmst::lp {

/// Where the work on a node starts: its parent's domain and LP.
struct Start {
  Domain domain;
  Layout layout;
  /// How many of the node's decisions are already in them.
  std::size_t decisions = 0;
};
/// The part of a node's trees that cost less than a ceiling, with all the subtrees that they can
/// have. While the incumbent is poor, that pool is far smaller than the node's own, and yet it
/// often holds the best tree. If it does not, the node's bound has risen to the ceiling.
struct Trial {
  Cost ceiling;
  std::shared_ptr<const Pool> pool;
};

/// The capacity cut on all terminals, and no columns.
Layout first_layout(const Network& network);

/// The linear relaxation of one node, and the operations that tighten it.
class Relaxation : public NodeLp {
 public:
  Relaxation(const Network& network, Effort& effort, Random& random, const DebugTree* debug_tree);
  Relaxation(const Relaxation&) = delete;
  Relaxation& operator=(const Relaxation&) = delete;

  void load(const Start& start, std::vector<Decision> decisions, Cost ceiling = kNoTree);
  Start save() const { return {domain_, program_.layout(), decisions_.size()}; }

  /// Column generation, until no column helps, the node is closed, or the host wants to stop.
  /// Returns false if it pauses before that, after this much work.
  bool converge(double pause_after = kInfinity);
  /// Reduced-cost fixing.
  void reduce();
  /// Adds violated cuts, and returns how many. A pool always gets subset rows, and the formulation
  /// kEnumeration if they are asked for.
  int separate(bool subset_rows);
  /// The same with the rules' rows alone.
  int enforce_rules();

  bool can_enumerate() const;
  /// The subtrees that a tree within `gap` of the bound can have, unless that takes more than
  /// `limit` labels.
  Enumerator::Result enumerate(double gap, std::int64_t limit);
  /// The labels that an enumeration takes even with no gap.
  double least_labels() const { return enumerates() ? enumeration_.last_labels() : 0; }
  bool enumerates() const { return domain_.formulation == Formulation::kEnumeration; }
  /// Goes on in the formulation kEnumeration; `cache` holds likely columns.
  void price_by_enumeration(std::shared_ptr<Pool> cache, double penalty) {
    enumeration_.take_over(std::move(cache), penalty);
  }
  /// Goes on with a pool of all subtrees within gap(), and with the layout if one is given.
  void use_pool(std::shared_ptr<const Pool> pool, const Layout* layout);
  /// The highest ceiling under which the subtrees within this gap are all that a tree can have.
  Cost ceiling_for(double gap) const;
  /// The least gap whose ceiling is above this cost.
  double gap_to_cover(Cost cost) const;
  /// Goes on as that trial.
  void begin(const Trial& trial);
  /// Takes subtrees out of a pool without a proof; only for a search that proves nothing.
  void exclude(const std::function<bool(const Column&)>& unwanted);

 private:
  ColumnSource& source();
  void set_domain(Domain domain);
  void trim_columns();

  Separator separator_;
  Enumerator enumerator_;
  ScanningSource<ArcPricer, Phase::kArcPricing> arcs_;
  QArbSource qarbs_;
  EnumerationSource enumeration_;
  ScanningSource<PoolPricer, Phase::kPool> pool_;
};

}  // namespace cmst::lp
