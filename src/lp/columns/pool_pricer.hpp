#pragma once

#include <cstdint>
#include <vector>

#include "lp/columns/pricer.hpp"

namespace cmst::lp {

/// Prices a pool by looking at every subtree, which lets it honour subset-row cuts.
class PoolPricer : public Pricer {
 public:
  PoolPricer(const Network& network, Domain domain);

  double price(const Prices& prices, std::vector<Column>& columns) override;
  Domain reduce(const Prices& prices, double gap) override;
  double work() const override;

 private:
  static constexpr std::size_t kLanes = 16;
  using Bytes [[gnu::vector_size(kLanes)]] = std::uint8_t;

  void index_penalties(const Prices& prices);
  double hidden_cost(const Prices& prices, int subtree) const;
  double penalty(const Prices& prices, int subtree);

  const Network& network_;
  Domain domain_;
  /// Each step's arc, and the steps that have one by their level.
  std::vector<int> arc_of_;
  std::vector<std::vector<int>> steps_at_;
  std::vector<double> step_cost_;
  /// Each subtree's reduced cost without its penalty, which can only raise it.
  std::vector<double> plain_cost_;
  /// By block of subset rows: how often each vertex is in them, and their denominators.
  std::vector<Bytes> times_;
  std::vector<Bytes> denominators_;
};

}  // namespace cmst::lp
