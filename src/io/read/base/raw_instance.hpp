#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "geometry/metric.hpp"
#include "io/dataset.hpp"
#include "io/read/base/cost_list.hpp"
#include "io/read/base/options.hpp"
#include "io/text/units.hpp"

namespace cmst::io {

using geometry::kMaxCoordinate;
using geometry::Metric;

struct Demand {
  Decimal amount;
  /// Where it stands, or where it should have.
  const Source* source = nullptr;
  const char* where = nullptr;
  /// Only the root may be without one.
  bool given = false;
};

/// A square matrix or one triangle of it, row by row and with a place for the diagonal.
struct CostMatrix {
  CostList costs;
  /// Where each row starts in the source.
  std::vector<const char*> rows;
  /// Whether the format's custom is to take the cheaper of two directions.
  bool cheaper_direction = false;
  /// Which sides of the diagonal it holds.
  bool below = true;
  bool above = true;
  /// Whether zeros might stand for absent edges, as they may in a table.
  bool doubts_zeros = false;

  /// Where a cost stands among the values.
  std::size_t index(std::size_t row, std::size_t column, std::size_t size) const {
    if (below && above) return row * size + column;
    const auto [low, high] = std::minmax(row, column);
    return below ? high * (high + 1) / 2 + low : low * size - low * (low + 1) / 2 + high;
  }
};

struct EdgeList {
  struct Ends {
    int from;
    int to;
    const char* where;
  };
  CostList costs;
  std::vector<Ends> ends;
  /// Whether the file numbers all its vertices, and so gives them an order.
  bool numbered = false;
};

/// What a root's own row allows it, and charges for it.
struct RootLimits {
  std::optional<Load> feeders;
  std::optional<Decimal> load;
  std::optional<Decimal> opening_cost;
};

/// A link that is kept or forbidden. Its ends are the dataset's vertices.
struct StatedLink {
  Vertex low;
  Vertex high;
  bool kept = true;
  /// Of a kept one, in the units of the demands and of the costs.
  std::optional<Decimal> capacity = std::nullopt;
  std::optional<Decimal> cost = std::nullopt;
};

/// A part of the input that a reader did not use: a line, column, property, folder or polygon.
struct Leftover {
  /// Such as "line 2" or "the column 'Remarks'".
  std::string place;
  /// Its header, key or name, and its different values.
  std::string title;
  std::vector<std::string> values;
  /// Whether each value belongs to another site. If not, neighbours belong together.
  bool is_column = false;
};

/// The name above some amounts, and the unit that it states.
struct Heading {
  /// Such as "'capacity (kW)'"; empty if the amounts have no name.
  std::string title;
  const Unit* unit = nullptr;
  const Source* source = nullptr;
  const char* where = nullptr;

  [[noreturn]] void fail(std::string_view cause) const { source->fail(where, cause); }
};

/// What a reader knows of x and y, where no coordinate system is named.
struct Axes {
  enum Claim {
    kChosen,           ///< The user has said that they are lengths.
    kLengths,          ///< A unit says so.
    kProbablyLengths,  ///< If they look like degrees, there is a notice.
    kUnknown,          ///< If they look much like degrees, there is a question.
    kMeantAsDegrees,   ///< The format calls for degrees, but they are none.
    kOftenDegrees,  ///< If they look like degrees, they are; if they could be, there is a question.
  };
  Claim claim = kProbablyLengths;
  std::string names = "x and y";
  /// The choices of columns that would settle it. Without them, messages ask for a system.
  std::string as_degrees;
  std::string as_lengths;
};

/// An instance as a reader found it: in the file's order, before the user's options apply.
struct RawInstance {
  /// The texts that it points into. The first holds the costs: the file's own, or a table that was
  /// made from it.
  std::vector<std::shared_ptr<const Source>> texts;
  /// Empty if the file gives none.
  std::string name;
  bool chosen_by_name = false;
  std::vector<std::string> labels;
  /// Empty if every demand is 1.
  std::vector<Demand> demands;
  std::optional<Decimal> capacity;
  std::vector<int> roots = {0};
  /// Whether the root was taken for want of any mark.
  bool root_is_guess = false;
  /// The sites of a second file or layer, whose roots will replace these.
  std::shared_ptr<RawInstance> root_sites;
  std::variant<std::monostate, CostMatrix, EdgeList, Metric> costs;
  /// For the picture only; a Metric has its own.
  std::vector<Point> points;
  /// The file beside this one that should hold the demands, unless the user names another.
  std::string demands_file;
  /// Longitudes and latitudes beside coordinates that are lengths.
  std::vector<Point> places;
  /// The system that the file names. A reader may leave its coordinates in a Euclidean metric:
  /// settle_coordinates moves them to the globe if they belong there.
  CoordinateSystem crs;
  Axes axes;
  /// The files that it was read from.
  std::vector<std::string> included;

