#include "batch/results_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>

#include "core/quantities.hpp"
#include "io/text/table.hpp"
#include "io/text/text.hpp"
#include "io/write/csv_text.hpp"
#include "model/errors.hpp"

namespace cmst::batch {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kRunColumn = "run";
constexpr std::array<std::pair<std::string_view, std::string Standing::*>, 10> kResultColumns = {{
    {"status", &Standing::status},
    {"cost", &Standing::cost},
    {"lower_bound", &Standing::lower_bound},
    {"gap", &Standing::gap},
    {"nodes", &Standing::nodes},
    {"seconds", &Standing::seconds},
    {"root_bound", &Standing::root_bound},
    {"engine", &Standing::engine},
    {"ranks", &Standing::ranks},
    {"message", &Standing::message},
}};

/// A header, and rows of as many cells.
using Rows = std::vector<std::vector<std::string>>;

/// A column of the table, and the columns of the plan that feed it.
struct Heading {
  std::string name;
  std::vector<std::size_t> sources;
};

// An option that is both in the list and on the command line gets one column, since no row has two
// values for it. A name that the results need, such as a published `cost`, becomes `given_cost`.
std::vector<Heading> headings_of(const Plan& plan) {
  std::set<std::string_view> of_results = {kRunColumn};
  for (const auto& [name, member] : kResultColumns) of_results.insert(name);
  std::set<std::string> taken;
  std::vector<Heading> headings;
  for (std::size_t i = 0; i < plan.columns.size(); ++i) {
    const auto has_room = [&](const Heading& heading) {
      const core::Option* const option = plan.columns[i].option;
      if (option == nullptr || option != plan.columns[heading.sources[0]].option) return false;
      return std::ranges::all_of(plan.runs, [&](const Run& run) {
        const auto is_empty = [&run](std::size_t source) { return run.cells[source].empty(); };
        return is_empty(i) || std::ranges::all_of(heading.sources, is_empty);
      });
    };
    if (const auto shared = std::ranges::find_if(headings, has_room); shared != headings.end()) {
      shared->sources.push_back(i);
      continue;
    }
    std::string name = plan.columns[i].name;
    if (of_results.contains(name)) name.insert(0, "given_");
    const std::string stem = name;
    for (int count = 2; !taken.insert(name).second; ++count)
      name = fmt::format("{} {}", stem, count);
    headings.push_back({name, {i}});
  }
  return headings;
}

/// The part of the table that comes before the results.
Rows given_cells(const Plan& plan) {
  Rows rows(1 + plan.runs.size());
  for (const Heading& heading : headings_of(plan)) {
    rows[0].push_back(heading.name);
    for (std::size_t run = 0; run < plan.runs.size(); ++run) {
      std::string& value = rows[1 + run].emplace_back();
      for (const std::size_t source : heading.sources) value += plan.runs[run].cells[source];
    }
  }
  return rows;
}

/// A number such as -1 is no formula, and stays a number.
std::string cell(const std::string& text) {
  return io::parse_decimal(text) ? text : io::csv_cell(text);
}

/// For each row, the options that tell it from the others and that its run's name does not show,
/// such as "algorithm=cut seed=2". All have the same width.
std::vector<std::string> captions_of(const Rows& table) {
  const std::span rows = std::span(table).subspan(1);
  std::vector<std::string> captions(rows.size());
  std::size_t width = 0;
  for (std::size_t column = 0; column < table[0].size(); ++column) {
    const core::Option* const option = option_named(table[0][column]);
    const auto is_as_first = [&](const auto& row) { return row[column] == rows[0][column]; };
    if (option == nullptr || io::is_among(option->name, "file name capacity") ||
        std::ranges::all_of(rows, is_as_first))
      continue;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (!rows[i][column].empty())
        captions[i] += fmt::format("{}={} ", option->name, rows[i][column]);
      width = std::max(width, captions[i].size());
    }
  }
  for (std::string& caption : captions) caption.resize(width, ' ');
  return captions;
}

double number_in(const std::string& text) {
  return io::parse_decimal(text).value_or(io::Decimal()).value();
}

std::string line_of(const std::string& name, const std::string& caption, const Standing& standing) {
  std::string line =
      fmt::format("{:<28} {}{:<11}", name.empty() ? "-" : name, caption, standing.status);
  if (standing.status == "error") line += ' ' + standing.message;
  if (!standing.seconds.empty())
    line += fmt::format(" {:>7}", core::format_duration(number_in(standing.seconds)));
  if (!standing.cost.empty()) line += "  cost " + standing.cost;
  if (!standing.lower_bound.empty() && standing.status != "optimal")
    line += "  bound " + standing.lower_bound;
  if (!standing.gap.empty() && standing.status != "optimal")
    line += "  gap " + core::format_percent(number_in(standing.gap));
  return io::printable(io::trim(line));
}

}  // namespace

