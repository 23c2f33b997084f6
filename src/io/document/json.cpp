// The only use of nlohmann/json. Its own tree would pass each number through a double.

#include <nlohmann/json.hpp>

#include "io/document/node.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

class JsonEvents : public nlohmann::json_sax<nlohmann::json> {
 public:
  JsonEvents(const Source& source, NodeBuilder& builder) : source_(source), builder_(builder) {}

  bool null() override { return add(DataNode::Kind::kNull, ""); }
  bool boolean(bool flag) override { return add(DataNode::Kind::kText, flag ? "true" : "false"); }
  bool binary(binary_t& /*bytes*/) override { return null(); }
  bool number_integer(number_integer_t number) override {
    return add(DataNode::Kind::kNumber, std::to_string(number));
  }
  bool number_unsigned(number_unsigned_t number) override {
    return add(DataNode::Kind::kNumber, std::to_string(number));
  }
  bool number_float(number_float_t /*number*/, const string_t& text) override {
    return add(DataNode::Kind::kNumber, text);
  }
  bool string(string_t& text) override {
    return add(DataNode::Kind::kText, compose_accents(trim(text)));
  }
  bool key(string_t& name) override { return add(DataNode::Kind::kText, name); }
  bool start_object(std::size_t /*size*/) override { return open(DataNode::Kind::kMap); }
  bool start_array(std::size_t /*size*/) override { return open(DataNode::Kind::kList); }
  bool end_object() override { return builder_.close() != nullptr; }
  bool end_array() override { return end_object(); }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string_view text = source_.text();
    std::string_view cause = error.what();
    cause =
        cause.substr(cause.find(" - ") == std::string_view::npos ? 0 : cause.find(" - ") + 3, 120);
    source_.fail(&text[std::min(position, text.size()) - 1], "not valid JSON: " + printable(cause));
  }

 private:
  bool add(DataNode::Kind kind, std::string text) {
    builder_.add(std::make_shared<const DataNode>(DataNode{.kind = kind, .text = std::move(text)}));
    return true;
  }
  bool open(DataNode::Kind kind) {
    builder_.open(kind, 0);
    return true;
  }

  const Source& source_;
  NodeBuilder& builder_;
};

}  // namespace

NodePointer parse_json(const Source& source) {
  NodeBuilder builder(source);
  JsonEvents events(source, builder);
  const std::string_view text = source.text();
  nlohmann::json::sax_parse(text.begin(), text.end(), &events);
  return builder.finish();
}

}  // namespace cmst::io
