#include "io/read/sites/angle_columns.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "io/text/angle.hpp"
#include "io/text/mention.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

bool is_whole_degrees(std::string_view cell) {
  const std::optional<Angle> angle = parse_angle(cell);
  return angle && angle->degrees == std::round(angle->degrees);
}

// Keeps the minus of -0.0e+00.
std::string without_exponent(std::string_view cell) {
  const std::optional<Decimal> number = parse_decimal(cell);
  return number && cell.find_first_of("eE") != std::string_view::npos
             ? fmt::format("{}{:.12f}", cell[0] == '-' ? "-" : "", std::abs(number->value()))
             : std::string(cell);
}

// The columns of one angle.
class AngleColumns {
 public:
  AngleColumns(SiteRows& sites, int degrees, int other, bool latitude)
      : sites_(sites),
        header_(sites.named.header()),
        role_(latitude ? Role::kLatitude : Role::kLongitude),
        letters_(latitude ? "NS" : "EWO"),
        parts_{degrees},
        other_(other) {
    using enum ColumnName::Part;
    if (sites.all_filled(degrees, is_whole_degrees) && find_part(kMinutes)) {
      if (sites.all_filled(parts_.back(), is_whole_degrees)) find_part(kSeconds);
    }
    find_hemisphere();
    const ColumnName& name = header_[degrees];
    const auto spells_minutes = [](const std::string& word) {
      return word.starts_with("mm") || contains(word, "ddmm");
    };
    if (parts_.size() == 1 && std::ranges::any_of(name.words, spells_minutes) &&
        sites.all_filled(degrees, looks_like_number)) {
      refuse(fmt::format("{} packs degrees and minutes into one number; put a space between them",
                         header_.title(degrees)));
    }
    if (name.has_word("rad radian radians")) to_degrees_ = 180 / std::numbers::pi;
  }

  std::string title() const {
    std::string text = header_.title(parts_[0]);
    for (std::size_t i = 1; i < parts_.size(); ++i) text += " + " + header_.title(parts_[i]);
    return hemisphere_ == kNoColumn ? text : text + " + " + header_.title(hemisphere_);
  }

  double read(const SiteRows::Row& row) const {
    const bool latitude = role_ == Role::kLatitude;
    const std::string_view what = latitude ? "the latitude" : "the longitude";
    std::string text(row[parts_[0]]);
    if (parts_.size() > 1) text = without_exponent(text);
    for (std::size_t i = 1; i < parts_.size() && !text.empty(); ++i) {
      // Programs may sign each part of a negative angle, or the first that is not zero.
      std::string_view part = row[parts_[i]];
      if (part.empty())
        sites_.at(row).fail(
            fmt::format("in column {}, a part of {} is empty", parts_[i] + 1, what));
      if (take_minus(part) && !text.starts_with('-')) text.insert(0, "-");
      text.append(" ").append(without_exponent(part));
    }
    const auto fail = [&](std::string_view cause) {
      sites_.at(row).fail(fmt::format("in column {}, {} {}", parts_[0] + 1, what, cause));
    };
    const std::optional<Angle> angle = parse_angle(text);
    if (!angle) {
      const bool digits = std::ranges::any_of(text, is_digit);
      fail(digits ? quote(text) + " is not an angle such as 54.05, 54 03.0 N or 54°03'00\"N"
                  : why_not_a_number(text));
      return 0;
    }
    double degrees = angle->degrees * to_degrees_;
    char letter = angle->hemisphere != 0 ? angle->hemisphere : parse_hemisphere(row[hemisphere_]);
    if (letter == 0 && hemisphere_ != kNoColumn && degrees > 0) fail("has no hemisphere beside it");
    if (letter != 0 && !contains(letters_, letter)) {
      fail(fmt::format("{} lies {}; if the columns are swapped, give {}", quote(text), letter,
                       mention("columns", "lat=NAME,lon=NAME")));
    }
    if (letter == 'O') letter = meaning_of_o();
    if (degrees < 0 && letter == letters_[0])
      fail(fmt::format("{} is negative, but lies {}", quote(text), letter));
    if (letter == 0) letter = letter_in_name_;
    if (letter == letters_[1]) degrees = -std::abs(degrees);
    const int lowest = latitude ? -90 : -180;
    const int highest = latitude ? 90 : 360;
    if (degrees < lowest || degrees > highest) {
      sites_.at(row).fail(
          fmt::format("{} {} is not within {} and {} degrees; {} names the columns of angles, and "
                      "x=NAME,y=NAME those of lengths",
                      what, quote(text), lowest, highest, mention("columns", "lat=NAME,lon=NAME")));
    }
    return degrees;
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    sites_.named.table().source().fail(cause);
  }
  bool is_free(int column) const {
    return column >= 0 && column < header_.width() && !sites_.is_used(column);
  }
  bool holds_letters(int column) const {
    return is_free(column) && sites_.all_filled(column, [this](std::string_view cell) {
      const char letter = parse_hemisphere(cell);
      return letter != 0 && contains(letters_, letter);
    });
  }

