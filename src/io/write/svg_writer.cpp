// The tree as a picture.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/describe.hpp"
#include "io/draw/label_placer.hpp"
#include "io/draw/legend.hpp"
#include "io/draw/map_key.hpp"
#include "io/draw/placement.hpp"
#include "io/text/text.hpp"
#include "io/write/write_report.hpp"
#include "model/rings.hpp"

namespace cmst::io {
namespace {

// Past this many vertices, labels would hide the tree; they remain as tooltips.
constexpr int kMostLabels = 400;
constexpr double kCaptionHeight = 84;
constexpr double kCaptionIndent = 24;
constexpr const char* kInk = "#1f2933";
constexpr const char* kBorderStyle = R"(fill="#eef5fb" stroke="#8fb0cc" stroke-dasharray="6 3")";
constexpr const char* kObstacleStyle = R"(fill="#dcd3c8" stroke="#9c8d7a")";
constexpr const char* kTrenchStyle = R"(stroke="#ffd84d" stroke-width="11")";
constexpr const char* kStreetStyle = R"(stroke="#d9dee3" stroke-width="1")";
constexpr const char* kClosingDashes = R"( stroke-dasharray="7 6")";
constexpr const char* kKeptStyle = R"(stroke="#aeb6bf" stroke-width="10")";
constexpr const char* kUnopenedStyle = R"(fill="#fff" stroke="#1f2933" stroke-width="2")";
constexpr const char* kPassStyle = R"(fill="none" stroke="#d1242f" stroke-width="1.5")";

std::string svg_points(const std::vector<Point>& points) {
  std::string text;
  for (const auto& [x, y] : points)
    text += fmt::format("{}{:.1f},{:.1f}", text.empty() ? "" : " ", x, y);
  return text;
}

// What the page must show: sites, routes, and zones unless they reach so far as to dwarf the rest.
std::vector<Point> points_in_view(const Layout& layout) {
  std::vector<Point> shown = layout.points;
  for (const auto& route : layout.routes)
    shown.insert(shown.end(), route.begin() + 1, route.end() - 1);
  const Extent box(shown);
  const double reach = std::max(box.width(), box.height()) / 2;
  for (const geometry::Zone& zone : layout.zones) {
    for (const Point& at : zone.corners) {
      if (box.gap_to(at) <= reach) shown.push_back(at);
    }
  }
  return shown;
}

class Picture {
 public:
  Picture(const Dataset& dataset, const Report& report)
      : dataset_(dataset),
        branches_(outline(dataset.problem, report.tree)),
        layout_(lay_out(dataset, branches_)),
        cables_(total_by_cable(dataset, branches_)),
        overlaps_(overlaps_of(dataset, branches_)),
        outcome_(headline(dataset, report)),
        radius_(dataset.problem.size() <= 100           ? 5
                : dataset.problem.size() <= kMostLabels ? 4
                                                        : 2.5),
        font_size_(dataset.problem.size() <= 100 ? 12 : 10) {
    const int labelled = dataset.problem.size() <= kMostLabels
                             ? dataset.problem.size()
                             : std::min(dataset.problem.roots(), kMostLabels);
    for (Vertex v = 0; v < labelled; ++v) labels_.emplace_back(dataset.labels[v], 24);
    fill_legend();
    fit_to_page();
  }

  std::string draw() const {
    const double text_width = width_ - 2 * kCaptionIndent;
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0:.0f}\" height=\"{1:.0f}\" "
        "viewBox=\"0 0 {0:.0f} {1:.0f}\" font-family=\"Helvetica, Arial, sans-serif\">\n"
        "<title>{2}: {3}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
        "{4}{5}{6}{7}{8}{9}</svg>\n",
        width_, height_ + kCaptionHeight + legend_.height(text_width), xml(dataset_.name),
        xml(outcome_), zones() + streets(), trenches() + kept_links() + edges() + passes(),
        vertices(), labels(), map_key() + caption(),
        legend_.draw(kCaptionIndent, height_ + kCaptionHeight, text_width));
  }

 private:
  static std::string stroke(const std::string& colour, double width) {
    return fmt::format(R"(stroke="{}" stroke-width="{:.2f}")", colour, width);
  }

  // The type's place among those in use gives its colour and width.
  std::string cable_stroke(const Cable* cable) const {
    const auto place = std::ranges::find(cables_, cable, &CableTotal::cable) - cables_.begin();
    const double share = static_cast<double>(place + 1) / static_cast<double>(cables_.size());
    return stroke(subtree_colour(static_cast<int>(place)), radius_ * (0.2 + 0.8 * share));
  }

