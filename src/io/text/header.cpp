#include "io/text/header.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/table.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr std::string_view kLabelSpellings =
    "label labels name names id site node vertex terminal turbine wtg station location city point "
    "customer code tag no nr number index";
// For each role in order, its spellings with the most telling first.
constexpr std::string_view kSpellings[] = {
    kLabelSpellings,
    "x xcoord xcoordinate xpos coordx posx utmx easting eastings east utme e",
    "y ycoord ycoordinate ypos coordy posy utmy northing northings north utmn n",
    "latitude lat",
    "longitude lon long lng",
    "demand demands load weight traffic quantity qty",
    "from parent source src origin start tail node1 vertex1 site1 nodea u i",
    "to child target dst dest destination end head node2 vertex2 site2 nodeb v j",
    "cost costs price weight length distance dist w c"};

constexpr std::string_view kUnits =
    "m km ft mi metres meters deg degrees dd \u00B0 eur usd gbp \u20AC $ \u00A3 kw mw kg t -";
// Words that may stand beside a spelling, as a unit may.
constexpr std::string_view kFillers =
    "decimal wgs84 utm coord coords coordinate coordinates pos position site node vertex point "
    "turbine wtg station edge cable link id name";

int position_in(std::string_view list, std::string_view word) {
  for (int position = 0; !list.empty(); ++position) {
    if (take_word(list) == word) return position;
  }
  return -1;
}

// "Site X (m)", "siteX" and "x_coord" all become "x".
std::string key_of(std::string_view name) {
  if (const std::size_t unit = name.find_first_of("(["); unit > 0) name = name.substr(0, unit);
  std::string spaced;
  char previous = 0;
  for (const char c : name) {
    if (previous >= 'a' && previous <= 'z' && c >= 'A' && c <= 'Z') spaced += ' ';
    spaced += is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80 ? c : ' ';
    previous = c;
  }
  spaced = lower(spaced);
  std::string all;
  std::string telling;
  std::string_view last;
  for (std::string_view rest = trim(spaced); !rest.empty();) {
    last = trim(take_word(rest));
    all += last;
    if (position_in(kFillers, last) < 0 && position_in(kUnits, last) < 0) telling += last;
  }
  const auto known = [&all](std::string_view list) { return position_in(list, all) >= 0; };
  if (std::ranges::any_of(kSpellings, known)) return all;
  return telling.empty() ? std::string(last) : telling;
}

}  // namespace

bool is_unit(std::string_view cell) {
  const bool bracketed = cell.starts_with('(') || cell.starts_with('[');
  return cell.empty() || (bracketed && std::ranges::none_of(cell, is_digit)) ||
         position_in(kUnits, lower(cell)) >= 0;
}

Header::Header(const std::vector<std::string_view>& cells) : names_(cells.begin(), cells.end()) {
  for (const std::string_view name : cells) {
    keys_.push_back(std::ranges::any_of(name, is_letter) ? key_of(name) : "");
  }
}

std::vector<int> Header::best_for(Role role) const {
  std::vector<int> best;
  int best_position = 0;
  for (int column = 0; column < width(); ++column) {
    if (keys_[column].empty()) continue;
    const int position = position_in(kSpellings[static_cast<int>(role)], keys_[column]);
    if (position < 0 || (!best.empty() && position > best_position)) continue;
    if (position < best_position) best.clear();
    best.push_back(column);
    best_position = position;
  }
  return best;
}

int Header::column(Role role, const Table& table) const {
  const std::vector<int> best = best_for(role);
  if (best.size() > 1 && role != Role::kLabel) {
    table.fail(fmt::format("the columns {} and {} mean the same; rename or remove one",
                           quote(names_[best[0]]), quote(names_[best[1]])));
  }
  return best.empty() ? kNoColumn : best[0];
}

void Header::note_unused(std::initializer_list<int> used, std::vector<std::string>& notices) const {
  std::string list;
  for (int column = 0; column < width(); ++column) {
    if (names_[column].empty() || std::ranges::count(used, column) > 0) continue;
    list.append(list.empty() ? "" : ", ").append(quote(names_[column]));
  }
  if (!list.empty()) notices.push_back("columns that are not used: " + list);
}

}  // namespace cmst::io
