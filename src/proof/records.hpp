#pragma once

// What an engine notes while it searches, so that a certificate can be put together later.
//
// A record is true of its prefix whoever made it, and whatever else is known. So the records of all
// ranks and runs are simply joined, as long as each maker's own stay in order. They are not
// trusted: a wrong or missing one makes a certificate fail, and never pass.

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model/problem.hpp"

namespace cmst::proof {

/// A cut, ahead of its first use by each maker.
struct Cut {
  /// A hash of the cut, by which steps name it.
  std::uint64_t key = 0;
  /// What follows the word `cut` in a certificate.
  std::string text;
};

/// A row and its dual.
struct Term {
  /// The key of a cut, or the depth of one of the prefix's decisions, from 0.
  std::uint64_t row = 0;
  bool decision = false;
  std::int64_t dual = 0;
};

/// One inference at one prefix. docs/certificates.md defines the methods and the numbers.
struct Step {
  /// In the code of lp::Decision.
  std::vector<std::int32_t> prefix;
  /// No tree under the prefix costs less.
  Cost bound = 0;
  /// Whether it took columns away, so that all later steps at and below the prefix rest on it.
  bool removes = false;
  /// A method, or else `leaf` or `full`, which have no duals.
  std::string method;
  /// Whether the duals are for the costs as they are, and not in the Preamble's units.
  bool plain_costs = false;
  int shift = 0;
  std::vector<std::int64_t> prizes;
  std::vector<Term> terms;
};

using Record = std::variant<Cut, Step>;

std::string encode(const Record& record);
/// Takes the first record off the bytes. Throws std::runtime_error if there is none.
Record take_record(std::string_view& bytes);

/// What all records of a search presuppose. Its lists are by terminal.
struct Preamble {
  Load weight_limit = 1;
  std::vector<Load> weights;
  Cost unit = 1;
  std::vector<Cost> offsets;
  /// The bound that needs no duals.
  Cost simple_bound = 0;
};

std::string encode(const Preamble& preamble);

}  // namespace cmst::proof
