#pragma once

// From the rules that a user states to a problem that has them. Each function throws InputError.

#include <span>
#include <string>
#include <vector>

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

inline constexpr int kMaxCorners = 2'000;
inline constexpr std::size_t kMaxCables = 1'000;

/// For a file with rules of its own, if RuleOptions::from_file is off.
inline constexpr std::string_view kBegunWithoutRules =
    "the search began without the file's own zones, cables and limits, and goes on without them";

/// What is wrong with the last of these cables; empty if nothing is.
std::string fault_of_last(std::span<const StatedCable> cables);

/// Gives a dataset that is otherwise complete its rules. Its vertex v is the raw one order[v].
void apply_rules(const Source& source, RawInstance& raw, const std::vector<int>& order,
                 const ReadOptions& options, Dataset& dataset);

/// Sets the routes and all else about zones. The dataset has points.
void lay_routes(const Source& source, const RawInstance& raw, Dataset& dataset);

/// The decimals that price_edges would give the costs.
int decimals_without_cables(const RawInstance& raw, const ReadOptions& options,
                            const Dataset& dataset);

/// Replaces the costs by what routes, clearance, cables and the rules on single edges make of them.
void price_edges(const Source& source, const RawInstance& raw, const ReadOptions& options,
                 Dataset& dataset);

/// Each is a RuleMaker.
RulePtr make_max_roots(const Dataset& dataset, Decimal most);
RulePtr make_min_feeder_load(const Dataset& dataset, Decimal least);
RulePtr make_balanced(const Dataset& dataset, Decimal on);

/// The most load, on the dataset's scale, that is not above an amount.
Load load_within(Decimal amount, const Dataset& dataset);

}  // namespace cmst::io
