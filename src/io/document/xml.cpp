#include "io/document/xml.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/document/node.hpp"
#include "io/text/text.hpp"

#ifdef CMST_HAVE_PUGIXML
#include <pugixml.hpp>

namespace cmst::io {
namespace {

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

XmlElement XmlElement::next() const {
  pugi::xml_node node = node_at(node_).next_sibling();
  while (node && node.type() != pugi::node_element) node = node.next_sibling();
  return XmlElement(node.internal_object());
}

XmlDocument::XmlDocument(const Source& source, std::string_view text, std::size_t memory) {
  const bool whole = text.data() == source.text().data();
  // An element takes 64 bytes and an attribute 40, however short they are.
  const std::size_t parsed =
      64 * std::ranges::count(text, '<') + 40 * std::ranges::count(text, '=');
  // Real tags have names and content, so their elements take at most ten times the text.
  memory = std::min(memory, std::max(kSmall, 10 * text.size()));
  if (text.size() > kMaxExpandedBytes || parsed > memory) {
    source.fail(fmt::format("the XML is past the limit of {} MiB, or has too many tags",
                            kMaxExpandedBytes >> 20U));
  }
  const auto document = std::make_shared<pugi::xml_document>();
  const pugi::xml_parse_result result =
      document->load_buffer(text.data(), text.size(),
                            pugi::parse_default | pugi::parse_doctype |
                                pugi::parse_ws_pcdata_single | (whole ? 0 : pugi::parse_fragment),
                            pugi::encoding_utf8);
  if (!result) {
    source.fail(whole ? text.data() + std::clamp<std::ptrdiff_t>(result.offset, 0, std::ssize(text))
                      : nullptr,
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

XmlElement XmlElement::next() const { return {}; }

XmlDocument::XmlDocument(const Source& source, std::string_view /*text*/, std::size_t /*memory*/) {
  source.fail("this cmst was built without pugixml, which workbooks and KML need");
}

}  // namespace cmst::io
#endif

namespace cmst::io {
namespace {

// Just past the first tag of this name that opens, or that closes, at or after `from`; else the
// end.
std::size_t past_tag(std::string_view text, std::string_view name, bool closing, std::size_t from) {
  for (std::size_t at = from; (at = text.find(name, at)) != std::string_view::npos; ++at) {
    std::size_t start = at;
    if (start > 0 && text[start - 1] == ':') {
      for (--start; start > 0 && (is_letter(text[start - 1]) || is_digit(text[start - 1]));)
        --start;
    }
    const std::size_t after = at + name.size();
    if (!text.substr(0, start).ends_with(closing ? "</" : "<") || after == text.size()) continue;
    if (text[after] == '>' || text[after] == '/' || is_space(text[after]))
      return std::min(text.find('>', after), text.size() - 1) + 1;
  }
  return text.size();
}

std::string_view content_of(std::string_view text, std::string_view name) {
  const std::size_t start = past_tag(text, name, false, 0);
  if (text.substr(0, start).ends_with("/>")) return text.substr(start, 0);
  const std::size_t end = text.rfind('<', past_tag(text, name, true, start) - 1);
  return text.substr(start, end > start ? end - start : 0);
}

std::string without(std::string_view text, std::string_view part) {
  return std::string(text.data(), part.data())
      .append(part.data() + part.size(), text.data() + text.size());
}

}  // namespace

XmlList::XmlList(const Source& source, std::string_view name)
    : source_(source),
      items_(content_of(source.text(), name)),
      rest_(source, without(source.text(), items_), XmlDocument::kSmall) {}

void XmlList::for_each(std::string_view name, const std::function<void(XmlElement)>& visit) const {
  constexpr std::size_t kPieceBytes = 1 << 18;
  constexpr std::ptrdiff_t kMaxTags = 20'000'000;
  if (std::ranges::count(items_, '<') > kMaxTags)
    source_.fail(fmt::format("the XML is past the limit of {} tags", kMaxTags));
  for (std::string_view rest = items_; !rest.empty();) {
    const std::size_t size = past_tag(rest, name, true, kPieceBytes);
    const XmlDocument piece(source_, rest.substr(0, size), XmlDocument::kSmall);
    for (XmlElement item = piece.root(); item; item = item.next()) {
      if (item.name() == name) visit(item);
    }
    rest.remove_prefix(size);
  }
}

}  // namespace cmst::io
