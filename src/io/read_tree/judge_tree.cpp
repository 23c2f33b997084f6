// Holds stated edges against an instance. An edge that cannot be part of a tree is set aside, so
// that the others can still be judged.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <numeric>
#include <set>

#include "geometry/crossings.hpp"
#include "io/branches.hpp"
#include "io/describe.hpp"
#include "io/near_sites.hpp"
#include "io/read_tree/claims.hpp"
#include "io/read_tree/drawing.hpp"
#include "io/read_tree/tree_readers.hpp"
#include "io/text/labels.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/rings.hpp"
#include "model/root_choice.hpp"
#include "rules/detours.hpp"
#include "rules/no_crossings.hpp"

namespace cmst::io {
namespace {

// Where a drawing differs from what was priced: how often, and one example, a fault if there is
// one.
struct Differences {
  void add(const std::string& text, bool fault) {
    if (count++ == 0 || (fault && !shows_fault)) example = text;
    shows_fault = shows_fault || fault;
  }

  int count = 0;
  std::string example;
  bool shows_fault = false;
};

class TreeJudge {
 public:
  TreeJudge(const StatedTree& stated, const Dataset& dataset, bool as_drawn)
      : stated_(stated),
        dataset_(dataset),
        problem_(dataset.problem),
        detours_(rules::detours_of(problem_)),
        ground_(dataset),
        group_(problem_.size()),
        parent_(problem_.size(), kNoVertex),
        load_(problem_.demands()) {
    std::iota(group_.begin(), group_.end(), 0);
    checked_.as_drawn = as_drawn;
    checked_.violations = stated.violations;
    checked_.notices = stated.notices;
  }

  CheckedTree judge() && {
    join_edges();
    hang_from_roots();
    const bool spans = std::ssize(checked_.edges) == problem_.terminals();
    close_rings();
    for (std::size_t i = 0; i < sources_.size(); ++i) price(*sources_[i], checked_.edges[i]);
    judge_lone_rings();
    judge_vertices();
    judge_rules();
    const auto is_priced = [](const PricedEdge& edge) { return edge.cost != kNoEdge; };
    if (spans && std::ranges::all_of(checked_.edges, is_priced)) {
      checked_.cost = 0;
      for (const PricedEdge& edge : checked_.edges) *checked_.cost += edge.cost;
      *checked_.cost += opening_costs();
    }
    for (Violation& found : judge_claims(stated_, checked_.cost, dataset_))
      checked_.violations.push_back(std::move(found));
    note_differences();
    if (checked_.valid()) take_tree();
    if (checked_.tree.exists() && drawn_.empty()) note(note_near_sites(dataset_, checked_.tree));
    return std::move(checked_);
  }

 private:
  std::string name(Vertex v) const { return quote(dataset_.labels[v]); }
  void note(const std::string& text) {
    if (!text.empty()) checked_.notices.push_back(text);
  }
  static std::string about(const StatedEdge& edge, std::string_view text) {
    return fmt::format("the edge from {} to {} {}", quote(edge.from), quote(edge.to), text);
  }
  void blame(const StatedEdge& stated, const PricedEdge& edge, Violation found) {
    found.text = about(stated, found.text);
    found.vertices.insert(found.vertices.begin(), {edge.parent, edge.child});
    std::erase(found.vertices, kNoVertex);
    checked_.violations.push_back(std::move(found));
  }

  static Detour detour_along(const PricedEdge& edge, const std::vector<Point>& route) {
    return {{edge.parent, edge.child}, {route.begin() + 1, route.end() - 1}};
  }

  void take_tree() {
    Tree tree{parent_};
    for (const auto& [edge, route] : drawn_) {
      // A ring of one terminal has one route for both of its cables.
      if (detours_ != nullptr && !(edge->closing && parent_[edge->child] == edge->parent))
        tree.detours.push_back(detour_along(*edge, route));
    }
    std::ranges::sort(tree.detours, {}, &Detour::link);
    const Verdict verdict = rules::check_layout(problem_, tree);
    tree.cost = verdict.cost;
    if (verdict.valid()) checked_.tree = std::move(tree);
  }

