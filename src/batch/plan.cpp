#include "batch/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <set>
#include <utility>

#include "io/text/files.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"
#include "solve/checkpoint_file.hpp"

namespace cmst::batch {
namespace {

namespace fs = std::filesystem;

/// The options whose file a run writes. It reads those of all others.
constexpr std::string_view kWritingOptions = "output checkpoint certificate";
/// They change no result, and so are no part of a run's name.
constexpr std::string_view kIdleOptions = "quiet json alone checkpoint-every";
constexpr std::string_view kNamePlaceholder = "{run}";

bool names_file(const core::Option& option, const std::string& text) {
  return option.type.kind == core::Type::Kind::kFile &&
         (text != "none" || !io::is_among(option.name, "cables zones"));
}

bool has_value(const Cases& cases, const Case& row, const core::Option* option) {
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (cases.columns[i].option == option && !row.cells[i].empty()) return true;
  }
  return false;
}

bool is_set(const core::Option* option) { return option->name == "set"; }

/// A cell of the option `set` holds settings NAME=VALUE, which blanks part.
std::vector<std::string> settings_in(std::string_view cell) {
  std::vector<std::string> settings;
  while (!io::trim(cell).empty()) settings.emplace_back(io::take_word(cell));
  return settings;
}

/// Empties the row's cells of `set`, and returns one cell with the settings of `weaker`, of the row
/// and of `stronger`. Of those with one name, the last counts.
std::string merge_settings(const Cases& cases, Case& row, const std::vector<std::string>& weaker,
                           const std::string& stronger) {
  std::vector<std::string> cells = weaker;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (cases.columns[i].option != nullptr && is_set(cases.columns[i].option))
      cells.push_back(std::exchange(row.cells[i], ""));
  }
  cells.push_back(stronger);
  std::vector<std::string> settings;
  for (const std::string& cell : cells) {
    for (const std::string& setting : settings_in(cell)) {
      const std::string start = setting.substr(0, setting.find('=')) + '=';
      std::erase_if(settings, [&](const std::string& old) { return old.starts_with(start); });
      settings.push_back(setting);
    }
  }
  std::string merged;
  for (const std::string& setting : settings) merged += (merged.empty() ? "" : " ") + setting;
  return merged;
}

/// The command's options become columns too. A row's own value goes before them.
void add_common_options(Cases& cases, const core::Arguments& arguments) {
  const Cases listed = cases;
  std::map<const core::Option*, std::vector<std::string>> values;
  std::vector<const core::Option*> options;
  for (const auto& [name, text] : arguments) {
    const core::Option* const option = option_named(name);
    if (option == nullptr || io::is_among(name, "output quiet alone")) continue;
    if (!values.contains(option)) options.push_back(option);
    if (!option->type.repeats) values[option].clear();
    values[option].push_back(text);
  }
  for (const core::Option* option : options) {
    if (is_set(option)) {
      cases.columns.push_back({std::string(option->name), option});
      for (Case& row : cases.rows)
        row.cells.push_back(merge_settings(cases, row, values[option], ""));
      continue;
    }
    for (const std::string& text : values[option]) {
      cases.columns.push_back({std::string(option->name), option});
      for (std::size_t i = 0; i < cases.rows.size(); ++i)
        cases.rows[i].cells.push_back(has_value(listed, listed.rows[i], option) ? "" : text);
    }
  }
}

/// Repeats each row for each value of NAME=A,B. That value replaces any other of the option,
/// but a setting replaces only one of its own name.
void vary(Cases& cases, const std::string& text, std::set<const core::Option*>& varied) {
  const std::size_t equals = text.find('=');
  const core::Option* const option = option_named(text.substr(0, equals));
  if (equals == std::string::npos || option == nullptr) {
    throw InputError(
        fmt::format("{} takes an option of solve and its values, as in seed=1,2,3, not {}",
                    io::mention("vary"), io::quote(text)));
  }
  const bool again = !varied.insert(option).second;
  if (again && !option->type.repeats)
    throw InputError(fmt::format("{} names '{}' twice", io::mention("vary"), option->name));
  std::vector<std::string> values(1);
  for (const char c : text.substr(equals + 1)) {
    if (c == ',') {
      values.emplace_back();
    } else {
      values.back() += c;
    }
  }
  for (std::string& value : values) {
    value = std::string(io::trim(value));
    if (!value.empty()) parse_value(*option, value);
  }
  std::vector<Case> rows;
  for (Case row : cases.rows) {
    for (std::size_t i = 0; i < row.cells.size() && !again && !is_set(option); ++i) {
      if (cases.columns[i].option == option) row.cells[i].clear();
    }
    for (const std::string& value : values) {
      Case& copy = rows.emplace_back(row);
      copy.cells.push_back(is_set(option) ? merge_settings(cases, copy, {}, value) : value);
    }
  }
  cases.rows = std::move(rows);
  cases.columns.push_back({std::string(option->name), option});
}

