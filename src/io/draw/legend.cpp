#include "io/draw/legend.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cmst::io {
namespace {

constexpr int kLongestMeaning = 90;
constexpr double kLegendFont = 12;
constexpr double kRowHeight = 20;
constexpr double kSampleWidth = 38;

}  // namespace

void Legend::add_line(const std::string& style, std::string_view meaning) {
  entries_.push_back({fmt::format(R"(<path d="M3 0H27" stroke-linecap="round" {}/>)", style),
                      {meaning, kLongestMeaning}});
}

void Legend::add_area(const std::string& style, std::string_view meaning) {
  entries_.push_back(
      {fmt::format(R"(<path d="M1 -6H29V6H1Z" {}/>)", style), {meaning, kLongestMeaning}});
}

void Legend::add_ring(const std::string& style, std::string_view meaning) {
  entries_.push_back(
      {fmt::format(R"(<circle cx="15" r="7" {}/>)", style), {meaning, kLongestMeaning}});
}

double Legend::least_width() const {
  double widest = 0;
  for (const Entry& entry : entries_) widest = std::max(widest, entry.meaning.width);
  return kSampleWidth + widest * kLegendFont;
}

int Legend::rows(double width) const {
  const int columns = std::max(1, static_cast<int>(width / least_width()));
  return (static_cast<int>(entries_.size()) + columns - 1) / columns;
}

double Legend::height(double width) const { return rows(width) * kRowHeight; }

std::string Legend::draw(double left, double top, double width) const {
  std::string text;
  const int in_column = rows(width);
  for (int i = 0; i < std::ssize(entries_); ++i) {
    const int column = i / in_column;
    text += fmt::format(
        "<g transform=\"translate({:.0f} {:.0f})\">{}<text x=\"{}\" y=\"4\" "
        "font-size=\"{}\">{}</text></g>\n",
        left + column * least_width(), top + i % in_column * kRowHeight, entries_[i].sample,
        kSampleWidth, kLegendFont, entries_[i].meaning.markup);
  }
  return text;
}

}  // namespace cmst::io
