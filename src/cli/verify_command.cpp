#include "cli/verify_command.hpp"

#include <fmt/format.h>

#include "cli/console.hpp"
#include "cli/instance_options.hpp"
#include "io/write/verdict_writer.hpp"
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
  for (const std::string& notice : checked.notices) tell(notice);
  print_result(io::verdict_to_text(dataset, checked));
  return checked.valid() ? kDone : kFailed;
}

}  // namespace cmst::cli
