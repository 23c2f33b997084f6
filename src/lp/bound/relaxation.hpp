#pragma once

#include <memory>
#include <span>
#include <vector>

#include "lp/bound/debug_tree.hpp"
#include "lp/bound/decision.hpp"
#include "lp/bound/program.hpp"
#include "lp/columns/listing.hpp"
#include "lp/columns/narrow_pricer.hpp"
#include "lp/columns/proper_pricer.hpp"
#include "lp/cuts/separator.hpp"
#include "model/random.hpp"

namespace cmst::lp {

/// Where the work on a prefix starts: its parent's domain and linear program.
struct Start {
  Domain domain;
  Layout layout;
  /// How many of the prefix's decisions are already in them.
  std::size_t decisions = 0;
};
/// The capacity cut on all terminals, and no columns.
Layout first_layout(const Network& network);

/// The linear relaxation of one prefix, and the operations that tighten it.
class Relaxation {
 public:
  /// The debug tree may be null.
  Relaxation(const Network& network, Effort& effort, Random& random, const DebugTree* debug_tree);

  void load(const Start& start, std::vector<Decision> decisions);
  Start save() const { return {domain_, program_.layout(), decisions_.size()}; }

  /// Adds columns until none helps, the prefix is closed, or the host wants to stop. Returns false
  /// if it pauses before that, after this much work.
  bool converge(double pause_after = kInfinity);
  /// Removes from the domain what the reduced costs rule out.
  void reduce();
  /// Adds violated cuts; returns how many. A pool always gets subset rows, proper pricing if asked.
  int separate(bool subset_rows);
  /// Whether list_subtrees can be called now.
  bool can_list() const;
  /// The subtrees that a tree within `gap` of the bound can have, unless that takes more than
  /// `limit` parts.
  Lister::Result list_subtrees(double gap, std::int64_t limit);
  /// Goes on with proper subtrees alone, these among them, for as long as they can be priced.
  void use_proper(std::shared_ptr<Pool> stock, double surcharge);
  bool proper() const { return domain_.surcharge > 0; }
  /// The parts that a listing takes even with no gap.
  double least_parts() const { return proper() ? proper_.policy().parts() : 0; }
  /// Goes on with the subtrees listed within gap(), and with the layout if one is given.
  void use_pool(std::shared_ptr<const Pool> pool, const Layout* layout);
  /// Takes subtrees out of a pool without a proof; only for a search that proves nothing.
  void exclude(const std::function<bool(const Column&)>& unwanted);

  /// The best proven bound since load(), in units and as a cost.
  double bound() const { return bound_; }
  Cost bound_cost() const { return network_.cost_of(bound_); }
  /// How far the last duals' bound is below the dearest tree still wanted.
  double gap() const { return target() - priced_bound_; }
  /// Whether no tree cheaper than the incumbent is left.
  bool closed() const { return bound_ > target(); }

  const Domain& domain() const { return domain_; }
  const std::vector<Decision>& decisions() const { return decisions_; }
  const std::vector<Share>& solution() const { return solution_; }
  Program& program() { return program_; }

 private:
  double target() const;
  std::vector<Column> price(Prices prices);
  void prove(double sum);
  bool price_at(const Duals& duals, bool narrowly);
  bool price_smoothly(bool narrowly);
  bool has_narrow();
  bool improve();
  bool improve_properly();
  bool raise_surcharge();
  void set_surcharge(double surcharge);
  void set_domain(Domain domain);
  void trim_columns();
  bool watched() const;

  const Network& network_;
  Effort& effort_;
  const DebugTree* debug_tree_;
  Lister lister_;
  ProperPricer proper_;
  Separator separator_;
  Program program_;

  Domain domain_;
  std::unique_ptr<Pricer> pricer_;
  std::optional<NarrowPricer> narrow_;
  std::vector<Decision> decisions_;
  std::vector<Share> solution_;
  double bound_ = 0;
  /// The duals with the best bound, towards which the solver's are smoothed.
  Duals centre_;
  double centre_bound_ = 0;
  /// The pricer's last prices with their bound; null if the domain has changed since.
  std::unique_ptr<Prices> prices_;
  double priced_bound_ = 0;
};

}  // namespace cmst::lp
