#include "batch/run_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/runs.hpp"
#include "core/status.hpp"
#include "io/document/node.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "io/write/write_report.hpp"
#include "model/errors.hpp"
#include "solve/checkpoint_file.hpp"

namespace cmst::batch {
namespace {

namespace fs = std::filesystem;

/// Empty if there is no such file.
std::string text_of(const std::string& path) {
  std::error_code missing;
  try {
    return fs::exists(path, missing) ? io::read_file(path) : "";
  } catch (const InputError&) {
    return "";
  }
}

void remove_file(const std::string& path) {
  std::error_code missing;
  fs::remove(path, missing);
}

/// From a result, or from what `status` says of a checkpoint. Throws InputError.
Standing standing_in(const std::string& path, std::string json) {
  const io::Source source(path, io::Bytes(std::move(json)));
  const io::NodePointer top = io::parse_json(source);
  const auto cell = [&top](std::string_view key) {
    return (*top)[key] ? (*top)[key].text : std::string();
  };
  std::string notices;
  for (const io::DataNode* notice : (*top)["notices"].items)
    notices.append(notices.empty() ? "" : ". ").append(notice->text);
  return {cell("status"),  cell("cost"),       cell("lower_bound"), cell("gap"),   cell("nodes"),
          cell("seconds"), cell("root_bound"), cell("algorithm"),   cell("ranks"), notices};
}

void ignore(const std::string& /*notice*/) {}

}  // namespace

bool Standing::finished() const {
  return !status.empty() && !io::is_among(status, "waiting running interrupted error");
}

std::string RunFolder::path(const std::string& name, std::string_view extension) const {
  return fmt::format("{}/{}{}", folder_, name, extension);
}

bool RunFolder::is_outdated(const std::string& name) const {
  const std::string record = text_of(path(name, ".inputs"));
  for (std::string_view lines = record; !lines.empty();) {
    std::string_view line = io::take_line(lines);
    const std::string_view hash = io::take_word(line);
    if (hash != digest_of_file(fs::path(folder_) / io::trim(line))) return true;
  }
  return false;
}

Standing RunFolder::standing(const std::string& name) const {
  Standing standing{"waiting"};
  const std::string checkpoint = path(name, ".ckpt");
  bool running = false;
  try {
    // The lock comes first: a run lets go of it only just before its result appears.
    running = CheckpointLock::held(checkpoint_target(checkpoint));
    if (!is_outdated(name)) {
      if (std::string json = text_of(path(name, ".json")); !json.empty())
        return standing_in(name, std::move(json));
      if (std::error_code missing; fs::exists(checkpoint, missing)) {
        standing = standing_in(name, to_json(core::status({}, checkpoint, nullptr, ignore)));
        standing.status = "interrupted";
      }
    }
  } catch (const InputError&) {
    // A result that cannot be read is made again, and the run itself reports a bad checkpoint.
    standing = {"waiting"};
  }
  if (running) {
    standing.status = "running";
  } else if (const std::string error = text_of(path(name, ".error")); !error.empty()) {
    standing = {.status = "error", .message = std::string(io::trim(error))};
  }
  return standing;
}

Standing RunFolder::standing(const Run& run) const {
  if (run.fault.empty()) return standing(run.name);
  return {.status = "error", .message = run.place + ": " + run.fault};
}

void RunFolder::set_error(const std::string& name, const std::string& message) const {
  message.empty() ? remove_file(path(name, ".error"))
                  : io::write_atomically(path(name, ".error"), message + '\n');
}

core::Specification RunFolder::specify(const Run& run) const {
  const std::string checkpoint = path(run.name, ".ckpt");
  core::Arguments arguments = run.arguments;
  const auto own = std::ranges::find(arguments, "checkpoint", &core::Arguments::value_type::first);
  if (own != arguments.end()) {
    // The link lets everyone find a run's checkpoint in one place.
    remove_file(checkpoint);
    fs::create_symlink(io::real_path(own->second), checkpoint);
    return core::specify(core::kSolve, arguments);
  }
  arguments.emplace_back("checkpoint", checkpoint);
  core::Specification specification = core::specify(core::kSolve, arguments);
  if (fs::exists(checkpoint)) {
    // A run that was stopped gets only what is left of its limits, or it would have an advantage.
    const auto [identity, saved] = read_checkpoint(checkpoint, ignore).checkpoint;
    search::Limits& limits = specification.limits;
    limits.seconds = std::max(limits.seconds - saved.seconds, 0.0);
    if (limits.nodes != search::kNoNodeLimit) limits.nodes -= std::min(limits.nodes, saved.nodes);
    for (const io::Report::Run& earlier : core::record_in(identity, saved).runs)
      limits.work = std::max(limits.work - earlier.work, 0.0);
  }
  return specification;
}

// The run's name vouches for the files that its row names. Others, such as those that a windIO
// file includes, are known only now.
void RunFolder::record_inputs(const Run& run, const io::Dataset& dataset) const {
  for (const auto& [file, hash] : run.inputs) {
    if (digest_of_file(file) != hash) throw InputError(file + " has changed since the batch began");
  }
  std::string record;
  for (const std::string& source : dataset.sources) {
    const std::string file = io::real_path(source);
    if (!run.inputs.contains(file))
      record += fmt::format("{} {}\n", digest_of_file(file), fs::proximate(file, folder_).string());
  }
  record.empty() ? remove_file(path(run.name, ".inputs"))
                 : io::write_atomically(path(run.name, ".inputs"), record);
}

core::Result RunFolder::perform(const Run& run, core::Caller caller) const {
  const auto remove_checkpoint = [&] {
    const std::string checkpoint = path(run.name, ".ckpt");
    if (fs::is_symlink(checkpoint)) return;
    for (const std::string& file : checkpoint_files(checkpoint)) {
      if (file != CheckpointLock::path_for(checkpoint)) remove_file(file);
    }
  };
  try {
    set_error(run.name, "");
    if (is_outdated(run.name)) {
      remove_file(path(run.name, ".json"));
      remove_checkpoint();
    }
    const core::Specification specification = specify(run);
    if (specification.dry_run) throw InputError("a batch takes no " + io::mention("dry-run"));
    caller.temporary_checkpoint = specification.checkpoint == path(run.name, ".ckpt");
    const core::DatasetPtr dataset = core::build(specification, run.file);
    for (const std::string& notice : dataset->notices) caller.tell(notice);
    record_inputs(run, *dataset);
    core::Result result = core::solve(specification, dataset, caller);
    write_outputs(result, caller.tell);
    if (result.ending == search::Ending::kInterrupted) return result;
    io::write_atomically(path(run.name, ".json"), io::render("json", *dataset, result.report));
    remove_checkpoint();
    return result;
  } catch (const std::exception& error) {
    set_error(run.name, failure_from(error, 0).message);
    throw;
  }
}

}  // namespace cmst::batch
