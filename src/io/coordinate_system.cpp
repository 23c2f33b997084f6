#include "io/coordinate_system.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>
#include <set>

#include "io/plane.hpp"
#include "io/text/decimal.hpp"
#include "io/text/text.hpp"
#include "io/text/units.hpp"

namespace cmst::io {
namespace {

// A word for each run of codes, such as 2222-2224f or 3035m14. After the codes comes d for degrees,
// x for a system of no use, a Mercator's PROJ string, or a map's unit: m, f (foot), u (US survey
// foot), or its metres in brackets. A map's scale error follows in thousandths, unless it is
// harmless.
constexpr std::string_view kCodes =
#include "io/coordinate_table.inc"
    ;

constexpr double kRadian = 180 / std::numbers::pi;
constexpr double kEquatorRadius = 6378137;
constexpr double kEccentricity = 0.0818191908426215;
constexpr std::string_view kDigits = "0123456789";

// Empty if the part is not there.
std::string_view after(std::string_view text, std::string_view part) {
  return contains(text, part) ? text.substr(text.find(part) + part.size()) : "";
}

// 0 if no digit is at the front.
int take_whole(std::string_view& text) {
  const std::string_view digits = take_while(text, kDigits);
  int number = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return number;
}

double leading_number(std::string_view text, double otherwise) {
  return number_or(otherwise, take_while(text, "-.0123456789e"));
}

std::string letters_and_digits(std::string text) {
  std::erase_if(text, [](char c) { return !is_letter(c) && !is_digit(c); });
  return text;
}

// The code in a text such as "25832", "urn:ogc:def:crs:epsg:6.6:25832" or "utm 32 (epsg 25832)".
// Of a compound such as "epsg:25832+5783", the first part is the horizontal one.
int code_in(std::string_view text) {
  if (is_count(text)) return take_whole(text);
  for (const std::string_view authority : {"epsg", "esri", "srid", "wkid"}) {
    std::string_view rest = after(text, authority);
    for (std::size_t before = 0; before != rest.size();) {
      before = rest.size();
      take_while(rest, " \"#',(-./:=[_");
      take_any(rest, {"code", "io/", "xml#"});
      constexpr int kLeastCode = 2000;  // Smaller numbers are versions.
      if (const int code = take_whole(rest); code >= kLeastCode) return code;
    }
  }
  return 0;
}

// The code of the few systems that people call by name, or 0.
int code_of_name(const std::string& text) {
  const std::string name = letters_and_digits(text);
  if (name.ends_with("crs84") || name.ends_with("crs84h")) return 4326;
  if (name.ends_with("crs83")) return 4269;
  if (name.ends_with("crs27")) return 4267;
  if (contains(name, "webmercator") || contains(name, "pseudomercator")) return 3857;
  if (contains(name, "worldmercator")) return 3395;
  struct Datum {
    std::string_view names;
    int degrees;
    /// UTM zone z north has this code plus z.
    int utm;
    int first_zone;
    int last_zone;
  };
  constexpr Datum kDatums[] = {{"wgs84 wgs1984 gcswgs1984", 4326, 32600, 1, 60},
                               {"etrs89 etrs1989 gcsetrs1989", 4258, 25800, 28, 38},
                               {"ed50 ed1950 gcseuropean1950", 4230, 23000, 28, 38},
                               {"nad83 nad1983 gcsnorthamerican1983", 4269, 26900, 1, 23}};
  // Such as "WGS 84 / UTM zone 31N" or "UTM31N (WGS84)".
  std::string_view rest = after(name, "utm");
  take_any(rest, {"zone"});
  const int zone = take_whole(rest);
  for (const Datum& datum : kDatums) {
    if (is_among(name, datum.names)) return datum.degrees;
    if (zone < datum.first_zone || zone > datum.last_zone) continue;
    bool named = false;
    for (std::string_view names = datum.names; !names.empty();)
      named |= contains(name, take_word(names));
    if (!named) continue;
    if (rest.starts_with('n') || datum.degrees != 4326) return datum.utm + zone;
    if (rest == "s") return datum.utm + 100 + zone;
  }
  return 0;
}

// The code of a WKT's outermost element, which is the last thing in it.
int code_of_wkt(std::string_view text) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    std::string_view rest = text.substr(at);
    if (depth == 1 && take_any(rest, {"authority[", "id["}) && !is_letter(text[at - 1]))
      return code_in(rest.substr(0, rest.find(']')));
    depth += text[at] == '[' ? 1 : text[at] == ']' ? -1 : 0;
  }
  const std::string_view title = after(text, "\"");
  return code_of_name(std::string(title.substr(0, title.find('"'))));
}

}  // namespace

