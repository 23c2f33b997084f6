#include "core/specification.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"
#include "solve/settings.hpp"

namespace cmst::core {
namespace {

std::vector<std::string> texts_for(std::string_view option, const Arguments& arguments) {
  std::vector<std::string> texts;
  for (const auto& [name, text] : arguments) {
    if (name == option) texts.push_back(text);
  }
  return texts;
}

/// The values that the user gave for an option and that count. A switch that is off has none.
std::vector<Value> given_values(const Option& option, const Arguments& arguments,
                                std::vector<std::string>& notices) {
  std::vector<std::string> texts = texts_for(option.name, arguments);
  if (texts.size() > 1 && !option.type.repeats) {
    notices.push_back(fmt::format("{} is given {} times; the last one counts, {}",
                                  io::mention(option.name), texts.size(), io::quote(texts.back())));
    texts.erase(texts.begin(), texts.end() - 1);
  }
  std::vector<Value> values;
  for (const std::string& text : texts) {
    Value value = parse_value(option, text);
    if (option.type.kind != Type::Kind::kSwitch || value.on) values.push_back(std::move(value));
  }
  return values;
}

void deliver(const Option& option, const Value& value, Specification& specification) {
  if (const auto* const store = std::get_if<Option::Store>(&option.destination)) {
    (*store)(specification, value);
    return;
  }
  const bool is_switch = option.type.kind == Type::Kind::kSwitch;
  specification.reading.rules.more.push_back({std::string(option.name),
                                              is_switch ? "" : std::string(io::trim(value.text)),
                                              std::get<io::RuleMaker>(option.destination)});
}

/// A switch such as `no-central-arc-rule` is listed as `central_arc_rule`, with the opposite value.
std::pair<std::string, io::Report::Value> setting_of(const Option& option,
                                                     const std::vector<Value>& values) {
  using enum Type::Kind;
  std::string key(option.name);
  std::ranges::replace(key, '-', '_');
  const Type::Kind kind = option.type.kind;
  if (kind == kSwitch && key.starts_with("no_")) return {key.substr(3), values.empty()};
  if (kind == kSwitch) return {key, !values.empty()};
  if (values.empty()) return {key, std::monostate()};
  if (kind == kWhole || kind == kBytes)
    return {key, static_cast<std::int64_t>(values.back().whole)};
  if (kind == kAmount || kind == kCount || kind == kDuration || kind == kPercent)
    return {key, values.back().real};
  std::string texts;
  for (const Value& value : values) io::add_item(texts, value.text, " ");
  return {key, texts};
}

/// Refuses unknown options, and selects the algorithm that a given option is bound to.
void complete(const std::vector<const Option*>& options, Arguments& arguments) {
  for (const auto& [name, text] : Arguments(arguments)) {
    const auto found = std::ranges::find(options, name, &Option::name);
    if (found == options.end()) throw InputError("there is no option " + io::quote(name));
    const Option& option = **found;
    if (option.algorithm.empty() || !texts_for("algorithm", arguments).empty()) continue;
    if (option.type.kind != Type::Kind::kSwitch || parse_value(option, text).on)
      arguments.emplace_back("algorithm", option.algorithm);
  }
}

void require_sound_interval(const Specification& specification, const Arguments& arguments) {
  if (texts_for("checkpoint-every", arguments).empty()) return;
  const std::string needs = io::mention("checkpoint-every") + " needs ";
  if (specification.checkpoint.empty()) throw InputError(needs + io::mention("checkpoint", "FILE"));
  if (specification.checkpoint_every == 0) throw InputError(needs + "a time above 0");
}

}  // namespace

Specification specify(unsigned commands, Arguments arguments) {
  complete(options_of(commands), arguments);
  Specification specification;
  for (const Section& section : option_table()) {
    if ((section.commands & commands) == 0) continue;
    for (const Option& option : section.options) {
      std::vector<Value> values = given_values(option, arguments, specification.notices);
      if (!option.algorithm.empty() &&
          option.algorithm != name_of(specification.engine.algorithm)) {
        if (values.empty()) continue;
        specification.notices.push_back(fmt::format("{} applies only to {}",
                                                    io::mention(option.name),
                                                    io::mention("algorithm", option.algorithm)));
        continue;
      }
      if (section.subject == Section::Subject::kInstance) {
        for (const Value& value : values)
          specification.instance_arguments.emplace_back(option.name, value.text);
      }
      if (values.empty() && !option.preset.empty())
        values = {parse_value(option, std::string(option.preset))};
      for (const Value& value : values) deliver(option, value, specification);
      if (section.subject == Section::Subject::kSearch)
        specification.settings.push_back(setting_of(option, values));
    }
  }
  // A batch gives each of its runs a checkpoint.
  if (commands != kBatch) require_sound_interval(specification, arguments);
  return specification;
}

std::string_view version() { return CMST_VERSION; }

}  // namespace cmst::core
