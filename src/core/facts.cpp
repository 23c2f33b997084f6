#include "core/facts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/text.hpp"
#include "io/write/json_text.hpp"

namespace cmst::core {

Fact word_fact(std::string label, std::string key, const std::string& word) {
  return {std::move(label), std::move(key), {word}, io::json(word)};
}

Fact number_fact(std::string label, std::string key, const std::string& number) {
  return {std::move(label), std::move(key), {number}, number == "-" ? "null" : number};
}

Fact list_fact(std::string label, std::string key, const std::vector<std::string>& items) {
  return {std::move(label), std::move(key), items, io::json_list(items)};
}

std::string to_text(const Facts& facts) {
  std::size_t width = 0;
  for (const Fact& fact : facts) width = std::max(width, fact.label.size());
  std::string lines;
  for (const Fact& fact : facts) {
    for (const std::string& text : fact.texts)
      lines += fmt::format("{:<{}}  {}\n", fact.label, width, io::printable(text));
  }
  return lines;
}

std::string to_json(const Facts& facts) {
  std::string members;
  for (const Fact& fact : facts)
    members += fmt::format("{}\"{}\": {}", members.empty() ? "" : ", ", fact.key, fact.json);
  return '{' + members + "}\n";
}

}  // namespace cmst::core
