// What the entries of a TSPLIB or CVRPLIB file mean.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/read/benchmark/benchmark_readers.hpp"
#include "io/read/benchmark/tsplib_file.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr std::pair<std::string_view, Metric::Kind> kWeightTypes[] = {
    {"euc_2d", Metric::Kind::kEuc2d},     {"ceil_2d", Metric::Kind::kCeil2d},
    {"floor_2d", Metric::Kind::kFloor2d}, {"exact_2d", Metric::Kind::kEuclidean},
    {"man_2d", Metric::Kind::kMan2d},     {"max_2d", Metric::Kind::kMax2d},
    {"att", Metric::Kind::kAtt},          {"geo", Metric::Kind::kGeo}};

// Which cells of each row a layout lists. In a symmetric matrix, one triangle by columns is the
// other by rows.
struct WeightFormat {
  std::string_view name;
  bool below;
  bool diagonal;
  bool above;
};
constexpr WeightFormat kWeightFormats[] = {
    {"full_matrix", true, true, true},     {"upper_row", false, false, true},
    {"lower_row", true, false, false},     {"upper_diag_row", false, true, true},
    {"lower_diag_row", true, true, false}, {"upper_col", true, false, false},
    {"lower_col", false, false, true},     {"upper_diag_col", true, true, false},
    {"lower_diag_col", false, true, true}};

class TsplibReader {
 public:
  TsplibReader(const Source& source, const ReadOptions& options)
      : source_(source), options_(options), file_(source) {}

  RawInstance read() {
    const Entry dimension = file_.require("DIMENSION");
    const std::optional<std::int64_t> size = parse_count(dimension.value);
    if (!size) file_.fail(dimension, quote(dimension.value) + " is not a count of vertices");
    require_size(source_, dimension.keyword.data(), *size);
    size_ = static_cast<int>(*size);

    raw_.root_reason = "the first node";
    raw_.root_is_guess = true;
    read_costs();
    if (raw_.labels.empty()) raw_.number_vertices(size_);
    if (const auto name = file_.take("NAME")) raw_.name = name->value;
    if (const auto capacity = file_.take("CAPACITY")) {
      raw_.capacity = parse_decimal(capacity->value);
      if (!raw_.capacity) file_.fail(*capacity, why_not_a_number(capacity->value));
      if (raw_.capacity->digits < 0) file_.fail(*capacity, "is negative");
    }
    if (const auto demands = file_.take("DEMAND_SECTION")) {
      for (const auto& words : read_node_lines(*demands, 1)) {
        raw_.demands.push_back(parse_demand(source_, words[0]));
      }
    } else if (const auto type = file_.take("TYPE");
               type && options_.demands.empty() && lower(type->value) == "cvrp") {
      file_.fail(*type, "is CVRP, but the file has no DEMAND_SECTION");
    }
    if (const auto depots = file_.take("DEPOT_SECTION"); depots && options_.roots.empty())
      read_depot(*depots);
    for (const auto& [keyword, value] : file_.entries_left()) {
      const bool section = lower(keyword).ends_with("_section");
      if (section) raw_.notices.push_back(fmt::format("skipped {}", keyword));
      leave_line(source_, section ? keyword : std::string_view(keyword.data(), value.end()),
                 raw_.leftovers);
    }
    return std::move(raw_);
  }

 private:
  using Entry = TsplibFile::Entry;

  int node_index(std::string_view word) const {
    const std::optional<std::int64_t> number = parse_count(word);
    if (!number || *number < first_number_ || *number - first_number_ >= size_) {
      source_.fail(word.data(), fmt::format("{} is not a node number from {} to {}", quote(word),
                                            first_number_, first_number_ + size_ - 1));
    }
    return static_cast<int>(*number - first_number_);
  }

  // For each node, the `count` words that follow its number. The first such section tells whether
  // the numbers start at 1, as they should, or at 0.
  std::vector<std::vector<std::string_view>> read_node_lines(const Entry& section,
                                                             std::size_t count) {
    std::string_view text = section.value;
    if (raw_.labels.empty()) {
      first_number_ = take_word(text) == "0" ? 0 : 1;
      for (int v = 0; v < size_; ++v) raw_.labels.push_back(std::to_string(v + first_number_));
    }
    std::vector<std::vector<std::string_view>> nodes(size_);
    for (text = section.value; !text.empty();) {
      std::string_view line = trim(take_line(text));
      if (line.empty() || line.starts_with('#')) continue;
      const std::string_view number = take_word(line);
      std::vector<std::string_view>& words = nodes[node_index(number)];
      if (!words.empty())
        source_.fail(number.data(), fmt::format("node {} is listed twice", number));
      while (!line.empty()) words.push_back(take_word(line));
      if (words.size() != count) {
        source_.fail(number.data(), fmt::format("node {} has {} values in {}, not {}", number,
                                                words.size(), section.keyword, count));
      }
    }
    for (int v = 0; v < size_; ++v) {
      if (nodes[v].empty())
        file_.fail(section, fmt::format("lacks node {} of {}", raw_.labels[v], size_));
    }
    return nodes;
  }

