#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "io/read/base/raw_instance.hpp"

namespace cmst::io {

/// A graph whose file counts its vertices and its edges, and numbers the vertices from 1. Each
/// method takes words of the source, and throws InputError.
class NumberedGraph {
 public:
  NumberedGraph(const Source& source, const ReadOptions& options, RawInstance& raw)
      : source_(source), raw_(raw), list_{CostList(source, options), {}, true} {}

  std::int64_t count(std::string_view word) const;
  void set_vertices(std::string_view word);
  void announce_edges(std::string_view word);
  int vertex(std::string_view word) const;
  /// From the words "U V COST".
  void add_edge(std::string_view words, bool directed);
  /// Checks the count of edges, and gives them to the instance.
  void finish();

 private:
  void keep_cheapest();

  const Source& source_;
  RawInstance& raw_;
  EdgeList list_;
  std::int64_t announced_ = 0;
  const char* announced_at_ = nullptr;
  std::int64_t listed_ = 0;
  bool directed_ = false;
};

}  // namespace cmst::io
