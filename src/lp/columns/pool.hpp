#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "lp/base/arcs.hpp"
#include "lp/base/subtree.hpp"

namespace cmst::lp {

/// A list of subtrees that repeat no terminal, stored as indices into their distinct steps.
class Pool {
 public:
  Pool() = default;
  /// The subtrees of `other` with these indices.
  Pool(const Pool& other, std::span<const int> kept);

  /// Adds a subtree, whose root edge comes first.
  void add(const Column& column);
  /// The same in two parts, for many subtrees that share their steps: a step's index in steps(),
  /// and a subtree of such indices.
  int index_of(const Step& step);
  void add(std::span<const int> indices);

  int size() const { return static_cast<int>(first_.size()) - 1; }
  std::span<const int> subtree(int i) const {
    return {indices_.data() + first_[i], first_[i + 1] - first_[i]};
  }
  Column column(int i) const;
  /// The same into a buffer.
  void fill(int i, Column& column) const;
  const std::vector<Step>& steps() const { return steps_; }
  /// The number of steps in all subtrees together.
  std::size_t length() const { return indices_.size(); }

 private:
  std::vector<Step> steps_;
  std::vector<int> indices_;
  std::vector<std::uint32_t> first_{0};
  std::unordered_map<std::uint64_t, int> index_of_;
};

/// The arcs and levels that the pool's subtrees use, in order.
std::vector<Arc> arcs_of(const Pool& pool);

}  // namespace cmst::lp
