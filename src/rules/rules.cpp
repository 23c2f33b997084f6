#include "rules/rules.hpp"

#include <stdexcept>
#include <string_view>
#include <utility>

#include "rules/detours.hpp"

namespace cmst::rules {

RulePtr from_code(const RuleCode& code) {
  constexpr std::pair<std::string_view, RulePtr (*)(const RuleCode&)> kMakers[] = {
      {"max-feeders", max_feeders},
      {"max-load", max_load},
      {"max-degree", max_degree},
      {"max-roots", max_roots},
      {"opening-cost", opening_cost},
      {"min-feeder-load", min_feeder_load},
      {"balanced", balanced},
      {"links", kept_links},
      {"rings", rings},
      {"cables", cables},
      {"detours", detours},
      {"no-crossings", no_crossings}};
  for (const auto& [name, make] : kMakers) {
    if (name == code.name) return make(code);
  }
  throw std::logic_error("there is no rule '" + code.name + "'");
}

}  // namespace cmst::rules