  bool shares_degrees() const {
    const auto same = [this](const SiteRows::Row& row) {
      return row[parts_[0]] == sites_.rows[0][parts_[0]];
    };
    return header_[parts_[0]].part == ColumnName::Part::kDegrees ||
           std::ranges::count_if(sites_.rows, same) > 1;
  }

  // If one angle has minutes, so has the other: in its own cell, or in the column after it.
  bool may_have_minutes(int degrees) const {
    return !sites_.all_filled(degrees, is_whole_degrees) ||
           (degrees + 1 != parts_[0] && degrees + 1 < header_.width());
  }

  // With single spaces, the minutes of one angle may have slid under the other's name.
  bool is_split_by_spaces(int next) const {
    return sites_.named.table().delimiter() == ' ' && header_.width() > next + 2 &&
           shares_degrees() && !sites_.all_filled(next, is_whole_degrees);
  }

  // By its name, or else by its place after the part before it. Whole degrees cannot tell sites
  // apart, so a column of numbers next to them is never passed over.
  bool find_part(ColumnName::Part part) {
    const auto numbers = [this](int column) {
      return is_free(column) && sites_.all_filled(column, [](std::string_view cell) {
        const std::optional<Angle> angle =
            parse_angle(cell.substr(0, cell.find_first_not_of("0123456789.,-")));
        return angle && std::abs(angle->degrees) <= 60;
      });
    };
    int found = kNoColumn;
    for (const int column : header_.fitting(role_)) {
      if (found == kNoColumn && header_[column].part == part && is_free(column)) found = column;
    }
    if (const int next = parts_.back() + 1; found == kNoColumn && is_free(next)) {
      const ColumnName& name = header_[next];
      const bool minutes = part == ColumnName::Part::kMinutes;
      const bool bare =
          name.text.empty() || name.fits(role_) || name.has_word("unnamed") ||
          (name.words.size() == 1 && name.has_word(minutes ? "m mm n e s w" : "s ss"));
      const bool numeric = sites_.all_filled(next, looks_like_number);
      const bool other_angle =
          name.fits(role_ == Role::kLatitude ? Role::kLongitude : Role::kLatitude);
      const bool more_minutes = !minutes && name.part == ColumnName::Part::kMinutes && !other_angle;
      if (!other_angle && !more_minutes && (name.part == part || (bare && numbers(next)))) {
        found = next;
      } else if (numeric && !other_angle && !minutes && (bare || more_minutes)) {
        refuse(fmt::format(
            "{} may hold the decimals of the minutes in {}; join the two into one column",
            header_.title(next), header_.title(parts_.back())));
      } else if (minutes && numbers(next) && !other_angle && !name.fits(Role::kDemand) &&
                 shares_degrees() && may_have_minutes(other_)) {
        refuse(
            fmt::format("{} holds whole degrees, and {} may hold their minutes; if so call it "
                        "'min', and if not move it elsewhere",
                        header_.title(parts_[0]), header_.title(next)));
      }
    }
    if (const int next = parts_[0] + 1; found == kNoColumn && parts_.size() == 1 &&
                                        sites_.is_used(next) && is_split_by_spaces(next)) {
      refuse(
          fmt::format("{} may hold the minutes of {}; part the columns by commas, or line them up "
                      "with two spaces or more",
                      header_.title(next), header_.title(parts_[0])));
    }
    if (found == kNoColumn) return false;
    parts_.push_back(found);
    sites_.used.push_back(found);
    return true;
  }

