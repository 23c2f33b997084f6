#include "core/progress_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "core/forecast.hpp"
#include "core/quantities.hpp"
#include "io/describe.hpp"

namespace cmst::core {
namespace {

struct Row : search::Standing {
  double rate = 0;
  int decimals = 0;
  Forecast guess;
};

struct Column {
  std::string_view title;
  int width;
  std::string (*cell)(const Row&);
};

constexpr std::array<Column, 11> kColumns = {{
    {"time", 7, [](const Row& r) { return format_duration(r.seconds); }},
    {"nodes", 6, [](const Row& r) { return format_count(static_cast<double>(r.nodes)); }},
    {"nodes/s", 8, [](const Row& r) { return format_count(r.rate); }},
    {"open", 6, [](const Row& r) { return format_count(static_cast<double>(r.open.prefixes)); }},
    {"explored", 9,
     [](const Row& r) { return r.guess.seconds_left ? format_percent(r.guess.done) : "-"; }},
    {"left", 10,
     [](const Row& r) {
       const auto range = r.guess.range();
       return range ? format_rough_range(range->least, range->most) : "unknown";
     }},
    {"bound", 11, [](const Row& r) { return format_scaled(r.open.bound, r.decimals); }},
    {"best", 11, [](const Row& r) { return format_scaled(r.cost, r.decimals); }},
    {"gap", 7,
     [](const Row& r) {
       return r.cost == kNoTree ? "-" : format_percent(io::relative_gap(r.cost, r.open.bound));
     }},
    {"busy", 9, [](const Row& r) { return fmt::format("{}/{}", r.busy, r.workers); }},
    {" found by", 0, [](const Row& r) { return " " + r.source; }},
}};

template <class Cell>
std::string lay_out(const Cell& cell) {
  std::string text;
  for (const Column& column : kColumns) text += fmt::format("{:>{}} ", cell(column), column.width);
  return text.substr(0, text.find_last_not_of(' ') + 1) + "\n";
}

}  // namespace

ProgressTable::ProgressTable(int cost_decimals, const search::State& start, bool seeks_proof)
    : cost_decimals_(cost_decimals),
      seeks_proof_(seeks_proof),
      began_(start.seconds),
      history_(start.history),
      seconds_(start.seconds),
      nodes_(start.nodes) {}

std::string ProgressTable::update(search::Standing standing) {
  // The forecast looks back in proportion to the time, so a run of days needs few milestones.
  constexpr double kMilestoneRatio = 1.01;
  if (history_.empty() || standing.seconds > kMilestoneRatio * history_.back().seconds) {
    history_.push_back({standing.seconds, standing.open.bound, standing.cost});
  }
  if (waiting_ && standing.source.empty()) standing.source = waiting_->source;
  const double pause = std::clamp((standing.seconds - began_) / 5, 1.0, 600.0);
  const double tree_pause = lines_ == 0 ? 0 : 0.2;
  const bool due = standing.seconds - seconds_ >= (standing.source.empty() ? pause : tree_pause);
  waiting_ = std::move(standing);
  return due ? flush() : "";
}

std::string ProgressTable::flush() {
  constexpr int kLinesPerHeading = 30;
  if (!waiting_) return "";
  Row row{std::move(*waiting_), 0, cost_decimals_, {}};
  waiting_.reset();
  if (seeks_proof_ || row.open.prefixes == 0) row.guess = forecast(row, history_);
  const double seconds = row.seconds - std::exchange(seconds_, row.seconds);
  const auto nodes = static_cast<double>(row.nodes - std::exchange(nodes_, row.nodes));
  if (seconds > 0) row.rate = nodes / seconds;
  std::string text;
  if (lines_++ % kLinesPerHeading == 0) text = lay_out([](const Column& c) { return c.title; });
  return text + lay_out([&row](const Column& c) { return c.cell(row); });
}

}  // namespace cmst::core