  // A group of joined vertices goes by its least, which is its root if it has one.
  Vertex group_of(Vertex v) {
    while (group_[v] != v) v = group_[v] = group_[group_[v]];
    return v;
  }

  void join_edges() {
    const LabelIndex index(dataset_.labels);
    std::vector<std::string> defused;
    for (const std::string& label : dataset_.labels) {
      if (stated_.defused) defused.push_back(defuse_formula(label));
    }
    const LabelIndex defused_index(defused);
    const auto find = [&](const std::string& label) {
      const Vertex v = contains(label, '\'') ? defused_index.find(label) : kNoVertex;
      return v == kNoVertex ? index.find(label) : v;
    };
    if (stated_.edges.size() >= kMostStatedEdges) {
      checked_.violations.push_back(
          {"size",
           fmt::format("there are {} edges or more; the rest were not read", kMostStatedEdges)});
    }
    // If no edge names a root, an unknown label is likely meant for one.
    const auto names_root = [&](const StatedEdge& edge) {
      return std::ranges::any_of(std::array{find(edge.from), find(edge.to)},
                                 [&](Vertex v) { return v != kNoVertex && problem_.is_root(v); });
    };
    const std::string hint =
        std::ranges::any_of(stated_.edges, names_root)
            ? ""
            : fmt::format(" ({} root's label is {})", problem_.roots() > 1 ? "the first" : "the",
                          name(kRoot));
    std::set<std::pair<Vertex, Vertex>> listed;
    const bool rings = has_rings(problem_);
    std::vector<const StatedEdge*> in_turn;
    for (const StatedEdge& stated : stated_.edges) in_turn.push_back(&stated);
    if (rings && stated_.closing_edges) {
      for (const StatedEdge& stated : *stated_.closing_edges) in_turn.push_back(&stated);
    } else if (stated_.closing_edges) {
      note("the file's closing edges count only with " + mention("rings"));
    }
    // Once its string is joined, a ring's second edge at its root is the one that closes it.
    if (rings)
      std::stable_partition(in_turn.begin(), in_turn.end(),
                            [&](const StatedEdge* edge) { return !names_root(*edge); });
    for (const StatedEdge* const next : in_turn) {
      const StatedEdge& stated = *next;
      const PricedEdge edge{find(stated.from), find(stated.to)};
      const auto [u, v] = std::minmax(edge.parent, edge.child);
      if (u == kNoVertex) {
        const std::string& unknown = edge.parent == kNoVertex ? stated.from : stated.to;
        // A list of each vertex with its parent has a row for the root too.
        if (v != kNoVertex && problem_.is_root(v) && is_no_parent(unknown)) continue;
        blame(stated, edge,
              {"unknown-vertex",
               "names " + quote(unknown) + ", which is not a vertex of the instance" + hint});
        continue;
      }
      const Vertex low = std::min(group_of(u), group_of(v));
      const Vertex high = std::max(group_of(u), group_of(v));
      if (u == v) {
        blame(stated, edge, {"loop", "is a loop"});
      } else if (rings && low == high && problem_.is_root(u)) {
        closing_.emplace_back(Link{u, v}, &stated);
      } else if (!listed.emplace(u, v).second) {
        blame(stated, edge, {"repeated-edge", "is listed twice"});
      } else if (low == high) {
        blame(stated, edge, {"cycle", "closes a cycle"});
      } else if (problem_.is_root(high)) {
        blame(stated, edge,
              {"joined-roots", fmt::format("joins the roots {} and {}", name(group_of(edge.parent)),
                                           name(group_of(edge.child)))});
      } else {
        group_[high] = low;
        checked_.edges.push_back(edge);
        sources_.push_back(&stated);
      }
    }
  }

