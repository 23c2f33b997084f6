#pragma once

#include <string>
#include <vector>

#include "io/draw/lettering.hpp"

namespace cmst::io {

/// Samples of lines and areas with their meanings, in columns below a picture.
class Legend {
 public:
  /// `style` holds SVG attributes.
  void add_line(const std::string& style, std::string_view meaning);
  void add_area(const std::string& style, std::string_view meaning);
  void add_ring(const std::string& style, std::string_view meaning);

  double least_width() const;
  double height(double width) const;
  /// As SVG, and empty without entries.
  std::string draw(double left, double top, double width) const;

 private:
  struct Entry {
    std::string sample;
    Lettering meaning;
  };
  int rows(double width) const;

  std::vector<Entry> entries_;
};

}  // namespace cmst::io
