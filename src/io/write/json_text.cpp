#include "io/write/json_text.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/describe.hpp"
#include "io/text/text.hpp"

namespace cmst::io {

std::string json(std::string_view text) {
  std::string result = "\"";
  while (!text.empty()) {
    const char* const first = text.data();
    const char32_t character = take_character(text);
    if (character == kNotUtf8) {
      result += "\\ufffd";
    } else if (is_control(character)) {
      result += fmt::format("\\u{:04x}", static_cast<unsigned>(character));
    } else {
      if (character == '"' || character == '\\') result += '\\';
      result.append(first, text.data());
    }
  }
  return result + '"';
}

std::string json(double number) {
  if (!std::isfinite(number)) return "null";
  const std::string text = fmt::format("{}", number);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string json(Point point) { return fmt::format("[{}, {}]", json(point.x), json(point.y)); }

std::string json(const std::vector<Point>& points) {
  std::string text = "[";
  for (const Point& point : points) text.append(text.size() > 1 ? ", " : "").append(json(point));
  return text + ']';
}

std::string json_list(std::span<const std::string> texts) {
  std::string list;
  for (const std::string& text : texts) add_item(list, json(text));
  return '[' + list + ']';
}

std::string json_cost(const Dataset& dataset, Cost cost) {
  return cost == kNoTree ? "null" : format_cost(dataset, cost);
}

std::string json_notices(const Dataset& dataset, const std::vector<std::string>& more) {
  std::vector<std::string> notices = dataset.notices;
  notices.insert(notices.end(), more.begin(), more.end());
  for (std::string& notice : notices) notice = json(notice);
  return enclose('[', notices, ']');
}

std::string json_members(const Dataset& dataset, const PricedEdge& edge) {
  std::string text =
      fmt::format(R"("parent": {}, "child": {}, "cost": {}, "load": {})",
                  json(dataset.labels[edge.parent]), json(dataset.labels[edge.child]),
                  json_cost(dataset, edge.cost), format_load(dataset, edge.load));
  if (has_lengths(dataset) && edge.cost != kNoEdge) text += R"(, "length": )" + json(edge.length);
  if (edge.cable != nullptr) text += R"(, "cable": )" + json(edge.cable->name);
  if (dataset.edge_terms().keeps(edge.parent, edge.child)) text += R"(, "kept": true)";
  if (dataset.streets) text += R"(, "path": )" + json_list(dataset.path(edge.parent, edge.child));
  return text;
}

std::string json_members(const Dataset& dataset, const Branch& branch) {
  const double length = has_lengths(dataset) ? dataset.length(branch.parent, branch.child) : 0;
  return json_members(dataset, PricedEdge{branch.parent, branch.child, branch.load, branch.cost,
                                          length, cable_of(dataset, branch)});
}

std::string enclose(char open, const std::vector<std::string>& items, char close,
                    std::string_view indent) {
  std::string result(1, open);
  for (const std::string& item : items) {
    result += fmt::format("{}\n{}  {}", result.size() > 1 ? "," : "", indent, item);
  }
  if (!items.empty()) result.append("\n").append(indent);
  return result + close;
}

}  // namespace cmst::io
