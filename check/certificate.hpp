#pragma once

// Reads a certificate and checks it, record by record. docs/certificates.md defines the format.

#include <deque>

#include "direct_bounds.hpp"
#include "enumeration.hpp"
#include "full_subtrees.hpp"
#include "pool_scan.hpp"

namespace cmst_check {

/// What a certificate has proven. kNone stands for "no tree is given" and for "no tree exists".
struct Proven {
  Int cost;
  Int bound;
};

/// Shows that no tree is wanted, by a walk through the search tree in preorder.
class Proof {
 public:
  Proof(Words& words, const Weighted& problem, Int bound)
      : words_(words),
        problem_(problem),
        bound_(bound),
        domain_{std::make_shared<Arcs>(usable_arcs(problem))} {
    scale_.offset.assign(problem.size, 0);
    std::vector<Int> dearest(problem.size, 0);
    for (const Arc& arc : *domain_.arcs)
      dearest[arc.head] = std::max(dearest[arc.head], problem.cost(arc.tail, arc.head));
    most_wanted_ = std::min(bound - 1, std::accumulate(dearest.begin(), dearest.end(), Int{0}));
  }

  void check() {
    for (;;) {
      const std::string record = words_.next();
      if (record == "costs") {
        read_costs();
      } else if (record == "cut") {
        read_cut();
      } else if (record == "step") {
        step();
      } else if (record == "full") {
        keep_full_subtrees();
      } else if (record == "branch") {
        branch();
      } else {
        end_node(record);
        while (!path_.empty() && path_.back().row.numerator > 0) path_.pop_back();
        if (path_.empty()) return;
        take_second_child();
      }
    }
  }

 private:
  /// A branch above the node in hand: its row on this side, and the domain that it has split.
  struct Branch {
    Row row;
    Domain domain;
    /// About the memory that the domains up to this one take.
    Int bytes;
  };
  static constexpr Int kMostDepth = 10'000;
  static constexpr Int kMostBytes = Int{2} << 30;
  static constexpr Int kMostTerms = 20'000;
  static constexpr Int kLargestFraction = 1 << 15;

  std::vector<std::int16_t> read_set(bool repeats) {
    const int last = problem_.size - 1;
    std::vector<std::int16_t> set(words_.number("a set's size", 1, repeats ? kMostVertices : last));
    int least = 1;
    for (std::int16_t& v : set) {
      v = static_cast<std::int16_t>(words_.number("a terminal", least, last));
      least = repeats ? v : v + 1;
    }
    return set;
  }

  void read_costs() {
    scale_.unit = words_.number("a unit", 1, kLargest);
    for (int v = 1; v < problem_.size; ++v) {
      scale_.offset[v] = words_.number("an offset", 0, kLargest / problem_.size);
      for (int u = 0; u < problem_.size; ++u)
        require(scale_.offset[v] <= problem_.cost(u, v), "an offset is above the cost of an edge");
    }
  }

  void read_cut() {
    const std::string kind = words_.next();
    Row cut{Row::Kind::kEntering, {}};
    if (kind == "multistar") {
      cut.kind = Row::Kind::kMultistar;
      cut.denominator = words_.number("a divisor", 1, kLargest);
    } else if (kind == "extended") {
      cut.kind = Row::Kind::kExtended;
      cut.numerator = words_.number("a numerator", 1, kLargestFraction);
      cut.denominator = words_.number("a denominator", 1, kLargestFraction);
    } else if (kind == "subset") {
      cut.kind = Row::Kind::kSubset;
      cut.denominator = words_.number("a denominator", 1, kLargestFraction);
    } else if (kind != "capacity") {
      words_.refuse("a kind of cut");
    }
    cut.set = read_set(cut.kind == Row::Kind::kSubset);
    cuts_.push_back(with_right_side(problem_, std::move(cut)));
  }

