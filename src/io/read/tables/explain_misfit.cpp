// Why a table is none of the three kinds, and which option would make it one.

#include <fmt/format.h>

#include <algorithm>

#include "io/read/tables/named_table.hpp"
#include "io/read/tables/table_readers.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {

void explain_misfit(const Source& source, const ReadOptions& options) {
  constexpr std::string_view kAnyChoices =
      "x=NAME,y=NAME or lat=NAME,lon=NAME for sites, or from=NAME,to=NAME,cost=NAME for edges";
  NamedTable named(source, options, choices_for_instance(options));
  const Header& header = named.header();
  Table& table = named.table();
  const bool has_values =
      table.next() && std::ranges::any_of(table.cells(), [](std::string_view cell) {
        return is_value(cell) || (!cell.empty() && is_digit(cell[0]));
      });
  if (header.width() < 2 || !has_values) {
    std::string_view text = trim(source.text());
    const bool yaml = source.grid() == nullptr &&
                      (take_word(text).ends_with(':') || contains(source.text(), ":\n "));
    source.fail(yaml ? "this is in none of the known formats; YAML must be a windIO wind farm, "
                       "with the key layouts"
                     : "this is in none of the known formats: it has neither their keywords nor a "
                       "table with numbers");
  }
  if (header.is_nameless()) {
    table.fail(fmt::format(
        "this table of {} columns has no header, and is neither a matrix nor plainly a list of "
        "edges; sites need the header label,x,y or label,lat,lon, and edges from,to,cost; or give "
        "those roles and any demand the columns' numbers, as in {}",
        header.width(), mention("columns", "label=N,lat=N,lon=N")));
  }
  constexpr std::pair<Role, Role> kPairs[] = {
      {Role::kX, Role::kY}, {Role::kLatitude, Role::kLongitude}, {Role::kFrom, Role::kTo}};
  for (auto [one, other] : kPairs) {
    if (header.fit(other) < header.fit(one)) std::swap(one, other);
    if (header.fit(one) > kUsualName || header.name(header.fitting(one)[0]).size() < 3) continue;
    const std::string_view lacking = kRoleNames[static_cast<int>(other)];
    named.ask(fmt::format("{} is {}, but no column is {}", header.title(header.fitting(one)[0]),
                          kRoleNames[static_cast<int>(one)], lacking),
              fmt::format("{}=NAME", lacking));
  }
  named.ask("no columns are known as coordinates or as the ends of edges", kAnyChoices);
}

}  // namespace cmst::io
