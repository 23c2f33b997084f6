#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "geometry/chart.hpp"
#include "geometry/routes.hpp"
#include "io/coordinate_system.hpp"
#include "io/plane.hpp"
#include "model/edge_terms.hpp"
#include "model/problem.hpp"

namespace cmst::io {

struct StreetMap;

using geometry::Chart;

/// What a datasheet says of a type of cable.
struct Conductor {
  /// Between two phases.
  double volts = 0;
  /// The current that a load of 1 draws.
  double amperes = 0;
  /// In ohms for a unit of length.
  std::optional<double> resistance;
  double reactance = 0;
};

/// A type of cable. Loads are on the problem's scale, and prices are the user's for a unit of
/// length.
struct Cable {
  /// With the price of its losses.
  double price_at(Load load) const {
    return price + loss_price * static_cast<double>(load) * static_cast<double>(load);
  }

  std::string name;
  Load capacity;
  double price;
  /// The capacity before it was rounded down.
  double rated_load = 0;
  /// Of the losses at a load of 1. They grow with the square of the load.
  double loss_price = 0;
  std::optional<Conductor> conductor = std::nullopt;
};

/// A choice that a reader made although the input does not settle it.
struct Guess {
  /// Such as "the root is the first site, 'A1'".
  std::string choice;
  /// What would settle it, such as "name the root with --root".
  std::string remedy;

  std::string text() const { return choice + "; " + remedy; }
};

/// A rule as the result lists it.
struct RuleInForce {
  /// Such as "max-degree".
  std::string name;
  /// Such as "2"; empty for a rule that takes no value.
  std::string value;
};

/// An instance with all that is needed to speak of it in the user's terms.
struct Dataset {
  Problem problem;
  std::string name;
  /// Each vertex's name in its file, in UTF-8.
  std::vector<std::string> labels;
  /// Each vertex's position in its file, from 0. Only the roots have moved, to the front.
  std::vector<int> file_positions;
  /// Where to draw each vertex, with y pointing north; empty if the file does not say.
  std::vector<Point> points;
  /// Each vertex's longitude and latitude, if known, and whether the costs were measured there.
  std::vector<Point> places;
  bool on_globe = false;
  /// The input's system, if it names one. The places are in crs.of_places().
  CoordinateSystem crs;
  /// The metres in a unit of length; 0 if that is not known.
  double metres = 0;
  /// As headers state them, such as "MW" and "EUR"; empty if they do not.
  std::string load_unit;
  std::string currency;
  /// The problem's costs are the user's times 10^cost_decimals; loads likewise.
  int cost_decimals = 0;
  int load_decimals = 0;
  /// Whether the costs are distances, rounded to a number of decimals that the reader chose.
  bool rounded_by_default = false;
  /// The files that it was read from.
  std::vector<std::string> sources;
  /// The code page that the user named for them, if any.
  std::string encoding;
  /// What was read, in one line: format, columns, units and root.
  std::string reading;
  /// What the reader decided or skipped, a sentence each.
  std::vector<std::string> notices;
  std::vector<Guess> guesses;

  std::vector<RuleInForce> rules;
  /// Null unless a rule needs geometry. Its sites are `points`.
  std::shared_ptr<const geometry::Routes> routes;
  /// With routes on the globe, the map that gives those points.
  std::optional<Chart> chart;
  std::optional<double> clearance;
  /// One for each of the routes' zones.
  std::vector<std::string> zone_names;
  /// As the user listed them; empty if the costs are the lengths.
  std::vector<Cable> cables;
  double power_factor = 1;
  /// The instance's own costs and their decimals, if rules have replaced them.
  std::shared_ptr<const Problem> direct;
  int direct_decimals = 0;
  /// What the rules make of those costs.
  std::shared_ptr<const Survey> survey;
  /// Null unless the cables follow a network of streets, whose sites are the problem's vertices.
  std::shared_ptr<const StreetMap> streets;
  /// Whether cables or zones came with the instance's file, and not by an option.
  bool rules_from_file = false;

  /// With the instance's own costs, whatever the rules have made of them.
  const Problem& as_stated() const { return direct ? *direct : problem; }
  /// Fixed costs, limits on length, and the kept and forbidden links.
  const EdgeTerms& edge_terms() const;
  /// Where the costs were measured: `places` on the globe, and otherwise `points`.
  const std::vector<Point>& coordinates() const { return on_globe ? places : points; }
  /// The cheapest type that carries a load, losses included; of equals the smallest. Null if there
  /// is none.
  /// Under rings every edge has the type for the capacity.
  const Cable* cable_for(Load load) const;
  /// The length of an edge along its route, unrounded and in the user's units.
  double length(Vertex u, Vertex v) const;
  /// An edge's ends and the bends between them, as coordinates(). Empty without those.
  std::vector<Point> route(Vertex u, Vertex v) const;
  /// The labels of all that an edge passes in the streets, with its ends. Empty without streets.
  std::vector<std::string> path(Vertex u, Vertex v) const;
};

}  // namespace cmst::io