  void step() {
    const std::string method = words_.next();
    if (method != "arcs" && method != "qarbs" && method != "subtrees" && method != "pool")
      words_.refuse("a method");
    scale_.shift = static_cast<int>(words_.number("a shift", -200, 60));
    std::vector<Int> prize(problem_.size, 0);
    for (int v = 1; v < problem_.size; ++v)
      prize[v] = words_.number("a prize", -kLargest, kLargest);
    std::vector<Term> terms;
    for (Int left = words_.number("a count of rows", 0, kMostTerms); left > 0; --left) {
      require(!path_.empty() || !cuts_.empty(), "the step has a dual, but there is no row");
      const Int row = words_.number("a row", -std::ssize(path_), std::ssize(cuts_) - 1);
      terms.push_back(
          {row < 0 ? &path_[-row - 1].row : &cuts_[row], words_.number("a dual", 0, kLargest)});
    }
    const Int spare =
        most_wanted_ - std::accumulate(scale_.offset.begin(), scale_.offset.end(), Int{0});
    if (spare < 0) domain_.closed = true;
    if (domain_.closed) return;

    const Domain before = domain_;  // Keeps what the prices refer to.
    const Prices prices(problem_, *before.arcs, scale_, prize, terms);
    // The reduced costs of a wanted tree add up to at most this.
    const Int slack = scale_.shifted(spare / scale_.unit, kLargest) - prices.objective;
    if (method == "arcs") {
      step_on_arcs(prices, slack);
    } else if (before.pool) {
      step_on_pool(prices, *before.pool, slack);
    } else {
      step_on_qarbs(prices, method, slack);
    }
  }

  /// The most that one column of a wanted tree can cost, if the others cost at least `sum`. It
  /// closes the domain if that is negative.
  Int gap_of(Int slack, Int sum) {
    if (sum > slack) domain_.closed = true;
    return std::min(slack - sum, Prices::kBeyond);
  }

  void step_on_arcs(const Prices& prices, Int slack) {
    const Arcs& arcs = prices.arcs();
    const std::vector<Int>& costs = prices.without_levels();
    std::vector<Int> cheapest(problem_.size, kNone);
    for (int a = 0; a < std::ssize(arcs); ++a)
      cheapest[arcs[a].head] = std::min(cheapest[arcs[a].head], costs[a]);
    domain_.closed = std::count(cheapest.begin() + 1, cheapest.end(), kNone) > 0;
    if (domain_.closed) return;
    const Int gap = gap_of(slack, std::accumulate(cheapest.begin() + 1, cheapest.end(), Int{0}));
    Arcs kept;
    for (int a = 0; a < std::ssize(arcs); ++a) {
      if (costs[a] - cheapest[arcs[a].head] <= gap) kept.push_back(arcs[a]);
    }
    domain_.arcs = std::make_shared<Arcs>(kept);
  }

  void step_on_pool(const Prices& prices, const Pool& pool, Int slack) {
    PoolScan scan(problem_, prices, pool);
    const Int gap = gap_of(slack, scan.bound());
    if (!domain_.closed) domain_ = scan.within(gap);
  }

  void step_on_qarbs(const Prices& prices, const std::string& method, Int slack) {
    QArbs qarbs(problem_, prices);
    Int gap = gap_of(slack, qarbs.bound());
    if (method != "qarbs" && !domain_.closed) {
      if (neighbours_.empty()) neighbours_ = neighbours_in_order(problem_);
      qarbs.narrow(-1);
      const Pool negative = enumerate(problem_, neighbours_, prices, qarbs, -1);
      gap = std::min(gap, gap_of(slack, PoolScan(problem_, prices, negative).bound()));
    }
    if (domain_.closed) return;
    domain_.arcs = std::make_shared<Arcs>(qarbs.narrow(gap));
    if (method != "pool") return;
    const Pool pool = enumerate(problem_, neighbours_, prices, qarbs, gap);
    domain_ = PoolScan(problem_, prices, pool).within(gap);
  }

  // The arcs that enter the set of all terminals are the root edges.
  void keep_full_subtrees() {
    require(!path_.empty() && path_[0].row.numerator < 0 &&
                std::ssize(path_[0].row.set) == problem_.size - 1,
            "the first branch does not limit the number of subtrees");
    if (domain_.closed) return;
    const auto full = [&](const Pool* from) {
      return std::make_shared<Pool>(full_subtrees(problem_, -path_[0].row.rhs, from));
    };
    if (!domain_.pool && !all_full_) all_full_ = full(nullptr);
    domain_.pool = domain_.pool ? full(domain_.pool.get()) : all_full_;
  }

