#pragma once

#include <array>
#include <map>
#include <memory>
#include <span>
#include <unordered_map>

#include "model/tree.hpp"
#include "proof/records.hpp"
#include "search/prefix.hpp"

namespace cmst::proof {

/// Puts a search's records in the order of its search tree, and writes those that a bound needs.
/// A race or a kill can leave several splits of one prefix; the one that proves most is taken.
class Assembly {
 public:
  /// Each block is whole records, and its bytes must outlive this object.
  Assembly(Preamble preamble, std::span<const std::string_view> blocks);

  /// The best lower bound that the records prove.
  Cost bound() const;
  /// The same, for the trees that lie under none of these prefixes.
  Cost bound_beside(std::span<const search::Prefix> open);
  /// The certificate of a bound up to bound(). The tree has one root, and may be empty.
  std::string certificate(const Parents& tree, Cost bound) const;

 private:
  struct Entry {
    std::string_view bytes;
    Cost bound;
    bool removes;
  };
  /// At most so many arcs enter the set, or else more.
  using Split = std::pair<int, std::vector<Vertex>>;
  struct Node {
    std::vector<Entry> steps;
    std::map<Split, std::array<std::unique_ptr<Node>, 2>> splits;
    bool set_aside = false;
    /// What bound_of last returned.
    mutable Cost bound = 0;
  };
  class Writer;

  Node& node_of(std::span<const std::int32_t> prefix);
  static Cost bound_of(const Node* node);

  Preamble preamble_;
  Node root_;
  std::unordered_map<std::uint64_t, std::string_view> cuts_;
};

}  // namespace cmst::proof
