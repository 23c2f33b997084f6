#include "io/document/node.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

const DataNode& null_node() {
  static const DataNode kNull;
  return kNull;
}

}  // namespace

const DataNode& DataNode::operator[](std::string_view key) const {
  const auto own = std::ranges::find(keys, key);
  if (own != keys.end()) return *items[own - keys.begin()];
  // YAML's merge key lends the members of another map, or of several.
  const auto merge = std::ranges::find(keys, "<<");
  if (merge == keys.end()) return null_node();
  const DataNode& lender = *items[merge - keys.begin()];
  for (std::size_t i = 0; lender.is_list() && i < lender.items.size(); ++i) {
    if (const DataNode& found = lender.at(i)[key]) return found;
  }
  return lender[key];
}

const DataNode& DataNode::at(std::size_t index) const {
  return is_list() && index < items.size() ? *items[index] : null_node();
}

void NodeBuilder::open(DataNode::Kind kind, int line) {
  if (open_.size() == kMaxNesting) {
    fail_at(source_.path(), line,
            fmt::format("the document nests past the limit of {} levels", kMaxNesting));
  }
  open_.push_back({.kind = kind, .line = line});
  ++values_;
}

NodePointer NodeBuilder::close() {
  NodePointer node = std::make_shared<const DataNode>(std::move(open_.back()));
  open_.pop_back();
  std::vector<std::string_view> keys(node->keys.begin(), node->keys.end());
  std::ranges::sort(keys);
  if (const auto twice = std::ranges::adjacent_find(keys); twice != keys.end() && !twice->empty()) {
    fail_at(source_.path(), node->line, fmt::format("the key {} is given twice", quote(*twice)));
  }
  attach(node);
  return node;
}

void NodeBuilder::add(NodePointer node) {
  values_ += node->weight;
  attach(std::move(node));
}

void NodeBuilder::attach(NodePointer node) {
  if (values_ > kMaxValues) {
    source_.fail(fmt::format("the document expands past the limit of {} values", kMaxValues));
  }
  if (open_.empty()) {
    root_ = std::move(node);
    return;
  }
  DataNode& parent = open_.back();
  parent.weight += node->weight;
  if (parent.is_map() && parent.keys.size() == parent.items.size()) {
    parent.keys.push_back(node->text);
  } else {
    parent.items.push_back(std::move(node));
  }
}

void fail_at(const std::string& path, int line, std::string_view cause) {
  throw InputError(
      fmt::format("{}{}: {}", printable(path), line > 0 ? fmt::format(":{}", line) : "", cause));
}

bool has_yaml_key(std::string_view text, std::string_view key) {
  for (std::size_t at = text.find(key); at != std::string_view::npos; at = text.find(key, at + 1)) {
    std::string_view after = text.substr(at + key.size());
    take_while(after, " \"'");
    const std::size_t before = text.substr(0, at).find_last_not_of(" \"'");
    if (after.starts_with(':') && (before == std::string_view::npos || text[before] == '\n'))
      return true;
  }
  return false;
}

}  // namespace cmst::io
