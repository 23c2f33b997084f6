#include "io/read/sites/root_sites.hpp"

#include <fmt/format.h>

#include "io/text/header.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

// The columns that the user has chosen may be those of either file, or of both.
std::vector<std::string> choices_to_try(const std::string& columns) {
  std::string positions;
  for (const auto& [role, name] : parse_column_choices(columns)) {
    const std::string_view word = kRoleNames[static_cast<int>(role)];
    if (is_among(word, "x y lat lon")) add_item(positions, fmt::format("{}={}", word, name), ",");
  }
  std::vector<std::string> choices = {columns};
  if (positions != columns) choices.push_back(positions);
  if (!positions.empty()) choices.emplace_back();
  return choices;
}

}  // namespace

ReadOptions options_for_terminals(ReadOptions options) {
  if (!options.roots_file.empty()) options.roots.clear();
  return options;
}

std::shared_ptr<RawInstance> read_roots(
    const ReadOptions& options, const std::function<RawInstance(const ReadOptions&)>& read) {
  ReadOptions own;
  own.only_roots = true;
  own.roots = options.roots;
  own.encoding = options.encoding;
  own.decimal_mark = options.decimal_mark;
  if (options.crs == "none") own.crs = options.crs;
  const std::vector<std::string> choices = choices_to_try(options.columns);
  for (auto choice = choices.begin();; ++choice) {
    own.columns = *choice;
    try {
      auto roots = std::make_shared<RawInstance>(read(own));
      roots->roots = roots->chosen_roots(*roots->texts.front(), own);
      return roots;
    } catch (const InputError&) {
      if (choice + 1 == choices.end()) throw;
    }
  }
}

}  // namespace cmst::io
