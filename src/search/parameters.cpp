#include "search/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <optional>

#include "model/errors.hpp"

namespace cmst::search {
namespace {

// A line of the table, which handles a value of any type as a double.
struct Parameter {
  std::string_view type;
  std::string_view name;
  double least;
  double most;
  std::string_view reason;
  double (*get)(const Parameters&);
  void (*put)(Parameters&, double);

  std::string show(double value) const {
    if (type == "bool") return value == 0 ? "off" : "on";
    return fmt::format("{}", value);
  }
  std::string range() const {
    return type == "bool" ? "on or off" : show(least) + " to " + show(most);
  }
  std::optional<double> parse(std::string_view text) const {
    if (type == "bool" && (text == "on" || text == "true" || text == "True")) return 1;
    if (type == "bool" && (text == "off" || text == "false" || text == "False")) return 0;
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const bool fits = error == std::errc() && end == text.data() + text.size() && least <= value &&
                      value <= most && (type == "double" || value == std::floor(value));
    return fits ? std::optional(value) : std::nullopt;
  }
};

#define CMST_LINE(Type, name, usual, least, most, reason)           \
  {#Type,                                                           \
   #name,                                                           \
   least,                                                           \
   most,                                                            \
   reason,                                                          \
   [](const Parameters& p) { return static_cast<double>(p.name); }, \
   [](Parameters& p, double value) { p.name = static_cast<Type>(value); }},
constexpr Parameter kParameters[] = {CMST_PARAMETERS(CMST_LINE)};
#undef CMST_LINE

}  // namespace

void Parameters::set(std::string_view assignment) {
  const std::string_view name = assignment.substr(0, assignment.find('='));
  const auto* parameter = std::ranges::find(kParameters, name, &Parameter::name);
  if (parameter == std::end(kParameters)) {
    std::string names;
    for (const Parameter& known : kParameters) names.append(", ").append(known.name);
    throw InputError(fmt::format("there is no parameter '{}'; choose from{}", name, &names[1]));
  }
  const std::string_view text = assignment.substr(std::min(assignment.size(), name.size() + 1));
  const std::optional<double> value = parameter->parse(text);
  if (!value) {
    const std::string_view type = parameter->type;
    const char* kind = type == "int" ? "a whole number from " : "a number from ";
    throw InputError(fmt::format("the parameter {0} takes {1}{2}, as in {0}={3}; not '{4}'", name,
                                 type == "bool" ? "" : kind, parameter->range(),
                                 parameter->show(parameter->get({})), text));
  }
  parameter->put(*this, *value);
}

void Parameters::pack(std::vector<std::int64_t>& words) const {
  for (const Parameter& p : kParameters) words.push_back(std::bit_cast<std::int64_t>(p.get(*this)));
}

Parameters Parameters::unpack(std::span<const std::int64_t>& words) {
  Parameters values;
  for (const Parameter& p : kParameters) {
    p.put(values, std::bit_cast<double>(words.front()));
    words = words.subspan(1);
  }
  return values;
}

std::vector<Parameters::Line> Parameters::describe() const {
  std::vector<Line> lines;
  for (const Parameter& p : kParameters) {
    lines.push_back({p.name, p.show(p.get(*this)), p.range(), p.reason});
  }
  return lines;
}

}  // namespace cmst::search
