#pragma once

// The bytes of messages and checkpoints, which do not depend on the machine. Integers are base-128
// varints, the signed ones zigzagged. A double is its IEEE bits as an integer. A string or a vector
// is its length and its items. A value that may be absent is 0, or 1 and the value. A variant is
// the index of its alternative and that value. Any other type lists its members in an overload of
// `fields(archive, value)`, which serves both directions.

#include <bit>
#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace cmst::search {

class Encoder {
 public:
  template <class... Types>
  void operator()(const Types&... values) {
    (put(values), ...);
  }

  std::string bytes;

 private:
  template <class T>
  void put(const T& value) {
    if constexpr (std::integral<T>) {
      auto bits = static_cast<std::uint64_t>(value);
      if constexpr (std::is_signed_v<T>) bits = value < 0 ? ~(bits << 1U) : bits << 1U;
      for (; bits >= 0x80; bits >>= 7U) bytes.push_back(static_cast<char>(bits | 0x80U));
      bytes.push_back(static_cast<char>(bits));
    } else if constexpr (requires { *value; }) {
      put(static_cast<bool>(value));
      if (value) put(*value);
    } else if constexpr (!std::is_empty_v<T>) {
      fields(*this, const_cast<T&>(value));
    }
  }
  void put(double value) { put(std::bit_cast<std::uint64_t>(value)); }
  void put(const std::string& text) {
    put(text.size());
    bytes += text;
  }
  template <class T>
  void put(const std::vector<T>& items) {
    put(items.size());
    for (const T& item : items) put(item);
  }
  template <class... Types>
  void put(const std::variant<Types...>& choice) {
    put(choice.index());
    std::visit(*this, choice);
  }
};

/// Throws std::runtime_error for bytes that no Encoder wrote. It believes no length that is
/// greater than the count of bytes left.
class Decoder {
 public:
  explicit Decoder(std::string_view bytes) : rest_(bytes) {}

  template <class... Types>
  void operator()(Types&... values) {
    (get(values), ...);
  }
  template <class T>
  T next() {
    T value{};
    get(value);
    return value;
  }
  std::string_view rest() const { return rest_; }
  void require_end() const {
    if (!rest_.empty()) throw std::runtime_error("bytes are left over");
  }

 private:
  template <class T>
  void get(T& value) {
    if constexpr (std::integral<T>) {
      std::uint64_t bits = varint();
      if constexpr (std::is_signed_v<T>) bits = (bits & 1U) != 0 ? ~(bits >> 1U) : bits >> 1U;
      value = static_cast<T>(bits);
      if (static_cast<std::uint64_t>(value) != bits) {
        throw std::runtime_error("a number is out of range");
      }
    } else if constexpr (!std::is_empty_v<T>) {
      fields(*this, value);
    }
  }
  void get(double& value) { value = std::bit_cast<double>(varint()); }
  void get(std::string& text) {
    const std::size_t size = length();
    text = rest_.substr(0, size);
    rest_.remove_prefix(size);
  }
  template <class T>
  void get(std::vector<T>& items) {
    items.assign(length(), T{});
    for (T& item : items) get(item);
  }
  template <class T>
  void get(std::optional<T>& value) {
    if (next<bool>()) value = next<T>();
  }
  template <class T>
  void get(std::shared_ptr<const T>& value) {
    if (next<bool>()) value = std::make_shared<const T>(next<T>());
  }
  template <class... Types>
  void get(std::variant<Types...>& choice) {
    std::uint64_t index = varint();
    if (index >= sizeof...(Types)) throw std::runtime_error("a message of an unknown kind");
    ((index-- == 0 ? get(choice.template emplace<Types>()) : void()), ...);
  }

  std::uint64_t varint() {
    std::uint64_t bits = 0;
    for (unsigned shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
      const auto byte = static_cast<unsigned char>(rest_.front());
      rest_.remove_prefix(1);
      bits |= std::uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) return bits;
    }
    throw std::runtime_error("a number has no end");
  }
  std::size_t length() {
    const std::uint64_t size = varint();
    if (size > rest_.size()) throw std::runtime_error("a list is longer than the data");
    return size;
  }

  std::string_view rest_;
};

}  // namespace cmst::search
