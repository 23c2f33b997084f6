// Every tree has these links, each within its own capacity.

#include <algorithm>
#include <map>
#include <utility>

#include "model/link_loads.hpp"
#include "model/rings.hpp"
#include "rules/rules.hpp"

namespace cmst::rules {
namespace {

// A kept link counts as missing once both of its ends hang elsewhere, so that a part of a tree is
// blamed only for what it has done.
class KeptTally : public Tally {
 public:
  KeptTally(const Problem& problem, std::span<const KeptLink> links)
      : roots_(problem.roots()),
        per_load_(problem.terminals() /
                  static_cast<double>(std::max<Load>(1, problem.total_demand()))),
        partners_(problem.size()),
        parent_(problem.size(), kNoVertex) {
    for (const auto& [low, high, capacity] : links) {
      partners_[low].push_back({high, capacity});
      partners_[high].push_back({low, capacity});
    }
  }

  void add(Link link, Load load) override {
    parts_ += parts_for(link, load);
    parent_[link.child] = link.parent;
  }
  void remove(Link link, Load load) override {
    parts_ -= parts_for(link, load);
    parent_[link.child] = kNoVertex;
  }
  double excess() const override { return static_cast<double>(parts_) / kParts; }

 private:
  // Whole parts add up without an error.
  static constexpr std::int64_t kParts = 1024;
  // A missing link is harder to bring back than an overload is to shed.
  static constexpr std::int64_t kPartsIfMissing = 4 * kParts;

  struct Partner {
    Vertex vertex;
    Load capacity;
  };

  std::int64_t parts_for(Link link, Load load) const {
    std::int64_t parts = 0;
    for (const auto& [other, capacity] : partners_[link.child]) {
      if (other != link.parent) {
        const bool hangs = other < roots_ || parent_[other] != kNoVertex;
        parts += hangs && parent_[other] != link.child ? kPartsIfMissing : 0;
      } else if (load > capacity) {
        parts += 1 + static_cast<std::int64_t>(per_load_ * kParts *
                                               static_cast<double>(load - capacity));
      }
    }
    return parts;
  }

  int roots_;
  double per_load_;
  std::vector<std::vector<Partner>> partners_;
  Parents parent_;
  std::int64_t parts_ = 0;
};

// "The kept link from A to B", and then what is wrong with it.
Finding about_kept(Vertex from, Vertex to, const std::string& what, Finding cause = {}) {
  cause.text.insert(0, "the kept link from {vertex} to {vertex} " + what);
  cause.vertices.insert(cause.vertices.begin(), {from, to});
  return cause;
}

// The first of the forest's links that breaks a rule together with those before it. More links
// never mend the breach of a hereditary rule, so bisection finds it.
std::optional<Finding> first_breach(const Problem& problem, const KeptForest& kept,
                                    const Rule& rule) {
  const auto findings_with = [&](std::size_t count) {
    Parents parent(problem.size(), kNoVertex);
    std::vector<Load> load = problem.demands();
    while (count > 0) {
      const Vertex v = kept.order[--count];
      load[parent[v] = kept.parent[v]] += load[v];
    }
    return rule.check(problem, parent, load);
  };
  std::size_t good = 0;
  std::size_t bad = kept.order.size();
  if (findings_with(bad).empty() || !findings_with(good).empty()) return std::nullopt;
  while (bad - good > 1) {
    const std::size_t middle = (good + bad) / 2;
    (findings_with(middle).empty() ? good : bad) = middle;
  }
  const Vertex v = kept.order[good];
  return about_kept(kept.parent[v], v, "breaks " + rule.name() + ": ", findings_with(bad).front());
}

// A part of a ring has no closing edge yet, and may hang on both of its feeders. So only the rules
// about places can judge it, as a part of a tree.
std::optional<Finding> first_breach_in_rings(const Problem& problem, const KeptForest& kept,
                                             std::span<const KeptLink> links) {
  std::vector<int> degree(problem.size(), 0);
  for (const KeptLink& link : links) {
    for (const Vertex end : {link.low, link.high}) {
      if (++degree[end] <= 2 || problem.is_root(end)) continue;
      return about_kept(link.low, link.high,
                        "breaks rings: ", {"it is the third at vertex {vertex}", {end}, {}});
    }
  }
  Problem without_rings(problem.demands(), problem.capacity(), {});
  without_rings.set_roots(problem.roots());
  for (const RulePtr& rule : problem.rules()) {
    if (rule->sites().empty() || !rule->hereditary()) continue;
    if (std::optional<Finding> breach = first_breach(without_rings, kept, *rule)) return breach;
  }
  return std::nullopt;
}

std::optional<Finding> first_cycle(const Problem& problem, const KeptForest& kept) {
  const auto root_of = [&](Vertex v) { return problem.is_root(v) ? v : kept.parent[kept.top[v]]; };
  for (const auto& [low, high, capacity] : kept.surplus) {
    if (root_of(low) != root_of(high)) {
      return about_kept(low, high, "and other kept links join the roots ",
                        {"{vertex} and {vertex}", {root_of(low), root_of(high)}, {}});
    }
    const bool ring = has_rings(problem) && kept.top[low] != kept.top[high];
    if (!ring) return about_kept(low, high, "closes a cycle of kept links");
  }
  return std::nullopt;
}

// Whichever way a kept link points, it carries the kept terminals beyond it.
std::optional<Finding> first_overload(const Problem& problem, const KeptForest& kept) {
  for (const Vertex v : kept.order) {
    const Vertex top = kept.top[v];
    const Load piece = kept.load[top];
    const auto overload = [&](const std::string& rule, Load most) {
      return about_kept(kept.parent[v], v, "breaks " + rule + ": ",
                        {"with those joined to it, it needs a subtree with a load of {load}, above "
                         "the limit of {load}",
                         {},
                         {piece, most}});
    };
    if (piece > problem.capacity()) return overload("the capacity", problem.capacity());
    for (const RulePtr& rule : problem.rules()) {
      if (const Load most = rule->feeder_loads().most; piece > most)
        return overload(rule->name(), most);
    }
    const bool may_turn = kept.parent[top] == kNoVertex;
    const Load least = has_rings(problem) ? piece
                       : may_turn         ? std::min(kept.load[v], piece - kept.load[v])
                                          : kept.load[v];
    if (least > kept.capacity[v]) {
      return about_kept(kept.parent[v], v, "carries a load of at least {load}, ",
                        {"above its own capacity of {load}", {}, {least, kept.capacity[v]}});
    }
  }
  return std::nullopt;
}

class KeptLinks : public Rule {
 public:
  explicit KeptLinks(std::vector<KeptLink> links) : links_(std::move(links)) {}