  bool is_ringed() const { return !branches_.empty() && has_rings(dataset_.problem); }

  bool is_kept(const Branch& branch) const {
    return dataset_.edge_terms().keeps(branch.parent, branch.child);
  }

  // 1 for each root that a tree leaves without a feeder.
  std::vector<int> unopened_roots() const {
    std::vector<int> unopened(dataset_.problem.roots(), branches_.empty() ? 0 : 1);
    for (const Branch& branch : branches_) unopened[branch.root] = 0;
    return unopened;
  }

  void fill_legend() {
    for (const auto& [cable, total] : cables_) {
      legend_.add_line(cable_stroke(cable), fmt::format("{}: load up to {}, length {}", cable->name,
                                                        format_load(dataset_, cable->capacity),
                                                        format_length(total.length)));
    }
    for (const bool border : {true, false}) {
      if (std::ranges::count(layout_.zones, border, &geometry::Zone::border) == 0) continue;
      legend_.add_area(border ? kBorderStyle : kObstacleStyle, border ? "Border" : "Obstacle");
    }
    if (std::ranges::any_of(branches_, [this](const Branch& branch) { return is_kept(branch); }))
      legend_.add_line(kKeptStyle, "Kept link");
    if (contains(unopened_roots(), 1)) legend_.add_area(kUnopenedStyle, "Root that is not opened");
    if (!layout_.streets.empty()) legend_.add_line(kStreetStyle, "Street");
    if (is_ringed()) legend_.add_line(stroke(kInk, 2) + kClosingDashes, "Closing edge of a ring");
    if (!overlaps_.trenches.empty()) legend_.add_line(kTrenchStyle, "Cables that share a trench");
    if (!overlaps_.passes.empty()) legend_.add_ring(kPassStyle, "A cable passes through this site");
  }

  // Turns the layout's points into the page's, with one scale for both axes.
  void fit_to_page() {
    const Extent box(points_in_view(layout_));
    const double span = std::max({box.width(), box.height(), 1e-100});
    const double side = std::clamp(80 * std::sqrt(layout_.points.size()),
                                   layout_.zones.empty() ? 480.0 : 720.0, 1400.0);
    const double widest = std::ranges::max(labels_, {}, &Lettering::width).width;
    const double margin = 24 + widest * (font_size_ + 2);
    const double scale = side / span;
    width_ = std::max({box.width() * scale + 2 * margin, 680.0,
                       2 * kCaptionIndent + legend_.least_width(),
                       2 * kCaptionIndent + 16 * title().width});
    constexpr double kHeadroom = 40;
    height_ = box.height() * scale + 2 * kHeadroom;
    if (layout_.kind == Layout::Kind::kMap && box.diagonal() > 0) scale_ = scale;
    const Point top_middle{box.middle().x, box.north};
    const auto move = [&](Point& point) {
      point = {width_ / 2 + (point.x - top_middle.x) * scale,
               kHeadroom + (top_middle.y - point.y) * scale};
    };
    std::ranges::for_each(layout_.points, move);
    std::ranges::for_each(layout_.streets, move);
    for (std::vector<Point>& route : layout_.routes) std::ranges::for_each(route, move);
    for (geometry::Zone& zone : layout_.zones) std::ranges::for_each(zone.corners, move);
    for (geometry::Overlaps::Trench& trench : overlaps_.trenches) {
      move(trench.from);
      move(trench.to);
    }
  }

  // The inner svg cuts them off above the caption.
  std::string zones() const {
    if (layout_.zones.empty()) return "";
    std::string text = fmt::format(
        "<svg width=\"{:.0f}\" height=\"{:.0f}\" fill-rule=\"evenodd\">\n", width_, height_);
    for (const bool border : {true, false}) {
      for (std::size_t i = 0; i < layout_.zones.size(); ++i) {
        if (layout_.zones[i].border != border) continue;
        text += fmt::format("<polygon points=\"{}\" {}><title>{}</title></polygon>\n",
                            svg_points(layout_.zones[i].corners),
                            border ? kBorderStyle : kObstacleStyle, xml(dataset_.zone_names[i]));
      }
    }
    return text + "</svg>\n";
  }

  std::string streets() const {
    if (layout_.streets.empty()) return "";
    std::string path;
    for (std::size_t i = 0; i < layout_.streets.size(); i += 2)
      path += 'M' + svg_points({layout_.streets[i], layout_.streets[i + 1]});
    return fmt::format("<svg width=\"{:.0f}\" height=\"{:.0f}\"><path d=\"{}\" {}/></svg>\n",
                       width_, height_, path, kStreetStyle);
  }

