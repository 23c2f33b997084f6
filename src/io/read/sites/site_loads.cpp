// What the terminals of a table demand, and what its roots take and cost.

#include <fmt/format.h>

#include "io/read/base/apply_rules.hpp"
#include "io/read/sites/site_rows.hpp"
#include "io/read/tables/table_readers.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// Whether only roots have anything but a zero in a column.
bool is_for_roots(const SiteRows& sites, const std::vector<int>& roots, int column) {
  const auto says = [column](const SiteRows::Row& row) {
    const std::optional<Decimal> number = parse_decimal(row[column]);
    return !says_nothing(row[column]) && (!number || number->digits != 0);
  };
  return std::ranges::count_if(sites.rows, says) ==
         std::ranges::count_if(roots, [&](int root) { return says(sites.rows[root]); });
}

void read_limits(SiteRows& sites, const std::vector<int>& roots, int column, Role role) {
  const std::string_view name = kRoleNames[static_cast<int>(role)];
  const std::string title = sites.named.header().title(column);
  if (!is_for_roots(sites, roots, column))
    sites.raw.notices.push_back(fmt::format("{} counts only in a root's row", title));
  sites.used.push_back(column);
  sites.raw.name_column(name, title);
  if (role == Role::kMaxLoad) sites.raw.max_load_heading = sites.named.heading(column);
  for (const int root : roots) {
    if (says_nothing(sites.rows[root][column])) continue;
    Table& table = sites.at(sites.rows[root]);
    if (table.type(column) == CellType::kMerged) table.refuse(column, name);
    const Decimal limit = table.number(column, name);
    if (limit.digits < 0 || (role == Role::kMaxFeeders && limit.decimals() > 0)) {
      table.fail(fmt::format("{} is a {}number from 0, or empty for no {}, not {}", name,
                             role == Role::kMaxFeeders ? "whole " : "",
                             role == Role::kOpeningCost ? "cost" : "limit",
                             quote(table.cell(column))));
    }
    RootLimits& limits = sites.raw.limits[root];
    if (role == Role::kMaxLoad) limits.load = limit;
    if (role == Role::kOpeningCost) limits.opening_cost = limit;
    if (role == Role::kMaxFeeders) limits.feeders = limit.scaled(0).value_or(kMaxSum);
  }
}

// Takes back what was read as demands, and reads the next best column.
int replace_demands(SiteRows& sites, int column) {
  Header& header = sites.named.header();
  const std::string named = ", demand " + header.title(column);
  if (const std::size_t at = sites.raw.columns.find(named); at != std::string::npos)
    sites.raw.columns.erase(at, named.size());
  sites.raw.demands.clear();
  sites.raw.demand_heading = {};
  header.assign(Role::kMaxLoad, column);
  const int next = sites.named.column(Role::kDemand);
  read_site_demands(sites, next);
  return next;
}

}  // namespace

void read_site_demands(SiteRows& sites, int column) {
  if (column == kNoColumn) return;
  sites.used.push_back(column);
  sites.raw.name_column("demand", sites.named.header().title(column));
  sites.raw.demand_heading = sites.named.heading(column);
  const bool may_limit = sites.named.header()[column].fits(Role::kMaxLoad);
  for (const SiteRows::Row& row : sites.rows) {
    Table& table = sites.at(row);
    sites.raw.demands.push_back(may_limit && says_nothing(row[column])
                                    ? Demand{{}, &table.source(), row.where}
                                    : read_demand(table, column));
  }
}

// A terminal's "max load" is its peak demand. So that name is a limit only where no terminal has
// one.
int read_root_limits(SiteRows& sites, int demand_column) {
  const Header& header = sites.named.header();
  if (!header.has(Role::kMaxFeeders) && !header.has(Role::kMaxLoad) &&
      !header.has(Role::kOpeningCost))
    return demand_column;
  if (!sites.options.rules.from_file) {
    sites.raw.notices.emplace_back(kBegunWithoutRules);
    return demand_column;
  }
  const Source& source = sites.named.table().source();
  const std::vector<int> roots = sites.raw.chosen_roots(source, sites.options);
  for (const Role role : {Role::kMaxFeeders, Role::kOpeningCost}) {
    if (const int column = sites.named.column(role); column != kNoColumn)
      read_limits(sites, roots, column, role);
  }
  const int column = sites.named.column(Role::kMaxLoad);
  if (column == kNoColumn) return demand_column;
  std::vector<int> marked = sites.raw.roots;
  for (const int root : roots) {
    if (!contains(marked, root)) marked.push_back(root);
  }
  if (header.fit(Role::kMaxLoad) == kChosen || is_for_roots(sites, marked, column)) {
    if (column == demand_column) demand_column = replace_demands(sites, column);
    read_limits(sites, roots, column, Role::kMaxLoad);
  } else if (column != demand_column) {
    sites.raw.notices.push_back(fmt::format(
        "{} has values for terminals, and so is no limit of the roots, unless {} says so",
        header.title(column), mention("columns", "max_load=NAME")));
  }
  return demand_column;
}

}  // namespace cmst::io
