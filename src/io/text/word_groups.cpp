#include "io/text/word_groups.hpp"

#include <algorithm>

#include "io/text/angle.hpp"
#include "io/text/text.hpp"
#include "io/text/vocabulary.hpp"

namespace cmst::io {

namespace {

template <class Test>
Runs join_where(const Runs& words, const Test& goes_on) {
  Runs runs;
  for (const Run& word : words) {
    if (!runs.empty() && goes_on(runs.back(), word)) {
      runs.back().extend(word);
    } else {
      runs.push_back(word);
    }
  }
  return runs;
}

bool is_bracketed(const Run& before, const Run& word) {
  const std::size_t last = before.text.find_last_of("([)]");
  const bool open =
      last != std::string_view::npos && (before.text[last] == '(' || before.text[last] == '[');
  return open || word.text[0] == '(' || word.text[0] == '[';
}

bool is_needed(const Run& run) { return ColumnName(run.text).is_needed(); }

// Joins the longest runs of words that are angles and show it, by a hemisphere or a degree's sign.
// The letter between two angles may be either's, and a label such as 7 or N1 may pass for a part.
template <bool kLetterFirst, bool kLabelFirst>
Runs by_angles(const Runs& words) {
  constexpr std::size_t kMostWords = 4;
  Runs runs;
  for (std::size_t first = 0; first < words.size();) {
    std::size_t last =
        kLabelFirst && first == 0 ? 0 : std::min(first + kMostWords, words.size()) - 1;
    for (; last > first; --last) {
      const std::string_view text(words[first].text.data(), words[last].text.end());
      const std::optional<Angle> angle = parse_angle(text);
      const bool signs = contains(text, "\u00B0") && !is_digit(text.back());
      const bool marked = kLetterFirst
                              ? is_letter(text.front())
                              : !is_letter(text.front()) && (is_letter(text.back()) || signs);
      if (angle && marked) break;
    }
    runs.push_back(words[first]);
    runs.back().extend(words[last]);
    first = last + 1;
  }
  return runs;
}

Runs by_text(const Runs& words) {
  const auto wordy = [](const Run& run) {
    return is_letter(run.text[0]) && !parse_angle(run.text);
  };
  return join_where(by_angles<false, true>(words), [&](const Run& before, const Run& word) {
    return !word.set_off && wordy(before) && wordy(word);
  });
}

}  // namespace

Runs words_in(std::string_view line) {
  constexpr int kTabStop = 8;
  Runs words;
  int position = 0;
  const auto advance = [&] {
    if (line[0] == '\t') position += kTabStop - 1 - position % kTabStop;
    if ((line[0] & 0xC0) != 0x80) ++position;
    line.remove_prefix(1);
  };
  for (bool tab = false; !line.empty();) {
    if (is_space(line[0])) {
      tab |= line[0] == '\t';
      advance();
      continue;
    }
    Run word{line, position, 0, words.empty() || tab || position > words.back().end + 1};
    const std::size_t close = line[0] == '"' ? line.find('"', 1) : std::string_view::npos;
    const char* const quoted_to = line.data() + (close == std::string_view::npos ? 0 : close);
    while (!line.empty() && (line.data() < quoted_to || !is_space(line[0]))) advance();
    word.text.remove_suffix(line.size());
    word.end = position;
    words.push_back(word);
    tab = false;
  }
  return words;
}

Runs by_gaps(const Runs& words) {
  return join_where(words, [](const Run&, const Run& word) { return !word.set_off; });
}

Runs by_brackets(const Runs& words) { return join_where(words, is_bracketed); }

Runs by_phrases(const Runs& words) {
  return join_where(words, [](const Run& before, const Run& word) {
    if (is_bracketed(before, word) || word.set_off) return is_bracketed(before, word);
    return is_needed(before) ? qualifier_of(word.text) == Qualifier::kOfPrevious
                             : qualifier_of(before.text) == Qualifier::kOfNext && is_needed(word);
  });
}

Runs squeeze(const Runs& names, std::size_t count) {
  const auto spare = [](const Run& before, const Run& word) {
    return !is_needed(before) && !is_needed(word);
  };
  const Runs tight = join_where(names, spare);
  const auto stretches = std::ranges::count_if(tight, [&names](const Run& run) {
    return std::ranges::find(names, run.start, &Run::start)->end != run.end;
  });
  if (count < tight.size() || count >= names.size() || (stretches > 1 && count > tight.size()))
    return names;
  std::size_t excess = names.size() - count;
  return join_where(names, [&](const Run& before, const Run& word) {
    const bool join = excess > 0 && spare(before, word);
    excess -= join ? 1 : 0;
    return join;
  });
}

Runs by_labels(const Runs& words) {
  return join_where(by_phrases(words), [](const Run& before, const Run& word) {
    return !word.set_off && !is_needed(before) && qualifier_of(word.text) == Qualifier::kOfLabel;
  });
}

Runs by_meaning(const Runs& words) { return by_angles<false, true>(words); }

Runs into_cells(const Runs& words, std::size_t count) {
  for (const auto group : {by_gaps, by_meaning, by_angles<true, true>, by_angles<false, false>,
                           by_angles<true, false>, by_text}) {
    if (words.size() <= count) break;
    if (Runs runs = group(words); runs.size() == count) return runs;
  }
  return words;
}

}  // namespace cmst::io
