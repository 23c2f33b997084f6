#pragma once

// JSON and YAML as one kind of tree, which keeps each number's digits and each key's place.

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/source.hpp"

namespace cmst::io {

/// How deep a JSON, YAML or XML document may nest.
inline constexpr int kMaxNesting = 64;

struct DataNode;
/// A document's top node, which keeps all the others alive.
using NodePointer = std::shared_ptr<const DataNode>;

struct DataNode {
  enum class Kind : char { kNull, kText, kNumber, kList, kMap };

  /// A map's member, or a null node.
  const DataNode& operator[](std::string_view key) const;
  /// A list's item, or a null node.
  const DataNode& at(std::size_t index) const;
  explicit operator bool() const { return kind != Kind::kNull; }
  bool is_list() const { return kind == Kind::kList; }
  bool is_map() const { return kind == Kind::kMap; }

  Kind kind = Kind::kNull;
  /// Whether YAML's !include stands before it.
  bool included = false;
  /// From 1; 0 if it is not known.
  int line = 0;
  std::string text = {};
  /// A map has a key for each item.
  std::span<const std::string> keys = {};
  std::span<const DataNode* const> items = {};
};

/// Throws InputError as "path:line: cause".
[[noreturn]] void fail_at(const std::string& path, int line, std::string_view cause);

/// Also takes the NaN and Infinity that Python writes: the first as null, the second as a text.
/// Throws InputError.
NodePointer parse_json(const Source& source);
/// `values` counts on from those of other files, which share one limit. Throws InputError.
NodePointer parse_yaml(const Source& source, std::int64_t& values);

}  // namespace cmst::io
