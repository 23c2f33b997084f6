// The only use of nlohmann/json. Its own tree would pass each number through a double.

#include <algorithm>
#include <nlohmann/json.hpp>

#include "io/document/node_builder.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

class JsonEvents : public nlohmann::json_sax<nlohmann::json> {
 public:
  JsonEvents(const Source& source, std::string_view text, NodeBuilder& builder)
      : source_(source), text_(text), builder_(builder) {}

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
  bool end_object() override {
    builder_.close();
    return true;
  }
  bool end_array() override { return end_object(); }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    std::string_view cause = error.what();
    cause = cause.substr(contains(cause, " - ") ? cause.find(" - ") + 3 : 0, 120);
    const std::string_view before = text_.substr(0, std::min(position, text_.size()) - 1);
    fail_at(source_.path(), 1 + static_cast<int>(std::ranges::count(before, '\n')),
            "not valid JSON: " + printable(cause));
  }

 private:
  bool add(DataNode::Kind kind, std::string text) {
    builder_.add({.kind = kind, .text = std::move(text)});
    return true;
  }
  bool open(DataNode::Kind kind) {
    builder_.open(kind, 0);
    return true;
  }

  const Source& source_;
  std::string_view text_;
  NodeBuilder& builder_;
};

std::string without_nan_and_infinity(std::string_view text) {
  std::string plain;
  for (bool in_string = false; !text.empty();) {
    if (!in_string && take_any(text, {"NaN", "-NaN"})) {
      plain += "null";
    } else if (const bool minus = text[0] == '-';
               !in_string && take_any(text, {"Infinity", "-Infinity"})) {
      plain += minus ? R"("-Infinity")" : R"("Infinity")";
    } else {
      in_string = in_string != (text[0] == '"');
      const std::string_view taken = text.substr(0, text[0] == '\\' ? 2 : 1);
      plain += taken;
      text.remove_prefix(taken.size());
    }
  }
  return plain;
}

}  // namespace

NodePointer parse_json(const Source& source) {
  std::string_view text = source.text();
  std::string plain;
  if (contains(text, "NaN") || contains(text, "Infinity"))
    text = plain = without_nan_and_infinity(text);
  std::int64_t values = 0;
  NodeBuilder builder(source, values);
  JsonEvents events(source, text, builder);
  nlohmann::json::sax_parse(text.begin(), text.end(), &events);
  return builder.finish();
}

}  // namespace cmst::io
