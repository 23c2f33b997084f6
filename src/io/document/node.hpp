#pragma once

// JSON and YAML as one kind of tree, which keeps each number's digits and each key's place.

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/source.hpp"

namespace cmst::io {

/// How deep a JSON, YAML or XML document may nest.
inline constexpr int kMaxNesting = 64;
/// The most values in a JSON or YAML document, with each alias counted in full.
inline constexpr std::int64_t kMaxValues = 5'000'000;

struct DataNode;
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
  /// The count of values in and below it.
  std::int64_t weight = 1;
  std::string text = {};
  /// A map has a key for each item.
  std::vector<std::string> keys = {};
  std::vector<NodePointer> items = {};
};

/// Builds the tree from a parser's events. Throws InputError past a limit, or for a repeated key.
class NodeBuilder {
 public:
  explicit NodeBuilder(const Source& source) : source_(source) {}

  void open(DataNode::Kind kind, int line);
  NodePointer close();
  /// In a map, keys and values take turns.
  void add(NodePointer node);
  NodePointer finish() const { return root_ ? root_ : std::make_shared<DataNode>(); }

 private:
  void attach(NodePointer node);

  const Source& source_;
  std::vector<DataNode> open_;
  NodePointer root_;
  std::int64_t values_ = 0;
};

/// Throws InputError as "path:line: cause".
[[noreturn]] void fail_at(const std::string& path, int line, std::string_view cause);

/// Both throw InputError.
NodePointer parse_json(const Source& source);
NodePointer parse_yaml(const Source& source);

/// Whether a line of the text starts with this key of a YAML map.
bool has_yaml_key(std::string_view text, std::string_view key);

}  // namespace cmst::io