  std::map<int, RootLimits> limits;
  /// Links name vertices, so `build` has them read once the dataset has its labels. They are
  /// sorted.
  std::function<std::vector<StatedLink>(const RawInstance&, Dataset&)> read_links;
  std::vector<StatedLink> links;
  std::vector<StatedCable> cables;
  /// In a demand of 1; 0 if that is not known.
  double watts = 0;
  Heading demand_heading;
  Heading max_load_heading;
  Heading capacity_heading;
  Heading price_heading;
  std::vector<StatedZone> zones;
  /// What messages call the place of the zones, if it is not the instance's file.
  std::string zones_path;
  /// Their system and their unit, where they state their own.
  CoordinateSystem zones_crs;
  std::string zones_units;
  /// Whether cables or zones came with the instance's file.
  bool brings_rules = false;

  /// For the summary's line on what was read.
  std::string format;
  std::string columns;
  std::string units;
  std::string root_reason;
  std::vector<std::string> notices;
  std::vector<Guess> guesses;
  std::vector<Leftover> leftovers;
  /// Whether --encoding and --symmetrize have had an effect.
  bool needed_encoding = false;
  bool symmetrized = false;

  int size() const { return static_cast<int>(labels.size()); }
  /// Null unless the costs are distances.
  const Metric* metric() const { return std::get_if<Metric>(&costs); }
  bool on_globe() const {
    return metric() != nullptr && metric()->kind() == Metric::Kind::kGeodesic;
  }
  void guess(std::string choice, std::string remedy) {
    guesses.push_back({std::move(choice), std::move(remedy)});
  }
  /// A guess that is also a notice.
  void doubt(const std::string& choice, std::string remedy) {
    notices.push_back(choice);
    guess(choice, std::move(remedy));
  }
  /// The vertices that the options name, each once, or else the format's roots. Throws InputError.
  std::vector<int> chosen_roots(const Source& source, const ReadOptions& options) const;
  /// The labels of some vertices, for a message.
  std::string quote_labels(const std::vector<int>& vertices) const;
  /// Labels the vertices 1 to `count`.
  void number_vertices(int count);
  /// Adds to `columns`, at their end or at their front.
  void name_column(std::string_view role, std::string_view title, bool first = false);
};

/// Throw InputError if an instance, or one given as a matrix, cannot have this many vertices.
void require_size(const Source& source, const char* where, std::int64_t vertices);
void require_matrix_size(const Source& source, const char* where, std::int64_t vertices);

/// Records whether a text was in a code page, and whether that was assumed.
void note_encoding(const Source& source, RawInstance& raw);

/// Reads a demand from a word of the source. Throws InputError.
Demand parse_demand(const Source& source, std::string_view word);

/// Gives the dataset's problem its edges. Its vertex v is the raw instance's vertex order[v].
/// Returns whether any edge had two costs. Throws InputError.
bool fill_costs(const Source& source, const RawInstance& raw, const std::vector<int>& order,
                const ReadOptions& options, Dataset& dataset);

}  // namespace cmst::io
