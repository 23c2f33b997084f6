// The tree as a picture.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/describe.hpp"
#include "io/draw/label_placer.hpp"
#include "io/draw/placement.hpp"
#include "io/text/text.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

// Past this many vertices, labels would hide the tree; they remain as tooltips.
constexpr int kMostLabels = 400;
constexpr double kCaptionHeight = 84;
constexpr double kCaptionIndent = 24;
constexpr const char* kInk = "#1f2933";

std::string xml(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    const char* const entity = c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : nullptr;
    result += entity == nullptr ? std::string(1, c) : entity;
  }
  return result;
}

// A text of limited length, with a guess at its width in units of the font's size.
struct Lettering {
  Lettering(std::string_view whole, int most_characters) {
    const std::string shown = printable(whole);
    std::string_view rest = shown;
    for (int count = 0; count < most_characters && !rest.empty(); ++count) {
      const char32_t character = take_character(rest);
      width += character >= 0x2E80 ? 1 : character >= 'A' && character <= 'Z' ? 0.72 : 0.62;
    }
    markup = xml(shown.substr(0, shown.size() - rest.size())) + (rest.empty() ? "" : "\u2026");
    if (!rest.empty()) ++width;
  }
  std::string markup;
  double width = 0;
};

class Picture {
 public:
  Picture(const Dataset& dataset, const Report& report)
      : dataset_(dataset),
        branches_(outline(dataset.problem, report.tree)),
        layout_(lay_out(dataset, branches_)),
        outcome_(headline(dataset, report)),
        radius_(dataset.problem.size() <= 100           ? 5
                : dataset.problem.size() <= kMostLabels ? 4
                                                        : 2.5),
        font_size_(dataset.problem.size() <= 100 ? 12 : 10) {
    const int labelled = dataset.problem.size() <= kMostLabels ? dataset.problem.size() : 1;
    for (Vertex v = 0; v < labelled; ++v) labels_.emplace_back(dataset.labels[v], 24);
    fit_to_page();
  }