  // A column of N and S may also name the halves of a farm, so it takes a name or a place as well.
  void find_hemisphere() {
    const auto is_unsigned = [](std::string_view cell) {
      const std::optional<Angle> angle = parse_angle(cell);
      return angle && angle->degrees >= 0;
    };
    for (int column = 0; column < header_.width() && hemisphere_ == kNoColumn; ++column) {
      const ColumnName& name = header_[column];
      const bool beside = column == parts_.back() + 1 || column == parts_[0] - 1;
      const bool named = name.part == ColumnName::Part::kHemisphere || name.fits(role_) ||
                         (name.words.size() <= 2 && name.has_word("n s e w o"));
      const bool area = name.has_word(
          "zone area row string cluster phase section sector region side array group");
      if ((named || (beside && !area && sites_.all_filled(parts_[0], is_unsigned))) &&
          holds_letters(column)) {
        hemisphere_ = column;
        sites_.used.push_back(column);
      }
    }
    // Near the equator or the meridian, any such column may decide the signs.
    const auto is_small = [](std::string_view cell) { return number_or(1, cell) < 1; };
    if (hemisphere_ == kNoColumn && sites_.all_filled(parts_[0], is_unsigned) &&
        sites_.all_filled(parts_[0], is_small)) {
      for (int column = 0; column < header_.width(); ++column) {
        if (!holds_letters(column)) continue;
        refuse(fmt::format(
            "{} may hold the hemispheres of {}; if so call it 'hemisphere', and if not remove it",
            header_.title(column), header_.title(parts_[0])));
      }
    }
    const ColumnName& name = header_[parts_[0]];
    const bool latitude = role_ == Role::kLatitude;
    if (name.has_word(latitude ? "s south" : "w west") &&
        !name.has_word(latitude ? "n north" : "e east")) {
      // A name such as "Longitude (W)" holds only for a column without signs.
      if (sites_.all_filled(parts_[0], is_unsigned)) letter_in_name_ = letters_[1];
    }
  }

  // O is east in German and Dutch, beside W, and west in the Romance languages, beside E.
  char meaning_of_o() const {
    if (o_ != 0) return o_;
    o_ = header_[parts_[0]].has_word("longitude longitud longitudine") ? 'W' : 'E';
    for (const SiteRows::Row& row : sites_.rows) {
      const char own = parse_angle(row[parts_.back()]).value_or(Angle{}).hemisphere;
      const char letter = own != 0 ? own : parse_hemisphere(row[hemisphere_]);
      if (letter == 'E' || letter == 'W') o_ = letter == 'E' ? 'W' : 'E';
    }
    sites_.raw.notices.push_back(fmt::format("O is taken as {}", o_ == 'E' ? "east" : "west"));
    return o_;
  }

  SiteRows& sites_;
  const Header& header_;
  Role role_;
  /// The positive hemisphere, then the negative one.
  std::string_view letters_;
  std::vector<int> parts_;
  /// The degrees of the other angle.
  int other_;
  double to_degrees_ = 1;
  int hemisphere_ = kNoColumn;
  char letter_in_name_ = 0;
  mutable char o_ = 0;
};

}  // namespace

std::vector<Point> read_angles(SiteRows& sites, int longitude, int latitude,
                               std::string& longitude_title, std::string& latitude_title) {
  sites.used.insert(sites.used.end(), {longitude, latitude});
  const AngleColumns east(sites, longitude, latitude, false);
  const AngleColumns north(sites, latitude, longitude, true);
  longitude_title = east.title();
  latitude_title = north.title();
  std::vector<Point> places;
  places.reserve(sites.rows.size());
  for (const SiteRows::Row& row : sites.rows) places.push_back({east.read(row), north.read(row)});
  return places;
}

}  // namespace cmst::io
