#include "io/read/base/raw_instance.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "io/text/labels.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {

void RawInstance::name_column(std::string_view role, std::string_view title, bool first) {
  const std::string_view comma = columns.empty() ? "" : ", ";
  columns = first ? fmt::format("{} {}{}{}", role, title, comma, columns)
                  : fmt::format("{}{}{} {}", columns, comma, role, title);
}

std::vector<int> RawInstance::chosen_roots(const Source& source, const ReadOptions& options) const {
  if (options.roots.empty()) return roots;
  const LabelIndex index(labels);
  std::vector<int> chosen;
  std::unordered_set<int> seen;
  for (const std::string& label : options.roots) {
    const int root = index.find(compose_accents(trim(label)));
    if (root == kNoVertex) {
      source.fail(fmt::format(
          "{} {} names no vertex; the labels run from {} to {}{}", mention("root"), quote(label),
          quote(labels.front()), quote(labels.back()),
          contains(label, ',') ? "; for several roots, repeat " + mention("root") : ""));
    }
    if (seen.insert(root).second) chosen.push_back(root);
  }
  return chosen;
}

std::string RawInstance::quote_labels(const std::vector<int>& vertices) const {
  std::vector<std::string> some;
  some.reserve(vertices.size());
  for (const int v : vertices) some.push_back(labels[v]);
  return quote_all(some);
}

void RawInstance::number_vertices(int count) {
  for (int v = 1; v <= count; ++v) labels.push_back(std::to_string(v));
}

void require_size(const Source& source, const char* where, std::int64_t vertices) {
  if (vertices < 1) source.fail(where, "the instance has no vertices");
  if (vertices > kMaxVertices) {
    source.fail(where,
                fmt::format("too many vertices: the limit is {}, the root included", kMaxVertices));
  }
}

void require_matrix_size(const Source& source, const char* where, std::int64_t vertices) {
  if (vertices > kMaxMatrixVertices) {
    source.fail(where, fmt::format("too many vertices: the limit is {} for a matrix, the root "
                                   "included, and {} for sites or a list of edges",
                                   kMaxMatrixVertices, kMaxVertices));
  }
  require_size(source, where, vertices);
}

void note_encoding(const Source& source, RawInstance& raw) {
  raw.needed_encoding |= source.needed_encoding();
  if (!source.assumed_encoding()) return;
  raw.notices.push_back(
      fmt::format("{} is not UTF-8 and was read as Windows-1252; if labels look wrong, give {}",
                  printable(source.path()), mention("encoding")));
  raw.guess(printable(source.path()) + " is in Windows-1252",
            "confirm that with " + mention("encoding", "windows-1252"));
}

Demand parse_demand(const Source& source, std::string_view word) {
  const std::optional<Decimal> amount = parse_decimal(word);
  if (!amount) source.fail(word.data(), "the demand " + why_not_a_number(word));
  return {*amount, &source, word.data(), true};
}

}  // namespace cmst::io
