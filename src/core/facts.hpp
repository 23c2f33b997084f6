#pragma once

// What `status` and `inspect` answer: a list of facts, for people or as JSON.

#include <string>
#include <vector>

namespace cmst::core {

struct Fact {
  /// The start of its line for people, and its key in JSON.
  std::string label;
  std::string key;
  /// People get a line for each text, and so none for an empty list.
  std::vector<std::string> texts;
  std::string json;
};
using Facts = std::vector<Fact>;

Fact word_fact(std::string label, std::string key, const std::string& word);
/// The number "-" is null in JSON.
Fact number_fact(std::string label, std::string key, const std::string& number);
Fact list_fact(std::string label, std::string key, const std::vector<std::string>& items);

/// Each ends in a newline.
std::string to_text(const Facts& facts);
std::string to_json(const Facts& facts);

}  // namespace cmst::core