  // The first child has the row "at most so many arcs enter the set".
  void branch() {
    const Int most = words_.number("a count of arcs", 0, problem_.size);
    Int bytes = path_.empty() ? 0 : path_.back().bytes;
    if (path_.empty() || path_.back().domain.arcs != domain_.arcs)
      bytes += std::ssize(*domain_.arcs) * Int{sizeof(Arc)};
    if (domain_.pool && (path_.empty() || path_.back().domain.pool != domain_.pool))
      bytes += domain_.pool->bytes();
    require(std::ssize(path_) < kMostDepth && bytes < kMostBytes, "the search tree is too deep");
    path_.push_back({{Row::Kind::kEntering, read_set(false), -1, 1, -most}, domain_, bytes});
  }

  // If two arcs enter a set of two, its terminals are not joined.
  void take_second_child() {
    Row& row = path_.back().row;
    row.numerator = 1;
    row.rhs = 1 - row.rhs;
    domain_ = path_.back().domain;
    if (row.set.size() != 2 || row.rhs != 2) return;
    Arcs arcs = *domain_.arcs;
    std::erase_if(arcs, [&](const Arc& arc) {
      return std::min(arc.tail, arc.head) == row.set[0] &&
             std::max(arc.tail, arc.head) == row.set[1];
    });
    domain_.arcs = std::make_shared<Arcs>(std::move(arcs));
  }

  void end_node(const std::string& record) {
    if (record == "closed") {
      require(domain_.closed, "the steps of this node do not reach the bound");
    } else if (record == "simple") {
      if (!simple_) simple_ = simple_bound(problem_);
      require(*simple_ >= bound_, "the bounds that need no duals do not reach the bound");
    } else if (record == "leaf") {
      if (!domain_.closed) check_leaf();
    } else {
      words_.refuse("a record");
    }
  }

  // If at most one arc enters a set of two, its terminals are joined.
  void check_leaf() const {
    Edges joined;
    for (const Branch& above : path_) {
      const Row& row = above.row;
      if (row.set.size() == 2 && row.numerator < 0 && row.rhs == -1)
        joined.emplace(row.set[0], row.set[1]);
    }
    for (const Arc& arc : *domain_.arcs) {
      require(arc.tail == 0 || joined.contains(std::minmax(arc.tail, arc.head)),
              "an edge of this leaf is not decided");
    }
    require(cost_with_edges(problem_, joined) >= bound_, "this leaf's tree is below the bound");
  }

  Words& words_;
  const Weighted& problem_;
  Int bound_;
  /// No wanted tree costs more.
  Int most_wanted_ = 0;
  Scale scale_;
  std::deque<Row> cuts_;
  std::vector<Branch> path_;
  Domain domain_;
  /// Each is worked out when it is first needed.
  Neighbours neighbours_;
  std::optional<Int> simple_;
  std::shared_ptr<const Pool> all_full_;
};

/// `name` is the certificate's, for messages. Throws Unreadable or Unproven.
inline Proven check_certificate(const Instance& instance, std::istream& in,
                                const std::string& name) {
  Words words(in, name);
  try {
    words.expect("cmst-certificate");
    if (words.next() != "1") words.refuse("version 1 of the format");
    words.expect("terminals");
    require(words.number("a count", 0, kLargest) == instance.size - 1,
            "the instance has another number of terminals");
    Proven proven{kNone, kNone};
    words.expect("bound");
    if (words.next() != "infinity") proven.bound = words.as_number("a bound", 0, kLargest);
    words.expect("tree");
    if (words.number("a count of trees", 0, 1) == 1) {
      std::vector<int> parent(instance.size, 0);
      for (int v = 1; v < instance.size; ++v)
        parent[v] = static_cast<int>(words.number("a parent", 0, instance.size - 1));
      proven.cost = cost_of_tree(instance, parent);
      require(proven.cost >= proven.bound, "the tree costs less than the bound");
    }
    words.expect("weights");
    const auto limit = static_cast<int>(words.number("a limit", 1, kMostLevels));
    std::vector<int> weights(instance.size, 0);
    for (int v = 1; v < instance.size; ++v)
      weights[v] = static_cast<int>(words.number("a weight", 1, limit));
    const Weighted problem(instance, std::move(weights), limit);
    Proof(words, problem, proven.bound).check();
    words.expect("end");
    words.expect("");
    return proven;
  } catch (const Unproven& fault) {
    throw Unproven(words.place() + fault.what());
  }
}

}  // namespace cmst_check
