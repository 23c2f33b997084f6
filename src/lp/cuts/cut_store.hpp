#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "lp/base/effort.hpp"
#include "lp/base/row.hpp"
#include "lp/base/support.hpp"

namespace cmst::lp {

/// Cuts on arcs that have held up a bound somewhere in the search. Each holds for every tree, and
/// checking them is much cheaper than finding them again.
class CutStore {
 public:
  explicit CutStore(const Network& network) : network_(network) {}

  void remember(const RowPtr& cut);
  /// Up to `count` stored cuts that the solution violates, the most violated first.
  std::vector<RowPtr> violated(const Support& support, std::size_t count, Effort& effort) const;

 private:
  struct Stored {
    RowPtr cut;
    std::uint64_t hash;
    std::int64_t used_at;
  };

  const Network& network_;
  std::vector<Stored> cuts_;
  std::unordered_map<std::uint64_t, std::size_t> index_;
  std::int64_t clock_ = 0;
};

}  // namespace cmst::lp
