#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "io/document/node.hpp"

namespace cmst::io {

/// The most values in a JSON or YAML document, which then takes about 300 MB. Maps with the same
/// keys share them, and so those count once.
inline constexpr std::int64_t kMaxValues = 3'500'000;

/// Builds the tree from a parser's events. Throws InputError past a limit, or for a repeated key.
class NodeBuilder {
 public:
  /// `values` is the count that the limit applies to.
  NodeBuilder(const Source& source, std::int64_t& values);

  void open(DataNode::Kind kind, int line);
  const DataNode* close();
  /// In a map, keys and values take turns. A key is no node and gives null, unless it is to be
  /// `kept`.
  const DataNode* add(DataNode scalar, bool kept = false);
  /// Adds a node once more, as YAML's alias does.
  void repeat(const DataNode* node);
  /// Counts memory or work that is no value of its own.
  void charge(std::int64_t values);
  NodePointer finish();

 private:
  struct Store;
  struct Unfinished {
    DataNode::Kind kind;
    int line;
    std::vector<std::string> keys = {};
    std::vector<const DataNode*> items = {};
  };

  bool wants_key() const;
  const DataNode* attach(const DataNode* node);

  const Source& source_;
  std::int64_t& values_;
  std::shared_ptr<Store> store_;
  std::vector<Unfinished> open_;
  const DataNode* top_ = nullptr;
};

}  // namespace cmst::io
