#include "cli/options.hpp"

#include <cstdint>
#include <limits>

#include "cli/console.hpp"
#include "cli/instance_options.hpp"
#include "cli/quantities.hpp"
#include "model/errors.hpp"
#include "solve/settings.hpp"

namespace cmst::cli {
namespace {

constexpr std::size_t kHelpWidth = 100;
constexpr unsigned kMegabyteBits = 20;

struct Flag {
  const char* group;
  const char* name;
  /// What the help calls its value; null for a switch.
  const char* value;
  const char* help;
};

constexpr Flag kSolveFlags[] = {
    {"Search", "algorithm", "NAME", "auto (the default), partition, cut, price or heuristic"},
    {"Search", "initial", "RESULT", "Start from this tree: a JSON result or a list of edges"},
    {"Search", "seed", "N", "The random seed (default 1)"},
    {"Limit", "time-limit", "T", "Wall-clock time for this run: 90, 0.5s, 15m, 2h, 3d, 1-12:00:00"},
    {"Limit", "node-limit", "N", "Vertices of the search tree for this run"},
    {"Limit", "gap", "PERCENT", "Stop once the best tree is proven within this of the optimum"},
    {"Checkpoint", "checkpoint", "FILE", "Save to FILE, and resume from it if it exists"},
    {"Checkpoint", "checkpoint-every", "T", "The time between saves (default 60s)"},
    {"Output", "o,output", "FILE",
     "Write .json, .csv, .svg, .dot, .geojson or .yaml; may be repeated"},
    {"Output", "json", nullptr, "Print the result as JSON instead of a summary"},
    {"Output", "quiet", nullptr, "Print no progress"},
    {"Output", "h,help", nullptr, "Print this help"},
    {"Expert", "penalty", "NAME", "For partition: none, classic, cycle or exact (the default)"},
    {"Expert", "no-central-arc-rule", nullptr, "For partition: switch that rule off"},
    {"Expert", "node-memory", "MB", "For cut and price: a rank's open nodes (default 512)"},
    {"Expert", "debug-tree", "RESULT",
     "For cut and price: fail at the first deduction that contradicts this optimal tree"},
};

constexpr const char* kSolveEpilogue = R"(
Examples:
  cmst solve farm.csv -Q 8 -o farm.svg
  mpirun -np 8 cmst solve capmst1.txt --name te80-2 -Q 10 --checkpoint te80-2.ckpt

Exit codes: 0 optimal or a limit reached, 1 failure, 2 bad options, input or checkpoint,
3 no feasible tree, 75 stopped by a signal with all files written.
)";

/// An option's last value, which must not be empty.
std::optional<std::string> text_of(const cxxopts::ParseResult& parsed, const std::string& name) {
  if (parsed.count(name) == 0) return std::nullopt;
  std::string text = parsed[name].as<std::string>();
  if (text.empty()) throw InputError("--" + name + " needs a value that is not empty");
  return text;
}

/// The one argument that is not an option.
std::string operand(const cxxopts::ParseResult& parsed, const std::string& command,
                    const std::string& what) {
  const std::vector<std::string>& words = parsed.unmatched();
  if (words.size() == 1) return words[0];
  throw InputError(words.empty() ? command + " needs " + what + "; see " + command + " --help"
                                 : command + " takes one file, but got '" + words[0] + "' and '" +
                                       words[1] + "'");
}

EngineSettings engine_settings(const cxxopts::ParseResult& parsed) {
  using Algorithm = EngineSettings::Algorithm;
  EngineSettings engine;
  const auto penalty = text_of(parsed, "penalty");
  if (penalty) engine.penalty = penalty_named(*penalty);
  engine.central_arc_rule = !parsed["no-central-arc-rule"].as<bool>();
  const bool variant = penalty || !engine.central_arc_rule;
  if (variant) engine.algorithm = Algorithm::kPartition;
  if (const auto name = text_of(parsed, "algorithm")) engine.algorithm = algorithm_named(*name);
  if (variant && engine.algorithm != Algorithm::kPartition) {
    tell("--penalty and --no-central-arc-rule apply only to --algorithm partition");
  }
  if (const auto seed = text_of(parsed, "seed")) {
    engine.seed = parse_count("seed", *seed, std::numeric_limits<std::int64_t>::max());
  }
  if (const auto size = text_of(parsed, "node-memory")) {
    const std::uint64_t megabytes = parse_count("node-memory", *size, 1'000'000'000);
    engine.node_memory_bytes = static_cast<std::int64_t>(megabytes << kMegabyteBits);
  }
  return engine;
}

search::Limits limits(const cxxopts::ParseResult& parsed) {
  search::Limits limits;
  if (const auto time = text_of(parsed, "time-limit")) {
    limits.seconds = parse_duration("time-limit", *time);
  }
  if (const auto nodes = text_of(parsed, "node-limit")) {
    limits.nodes =
        static_cast<std::int64_t>(parse_count("node-limit", *nodes, search::kNoNodeLimit));
  }
  if (const auto gap = text_of(parsed, "gap")) limits.gap = parse_percent("gap", *gap);
  return limits;
}

double checkpoint_interval(const cxxopts::ParseResult& parsed) {
  const auto text = text_of(parsed, "checkpoint-every");
  if (text && parsed.count("checkpoint") == 0) {
    throw InputError("--checkpoint-every needs --checkpoint FILE");
  }
  const double seconds = parse_duration("checkpoint-every", text.value_or("60s"));
  if (seconds == 0) throw InputError("--checkpoint-every needs a time above 0");
  return seconds;
}

}  // namespace

std::optional<SolveOptions> solve_options(int argc, const char* const* argv) {
  cxxopts::Options options(
      "cmst solve",
      "Finds the cheapest capacitated spanning tree, and proves it.\nFILE has sites, edges or "
      "costs, as CSV, Excel, GeoJSON, KML, windIO or a benchmark format.");
  options.custom_help("FILE [OPTION...]").set_width(kHelpWidth);
  add_instance_options(options);
  for (const Flag& flag : kSolveFlags) {
    if (flag.value == nullptr) {
      options.add_options(flag.group)(flag.name, flag.help);
    } else {
      options.add_options(flag.group)(flag.name, flag.help, cxxopts::value<std::string>(),
                                      flag.value);
    }
  }
  const cxxopts::ParseResult parsed = options.parse(argc, argv);
  if (parsed.count("help") > 0) {
    print_result(
        options.help({"Instance", "Rule", "Search", "Limit", "Checkpoint", "Output", "Expert"}) +
        kSolveEpilogue);
    return std::nullopt;
  }

  std::vector<std::string> outputs;
  for (const cxxopts::KeyValue& argument : parsed.arguments()) {
    if (argument.key() == "output") outputs.push_back(argument.value());
  }
  return SolveOptions{.file = operand(parsed, "cmst solve", "an instance file"),
                      .reading = instance_options(parsed),
                      .engine = engine_settings(parsed),
                      .limits = limits(parsed),
                      .checkpoint = text_of(parsed, "checkpoint").value_or(""),
                      .checkpoint_every = checkpoint_interval(parsed),
                      .initial = text_of(parsed, "initial").value_or(""),
                      .debug_tree = text_of(parsed, "debug-tree").value_or(""),
                      .outputs = std::move(outputs),
                      .json = parsed["json"].as<bool>(),
                      .quiet = parsed["quiet"].as<bool>()};
}

std::optional<StatusOptions> status_options(int argc, const char* const* argv) {
  cxxopts::Options options("cmst status", "Shows where a search stands, also while it runs.");
  options.custom_help("CHECKPOINT [OPTION...]").set_width(kHelpWidth);
  options.add_options()("json", "Print it as JSON")("h,help", "Print this help");
  const cxxopts::ParseResult parsed = options.parse(argc, argv);
  if (parsed.count("help") > 0) {
    print_result(options.help());
    return std::nullopt;
  }
  return StatusOptions{operand(parsed, "cmst status", "a checkpoint file"),
                       parsed["json"].as<bool>()};
}

bool is_usage_error(const std::exception& error) {
#if CXXOPTS__VERSION_MAJOR == 3 && CXXOPTS__VERSION_MINOR == 0
  return dynamic_cast<const cxxopts::OptionException*>(&error) != nullptr;
#else
  return dynamic_cast<const cxxopts::exceptions::exception*>(&error) != nullptr;
#endif
}

}  // namespace cmst::cli
