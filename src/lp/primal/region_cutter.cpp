#include "lp/primal/region_cutter.hpp"

#include <algorithm>
#include <utility>

#include "lp/primal/merge.hpp"
#include "model/root_choice.hpp"

namespace cmst::lp {
namespace {

// Good trees have few longer edges, and each edge's crossings take time to find.
constexpr std::size_t kShortEdges = 24;
// Of up to so many roots, a region has the edges of all.
constexpr int kFewRoots = 3;

// A region in its tree.
struct Cutout {
  const Problem& whole;
  Parents tree;
  std::vector<Load> load;
  /// The region's vertices in the whole, and the way back; kNoVertex for the rest.
  std::vector<Vertex> vertices;
  std::vector<Vertex> place;
  /// The links of the rest.
  std::vector<Link> fixed;

  Link outer(Link link) const { return {vertices[link.parent], vertices[link.child]}; }
  /// The whole tree and its loads, with these of the region.
  std::pair<Parents, std::vector<Load>> with(const Parents& parent,
                                             std::span<const Load> loads) const {
    std::pair all(tree, load);
    for (Vertex v = whole.roots(); v < std::ssize(vertices); ++v) {
      all.first[vertices[v]] = vertices[parent[v]];
      all.second[vertices[v]] = loads[v];
    }
    return all;
  }
};

class RegionTally : public Tally {
 public:
  RegionTally(std::unique_ptr<Tally> whole, std::shared_ptr<const Cutout> cutout)
      : whole_(std::move(whole)), cutout_(std::move(cutout)) {}

  void add(Link link, Load load) override { whole_->add(cutout_->outer(link), load); }
  void remove(Link link, Load load) override { whole_->remove(cutout_->outer(link), load); }
  double excess() const override { return whole_->excess(); }
  Cost extra_cost() const override { return whole_->extra_cost(); }

 private:
  std::unique_ptr<Tally> whole_;
  std::shared_ptr<const Cutout> cutout_;
};

// What a rule asks of a region, while the rest of the tree stays as it is.
class RegionRule : public Rule {
 public:
  RegionRule(RulePtr rule, std::shared_ptr<const Cutout> cutout)
      : rule_(std::move(rule)), cutout_(std::move(cutout)) {
    for (const auto& [u, v, capacity] : rule_->kept_links()) {
      const auto [low, high] = std::minmax(cutout_->place[u], cutout_->place[v]);
      if (low != kNoVertex) kept_.push_back({low, high, capacity});
    }
    if (rule_->sites().empty()) return;
    for (const Vertex v : cutout_->vertices) sites_.push_back(rule_->sites()[v]);
  }

  std::string name() const override { return rule_->name(); }
  /// A region never leaves its rank, so nothing is made from this.
  RuleCode code() const override { return {"region of " + name(), {}, {}}; }

  std::vector<Finding> check(const Problem& /*problem*/, const Parents& parent,
                             std::span<const Load> load) const override {
    const auto [tree, loads] = cutout_->with(parent, load);
    return rule_->check(cutout_->whole, tree, loads);
  }
  Cost extra_cost(const Problem& /*problem*/, const Parents& parent,
                  std::span<const Load> load) const override {
    if (!has_extra_cost()) return 0;
    const auto [tree, loads] = cutout_->with(parent, load);
    return rule_->extra_cost(cutout_->whole, tree, loads);
  }
  bool has_extra_cost() const override { return rule_->has_extra_cost(); }
  bool ignores_wiring() const override { return rule_->ignores_wiring(); }
  bool hereditary() const override { return rule_->hereditary(); }

  Cost cost(Vertex u, Vertex v, Load load, Cost plain) const override {
    return rule_->cost(cutout_->vertices[u], cutout_->vertices[v], load, plain);
  }
  std::vector<Load> dearer_loads() const override { return rule_->dearer_loads(); }
  bool needs_loads() const override { return rule_->needs_loads(); }
  bool prices_loads() const override { return rule_->prices_loads(); }
  int most_children() const override { return rule_->most_children(); }
  LoadRange feeder_loads() const override { return rule_->feeder_loads(); }
  std::span<const KeptLink> kept_links() const override { return kept_; }
  bool has_clashes() const override { return rule_->has_clashes(); }
  bool clash(Link a, Link b) const override {
    return rule_->clash(cutout_->outer(a), cutout_->outer(b));
  }
  std::span<const geometry::Point> sites() const override { return sites_; }

