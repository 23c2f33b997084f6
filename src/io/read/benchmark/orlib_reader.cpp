// OR-Library files: a header "n" or "n Q" and a matrix whose last row is the root, alone or as one
// of the named blocks of a bundle.

#include <fmt/format.h>

#include <algorithm>

#include "io/describe.hpp"
#include "io/read/base/matrix_gaps.hpp"
#include "io/read/benchmark/benchmark_readers.hpp"
#include "io/text/header.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr std::size_t kColumnWidth = 4;

struct Block {
  /// Without its extension; empty if the block has no line with a name.
  std::string_view name;
  std::string_view body;

  bool holds_demands() const { return lower(name).starts_with("priz"); }
};

bool is_rule(std::string_view line) {
  line = trim(line);
  return line.size() >= 3 && line.find_first_not_of('-') == std::string_view::npos;
}

// The next line that is not blank, a rule or a comment.
std::string_view take_filled_line(std::string_view& text) {
  std::string_view line = text.substr(0, 0);
  while (!text.empty() && (line.empty() || is_rule(line) || line.starts_with('#'))) {
    line = trim(take_line(text));
  }
  return line;
}

std::string_view without_extension(std::string_view name) {
  const std::size_t dot = name.rfind('.');
  const bool has_one = dot != std::string_view::npos && dot + 1 < name.size();
  return has_one && is_letter(name[dot + 1]) ? name.substr(0, dot) : name;
}

Block parse_block(std::string_view text) {
  std::string_view rest = text;
  const std::string_view line = take_filled_line(rest);
  std::string_view words = line;
  if (parse_decimal(take_word(words))) return {{}, text};
  return {without_extension(line), rest};
}

// Only dashes are looked at, so the matrices that are not wanted cost next to nothing.
std::vector<Block> split_blocks(std::string_view text) {
  std::vector<Block> blocks;
  const auto add = [&blocks](std::string_view part) {
    if (!trim(part).empty()) blocks.push_back(parse_block(part));
  };
  for (std::size_t at = text.find("---"); at != std::string_view::npos; at = text.find("---", at)) {
    const std::size_t first = text.rfind('\n', at) + 1;
    at = std::min(text.find('\n', at), text.size());
    if (!is_rule(text.substr(first, at - first))) continue;
    add(text.substr(0, first));
    text.remove_prefix(at);
    at = 0;
  }
  add(text);
  return blocks;
}

// Some papers count the root in a name, so that their te41-3 is te40-3.
bool answers_to(std::string_view name, std::string_view wanted, bool root_counted) {
  std::string key = lower(without_extension(trim(wanted)));
  if (root_counted) {
    const std::size_t one = key.find("1-");
    if (!key.starts_with('t') || one == std::string::npos) return false;
    key[one] = '0';
  }
  return lower(name) == key;
}

const Block& choose_block(const Source& source, const std::vector<Block>& blocks,
                          const std::string& wanted) {
  std::vector<const Block*> instances;
  for (const Block& block : blocks) {
    if (!block.holds_demands()) instances.push_back(&block);
  }
  if (instances.empty()) source.fail("the file holds demands, but no matrix");
  if (instances.size() == 1 && (wanted.empty() || instances[0]->name.empty())) return *instances[0];
  for (const bool root_counted : {false, true}) {
    for (const Block* block : instances) {
      if (!wanted.empty() && answers_to(block->name, wanted, root_counted)) return *block;
    }
  }
  std::string names;
  for (const Block* block : instances) names.append(" ").append(printable(block->name));
  if (!wanted.empty())
    source.fail("no instance is named " + quote(wanted) + "; there are:" + names);
  source.fail(fmt::format("the file holds {} instances; choose one with {}:{}", instances.size(),
                          mention("name"), names));
}

