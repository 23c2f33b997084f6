// The only use of yaml-cpp. Its events, unlike its tree, let the limits stop it early.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "io/document/node.hpp"
#include "io/text/text.hpp"

#ifdef CMST_HAVE_YAML_CPP
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

namespace cmst::io {
namespace {

constexpr std::size_t kMaxYamlBytes = std::size_t{16} << 20;

class YamlEvents : public YAML::EventHandler {
 public:
  explicit YamlEvents(const Source& source) : builder(source), source_(source) {}

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add({.line = mark.line + 1}, anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    add({.kind = DataNode::Kind::kText,
         .included = tag == "!include",
         .line = mark.line + 1,
         .text = value},
        anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto known = anchors_.find(anchor);
    if (known == anchors_.end())
      fail_at(source_.path(), mark.line + 1, "an alias stands within what it names");
    builder.add(known->second);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    builder.open(DataNode::Kind::kList, mark.line + 1);
    open_.push_back(anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    builder.open(DataNode::Kind::kMap, mark.line + 1);
    open_.push_back(anchor);
  }
  void OnSequenceEnd() override {
    remember(builder.close(), open_.back());
    open_.pop_back();
  }
  void OnMapEnd() override { OnSequenceEnd(); }

  NodeBuilder builder;

 private:
  void add(DataNode node, YAML::anchor_t anchor) {
    const NodePointer shared = std::make_shared<const DataNode>(std::move(node));
    builder.add(shared);
    remember(shared, anchor);
  }
  void remember(const NodePointer& node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = node;
  }

  const Source& source_;
  std::vector<YAML::anchor_t> open_;
  std::map<YAML::anchor_t, NodePointer> anchors_;
};

// The scanner takes in all of a run of opening brackets before it reports the first.
void require_few_open_brackets(const Source& source) {
  constexpr int kWithThoseInText = 100 * kMaxNesting;
  int depth = 0;
  for (const char& c : source.text()) {
    depth = std::max(0, depth + (c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0));
    if (depth > kWithThoseInText) {
      source.fail(&c, fmt::format("the document nests past the limit of {} levels", kMaxNesting));
    }
  }
}

}  // namespace

NodePointer parse_yaml(const Source& source) {
  if (source.text().size() > kMaxYamlBytes) {
    source.fail(
        fmt::format("the file is larger than the limit of {} MiB for YAML", kMaxYamlBytes >> 20U));
  }
  require_few_open_brackets(source);
  std::istringstream stream{std::string(source.text())};
  YamlEvents first(source);
  YamlEvents second(source);
  try {
    YAML::Parser parser(stream);
    parser.HandleNextDocument(first);
    parser.HandleNextDocument(second);
  } catch (const YAML::Exception& error) {
    fail_at(source.path(), error.mark.line + 1, "not valid YAML: " + printable(error.msg));
  }
  if (const NodePointer more = second.builder.finish(); *more) {
    fail_at(source.path(), more->line, "a second YAML document starts here; keep one in a file");
  }
  return first.builder.finish();
}

}  // namespace cmst::io
#else
cmst::io::NodePointer cmst::io::parse_yaml(const Source& source) {
  source.fail("this cmst was built without yaml-cpp, which YAML needs");
}
#endif
