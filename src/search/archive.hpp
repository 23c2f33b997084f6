#pragma once

// A pair of Boost.Serialization archives whose bytes depend on neither the machine nor the version
// of Boost. Integers are base-128 varints, the signed ones zigzagged; a double is its IEEE bits as
// an integer; a string or a vector is its length and its items. Boost's own bookkeeping is left
// out, since nothing here is versioned by class or saved through a pointer. So is its registry of
// types, whose look-ups would slow a master that serves many ranks.

#include <bit>
#include <boost/archive/basic_archive.hpp>
#include <boost/archive/detail/common_iarchive.hpp>
#include <boost/archive/detail/common_oarchive.hpp>
#include <boost/serialization/collection_size_type.hpp>
#include <boost/serialization/item_version_type.hpp>
#include <boost/serialization/serialization.hpp>
#include <concepts>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace cmst::search {

template <class T, class... Types>
concept OneOf = (std::same_as<T, Types> || ...);

template <class T>
concept Bookkeeping =
    OneOf<T, boost::archive::version_type, boost::archive::object_id_type,
          boost::archive::object_reference_type, boost::archive::class_id_type,
          boost::archive::class_id_reference_type, boost::archive::class_id_optional_type,
          boost::archive::tracking_type, boost::archive::class_name_type,
          boost::serialization::item_version_type>;

template <class T>
concept Primitive =
    std::integral<T> || OneOf<T, double, std::string, boost::serialization::collection_size_type>;

class PortableOutput : public boost::archive::detail::common_oarchive<PortableOutput> {
 public:
  PortableOutput() : common_oarchive(boost::archive::no_header) {}

  std::string take() { return std::move(bytes_); }

  template <class T>
  void save_override(T& value) {
    using Plain = std::remove_const_t<T>;
    if constexpr (Primitive<Plain>) {
      save(value);
    } else if constexpr (!Bookkeeping<Plain>) {
      boost::serialization::serialize_adl(*this, const_cast<Plain&>(value), 0);
    }
  }
  template <std::integral T>
  void save(T value) {
    auto bits = static_cast<std::uint64_t>(value);
    if constexpr (std::is_signed_v<T>) bits = value < 0 ? ~(bits << 1U) : bits << 1U;
    for (; bits >= 0x80; bits >>= 7U) bytes_.push_back(static_cast<char>(bits | 0x80U));
    bytes_.push_back(static_cast<char>(bits));
  }
  void save(double value) { save(std::bit_cast<std::uint64_t>(value)); }
  void save(const boost::serialization::collection_size_type& count) { save(std::size_t{count}); }
  void save(const std::string& text) {
    save(text.size());
    bytes_ += text;
  }

 private:
  std::string bytes_;
};

/// Throws std::runtime_error for bytes that no PortableOutput wrote. No length is believed that is
/// greater than the count of bytes left.
class PortableInput : public boost::archive::detail::common_iarchive<PortableInput> {
 public:
  explicit PortableInput(std::string_view bytes)
      : common_iarchive(boost::archive::no_header), rest_(bytes) {}

  void require_end() const {
    if (!rest_.empty()) throw std::runtime_error("bytes are left over");
  }

  template <class T>
  void load_override(T& value) {
    if constexpr (OneOf<T, boost::archive::version_type, boost::archive::tracking_type>) {
      value = T(0U);
    } else if constexpr (Primitive<T>) {
      load(value);
    } else if constexpr (!Bookkeeping<T>) {
      boost::serialization::serialize_adl(*this, const_cast<std::remove_const_t<T>&>(value), 0);
    }
  }
  template <std::integral T>
  void load(T& value) {
    const std::uint64_t bits = varint();
    if constexpr (std::is_signed_v<T>) {
      narrow(static_cast<std::int64_t>((bits & 1U) != 0 ? ~(bits >> 1U) : bits >> 1U), value);
    } else {
      narrow(bits, value);
    }
  }
  void load(double& value) { value = std::bit_cast<double>(varint()); }
  void load(boost::serialization::collection_size_type& count) {
    count = boost::serialization::collection_size_type(length());
  }
  void load(std::string& text) {
    const std::size_t size = length();
    text = rest_.substr(0, size);
    rest_.remove_prefix(size);
  }

 private:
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
  template <class Wide, class T>
  static void narrow(Wide wide, T& value) {
    value = static_cast<T>(wide);
    if (static_cast<Wide>(value) != wide) throw std::runtime_error("a number is out of range");
  }

  std::string_view rest_;
};

}  // namespace cmst::search