// The count of numbers, if every line is made of right-aligned ones of four characters each. Those
// may touch.
std::optional<std::int64_t> count_fixed_columns(std::string_view body) {
  std::int64_t count = 0;
  while (!body.empty()) {
    std::string_view line = take_line(body);
    while (!line.empty() && is_space(line.back())) line.remove_suffix(1);
    if (line.size() % kColumnWidth != 0) return std::nullopt;
    for (; !line.empty(); line.remove_prefix(kColumnWidth), ++count) {
      bool begun = false;
      for (const char c : line.substr(0, kColumnWidth)) {
        if (!is_digit(c) && (begun || c != ' ')) return std::nullopt;
        begun = c != ' ';
      }
      if (!begun) return std::nullopt;
    }
  }
  return count;
}

std::int64_t count_words(std::string_view text) {
  int count = !text.empty() && !is_space(text[0]) ? 1 : 0;
  for (std::size_t i = 1; i < text.size(); ++i) {
    count += static_cast<int>(is_space(text[i - 1])) & static_cast<int>(!is_space(text[i]));
  }
  return count;
}

// With fixed columns, `text` starts at the edge of a column.
std::string_view take_number(std::string_view& text, bool fixed_columns) {
  if (!fixed_columns) return take_word(text);
  while (!text.empty()) {
    std::string_view column = text.substr(0, kColumnWidth);
    if (is_digit(column.back()) && std::ranges::count(column, '\n') == 0) {
      text.remove_prefix(column.size());
      return take_word(column);
    }
    take_line(text);
  }
  return text;
}

struct Shape {
  int rows;
  bool fixed_columns;
};

// The count of numbers tells whether the header counts the root (cm) or not (tc and te). Files with
// a capacity in the header may end with a line of one number that is no part of the matrix.
Shape find_shape(const Source& source, std::string_view body, int header, bool has_capacity) {
  const std::string_view numbers = trim(body);
  const std::string_view last_line = trim(numbers.substr(numbers.rfind('\n') + 1));
  const bool may_trail = has_capacity && parse_decimal(last_line);
  const std::optional<std::int64_t> columns = count_fixed_columns(body);
  const bool fixed = columns.has_value();
  for (const bool fixed_columns : {fixed, false}) {
    const std::int64_t count = fixed_columns ? *columns : count_words(body);
    for (const std::int64_t rows : {header + 1, header}) {
      if (count == rows * rows || (may_trail && count == rows * rows + 1)) {
        return {static_cast<int>(rows), fixed_columns};
      }
    }
  }
  const std::int64_t count = fixed ? *columns : count_words(body);
  const std::int64_t needed = std::int64_t{header + 1} * (header + 1);
  const char* where = last_line.data();
  for (std::int64_t i = 0; i < std::min(count, needed + 1); ++i) {
    const std::string_view word = take_number(body, fixed);
    where = word.data();
    if (!parse_decimal(word)) source.fail(where, "the cost " + why_not_a_number(word));
  }
  source.fail(where,
              fmt::format("the matrix {}: it has {} numbers, but the header {} calls for {}, "
                          "or for {} if it counts the root",
                          count < needed ? "ends early" : "is too long", count, header, needed,
                          std::int64_t{header} * header));
}

// The demands of a cm instance are in the block for its size, or else in a file of that name.
void find_demands(const Source& source, const std::vector<Block>& blocks, RawInstance& raw) {
  const std::string name = fmt::format("priz{}r", raw.size());
  const auto block =
      std::ranges::find_if(blocks, [&name](const Block& b) { return lower(b.name) == name; });
  if (block == blocks.end()) {
    raw.demands_file = name + ".dat";
    return;
  }
  std::string_view body = block->body;
  const std::int64_t count = count_words(body);
  if (count != raw.size() - 1) {
    source.fail(block->name.data(), fmt::format("{} has {} demands, but there are {} terminals",
                                                name, count, raw.size() - 1));
  }
  for (int i = 0; i < count; ++i) raw.demands.push_back(parse_demand(source, take_word(body)));
  raw.demands.push_back({{0}, &source, nullptr, true});
}

