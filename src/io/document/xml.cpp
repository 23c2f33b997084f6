#include "io/document/xml.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/document/node.hpp"
#include "io/text/made_table.hpp"

#ifdef CMST_HAVE_PUGIXML
#include <pugixml.hpp>

namespace cmst::io {
namespace {

// An element takes 64 bytes, however short its tag.
constexpr std::ptrdiff_t kMaxTags = 20'000'000;

pugi::xml_node node_at(void* node) {
  return pugi::xml_node(static_cast<pugi::xml_node_struct*>(node));
}

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

struct DepthCheck : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& /*node*/) override { return depth() <= kMaxNesting; }
};

}  // namespace

std::string_view XmlElement::name() const { return without_prefix(node_at(node_).name()); }

std::string_view XmlElement::attribute(std::string_view name) const {
  for (const pugi::xml_attribute attribute : node_at(node_).attributes()) {
    if (without_prefix(attribute.name()) == name) return attribute.value();
  }
  return {};
}

std::string XmlElement::text() const {
  std::string text;
  for (const pugi::xml_node part : node_at(node_).children()) text += part.value();
  return text;
}

std::vector<XmlElement> XmlElement::children(std::string_view name) const {
  std::vector<XmlElement> found;
  for (const pugi::xml_node node : node_at(node_).children()) {
    if (node.type() != pugi::node_element || (!name.empty() && without_prefix(node.name()) != name))
      continue;
    found.push_back(XmlElement(node.internal_object()));
  }
  return found;
}

XmlElement XmlElement::child(std::string_view name) const {
  for (const pugi::xml_node node : node_at(node_).children()) {
    if (without_prefix(node.name()) == name) return XmlElement(node.internal_object());
  }
  return {};
}

XmlDocument::XmlDocument(const Source& source) {
  const std::string_view text = source.text();
  if (text.size() > kMaxExpandedBytes || std::ranges::count(text, '<') > kMaxTags) {
    source.fail(fmt::format("the XML is past the limit of {} MiB or {} tags",
                            kMaxExpandedBytes >> 20U, kMaxTags));
  }
  const auto document = std::make_shared<pugi::xml_document>();
  const pugi::xml_parse_result result = document->load_buffer(
      text.data(), text.size(),
      pugi::parse_default | pugi::parse_doctype | pugi::parse_ws_pcdata_single,
      pugi::encoding_utf8);
  if (!result) {
    source.fail(text.data() + std::clamp<std::ptrdiff_t>(result.offset, 0, std::ssize(text)),
                fmt::format("not valid XML: {}", result.description()));
  }
  for (const pugi::xml_node node : document->children()) {
    if (node.type() == pugi::node_doctype &&
        std::string_view(node.value()).find("<!ENTITY") != std::string_view::npos) {
      source.fail("the XML declares entities, which are never expanded; write them out");
    }
  }
  if (DepthCheck check; !document->traverse(check)) {
    source.fail(fmt::format("the document nests past the limit of {} levels", kMaxNesting));
  }
  root_ = XmlElement(document->document_element().internal_object());
  document_ = document;
}

}  // namespace cmst::io
#else
namespace cmst::io {

// No document can be made, so there is no element to ask.
std::string_view XmlElement::name() const { return {}; }
std::string_view XmlElement::attribute(std::string_view /*name*/) const { return {}; }
std::string XmlElement::text() const { return {}; }
std::vector<XmlElement> XmlElement::children(std::string_view /*name*/) const { return {}; }
XmlElement XmlElement::child(std::string_view /*name*/) const { return {}; }

XmlDocument::XmlDocument(const Source& source) {
  source.fail("this cmst was built without pugixml, which workbooks and KML need");
}

}  // namespace cmst::io
#endif
