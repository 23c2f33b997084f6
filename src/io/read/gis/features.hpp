#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// The points of a map with their properties. They are read as a table of sites, so that labels,
/// demands and the root are found by the same rules, and --columns applies.
class Features {
 public:
  /// `unit` is what the format calls one.
  Features(const Source& source, std::string unit) : source_(source), unit_(std::move(unit)) {}

  /// Starts a site. `number` is its feature's place in the file. Throws InputError.
  void add_point(int number, std::string_view x, std::string_view y);
  /// For the last site; of two values under one name, the first counts.
  void add_property(const std::string& name, std::string value, bool is_number = false);
  /// Counts a feature that is no site, for a notice.
  void skip(const std::string& kind) { ++skipped_[kind]; }
  [[noreturn]] void fail(int number, std::string_view cause) const;

  std::vector<Point>& points() { return points_; }
  /// `found` holds what the caller has learnt of the coordinate system. Throws InputError.
  RawInstance read(bool degrees, const RawInstance& found, ReadOptions options) const;

 private:
  struct Value {
    std::string text;
    bool is_number;
  };
  struct Site {
    int number;
    std::map<int, Value> values;
  };

  const Source& source_;
  std::string unit_;
  std::vector<Point> points_;
  std::vector<Site> sites_;
  std::vector<std::string> names_;
  std::map<std::string, int> columns_;
  std::map<std::string, int> skipped_;
  std::size_t bytes_ = 0;
};

}  // namespace cmst::io
