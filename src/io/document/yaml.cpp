// The only use of LibYAML. It looks ahead by a line at most, so the limits can stop it early.

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "io/document/node_builder.hpp"
#include "io/text/decimal.hpp"
#include "io/text/text.hpp"

#ifdef CMST_HAVE_LIBYAML
#include <yaml.h>

namespace cmst::io {
namespace {

constexpr std::size_t kMaxYamlBytes = std::size_t{16} << 20;
// So many bytes take about as long to scan as a value does.
constexpr std::int64_t kBytesScannedPerValue = 32;
// The parser compares each %TAG directive with all earlier ones.
constexpr int kMostTagDirectives = 100;

std::string_view view_of(const yaml_char_t* text) {
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

// Without the fence of a Markdown block around it, but with all its line numbers.
std::string_view unfenced(std::string_view text) {
  if (!text.starts_with("```")) return text;
  text.remove_prefix(std::min(text.find('\n'), text.size()));
  return text.substr(0, text.rfind("\n```"));
}

class YamlParser {
 public:
  YamlParser(const Source& source, std::int64_t& values)
      : source_(source), builder_(source, values) {
    if (yaml_parser_initialize(&parser_) == 0) throw std::bad_alloc();
    const std::string_view text = unfenced(source.text());
    yaml_parser_set_input_string(&parser_, reinterpret_cast<const unsigned char*>(text.data()),
                                 text.size());
  }
  YamlParser(const YamlParser&) = delete;
  YamlParser& operator=(const YamlParser&) = delete;
  ~YamlParser() {
    yaml_event_delete(&event_);
    yaml_parser_delete(&parser_);
  }

  NodePointer parse() {
    builder_.charge(std::ssize(source_.text()) / kBytesScannedPerValue);
    while (event_.type != YAML_STREAM_END_EVENT) {
      yaml_event_delete(&event_);
      if (yaml_parser_parse(&parser_, &event_) == 0) fail_to_parse();
      take_event();
    }
    return builder_.finish();
  }

 private:
  int line() const { return static_cast<int>(event_.start_mark.line) + 1; }
  [[noreturn]] void fail(std::string_view cause) const { fail_at(source_.path(), line(), cause); }

  [[noreturn]] void fail_to_parse() const {
    if (parser_.error == YAML_MEMORY_ERROR) throw std::bad_alloc();
    const std::string_view text = unfenced(source_.text());
    std::string cause = fmt::format("not valid YAML: {}", parser_.problem);
    if (parser_.error == YAML_READER_ERROR)
      source_.fail(&text[std::min(parser_.problem_offset, text.size() - 1)], cause);
    if (parser_.context != nullptr)
      cause += fmt::format(", {} from line {}", parser_.context, parser_.context_mark.line + 1);
    fail_at(source_.path(), static_cast<int>(parser_.problem_mark.line) + 1, cause);
  }

  void take_event() {
    switch (event_.type) {
      case YAML_SCALAR_EVENT:
        return add_scalar();
      case YAML_ALIAS_EVENT:
        return add_alias(std::string(view_of(event_.data.alias.anchor)));
      case YAML_SEQUENCE_START_EVENT:
        return open(DataNode::Kind::kList, event_.data.sequence_start.anchor);
      case YAML_MAPPING_START_EVENT:
        return open(DataNode::Kind::kMap, event_.data.mapping_start.anchor);
      case YAML_SEQUENCE_END_EVENT:
      case YAML_MAPPING_END_EVENT:
        remember(open_anchors_.back(), builder_.close());
        return open_anchors_.pop_back();
      default:
        return;
    }
  }

  // An empty document before or after the real one does no harm.
  void require_one_document() {
    if (open_anchors_.empty() && std::exchange(started_, true))
      fail("a second YAML document starts here; keep one in a file");
  }

  void open(DataNode::Kind kind, const yaml_char_t* anchor) {
    require_one_document();
    builder_.open(kind, line());
    open_anchors_.emplace_back(view_of(anchor));
  }

  void add_scalar() {
    const auto& scalar = event_.data.scalar;
    const std::string_view text(view_of(scalar.value).data(), scalar.length);
    const bool plain = scalar.style == YAML_PLAIN_SCALAR_STYLE && scalar.tag == nullptr;
    const bool numeric = plain && !text.empty() && is_digit(text.back());
    const bool null = plain && !numeric && (text.empty() || is_among(text, "~ null Null NULL"));
    if (null && open_anchors_.empty()) return builder_.charge(1);
    require_one_document();
    // The text of a block starts on the line after its sign.
    DataNode node{.line = line() + (scalar.style == YAML_LITERAL_SCALAR_STYLE ? 1 : 0)};
    if (!null) {
      node.kind = numeric && is_count(text) ? DataNode::Kind::kNumber : DataNode::Kind::kText;
      node.included = view_of(scalar.tag) == "!include";
      node.text = text;
    }
    remember(view_of(scalar.anchor), builder_.add(std::move(node), scalar.anchor != nullptr));
  }

  void add_alias(const std::string& anchor) {
    const auto known = anchors_.find(anchor);
    if (known != anchors_.end()) return builder_.repeat(known->second);
    fail(contains(open_anchors_, anchor)
             ? "an alias stands within what it names"
             : fmt::format("the alias {} has no anchor before it", quote(anchor)));
  }

  void remember(std::string_view anchor, const DataNode* node) {
    if (anchor.empty()) return;
    builder_.charge(2);
    anchors_[std::string(anchor)] = node;
  }

  const Source& source_;
  NodeBuilder builder_;
  yaml_parser_t parser_{};
  yaml_event_t event_{};
  bool started_ = false;
  std::vector<std::string> open_anchors_;
  std::unordered_map<std::string, const DataNode*> anchors_;
};

}  // namespace

NodePointer parse_yaml(const Source& source, std::int64_t& values) {
  const std::string_view text = source.text();
  if (text.size() > kMaxYamlBytes) {
    source.fail(
        fmt::format("the file is larger than the limit of {} MiB for YAML", kMaxYamlBytes >> 20U));
  }
  int directives = 0;
  for (auto at = text.find("%TAG"); at != std::string_view::npos; at = text.find("%TAG", at + 1)) {
    if (++directives > kMostTagDirectives)
      source.fail(&text[at], "there are too many %TAG directives");
  }
  return YamlParser(source, values).parse();
}

}  // namespace cmst::io
#else
cmst::io::NodePointer cmst::io::parse_yaml(const Source& source, std::int64_t& /*values*/) {
  source.fail("this cmst was built without LibYAML, which YAML needs");
}
#endif
