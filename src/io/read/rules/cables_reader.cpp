// A table with a row for each type of cable.

#include <fmt/format.h>

#include <algorithm>

#include "io/read/base/apply_rules.hpp"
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
  return !columns_with(header, kCapacityWords).empty() &&
         !columns_with(header, kPriceWords).empty();
}

int only_column(NamedTable& named, std::string_view words) {
  const Header& header = named.header();
  const std::vector<int> found = columns_with(header, words);
  if (found.size() > 1) {
    named.table().fail(
        fmt::format("the columns {} and {} mean the same; call the one that counts '{}'",
                    header.title(found[0]), header.title(found[1]), take_word(words)));
  }
  return found[0];
}

int name_column(const Header& header, int capacity, int price) {
  for (const std::string_view words : {"name label", "cable type id", "section size"}) {
    for (const int column : columns_with(header, words)) {
      if (column != capacity && column != price) return column;
    }
  }
  return kNoColumn;
}

// A datasheet may name a current without its unit.
Heading capacity_heading(NamedTable& named, int column) {
  Heading heading = named.heading(column);
  if (heading.unit == nullptr &&
      named.header()[column].has_word("a current ampacity strom courant"))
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
        "a table of cables needs the columns capacity and price, and may have name; the "
        "columns are " +
        header.list());
  }
  const int capacity = bare ? 0 : only_column(named, kCapacityWords);
  const int price = bare ? 1 : only_column(named, kPriceWords);
  if (capacity == price) table.fail("the capacity and the price need a column each");
  const int name = name_column(header, capacity, price);
  if (bare) {
    raw.notices.emplace_back("the cables have no header, and are read as capacity,price");
    raw.guess("the cables' columns are taken as capacity and price", "give the table that header");
  }
  raw.capacity_heading = capacity_heading(named, capacity);
  raw.price_heading = named.heading(price);

  table.set_numeric({capacity, price});
  raw.cables.clear();
  while (named.next()) {
    if (table.is_total()) {
      skip_total(table, raw);
      break;
    }
    raw.cables.push_back({name == kNoColumn ? "" : compose_accents(table.cell(name)),
                          table.number(capacity, "the capacity"),
                          table.number(price, "the price")});
    if (const std::string fault = fault_of_last(raw.cables); !fault.empty()) table.fail(fault);
  }
  if (raw.cables.empty()) source.fail("there are no cables below the header");
  const std::size_t of_instance = raw.leftovers.size();
  named.hand_over(raw);
  if (named.account_for({capacity, price, name}, raw))
    raw.notices.back().insert(0, "the cables have ");
  find_priced_length(std::span(raw.leftovers).subspan(of_instance), raw.price_heading);
  raw.leftovers.resize(of_instance);
}

}  // namespace cmst::io