// Whether the rows have the same few numbers each, all or at least the first dozen, and make no
// square of this size.
bool is_narrow_table(std::string_view body, std::int64_t size) {
  constexpr int kEnough = 12;
  const std::int64_t width = count_words(body.substr(0, body.find('\n')));
  if (width < 2 || width > 4) return false;
  int rows = 0;
  std::string_view rest = body;
  for (std::string_view line; rows < kEnough && !(line = take_filled_line(rest)).empty(); ++rows) {
    if (count_words(line) != width) return false;
  }
  size = std::min<std::int64_t>(size, kMaxVertices);
  const std::int64_t count = count_words(body);
  return rows > 2 && count != size * size && count != (size + 1) * (size + 1) &&
         count != (size + 1) * (size + 1) + 1;
}

// Short rows after the counts may as well be edges, a triangle or sites.
Claim claim_orlib(const Source& source, const ReadOptions& options) {
  Block block = parse_block(source.text());
  if (block.holds_demands() && block.name.size() > 4 && is_digit(block.name[4]))
    return Claim::kCertain;
  std::string_view header = take_filled_line(block.body);
  const std::optional<std::int64_t> size = parse_count(take_word(header));
  header = trim(header);
  const std::string_view first_row = take_filled_line(block.body);
  if (!size || !(header.empty() || (*size > 0 && parse_decimal(header))) ||
      (!first_row.empty() && is_letter(first_row[0]))) {
    return Claim::kNone;
  }
  if (!first_row.empty() && is_narrow_table({first_row.data(), source.text().end()}, *size) &&
      !contains(source.text(), "---") && !count_fixed_columns(block.body))
    return Claim::kNone;
  std::string_view name = block.name;
  const bool names_columns =
      !name.empty() && Header({take_word(name), take_word(name)}).names_sites();
  const bool wide = count_words(first_row) > 4 &&
                    count_words(take_filled_line(block.body)) + 1 != count_words(first_row);
  return wide && !names_columns && options.columns.empty() ? Claim::kCertain : Claim::kShape;
}

RawInstance read_orlib(const Source& source, const ReadOptions& options) {
  const std::vector<Block> blocks = split_blocks(source.text());
  const Block& block = choose_block(source, blocks, options.name);
  RawInstance raw;
  raw.name = block.name;
  raw.chosen_by_name = !block.name.empty();

  std::string_view body = block.body;
  const std::string_view header = take_filled_line(body);
  std::string_view words = header;
  const std::optional<std::int64_t> size = parse_count(take_word(words));
  raw.capacity = parse_decimal(trim(words));
  if (!size || (!words.empty() && !raw.capacity)) {
    source.fail(header.data(),
                "expected the size, or the size and the capacity, not " + quote(header));
  }
  require_matrix_size(source, header.data(), *size);
  const Shape shape = find_shape(source, body, static_cast<int>(*size), raw.capacity.has_value());
  require_matrix_size(source, header.data(), shape.rows);
  raw.number_vertices(shape.rows);
  raw.roots = {shape.rows - 1};
  raw.root_reason = "the last row";

  CostMatrix matrix{CostList(source, options), {}, true};
  matrix.costs.reserve(static_cast<std::size_t>(shape.rows) * shape.rows);
  std::string_view corner;
  bool even_diagonal = true;
  for (int row = 0; row < shape.rows; ++row) {
    for (int column = 0; column < shape.rows; ++column) {
      const std::string_view word = take_number(body, shape.fixed_columns);
      if (column == 0) matrix.rows.push_back(word.data());
      if (column == row && parse_decimal(word)) {
        matrix.costs.skip();
        if (row == 0) corner = word;
        even_diagonal &= word == corner;
      } else {
        matrix.costs.add(word);
      }
    }
  }
  matrix.costs.settle(shape.rows);
  if (!even_diagonal && options.format.empty() && !is_mostly_symmetric(matrix, shape.rows)) {
    throw Misfit(source, header.data(),
                 fmt::format("the numbers would fill an OR-Library matrix, but have neither its "
                             "diagonal nor its symmetry; {} reads them as one, and {} as a table",
                             mention("format", "orlib"), mention("columns")));
  }
  raw.costs = std::move(matrix);
  if (shape.rows == *size) find_demands(source, blocks, raw);
  return raw;
}

}  // namespace

const Reader kOrlibReader = {"orlib", "an OR-Library matrix", "", claim_orlib, read_orlib};

}  // namespace cmst::io