  std::vector<Point> read_points(const Entry& section) {
    const auto coordinate = [this](std::string_view word) {
      const std::optional<Decimal> number = parse_decimal(word);
      if (!number) source_.fail(word.data(), "the coordinate " + why_not_a_number(word));
      if (std::abs(number->value()) > kMaxCoordinate) {
        source_.fail(word.data(), "the coordinate is so large that costs could overflow");
      }
      return number->value();
    };
    std::vector<Point> points;
    for (const auto& words : read_node_lines(section, 2)) {
      points.push_back({coordinate(words[0]), coordinate(words[1])});
    }
    return points;
  }

  void read_costs() {
    const Entry type = file_.require("EDGE_WEIGHT_TYPE");
    const std::string name = lower(type.value);
    raw_.columns = printable(type.value);
    if (name == "explicit") {
      read_weights();
      if (const auto points = file_.take("NODE_COORD_SECTION")) raw_.points = read_points(*points);
    } else {
      const auto* const known = std::ranges::find_if(
          kWeightTypes, [&name](const auto& entry) { return entry.first == name; });
      if (known == std::end(kWeightTypes)) {
        file_.fail(type, quote(type.value) +
                             " is not supported; use EXPLICIT, EUC_2D, CEIL_2D, FLOOR_2D, "
                             "EXACT_2D, MAN_2D, MAX_2D, ATT or GEO");
      }
      raw_.costs = Metric(known->second, read_points(file_.require("NODE_COORD_SECTION")));
    }
    if (const auto points = file_.take("DISPLAY_DATA_SECTION")) raw_.points = read_points(*points);
  }

  void read_weights() {
    const Entry name = file_.require("EDGE_WEIGHT_FORMAT");
    const auto* const format =
        std::ranges::find(kWeightFormats, lower(name.value), &WeightFormat::name);
    if (format == std::end(kWeightFormats))
      file_.fail(name, quote(name.value) + " is not a layout of a matrix");
    const Entry section = file_.require("EDGE_WEIGHT_SECTION");
    require_matrix_size(source_, section.keyword.data(), size_);
    // TSPLIB has no word for an absent edge. This one is what `cmst export` writes.
    ReadOptions options = options_;
    if (const auto entry = file_.take("NO_EDGE"); entry && options.no_edge.empty())
      options.no_edge = entry->value;
    CostMatrix matrix{CostList(source_, options), {}, false, format->below, format->above};
    matrix.costs.reserve(static_cast<std::size_t>(size_) * size_);
    std::string_view text = trim(section.value);
    for (int row = 0; row < size_; ++row) {
      matrix.rows.push_back(trim(text).data());
      for (int column = format->below ? 0 : row; column < (format->above ? size_ : row + 1);
           ++column) {
        const bool listed = column != row || format->diagonal;
        const std::string_view word = listed ? take_word(text) : "0";
        if (word.empty()) {
          source_.fail(word.data(),
                       fmt::format("the matrix ends early, in row {} of {}", row + 1, size_));
        }
        if (column == row && parse_decimal(word)) {
          matrix.costs.skip();
        } else {
          matrix.costs.add(word);
        }
      }
    }
    if (const std::string_view extra = take_word(text); !extra.empty()) {
      source_.fail(extra.data(), fmt::format("the matrix is too long for a {} of DIMENSION {}",
                                             name.value, size_));
    }
    raw_.costs = std::move(matrix);
  }

  void read_depot(const Entry& section) {
    std::string_view text = section.value;
    std::vector<int> depots;
    std::vector<char> seen(size_, 0);
    for (auto word = take_word(text); !word.empty() && word != "-1"; word = take_word(text)) {
      const int depot = node_index(word);
      if (std::exchange(seen[depot], 1) == 0) depots.push_back(depot);
    }
    if (depots.empty()) return;
    raw_.root_reason = depots.size() == 1 ? "the depot" : "the depots";
    raw_.root_is_guess = false;
    raw_.roots = std::move(depots);
  }

  const Source& source_;
  const ReadOptions& options_;
  TsplibFile file_;
  int size_ = 0;
  int first_number_ = 1;
  RawInstance raw_;
};

Claim claim_tsplib(const Source& source, const ReadOptions& /*options*/) {
  return is_tsplib(source.text()) ? Claim::kCertain : Claim::kNone;
}

RawInstance read_tsplib(const Source& source, const ReadOptions& options) {
  return TsplibReader(source, options).read();
}

}  // namespace

const Reader kTsplibReader = {"tsplib", "a TSPLIB instance", "", claim_tsplib, read_tsplib};

}  // namespace cmst::io
