#include "core/verify.hpp"

#include <fmt/format.h>

#include "core/checkpoints.hpp"
#include "solve/checkpoint_file.hpp"

namespace cmst::core {

io::CheckedTree check_tree_file(const std::string& path, const io::Dataset& dataset,
                                const io::TreeOptions& options) {
  if (!is_checkpoint(path)) return io::read_tree(path, dataset, options);
  std::vector<std::string> notices;
  const auto note = [&notices](const std::string& notice) { notices.push_back(notice); };
  const auto [saved, state] = read_checkpoint(checkpoint_target(path), note).checkpoint;
  if (!state.incumbent.exists()) throw InputError("the checkpoint " + path + " holds no tree");
  if (saved.vertices != dataset.problem.size()) {
    throw InputError(
        fmt::format("the checkpoint {} belongs to {} with {} vertices, not to {} with {}", path,
                    saved.instance, saved.vertices, dataset.name, dataset.problem.size()));
  }
  if (!belongs_to(saved, dataset)) {
    note(fmt::format(
        "the checkpoint {} is of a search of {} with other costs, loads, roots or rules. "
        "It holds no labels, so its tree is taken by the order of the vertices",
        path, saved.instance));
  }
  io::CheckedTree checked = io::check_saved_tree(state.incumbent, dataset);
  checked.notices.insert(checked.notices.begin(), notices.begin(), notices.end());
  return checked;
}

void write_checked_tree(const Specification& specification, const DatasetPtr& dataset,
                        const std::string& path, const io::CheckedTree& checked,
                        const Notify& tell) {
  Result result = result_without_search(dataset, RunFiles(specification, *dataset, path), "valid");
  result.report.tree = checked.tree;
  lay_detours(result);
  if (checked.tree.exists()) {
    write_outputs(result, tell);
  } else if (!specification.outputs.empty()) {
    tell(checked.valid() ? "no output is written: the tree keeps the rules only on its own routes"
                         : "no output is written, since the tree is not valid");
  }
}

}  // namespace cmst::core