  void find_limits(const Problem& problem, std::span<const Use> uses, double margin,
                   std::vector<Limit>& limits) const override {
    std::vector<Use> all(uses.begin(), uses.end());
    for (Use& use : all) use.link = cutout_->outer(use.link);
    for (const Link link : cutout_->fixed) {
      all.push_back({link, 1, static_cast<double>(cutout_->load[link.child])});
    }
    std::vector<Limit> found;
    rule_->find_limits(cutout_->whole, all, margin, found);
    for (const Limit& outer : found) {
      Limit& limit = limits.emplace_back(Limit{{}, outer.most, outer.by_load});
      for (const auto [u, v] : outer.links) {
        const Link link{cutout_->place[u], cutout_->place[v]};
        if (link.child == kNoVertex) {
          if (cutout_->tree[v] == u) limit.most -= outer.by_load ? cutout_->load[v] : 1;
        } else if (link.parent != kNoVertex && problem.has_edge(link.parent, link.child)) {
          limit.links.push_back(link);
        }
      }
    }
  }

  std::unique_ptr<Tally> tally(const Problem& /*problem*/) const override {
    std::unique_ptr<Tally> whole = rule_->tally(cutout_->whole);
    if (!whole) return nullptr;
    for (const Link link : cutout_->fixed) whole->add(link, cutout_->load[link.child]);
    return std::make_unique<RegionTally>(std::move(whole), cutout_);
  }

