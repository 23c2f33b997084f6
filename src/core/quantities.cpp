#include "core/quantities.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <utility>

#include "io/text/decimal.hpp"
#include "io/text/text.hpp"

namespace cmst::core {
namespace {

constexpr int kMinute = 60;
constexpr int kHour = 60 * kMinute;
constexpr int kDay = 24 * kHour;
constexpr double kYear = 365.25 * kDay;
constexpr double kMegabyte = 1 << 20;

/// Only if the whole text is a finite number that is not negative.
template <class Number>
std::optional<Number> number_in(std::string_view text) {
  Number number = 0;
  const char* const end = text.data() + text.size();
  const auto [rest, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc() || rest != end || text.starts_with('-') || !std::isfinite(number)) {
    return std::nullopt;
  }
  return number;
}

std::optional<double> slurm_duration(std::string_view text) {
  const std::size_t dash = text.find('-');
  const bool with_days = dash != std::string_view::npos;
  const auto colons = std::ranges::count(text, ':');
  if (colons > 2) return std::nullopt;
  double seconds = 0;
  if (with_days) {
    const auto days = number_in<unsigned>(text.substr(0, dash));
    if (!days) return std::nullopt;
    seconds = static_cast<double>(*days) * kDay;
    text.remove_prefix(dash + 1);
  }
  for (double unit = with_days || colons == 2 ? kHour : kMinute;; unit /= 60) {
    const std::size_t colon = text.find(':');
    const auto field = number_in<unsigned>(text.substr(0, colon));
    if (!field) return std::nullopt;
    seconds += *field * unit;
    if (colon == std::string_view::npos) return seconds;
    text.remove_prefix(colon + 1);
  }
}

/// A number that may end in k, m, g or t, for the first to fourth power of `base`.
std::optional<double> number_with_prefix(std::string_view text, double base) {
  const std::size_t power =
      text.empty() ? 0 : std::string_view("kmgt").find(io::lower(text).back()) + 1;
  const auto number = number_in<double>(text.substr(0, text.size() - (power > 0 ? 1 : 0)));
  if (!number) return std::nullopt;
  const double product = *number * std::pow(base, power);
  return std::isfinite(product) ? std::optional(product) : std::nullopt;
}

}  // namespace

std::optional<double> parse_count(std::string_view text) { return number_with_prefix(text, 1000); }

std::optional<std::uint64_t> parse_bytes(std::string_view text) {
  constexpr double kMostBytes = 1e18;
  std::string size = io::lower(text);
  std::erase(size, ' ');
  if (size.ends_with('b')) size.resize(size.size() - (size.ends_with("ib") ? 2 : 1));
  const auto bytes = number_with_prefix(size, 1024);
  if (!bytes || *bytes < kMegabyte) return std::nullopt;
  return static_cast<std::uint64_t>(std::min(*bytes, kMostBytes));
}

std::string format_bytes(std::int64_t bytes) {
  const double megabytes = static_cast<double>(bytes) / kMegabyte;
  return megabytes < 1024 ? fmt::format("{:.0f}M", megabytes)
                          : fmt::format("{:.1f}G", megabytes / 1024);
}

std::optional<double> parse_duration(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, double>, 6> kUnits = {
      {{"", 1}, {"ms", 0.001}, {"s", 1}, {"m", kMinute}, {"h", kHour}, {"d", kDay}}};
  for (const auto& [suffix, seconds] : kUnits) {
    if (!text.ends_with(suffix)) continue;
    const auto count = number_in<double>(text.substr(0, text.size() - suffix.size()));
    if (count && std::isfinite(*count * seconds)) return *count * seconds;
  }
  return slurm_duration(text);
}

std::optional<std::uint64_t> parse_whole(std::string_view text) {
  return number_in<std::uint64_t>(text);
}

std::optional<double> parse_percent(std::string_view text) {
  const auto percent = number_in<double>(text.substr(0, text.size() - text.ends_with('%')));
  return percent && *percent <= 100 ? std::optional(*percent / 100) : std::nullopt;
}

std::string format_duration(double seconds) {
  if (seconds < kMinute) return fmt::format("{:.{}f}s", seconds, seconds < 10 ? 2 : 1);
  if (seconds >= 2 * kYear) return fmt::format("{:.3g} years", seconds / kYear);
  const auto whole = static_cast<std::int64_t>(seconds);
  if (whole < kHour) return fmt::format("{}m{:02}s", whole / kMinute, whole % kMinute);
  if (whole < kDay) return fmt::format("{}h{:02}m", whole / kHour, whole % kHour / kMinute);
  return fmt::format("{}d{:02}h", whole / kDay, whole % kDay / kHour);
}

std::string format_rough_duration(double seconds) {
  constexpr std::array<std::pair<char, double>, 4> kUnits = {
      {{'y', kYear}, {'d', kDay}, {'h', kHour}, {'m', kMinute}}};
  if (seconds > 1000 * kYear) return ">1000y";
  for (const auto& [suffix, unit] : kUnits) {
    if (seconds >= 1.5 * unit) return fmt::format("{:.0f}{}", seconds / unit, suffix);
  }
  return seconds > 0 && seconds < 1 ? "<1s" : fmt::format("{:.0f}s", seconds);
}

std::string format_rough_range(double least_seconds, double most_seconds) {
  const std::string least = format_rough_duration(least_seconds);
  std::string most = format_rough_duration(most_seconds);
  if (least == most) return most;
  if (least.starts_with('<')) return '<' + most;
  return most.starts_with('>') ? '>' + least : least + '-' + most;
}

std::string format_count(double count) {
  if (count < 10'000) return fmt::format("{:.0f}", count);
  std::string_view prefixes = "kMGTPE";
  for (count /= 1000; count >= 999.5 && prefixes.size() > 1; count /= 1000) {
    prefixes.remove_prefix(1);
  }
  return fmt::format("{:.3g}{}", count, prefixes.front());
}

std::string format_percent(double fraction) {
  if (fraction > 0 && fraction < 0.00005) return "<0.01%";
  return fmt::format("{:.2f}%", fraction < 1 ? std::min(100 * fraction, 99.99) : 100);
}

std::string format_scaled(Cost cost, int decimals) {
  return cost == kNoTree ? "-" : io::format_scaled(cost, decimals);
}

}  // namespace cmst::core
