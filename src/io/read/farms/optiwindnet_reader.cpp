// A location in OptiWindNet's own YAML. Each part is a text with a point on each line, or a list of
// points. A point is "[label] latitude longitude", or "[label] x y" if COORDINATE_FORMAT is planar.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "io/read/base/apply_rules.hpp"
#include "io/read/farms/farm_parts.hpp"
#include "io/read/farms/farm_readers.hpp"
#include "io/text/angle.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// Planar coordinates have no unit, so the slack of a small farm is this share of its width.
constexpr double kSlackOfWidth = 1e-3;

class PointList {
 public:
  PointList(const YamlNode& part, bool planar) : planar_(planar) {
    if (part->is_map()) part.fail("expected a point on each line, or a list of points");
    for (const YamlNode& entry : part.each()) {
      if (!entry->is_list()) {
        add_lines(entry);
        continue;
      }
      std::vector<std::string_view> words;
      for (const DataNode* const word : entry->items) words.emplace_back(word->text);
      add(entry, words, 0);
    }
  }

  std::vector<Point> points;
  /// Empty for a point without one.
  std::vector<std::string> labels;

 private:
  void add_lines(const YamlNode& node) {
    std::string_view text = node->text;
    for (int number = 0; !text.empty(); ++number) {
      std::string line(take_line(text));
      line.resize(std::min(line.size(), (" " + line).find(" # ")));
      std::ranges::replace_if(
          line, [](char c) { return std::string_view(",;()[]").find(c) != std::string_view::npos; },
          ' ');
      const std::vector<std::string_view> words = split_words(line, 10);
      if (!words.empty()) add(node, words, number);
    }
  }

  void add(const YamlNode& node, const std::vector<std::string_view>& words, int line) {
    if (words.size() != 2 && words.size() != 3) {
      node.fail(fmt::format("a point is a label or none, then {}, with no space within any",
                            planar_ ? "x and y" : "the latitude and the longitude"),
                line);
    }
    if (std::ssize(points) == kMaxVertices)
      node.fail(fmt::format("there are more than {} points", kMaxVertices), line);
    labels.push_back(words.size() == 3 ? compose_accents(trim(words[0])) : "");
    const std::string_view first = words[words.size() - 2];
    points.push_back(
        planar_
            ? Point{coordinate_in(node, first, line), coordinate_in(node, words.back(), line)}
            : Point{angle_in(node, words.back(), "EW", line), angle_in(node, first, "NS", line)});
  }

  // `hemispheres` has the positive one first.
  static double angle_in(const YamlNode& node, std::string_view word, std::string_view hemispheres,
                         int line) {
    const bool latitude = hemispheres == "NS";
    const std::optional<Angle> angle = parse_angle(word);
    if (!angle || std::abs(angle->degrees) > (latitude ? 90 : 360) ||
        (angle->hemisphere != 0 && hemispheres.find(angle->hemisphere) == std::string_view::npos)) {
      node.fail(
          fmt::format(
              "{} is no {}; the latitude comes first, and x and y need COORDINATE_FORMAT: planar",
              quote(word), latitude ? "latitude" : "longitude"),
          line);
    }
    return angle->hemisphere == hemispheres[1] ? -std::abs(angle->degrees) : angle->degrees;
  }

  bool planar_;
};

// OptiWindNet only prints labels, so a file may have the same one twice.
void label_turbines(const std::vector<std::string>& labels, RawInstance& raw) {
  std::unordered_set<std::string> taken;
  std::vector<int> renamed;
  for (std::string label : labels) {
    if (label.empty()) label = std::to_string(raw.size());
    if (taken.contains(label)) renamed.push_back(raw.size());
    while (!taken.insert(label).second) label += fmt::format("_{}", raw.size());
    raw.labels.push_back(std::move(label));
  }
  if (!renamed.empty())
    raw.notices.push_back("turbines whose label was taken have their position added: " +
                          raw.quote_labels(renamed));
}

void read_extents(const YamlNode& top, bool planar, const std::vector<Point>& turbines,
                  RawInstance& raw) {
  if (std::vector<Point> border = PointList(top["EXTENTS"], planar).points; !border.empty())
    raw.zones.push_back({"EXTENTS", StatedZone::Kind::kBorder, std::move(border)});
  int count = 0;
  for (const YamlNode& obstacle : top["OBSTACLES"].each()) {
    raw.zones.push_back({fmt::format("obstacle {}", ++count), StatedZone::Kind::kObstacle,
                         PointList(obstacle, planar).points});
  }
  const double width = Extent(turbines).diagonal();
  const double slack = planar ? std::min(kRoundingSlack, kSlackOfWidth * width) : kRoundingSlack;
  note_own_zones("the file's EXTENTS and OBSTACLES",
                 bend_zones_to_turbines(turbines, !planar, slack, raw), raw);
}

Claim claim_optiwindnet(const Source& source, const ReadOptions& /*options*/) {
  const std::string_view text = source.text();
  return has_yaml_key(text, "TURBINES") &&
                 (has_yaml_key(text, "SUBSTATIONS") || has_yaml_key(text, "EXTENTS"))
             ? Claim::kCertain
             : Claim::kNone;
}

RawInstance read_optiwindnet(const Source& source, const ReadOptions& options) {
  const YamlNode top = YamlNode::top_of(source, options.encoding);
  const YamlNode format = top["COORDINATE_FORMAT"];
  if (format && !is_among(lower(format->text), "planar latlon"))
    format.fail("COORDINATE_FORMAT is planar or latlon, not " + quote(format->text));
  const bool planar = lower(format->text) == "planar";
  const PointList turbines(top["TURBINES"], planar);
  const PointList stations(top["SUBSTATIONS"], planar);
  if (turbines.points.empty()) source.fail("there are no TURBINES");
  if (stations.points.empty() && options.roots.empty())
    source.fail("there are no SUBSTATIONS; add one, or make a turbine the root with " +
                mention("root"));

  RawInstance raw;
  raw.name = top["HANDLE"]->text;
  label_turbines(turbines.labels, raw);
  add_substations(stations.labels, raw);
  require_size(source, nullptr, raw.size());
  std::vector<Point> points = turbines.points;
  points.insert(points.end(), stations.points.begin(), stations.points.end());
  raw.costs =
      Metric(planar ? Metric::Kind::kEuclidean : Metric::Kind::kGeodesic, std::move(points));
  if (heeds_own_zones(options)) read_extents(top, planar, turbines.points, raw);

  const std::vector<YamlNode> models = top["TURBINE"].each();
  const auto differs = [&](const YamlNode& model) {
    return model["power_MW"]->text != models[0]["power_MW"]->text;
  };
  if (std::ranges::any_of(models, differs)) guess_equal_demands(options, raw);
  keep_leftovers(top,
                 "HANDLE OPERATOR LANDSCAPE_ANGLE COORDINATE_FORMAT TURBINE TURBINES SUBSTATIONS "
                 "EXTENTS OBSTACLES",
                 raw);
  note_idle_columns(options, raw);
  raw.included = top.included();
  return raw;
}

}  // namespace

const Reader kOptiwindnetReader = {"optiwindnet", "an OptiWindNet location", "columns",
                                   claim_optiwindnet, read_optiwindnet};

}  // namespace cmst::io
