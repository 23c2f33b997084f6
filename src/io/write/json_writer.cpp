// The result as JSON. A JSON library would pass costs through a double, which has too few digits.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/branches.hpp"
#include "io/cost_split.hpp"
#include "io/describe.hpp"
#include "io/electrical.hpp"
#include "io/text/decimal.hpp"
#include "io/text/text.hpp"
#include "io/write/json_text.hpp"
#include "io/write/write_report.hpp"
#include "model/rings.hpp"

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

std::string json_cost_by_kind(const Dataset& dataset, const Tree& tree) {
  std::string members;
  for (const auto& [kind, cost] : split_cost(dataset, tree))
    add_item(members, json(kind) + ": " + format_cost(dataset, cost));
  return tree.exists() ? '{' + members + '}' : "null";
}

std::string json_phases(const std::vector<Report::Phase>& phases) {
  std::vector<std::string> members;
  members.reserve(phases.size());
  for (const auto& [name, seconds, work, calls, count, counted] : phases) {
    members.push_back(
        fmt::format(R"({}: {{"seconds": {}, "work": {:.0f}, "calls": {}{}}})", json(name),
                    json_seconds(seconds), work, calls,
                    counted.empty() ? "" : fmt::format(", {}: {}", json(counted), count)));
  }
  return enclose('{', members, '}');
}

std::vector<std::string> json_settings(const Report::Settings& settings) {
  std::vector<std::string> members;
  members.reserve(settings.size());
  for (const auto& [key, value] : settings)
    members.push_back(json(key) + ": " + std::visit(SettingAsJson(), value));
  return members;
}

std::string json_run(const Report::Run& run) {
  const auto if_recorded = [&run](const std::string& value) {
    return run.recorded() ? value : "null";
  };
  std::string settings;
  for (const std::string& member : json_settings(run.settings)) add_item(settings, member);
  return fmt::format(R"({{"version": {}, "ranks": {}, "threads": {}, "nodes": {}, "seconds": {}, )"
                     R"("cpu_seconds": {}, "work": {}, "settings": {}}})",
                     if_recorded(json(run.version)), if_recorded(std::to_string(run.ranks)),
                     if_recorded(std::to_string(run.threads)), run.nodes, json_seconds(run.seconds),
                     if_recorded(json_seconds(run.cpu_seconds)),
                     if_recorded(fmt::format("{:.0f}", run.work)),
                     if_recorded('{' + settings + '}'));
}

std::optional<std::string> json_electrical(const Dataset& dataset, const Tree& tree) {
  if (!has_datasheet(dataset)) return std::nullopt;
  const std::optional<ElectricalResult> result =
      electrical_result(dataset, outline(dataset.problem, tree));
  if (!result) return std::nullopt;
  return enclose('{',
                 {R"("cable_cost": )" + json_cost(dataset, result->cable_cost),
                  R"("loss_cost": )" + json_cost(dataset, result->loss_cost),
                  R"("losses_kw": )" + json(result->lost_kilowatts),
                  fmt::format(R"("voltage_drop": {{"volts": {}, "percent": {}, "site": {}}})",
                              json(result->drop_volts), json(100 * result->drop_share),
                              json(dataset.labels[result->drop_at]))},
                 '}');
}

}  // namespace

std::string rules_as_json(const Dataset& dataset) {
  std::string members;
  for (auto [name, value] : dataset.rules) {
    std::ranges::replace(name, '-', '_');
    const std::optional<Decimal> number = parse_decimal(value);
    add_item(members, fmt::format("{}: {}", json(name),
                                  value.empty() ? "true"
                                  : number      ? json(number->value())
                                                : json(value)));
  }
  return '{' + members + '}';
}

std::string to_json(const Dataset& dataset, const Report& report) {
  std::vector<std::string> edges;
  std::vector<std::string> closing;
  for (const Branch& branch : outline(dataset.problem, report.tree)) {
    std::string edge = '{' + json_members(dataset, branch);
    if (has_datasheet(dataset)) edge += R"(, "current": )" + json(current_in(dataset, branch));
    if (has_routes(dataset))
      edge += R"(, "route": )" + json(dataset.route(branch.parent, branch.child));
    (branch.closing ? closing : edges).push_back(edge + '}');
  }
  std::vector<std::string> runs(report.runs.size());
  std::ranges::transform(report.runs, runs.begin(), json_run);
  std::vector<std::string> history;
  for (const Report::Milestone& step : report.history) {
    history.push_back(fmt::format(R"({{"seconds": {}, "lower_bound": {}, "cost": {}}})",
                                  json_seconds(step.seconds), json_cost(dataset, step.lower_bound),
                                  json_cost(dataset, step.cost)));
  }
  std::vector<std::string> guesses;
  for (const Guess& guess : dataset.guesses) guesses.push_back(json(guess.text()));

  std::vector<std::string> members;
  const auto add = [&members](std::string_view key, const std::string& value) {
    members.push_back(json(key) + ": " + value);
  };
  add("format", std::to_string(kResultFormat));
  add("version", json(report.version));
  add("status", json(report.status));
  add("cost", json_cost(dataset, report.tree.cost));
  add("cost_by_kind", json_cost_by_kind(dataset, report.tree));
  add("lower_bound", json_cost(dataset, report.lower_bound));
  add("gap",
      report.tree.exists() ? json(relative_gap(report.tree.cost, report.lower_bound)) : "null");
  add("root_bound", report.root_bound
                        ? json(*report.root_bound / std::pow(10.0, dataset.cost_decimals))
                        : "null");
  add("instance", json(dataset.name));
  add("fingerprint", json(input_fingerprint(dataset)));
  add("capacity", format_load(dataset, dataset.problem.capacity()));
  add("root", json(dataset.labels[kRoot]));
  add("roots", json_list(std::span(dataset.labels).first(dataset.problem.roots())));
  add("terminals", std::to_string(dataset.problem.terminals()));
  add("decimals", std::to_string(dataset.cost_decimals));
  add("rules", rules_as_json(dataset));
  add("algorithm", json(report.algorithm));
  add("ranks", std::to_string(report.ranks));
  add("threads", std::to_string(report.threads));
  add("nodes", std::to_string(report.nodes));
  add("seconds", json_seconds(report.seconds));
  add("cpu_seconds", json_seconds(report.cpu_seconds));
  add("edges", enclose('[', edges, ']'));
  if (has_rings(dataset.problem)) add("closing_edges", enclose('[', closing, ']'));
  if (const auto electrical = json_electrical(dataset, report.tree)) add("electrical", *electrical);
  add("settings", enclose('{', json_settings(report.settings), '}'));
  add("runs", enclose('[', runs, ']'));
  add("history", enclose('[', history, ']'));
  if (report.phases) add("stats", json_phases(*report.phases));
  add("notices", json_notices(dataset, report.notices));
  add("guesses", enclose('[', guesses, ']'));
  return enclose('{', members, '}', "") + '\n';
}

}  // namespace cmst::io
