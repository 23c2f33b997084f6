#include "core/export.hpp"

#include <utility>

#include "core/run_files.hpp"
#include "io/text/files.hpp"
#include "io/text/mention.hpp"
#include "io/write/export.hpp"
#include "model/errors.hpp"

namespace cmst::core {

void export_instance(Specification specification, const io::Dataset& dataset) {
  // They are no results, so the guard must not check their extensions.
  const std::vector<std::string> paths = std::exchange(specification.outputs, {});
  if (paths.empty())
    throw InputError("export needs " + io::mention("output", "FILE") + ", a .vrp, .lp or .mps");
  std::vector<std::pair<std::string, std::string>> documents;
  for (const std::string& path : paths) {
    RunFiles files(specification, dataset);
    io::require_writable(path);
    documents.emplace_back(files.add(RunFiles::Role::kOutput, path).real_path,
                           io::export_instance(path, dataset));
  }
  for (const auto& [path, document] : documents) io::write_atomically(path, document);
}

}  // namespace cmst::core
