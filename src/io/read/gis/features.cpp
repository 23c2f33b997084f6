#include "io/read/gis/features.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/read/sites/sites_reader.hpp"
#include "io/text/header.hpp"
#include "io/text/made_table.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr std::size_t kMaxProperties = 1000;

}  // namespace

void Features::fail(int number, std::string_view cause) const {
  source_.fail(fmt::format("{} {}: {}", unit_, number, cause));
}

void Features::add_point(int number, std::string_view x, std::string_view y) {
  const auto coordinate = [&](std::string_view text) {
    const std::optional<Decimal> value = parse_decimal(text);
    if (!value) fail(number, "a coordinate " + why_not_a_number(text));
    if (std::abs(value->value()) > kMaxCoordinate)
      fail(number, "a coordinate is so large that costs could overflow");
    return value->value();
  };
  require_size(source_, nullptr, std::ssize(points_) + 1);
  points_.push_back({coordinate(x), coordinate(y)});
  sites_.push_back({number, {}});
}

void Features::add_property(const std::string& name, std::string value, bool is_number) {
  const auto [column, fresh] = columns_.try_emplace(name, names_.size());
  if (fresh) names_.push_back(name);
  if (value.empty() && names_.size() <= kMaxProperties) return;
  // Each point of a MultiPoint or of a folder repeats what they share.
  bytes_ += value.size() + sizeof(Value);
  if (names_.size() > kMaxProperties || bytes_ > 4 * kMaxExpandedBytes) {
    source_.fail(fmt::format("the properties are past the limit of {} names, or expand too far",
                             kMaxProperties));
  }
  sites_.back().values.try_emplace(column->second, Value{std::move(value), is_number});
}

RawInstance Features::read(bool degrees, const RawInstance& found, ReadOptions options) const {
  std::string skipped;
  for (const auto& [kind, count] : skipped_) {
    skipped += fmt::format("{}{} {}", skipped.empty() ? "" : ", ", count, printable(kind));
  }
  if (sites_.empty())
    source_.fail("there are no points" + (skipped.empty() ? "" : ", only " + skipped));

  // The geometry comes last, so that labels are looked for among all properties.
  const int x = static_cast<int>(names_.size());
  MadeTable table(source_.path(), {"", unit_, {}, true});
  table.start_row(0);
  for (int column = 0; column < x; ++column) table.put_text(column, names_[column]);
  table.put_text(x, "geometry[0]");
  table.put_text(x + 1, "geometry[1]");
  for (std::size_t v = 0; v < sites_.size(); ++v) {
    table.start_row(sites_[v].number);
    for (const auto& [column, value] : sites_[v].values) {
      value.is_number ? table.put_number(column, value.text) : table.put_text(column, value.text);
    }
    table.put_number(x, fmt::format("{}", points_[v].x));
    table.put_number(x + 1, fmt::format("{}", points_[v].y));
  }
  const ColumnChoices choices = parse_column_choices(options.columns);
  const bool placed = choices.contains(Role::kX) || choices.contains(Role::kLongitude);
  if (!placed) {
    options.columns.insert(0,
                           fmt::format("{}=geometry[0],{}=geometry[1]{}", degrees ? "lon" : "x",
                                       degrees ? "lat" : "y", options.columns.empty() ? "" : ","));
  }
  const std::shared_ptr<const Source> rows = table.finish();
  RawInstance raw = kSitesReader.read(*rows, options);
  raw.texts.push_back(rows);
  if (!placed) raw.crs = found.crs;
  raw.notices.insert(raw.notices.begin(), found.notices.begin(), found.notices.end());
  if (!skipped.empty())
    raw.notices.push_back(fmt::format(
        "only points are sites, and polygons are heeded only by --zones; skipped {}", skipped));
  return raw;
}

}  // namespace cmst::io
