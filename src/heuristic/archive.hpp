#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "heuristic/forest.hpp"

namespace cmst::heuristic {

/// The subtrees of good solutions, kept to be recombined.
class Archive {
 public:
  struct Entry {
    /// Children before their parents.
    std::vector<Forest::Member> members;
    /// The value of the best solution that it was seen in.
    double value;
    std::uint64_t hash;
  };

  /// Keeps at most `limit` subtrees, and forgets those of the worst solutions first.
  explicit Archive(std::size_t limit) : limit_(limit) {}

  /// Keeps one subtree for each set of members and `variant`, which is 0 if the members determine
  /// the subtree: that of the best solution.
  void add(const Forest::Group& group, double value, std::uint64_t variant = 0);
  /// Up to `count` entries, the best first. They last until the next add.
  std::vector<const Entry*> best(std::size_t count) const;
  std::size_t size() const { return entries_.size(); }

 private:
  std::size_t limit_;
  std::vector<Entry> entries_;
  /// By a hash of the members. A collision only loses a subtree.
  std::unordered_map<std::uint64_t, std::size_t> index_;
};

}  // namespace cmst::heuristic
