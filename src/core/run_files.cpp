#include "core/run_files.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "core/checkpoints.hpp"
#include "io/text/files.hpp"
#include "io/write/write_report.hpp"
#include "solve/checkpoint_file.hpp"

namespace cmst::core {
namespace {

using Role = RunFiles::Role;

/// Hard links have different paths, but the file system knows that they are one file.
bool same_file(const RunFiles::File& a, const RunFiles::File& b) {
  std::error_code missing;
  return a.real_path == b.real_path ||
         std::filesystem::equivalent(a.real_path, b.real_path, missing);
}

/// Why one file cannot have both roles; empty if it can.
std::string clash(const RunFiles::File& earlier, const RunFiles::File& later) {
  const bool read = earlier.role == Role::kInput || earlier.role == Role::kStart;
  if (later.role == Role::kCheckpoint && read) {
    return fmt::format(
        "{}: the checkpoint needs this file for itself, and would overwrite the input "
        "{}; choose another name for the checkpoint",
        later.name, earlier.name);
  }
  if (later.role == Role::kCertificate) {
    return fmt::format("{}: the certificate would overwrite {}; choose another name", later.name,
                       earlier.name);
  }
  if (later.role == Role::kPartOfOutput && earlier.role != Role::kPartOfOutput) {
    return fmt::format(
        "{} is a part of the shapefile to write, and would overwrite {}; choose another name",
        later.name, earlier.name);
  }
  if (later.role != Role::kOutput || earlier.role == Role::kStart) return "";
  if (read) return later.name + ": the output would overwrite the input; choose another name";
  if (earlier.role == Role::kCheckpoint)
    return later.name + " cannot be both the checkpoint and a result";
  if (earlier.role == Role::kOutput && io::format_of(earlier.name) == io::format_of(later.name))
    return "";
  return fmt::format("the outputs {} and {} are one file; choose another name", earlier.name,
                     later.name);
}

}  // namespace

// Files are added in the order of their roles, which clash() relies on.
RunFiles::RunFiles(const Specification& specification, const io::Dataset& dataset,
                   const std::string& input) {
  for (const std::string& source : dataset.sources) add(Role::kInput, source);
  if (!input.empty()) add(Role::kInput, input);
  for (const std::string& tree : {specification.initial, specification.debug_tree}) {
    if (!tree.empty()) add(is_checkpoint(tree) ? Role::kInput : Role::kStart, tree);
  }
  if (!specification.checkpoint.empty()) {
    for (const std::string& file : checkpoint_files(specification.checkpoint))
      add(Role::kCheckpoint, file);
  }
  for (const std::string& output : specification.outputs) add_output(output, dataset);
  if (!specification.certificate.empty()) {
    add(Role::kCertificate, specification.certificate);
    io::require_writable(specification.certificate);
  }
}

const RunFiles::File& RunFiles::add(Role role, const std::string& name) {
  File file{role, name, io::real_path(name)};
  for (const File& earlier : files) {
    if (!same_file(earlier, file)) continue;
    if (const std::string cause = clash(earlier, file); !cause.empty()) throw InputError(cause);
  }
  return files.emplace_back(std::move(file));
}

RunFiles::File RunFiles::add_output(const std::string& name, const io::Dataset& dataset) {
  File output = add(Role::kOutput, name);
  io::check_report_path(name, dataset);
  for (const std::string& part : io::files_of_output(output.real_path)) {
    if (part != output.real_path) add(Role::kPartOfOutput, part);
  }
  return output;
}

std::vector<RunFiles::File> RunFiles::all(Role role) const {
  std::vector<File> some = files;
  std::erase_if(some, [role](const File& file) { return file.role != role; });
  return some;
}

bool RunFiles::spares_initial_tree(const File& output, bool has_tree, const Notify& tell) const {
  for (const File& start : all(Role::kStart)) {
    if (has_tree || !same_file(start, output)) continue;
    tell(output.name + " is left as it is: it holds the initial tree, and this run has no tree");
    return true;
  }
  return false;
}

void RunFiles::write(const File& output, const std::string& content, bool has_tree,
                     const Notify& tell) const {
  if (!spares_initial_tree(output, has_tree, tell)) io::write_atomically(output.real_path, content);
}

void RunFiles::write(const File& output, const io::Dataset& dataset, const io::Report& report,
                     const Notify& tell) const {
  if (spares_initial_tree(output, report.tree.exists(), tell)) return;
  const std::string_view format = io::format_of(output.name);
  if (format == "dxf" && dataset.on_globe) {
    tell(fmt::format("{} is drawn on the UTM map {}, since CAD needs a plane", output.name,
                     io::system_of_drawing(dataset).name()));
  }
  if (format != "shp")
    return io::write_atomically(output.real_path, io::render(format, dataset, report));
  const std::vector<std::optional<std::string>> contents = io::to_shapefiles(dataset, report);
  auto content = contents.begin();
  for (const std::string& part : io::files_of_output(output.real_path)) {
    // An older shapefile's system or index would not fit the new one.
    if (const auto& bytes = *content++) {
      io::write_atomically(part, *bytes);
    } else {
      std::filesystem::remove(part);
    }
  }
}

}  // namespace cmst::core
