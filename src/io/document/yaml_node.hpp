#pragma once

#include <string>
#include <vector>

#include "io/document/node.hpp"

namespace cmst::io {

/// Whether the text opens as YAML does, or as JSON, which is YAML too.
bool may_be_yaml(std::string_view text);
/// Whether it also has this key in some map. This only searches the text.
bool has_yaml_key(std::string_view text, std::string_view key);

/// A node of a YAML document that knows its file. Going to a member follows !include, so only the
/// files that are asked about are opened. All methods throw InputError.
class YamlNode {
 public:
  /// The document's top. `encoding` is for the files that it includes.
  static YamlNode top_of(const Source& source, const std::string& encoding);

  const DataNode& operator*() const { return *node_; }
  const DataNode* operator->() const { return node_; }
  explicit operator bool() const { return static_cast<bool>(*node_); }
  YamlNode operator[](std::string_view key) const { return follow((*node_)[key]); }
  /// The items of a list, or else the node itself if it is not null.
  std::size_t size() const { return node_->is_list() ? node_->items.size() : *node_ ? 1 : 0; }
  YamlNode at(std::size_t index) const {
    return node_->is_list() || index > 0 ? follow(node_->at(index)) : *this;
  }
  /// All of those.
  std::vector<YamlNode> each() const;

  /// The files that have been included so far.
  const std::vector<std::string>& included() const;
  /// `lines_below` is for a place within a text of several lines.
  [[noreturn]] void fail(std::string_view cause, int lines_below = 0) const;

 private:
  struct Files;
  YamlNode(std::shared_ptr<Files> files, const std::string* path, const DataNode* node)
      : files_(std::move(files)), path_(path), node_(node) {}
  YamlNode follow(const DataNode& node) const;

  std::shared_ptr<Files> files_;
  const std::string* path_;
  const DataNode* node_;
};

}  // namespace cmst::io
