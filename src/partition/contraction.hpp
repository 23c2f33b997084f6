#pragma once

#include <cstddef>
#include <span>

#include "partition/stages.hpp"

namespace cmst::partition {

/// How an unrooted group hangs in the spanning forest without root edges.
struct Hook {
  Slot group;
  /// A group that is rooted or later in the list.
  Slot up;
  /// The dearest edge on the way there, or kNoStage if there is no way. No way to any such group
  /// does with cheaper edges.
  Stage stage;
};

/// The input of a contraction. The tables are those of Groups.
template <class Key>
struct ContractionInput {
  const Key* first;
  const Key* labels;
  const Key* gone;
  std::size_t width;
  const Ends* ends;
  /// Edges before this stage are decided.
  Stage next;
  std::span<const Slot> order;
  /// Room for a row for each slot, and one more.
  Key* scratch;
};

/// Writes a hook for each group of `order`: in turn, each takes the cheapest usable edge out of
/// all that has been merged into it, and is merged into the group at the other end. As in Boruvka's
/// method, each such edge is the cheapest across a cut, so together they are a minimum forest.
template <class Key>
using Contract = void (*)(const ContractionInput<Key>& input, Hook* hooks);

/// The fastest version for this processor and width, or else the portable one.
template <class Key>
Contract<Key> choose_contraction(std::size_t width, bool vectorise);

}  // namespace cmst::partition
