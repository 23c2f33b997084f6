#include "io/text/aligned_text.hpp"

#include <algorithm>

#include "io/text/grid.hpp"
#include "io/text/spelled_number.hpp"
#include "io/text/table.hpp"
#include "io/text/text.hpp"
#include "io/text/word_groups.hpp"

namespace cmst::io {
namespace {

// A line with more is a row of a matrix, or prose.
constexpr std::size_t kMostHeaderWords = 300;

using Grouping = std::function<Runs(const Runs&)>;

Header header_of(const Runs& runs) {
  std::vector<std::string_view> names;
  for (const Run& run : runs) names.push_back(run.unquoted());
  return Header(names);
}

std::string_view line_at(const Source& source, const char* where) {
  const std::string_view text = source.text();
  const std::size_t start =
      where == text.data() ? 0 : text.rfind('\n', where - text.data() - 1) + 1;
  std::string_view rest = text.substr(start);
  return take_line(rest);
}

Runs header_words(std::string_view line) {
  Runs words = words_in(line);
  // NumPy's comment sign, unless it is set off as the name of a column of numbers.
  if (words.size() > 1 && is_among(words[0].text, "# %") && !words[1].set_off) {
    words.erase(words.begin());
  }
  return words;
}

class Regrouper {
 public:
  Regrouper(const Source& source, const char* where, const HeaderTest& accept)
      : source_(source),
        accept_(accept),
        line_(line_at(source, where)),
        head_(header_words(line_)) {}

  // From the plainest evidence to the weakest: wide gaps, the count of words, places, meaning.
  std::shared_ptr<const Source> regroup() const {
    const Runs gapped = by_gaps(head_);
    if (gapped.size() < head_.size() && fits(gapped, by_gaps)) return write(gapped, by_gaps);
    // pandas prints its index under no name.
    Runs indexed = gapped;
    indexed.insert(indexed.begin(), Run{});
    if (line_.starts_with("  ") && gapped.size() > 1 && head_[0].start > first_word_end() &&
        fits(indexed, by_gaps))
      return write(indexed, by_gaps);
    const Grouping plain = [](const Runs& words) { return words; };
    const Runs bracketed = by_brackets(head_);
    const Runs columns = find_columns();
    const Grouping placed = [&columns](const Runs& words) {
      const bool cramped = words.size() == columns.size() && by_gaps(words).size() == 1;
      return cramped ? words : by_place(columns, words);
    };
    const auto is_placed = [&] {
      return !columns.empty() && fits(placed(head_), placed) && keeps_numbers_apart(placed);
    };
    if (fits(bracketed, plain)) {
      // A label of two words and an empty cell leave the count of words as it was.
      const auto in_place = [&](const Runs& words, Line kind, int /*below*/) {
        return kind != Line::kData ||
               std::ranges::equal(placed(words), words, {}, &Run::text, &Run::text);
      };
      if (columns.size() == bracketed.size() && !each_line(in_place) && is_placed())
        return write(placed(head_), placed);
      const bool as_split = bracketed.size() == head_.size() && !contains(line_, '\t');
      return as_split ? nullptr : write(bracketed, plain);
    }
    if (fits(gapped, by_gaps)) return write(gapped, by_gaps);
    if (is_placed()) return write(placed(head_), placed);
    for (const Runs& names : header_candidates()) {
      const Grouping any = [&names](const Runs& words) { return into_cells(words, names.size()); };
      if (fits(names, any, true)) return write(names, any);
    }
    return nullptr;
  }

 private:
  enum class Line { kData, kUnits, kTotal, kNote };

  int first_word_end() const {
    int end = 0;
    each_line([&end](const Runs& words, Line kind, int /*below*/) {
      end = words[0].end;
      return kind != Line::kData;
    });
    return end;
  }

  std::vector<Runs> header_candidates() const {
    std::vector<Runs> all = {by_gaps(head_), by_brackets(head_), by_phrases(head_)};
    // The first rows show how many names there should be; the root's may be short.
    int rows = 0;
    each_line([&](const Runs& words, Line kind, int /*below*/) {
      for (const Runs& names : {by_phrases(head_), by_labels(head_)}) {
        if (kind != Line::kData) break;
        all.push_back(squeeze(names, by_meaning(words).size()));
      }
      return ++rows < 3;
    });
    return all;
  }

  // Stops when `visit` returns false, and then returns false.
  template <class Visit>
  bool each_line(const Visit& visit) const {
    std::string_view rest(line_.data(), source_.text().end());
    take_line(rest);
    bool first = true;
    for (int below = 1; !rest.empty(); ++below) {
      const std::string_view line = take_line(rest);
      const Runs words = words_in(line);
      if (words.empty() || is_ruled(line)) continue;
      if (line[0] == '#' && (words.size() == 1 || words[0].text == "#")) continue;
      const auto unit = [](const Run& word) { return is_unit(word.text); };
      const bool sentence = words[0].text.ends_with(':') ||
                            (words.size() > 2 && std::ranges::none_of(line, is_digit));
      Line kind =
          !first && sentence && by_gaps(words).size() == 1 && !looks_like_number(words.back().text)
              ? Line::kNote
              : Line::kData;
      if (first && std::ranges::all_of(words, unit)) kind = Line::kUnits;
      if (trim(rest).empty() && is_total_word(words[0].text)) kind = Line::kTotal;
      first = false;
      if (!visit(words, kind, below)) return false;
    }
    return true;
  }

