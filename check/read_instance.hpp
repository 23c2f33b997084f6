#pragma once

// The files of OR-Library, and the .vrp files that `cmst export` writes.

#include <fstream>
#include <map>
#include <sstream>

#include "instance.hpp"

namespace cmst_check {

inline std::string contents_of(const std::string& path) {
  constexpr std::size_t kLongest = std::size_t{64} << 20;
  std::ifstream file(path, std::ios::binary);
  std::string text;
  std::string block(1 << 16, '\0');
  while (file && text.size() <= kLongest) {
    file.read(block.data(), std::ssize(block));
    text.append(block, 0, file.gcount());
  }
  if (text.size() > kLongest) throw Unreadable(path + ": the file is larger than 64 MB");
  if (!file.eof()) throw Unreadable(path + ": the file cannot be read");
  return text;
}

inline Int capacity_of(const std::string& path, std::optional<Int> given, std::optional<Int> own) {
  if (!given && !own) throw Unreadable(path + ": the file states no capacity; give one with -Q");
  return given ? *given : *own;
}

/// In small letters, and without an extension such as ".dat".
inline std::string plain_name(std::string name) {
  name.erase(0, name.find_first_not_of(" \t"));
  for (char& c : name) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  if (name.ends_with(".dat") || name.ends_with(".txt")) name.resize(name.size() - 4);
  return name;
}

/// For a file of one instance. Either name may be empty.
inline void require_name(const std::string& path, const std::string& own, const std::string& name) {
  if (name.empty() || own.empty() || plain_name(own) == plain_name(name)) return;
  throw Unreadable(path + ": the file's one instance is " + cite(plain_name(own)) + ", not " +
                   cite(name) + "; it needs no --name");
}

/// A keyword that is not known here could change the problem, and so is refused.
inline Instance read_vrp(const std::string& path, const std::string& text, const std::string& name,
                         std::optional<Int> capacity) {
  std::istringstream stream(text);
  Words words(stream, path);
  int rows = 0;
  std::optional<Int> own_capacity;
  std::optional<Int> no_edge;
  std::vector<Int> matrix;
  std::vector<Int> demands;
  std::vector<int> roots;
  for (std::string key; (key = words.next()) != "EOF";) {
    if (key.ends_with(':')) {
      key.pop_back();
    } else if (!key.ends_with("_SECTION")) {
      words.expect(":");
    }
    if (key == "NAME") {
      require_name(path, words.rest_of_line(), name);
    } else if (key == "COMMENT" || key == "TYPE" || key == "DISPLAY_DATA_TYPE") {
      words.rest_of_line();
    } else if (key == "DIMENSION" && rows == 0) {
      rows = static_cast<int>(words.number("a dimension", 1, kMostVertices));
    } else if (key == "CAPACITY" && !own_capacity) {
      own_capacity = words.number("a capacity", 0, kLargest);
    } else if (key == "NO_EDGE" && !no_edge && matrix.empty()) {
      no_edge = words.number("a cost", 0, INT64_MAX);
    } else if (key == "EDGE_WEIGHT_TYPE") {
      words.expect("EXPLICIT");
    } else if (key == "EDGE_WEIGHT_FORMAT") {
      words.expect("FULL_MATRIX");
    } else if (key == "EDGE_WEIGHT_SECTION" && rows > 0 && matrix.empty()) {
      while (std::ssize(matrix) < rows * rows) {
        const bool absent = to_integer(words.next()) == no_edge && no_edge;
        matrix.push_back(absent ? kNone : words.as_number("a cost", 0, kLargest));
      }
    } else if (key == "DEMAND_SECTION" && rows > 0 && demands.empty()) {
      for (int row = 1; row <= rows; ++row) {
        words.expect(std::to_string(row));
        demands.push_back(words.number("a demand", 0, kLargest));
      }
    } else if (key == "DEPOT_SECTION" && rows > 0 && roots.empty()) {
      while (words.next() != "-1" && std::ssize(roots) < rows)
        roots.push_back(static_cast<int>(words.as_number("a depot", 1, rows)) - 1);
    } else if (key == "DISPLAY_DATA_SECTION") {
      for (int row = 1; row <= rows; ++row) {
        words.expect(std::to_string(row));
        for (int axis = 0; axis < 2; ++axis) {
          if (words.next().find_first_not_of("0123456789+-.eE") != std::string::npos)
            words.refuse("a coordinate");
        }
      }
    } else {
      throw Unreadable(words.place() + cite(key) + " is unknown, repeated or out of place");
    }
  }
  if (matrix.empty() || demands.empty() || roots.empty())
    throw Unreadable(path + ": the section of costs, of demands or of depots is missing");
  for (int cell = 0; cell < rows * rows; ++cell) {
    if (matrix[cell] != matrix[cell % rows * rows + cell / rows])
      throw Unreadable(path + ": the matrix is not symmetric");
  }
  return {matrix, demands, roots, capacity_of(path, capacity, own_capacity)};
}

using Lines = std::vector<std::string>;

/// Lines of dashes part the blocks. A block's first line is its name, unless it begins with a
/// digit.
inline std::map<std::string, Lines> blocks_of(const std::string& path, const std::string& text) {
  std::map<std::string, Lines> blocks;
  Lines* block = nullptr;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    while (!line.empty() && is_blank(line.back())) line.pop_back();
    if (line.empty()) continue;
    if (line.find_first_not_of(" -") == std::string::npos) {
      block = nullptr;
    } else if (block != nullptr) {
      block->push_back(line);
    } else {
      const std::string name = plain_name(line);
      const bool named = name.empty() || name[0] < '0' || name[0] > '9';
      const auto [entry, is_new] = blocks.try_emplace(named ? name : "");
      if (!is_new) throw Unreadable(path + ": two blocks have the name " + cite(name));
      block = &entry->second;
      if (!named) block->push_back(line);
    }
  }
  return blocks;
}

