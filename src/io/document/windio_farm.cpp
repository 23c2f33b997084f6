#include "io/document/windio_farm.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <map>

#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// Also what ends a circle of files that include each other.
constexpr int kMaxIncludes = 64;

}  // namespace

struct WindioNode::Files {
  std::string encoding;
  std::string top;
  std::map<std::string, NodePointer> documents;
  std::vector<std::string> included;
  int followed = 0;
};

bool WindioNode::is_in(const Source& source) {
  const std::string_view text = source.text();
  return has_yaml_key(text, "layouts") || has_yaml_key(text, "wind_farm") ||
         has_yaml_key(text, "electrical_collection_array");
}

WindioNode WindioNode::farm_in(const Source& source, const std::string& encoding) {
  const auto files = std::make_shared<Files>();
  files->encoding = encoding;
  files->top = source.path();
  const auto& [path, document] = *files->documents.emplace(source.path(), parse_yaml(source)).first;
  const WindioNode top(files, &path, document.get());
  return (*top)["wind_farm"] ? top["wind_farm"] : top;
}

WindioNode WindioNode::site() const {
  const auto& [path, document] = *files_->documents.find(files_->top);
  return WindioNode(files_, &path, document.get())["site"];
}

WindioNode WindioNode::follow(const DataNode& node) const {
  WindioNode here(files_, path_, &node);
  if (!node.included) return here;
  if (node.text.find("://") != std::string::npos || node.text.starts_with("//")) {
    here.fail(fmt::format("!include {} names a network address; only local files are read",
                          quote(node.text)));
  }
  const std::filesystem::path path = std::filesystem::path(*path_).parent_path() / node.text;
  std::error_code error;
  if (!is_among(lower(path.extension().string()), ".yaml .yml")) {
    here.fail(fmt::format("!include {} is needed, but only .yaml and .yml files are read",
                          quote(node.text)));
  }
  if (!std::filesystem::is_regular_file(path, error)) {
    here.fail(fmt::format("!include names {}, which is no file", quote(path.string())));
  }
  if (++files_->followed > kMaxIncludes) {
    here.fail(fmt::format("!include is past the limit of {} uses; do the files include each other?",
                          kMaxIncludes));
  }
  const std::string name = path.lexically_normal();
  if (!files_->documents.contains(name)) {
    files_->documents.emplace(name, parse_yaml(Source(name, map_file(path), files_->encoding)));
    files_->included.push_back(path);
  }
  const auto& [its_path, document] = *files_->documents.find(name);
  return WindioNode(files_, &its_path, document.get()).follow(*document);
}

std::vector<WindioNode> WindioNode::each() const {
  if (!node_->is_list()) return *this ? std::vector{*this} : std::vector<WindioNode>();
  std::vector<WindioNode> items;
  items.reserve(node_->items.size());
  for (const NodePointer& item : node_->items) items.push_back(follow(*item));
  return items;
}

std::vector<std::pair<std::string, WindioNode>> WindioNode::layouts() const {
  const WindioNode all = (*this)["layouts"];
  std::vector<std::pair<std::string, WindioNode>> found;
  if (all->is_map() && !(*all)["coordinates"]) {
    for (std::size_t i = 0; i < all->keys.size(); ++i)
      found.emplace_back(all->keys[i], all.follow(*all->items[i]));
  } else {
    for (const WindioNode& layout : all.each())
      found.emplace_back(std::to_string(found.size() + 1), layout);
  }
  return found;
}

std::vector<std::string> WindioNode::identifiers() const {
  std::vector<std::string> names;
  for (const WindioNode& name :
       (*this)[(*node_)["identifiers"] ? "identifiers" : "turbine_identifiers"].each()) {
    names.push_back(compose_accents(trim(name->text)));
    if (names.back().empty()) name.fail("a turbine's identifier is empty");
  }
  return names;
}

const std::vector<std::string>& WindioNode::included() const { return files_->included; }

void WindioNode::fail(std::string_view cause) const { fail_at(*path_, node_->line, cause); }

}  // namespace cmst::io
