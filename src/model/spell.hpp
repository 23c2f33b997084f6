#pragma once

#include <string>
#include <string_view>

#include "model/rule.hpp"

namespace cmst {

/// A finding's sentence, with its holes filled by what two functions make of vertices and loads.
template <class NameVertex, class NameLoad>
std::string spell(const Finding& finding, NameVertex name_vertex, NameLoad name_load) {
  std::string text;
  auto vertex = finding.vertices.begin();
  auto load = finding.loads.begin();
  std::string_view rest = finding.text;
  for (auto hole = rest.find('{'); hole != std::string_view::npos; hole = rest.find('{')) {
    text.append(rest.substr(0, hole));
    text += rest.substr(hole).starts_with("{vertex}") ? name_vertex(*vertex++) : name_load(*load++);
    rest.remove_prefix(rest.find('}', hole) + 1);
  }
  return text.append(rest);
}

}  // namespace cmst
