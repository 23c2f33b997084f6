#include "io/document/node.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

const DataNode& null_node() {
  static const DataNode kNull;
  return kNull;
}

}  // namespace

const DataNode& DataNode::operator[](std::string_view key) const {
  const auto own = std::ranges::find(keys, key);
  if (own != keys.end()) return *items[own - keys.begin()];
  // YAML's merge key lends the members of another map, or of several.
  const auto merge = std::ranges::find(keys, "<<");
  if (merge == keys.end()) return null_node();
  const DataNode& lender = *items[merge - keys.begin()];
  for (std::size_t i = 0; lender.is_list() && i < lender.items.size(); ++i) {
    if (const DataNode& found = lender.at(i)[key]) return found;
  }
  return lender[key];
}

const DataNode& DataNode::at(std::size_t index) const {
  return is_list() && index < items.size() ? *items[index] : null_node();
}

void fail_at(const std::string& path, int line, std::string_view cause) {
  throw InputError(
      fmt::format("{}{}: {}", printable(path), line > 0 ? fmt::format(":{}", line) : "", cause));
}

}  // namespace cmst::io