  bool fits(const Runs& names, const Grouping& group, bool some_may_be_short = false) const {
    std::int64_t full = 0;
    std::int64_t rows = 0;
    const auto fitting = [&](const Runs& words, Line kind, int /*below*/) {
      if (kind != Line::kData) return true;
      const std::size_t size = group(words).size();
      ++rows;
      full += size == names.size() ? 1 : 0;
      return size == names.size() || (some_may_be_short && size < names.size());
    };
    return accept_(header_of(names)) && each_line(fitting) && 2 * full >= rows;
  }

  // The stretches between the gutters that run through all lines; none if the text is not aligned.
  Runs find_columns() const {
    constexpr char kName = 1;
    constexpr char kData = 2;
    std::string ink;
    const auto print = [&ink](const Runs& words, char layer) {
      ink.resize(std::max<std::size_t>(ink.size(), words.back().end));
      for (const Run& word : words) {
        for (int at = word.start; at < word.end; ++at) ink[at] |= layer;
      }
    };
    print(by_brackets(head_), kName);
    std::int64_t padded = 0;
    each_line([&](const Runs& words, Line kind, int /*below*/) {
      if (kind == Line::kData) print(words, kData);
      padded += by_gaps(words).size() > 1 ? 1 : -1;
      return true;
    });
    Runs stretches;
    std::string layers;
    for (int at = 0; at < static_cast<int>(ink.size()); ++at) {
      if (ink[at] == 0) continue;
      if (at == 0 || ink[at - 1] == 0) {
        stretches.push_back({{}, at});
        layers += '\0';
      }
      stretches.back().end = at + 1;
      layers.back() |= ink[at];
    }
    // A stretch without a name or without data belongs to the neighbour that is one space away.
    Runs columns;
    char held = 0;
    for (std::size_t i = 0; i < stretches.size() && padded > 0; ++i) {
      const bool close = i > 0 && stretches[i].start == stretches[i - 1].end + 1;
      if (close && (held != (kName | kData) || layers[i] != (kName | kData))) {
        columns.back().end = stretches[i].end;
        held |= layers[i];
      } else {
        if (held == kData && columns.size() > 1) return {};
        columns.push_back(stretches[i]);
        held = layers[i];
      }
    }
    return held == kData ? Runs() : columns;
  }

  static Runs by_place(const Runs& columns, const Runs& words) {
    Runs cells(columns.size());
    std::size_t column = 0;
    for (const Run& word : words) {
      while (column + 1 < columns.size() && word.start >= columns[column].end) ++column;
      cells[column].extend(word);
    }
    return cells;
  }

  // Where columns touch, their gutter is lost. Only an angle is several numbers.
  bool keeps_numbers_apart(const Grouping& group) const {
    const Header header = header_of(group(head_));
    return each_line([&](const Runs& words, Line kind, int /*below*/) {
      const Runs cells = group(words);
      for (int column = 0; column < header.width() && kind == Line::kData; ++column) {
        std::string_view rest = cells[column].text;
        const bool several = looks_like_number(take_word(rest)) && !rest.empty();
        const ColumnName& name = header[column];
        if (several && !name.fits(Role::kLatitude) && !name.fits(Role::kLongitude)) return false;
      }
      return true;
    });
  }

  std::shared_ptr<const Source> write(const Runs& names, const Grouping& group) const {
    GridBuilder table(source_.path(), "", "line", false);
    const int top = source_.line_of(line_.data());
    const auto put = [&](const Runs& cells, int below, std::size_t indent) {
      table.start_row(top + below);
      for (std::size_t i = 0; i < cells.size(); ++i) {
        table.put_text(static_cast<int>(indent + i), cells[i].unquoted());
      }
    };
    put(names, 0, 0);
    each_line([&](const Runs& words, Line kind, int below) {
      const Runs cells = kind == Line::kNote ? by_gaps(words) : group(words);
      put(cells, below, kind == Line::kUnits && cells.size() < names.size() ? 1 : 0);
      return true;
    });
    return table.finish();
  }

  const Source& source_;
  const HeaderTest& accept_;
  std::string_view line_;
  Runs head_;
};

}  // namespace

std::vector<Header> header_groupings(const Source& source, const char* where) {
  const Runs words = header_words(line_at(source, where));
  if (words.size() > kMostHeaderWords) return {};
  return {header_of(by_gaps(words)), header_of(by_brackets(words)), header_of(by_phrases(words))};
}

std::shared_ptr<const Source> split_at_gaps(const Source& source) {
  GridBuilder table(source.path(), "", "line", false);
  std::string_view rest = source.text();
  for (int line = 1; !rest.empty(); ++line) {
    table.start_row(line);
    int column = 0;
    for (const Run& cell : by_gaps(words_in(take_line(rest))))
      table.put_text(column++, cell.unquoted());
  }
  return table.finish();
}

std::shared_ptr<const Source> regroup_words(const Source& source, const char* where,
                                            const HeaderTest& accept) {
  const std::size_t words = header_words(line_at(source, where)).size();
  if (words == 0 || words > kMostHeaderWords) return nullptr;
  return Regrouper(source, where, accept).regroup();
}

}  // namespace cmst::io