  // Turns the edges away from the roots, and finds their loads.
  void hang_from_roots() {
    std::vector<std::vector<PricedEdge*>> edges_at(problem_.size());
    for (PricedEdge& edge : checked_.edges) {
      edges_at[edge.parent].push_back(&edge);
      edges_at[edge.child].push_back(&edge);
    }
    std::vector<PricedEdge*> downwards;
    const auto hang_below = [&](Vertex u) {
      for (PricedEdge* const edge : edges_at[u]) {
        if (edge->parent != u && edge->parent == parent_[u]) continue;
        if (edge->parent != u) std::swap(edge->parent, edge->child);
        parent_[edge->child] = u;
        downwards.push_back(edge);
      }
    };
    for (Vertex root = 0; root < problem_.roots(); ++root) hang_below(root);
    std::size_t done = 0;
    while (done < downwards.size()) hang_below(downwards[done++]->child);
    std::ranges::reverse(downwards);
    for (PricedEdge* const edge : downwards) {
      edge->load = load_[edge->child];
      load_[edge->parent] += edge->load;
    }
  }

  // A file that has only the strings implies their closing edges. One that has any must have all,
  // though it need not repeat the edge of a lone terminal.
  void close_rings() {
    std::map<Link, const StatedEdge*> wanted;
    for (const Link link : closing_edges(problem_, parent_)) wanted[link] = nullptr;
    for (const auto& [link, stated] : closing_) {
      const auto place = wanted.find(link);
      if (place != wanted.end() && place->second == nullptr) {
        place->second = stated;
      } else if (place != wanted.end() || parent_[link.child] == link.parent) {
        blame(*stated, {link.parent, link.child}, {"repeated-edge", "is listed twice"});
      } else {
        blame(*stated, {link.parent, link.child},
              {"cycle", "closes a cycle, but not at the end of a string"});
      }
    }
    const bool implied = closing_.empty() && !stated_.closing_edges;
    if (implied && !wanted.empty())
      note(
          "the file has no closing edges, so the last terminal of each string is joined back to "
          "its root");
    // The second cable of a lone terminal is drawn as its first, unless the file lists it.
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      const auto place = wanted.find({checked_.edges[i].parent, checked_.edges[i].child});
      if (place != wanted.end() && place->second == nullptr) place->second = sources_[i];
    }
    for (auto& [link, stated] : wanted) {
      const auto [root, last] = link;
      if (stated == nullptr && !implied && parent_[last] != root) {
        checked_.violations.push_back(
            {"rings",
             fmt::format("the string that ends at vertex {} is not joined back to the root {}",
                         name(last), name(root)),
             {last, root}});
      }
      if (stated == nullptr)
        stated = &implied_.emplace_back(StatedEdge{dataset_.labels[root], dataset_.labels[last]});
      checked_.edges.push_back({.parent = root, .child = last, .closing = true});
      sources_.push_back(stated);
    }
  }

  void price(const StatedEdge& stated, PricedEdge& edge) {
    const Vertex u = edge.parent;
    const Vertex v = edge.child;
    const bool listed = dataset_.as_stated().has_edge(u, v);
    DrawnRoute route = listed ? route_of(stated, edge) : DrawnRoute{};
    const bool own_route = !route.points.empty();
    if (!own_route && !problem_.has_edge(u, v)) {
      if (const auto [rule, breach] = breach_of_edge_terms(dataset_, u, v); !rule.empty())
        return blame(stated, edge, {rule, breach});
      const std::string cause = why_barred(dataset_, u, v);
      return blame(stated, edge, {"absent-edge", cause.empty() ? "is not in the instance" : cause});
    }
    if (own_route) {
      const auto [rule, breach] = breach_of_edge_terms(dataset_, u, v, route.length);
      if (!rule.empty()) blame(stated, edge, {rule, breach});
    }
    const Load load = rated_load(problem_, edge.load);
    const Cable* const cheapest = dataset_.cable_for(std::min(load, problem_.capacity()));
    edge.cable = cable_of(stated, edge, cheapest);
    if (own_route || has_lengths(dataset_))
      edge.length = own_route ? route.length : dataset_.length(u, v);
    edge.cost = own_route || edge.cable != cheapest
                    ? price_of(dataset_, {u, v}, edge.length, edge.cable, load)
                    : problem_.cost(u, v, load);
    if (own_route && detours_ != nullptr && edge.cable == cheapest && problem_.has_edge(u, v))
      edge.cost = detours_->cost_along(problem_, detour_along(edge, route.points), load);
    if (edge.cost == kNoEdge)
      blame(stated, edge, {"cost", "costs so much that the sum could overflow"});
    if (own_route) drawn_.emplace(&edge, std::move(route.points));
  }

