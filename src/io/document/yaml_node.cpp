#include "io/document/yaml_node.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <map>

#include "io/text/files.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// Also what ends a circle of files that include each other.
constexpr int kMaxIncludes = 1000;
// A part that is read item by item is shorter. Such a list takes 32 bytes an item.
constexpr std::size_t kMostItems = 200'000;

}  // namespace

struct YamlNode::Files {
  std::string encoding;
  std::map<std::string, NodePointer> documents;
  std::vector<std::string> included;
  int followed = 0;
  std::int64_t values = 0;
};

bool may_be_yaml(std::string_view text) {
  std::string_view line;
  while (!text.empty() && (line.empty() || line[0] == '#' || line.starts_with("```")))
    line = trim(take_line(text));
  return take_any(line, {"---", "%", "- ", "{", "[", "!", "&"}) || line == "-" ||
         contains(line, ':');
}

bool has_yaml_key(std::string_view text, std::string_view key) {
  if (!may_be_yaml(text)) return false;
  const std::size_t first_brace = text.find('{');
  for (std::size_t at = text.find(key); at != std::string_view::npos; at = text.find(key, at + 1)) {
    std::string_view after = text.substr(at + key.size());
    take_while(after, " \"'");
    if (!after.starts_with(':')) continue;
    const std::size_t before = text.substr(0, at).find_last_not_of(" \t\"'-");
    if (before == std::string_view::npos || text[before] == '\n' || text[before] == '{')
      return true;
    if (text[before] == ',' && first_brace < before) return true;
  }
  return false;
}

YamlNode YamlNode::top_of(const Source& source, const std::string& encoding) {
  const auto files = std::make_shared<Files>();
  files->encoding = encoding;
  const bool json = lower(source.path()).ends_with(".json");
  const auto& [path, document] =
      *files->documents
           .emplace(source.path(), json ? parse_json(source) : parse_yaml(source, files->values))
           .first;
  return YamlNode(files, &path, document.get()).follow(*document);
}

YamlNode YamlNode::follow(const DataNode& node) const {
  YamlNode here(files_, path_, &node);
  if (!node.included) return here;
  if (contains(node.text, "://") || node.text.starts_with("//")) {
    here.fail(fmt::format("!include {} names a network address; only local files are read",
                          quote(node.text)));
  }
  const std::filesystem::path path = std::filesystem::path(*path_).parent_path() / node.text;
  std::error_code error;
  if (!is_among(extension_of(path), ".yaml .yml")) {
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
    files_->documents.emplace(
        name, parse_yaml(Source(name, map_file(path), files_->encoding), files_->values));
    files_->included.push_back(path);
  }
  const auto& [its_path, document] = *files_->documents.find(name);
  return YamlNode(files_, &its_path, document.get()).follow(*document);
}

std::vector<YamlNode> YamlNode::each() const {
  if (size() > kMostItems)
    fail(fmt::format("the list is longer than the limit of {} items", kMostItems));
  std::vector<YamlNode> items;
  items.reserve(size());
  for (std::size_t i = 0; i < size(); ++i) items.push_back(at(i));
  return items;
}

const std::vector<std::string>& YamlNode::included() const { return files_->included; }

void YamlNode::fail(std::string_view cause, int lines_below) const {
  fail_at(*path_, node_->line + lines_below, cause);
}

}  // namespace cmst::io
