#pragma once

#include <string>
#include <vector>

#include "io/document/node.hpp"

namespace cmst::io {

/// A node of a windIO document. Going to a member follows YAML's !include, so only the files that
/// are asked about are opened. All methods throw InputError.
class WindioNode {
 public:
  /// The wind farm: the document itself, or the member wind_farm of a wind energy system.
  static WindioNode farm_in(const Source& source, const std::string& encoding);
  static bool is_in(const Source& source);
  /// The member site of the document, which is null for a farm alone.
  WindioNode site() const;

  const DataNode& operator*() const { return *node_; }
  const DataNode* operator->() const { return node_; }
  explicit operator bool() const { return static_cast<bool>(*node_); }
  WindioNode operator[](std::string_view key) const { return follow((*node_)[key]); }
  /// A list's items, or else the node itself if it is not null.
  std::vector<WindioNode> each() const;

  /// For a farm, its layouts with their names: the keys of the older schema, or numbers from 1.
  std::vector<std::pair<std::string, WindioNode>> layouts() const;
  /// For a layout, the turbines' names; none if it gives none.
  std::vector<std::string> identifiers() const;

  /// The files that have been included so far.
  const std::vector<std::string>& included() const;
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  struct Files;
  WindioNode(std::shared_ptr<Files> files, const std::string* path, const DataNode* node)
      : files_(std::move(files)), path_(path), node_(node) {}
  WindioNode follow(const DataNode& node) const;

  std::shared_ptr<Files> files_;
  const std::string* path_;
  const DataNode* node_;
};

}  // namespace cmst::io
