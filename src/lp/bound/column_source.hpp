#pragma once

// Where a node's LP gets its columns: one source for each Formulation.

#include <optional>
#include <vector>

#include "lp/bound/node_lp.hpp"
#include "lp/columns/elementary_pricer.hpp"
#include "lp/columns/sparse_pricer.hpp"

namespace cmst::lp {

class ColumnSource {
 public:
  ColumnSource(const Network& network, Effort& effort, NodeLp& lp)
      : network_(network), effort_(effort), lp_(lp) {}
  virtual ~ColumnSource() = default;

  /// One iteration of column generation on the solved LP: adds columns, and proves what bound it
  /// can. Returns whether the LP should be solved again.
  virtual bool generate() = 0;
  /// Reduced-cost fixing: the domain without the columns that the last proof rules out.
  virtual Domain reduce() = 0;
  /// Drops all that was prepared for the last domain.
  virtual void forget_domain() = 0;
  /// Called before cuts are added.
  virtual void expect_cuts() {}

 protected:
  const Network& network_;
  Effort& effort_;
  NodeLp& lp_;
};

/// Columns that are few enough to look at one by one: arcs, or the subtrees of a pool.
template <class Pricer, Phase kPhase>
class ScanningSource final : public ColumnSource {
 public:
  using ColumnSource::ColumnSource;

  bool generate() override {
    if (lp_.add(suggest(), 0)) return true;
    std::vector<Column> columns = price();
    return !lp_.closed() && lp_.add(std::move(columns), 0);
  }
  Domain reduce() override {
    const InPhase phase(effort_, kPhase);
    effort_.work += 2 * pricer_->work();
    return pricer_->reduce(*lp_.proven_costs(), lp_.gap());
  }
  void forget_domain() override { pricer_.reset(); }

 private:
  std::vector<Column> suggest() {
    if constexpr (kPhase == Phase::kPool) {
      const InPhase phase(effort_, kPhase);
      // If the last columns moved nothing, column generation may end, and needs a proof first.
      const bool moved = std::exchange(last_value_, lp_.program().value()) != lp_.program().value();
      if (moved && pricer_ && pricer_->has_shortlist())
        return pricer_->suggest(lp_.reduced_costs(lp_.program().duals()), effort_);
    }
    return {};
  }

  std::vector<Column> price() {
    const InPhase phase(effort_, kPhase);
    if (!pricer_) pricer_.emplace(network_, lp_.domain());
    ReducedCosts reduced = lp_.reduced_costs(lp_.program().duals());
    std::vector<Column> columns;
    double sum = 0;
    if constexpr (kPhase == Phase::kPool) {
      sum = pricer_->price(reduced, columns, &effort_);
    } else {
      sum = pricer_->price(reduced, columns);
      effort_.work += pricer_->work();
    }
    lp_.prove(std::move(reduced), sum);
    effort_.count(kPhase, std::ssize(columns));
    return columns;
  }

  std::optional<Pricer> pricer_;
  double last_value_ = 0;
};

/// Q-arbs from the dynamic program, with dual smoothing. Where that program is slow, it runs on a
/// sparse set of arcs first.
class QArbSource final : public ColumnSource {
 public:
  using ColumnSource::ColumnSource;

  bool generate() override;
  Domain reduce() override;
  void forget_domain() override;
  void expect_cuts() override;

  /// Forgets the duals towards which it smooths.
  void restart() { centre_.clear(); }
  /// Whether the sparse arcs save time in this domain.
  bool has_sparse();
  /// Prices all arcs, and proves the bound.
  std::vector<Column> price(ReducedCosts reduced);
  /// Prices the sparse arcs. `value` is set to what the bound would be if there were no others.
  std::vector<Column> price_sparsely(const Duals& duals, double& value);
  /// The dynamic program of the last proof.
  QArbPricer& pricer() { return *pricer_; }

 private:
  bool generate_at(const Duals& duals, bool sparsely);
  bool generate_smoothly(bool sparsely);

  std::optional<QArbPricer> pricer_;
  std::optional<SparsePricer> sparse_;
  /// The stability centre: the duals with the best bound so far, or none.
  Duals centre_;
  double centre_bound_ = 0;
};

/// Elementary subtrees from enumeration, which the dynamic program prunes; see ElementaryPricer.
/// If enumerations keep failing, it hands the node back to the QArbSource.
class EnumerationSource final : public ColumnSource {
 public:
  EnumerationSource(const Network& network, Effort& effort, NodeLp& lp, QArbSource& qarbs,
                    Enumerator& enumerator)
      : ColumnSource(network, effort, lp),
        qarbs_(qarbs),
        enumerator_(enumerator),
        pricer_(network, effort, enumerator) {}

  bool generate() override;
  Domain reduce() override;
  void forget_domain() override { qarbs_.forget_domain(); }
  void expect_cuts() override { pricer_.policy().note_cuts(); }

  /// Forgets the failures under another node.
  void restart();
  /// Takes the node over, with these subtrees in its cache.
  void take_over(std::shared_ptr<Pool> cache, double penalty);
  double last_labels() const { return pricer_.policy().labels(); }

 private:
  bool raise_penalty();
  void set_penalty(double penalty);

  QArbSource& qarbs_;
  Enumerator& enumerator_;
  ElementaryPricer pricer_;
};

}  // namespace cmst::lp