CoordinateSystem::CoordinateSystem(std::string_view text) : name_(trim(text)), key_(lower(name_)) {
  const std::string plain = key_;
  if (plain == "none") {
    name_.clear();
    kind_ = Kind::kPlane;
  } else if (contains(plain, "proj=")) {
    // A title such as "PROJ.4" may come first.
    if (const std::size_t start = name_.find('+'); start < plain.find("proj="))
      name_.erase(0, start);
    read_proj(plain);
  } else if (contains(plain, "[\"")) {
    read_wkt(plain);
  } else if (const int code = code_in(plain) != 0 ? code_in(plain) : code_of_name(plain)) {
    look_up(code);
  } else if (contains(plain, "mercator") && !contains(plain, "transvers") &&
             !contains(plain, "oblique")) {
    kind_ = Kind::kPlane;
    scale_error_ = 1;
  }
}

void CoordinateSystem::look_up(int code) {
  // Web Mercator has had several codes.
  if (code == 900913 || code == 3785 || code == 102100 || code == 102113) code = 3857;
  for (std::string_view rest = kCodes; !rest.empty();) {
    std::string_view entry = take_word(rest);
    const int first = take_whole(entry);
    if (code < first || code > (take_minus(entry) ? take_whole(entry) : first)) continue;
    if (entry.starts_with('+')) {
      read_proj(lower(entry));
    } else if (entry == "d" || entry == "x") {
      kind_ = entry == "d" ? Kind::kDegrees : Kind::kUnusable;
    } else {
      kind_ = Kind::kPlane;
      metres_ = entry[0] == 'm'   ? 1
                : entry[0] == 'f' ? metres_in("ft")
                : entry[0] == 'u' ? metres_in("us-ft")
                                  : leading_number(entry.substr(1), 0);
      scale_error_ = leading_number(entry.substr(entry.find_last_not_of(kDigits) + 1), 0) / 1000;
    }
    break;
  }
  constexpr int kLastOfEpsg = 32767;
  key_ = std::to_string(code);
  name_ = (code > kLastOfEpsg ? "ESRI:" : "EPSG:") + key_;
}

void CoordinateSystem::read_proj(std::string_view text) {
  std::string spaced(text.substr(text.starts_with("proj=") ? 0 : text.find('+') + 1));
  std::ranges::replace(spaced, '+', ' ');
  std::set<std::string_view> words;
  for (std::string_view rest = trim(spaced); !rest.empty();) words.insert(take_word(rest));
  key_.clear();
  for (const std::string_view word : words) {
    if (!is_among(word, "no_defs type=crs wktext units=m ellps=wgs84 towgs84=0,0,0"))
      key_.append(" ").append(word);
  }
  const auto value = [&](const std::string& key) {
    const auto word = words.lower_bound(key + '=');
    return word != words.end() && word->starts_with(key + '=') ? after(*word, "=") : "";
  };
  const auto number = [&](const std::string& key, double otherwise) {
    return leading_number(value(key), otherwise);
  };
  const std::string_view method = value("proj");
  const std::string_view unit = value("units");
  const bool on_wgs84 = value("datum") == "wgs84" || value("ellps") == "wgs84";
  if (is_among(method, "longlat latlong lonlat latlon")) {
    kind_ = Kind::kDegrees;
    if (on_wgs84) look_up(4326);
    return;
  }
  kind_ = is_among(method, "geocent cart") ? Kind::kUnusable : Kind::kPlane;
  metres_ = number("to_meter", unit.empty() ? 1 : metres_in(unit));
  if (const double zone = number("zone", 0);
      method == "utm" && on_wgs84 && metres_ == 1 && zone >= 1 && zone <= 60) {
    look_up((words.contains("south") ? 32700 : 32600) + static_cast<int>(zone));
  }
  if (is_among(method, "merc webmerc eqc cea mill moll robin sinu eck4 eck6 eqearth gall wintri"))
    scale_error_ = 1;
  const double major = number("a", number("r", 0));
  const bool sphere =
      method == "webmerc" || (major == kEquatorRadius && number("b", major) == major);
  const bool ellipsoid = major == 0 && (on_wgs84 || value("ellps") == "grs80" ||
                                        (value("ellps").empty() && value("datum").empty()));
  if (!is_among(method, "merc webmerc") || (!sphere && !ellipsoid) || metres_ <= 0) return;
  const double e = sphere ? 0 : kEccentricity;
  const double parallel = number("lat_ts", 0) / kRadian;
  const double scale =
      parallel == 0 ? number("k", number("k_0", 1))
                    : std::cos(parallel) / std::sqrt(1 - std::pow(e * std::sin(parallel), 2));
  kind_ = Kind::kMercator;
  mercator_ = {e,
               kEquatorRadius * scale / metres_,
               {number("x_0", 0) / metres_, number("y_0", 0) / metres_},
               number("lon_0", 0)};
}