/// Letters that are safe in the name of a file, in a shell and for SLURM.
std::string safe_name(const std::string& text) {
  constexpr std::size_t kMostLetters = 60;
  std::string name = text.substr(0, kMostLetters);
  for (char& c : name) {
    const bool inner = &c != name.data() && (c == '-' || c == '.');
    if (!io::is_letter(c) && !io::is_digit(c) && !inner) c = '_';
  }
  return name;
}

class Planner {
 public:
  explicit Planner(Plan& plan) : plan_(plan) { read_.insert(io::real_path(plan.cases)); }

  void add(const Case& row) {
    Run& run = plan_.runs.emplace_back(Run{row});
    try {
      gather(run);
      if (!run.fault.empty()) return;
      if (run.file.empty()) throw InputError("the row names no file");
      for (const auto& [path, hash] : run.inputs) {
        if (hash.empty()) throw InputError(path + ": cannot read: it is missing, or no plain file");
      }
      core::Arguments arguments = run.arguments;
      std::erase_if(arguments, [](const auto& pair) { return pair.first == "checkpoint-every"; });
      core::specify(core::kSolve, arguments);
      give_name(run);
      note_written_files(run);
    } catch (const InputError& error) {
      run.fault = error.what();
    }
  }

  /// Throws InputError if the table is an input.
  void guard_files() {
    const std::string table = io::real_path(plan_.table);
    const std::string folder = io::real_path(folder_of(plan_.table)) + '/';
    std::error_code missing;
    for (const std::string& input : read_) {
      if (input == table || fs::equivalent(input, table, missing))
        throw InputError(plan_.table + ": the table would overwrite an input; choose another name");
    }
    for (const auto& [path, writers] : written_) {
      std::string cause;
      if (writers.size() > 1) {
        cause = fmt::format("several runs would write this file; {} in its name gives each its own",
                            kNamePlaceholder);
      }
      if (read_.contains(path)) cause = "the run would overwrite an input of this batch";
      if (path == table || path.starts_with(folder))
        cause = "the batch keeps this place for itself";
      for (const std::size_t writer : writers) {
        if (!cause.empty()) plan_.runs[writer].fault = fmt::format("{}: {}", path, cause);
      }
    }
    for (Run& run : plan_.runs) {
      if (!run.fault.empty()) run.name.clear();
    }
  }

 private:
  /// Fills in the run's file, arguments and inputs, and `identity_`.
  void gather(Run& run) {
    identity_.clear();
    for (std::size_t i = 0; i < run.cells.size(); ++i) {
      const auto& [heading, option, folder] = plan_.columns[i];
      if (option == nullptr || run.cells[i].empty()) continue;
      if (is_set(option)) {
        for (const std::string& setting : settings_in(run.cells[i])) {
          identity_.emplace(option->name, setting);
          run.arguments.emplace_back(option->name, setting);
        }
        continue;
      }
      std::string text = run.cells[i];
      std::string essence = text;
      if (names_file(*option, text)) {
        text = fs::path(folder) / text;
        if (!io::is_among(option->name, kWritingOptions)) {
          const std::string path = *read_.insert(io::real_path(text)).first;
          if (!digests_.contains(path)) digests_[path] = digest_of_file(path);
          essence = run.inputs[path] = digests_[path];
        }
      }
      if (!io::is_among(option->name, kIdleOptions)) identity_.emplace(option->name, essence);
      if (option == &file_option()) {
        run.file = text;
      } else {
        run.arguments.emplace_back(option->name, text);
      }
    }
  }