  std::string name_of(int branch) const {
    return dataset_.labels[branches_[branch].parent] + " to " +
           dataset_.labels[branches_[branch].child];
  }

  std::string trenches() const {
    std::string text;
    for (const auto& [from, to, cables] : overlaps_.trenches) {
      std::string tip = fmt::format("{} cables in one trench", cables.size());
      for (const int cable : cables) tip += "; " + name_of(cable);
      text += fmt::format("<path d=\"M{}\" stroke-linecap=\"round\" {}><title>{}</title></path>\n",
                          svg_points({from, to}), kTrenchStyle, xml(tip));
    }
    return text;
  }

  std::string kept_links() const {
    std::string text;
    for (int i = 0; i < std::ssize(branches_); ++i) {
      if (!is_kept(branches_[i])) continue;
      text += fmt::format(
          "<path d=\"M{}\" fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\" "
          "{}><title>{}: kept</title></path>\n",
          svg_points(layout_.routes[i]), kKeptStyle, xml(name_of(i)));
    }
    return text;
  }

  std::string passes() const {
    std::string text;
    for (const auto [cable, site] : overlaps_.passes) {
      text += fmt::format(
          "<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{}\" {}><title>{}</title></circle>\n",
          layout_.points[site].x, layout_.points[site].y,
          dataset_.problem.is_root(site) ? 15 : radius_ + 3, kPassStyle,
          xml(name_of(cable) + " passes through " + dataset_.labels[site]));
    }
    return text;
  }

  std::string edges() const {
    Load heaviest = 1;
    for (const Branch& branch : branches_) heaviest = std::max(heaviest, branch.load);
    std::string text = "<g stroke-linecap=\"round\">\n";
    for (std::size_t i = 0; i < branches_.size(); ++i) {
      const Branch& branch = branches_[i];
      const Cable* cable = cable_of(dataset_, branch);
      // All edges of a ring are built alike.
      constexpr double kRingShare = 0.35;
      const double share = is_ringed()
                               ? kRingShare
                               : static_cast<double>(branch.load) / static_cast<double>(heaviest);
      std::string style =
          cable != nullptr ? cable_stroke(cable)
                           : stroke(subtree_colour(branch.subtree), radius_ * (0.2 + 0.8 * share));
      if (branch.closing) style += kClosingDashes;
      std::string tip =
          fmt::format("{}: cost {}, load {}", name_of(static_cast<int>(i)),
                      format_cost(dataset_, branch.cost), format_load(dataset_, branch.load));
      if (cable != nullptr) {
        tip +=
            fmt::format(", length {}, {}",
                        format_length(dataset_.length(branch.parent, branch.child)), cable->name);
      }
      if (dataset_.streets) tip += ", path " + path_text(dataset_, branch);
      const std::vector<Point>& route = layout_.routes[i];
      if (route.size() > 2) {
        text += fmt::format(
            "<polyline points=\"{}\" fill=\"none\" stroke-linejoin=\"round\" "
            "{}><title>{}</title></polyline>\n",
            svg_points(route), style, xml(tip));
      } else {
        text += fmt::format(
            "<line x1=\"{:.1f}\" y1=\"{:.1f}\" x2=\"{:.1f}\" y2=\"{:.1f}\" "
            "{}><title>{}</title></line>\n",
            route[0].x, route[0].y, route[1].x, route[1].y, style, xml(tip));
      }
    }
    return text + "</g>\n";
  }

  std::string vertices() const {
    std::vector<std::string> colours(layout_.points.size(), "#7b8794");
    for (const Branch& branch : branches_) {
      colours[branch.child] = cables_.empty() ? subtree_colour(branch.subtree) : "#3e4c59";
    }
    std::string text = "<g stroke=\"#fff\">\n";
    for (Vertex v = dataset_.problem.roots(); v < dataset_.problem.size(); ++v) {
      text += fmt::format(
          "<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{}\" fill=\"{}\"><title>{}: demand "
          "{}</title></circle>\n",
          layout_.points[v].x, layout_.points[v].y, radius_, colours[v], xml(dataset_.labels[v]),
          format_load(dataset_, dataset_.problem.demand(v)));
    }
    const std::vector<int> unopened = unopened_roots();
    for (Vertex v = 0; v < dataset_.problem.roots(); ++v) {
      text += fmt::format(
          "<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"18\" height=\"18\" {}>"
          "<title>{}: root{}</title></rect>\n",
          layout_.points[v].x - 9, layout_.points[v].y - 9,
          unopened[v] != 0 ? kUnopenedStyle : fmt::format("fill=\"{}\"", kInk),
          xml(dataset_.labels[v]), unopened[v] != 0 ? ", not opened" : "");
    }
    return text + "</g>\n";
  }