  std::string name() const override { return "links"; }
  RuleCode code() const override {
    RuleCode code{name(), {}, {}};
    for (const auto& [low, high, capacity] : links_)
      code.whole.insert(code.whole.end(), {low, high, capacity});
    return code;
  }

  std::span<const KeptLink> kept_links() const override { return links_; }
  bool needs_loads() const override {
    return std::ranges::any_of(links_, [](const KeptLink& l) { return l.capacity != kUnlimited; });
  }
  bool prices_loads() const override { return false; }
  bool hereditary() const override { return false; }

  // Either end of a ring may have to feed all of it, so each of its edges carries its whole load.
  std::vector<Finding> check(const Problem& problem, const Parents& parent,
                             std::span<const Load> load) const override {
    const bool rings = has_rings(problem);
    Parents closed_to(problem.size(), kNoVertex);
    for (const auto [root, last] : closing_edges(problem, parent)) closed_to[last] = root;
    const auto hangs = [&](Vertex v) { return problem.is_root(v) || parent[v] != kNoVertex; };
    std::vector<Finding> findings;
    for (const auto& [low, high, capacity] : links_) {
      const bool down = parent[high] == low || closed_to[high] == low;
      if (!down && parent[low] != high) {
        if (hangs(low) || hangs(high)) findings.push_back(about_kept(low, high, "is missing"));
        continue;
      }
      Vertex carrier = down ? high : low;
      while (rings && parent[carrier] >= problem.roots()) carrier = parent[carrier];
      if (load[carrier] <= capacity) continue;
      findings.push_back(
          about_kept(low, high, "carries a load of {load}, ",
                     {"above its own capacity of {load}", {}, {load[carrier], capacity}}));
    }
    return findings;
  }

  std::optional<Finding> why_infeasible(const Problem& problem) const override {
    for (const auto& [low, high, capacity] : links_) {
      if (problem.is_root(high)) return about_kept(low, high, "joins two roots");
      if (!problem.has_edge(low, high)) return about_kept(low, high, "is not in the instance");
    }
    const KeptForest kept(problem);
    if (std::optional<Finding> cycle = first_cycle(problem, kept)) return cycle;
    if (std::optional<Finding> overload = first_overload(problem, kept)) return overload;
    if (has_rings(problem)) return first_breach_in_rings(problem, kept, links_);
    for (const RulePtr& rule : problem.rules()) {
      if (!rule->hereditary()) continue;
      if (std::optional<Finding> breach = first_breach(problem, kept, *rule)) return breach;
    }
    return std::nullopt;
  }

  // A capacity needs no row, since it narrows the columns.
  void find_limits(const Problem& problem, std::span<const Use> uses, double margin,
                   std::vector<Limit>& limits) const override {
    std::map<std::pair<Vertex, Vertex>, double> value;
    for (const Use& use : uses) value[std::minmax(use.link.parent, use.link.child)] += use.value;
    for (const auto& [low, high, capacity] : links_) {
      if (value[{low, high}] >= 1 - margin) continue;
      const Link ways[] = {{low, high}, {high, low}};
      limits.push_back(at_least(problem, ways, 1));
    }
  }

  std::unique_ptr<Tally> tally(const Problem& problem) const override {
    return std::make_unique<KeptTally>(problem, links_);
  }

  bool restate(const Problem& /*problem*/, RingTerms& terms) const override {
    for (const auto& [low, high, capacity] : links_) terms.kept.push_back({low, high, capacity});
    return true;
  }

 private:
  std::vector<KeptLink> links_;
};

}  // namespace

RulePtr kept_links(std::vector<KeptLink> links) {
  return std::make_shared<KeptLinks>(std::move(links));
}

RulePtr kept_links(const RuleCode& code) {
  std::vector<KeptLink> links;
  for (std::size_t i = 0; i < code.whole.size(); i += 3) {
    links.push_back({static_cast<Vertex>(code.whole[i]), static_cast<Vertex>(code.whole.at(i + 1)),
                     code.whole.at(i + 2)});
  }
  return kept_links(std::move(links));
}

}  // namespace cmst::rules
