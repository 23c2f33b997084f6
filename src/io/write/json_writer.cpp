// The result as JSON. A JSON library would pass costs through a double, which has too few digits.

#include <fmt/format.h>

#include <cmath>

#include "io/branches.hpp"
#include "io/describe.hpp"
#include "io/write/json_text.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

constexpr int kResultFormat = 1;

struct SettingAsJson {
  std::string operator()(std::monostate /*unset*/) const { return "null"; }
  std::string operator()(bool flag) const { return flag ? "true" : "false"; }
  std::string operator()(std::int64_t number) const { return std::to_string(number); }
  std::string operator()(double number) const { return json(number); }
  std::string operator()(const std::string& text) const { return json(text); }
};

std::string json_seconds(double seconds) { return json(std::round(seconds * 1e6) / 1e6); }

}  // namespace

std::string to_json(const Dataset& dataset, const Report& report) {
  const auto cost = [&dataset](Cost value) {
    return value == kNoTree ? "null" : format_cost(dataset, value);
  };
  std::vector<std::string> edges;
  for (const Branch& branch : outline(dataset.problem, report.tree)) {
    std::string edge = '{' + json_members(dataset, branch);
    if (has_zones(dataset))
      edge += R"(, "route": )" + json(dataset.route(branch.parent, branch.child));
    edges.push_back(edge + '}');
  }
  std::string roots;
  for (Vertex v = 0; v < dataset.problem.roots(); ++v) {
    roots.append(v == 0 ? "" : ", ").append(json(dataset.labels[v]));
  }
  std::vector<std::string> settings;
  for (const auto& [key, value] : report.settings) {
    settings.push_back(json(key) + ": " + std::visit(SettingAsJson(), value));
  }
  std::vector<std::string> history;
  for (const Report::Milestone& step : report.history) {
    history.push_back(fmt::format(R"({{"seconds": {}, "lower_bound": {}, "cost": {}}})",
                                  json_seconds(step.seconds), cost(step.lower_bound),
                                  cost(step.cost)));
  }
  std::vector<std::string> notices;
  for (const std::string& notice : dataset.notices) notices.push_back(json(notice));
  std::vector<std::string> guesses;
  for (const auto& [choice, remedy] : dataset.guesses)
    guesses.push_back(json(choice + "; " + remedy));

  std::vector<std::string> members;
  const auto add = [&members](std::string_view key, const std::string& value) {
    members.push_back(json(key) + ": " + value);
  };
  add("format", std::to_string(kResultFormat));
  add("status", json(report.status));
  add("cost", cost(report.tree.cost));
  add("lower_bound", cost(report.lower_bound));
  add("gap",
      report.tree.exists() ? json(relative_gap(report.tree.cost, report.lower_bound)) : "null");
  add("instance", json(dataset.name));
  add("capacity", format_load(dataset, dataset.problem.capacity()));
  add("root", json(dataset.labels[kRoot]));
  add("roots", '[' + roots + ']');
  add("terminals", std::to_string(dataset.problem.terminals()));
  add("decimals", std::to_string(dataset.cost_decimals));
  add("algorithm", json(report.algorithm));
  add("ranks", std::to_string(report.ranks));
  add("nodes", std::to_string(report.nodes));
  add("seconds", json_seconds(report.seconds));
  add("edges", enclose('[', edges, ']'));
  add("settings", enclose('{', settings, '}'));
  add("history", enclose('[', history, ']'));
  add("notices", enclose('[', notices, ']'));
  add("guesses", enclose('[', guesses, ']'));
  return enclose('{', members, '}', "") + '\n';
}

}  // namespace cmst::io