ResultsTable::ResultsTable(const Plan& plan, const Notify& tell)
    : plan_(plan), folder_(plan.table), given_(given_cells(plan)), captions_(captions_of(given_)) {
  io::require_writable(plan.table);
  const std::string earlier = fs::exists(plan.table) ? io::read_file(plan.table) : "";
  if (!earlier.empty() && !is_table(plan.table)) {
    throw InputError(fmt::format(
        "{} would be overwritten, and is no table of a batch: there is no folder {} beside it; "
        "choose another name, or delete the file",
        plan.table, folder_of(plan.table)));
  }
  fs::create_directory(folder_of(plan.table));
  for (const Run& run : plan.runs) standings_.push_back(folder_.standing(run));
  keep_earlier(earlier, tell);
}

void ResultsTable::keep_earlier(const std::string& earlier, const Notify& tell) const {
  const std::string now = to_csv();
  std::set<std::string_view> lines;
  for (std::string_view rest = now; !rest.empty();) lines.insert(io::take_line(rest));
  for (std::string_view rest = earlier; !rest.empty();) {
    const std::string_view line = io::take_line(rest);
    const auto has = [line](std::string_view text) { return line.find(text) != line.npos; };
    if (lines.contains(line) || has(",waiting,") || has(",running,") || has(",interrupted,") ||
        has(",error,"))
      continue;
    const std::string copy = folder_.path("earlier-" + digest(earlier), ".csv");
    io::write_atomically(copy, earlier);
    tell(fmt::format("some rows of {} change or go; the old table is kept as {}", plan_.table,
                     copy));
    return;
  }
}

const Standing& ResultsTable::refresh(std::size_t run) {
  return standings_[run] = folder_.standing(plan_.runs[run]);
}

std::string ResultsTable::describe(std::size_t run) const {
  return line_of(plan_.runs[run].name, captions_[run], standings_[run]);
}

// Another process may store a result and write the table while we are writing ours, which lacks
// that result. So whoever has written looks again, and the last writer has missed nothing.
void ResultsTable::save() {
  for (bool behind = true; behind;) {
    io::write_atomically(plan_.table, to_csv());
    behind = false;
    for (std::size_t run = 0; run < standings_.size(); ++run) {
      const std::string written = standings_[run].status;
      if (!standings_[run].finished()) behind |= refresh(run).status != written;
    }
  }
}

std::string ResultsTable::to_csv() const {
  std::string text;
  for (const std::string& name : given_[0]) text += cell(name) + ',';
  for (const auto& [name, member] : kResultColumns) text.append(name) += ',';
  text.append(kRunColumn) += '\n';
  for (std::size_t row = 0; row < plan_.runs.size(); ++row) {
    for (const std::string& value : given_[1 + row]) text += cell(value) + ',';
    for (const auto& [name, member] : kResultColumns) text += cell(standings_[row].*member) + ',';
    text += plan_.runs[row].name + '\n';
  }
  return io::mark_unicode(std::move(text));
}

bool is_table(const std::string& path) {
  std::error_code missing;
  return io::lower(path).ends_with(".csv") && fs::is_directory(folder_of(path), missing);
}

std::string show_standings(const std::string& path) {
  const io::Source source(path, io::map_file(path));
  io::Table table(source);
  table.next();
  const auto column_of = [&table](std::string_view name) {
    const auto found = std::ranges::find(table.cells(), name);
    if (found == table.cells().end()) table.fail("the table has no column " + io::quote(name));
    return static_cast<int>(found - table.cells().begin());
  };
  const int names = column_of(kRunColumn);
  const int messages = column_of("message");
  const int results = column_of("status");
  Rows given = {{table.cells().begin(), table.cells().begin() + results}};
  std::vector<std::string> runs;
  std::vector<Standing> standings;
  while (table.next()) {
    given.emplace_back(table.cells().begin(), table.cells().end()).resize(results);
    const std::string& name = runs.emplace_back(table.cell(names));
    standings.push_back(
        name.empty() ? Standing{.status = "error", .message = std::string(table.cell(messages))}
                     : RunFolder(path).standing(name));
  }
  const std::vector<std::string> captions = captions_of(given);
  std::string text;
  for (std::size_t i = 0; i < runs.size(); ++i)
    text += line_of(runs[i], captions[i], standings[i]) + '\n';
  return text + count_statuses(standings) + '\n';
}

std::string count_statuses(const std::vector<Standing>& standings) {
  std::map<std::string, int> counts;
  for (const Standing& standing : standings) ++counts[standing.status];
  std::string text = fmt::format("{} {}", standings.size(), standings.size() == 1 ? "run" : "runs");
  for (const char* mark = ":"; const auto& [status, count] : counts)
    text += fmt::format("{} {} {}", std::exchange(mark, ","), count, status);
  return text;
}

}  // namespace cmst::batch
