#include "io/read/base/leftovers.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "io/text/header.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "io/text/vocabulary.hpp"

namespace cmst::io {
namespace {

// Words cost time, and so many different values show what a column holds.
constexpr std::size_t kSampledValues = 50;

// The title and the values; all of them, or a sample.
std::vector<std::string_view> texts_of(const Leftover& leftover, bool all) {
  std::vector<std::string_view> texts = {leftover.title.empty() ? leftover.place : leftover.title};
  for (const std::string& value : leftover.values) {
    if (all || texts.size() <= kSampledValues) texts.emplace_back(value);
  }
  return texts;
}

// The name of an unused coordinate, such as "lon (EPSG:4326)", speaks only of its own numbers.
bool is_coordinate(const Leftover& leftover) {
  return !leftover.values.empty() && parse_decimal(leftover.values[0]) &&
         ColumnName(leftover.title).is_coordinate();
}

// Without their signs. The parts of an angle are one number, and the 1 of OSS1 is none.
std::vector<double> numbers_in(std::string_view text, char decimal_mark = '.') {
  const std::string characters = std::string("0123456789") + decimal_mark;
  std::vector<double> numbers;
  while (!text.empty()) {
    if (!is_digit(text[0])) {
      const bool letter = is_letter(text[0]);
      text.remove_prefix(1);
      if (letter && text.find_first_not_of("0123456789") < 4) take_while(text, "0123456789");
      continue;
    }
    const std::string_view word = take_while(text, characters);
    const double number =
        number_or(0, word.substr(0, word.find_last_not_of(decimal_mark) + 1), decimal_mark);
    const double parts = take_any(text, {"\"", "''", "\u2033"}) ? 3600
                         : take_any(text, {"'", "\u2032"})      ? 60
                                                                : 0;
    if (parts > 0 && !numbers.empty()) {
      numbers.back() += number / parts;
    } else {
      numbers.push_back(number);
    }
  }
  return numbers;
}

// A bare code counts only under a title that announces one.
CoordinateSystem system_in(std::string_view text, bool announced) {
  if (parse_decimal(text) && !announced) return {};
  // Such as "crs: 25832".
  const std::string_view value = trim(text.substr(text.find_last_of(":=") + 1));
  for (const std::string_view part : {text, announced || !is_count(value) ? value : ""}) {
    CoordinateSystem system(part);
    if (system.kind() == CoordinateSystem::Kind::kUnknown || system.name().empty()) continue;
    // Mercator is also the name of streets and of firms.
    const bool vague = system.name() == part &&
                       part.find_first_of("=[") == std::string_view::npos && !system.has_code();
    if (!vague || announced || ColumnName(text).has_word("projection projected coordinates"))
      return system;
  }
  const ColumnName name(text);
  const bool degrees =
      name.has_word("wgs84 wgs") ||
      (name.has_word("degrees") && (announced || name.has_word("decimal coordinates unit units")));
  return degrees && !name.has_word("utm rotated") ? CoordinateSystem::wgs84() : CoordinateSystem();
}

// Such as "converted from EPSG:3857", which may no longer hold.
bool speaks_of_the_past(std::string_view text) {
  return ColumnName(text).has_word(
      "converted reprojected transformed original originally orig source former old");
}

// Whether a leftover holds a position among the sites at which there is none.
class PositionSearch {
 public:
  explicit PositionSearch(const std::vector<Point>& points) : points_(points) {
    const Extent box(points);
    span_ = std::max(box.width(), box.height());
    middle_ = box.middle();
  }

  bool finds_new_site(std::span<const std::string_view> texts) const {
    std::vector<double> numbers;
    for (const char mark : {'.', ','}) {
      for (const std::string_view text : texts) {
        if (mark == ',' && !contains(text, mark)) continue;
        for (const double number : numbers_in(text, mark)) numbers.push_back(number);
      }
    }
    bool found = false;
    for (std::size_t i = 1; i < std::min(numbers.size(), kSampledValues); ++i) {
      for (Point p : {Point{numbers[i - 1], numbers[i]}, Point{numbers[i], numbers[i - 1]}}) {
        p = {std::copysign(p.x, middle_.x), std::copysign(p.y, middle_.y)};
        if (!is_among_sites(p)) continue;
        const auto coincides = [&](Point site) { return distance_between(site, p) < span_ / 100; };
        if (std::ranges::any_of(points_, coincides)) return false;
        found = true;
      }
    }
    return found;
  }