  std::string draw() const {
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0:.0f}\" height=\"{1:.0f}\" "
        "viewBox=\"0 0 {0:.0f} {1:.0f}\" font-family=\"Helvetica, Arial, sans-serif\">\n"
        "<title>{2}: {3}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
        "{4}{5}{6}{7}</svg>\n",
        width_, height_ + kCaptionHeight, xml(dataset_.name), xml(outcome_), edges(), vertices(),
        labels(), caption());
  }

 private:
  // Turns the layout's points into the page's, with one scale for both axes.
  void fit_to_page() {
    std::vector<Point>& points = layout_.points;
    const auto [left, right] = std::ranges::minmax(points, {}, &Point::x);
    const auto [bottom, top] = std::ranges::minmax(points, {}, &Point::y);
    const double span = std::max({right.x - left.x, top.y - bottom.y, 1e-100});
    const double side = std::clamp(80 * std::sqrt(points.size()), 480.0, 1400.0);
    const double widest = std::ranges::max(labels_, {}, &Lettering::width).width;
    const double margin = 24 + widest * (font_size_ + 2);
    const double scale = side / span;
    width_ = std::max({(right.x - left.x) * scale + 2 * margin, 680.0,
                       2 * kCaptionIndent + 0.85 * 16 * title().width});
    constexpr double kHeadroom = 40;
    height_ = (top.y - bottom.y) * scale + 2 * kHeadroom;
    for (Point& point : points) {
      point = {width_ / 2 + (point.x - (left.x + right.x) / 2) * scale,
               kHeadroom + (top.y - point.y) * scale};
    }
  }

  std::string edges() const {
    Load heaviest = 1;
    for (const Branch& branch : branches_) heaviest = std::max(heaviest, branch.load);
    std::string text = "<g stroke-linecap=\"round\">\n";
    for (const Branch& branch : branches_) {
      const Point from = layout_.points[branch.parent];
      const Point to = layout_.points[branch.child];
      const double share = static_cast<double>(branch.load) / static_cast<double>(heaviest);
      text += fmt::format(
          "<line x1=\"{:.1f}\" y1=\"{:.1f}\" x2=\"{:.1f}\" y2=\"{:.1f}\" stroke=\"{}\" "
          "stroke-width=\"{:.2f}\"><title>{} to {}: cost {}, load {}</title></line>\n",
          from.x, from.y, to.x, to.y, subtree_colour(branch.subtree), radius_ * (0.2 + 0.8 * share),
          xml(dataset_.labels[branch.parent]), xml(dataset_.labels[branch.child]),
          format_cost(dataset_, branch.cost), format_load(dataset_, branch.load));
    }
    return text + "</g>\n";
  }

  std::string vertices() const {
    std::vector<std::string> colours(layout_.points.size(), "#7b8794");
    for (const Branch& branch : branches_) colours[branch.child] = subtree_colour(branch.subtree);
    std::string text = "<g stroke=\"#fff\">\n";
    for (Vertex v = 1; v < dataset_.problem.size(); ++v) {
      text += fmt::format(
          "<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{}\" fill=\"{}\"><title>{}: demand "
          "{}</title></circle>\n",
          layout_.points[v].x, layout_.points[v].y, radius_, colours[v], xml(dataset_.labels[v]),
          format_load(dataset_, dataset_.problem.demand(v)));
    }
    const Point root = layout_.points[kRoot];
    return text + fmt::format(
                      "<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"18\" height=\"18\" fill=\"{}\">"
                      "<title>{}: root</title></rect>\n</g>\n",
                      root.x - 9, root.y - 9, kInk, xml(dataset_.labels[kRoot]));
  }

  // The labels are drawn twice, first as a white rim that keeps them legible over an edge.
  std::string labels() const {
    LabelPlacer placer(layout_.points, branches_, radius_);
    std::string text;
    for (Vertex v = 0; v < std::ssize(labels_); ++v) {
      const double size = v == kRoot ? font_size_ + 2 : font_size_;
      const Point centre = placer.place(layout_.points[v], v == kRoot ? 16 : radius_ + 3,
                                        labels_[v].width * size, 0.8 * size);
      text += fmt::format(
          "<text x=\"{:.1f}\" y=\"{:.1f}\"{}>{}</text>\n", centre.x, centre.y + 0.36 * size,
          v == kRoot ? fmt::format(R"( font-size="{}" font-weight="bold")", size) : "",
          labels_[v].markup);
    }
    return fmt::format(
        "<g font-size=\"{0}\" text-anchor=\"middle\">\n"
        "<g fill=\"#fff\" stroke=\"#fff\" stroke-width=\"3\" stroke-linejoin=\"round\" "
        "aria-hidden=\"true\">\n{1}</g>\n<g fill=\"{2}\">\n{1}</g>\n</g>\n",
        font_size_, text, kInk);
  }

  Lettering title() const { return {dataset_.name + ": " + outcome_, 200}; }

  std::string caption() const {
    std::string facts = counted(dataset_.problem.terminals(), "terminal");
    if (!branches_.empty()) facts += " in " + counted(count_subtrees(branches_), "subtree");
    facts += ", capacity " + format_load(dataset_, dataset_.problem.capacity());
    constexpr const char* kPositions[] = {
        "", " Positions are fitted to the costs.",
        " Positions are schematic: dearer edges reach farther out."};
    return fmt::format(
        "<text x=\"{0}\" y=\"{1:.0f}\" font-size=\"16\" font-weight=\"bold\" "
        "fill=\"{2}\">{3}</text>\n"
        "<g font-size=\"12\" fill=\"#52606d\">\n<text x=\"{0}\" y=\"{4:.0f}\">{5}.</text>\n"
        "<text x=\"{0}\" y=\"{6:.0f}\">The square is the root. Wider edges carry more "
        "load.{7}</text>\n</g>\n",
        kCaptionIndent, height_ + 22, kInk, title().markup, height_ + 44, facts, height_ + 62,
        kPositions[static_cast<int>(layout_.kind)]);
  }

  const Dataset& dataset_;
  std::vector<Branch> branches_;
  Layout layout_;
  std::string outcome_;
  double radius_;
  double font_size_;
  std::vector<Lettering> labels_;
  double width_ = 0;
  /// Without the caption.
  double height_ = 0;
};

}  // namespace

std::string to_svg(const Dataset& dataset, const Report& report) {
  return Picture(dataset, report).draw();
}

}  // namespace cmst::io