  // The route that counts; without points, the shortest.
  DrawnRoute route_of(const StatedEdge& stated, const PricedEdge& edge) {
    DrawnRoute route = ground_.lay(stated, edge.parent, edge.child);
    std::vector<Violation> faults;
    if (!route.fault.empty()) faults.push_back({"route", route.fault});
    if (!route.points.empty()) faults = ground_.judge(route.points, edge.parent, edge.child);
    if (checked_.as_drawn || detours_ != nullptr) {
      for (Violation& fault : faults) blame(stated, edge, std::move(fault));
      return route;
    }
    if (!faults.empty() || !route.points.empty()) {
      routes_.add(
          about(stated, faults.empty() ? "is drawn with a length of " + format_length(route.length)
                                       : faults[0].text),
          !faults.empty());
    }
    return {};
  }

  // The type that counts.
  const Cable* cable_of(const StatedEdge& stated, const PricedEdge& edge, const Cable* cheapest) {
    if (stated.cable.empty()) return cheapest;
    const Load load = rated_load(problem_, edge.load);
    const Cable* const named = cable_named(dataset_, stated.cable, load);
    const std::optional<Load> capacity = named != nullptr ? named->capacity
                                         : stated.rating && cheapest == nullptr
                                             ? stated.rating->scaled(dataset_.load_decimals)
                                             : std::nullopt;
    std::string fault;
    if (!capacity) {
      fault = fmt::format("has the cable {}, {}", quote(stated.cable),
                          cheapest != nullptr ? "which is not among the types"
                                              : "but no types are given with " + mention("cables"));
    } else if (load > *capacity) {
      fault = fmt::format("{} a load of {} on the cable {}, which holds {}",
                          has_rings(problem_) ? "must be able to carry" : "carries",
                          format_load(dataset_, load), quote(stated.cable),
                          format_load(dataset_, *capacity));
    }
    if (checked_.as_drawn) {
      if (!fault.empty()) blame(stated, edge, {"cable", fault});
      return named != nullptr ? named : cheapest;
    }
    if (!fault.empty()) {
      cables_.add(about(stated, fault), true);
    } else if (named != nullptr && named->price != cheapest->price) {
      cables_.add(about(stated, fmt::format("has the cable {}, where {} would do",
                                            quote(named->name), quote(cheapest->name))),
                  false);
    }
    return cheapest;
  }

  // A tree has one detour for each link, so the two cables of a lone terminal must share theirs.
  void judge_lone_rings() {
    if (detours_ == nullptr) return;
    std::map<Link, std::vector<Point>> routes;
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      const PricedEdge& edge = checked_.edges[i];
      const auto own = drawn_.find(&edge);
      const std::vector<Point> route = own != drawn_.end() ? own->second : std::vector<Point>();
      if (routes.emplace(Link{edge.parent, edge.child}, route).first->second != route)
        blame(*sources_[i], edge,
              {"route", "has two routes, but a lone terminal's cables share one"});
    }
  }

  Cost opening_costs() const {
    const RootChoice choice(problem_);
    Cost sum = 0;
    for (Vertex root = 0; root < problem_.roots() && choice.matters; ++root)
      sum += contains(parent_, root) ? choice.opening_cost[root] : 0;
    return sum;
  }

