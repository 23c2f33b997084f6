#include "io/document/node_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <memory_resource>
#include <set>

#include "io/text/text.hpp"

namespace cmst::io {

struct NodeBuilder::Store {
  std::deque<DataNode> nodes;
  std::set<std::vector<std::string>> keys;
  std::pmr::monotonic_buffer_resource items;
};

NodeBuilder::NodeBuilder(const Source& source, std::int64_t& values)
    : source_(source), values_(values), store_(std::make_shared<Store>()) {}

void NodeBuilder::open(DataNode::Kind kind, int line) {
  if (open_.size() == kMaxNesting) {
    fail_at(source_.path(), line,
            fmt::format("the document nests past the limit of {} levels", kMaxNesting));
  }
  open_.push_back({kind, line});
}

const DataNode* NodeBuilder::close() {
  Unfinished last = std::move(open_.back());
  open_.pop_back();
  const auto [keys, fresh] = store_->keys.insert(std::move(last.keys));
  if (fresh) {
    std::vector<std::string_view> sorted(keys->begin(), keys->end());
    std::erase(sorted, "");
    std::ranges::sort(sorted);
    if (const auto twice = std::ranges::adjacent_find(sorted); twice != sorted.end())
      fail_at(source_.path(), last.line, fmt::format("the key {} is given twice", quote(*twice)));
  }
  // A new list of keys takes the time of several values. A known one gives its keys' share back.
  constexpr std::int64_t kValuesOfNewKeys = 8;
  charge(fresh ? kValuesOfNewKeys : 1 - std::ssize(*keys));
  const std::span items(
      std::pmr::polymorphic_allocator<const DataNode*>(&store_->items).allocate(last.items.size()),
      last.items.size());
  std::ranges::copy(last.items, items.begin());
  return attach(&store_->nodes.emplace_back(
      DataNode{.kind = last.kind, .line = last.line, .keys = *keys, .items = items}));
}

const DataNode* NodeBuilder::add(DataNode scalar, bool kept) {
  charge(1);
  if (kept || !wants_key()) return attach(&store_->nodes.emplace_back(std::move(scalar)));
  open_.back().keys.push_back(std::move(scalar.text));
  return nullptr;
}

// A reader may copy each use of a text a few times, so an alias counts in full, by its bytes too.
void NodeBuilder::repeat(const DataNode* node) {
  constexpr std::int64_t kBytesOfValue = 16;
  for (std::vector pending{node}; !pending.empty();) {
    const DataNode& next = *pending.back();
    pending.pop_back();
    charge(1 + std::ssize(next.text) / kBytesOfValue);
    for (const std::string& key : next.keys) charge(std::ssize(key) / kBytesOfValue);
    pending.insert(pending.end(), next.items.begin(), next.items.end());
  }
  attach(node);
}

void NodeBuilder::charge(std::int64_t values) {
  if ((values_ += values) <= kMaxValues) return;
  source_.fail(fmt::format(
      "the document expands past the limit of {} values; remove the parts that are not needed",
      kMaxValues));
}

NodePointer NodeBuilder::finish() {
  return {store_, top_ != nullptr ? top_ : &store_->nodes.emplace_back()};
}

bool NodeBuilder::wants_key() const {
  return !open_.empty() && open_.back().kind == DataNode::Kind::kMap &&
         open_.back().keys.size() == open_.back().items.size();
}

const DataNode* NodeBuilder::attach(const DataNode* node) {
  if (open_.empty()) {
    top_ = node;
  } else if (wants_key()) {
    open_.back().keys.push_back(node->text);
  } else {
    open_.back().items.push_back(node);
  }
  return node;
}

}  // namespace cmst::io