  void give_name(Run& run) {
    constexpr std::size_t kDigits = 12;
    std::string label = fs::path(run.file).stem();
    if (const auto name = identity_.find("name"); name != identity_.end()) label = name->second;
    if (const auto q = identity_.find("capacity"); q != identity_.end()) label += "-q" + q->second;
    std::string all;
    for (const auto& [option, essence] : identity_)
      all.append(option).append(1, '\0').append(essence).append(1, '\0');
    run.name = safe_name(label) + '-' + digest(all).substr(0, kDigits);
    // Equal rows are repeats of one experiment, and each is run.
    if (const int count = ++repeats_[run.name]; count > 1) run.name += fmt::format("-{}", count);
  }

  void note_written_files(Run& run) {
    for (auto& [option, path] : run.arguments) {
      if (!io::is_among(option, kWritingOptions)) continue;
      if (const std::size_t at = path.rfind(kNamePlaceholder); at != std::string::npos)
        path.replace(at, kNamePlaceholder.size(), run.name);
      for (const std::string& file :
           option == "checkpoint" ? checkpoint_files(path) : std::vector{path})
        written_[io::real_path(file)].insert(plan_.runs.size() - 1);
    }
  }

  Plan& plan_;
  /// What makes the current run the one it is: its options in the order of their names, with a
  /// digest in the place of each input file.
  std::multimap<std::string_view, std::string> identity_;
  std::map<std::string, int> repeats_;
  // All by real paths.
  std::map<std::string, std::string> digests_;
  std::set<std::string> read_;
  std::map<std::string, std::set<std::size_t>> written_;
};

}  // namespace

Request::Request(std::string cases_path, core::Arguments given)
    : cases(std::move(cases_path)),
      arguments(std::move(given)),
      data(fs::path(cases).parent_path()) {
  notices = core::specify(core::kBatch, arguments).notices;
  const std::vector<const core::Option*> options = core::options_of(core::kBatch);
  for (const auto& [name, text] : arguments) {
    const core::Value value =
        parse_value(**std::ranges::find(options, name, &core::Option::name), text);
    if (name == "output") table = text;
    if (name == "vary") vary.push_back(text);
    if (name == "data") data = text;
    if (name == "jobs") jobs = static_cast<int>(value.whole);
    if (name == "ranks") ranks = static_cast<int>(value.whole);
    if (name == "prepare") prepare = value.on;
    if (name == "quiet") quiet = value.on;
    if (name == "alone") alone = value.on;
    if (name == "run") run = text;
  }
  if (!io::lower(table).ends_with(".csv")) {
    throw InputError(fmt::format("a batch needs a CSV file for its table of results, as in {}",
                                 io::mention("output", "results.csv")));
  }
}

Plan make_plan(const Request& request) {
  Cases cases = read_cases(request.cases, request.data);
  add_common_options(cases, request.arguments);
  std::set<const core::Option*> varied;
  for (const std::string& text : request.vary) vary(cases, text, varied);

  Plan plan{request.cases, request.table, cases.columns, {}, cases.notices};
  plan.notices.insert(plan.notices.end(), request.notices.begin(), request.notices.end());
  Planner planner(plan);
  for (const Case& row : cases.rows) planner.add(row);
  planner.guard_files();
  return plan;
}

std::string folder_of(const std::string& table) {
  return fs::path(table).replace_extension(".runs");
}

// Eight bytes at a time go through the mixing function of SplitMix64.
std::string digest(std::string_view bytes) {
  std::uint64_t hash = bytes.size();
  for (std::size_t at = 0; at < bytes.size(); at += sizeof hash) {
    std::uint64_t word = 0;
    std::memcpy(&word, &bytes[at], std::min(sizeof word, bytes.size() - at));
    hash = (hash ^ word) + 0x9e3779b97f4a7c15U;
    hash = (hash ^ (hash >> 30U)) * 0xbf58476d1ce4e5b9U;
    hash = (hash ^ (hash >> 27U)) * 0x94d049bb133111ebU;
    hash ^= hash >> 31U;
  }
  return fmt::format("{:016x}", hash);
}

std::string digest_of_file(const std::string& path) {
  std::error_code missing;
  try {
    return fs::is_regular_file(path, missing) ? digest(io::map_file(path).view) : "";
  } catch (const InputError&) {
    return "";
  }
}

}  // namespace cmst::batch
