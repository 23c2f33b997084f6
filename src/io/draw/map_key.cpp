#include "io/draw/map_key.hpp"

#include <fmt/format.h>

#include <cmath>

namespace cmst::io {

std::string draw_map_key(double right, double base, double scale, std::string_view unit) {
  constexpr double kLongestBar = 150;
  constexpr double kArrowRoom = 40;
  // The longest bar that fits, of 1, 2 or 5 times a power of ten.
  const double power = std::pow(10.0, std::floor(std::log10(kLongestBar / scale)));
  const double room = kLongestBar / scale / power;
  const double length = power * (room >= 5 ? 5 : room >= 2 ? 2 : 1);
  const std::string label = unit == "m" && length >= 1000
                                ? fmt::format("{:g} km", length / 1000)
                                : fmt::format("{:g}{}{}", length, unit.empty() ? "" : " ", unit);
  const double bar = length * scale;
  const double left = right - kArrowRoom - bar;
  return fmt::format(
      R"(<g font-size="11" text-anchor="middle" fill="#1f2933">)"
      "\n"
      R"(<path d="M{0:.1f},{1:.1f} v5 h{2:.1f} v-5" fill="none" stroke="#1f2933"><title>Scale bar</title></path>)"
      "\n"
      R"(<text x="{3:.1f}" y="{1:.1f}">{4}</text>)"
      "\n"
      R"(<path d="M{5:.1f},{6:.1f} l6,18 l-6,-5 l-6,5 z"><title>North arrow</title></path>)"
      "\n"
      R"(<text x="{5:.1f}" y="{7:.1f}" font-weight="bold">N</text>)"
      "\n</g>\n",
      left, base - 5, bar, left + bar / 2, label, right - 6, base - 18, base - 21);
}

}  // namespace cmst::io