/// The numbers that blanks part, or those in columns of four characters, where neighbours may
/// touch. Empty if the lines are not of that form.
inline std::vector<Int> numbers_of(const Lines& lines, bool in_columns = false) {
  std::vector<Int> numbers;
  for (std::string_view line : lines) {
    if (in_columns && line.size() % 4 != 0) return {};
    while (!line.empty()) {
      const std::size_t first = line.find_first_not_of(" \t");
      const std::size_t end =
          in_columns ? 4 : std::min(line.find_first_of(" \t", first), line.size());
      const auto value = first < end ? to_integer(line.substr(first, end - first)) : std::nullopt;
      if (!value || *value < 0 || *value > kLargest) return {};
      numbers.push_back(*value);
      line.remove_prefix(end);
    }
  }
  return numbers;
}

/// The block of this name, or the only one that holds a matrix.
inline Lines choose_block(const std::string& path, const std::map<std::string, Lines>& blocks,
                          const std::string& name) {
  std::vector<const Lines*> fitting;
  const bool lone = blocks.size() == 1 && blocks.contains("");
  if (lone) {  // A matrix without a name goes by its file's.
    const std::string file = path.substr(path.rfind('/') + 1);
    if (name != file) require_name(path, file.substr(0, file.rfind('.')), name);
  }
  const bool any = name.empty() || lone;
  for (const auto& [own, lines] : blocks) {
    if (!own.starts_with("priz") && !lines.empty() && (any || own == plain_name(name))) {
      fitting.push_back(&lines);
    }
  }
  if (fitting.size() == 1) return *fitting.front();
  throw Unreadable(path + (!fitting.empty() ? ": the file holds several instances; use --name"
                           : name.empty()   ? ": the file holds no instance"
                                            : ": no instance has the name " + cite(name)));
}

/// The header is "n" or "n Q", and the root is the last row. With n + 1 rows all demands are 1.
/// With n rows they are in the block "priz<n>r", or else in a file of that name beside this one.
inline Instance read_orlib(const std::string& path, const std::string& text,
                           const std::string& name, std::optional<Int> capacity) {
  std::map<std::string, Lines> blocks = blocks_of(path, text);
  Lines lines = choose_block(path, blocks, name);
  const std::vector<Int> header = numbers_of({lines.front()});
  lines.erase(lines.begin());
  if (header.empty() || header.size() > 2 || header[0] < 1 || header[0] > kMostVertices) {
    throw Unreadable(path + ": this is no OR-Library file of at most 1024 vertices; " +
                     "`cmst export FILE -o FILE.vrp` writes any instance for this checker");
  }
  // Some files with a capacity end with a lone number that is no part of the matrix.
  const bool may_trail =
      header.size() == 2 && !lines.empty() && numbers_of({lines.back()}).size() == 1;
  Int rows = 0;
  std::vector<Int> matrix;
  for (const bool in_columns : {false, true}) {
    const std::vector<Int> numbers = numbers_of(lines, in_columns);
    for (const Int count : {header[0], header[0] + 1}) {
      const Int extra = std::ssize(numbers) - count * count;
      if (extra != 0 && !(extra == 1 && may_trail)) continue;
      // A lost or a fused number shifts the rest, which shows on the diagonal.
      bool even = true;
      for (Int i = 0; i < count; ++i) even = even && numbers[i * count + i] == numbers[0];
      if (!even) continue;
      if (rows != 0 && numbers != matrix)
        throw Unreadable(path + ": the matrix can be read in two ways");
      rows = count;
      matrix = numbers;
    }
  }
  if (rows == 0 || rows > kMostVertices)
    throw Unreadable(path +
                     ": the matrix is not a square of whole numbers that fits its header and has "
                     "one number all along its diagonal");

  std::vector<Int> demands(rows - 1, 1);
  if (rows == header[0]) {
    const std::string priz = "priz" + std::to_string(rows) + "r";
    if (!blocks.contains(priz)) {
      const std::string beside = path.substr(0, path.rfind('/') + 1) + priz + ".dat";
      blocks = blocks_of(beside, contents_of(beside));
    }
    demands = numbers_of(blocks[blocks.contains(priz) ? priz : ""]);
    if (std::ssize(demands) != rows - 1)
      throw Unreadable(path + ": " + priz + " does not hold a demand for each terminal");
  }
  demands.push_back(0);
  const auto own_capacity = header.size() == 2 ? std::optional(header[1]) : std::nullopt;
  return {matrix, demands, {static_cast<int>(rows) - 1}, capacity_of(path, capacity, own_capacity)};
}

/// `text` is what the file holds. `name` may be empty, and `capacity` replaces the file's own.
inline Instance read_instance(const std::string& path, const std::string& text,
                              const std::string& name, std::optional<Int> capacity) {
  return text.find("EDGE_WEIGHT_SECTION") != std::string::npos
             ? read_vrp(path, text, name, capacity)
             : read_orlib(path, text, name, capacity);
}

}  // namespace cmst_check