  void judge_vertices() {
    const Load capacity = problem_.capacity();
    const std::optional<Decimal>& own = stated_.capacity;
    const std::string hint = own && own->scaled(dataset_.load_decimals) != capacity
                                 ? fmt::format(" (the file was made for {})",
                                               mention("capacity", fmt::format("{}", own->value())))
                                 : "";
    for (Vertex v = problem_.roots(); v < problem_.size(); ++v) {
      if (parent_[v] == kNoVertex) {
        checked_.violations.push_back(
            {"unconnected",
             fmt::format("vertex {} is not connected to {}", name(v), name_roots(dataset_)),
             {v}});
      } else if (problem_.is_root(parent_[v]) && load_[v] > capacity) {
        checked_.violations.push_back(
            {"capacity",
             fmt::format("the subtree at {} has a load of {}, above the capacity {}{}", name(v),
                         format_load(dataset_, load_[v]), format_load(dataset_, capacity), hint),
             {v}});
      }
    }
  }

  // A rule's check passes over terminals without a parent.
  void judge_rules() {
    for (const RulePtr& rule : problem_.rules()) {
      if (rule.get() == detours_) {
        judge_clearance();
        continue;
      }
      const bool on_drawing = !drawn_.empty() && rule->name() == "no-crossings";
      for (const Finding& finding :
           on_drawing ? find_drawn_crossings() : rule->check(problem_, parent_, load_))
        checked_.violations.push_back(
            {rule->name(), describe(dataset_, finding), finding.vertices});
    }
  }

  // With detours an edge that is too near a site still exists. A drawn route has been judged.
  void judge_clearance() {
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      const PricedEdge& edge = checked_.edges[i];
      if (edge.cost == kNoEdge || drawn_.contains(&edge)) continue;
      const double clearance = detours_->clearance({edge.parent, edge.child});
      if (const auto site = dataset_.routes->site_within(edge.parent, edge.child, clearance)) {
        blame(*sources_[i], edge,
              {"clearance",
               fmt::format("passes closer than {} to {}", clearance, name(*site)),
               {*site}});
      }
    }
  }

  std::vector<Finding> find_drawn_crossings() const {
    std::vector<std::vector<Point>> courses;
    for (const PricedEdge& edge : checked_.edges) {
      const auto own = drawn_.find(&edge);
      courses.push_back(own != drawn_.end() ? own->second
                                            : dataset_.routes->points(edge.parent, edge.child));
    }
    std::vector<Finding> findings;
    for (const std::vector<int>& crossing : geometry::find_crossings(courses)) {
      std::vector<Link> links;
      links.reserve(crossing.size());
      for (const int i : crossing)
        links.push_back({checked_.edges[i].parent, checked_.edges[i].child});
      findings.push_back(rules::crossing_of(links));
    }
    return findings;
  }

  void note_differences() {
    for (const auto& [differences, what, priced] :
         {std::tuple(&cables_, "cables", "the cheapest types"),
          std::tuple(&routes_, "routes", "the shortest routes")}) {
      if (differences->count == 0) continue;
      note(
          fmt::format("{} were judged and priced, but the file states other {} for {}: {}; {} "
                      "judges the file's",
                      priced, what, counted(differences->count, "edge"), differences->example,
                      mention("as-drawn")));
    }
  }

  const StatedTree& stated_;
  const Dataset& dataset_;
  const Problem& problem_;
  /// Null unless they are allowed. The drawn routes then count.
  const rules::Detours* detours_;
  const Ground ground_;
  CheckedTree checked_;
  /// What the file says of each of the checked edges.
  std::vector<const StatedEdge*> sources_;
  /// The stated edges that may close a ring, and those that the file leaves out.
  std::vector<std::pair<Link, const StatedEdge*>> closing_;
  std::deque<StatedEdge> implied_;
  std::vector<Vertex> group_;
  Parents parent_;
  std::vector<Load> load_;
  /// The routes that count in place of the shortest.
  std::map<const PricedEdge*, std::vector<Point>> drawn_;
  Differences cables_;
  Differences routes_;
};

}  // namespace

CheckedTree judge_tree(const StatedTree& stated, const Dataset& dataset, bool as_drawn) {
  return TreeJudge(stated, dataset, as_drawn).judge();
}

}  // namespace cmst::io
