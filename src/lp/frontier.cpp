#include "lp/frontier.hpp"

#include <algorithm>
#include <utility>

namespace cmst::lp {
namespace {

// A node behind so many others waits long enough to be worth moving.
constexpr int kBacklog = 4;

// Rows and columns are counted in full although nodes share most of them.
std::size_t bytes_of(const Layout& layout) {
  std::size_t bytes = layout.basic.size();
  for (const RowPtr& row : layout.rows)
    bytes += 150 + row->times.size() + 4 * row->set.size() +
             (row->limit ? 8 * row->limit->links.size() : 0);
  for (const ColumnPtr& column : layout.columns) bytes += 80 + column->size() * sizeof(Step);
  return bytes;
}

}  // namespace

void Frontier::account(const Node& node, int change) {
  const auto share = [&](const void* part, const auto& bytes) {
    const int users = users_[part] += change;
    if (users == std::max(change, 0)) bytes_ += change * static_cast<std::int64_t>(bytes());
    if (users == 0) users_.erase(part);
  };
  bytes_ += change * (200 + 4 * std::ssize(node.prefix.decisions));
  if (node.prefix.warm_start) bytes_ += 8 * std::ssize(*node.prefix.warm_start) * change;
  if (!node.start) return;
  const Domain& domain = node.start->domain;
  share(node.start.get(), [&] { return bytes_of(node.start->layout); });
  share(domain.arcs.get(), [&] { return domain.arcs->all().capacity() * sizeof(Arc); });
  if (domain.pool) share(domain.pool.get(), [&] { return 8 * domain.pool->length(); });
}

void Frontier::push(Node node) {
  account(node, 1);
  const Key key(node.estimate, -++pushed_);
  nodes_.emplace(key, std::move(node));
}

Node Frontier::take(Nodes::iterator place) {
  Node node = std::move(nodes_.extract(place).mapped());
  account(node, -1);
  return node;
}

// A node with a high estimate has only its parent's bound, and would hold the global one down to
// the end. So every few steps the least bound goes first.
Node Frontier::pop() {
  if (bytes_ <= budget_) {
    if (++popped_ % best_bound_every_ != 0) return take(nodes_.begin());
    return take(
        std::ranges::min_element(nodes_, {}, [](const auto& e) { return e.second.prefix.bound; }));
  }
  return take(std::ranges::min_element(nodes_, {}, [](const auto& e) { return e.first.second; }));
}

void Frontier::prune(Cost cutoff) {
  for (auto place = nodes_.begin(); place != nodes_.end();) {
    const auto current = place++;
    if (current->second.prefix.bound >= cutoff) take(current);
  }
}

std::vector<Node> Frontier::give(int count, Cost withheld, bool keep_first) {
  std::vector<Node> given;
  auto place = std::next(nodes_.begin(), keep_first && !nodes_.empty() ? 1 : 0);
  while (place != nodes_.end() && std::ssize(given) < count) {
    if (place->second.prefix.bound != withheld) given.push_back(take(place++));
    if (place != nodes_.end()) ++place;
  }
  return given;
}

void Frontier::list(std::vector<search::Prefix>& prefixes) const {
  for (const auto& [key, node] : nodes_) prefixes.push_back(node.prefix);
}

search::Outlook Frontier::outlook() const {
  search::Outlook outlook;
  for (const auto& [key, node] : nodes_) outlook.add(node.prefix);
  if (bytes_ <= budget_ && !nodes_.empty()) {
    outlook.head = nodes_.begin()->first.first;
    if (std::ssize(nodes_) > kBacklog) {
      outlook.backlog = std::next(nodes_.begin(), kBacklog)->first.first;
    }
  }
  return outlook;
}

}  // namespace cmst::lp