 private:
  RulePtr rule_;
  std::shared_ptr<const Cutout> cutout_;
  std::vector<geometry::Point> sites_;
  std::vector<KeptLink> kept_;
};

std::shared_ptr<const Cutout> cut_out(const Problem& whole, const Parents& tree,
                                      const std::vector<Vertex>& vertices) {
  std::vector<Vertex> place(whole.size(), kNoVertex);
  for (Vertex i = 0; i < std::ssize(vertices); ++i) place[vertices[i]] = i;
  std::vector<Link> fixed;
  for (Vertex v = whole.roots(); v < whole.size(); ++v) {
    if (place[v] == kNoVertex) fixed.push_back({tree[v], v});
  }
  return std::make_shared<const Cutout>(
      Cutout{whole, tree, loads_in(whole, tree), vertices, std::move(place), std::move(fixed)});
}

// Whether a rule only keeps links apart in the plane, so that far ones do not concern a region.
bool is_local(const Rule& rule) {
  return !rule.sites().empty() && rule.hereditary() && !rule.has_extra_cost();
}

// The cutout without the links whose boxes miss that of the region's terminals and these roots.
std::shared_ptr<const Cutout> near_part(Cutout cutout, std::span<const geometry::Point> sites,
                                        std::span<const Vertex> roots) {
  geometry::Point low = sites[cutout.vertices.back()];
  geometry::Point high = low;
  for (const auto some :
       {roots, std::span<const Vertex>(cutout.vertices).subspan(cutout.whole.roots())}) {
    for (const Vertex v : some) {
      low = {std::min(low.x, sites[v].x), std::min(low.y, sites[v].y)};
      high = {std::max(high.x, sites[v].x), std::max(high.y, sites[v].y)};
    }
  }
  for (const auto [u, v] : std::exchange(cutout.fixed, {})) {
    const auto [left, right] = std::minmax(sites[u].x, sites[v].x);
    const auto [bottom, top] = std::minmax(sites[u].y, sites[v].y);
    if (right < low.x || left > high.x || top < low.y || bottom > high.y) {
      cutout.tree[v] = kNoVertex;
    } else {
      cutout.fixed.push_back({u, v});
    }
  }
  return std::make_shared<const Cutout>(std::move(cutout));
}

// Those that serve one of the region's terminals, or are the nearest to one.
std::vector<Vertex> roots_of_region(const Contraction& contraction, const Parents& tree,
                                    std::span<const Vertex> vertices) {
  const int count = contraction.whole().roots();
  std::vector<char> taken(count, count <= kFewRoots ? 1 : 0);
  for (const Vertex v : vertices.subspan(count)) {
    taken[contraction.nearest_root(v)] = 1;
    if (tree[v] < count) taken[tree[v]] = 1;
  }
  std::vector<Vertex> roots;
  for (Vertex root = 0; root < count; ++root) {
    if (taken[root] != 0) roots.push_back(root);
  }
  return roots;
}

void add_all_edges(Problem& part, const Problem& whole, const std::vector<Vertex>& vertices,
                   std::span<const Vertex> roots) {
  for (Vertex v = part.roots(); v < part.size(); ++v) {
    for (const Vertex root : roots) part.set_cost(root, v, whole.cost(root, vertices[v]));
    for (Vertex u = part.roots(); u < v; ++u)
      part.set_cost(u, v, whole.cost(vertices[u], vertices[v]));
  }
}

// Of the tree's own, the root edges and the short ones, those that clash with no link of the rest.
// The tallies come empty and are left so.
void add_free_edges(Problem& part, const Cutout& cutout, const heuristic::Landscape& landscape,
                    std::span<const Vertex> roots,
                    std::span<const std::unique_ptr<Tally>> tallies) {
  const auto join_if_free = [&](Vertex u, Vertex v) {
    if (cutout.place[u] == kNoVertex || !cutout.whole.has_edge(u, v)) return;
    const bool free = std::ranges::all_of(tallies, [&](const auto& tally) {
      tally->add({u, v}, 0);
      const bool obeys = tally->excess() == 0;
      tally->remove({u, v}, 0);
      return obeys;
    });
    if (free) part.set_cost(cutout.place[u], cutout.place[v], cutout.whole.cost(u, v));
  };
  for (const auto& tally : tallies) {
    for (const Link link : cutout.fixed) tally->add(link, cutout.load[link.child]);
  }
  const Contraction& contraction = landscape.contraction();
  for (const Vertex v : std::span(cutout.vertices).subspan(part.roots())) {
    join_if_free(cutout.tree[v], v);
    for (const Vertex root : roots) join_if_free(root, v);
    const auto near = landscape.neighbours(contraction.contract(v));
    for (const Vertex u : near.first(std::min(near.size(), kShortEdges))) {
      join_if_free(contraction.expand(u), v);
    }
  }
  for (const auto& tally : tallies) {
    for (const Link link : cutout.fixed) tally->remove(link, cutout.load[link.child]);
  }
}

// Whether a rule is about which roots have a feeder.
bool chooses_roots(const Rule& rule, int roots) {
  for (Vertex root = 0; root < roots; ++root) {
    if (rule.opening_cost(root) > 0) return true;
  }
  return rule.most_roots() < roots;
}

// Rules on the choice of roots then have nothing to say.
void keep_to_open_roots(Problem& part, const Parents& tree) {
  for (Vertex root = 0; root < part.roots(); ++root) {
    if (std::ranges::find(tree, root) != tree.end()) continue;
    for (Vertex v = part.roots(); v < part.size(); ++v) part.set_cost(root, v, kNoEdge);
  }
}

}  // namespace

RegionCutter::RegionCutter(const heuristic::Landscape& landscape)
    : landscape_(landscape), whole_(landscape.contraction().whole()) {
  for (const RulePtr& rule : whole_.rules()) {
    if (rule->sites().empty() || !rule->hereditary()) continue;
    if (is_local(*rule)) sites_ = rule->sites();
    if (auto tally = rule->tally(whole_)) tallies_.push_back(std::move(tally));
  }
}

Problem RegionCutter::cut(const Parents& tree, const std::vector<Vertex>& vertices) {
  std::vector<Load> demands;
  demands.reserve(vertices.size());
  for (const Vertex v : vertices) demands.push_back(whole_.demand(v));
  Problem part(std::move(demands), whole_.capacity());
  part.set_roots(whole_.roots());
  const std::vector<Vertex> roots = roots_of_region(landscape_.contraction(), tree, vertices);
  if (tallies_.empty()) add_all_edges(part, whole_, vertices, roots);
  if (whole_.rules().empty()) return part;

  const std::shared_ptr<const Cutout> cutout = cut_out(whole_, tree, vertices);
  const auto near = sites_.empty() ? cutout : near_part(*cutout, sites_, roots);
  for (const RulePtr& rule : whole_.rules()) {
    if (!chooses_roots(*rule, whole_.roots()))
      part.add_rule(std::make_shared<RegionRule>(rule, is_local(*rule) ? near : cutout));
  }
  if (!tallies_.empty()) add_free_edges(part, *near, landscape_, roots, tallies_);
  if (RootChoice(whole_).matters) keep_to_open_roots(part, tree);
  return part;
}

}  // namespace cmst::lp
