#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "geometry/point.hpp"
#include "io/text/decimal.hpp"

namespace cmst {
class Rule;
}

namespace cmst::io {

struct Dataset;

/// A datasheet's volts between two phases, and its ohms for a metre.
struct StatedConductor {
  double volts;
  std::optional<double> resistance = std::nullopt;
  double reactance = 0;
};

/// A type of cable, in the user's units.
struct StatedCable {
  /// May be empty.
  std::string name;
  Decimal capacity;
  /// For a unit of length.
  Decimal price;
  std::optional<StatedConductor> conductor = std::nullopt;
  /// Once a rating has become a capacity: that, before it was rounded down.
  std::optional<double> rated_load = std::nullopt;
};

/// A polygon in the sites' own coordinates; on the globe x is the longitude.
struct StatedZone {
  /// Without a kind, the zones of one name are a border if they hold most terminals, and obstacles
  /// if they hold none.
  enum class Kind { kUnstated, kBorder, kObstacle };

  std::string name;
  Kind kind = Kind::kUnstated;
  std::vector<geometry::Point> corners;
  std::vector<std::vector<geometry::Point>> holes = {};
  /// Whether only a word in its name gives the kind.
  bool kind_by_name = false;
};

/// Makes a rule for a dataset that is otherwise complete, from its option's number. A switch has 1.
/// Null stands for a rule that every tree obeys.
using RuleMaker = std::shared_ptr<const Rule> (*)(const Dataset&, Decimal);

/// A rule that needs nothing from a reader, and so is known to the option table alone.
struct AskedRule {
  std::string option;
  /// A decimal number; empty for a switch.
  std::string value;
  RuleMaker make;
};

/// The rules that the user asks for. An empty text asks for none.
struct RuleOptions {
  /// Which vertices of a list of edges need not be served.
  enum class Junctions { kNone, kZero, kUnlisted };

  /// A whole number, or "min".
  std::string max_feeders;
  /// The most feeders at all roots together.
  std::optional<std::int64_t> feeders_in_all;
  std::vector<AskedRule> more;
  /// A path, or "none" to do without those of the instance's file.
  std::string cables;
  std::string zones;
  /// In place of those paths.
  std::vector<StatedCable> cable_list;
  std::vector<StatedZone> zone_list;
  /// For a datasheet: the MW in a demand of 1, cos phi, and the price of each kW that is lost.
  std::optional<double> rated_power;
  std::optional<double> power_factor;
  std::optional<double> loss_price;
  bool no_crossings = false;
  bool detours = false;
  /// A decimal number in the units of the lengths.
  std::string clearance;
  /// In the units of the costs. A root's own opening cost comes before this one.
  std::optional<Decimal> feeder_cost;
  std::optional<Decimal> opening_cost;
  /// In the units of the lengths.
  std::optional<Decimal> extra_length;
  std::optional<Decimal> max_length;
  std::optional<Decimal> max_feeder_length;
  /// A path.
  std::string links;
  Junctions junctions = Junctions::kNone;
  /// Whether the cables, zones and roots' limits of the instance's file count.
  bool from_file = true;

  bool is_electrical() const { return rated_power || power_factor || loss_price; }
  bool names_cables() const { return !cable_list.empty() || (!cables.empty() && cables != "none"); }
};

struct Held;

using Transform = std::function<std::vector<geometry::Point>(
    const std::vector<geometry::Point>& points, const std::string& from, const std::string& to)>;

/// What the user says about an instance. An empty text leaves the choice to the file.
struct ReadOptions {
  enum class Symmetrize { kRefuse, kMin, kMax };

  /// The name of the format.
  std::string format;
  /// ROLE=NAME,... for the columns of a table.
  std::string columns;
  /// The entry that stands for no edge; "none" says that zeros are costs.
  std::string no_edge;
  /// A workbook's sheet, by name or by number from 1.
  std::string sheet;
  /// The layer of a GeoPackage.
  std::string layer;
  /// An instance in a bundle.
  std::string name;
  /// A decimal number in the user's units.
  std::string capacity;
  /// If not, an instance that has none gets 0, and is only good for a look at what was read.
  bool needs_capacity = true;
  /// The roots' labels.
  std::vector<std::string> roots;
  /// The path of a second file, whose sites are the roots.
  std::string roots_file;
  /// Whether the file at hand is that second one.
  bool only_roots = false;
  /// The decimals to which costs are rounded.
  std::optional<int> decimals;
  /// Which direction counts where a matrix is not symmetric.
  Symmetrize symmetrize = Symmetrize::kRefuse;
  /// The path of a file of demands.
  std::string demands;
  /// The encoding of files that are neither UTF-8 nor UTF-16, by its iconv name.
  std::string encoding;
  /// For tables whose numbers do not show it.
  DecimalMark decimal_mark = DecimalMark::kUnknown;
  /// The coordinate system of x and y, as an EPSG code in any spelling or a PROJ string.
  std::string crs;
  /// Whether a guess is an error.
  bool strict = false;
  RuleOptions rules;
  /// Tables in memory that stand in for files, if there are any.
  std::shared_ptr<const Held> held;
  /// Moves points from one coordinate system to another in place of GDAL, if it is set.
  Transform transform;
};

}  // namespace cmst::io
