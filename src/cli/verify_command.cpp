#include "cli/verify_command.hpp"

#include <fmt/format.h>

#include "cli/console.hpp"
#include "cli/instance_options.hpp"
#include "io/branches.hpp"
#include "io/describe.hpp"
#include "io/near_sites.hpp"
#include "io/read_tree/read_tree.hpp"
#include "model/errors.hpp"

namespace cmst::cli {

int verify_command(int argc, const char* const* argv) {
  cxxopts::Options options("cmst verify",
                           "Check a tree against the instance in FILE, and recompute its cost.\n"
                           "RESULT is a JSON, GeoJSON or windIO result, or a list of edges with "
                           "two labels to a line.\n");
  options.custom_help("FILE RESULT [options]").set_width(100);
  options.add_options()("h,help", "Show this help");
  add_instance_options(options);
  const cxxopts::ParseResult parsed = options.parse(argc, argv);
  if (parsed.count("help") > 0) {
    print_result(options.help());
    return kDone;
  }
  const std::vector<std::string>& files = parsed.unmatched();
  if (files.size() != 2) throw InputError("verify takes two files: the instance, then the tree");

  const io::Dataset dataset = io::read_dataset(files[0], instance_options(parsed));
  for (const std::string& notice : dataset.notices) tell(notice);
  const io::CheckedTree checked = io::read_tree(files[1], dataset);
  if (!checked.tree.exists()) {
    print_result(fmt::format("not valid: {}\n", checked.violation));
    return kFailed;
  }
  if (const std::string near = io::note_near_sites(dataset, checked.tree); !near.empty())
    tell(near);
  const std::vector<io::Branch> branches = io::outline(dataset.problem, checked.tree);
  Load heaviest = 0;
  for (const io::Branch& branch : branches) heaviest = std::max(heaviest, branch.load);
  print_result(fmt::format(
      "valid: cost {}, {}, largest load {} of {}\n", io::format_cost(dataset, checked.tree.cost),
      io::counted(io::count_subtrees(branches), "subtree"), io::format_load(dataset, heaviest),
      io::format_load(dataset, dataset.problem.capacity())));
  return kDone;
}

}  // namespace cmst::cli
