#include <nlohmann/json.hpp>

#include "io/describe.hpp"
#include "io/read_tree/stated_tree.hpp"
#include "io/text/header.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

// Collects the edges as they stream by. Unlike a document, the stream keeps each number's digits.
// The edges are the whole document or its member "edges"; each is an object or a pair.
class TreeCollector : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit TreeCollector(const Source& source) : source_(source) {}

  StatedTree finish() {
    if (!found_) source_.fail("the JSON has no list named \"edges\"");
    return std::move(tree_);
  }

  bool null() override { return value(""); }
  bool boolean(bool /*flag*/) override { return value(""); }
  bool binary(binary_t& /*bytes*/) override { return value(""); }
  bool number_integer(number_integer_t number) override { return value(std::to_string(number)); }
  bool number_unsigned(number_unsigned_t number) override { return value(std::to_string(number)); }
  bool number_float(number_float_t /*number*/, const string_t& text) override {
    return value(text);
  }
  bool string(string_t& text) override { return value(compose_accents(trim(text))); }
  bool key(string_t& name) override {
    key_ = name;
    return true;
  }
  bool start_object(std::size_t /*size*/) override { return open(); }
  bool end_object() override { return close(); }
  bool start_array(std::size_t /*size*/) override {
    if (depth_ == 0 || (depth_ == 1 && key_ == "edges")) {
      if (found_) source_.fail("the JSON has two lists of edges");
      found_ = true;
      list_depth_ = depth_ + 1;
    }
    return open();
  }
  bool end_array() override { return close(); }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string_view text = source_.text();
    std::string_view cause = error.what();
    cause =
        cause.substr(cause.find(" - ") == std::string_view::npos ? 0 : cause.find(" - ") + 3, 120);
    source_.fail(&text[std::min(position, text.size()) - 1], "not valid JSON: " + printable(cause));
  }

 private:
  bool in_edge() const { return list_depth_ > 0 && depth_ == list_depth_ + 1; }

  bool open() {
    ++depth_;
    key_.clear();
    if (in_edge()) tree_.edges.emplace_back();
    return true;
  }

  bool close() {
    if (in_edge() && (tree_.edges.back().from.empty() || tree_.edges.back().to.empty())) {
      lacks_ends(tree_.edges.size());
    }
    if (depth_-- == list_depth_) list_depth_ = 0;
    return true;
  }

  bool value(const std::string& text) {
    if (in_edge()) {
      StatedTree::Edge& edge = tree_.edges.back();
      const Header name({key_});
      if (key_.empty() ? edge.from.empty() : name.has(Role::kFrom)) {
        edge.from = text;
      } else if (key_.empty() ? edge.to.empty() : name.has(Role::kTo)) {
        edge.to = text;
      }
    } else if (list_depth_ > 0 && depth_ == list_depth_) {
      lacks_ends(tree_.edges.size() + 1);
    } else if (depth_ == 1) {
      if (key_ == "cost") tree_.cost = parse_decimal(text);
      if (key_ == "capacity") tree_.capacity = parse_decimal(text);
    }
    return true;
  }

  [[noreturn]] void lacks_ends(std::size_t edge) const {
    source_.fail("edge " + std::to_string(edge) + R"( needs a "parent" and a "child")");
  }

  const Source& source_;
  StatedTree tree_;
  std::string key_;
  int depth_ = 0;
  /// The depth within the list of edges; 0 outside it.
  int list_depth_ = 0;
  bool found_ = false;
};

}  // namespace

StatedTree read_json_tree(const Source& source) {
  TreeCollector collector(source);
  const std::string_view text = source.text();
  nlohmann::json::sax_parse(text.begin(), text.end(), &collector);
  return collector.finish();
}

}  // namespace cmst::io
