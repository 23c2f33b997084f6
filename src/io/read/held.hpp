#pragma once

// What a program holds in memory in place of files: data frames, and lists of cables or zones.

#include <memory>
#include <string>
#include <vector>

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

struct HeldTable {
  /// A grid, whose first row is the header.
  std::shared_ptr<const Source> cells;
  /// For a frame with a column of points: its name, its system, the points, and their longitudes
  /// and latitudes. Each may be empty.
  std::string column;
  std::string crs;
  std::vector<Point> points;
  std::vector<Point> places;
  /// Whether lengths in that system are not true to scale where the points are.
  bool distorts = false;
};

struct Held {
  /// Each has no cells if it is not held.
  HeldTable instance;
  HeldTable roots;
  HeldTable demands;
  HeldTable cables;
  HeldTable zone_corners;
  HeldTable links;
  std::vector<StatedZone> zones;
  std::string zones_crs;
  /// The program's own way to transform coordinates, if it has one.
  Transform transform;
  /// What the program has assumed in making all this of its values.
  std::vector<std::string> notices;
  std::vector<Guess> guesses;
};

/// Makes the options name the held tables and zones in place of files.
void use_held(std::shared_ptr<const Held> held, ReadOptions& options);

/// The held table that has this name in the options, or null.
std::shared_ptr<const Source> held_table(const std::string& name, const ReadOptions& options);

/// Adds what a reader cannot see in cells: the coordinate systems, the notices and the guesses.
void add_held_facts(const ReadOptions& options, RawInstance& raw);

}  // namespace cmst::io
