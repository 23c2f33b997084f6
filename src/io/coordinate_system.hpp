#pragma once

#include <cmath>
#include <span>
#include <string>
#include <string_view>

#include "geometry/point.hpp"

namespace cmst::io {

/// What x and y mean. It knows a system's kind, unit and distortion, and leaves it to GDAL to
/// transform between systems.
class CoordinateSystem {
 public:
  enum class Kind {
    kUnknown,   ///< None is named, or one that is not in the table.
    kPlane,     ///< Lengths on a map.
    kDegrees,   ///< x is the longitude, and y the latitude.
    kMercator,  ///< A map that stretches lengths, and that place() can undo.
    kUnusable,  ///< Such as heights, grads, or metres from the Earth's centre.
  };

  CoordinateSystem() = default;
  /// Takes a code of EPSG or Esri in any spelling (25832, EPSG:25832, a URN, a URL), a PROJ string,
  /// WKT, or a name such as "WGS 84 / UTM zone 31N". "none" stands for lengths on a nameless map.
  explicit CoordinateSystem(std::string_view text);
  static CoordinateSystem wgs84() { return CoordinateSystem("EPSG:4326"); }

  /// Whether anything was stated, be it "none".
  explicit operator bool() const { return !key_.empty(); }
  /// Whether two spellings are known to mean one system.
  bool operator==(const CoordinateSystem& other) const { return key_ == other.key_; }
  /// Whether they are known to differ. A code and a PROJ string may be neither equal nor this.
  bool contradicts(const CoordinateSystem& other) const;

  /// For messages and outputs: such as "EPSG:25832", or else as it was given. Empty for "none".
  const std::string& name() const { return name_; }
  bool has_code() const { return name_.starts_with("EPSG:") || name_.starts_with("ESRI:"); }
  /// The name if it is a code, a PROJ string or WKT, and so fit to hand to GDAL; otherwise empty.
  std::string definition() const;
  Kind kind() const { return kind_; }
  /// The metres in a unit of x and y; 0 if that is not known, or no length.
  double metres() const { return metres_; }
  /// The greatest share by which a length on the map is wrong in its area of use; 0 if that is
  /// harmless or not known.
  double scale_error() const { return scale_error_; }

  /// Whether lengths are measured on the globe, between the points' places.
  bool on_globe() const { return kind_ == Kind::kDegrees || kind_ == Kind::kMercator; }
  /// A point's longitude and latitude, if on_globe().
  geometry::Point place(geometry::Point point) const;
  /// The system of such places, and of those that stand beside a map's x and y.
  CoordinateSystem of_places() const { return kind_ == Kind::kDegrees ? *this : wgs84(); }

 private:
  void look_up(int code);
  void read_proj(std::string_view text);
  void read_wkt(const std::string& text);

  std::string name_;
  /// The same for all spellings that are known to agree.
  std::string key_;
  Kind kind_ = Kind::kUnknown;
  double metres_ = 0;
  double scale_error_ = 0;
  struct Mercator {
    double eccentricity = 0;
    /// In the map's units.
    double radius = 0;
    geometry::Point origin;
    double central_meridian = 0;
  } mercator_;
};

/// Below this share, a map's lengths count as true.
inline constexpr double kHarmlessScaleError = 0.005;

/// The metres in a unit such as "km" or "ft"; 0 for any other text.
double metres_in(std::string_view unit);
/// The reverse; empty for a length that has no name.
std::string_view unit_of(double metres);
/// Whether two lengths are one unit, as all kinds of feet are.
bool are_one_unit(double metres, double other);

/// Whether a point can be a longitude and a latitude.
constexpr bool is_place(geometry::Point p) {
  return p.x >= -180 && p.x <= 360 && p.y >= -90 && p.y <= 90;
}

inline bool is_whole(geometry::Point p) { return p.x == std::round(p.x) && p.y == std::round(p.y); }

/// Whether points that nothing explains look like degrees, in either order. Such sites lie close
/// together, far from the origin for their spread, and are given with decimals.
enum class Degrees { kNo, kPerhaps, kLikely };
Degrees resemble_degrees(std::span<const geometry::Point> points);

}  // namespace cmst::io
