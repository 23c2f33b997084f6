#include "cli/generate_command.hpp"

#include <charconv>
#include <cxxopts.hpp>

#include "cli/console.hpp"
#include "io/text/files.hpp"
#include "io/text/text.hpp"
#include "io/write/generate.hpp"
#include "model/errors.hpp"

namespace cmst::cli {
namespace {

io::Recipe::Family family_named(const std::string& name) {
  if (name == "tc") return io::Recipe::Family::kTc;
  if (name == "te") return io::Recipe::Family::kTe;
  if (name == "cm") return io::Recipe::Family::kCm;
  throw InputError("--family is tc, te or cm, not " + io::quote(name));
}

// Unlike cxxopts' own conversion, this names the option in its error.
template <class Number>
Number recipe_number(const cxxopts::ParseResult& parsed, const std::string& option) {
  const auto& text = parsed[option].as<std::string>();
  Number number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) {
    throw InputError("--" + option + " needs a whole number within its range, not " +
                     io::quote(text));
  }
  return number;
}

}  // namespace

int generate_command(int argc, const char* const* argv) {
  cxxopts::Options options("cmst generate", "Write a random instance in OR-Library's format.\n");
  options.custom_help("[options]").set_width(100);
  const auto text = [] { return cxxopts::value<std::string>(); };
  auto add = options.add_options();
  add("family", "tc (root at the centre), te (root at a corner) or cm (random costs and demands)",
      text()->default_value("te"), "NAME");
  add("n,terminals", "The number of vertices besides the root", text()->default_value("40"), "N");
  add("Q,capacity", "The capacity that the file carries (default: 10, or 400 for cm)", text(), "N");
  add("seed", "The same seed gives the same instance", text()->default_value("1"), "N");
  add("o,output", "Write to FILE instead of standard output", text(), "FILE");
  add("h,help", "Show this help");
  const cxxopts::ParseResult parsed = options.parse(argc, argv);
  if (parsed.count("help") > 0) {
    print_result(options.help());
    return kDone;
  }
  if (!parsed.unmatched().empty()) {
    throw InputError("generate takes options only, not " + io::quote(parsed.unmatched().front()));
  }

  io::Recipe recipe;
  recipe.family = family_named(io::lower(parsed["family"].as<std::string>()));
  recipe.terminals = recipe_number<int>(parsed, "terminals");
  recipe.seed = recipe_number<std::uint64_t>(parsed, "seed");
  if (parsed.count("capacity") > 0) recipe.capacity = recipe_number<Load>(parsed, "capacity");
  if (parsed.count("output") == 0) {
    print_result(io::generate(recipe));
    return kDone;
  }
  const auto& path = parsed["output"].as<std::string>();
  io::require_writable(path);
  io::write_atomically(path, io::generate(recipe));
  return kDone;
}

}  // namespace cmst::cli
