// A table with a row for each site: a label, two coordinates and perhaps a demand and a type.

#include "io/read/sites/sites_reader.hpp"

#include "io/read/base/leftovers.hpp"
#include "io/read/sites/site_rows.hpp"
#include "io/text/labels.hpp"
#include "io/text/mention.hpp"
#include "io/text/spelled_number.hpp"

namespace cmst::io {
namespace {

Claim claim_sites(const Source& source, const ReadOptions& options) {
  return kind_of_table(source, options) == TableKind::kSites ? Claim::kHeader : Claim::kNone;
}

// For a table without a header, which only --format brings here.
void name_bare_columns(SiteRows& sites) {
  Header& header = sites.named.header();
  if (!sites.options.columns.empty() || !header.is_nameless()) return;
  if (header.width() == 2) header = Header({"x", "y"});
  std::vector<std::string> first;
  for (const SiteRows::Row& row : sites.rows) first.emplace_back(row[0]);
  if (header.width() == 3 && (counts_up(first) || !sites.all_filled(0, looks_like_number)))
    header = Header({"label", "x", "y"});
}

// Only at the user's word, since "in_service" may as well speak of today's state. Returns the
// column.
int drop_inactive(SiteRows& sites) {
  if (sites.named.header().fit(Role::kActive) != kChosen) return kNoColumn;
  const int column = sites.named.column(Role::kActive);
  const auto count =
      std::erase_if(sites.rows, [column](const auto& row) { return says_inactive(row[column]); });
  if (sites.rows.empty()) sites.named.table().source().fail("no site is active");
  sites.raw.notices.push_back("rows that are not active, and are skipped: " +
                              std::to_string(count));
  return column;
}

RawInstance read_sites(const Source& source, const ReadOptions& options) {
  NamedTable named(source, options, choices_for_instance(options));
  Table& table = named.table();
  int demand = named.column(Role::kDemand);
  RawInstance raw;
  SiteRows sites{named, options, raw};
  while (named.next()) {
    if (!table.is_total()) require_size(table.source(), table.where(), std::ssize(sites.rows) + 1);
    sites.rows.push_back({table.where(), table.cells()});
  }
  if (sites.rows.empty()) source.fail("there are no sites below the header");
  named.hand_over(raw);
  name_bare_columns(sites);

  const int active = drop_inactive(sites);
  read_positions(sites, demand);
  if (active != kNoColumn) sites.used.push_back(active);
  require_size(table.source(), nullptr, std::ssize(sites.rows));
  read_site_demands(sites, demand);
  read_labels(sites);
  read_root(sites);
  demand = read_root_limits(sites, demand);
  if (named.account_for(sites.used, raw) && demand == kNoColumn && options.demands.empty()) {
    raw.notices.back() +=
        "; none is a demand, unless " + mention("columns", "demand=NAME") + " says so";
  }
  return raw;
}

}  // namespace

const Reader kSitesReader = {"sites", "a table of sites", "columns decimal-mark", claim_sites,
                             read_sites};

}  // namespace cmst::io
