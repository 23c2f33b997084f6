#pragma once

// The only use of pugixml, which follows no entity, DTD or link.

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/source.hpp"

namespace cmst::io {

/// An element of an XmlDocument, or none. Names are without their namespace's prefix.
class XmlElement {
 public:
  XmlElement() = default;
  explicit operator bool() const { return node_ != nullptr; }

  std::string_view name() const;
  /// Empty if there is no such attribute.
  std::string_view attribute(std::string_view name) const;
  /// The element's own text and CDATA.
  std::string text() const;
  /// The next element beside it.
  XmlElement next() const;
  /// The elements within it; all, or those of one name.
  std::vector<XmlElement> children(std::string_view name = {}) const;
  XmlElement child(std::string_view name) const;

 private:
  friend class XmlDocument;
  explicit XmlElement(void* node) : node_(node) {}

  void* node_ = nullptr;
};

class XmlDocument {
 public:
  /// The memory that the parsed elements may take: a whole map is large, a part of a workbook
  /// small.
  static constexpr std::size_t kLarge = std::size_t{1280} << 20;
  static constexpr std::size_t kSmall = std::size_t{128} << 20;

  /// Throws InputError for bad XML, and for XML that declares entities or passes a limit.
  explicit XmlDocument(const Source& source) : XmlDocument(source, source.text(), kLarge) {}
  /// For a piece of the source, which may be several elements in a row.
  XmlDocument(const Source& source, std::string_view text, std::size_t memory);

  XmlElement root() const { return root_; }

 private:
  std::shared_ptr<void> document_;
  XmlElement root_;
};

/// A document that is mostly one long list, such as a sheet's rows. Parsed whole it would take ten
/// times its size, so the list is parsed piece by piece. All methods throw InputError.
class XmlList {
 public:
  /// The list is the content of the first element of this name.
  XmlList(const Source& source, std::string_view name);

  /// The root of the document without the list.
  XmlElement rest() const { return rest_.root(); }
  /// Visits the list's elements of this name. Each lives only during its visit.
  void for_each(std::string_view name, const std::function<void(XmlElement)>& visit) const;

 private:
  const Source& source_;
  std::string_view items_;
  XmlDocument rest_;
};

}  // namespace cmst::io
