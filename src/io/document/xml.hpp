#pragma once

// The only use of pugixml, which follows no entity, DTD or link.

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
  /// Throws InputError for bad XML, and for XML that declares entities or passes a limit.
  explicit XmlDocument(const Source& source);

  XmlElement root() const { return root_; }

 private:
  std::shared_ptr<void> document_;
  XmlElement root_;
};

}  // namespace cmst::io
