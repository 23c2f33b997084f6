#pragma once

// Text as words and integers, and the two ways in which a check ends badly.

#include <charconv>
#include <cstdint>
#include <istream>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace cmst_check {

using Int = std::int64_t;

/// No number of either file is larger in size, nor is any tree's cost or the total demand.
inline constexpr Int kLargest = Int{1} << 60;
/// Stands for an absent edge, an impossible choice, or the bound "there is no tree". Two of these
/// add up without overflow.
inline constexpr Int kNone = Int{1} << 61;

/// A file is not in its format.
struct Unreadable : std::runtime_error {
  using std::runtime_error::runtime_error;
};
/// The certificate is in the format, but does not prove what it says.
struct Unproven : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline void require(bool condition, const char* otherwise) {
  if (!condition) throw Unproven(otherwise);
}

/// Rounds towards minus infinity. The divisor is positive.
inline Int floor_div(Int a, Int b) { return a / b - (a % b < 0 ? 1 : 0); }
inline Int ceil_div(Int a, Int b) { return -floor_div(-a, b); }

inline bool is_blank(int c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

inline std::optional<Int> to_integer(std::string_view word) {
  Int value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || end != word.data() + word.size()) return std::nullopt;
  return value;
}

/// For a message: short, and without characters that could steer a terminal.
inline std::string cite(std::string_view word) {
  std::string shown(word.substr(0, 40));
  for (char& c : shown) c = c < ' ' || c > '~' ? '?' : c;
  return word.empty() ? "the end" : "'" + shown + "'";
}

/// Reads a stream word by word, and keeps only the word in hand.
class Words {
 public:
  Words(std::istream& in, std::string name) : in_(*in.rdbuf()), name_(std::move(name)) {}

  /// Empty at the end.
  const std::string& next() {
    constexpr std::size_t kLongest = 64;
    word_.clear();
    int c = in_.sgetc();
    for (; is_blank(c); c = in_.snextc()) line_ += c == '\n' ? 1 : 0;
    for (; c != kEnd && !is_blank(c); c = in_.snextc()) {
      if (word_.size() == kLongest) refuse("a shorter word");
      word_.push_back(static_cast<char>(c));
    }
    return word_;
  }
  void expect(std::string_view word) {
    if (next() != word) refuse(cite(word));
  }
  /// The next word as a number, or else the word in hand.
  Int number(const char* what, Int least, Int most) {
    next();
    return as_number(what, least, most);
  }
  Int as_number(const char* what, Int least, Int most) const {
    const std::optional<Int> value = to_integer(word_);
    if (!value || *value < least || *value > most) {
      refuse(what + (" from " + std::to_string(least)) + " to " + std::to_string(most));
    }
    return *value;
  }
  std::string rest_of_line() {
    std::string rest;
    for (int c = in_.sgetc(); c != kEnd && c != '\n' && c != '\r'; c = in_.snextc())
      rest.push_back(static_cast<char>(c));
    while (!rest.empty() && is_blank(rest.back())) rest.pop_back();
    return rest;
  }

  std::string place() const { return name_ + ", line " + std::to_string(line_) + ": "; }
  [[noreturn]] void refuse(const std::string& expected) const {
    throw Unreadable(place() + "expected " + expected + ", not " + cite(word_));
  }

 private:
  static constexpr int kEnd = std::istream::traits_type::eof();

  std::streambuf& in_;
  std::string name_;
  std::string word_;
  Int line_ = 1;
};

}  // namespace cmst_check
