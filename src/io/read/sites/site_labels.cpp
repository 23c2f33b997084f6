// What the sites of a table are called.

#include <fmt/format.h>

#include <unordered_map>

#include "io/read/sites/site_rows.hpp"
#include "io/text/labels.hpp"
#include "io/text/mention.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

using Counts = std::unordered_map<std::string_view, int>;

Counts count_values(const SiteRows& sites, int column) {
  Counts counts;
  for (const SiteRows::Row& row : sites.rows) ++counts[row[column]];
  return counts;
}

bool tells_apart(const SiteRows& sites, int column) {
  Counts seen;
  return std::ranges::all_of(sites.rows, [&](const SiteRows::Row& row) {
    return !row[column].empty() && ++seen[row[column]] == 1;
  });
}

// The columns that could hold labels, the likeliest first.
std::vector<int> candidates(const SiteRows& sites) {
  const Header& header = sites.named.header();
  std::vector<int> columns = header.fitting(Role::kLabel);
  if (header.fit(Role::kLabel) == kChosen) return columns;
  const auto is_text = [&](int column) { return !sites.all_filled(column, looks_like_number); };
  const auto is_whole = [&](int column) { return sites.all_filled(column, is_count); };
  const int before = std::ranges::min(sites.used) - 1;
  const bool usable = before == 0 || (before > 0 && !header.name(before).empty());
  if (usable && is_text(before)) columns.push_back(before);
  for (const int column : header.fitting(Role::kName)) columns.push_back(column);
  for (int column = 0; column <= std::min(before, kMostColumnsSearched); ++column) {
    if (is_text(column)) columns.push_back(column);
  }
  if (before > 0 && is_whole(0)) columns.push_back(0);
  if (usable && (before == 0 || is_whole(before))) columns.push_back(before);
  // Any other column of text will do if --root asks for it.
  for (int column = before + 1;
       column < std::min(header.width(), kMostColumnsSearched) && !sites.options.roots.empty();
       ++column) {
    const auto is_root = [&](const SiteRows::Row& row) {
      return row[column] == sites.options.roots[0];
    };
    if (!is_count(sites.options.roots[0]) && std::ranges::any_of(sites.rows, is_root))
      columns.push_back(column);
  }
  const auto any = [](std::string_view /*cell*/) { return true; };
  std::erase_if(columns, [&](int column) {
    return sites.is_used(column) || (sites.rows.size() > 1 && !sites.all_filled(column, any));
  });
  return columns;
}

// Throws InputError for the first label that is empty or comes again; with `same_spot`, only for a
// site that is listed twice.
void require_distinct(SiteRows& sites, int column, bool same_spot) {
  const std::vector<Point>& points = sites.raw.metric()->coordinates();
  std::unordered_map<std::string_view, std::size_t> seen;
  const std::string advice =
      same_spot ? ""
                : fmt::format("; {} takes another column, and label=none numbers the rows",
                              mention("columns", "label=NAME"));
  for (std::size_t v = 0; v < sites.rows.size(); ++v) {
    const SiteRows::Row& row = sites.rows[v];
    if (row[column].empty()) {
      if (same_spot) continue;
      sites.at(row).fail(fmt::format("the label in column {} is empty{}", column + 1, advice));
    }
    const auto [first, fresh] = seen.emplace(row[column], v);
    const Point other = points[first->second];
    if (fresh || (same_spot && (other.x != points[v].x || other.y != points[v].y))) continue;
    const Table& table = sites.at(row);
    table.fail(fmt::format("duplicate label {}: it is also on {}{}", quote(row[column]),
                           table.source().place_of(sites.rows[first->second].where), advice));
  }
}

// Of the columns that tell the sites apart, the likeliest that holds the root, or else the
// likeliest.
int choose_column(const SiteRows& sites, const std::vector<int>& columns) {
  const std::string root = sites.options.roots.empty() ? "" : loose_key(sites.options.roots[0]);
  int best = kNoColumn;
  for (const int column : columns) {
    if (!tells_apart(sites, column)) continue;
    const auto is_root = [&](const SiteRows::Row& row) { return loose_key(row[column]) == root; };
    if (root.empty() || std::ranges::any_of(sites.rows, is_root)) return column;
    if (best == kNoColumn) best = column;
  }
  return best;
}

}  // namespace

void read_labels(SiteRows& sites) {
  RawInstance& raw = sites.raw;
  const Header& header = sites.named.header();
  const ColumnChoices choices = choices_for_instance(sites.options);
  const bool chosen = choices.contains(Role::kLabel);
  const std::vector<int> columns =
      chosen && !header.has(Role::kLabel) ? std::vector<int>() : candidates(sites);
  const int label = choose_column(sites, columns);
  const int size = static_cast<int>(sites.rows.size());

  Counts counts;
  if (!columns.empty() && label != columns[0] && !tells_apart(sites, columns[0])) {
    // A column that nearly tells the sites apart is meant to, and has a slip. Words that were
    // parted by spaces may be halves of labels, with the other half taken for x.
    counts = count_values(sites, columns[0]);
    const int most = std::ranges::max_element(counts, {}, &Counts::value_type::second)->second;
    const bool nearly = most <= 2 || (3 * most < size && 4 * std::ssize(counts) > size);
    const bool halves = sites.named.table().delimiter() == ' ';
    if (nearly || chosen || (halves && label == kNoColumn))
      require_distinct(sites, columns[0], label != kNoColumn);
    if (header[columns[0]].fits(Role::kLabel)) {
      raw.notices.push_back(fmt::format("{} does not tell the sites apart, so they go by {}",
                                        header.title(columns[0]),
                                        label == kNoColumn ? "their row" : header.title(label)));
    }
  }
  if (label != kNoColumn) {
    if (!header[label].fits(Role::kLabel) && !header[label].fits(Role::kName)) {
      raw.guess("the labels are in " + header.title(label),
                "confirm that with " + mention("columns", fmt::format("label={}", label + 1)));
    }
    sites.used.push_back(label);
    raw.name_column("label", header.title(label), true);
    for (const SiteRows::Row& row : sites.rows) raw.labels.emplace_back(row[label]);
    const auto sum = std::ranges::find_if(raw.labels, [](std::string_view name) {
      return is_among(lower(name), "total subtotal sum summe zwischensumme");
    });
    if (sum != raw.labels.end())
      raw.notices.push_back(quote(*sum) + " is read as a site; if it is a row of sums, delete it");
    return;
  }
  raw.number_vertices(size);
  // A name that only one site has stays its label, so that --root can name the substation.
  for (int v = 0; v < size && !counts.empty(); ++v) {
    const std::string_view name = sites.rows[v][columns[0]];
    if (counts[name] == 1 && !name.empty() && !looks_like_number(name)) raw.labels[v] = name;
  }
}

}  // namespace cmst::io
