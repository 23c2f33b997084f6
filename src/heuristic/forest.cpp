#include "heuristic/forest.hpp"

#include <algorithm>
#include <boost/range/adaptor/reversed.hpp>
#include <utility>

namespace cmst::heuristic {

Grouping subtrees_of(const Parents& parent) {
  Grouping top(parent.size(), kRoot);
  for (Vertex v = 1; v < std::ssize(parent); ++v) {
    Vertex u = v;
    while (top[u] == kRoot && parent[u] != kRoot) u = parent[u];
    const Vertex found = top[u] == kRoot ? u : top[u];
    for (Vertex w = v; w != parent[u]; w = parent[w]) top[w] = found;
  }
  return top;
}

Forest::Forest(const Landscape& landscape)
    : landscape_(landscape), capacity_(landscape.problem().capacity()) {
  const int n = landscape.problem().size();
  groups_.resize(n);
  group_of_.assign(n, kNoGroup);
  heaviest_.resize(n);
  heaviest_edge_.resize(n);
  degree_.resize(n);
  mark_.resize(n);
}

void Forest::assign(const Grouping& grouping) {
  for (Group& group : groups_) group = {};
  cost_ = 0;
  overload_ = 0;
  for (Vertex v = 1; v < std::ssize(grouping); ++v) {
    group_of_[v] = grouping[v];
    groups_[grouping[v]].members.push_back({v, v, 0});
  }
  for (int g = 0; g < std::ssize(groups_); ++g) {
    if (!groups_[g].members.empty()) span(groups_[g]);
  }
  for (int g = 0; g < std::ssize(groups_); ++g) {
    changed_.clear();
    edit(g);
    split_changed();
  }
  commit();
}

Parents Forest::parents() const {
  Parents parent(groups_.size(), kNoVertex);
  for (const Group& group : groups_) {
    for (const Member& member : group.members) parent[member.vertex] = member.parent;
  }
  return parent;
}

// Join v to every member and the root, and go from the leaves up, keeping for each vertex the
// heaviest edge on its way to v. A member's two ways out, up and towards v, lie on one cycle: the
// lighter stays for good, and the heavier competes with the parent's own way to v.
double Forest::insertion_cost(Vertex v, int g) {
  const Group& group = groups_[g];
  heaviest_[kRoot] = landscape_.cost(v, kRoot);
  for (const Member& m : group.members) heaviest_[m.vertex] = landscape_.cost(v, m.vertex);
  double rise = 0;
  for (const Member& m : group.members) {
    const double way = heaviest_[m.vertex];
    rise += std::min(way, m.cost) - m.cost;
    heaviest_[m.parent] = std::min(heaviest_[m.parent], std::max(way, m.cost));
  }
  return rise + heaviest_[kRoot];
}

// As insertion_cost, but the edges that stay are collected, and directed by peeling off leaves.
// mark_ holds the exclusive or of a vertex's neighbours, which for a leaf is its parent.
void Forest::insert(Vertex v, int g) {
  Group& group = edit(g);
  group_of_[v] = g;
  const auto reset = [&](Vertex u) {
    heaviest_edge_[u] = {landscape_.cost(v, u), v, u};
    degree_[u] = 0;
    mark_[u] = 0;
  };
  const auto keep = [&](const Edge& edge) {
    ++degree_[edge.u];
    ++degree_[edge.v];
    mark_[edge.u] ^= edge.v;
    mark_[edge.v] ^= edge.u;
  };
  reset(kRoot);
  reset(v);
  for (const Member& m : group.members) reset(m.vertex);
  for (const Member& m : group.members) {
    Edge lighter{m.cost, m.vertex, m.parent};
    Edge heavier = heaviest_edge_[m.vertex];
    if (heavier.cost < lighter.cost) std::swap(lighter, heavier);
    keep(lighter);
    if (heavier.cost < heaviest_edge_[m.parent].cost) heaviest_edge_[m.parent] = heavier;
  }
  keep(heaviest_edge_[kRoot]);

  group.members.push_back({v, v, 0});
  attached_.clear();
  for (const Member& m : group.members) {
    for (Vertex leaf = m.vertex; leaf != kRoot && degree_[leaf] == 1; leaf = mark_[leaf]) {
      const Vertex parent = mark_[leaf];
      attached_.push_back({leaf, parent, landscape_.cost(leaf, parent)});
      degree_[leaf] = 0;
      --degree_[parent];
      mark_[parent] ^= leaf;
    }
  }
  group.members.swap(attached_);
  recount(group);
}

void Forest::remove(std::span<const Vertex> vertices) {
  Group& group = edit(group_of_[vertices.front()]);
  for (const Vertex v : vertices) group_of_[v] = kNoGroup;
  for (const Vertex v : vertices) mark_[v] = 0;
  std::erase_if(group.members, [&](const Member& m) { return group_of_[m.vertex] == kNoGroup; });
  span(group);
}

// Prim's method. Members whose old way to the root is whole keep it: an edge of a minimum spanning
// tree stays in one when other vertices leave. mark_ is 1 for those, and 0 for a parent that left.
void Forest::span(Group& group) {
  attached_.clear();
  loose_.clear();
  for (const Member& m : group.members) mark_[m.vertex] = 0;
  mark_[kRoot] = 1;
  for (const Member& m : boost::adaptors::reverse(group.members)) {
    mark_[m.vertex] = mark_[m.parent];
    if (mark_[m.vertex] == 1) {
      attached_.push_back(m);
    } else {
      loose_.push_back({m.vertex, kRoot, landscape_.cost(kRoot, m.vertex)});
    }
  }
  for (std::size_t scanned = 0; !loose_.empty();) {
    for (; scanned < attached_.size(); ++scanned) {
      const Vertex u = attached_[scanned].vertex;
      for (Member& m : loose_) {
        const double cost = landscape_.cost(u, m.vertex);
        if (cost < m.cost) m = {m.vertex, u, cost};
      }
    }
    const auto nearest = std::ranges::min_element(loose_, {}, &Member::cost);
    attached_.push_back(*nearest);
    *nearest = loose_.back();
    loose_.pop_back();
  }
  group.members.assign(attached_.rbegin(), attached_.rend());
  recount(group);
}

void Forest::recount(Group& group) {
  cost_ -= group.cost;
  overload_ -= overload_at(group.load);
  group.cost = 0;
  group.load = 0;
  for (const Member& m : group.members) {
    group.cost += m.cost;
    group.load += landscape_.problem().demand(m.vertex);
  }
  cost_ += group.cost;
  overload_ += overload_at(group.load);
}

// There are more groups than terminals, so one is always empty.
int Forest::empty_group() {
  while (!groups_[last_empty_].members.empty()) last_empty_ = (last_empty_ + 1) % groups_.size();
  return last_empty_;
}

Forest::Group& Forest::edit(int g) {
  if (std::ranges::find(changed_, g) == changed_.end()) {
    if (originals_.size() == changed_.size()) originals_.emplace_back();
    originals_[changed_.size()] = groups_[g];
    changed_.push_back(g);
  }
  return groups_[g];
}

void Forest::split_changed() {
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows on the way.
  for (std::size_t i = 0, count = changed_.size(); i < count; ++i) {
    const int g = changed_[i];
    if (std::ranges::count(groups_[g].members, kRoot, &Member::parent) < 2) continue;
    loose_.clear();
    loose_.swap(groups_[g].members);
    for (const Member& m : boost::adaptors::reverse(loose_)) {
      const int home = m.parent == kRoot ? empty_group() : group_of_[m.parent];
      group_of_[m.vertex] = home;
      edit(home).members.insert(groups_[home].members.begin(), m);
    }
    for (const int h : changed_) recount(groups_[h]);
  }
}

void Forest::commit() {
  changed_.clear();
  original_cost_ = cost_;
  original_overload_ = overload_;
}

void Forest::rollback() {
  for (std::size_t i = 0; i < changed_.size(); ++i) {
    std::swap(groups_[changed_[i]], originals_[i]);
    for (const Member& m : groups_[changed_[i]].members) group_of_[m.vertex] = changed_[i];
  }
  changed_.clear();
  cost_ = original_cost_;
  overload_ = original_overload_;
}

}  // namespace cmst::heuristic
