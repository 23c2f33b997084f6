// A table with a row for each type of cable.

#include <fmt/format.h>

#include <algorithm>

#include "io/read/base/apply_rules.hpp"
#include "io/read/rules/datasheet.hpp"
#include "io/read/rules/rule_readers.hpp"
#include "io/read/tables/named_table.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr std::string_view kCapacityWords =
    "capacity capacities cap kapazitat kapazitaet capacite capacidad capaciteit kapacitet turbines";
constexpr std::string_view kPriceWords =
    "price prices cost costs preis kosten prix cout precio prezzo prijs pris";

// The columns that have one of the words; if any is named by that alone, only those.
std::vector<int> columns_with(const Header& header, std::string_view words) {
  std::vector<int> found;
  for (int column = 0; column < header.width(); ++column) {
    if (header[column].has_word(words)) found.push_back(column);
  }
  const auto longer = [&](int column) { return header[column].words.size() > 1; };
  if (!std::ranges::all_of(found, longer)) std::erase_if(found, longer);
  return found;
}

bool heads_cables(Header header, const ColumnChoices& /*choices*/) {  // NOLINT(*-value-param)
  return (!columns_with(header, kCapacityWords).empty() || !rating_columns(header).empty()) &&
         !columns_with(header, kPriceWords).empty();
}

int only_column(NamedTable& named, const std::vector<int>& found, std::string_view word) {
  const Header& header = named.header();
  if (found.size() > 1) {
    named.table().fail(
        fmt::format("the columns {} and {} mean the same; call the one that counts '{}'",
                    header.title(found[0]), header.title(found[1]), word));
  }
  return found[0];
}

// A datasheet's rating counts if the user asks for the electrical model, or there is no capacity.
int capacity_column(NamedTable& named, const RuleOptions& rules) {
  const std::vector<int> capacities = columns_with(named.header(), kCapacityWords);
  const std::vector<int> ratings = rating_columns(named.header());
  if (ratings.empty() || (!capacities.empty() && !rules.is_electrical()))
    return only_column(named, capacities, "capacity");
  if (ratings.size() > 1) {
    named.table().fail(fmt::format("both {} and {} give the rating; keep only the one that counts",
                                   named.header().title(ratings[0]),
                                   named.header().title(ratings[1])));
  }
  return ratings[0];
}

int name_column(const Header& header, const std::vector<int>& numeric) {
  for (const std::string_view words : {"name label", "cable type id", "section size"}) {
    for (const int column : columns_with(header, words)) {
      if (!contains(numeric, column)) return column;
    }
  }
  return kNoColumn;
}

// A datasheet may name a current without its unit.
Heading capacity_heading(NamedTable& named, int column) {
  Heading heading = named.heading(column);
  if (heading.unit == nullptr &&
      named.header()[column].has_word("a current ampacity strom courant strombelastbarkeit"))
    heading.unit = find_unit("A");
  return heading;
}

// The length that a price is for may stand in a title, a note or a column of its own, as in "Prices
// in EUR/km". Nothing else that the table leaves over bears on the sites.
void find_priced_length(std::span<const Leftover> leftovers, Heading& price) {
  for (const Leftover& leftover : leftovers) {
    const ColumnName title(leftover.title);
    const bool units = title.has_word("unit units uom einheit") && !leftover.values.empty();
    const std::string text = units ? leftover.values[0] : leftover.title;
    const bool rate = contains(text, '/') || ColumnName(text).has_word("per pro par");
    const bool speaks = units || (leftover.values.empty() && title.has_word(kPriceWords));
    if (speaks && rate && metres_priced_in(price.title) == 0 && metres_priced_in(text) > 0)
      price.title += " with " + quote(text);
  }
}

}  // namespace

bool names_cables(const Source& source, const ReadOptions& /*options*/) {
  return Table(source)
      .find_header([](const Header& row) { return heads_cables(row, {}); })
      .has_value();
}

void read_cables(const Source& source, const ReadOptions& options, RawInstance& raw) {
  NamedTable named(source, options, {}, heads_cables);
  Table& table = named.table();
  const Header& header = named.header();
  const bool bare = header.is_nameless() && header.width() == 2;
  if (!bare && !heads_cables(header, {})) {
    source.fail(
        "a table of cables needs the columns capacity and price, or a datasheet's such as 'Voltage "
        "(kV)', 'Rating (A)' and 'Price (EUR/m)'; the "
        "columns are " +
        header.list());
  }
  const int capacity = bare ? 0 : capacity_column(named, options.rules);
  const int price = bare ? 1 : only_column(named, columns_with(header, kPriceWords), "price");
  if (capacity == price) table.fail("the capacity and the price need a column each");
  if (bare) {
    raw.notices.emplace_back("the cables have no header, and are read as capacity,price");
    raw.guess("the cables' columns are taken as capacity and price", "give the table that header");
  }
  raw.capacity_heading = capacity_heading(named, capacity);
  raw.price_heading = named.heading(price);

  const Unit* const unit = raw.capacity_heading.unit;
  const bool amperes = unit != nullptr && unit->kind == Unit::Kind::kCurrent;
  if (unit == nullptr && contains(rating_columns(header), capacity))
    raw.capacity_heading.fail(
        header.title(capacity) +
        " states no unit; call it 'Rating (A)', or 'capacity' if it is a load");
  const Unit* const of_demands = raw.demand_heading.unit;
  std::optional<Datasheet> datasheet;
  if (options.rules.is_electrical() ||
      (amperes && (of_demands == nullptr || of_demands->kind != Unit::Kind::kCurrent)))
    datasheet.emplace(named);
  std::vector<int> used = datasheet ? datasheet->columns() : std::vector<int>();
  used.insert(used.end(), {capacity, price});
  const int name = name_column(header, used);

  table.set_numeric(used);
  raw.cables.clear();
  while (named.next()) {
    if (table.is_total()) {
      skip_total(table, raw);
      break;
    }
    raw.cables.push_back({name == kNoColumn ? "" : compose_accents(table.cell(name)),
                          table.number(capacity, "the capacity"), table.number(price, "the price"),
                          datasheet ? datasheet->read(table) : std::nullopt});
    if (const std::string fault = fault_of_last(raw.cables); !fault.empty()) table.fail(fault);
  }
  if (raw.cables.empty()) source.fail("there are no cables below the header");
  const std::size_t of_instance = raw.leftovers.size();
  named.hand_over(raw);
  used.push_back(name);
  if (named.account_for(used, raw)) raw.notices.back().insert(0, "the cables have ");
  find_priced_length(std::span(raw.leftovers).subspan(of_instance), raw.price_heading);
  raw.leftovers.resize(of_instance);
}

}  // namespace cmst::io