void CoordinateSystem::read_wkt(const std::string& text) {
  const std::string given = name_;
  if (const int code = code_of_wkt(text)) look_up(code);
  if (kind_ != Kind::kUnknown) return;
  name_ = given;
  key_ = letters_and_digits(text);
  // A third axis comes last, and its unit is not that of x and y.
  const std::string_view flat =
      std::string_view(text).substr(0, std::min(text.find("vert_cs["), text.find("vertc")));
  const std::size_t last_unit = flat.rfind("unit[");
  const double unit =
      last_unit == flat.npos ? 0 : leading_number(trim(after(flat.substr(last_unit), ",")), 0);
  if (contains(flat, "projcs[") || contains(flat, "projcrs[") || contains(flat, "local_cs[") ||
      contains(flat, "engcrs[")) {
    kind_ = Kind::kPlane;
    metres_ = unit;
    for (const std::string_view method : {"\"mercator", "pseudo mercator", "cylindrical", "carree"})
      scale_error_ = contains(flat, method) ? 1 : scale_error_;
  } else {
    kind_ =
        contains(flat, "geog") && !contains(flat, "\"grad\"") ? Kind::kDegrees : Kind::kUnusable;
  }
}

// GDAL would take other text for the name of a file, or for an address to fetch.
std::string CoordinateSystem::definition() const {
  const std::string_view keyword = std::string_view(name_).substr(0, name_.find("[\""));
  const bool wkt = keyword != name_ &&
                   std::ranges::all_of(keyword, [](char c) { return is_letter(c) || c == '_'; });
  return has_code() || wkt || name_.starts_with("+proj=") ? name_ : "";
}

bool CoordinateSystem::contradicts(const CoordinateSystem& other) const {
  if (*this == other || name_.empty() || other.name_.empty()) return false;
  if (has_code() && other.has_code()) return true;
  if (kind_ == Kind::kUnknown || other.kind_ == Kind::kUnknown) return false;
  const auto zone = [](std::string_view key) { return leading_number(after(key, " zone="), 0); };
  return kind_ != other.kind_ || !are_one_unit(metres_, other.metres_) ||
         (zone(key_) * zone(other.key_) > 0 && zone(key_) != zone(other.key_));
}

Point CoordinateSystem::place(Point point) const {
  if (kind_ != Kind::kMercator) return point;
  const auto& [e, radius, origin, central_meridian] = mercator_;
  // On an ellipsoid each round gains two digits of the latitude; on a sphere the first is exact.
  constexpr int kRounds = 8;
  double latitude = 0;
  for (int round = 0; round < kRounds; ++round) {
    latitude = std::atan(
        std::sinh((point.y - origin.y) / radius + e * std::atanh(e * std::sin(latitude))));
  }
  const double longitude = (point.x - origin.x) / radius * kRadian + central_meridian;
  return {longitude < -180 ? longitude + 360 : longitude, latitude * kRadian};
}

double metres_in(std::string_view unit) {
  const Unit* const known = find_unit(unit);
  return known != nullptr && known->kind == Unit::Kind::kLength ? known->size : 0;
}

bool are_one_unit(double metres, double other) { return std::abs(metres - other) <= 1e-4 * other; }

std::string_view unit_of(double metres) {
  if (std::abs(metres - metres_in("us-ft")) < 1e-8) return "us-ft";
  for (const std::string_view unit : {"m", "km", "ft", "yd", "mi"}) {
    if (are_one_unit(metres, metres_in(unit))) return unit;
  }
  return "";
}

Degrees resemble_degrees(std::span<const Point> points) {
  if (points.size() < 3) return Degrees::kNo;
  const Point first = points.front();
  double spread = 0;
  bool whole = true;
  bool fine = false;
  for (const Point p : points) {
    if (!is_place(p) && !is_place({p.y, p.x})) return Degrees::kNo;
    spread = std::max(spread, distance_between(p, first));
    whole &= is_whole(p);
    fine |= std::abs(p.x * 100 - std::round(p.x * 100)) > 1e-6;
  }
  const double offset = std::hypot(first.x, first.y);
  if (offset <= 5 || spread == 0 || whole) return Degrees::kNo;
  if (fine && spread < 5 && offset > 8 * spread) return Degrees::kLikely;
  return spread < 1 || (spread < 30 && offset > 2 * spread) ? Degrees::kPerhaps : Degrees::kNo;
}

}  // namespace cmst::io
