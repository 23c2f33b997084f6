#pragma once

// Times, counts and percentages as users write and read them. A parser returns nothing for a
// text of another form.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "model/problem.hpp"

namespace cmst::core {

/// Seconds from 90, 500ms, 0.5s, 15m, 2h or 3d, or from SLURM's m:s, h:m:s, d-h, d-h:m or d-h:m:s.
std::optional<double> parse_duration(std::string_view text);
/// A whole number that is not negative.
std::optional<std::uint64_t> parse_whole(std::string_view text);
/// Such as 5000, 2e9 or 1.5G, where k, M, G and T are powers of 1,000.
std::optional<double> parse_count(std::string_view text);
/// Bytes from 500M, 1.5G, 4GB or 4GiB, where K, M, G and T are powers of 1,024, as for SLURM. A
/// bare number is bytes, and at least a megabyte, since a smaller one has surely lost its unit.
std::optional<std::uint64_t> parse_bytes(std::string_view text);
/// A fraction from a percentage of 0 to 100, with or without its sign.
std::optional<double> parse_percent(std::string_view text);

/// Such as 0.25s, 3m07s, 5h20m or 12d04h.
std::string format_duration(double seconds);
/// For a guess: such as <1s, 40s, 12m, 5h, 90d, 3y or >1000y.
std::string format_rough_duration(double seconds);
/// Such as 40s-12m, or one such time if both are alike.
std::string format_rough_range(double least_seconds, double most_seconds);
/// Such as 9999, 12.3k or 4.56G.
std::string format_count(double count);
/// Such as 250M or 3.8G, in the form that parse_bytes reads.
std::string format_bytes(std::int64_t bytes);
/// Two decimals; only exactly none is 0.00% and only exactly all is 100.00%.
std::string format_percent(double fraction);
/// A scaled cost in the user's units; "-" for kNoTree.
std::string format_scaled(Cost cost, int decimals);

}  // namespace cmst::core