  // The labels are drawn twice, first as a white rim that keeps them legible over an edge.
  std::string labels() const {
    LabelPlacer placer(layout_, radius_);
    std::string text;
    for (Vertex v = 0; v < std::ssize(labels_); ++v) {
      const bool root = dataset_.problem.is_root(v);
      const double size = root ? font_size_ + 2 : font_size_;
      const Point centre = placer.place(layout_.points[v], root ? 16 : radius_ + 3,
                                        labels_[v].width * size, 0.8 * size);
      text += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\"{}>{}</text>\n", centre.x,
                          centre.y + 0.36 * size,
                          root ? fmt::format(R"( font-size="{}" font-weight="bold")", size) : "",
                          labels_[v].markup);
    }
    if (layout_.kind == Layout::Kind::kMap) text += feeder_names(placer);
    return fmt::format(
        "<g font-size=\"{0}\" text-anchor=\"middle\">\n"
        "<g fill=\"#fff\" stroke=\"#fff\" stroke-width=\"3\" stroke-linejoin=\"round\" "
        "aria-hidden=\"true\">\n{1}</g>\n<g fill=\"{2}\">\n{1}</g>\n</g>\n",
        font_size_, text, kInk);
  }

  // On the caption's last line, at its right end.
  std::string map_key() const {
    if (scale_ == 0) return "";
    return draw_map_key(width_ - kCaptionIndent, height_ + 62, scale_, map_unit(dataset_));
  }

  // Each stands beside the middle of the first leg of its feeder.
  std::string feeder_names(LabelPlacer& placer) const {
    constexpr int kMostFeederNames = 100;
    const int feeders = count_subtrees(branches_);
    std::string text;
    for (std::size_t i = 0; i < branches_.size() && feeders <= kMostFeederNames; ++i) {
      if (i > 0 && branches_[i].subtree == branches_[i - 1].subtree) continue;
      const Lettering name(feeder_name(branches_[i].subtree, feeders), 8);
      const Point middle = Extent(std::span(layout_.routes[i]).first(2)).middle();
      const Point centre = placer.place(middle, 5, name.width * font_size_, 0.8 * font_size_);
      text += fmt::format(
          "<text x=\"{:.1f}\" y=\"{:.1f}\" font-style=\"italic\" font-weight=\"bold\">{}</text>\n",
          centre.x, centre.y + 0.36 * font_size_, name.markup);
    }
    return text;
  }

  Lettering title() const { return {dataset_.name + ": " + outcome_, 200}; }

  std::string caption() const {
    std::string facts = counted(dataset_.problem.terminals(), "terminal");
    if (!branches_.empty())
      facts += " in " + counted(count_subtrees(branches_), is_ringed() ? "ring" : "subtree");
    facts += ", capacity " + format_load(dataset_, dataset_.problem.capacity());
    constexpr const char* kPositions[] = {
        "", " Positions are fitted to the costs.",
        " Positions are schematic: dearer edges reach farther out."};
    return fmt::format(
        "<text x=\"{0}\" y=\"{1:.0f}\" font-size=\"16\" font-weight=\"bold\" "
        "fill=\"{2}\">{3}</text>\n"
        "<g font-size=\"12\" fill=\"#52606d\">\n<text x=\"{0}\" y=\"{4:.0f}\">{5}.</text>\n"
        "<text x=\"{0}\" y=\"{6:.0f}\">{8}{9}{7}</text>\n</g>\n",
        kCaptionIndent, height_ + 22, kInk, title().markup, height_ + 44, facts, height_ + 62,
        kPositions[static_cast<int>(layout_.kind)],
        dataset_.problem.roots() > 1 ? "The squares are the roots." : "The square is the root.",
        branches_.empty() || is_ringed() ? ""
        : cables_.empty()                ? " Wider edges carry more load."
                                         : " Colours and widths are cable types.");
  }

  const Dataset& dataset_;
  std::vector<Branch> branches_;
  Layout layout_;
  std::vector<CableTotal> cables_;
  geometry::Overlaps overlaps_;
  std::string outcome_;
  double radius_;
  double font_size_;
  std::vector<Lettering> labels_;
  Legend legend_;
  /// The pixels in a unit of a map; 0 for a picture that is no map.
  double scale_ = 0;
  double width_ = 0;
  /// Without the caption.
  double height_ = 0;
};

}  // namespace

std::string to_svg(const Dataset& dataset, const Report& report) {
  return Picture(dataset, report).draw();
}

}  // namespace cmst::io
