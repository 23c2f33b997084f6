#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "lp/base/subtree.hpp"

namespace cmst::lp {

/// A cut or a branching decision over a set S of terminals: the sum of each column's coefficient
/// times its value is at least `rhs`. All numbers are integers. The makers say why each is valid.
struct Row {
  enum class Kind {
    kEntering,   ///< `numerator` for each arc that enters S.
    kInside,     ///< `numerator` for each arc within S.
    kMultistar,  ///< See multistar_cut.
    kExtended,   ///< See extended_cut.
    kSubsetRow,  ///< See subset_row_cut.
    kRule,       ///< See rule_row. S is the set of the limit's children.
  };

  Kind kind;
  /// Sorted. A subset row may hold a terminal more than once.
  std::vector<Vertex> set;
  /// How often each vertex is in the set.
  std::vector<std::uint8_t> times;
  int numerator = 1;
  int denominator = 1;
  Load rhs = 0;
  /// A decision holds under its node only, and is never dropped.
  bool decision = false;
  /// For kRule, with its links sorted.
  std::shared_ptr<const Limit> limit = nullptr;

  /// `loads` are the column's, if more is known of them than its levels tell; see loads_of.
  Load coefficient(const Network& network, std::span<const Step> column,
                   std::span<const Load> loads = {}) const;
  bool counts_loads() const { return limit && limit->by_load; }
  /// No arc's coefficient is larger than this in size.
  Load largest_coefficient(const Network& network) const;
};

using RowPtr = std::shared_ptr<const Row>;

/// Whether a limit on a set's in-degree is written over the arcs that enter it or those within it.
/// One arc enters each terminal, so the two counts add up to the set's size; the sparser is faster.
enum class Form { kEntering, kInside };

/// At least, or at most, `limit` arcs enter the set.
Row in_degree_row(const Network& network, std::vector<Vertex> set, bool at_least, Load limit,
                  Form form);

/// The fewest arcs that can bring the set's net demand, or its net weight.
Load subtrees_for(const Network& network, const std::vector<Vertex>& set);

/// Each arc that enters S brings no more of it than one subtree holds, so that many must enter.
///
/// S may also hold roots, here and in extended_cut. A root sends out no more than it can serve, so
/// at least the rest of S's demand comes from outside; see Network::net_demands.
Row capacity_cut(const Network& network, std::vector<Vertex> set, Form form);

/// The load that enters S, less the load that leaves it, is its demand. An entering arc (u,v)
/// carries at most Q - d(u), and a leaving one at least d(v). Written in coarse loads.
Row multistar_cut(const Network& network, std::vector<Vertex> set);

/// The balance of multistar_cut in weights, with each arc's level k, times r = numerator /
/// denominator. Rounding the entering terms r k up and the leaving ones down only raises the sum,
/// and makes it an integer, so it is at least r w(S) rounded up. For subtree columns only.
Row extended_cut(const Network& network, std::vector<Vertex> set, int numerator, int denominator);

/// A tree's subtrees share no terminal, so their counts of members of the set, each divided by the
/// denominator and rounded down, add up to no more than the set's size divided and rounded
/// likewise. A column that repeats a terminal is in no tree, and counts 0 as it does in the
/// dynamic program.
Row subset_row_cut(const Network& network, std::vector<Vertex> set, int denominator);

/// A rule's limit, negated. It counts coarse loads.
Row rule_row(const Network& network, Limit limit);

/// A root has at least, or at most, `limit` feeders. It is a rule's row, times its `numerator`.
Row feeders_row(const Network& network, Vertex root, bool at_least, Load limit);

}  // namespace cmst::lp
