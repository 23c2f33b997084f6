#include "io/text/header.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/mention.hpp"
#include "io/text/table.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

constexpr int kUnranked = kNoFit * kRanksPerFit;

Role role_named(std::string_view name) {
  std::string key = lower(trim(name));
  if (key == "latitude" || key == "longitude") key.resize(3);
  std::ranges::replace(key, '-', '_');
  const auto* const known = std::ranges::find(kRoleNames, key);
  if (known == std::end(kRoleNames)) {
    throw InputError(fmt::format("{} has no role {}; the roles are {}", mention("columns"),
                                 quote(name),
                                 quote_all({std::begin(kRoleNames), std::end(kRoleNames)})));
  }
  return static_cast<Role>(known - std::begin(kRoleNames));
}

// Such as bus0 and bus1, or "City A" and "City B".
bool are_two_ends(std::string_view first, std::string_view second) {
  if (first.size() < 3 || first.size() != second.size()) return false;
  const std::size_t stem = first.size() - 1;
  return first.substr(0, stem) == second.substr(0, stem) &&
         is_among(lower(std::string{first.back(), second.back()}), "01 12 ab ij");
}

}  // namespace

// A name may hold commas, so a choice ends only where the next one's "=" is in sight.
ColumnChoices parse_column_choices(std::string_view option) {
  ColumnChoices choices;
  while (!option.empty()) {
    const std::size_t equals = option.find('=');
    const std::size_t next =
        equals == std::string_view::npos ? equals : option.find('=', equals + 1);
    std::size_t end = next == std::string_view::npos ? next : option.rfind(',', next);
    if (end == std::string_view::npos || end < equals) end = option.size();
    const std::string_view name =
        equals < end ? trim(option.substr(equals + 1, end - equals - 1)) : "";
    if (name.empty()) {
      throw InputError(
          fmt::format("{} takes ROLE=NAME,..., such as x=East,y=North, not ", mention("columns")) +
          quote(option));
    }
    if (!choices.emplace(role_named(option.substr(0, equals)), compose_accents(name)).second) {
      throw InputError(
          fmt::format("{} names {} twice", mention("columns"), quote(option.substr(0, equals))));
    }
    option.remove_prefix(std::min(end + 1, option.size()));
  }
  const auto any = [&choices](Role a, Role b) {
    return choices.contains(a) || choices.contains(b);
  };
  if (any(Role::kFrom, Role::kTo) &&
      (any(Role::kX, Role::kY) || any(Role::kLatitude, Role::kLongitude))) {
    throw InputError(
        fmt::format("{} names both coordinates and the ends of edges; a table has one kind",
                    mention("columns")));
  }
  return choices;
}

Header::Header(const std::vector<std::string_view>& cells) : columns_(cells.begin(), cells.end()) {
  if (!names_edges() && !names_sites()) pair_ends();
}

// Beside a cost, two like names are an edge's ends, and so are the only two other columns.
void Header::pair_ends() {
  const std::vector<int> costs = fitting(Role::kCost);
  if (costs.empty() || name(costs[0]).size() == 1) return;
  const auto unknown = [this](int column) {
    return !name(column).empty() && !columns_[column].fits(Role::kLabel) &&
           !columns_[column].fits(Role::kType) && !columns_[column].fits(Role::kCost);
  };
  for (int column = 0; column + 1 < width(); ++column) {
    if (!are_two_ends(name(column), name(column + 1)) &&
        !(width() == 3 && unknown(column) && unknown(column + 1))) {
      continue;
    }
    columns_[column].ranks[static_cast<int>(Role::kFrom)] = kOtherName * kRanksPerFit - 1;
    columns_[column + 1].ranks[static_cast<int>(Role::kTo)] = kOtherName * kRanksPerFit - 1;
    return;
  }
}

std::string Header::title(int column) const {
  return name(column).empty() ? fmt::format("column {}", column + 1) : quote(name(column));
}

bool Header::is_nameless() const {
  return std::ranges::all_of(columns_, &std::string::empty, &ColumnName::text);
}

std::string Header::list() const {
  std::vector<std::string> names;
  names.reserve(columns_.size());
  for (const ColumnName& column : columns_) names.push_back(column.text);
  return !is_nameless() ? quote_all(names) : fmt::format("1 to {}, without names", width());
}

Fit Header::fit(Role role) const {
  int best = kUnranked;
  for (const ColumnName& column : columns_) best = std::min(best, column.rank(role));
  return static_cast<Fit>(best / kRanksPerFit);
}

Fit Header::fit(Role one, Role other) const { return std::max(fit(one), fit(other)); }

Fit Header::fit_for_sites() const {
  return std::min(fit(Role::kX, Role::kY), fit(Role::kLatitude, Role::kLongitude));
}

bool Header::names_edges() const {
  return has(Role::kFrom) && has(Role::kTo) && fitting(Role::kFrom)[0] != fitting(Role::kTo)[0];
}

std::vector<int> Header::fitting(Role role) const {
  std::vector<int> found;
  for (int column = 0; column < width(); ++column) {
    if (columns_[column].fits(role)) found.push_back(column);
  }
  std::ranges::stable_sort(found, {}, [&](int column) { return columns_[column].rank(role); });
  return found;
}

int Header::column(Role role, const Table& table) const {
  const std::vector<int> best = fitting(role);
  if (best.size() > 1 && role != Role::kLabel &&
      columns_[best[0]].rank(role) == columns_[best[1]].rank(role)) {
    table.fail(fmt::format(
        "the columns {} and {} mean the same; choose with {} among {}", title(best[0]),
        title(best[1]),
        mention("columns", fmt::format("{}=NAME", kRoleNames[static_cast<int>(role)])), list()));
  }
  return best.empty() ? kNoColumn : best[0];
}

void Header::assign(Role role, int column) {
  for (ColumnName& other : columns_) other.ranks[static_cast<int>(role)] = kUnranked;
  if (column == kNoColumn) return;
  for (int& rank : columns_[column].ranks) {
    if (rank != kChosen) rank = kUnranked;
  }
  columns_[column].ranks[static_cast<int>(role)] = kChosen;
}

int Header::find(const std::string& name_or_number) const {
  for (int column = 0; column < width(); ++column) {
    if (name(column) == name_or_number) return column;
  }
  if (const std::optional<std::int64_t> number = parse_count(name_or_number)) {
    return *number >= 1 && *number <= width() ? static_cast<int>(*number) - 1 : kNoColumn;
  }
  // Failing the exact name, the only one that differs in case, a comment's # or a unit at its end.
  const std::string wanted = fold(without_invisibles(name_or_number));
  int found = kNoColumn;
  for (int column = 0; column < width(); ++column) {
    std::string key = fold(without_invisibles(name(column)));
    if (key.starts_with('#') && key != wanted) key = std::string(trim(key.substr(1)));
    if (key != wanted && !key.starts_with(wanted + " (")) continue;
    if (found != kNoColumn) return kNoColumn;
    found = column;
  }
  return found;
}

const ColumnChoices::value_type* Header::choose(const ColumnChoices& choices) {
  for (const auto& choice : choices) {
    const int column = find(choice.second);
    if (column == kNoColumn && choice.second != "none") return &choice;
    assign(choice.first, column);
  }
  return nullptr;
}

}  // namespace cmst::io