 private:
  // Around the origin, any two small numbers would do, such as a count and a voltage.
  bool is_among_sites(Point p) const {
    const bool small = p.x == std::round(p.x) && p.y == std::round(p.y) &&
                       std::min(std::abs(p.x), std::abs(p.y)) < 500;
    return !small && distance_between(p, middle_) <= 2 * span_;
  }

  const std::vector<Point>& points_;
  Point middle_;
  double span_;
};

// Whether the first site is labelled as most others are, as T1 is among T2 and T3.
bool first_is_like_others(const std::vector<std::string>& labels) {
  const auto stem = [](std::string_view label) {
    return label.substr(0, label.find_first_of("0123456789"));
  };
  const auto alike = [&](const std::string& label) { return stem(label) == stem(labels[0]); };
  return !stem(labels[0]).empty() && 2 * std::ranges::count_if(labels, alike) > std::ssize(labels);
}

// The texts that belong with the one at `hit`: in a column a title and a value, else the cells of
// about one row.
std::span<const std::string_view> around(std::span<const std::string_view> texts, std::size_t hit,
                                         bool column) {
  constexpr std::size_t kReach = 8;
  const std::size_t first = column ? hit : hit - std::min(hit, kReach);
  const std::size_t end = hit + 1 + (!column ? kReach : hit == 0 ? 1 : 0);
  return texts.subspan(first, std::min(end, texts.size()) - first);
}

// What a short statement such as "root: T5" ends with, or a column of one value holds.
std::string_view subject_of(const Leftover& leftover) {
  if (!leftover.values.empty())
    return leftover.values.size() == 1 ? leftover.values[0] : std::string_view();
  const std::string_view line = leftover.title;
  return std::ranges::count(line, ' ') < 4 ? line.substr(line.find_last_of(" :=") + 1) : "";
}

// Returns what the leftover says of a root, if that is too vague for a question; else nothing.
std::string doubt_root(const Source& source, const RawInstance& raw, const Leftover& leftover,
                       const std::optional<PositionSearch>& positions) {
  const std::vector<std::string_view> texts = texts_of(leftover, raw.root_is_guess);
  const std::string& root = raw.labels[raw.roots[0]];
  const std::string_view subject = subject_of(leftover);
  std::string finding;
  bool marks = false;
  for (std::size_t at = 0, hits = 0; at < texts.size() && hits < kSampledValues; ++at) {
    if (root_word_in(texts[at]) != RootWord::kSure) continue;
    ++hits;
    if (positions && positions->finds_new_site(around(texts, at, leftover.is_column))) {
      source.fail(
          fmt::format("{} says {} and holds a position, but is no site; make it one, or "
                      "name the root with {} to do without it",
                      leftover.place, quote(texts[at]), mention("root")));
    }
    if (marks) continue;
    finding = fmt::format("{} says {}, but the root is {}, {}", leftover.place, quote(texts[at]),
                          quote(root), raw.root_reason);
    // A line may speak of anything. But a value of a word or two names or marks a root, and so do
    // the coordinates or names under such a title.
    const auto is_name = [](const std::string& value) {
      return !parse_decimal(value) && truth_of(value) < 0;
    };
    marks = at == 0 ? is_coordinate(leftover) ||
                          (leftover.is_column && std::ranges::any_of(leftover.values, is_name))
                    : (leftover.is_column || leftover.title.empty()) &&
                          std::ranges::count(texts[at], ' ') < 2;
  }
  if (finding.empty() || !raw.root_is_guess || subject == root || contains(leftover.values, root))
    return {};
  const bool names_another =
      !(leftover.is_column && parse_decimal(subject)) && contains(raw.labels, subject);
  if (names_another || (marks && first_is_like_others(raw.labels)))
    source.fail(finding + "; name the root with " + mention("root"));
  return finding;
}

void doubt_roots(const Source& source, RawInstance& raw) {
  std::optional<PositionSearch> positions;
  if (const auto* const metric = raw.metric(); metric != nullptr && !raw.leftovers.empty())
    positions.emplace(metric->coordinates());
  std::string notice;
  for (const Leftover& leftover : raw.leftovers) {
    std::string finding = doubt_root(source, raw, leftover, positions);
    if (notice.empty()) notice = std::move(finding);
  }
  if (!notice.empty()) raw.notices.push_back(notice);
}

// A rating or a count that differs from site to site may be what the capacity is meant to limit.
void doubt_loads(RawInstance& raw) {
  for (const Leftover& leftover : raw.leftovers) {
    const ColumnName name(leftover.title);
    if (!name.may_be_load() &&
        !name.has_word("count anzahl turbines households homes houses dwellings customers units"))
      continue;
    std::set<double> amounts;
    for (const std::string_view value : leftover.values) {
      const std::vector<double> numbers = numbers_in(value);
      if (numbers.size() == 1 && numbers[0] > 0) amounts.insert(numbers[0]);
      if (amounts.size() > 1) break;
    }
    if (amounts.size() < 2) continue;
    raw.guess(fmt::format("each terminal has a demand of 1, whatever {} says", leftover.place),
              fmt::format("give {} or {}", mention("columns", "demand=NAME"),
                          mention("columns", "demand=none")));
    return;
  }
}

// A register may also list sites that were given up, or several layouts of one farm.
void doubt_rows(const Leftover& column, RawInstance& raw) {
  const ColumnName name(column.title);
  const std::vector<std::string>& values = column.values;
  if (values.size() < 2 || values.size() > kSampledValues) return;
  const auto is_out = [&name](const std::string& value) {
    return (says_inactive(value) && (truth_of(value) < 0 || name.fits(Role::kActive))) ||
           is_among(lower(value), "planned proposed optional spare");
  };
  const auto out = std::ranges::find_if(values, is_out);
  const bool variants = name.has_word("layout scenario variant variante option alternative") &&
                        std::ssize(values) <= raw.size() / 2;
  if (out == values.end() && !variants) return;
  const std::string choice = fmt::format("every row is a site, although {} says {}", column.place,
                                         variants ? quote_all(values) : quote(*out));
  raw.doubt(choice, fmt::format("{}, or keep all with {}",
                                variants ? "keep one of them in the file"
                                         : "leave out inactive rows with " +
                                               mention("columns", "active=NAME"),
                                mention("columns", "active=none")));
}

// An unused coordinate, such as x_new or a feature's property 'latitude', should repeat the one
// that is used. Numbers that are nowhere near it are in another system, or no coordinates at all.
void compare_positions(const Source& source, const Leftover& column, RawInstance& raw) {
  const ColumnName name(column.title);
  const bool globe = raw.on_globe();
  const bool shape = !column.values.empty() && lower(column.values[0]).starts_with("point");
  const bool across = shape || name.fits(globe ? Role::kLongitude : Role::kX);
  if ((!across && !name.fits(globe ? Role::kLatitude : Role::kY)) ||
      root_word_in(column.title) != RootWord::kNone)
    return;
  std::vector<double> own;
  std::vector<double> other;
  for (const auto& [x, y] : raw.metric()->coordinates()) {
    own.push_back(std::abs(across ? x : y));
    other.push_back(std::abs(across ? y : x));
  }
  std::ranges::sort(own);
  std::ranges::sort(other);
  const double span = own.back() - own.front();
  std::size_t near = 0;
  std::size_t swapped = 0;
  std::string_view stray;
  for (const std::string& text : column.values) {
    const std::vector<double> numbers = numbers_in(text);
    if (numbers.size() != (shape ? 2U : 1U)) return;
    const double value = numbers[0];
    const double rounding = std::max(
        span / 500, std::pow(10.0, -parse_decimal(text).value_or(Decimal{1, -9}).decimals()));
    const auto is_in = [&](const std::vector<double>& sorted) {
      const auto next = std::ranges::lower_bound(sorted, value - rounding);
      return next != sorted.end() && *next <= value + rounding;
    };
    near += value >= own.front() - span && value <= own.back() + span ? 1 : 0;
    if (is_in(own)) continue;
    stray = text;
    swapped += is_in(other) ? 1 : 0;
  }
  if (stray.empty()) return;
  const std::string finding =
      fmt::format("{} holds {}, but no site is there", column.place, quote(stray));
  const std::string remedy = "name the coordinates with " +
                             mention("columns", globe ? "lon=NAME,lat=NAME" : "x=NAME,y=NAME");
  if (globe && swapped == column.values.size() && swapped > 1)
    source.fail(fmt::format("{}: longitude and latitude seem to be swapped; {}", finding, remedy));
  if (near < column.values.size()) return;
  raw.notices.push_back(finding);
  raw.guess(column.place + " is not the sites' position", remedy);
}

}  // namespace

CoordinateSystem system_in_leftovers(const Source& source, const std::vector<Point>& points,
                                     Stated stated, RawInstance& raw) {
  using enum CoordinateSystem::Kind;
  if (raw.leftovers.empty()) return {};
  const bool places = std::ranges::all_of(points, is_place);
  const auto fits = [&](const CoordinateSystem& system) {
    if (system.kind() == kDegrees) return places && stated != Stated::kLengths;
    const double metres = metres_in(raw.units);
    return system && system.kind() != kUnusable && stated != Stated::kDegrees && !places &&
           (metres == 0 || are_one_unit(metres, system.metres()));
  };
  CoordinateSystem found;
  const Leftover* origin = nullptr;
  for (const Leftover& leftover : raw.leftovers) {
    if (is_coordinate(leftover)) continue;
    const bool announced =
        ColumnName(leftover.title).has_word("epsg crs srs srid wkid spatial koordinatensystem");
    for (const std::string_view text : texts_of(leftover, announced)) {
      const CoordinateSystem system = system_in(text, announced);
      if (!system) continue;
      const bool rival = found && system.contradicts(found);
      if (rival && origin == &leftover && announced) {
        source.fail(fmt::format("{} names both {} and {}; convert the rows to one system",
                                leftover.place, quote(found.name()), quote(system.name())));
      }
      if (!fits(system) && !(announced && !found)) continue;
      if (fits(system) && (speaks_of_the_past(text) || speaks_of_the_past(leftover.title))) {
        if (stated == Stated::kDegrees || (!system.on_globe() && system.scale_error() == 0))
          continue;
        source.fail(fmt::format(
            "{} names {}, which may or may not be the system of x and y; say which is with {}",
            leftover.place, quote(system.name()), mention("crs")));
      }
      if (rival && fits(found)) {
        // Two true maps in one unit, or two datums, give the same lengths.
        if (system.kind() == found.kind() && system.kind() != kMercator &&
            system.metres() == found.metres() && system.scale_error() + found.scale_error() == 0)
          return system.kind() == kDegrees ? found : CoordinateSystem();
        source.fail(fmt::format("{} names {}, but {} names {}; say which holds with {}",
                                origin->place, quote(found.name()), leftover.place,
                                quote(system.name()), mention("crs")));
      }
      if (fits(found)) continue;
      found = system;
      origin = &leftover;
    }
  }
  if (!fits(found)) return {};
  if (stated != Stated::kDegrees || found != CoordinateSystem::wgs84()) {
    raw.notices.push_back(
        fmt::format("the coordinate system is {}, as {} says", quote(found.name()), origin->place));
  }
  return found;
}

bool take_unit_from_leftovers(RawInstance& raw) {
  for (const Leftover& leftover : raw.leftovers) {
    const ColumnName name(leftover.title);
    if (!name.has_word("unit units uom einheit coordinates") || is_coordinate(leftover) ||
        name.has_word("height heights depth depths elevation diameter z"))
      continue;
    for (const std::string_view text : texts_of(leftover, false)) {
      const std::string unit = ColumnName(text).length_unit;
      if (unit.empty()) continue;
      raw.units = unit;
      return true;
    }
  }
  return false;
}

bool says_inactive(std::string_view cell) {
  return truth_of(cell) == 0 ||
         ColumnName(cell).has_word(
             "cancelled canceled decommissioned dismantled removed deleted withdrawn rejected "
             "refused abandoned retired inactive disabled stillgelegt");
}

void doubt_roots_and_loads(const Source& source, const ReadOptions& options, RawInstance& raw) {
  const ColumnChoices chosen = parse_column_choices(options.columns);
  const bool told = !options.roots.empty() || raw.root_sites;
  if (!told && raw.root_is_guess) {
    raw.guess(fmt::format("the root is {}, {}", quote(raw.labels[raw.roots[0]]), raw.root_reason),
              "name the root with " + mention("root"));
  }
  if (!told && !chosen.contains(Role::kType)) doubt_roots(source, raw);
  if (raw.metric() == nullptr) return;
  if (raw.demands.empty() && !chosen.contains(Role::kDemand)) doubt_loads(raw);
  for (const Leftover& leftover : raw.leftovers) {
    if (!leftover.is_column) continue;
    if (!chosen.contains(Role::kActive)) doubt_rows(leftover, raw);
    if (!chosen.contains(Role::kX) && !chosen.contains(Role::kLongitude))
      compare_positions(source, leftover, raw);
  }
}

}  // namespace cmst::io
