// Simulates a search on many ranks, and prints a table in Markdown.

#include <fmt/format.h>
#include <getopt.h>
#include <malloc.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/read_dataset.hpp"
#include "io/read_tree/read_tree.hpp"
#include "mpi/launcher.hpp"
#include "simulator/cluster.hpp"
#include "solve/settings.hpp"

namespace cmst::simulator {
namespace {

constexpr const char* kUsage =
    R"(usage: cmst-simulate [OPTION...] FILE NAME CAPACITY RESULT RANKS[xSTRETCH]...

RESULT holds a tree to start from. It, NAME and CAPACITY may be empty. Each RANKS is one run, and
takes as long as all its ranks work together. A STRETCH stands for a search that many times as long.
Under mpirun -np 2, the cost of a message is measured and not assumed.

  --algorithm NAME       auto, partition (the default), cut or price
  --seed N               the random seed (default 1)
  --threads N            on each rank (default 1)
  --alone SECONDS,NODES  what one core takes; without it, that run is simulated first
  --assistants N         at most so many waiting threads assist at once (default: all)
  --slice SECONDS        inside a step, a thread runs at least this long at a time (default 0)
  --time-limit SECONDS   of simulated time, for each run
  --memory GB            for all ranks together (default 16))";

/// The run on one core, with which the others are compared.
struct Baseline {
  double seconds;
  double nodes;
};

struct Request {
  struct Run {
    int ranks;
    double stretch;
    int threads;
  };
  Scenario scenario;
  std::optional<Baseline> alone;
  int threads = 1;
  std::string file;
  io::ReadOptions reading;
  std::string result;
  std::vector<Run> runs;
};

template <class Number>
Number number(std::string_view text, Number least, std::string_view what) {
  Number value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !std::isfinite(value) || value < least) {
    throw std::invalid_argument(
        fmt::format("{} is '{}', but must be a number from {} up", what, text, least));
  }
  return value;
}

void set_option(Request& request, std::string_view name, std::string_view value) {
  Scenario& scenario = request.scenario;
  const std::string flag = fmt::format("--{}", name);
  if (name == "algorithm") scenario.engine.algorithm = algorithm_named(value);
  if (name == "seed") scenario.engine.seed = number<std::uint64_t>(value, 0, flag);
  if (name == "threads") request.threads = number(value, 1, flag);
  if (name == "assistants") scenario.assistants = number(value, 0, flag);
  if (name == "slice") scenario.slice = number(value, 0.0, flag);
  if (name == "time-limit") scenario.time_limit = number(value, 0.0, flag);
  if (name == "memory") scenario.memory = 1e9 * number(value, 0.0, flag);
  if (name == "alone") {
    const std::size_t comma = value.find(',');
    const std::string_view nodes = comma == std::string_view::npos ? "" : value.substr(comma + 1);
    request.alone = {number(value.substr(0, comma), 1e-6, "SECONDS of --alone"),
                     number(nodes, 0.0, "NODES of --alone")};
  }
}

Request parse(int argc, char** argv) {
  std::vector<option> options;
  for (const char* name :
       {"algorithm", "seed", "threads", "alone", "assistants", "slice", "time-limit", "memory"}) {
    options.push_back({name, required_argument, nullptr, static_cast<int>(options.size())});
  }
  options.emplace_back();
  Request request;
  request.scenario.engine.algorithm = EngineSettings::Algorithm::kPartition;
  for (int found = 0; (found = getopt_long(argc, argv, "", options.data(), nullptr)) != -1;) {
    if (found == '?') throw std::invalid_argument(kUsage);
    set_option(request, options[found].name, optarg);
  }
  const std::vector<std::string_view> words(argv + optind, argv + argc);
  if (words.size() < 5) throw std::invalid_argument(kUsage);
  request.file = words[0];
  request.reading.name = words[1];
  request.reading.capacity = words[2];
  request.result = words[3];
  for (std::size_t i = 4; i < words.size(); ++i) {
    const std::size_t times = words[i].find('x');
    request.runs.push_back(
        {number(words[i].substr(0, times), 1, "RANKS"),
         times == std::string_view::npos ? 1 : number(words[i].substr(times + 1), 1.0, "STRETCH"),
         request.threads});
  }
  return request;
}

std::string moment(double seconds) {
  return seconds == search::kNever ? "never" : fmt::format("{:.3f} s", seconds);
}

std::string percent(double part) { return fmt::format("{:.1f}%", 100 * part); }

std::string outcome(const Figures& figures) {
  if (figures.cost == kNoTree) return figures.proven ? "infeasible" : "no tree";
  if (figures.proven) return fmt::format("{}", figures.cost);
  return fmt::format("{} to {}", figures.bound, figures.cost);
}

void print_row(const Request::Run& run, const Figures& figures,
               const std::optional<Baseline>& alone, bool with_heading) {
  const double all = run.ranks * run.threads * figures.seconds;
  const bool compared = alone && figures.proven;
  const auto nodes = static_cast<double>(figures.nodes);
  const std::pair<const char*, std::string> cells[] = {
      {"Ranks", fmt::format("{}", run.ranks)},
      {"Threads", fmt::format("{}", run.threads)},
      {"Stretch", fmt::format("{}", run.stretch)},
      {"Cost", outcome(figures)},
      {"Simulated", moment(figures.seconds)},
      {"Speed-up",
       compared ? fmt::format("{:.1f}", run.stretch * alone->seconds / figures.seconds) : "-"},
      {"Efficiency", compared ? percent(run.stretch * alone->seconds / all) : "-"},
      {"Nodes", fmt::format("{}", figures.nodes)},
      {"Against one rank",
       compared && alone->nodes > 0 ? fmt::format("{:.2f}", nodes / alone->nodes) : "-"},
      {"Best tree", moment(figures.best_tree)},
      {"First split", moment(figures.first_split)},
      {"Ramp-up", moment(figures.ramp_up)},
      {"Searching", percent(figures.searching / all)},
      {"Assisting", percent(figures.assisting / all)},
      {"Idle", percent(std::max(0.0, 1 - (figures.searching + figures.assisting) / all))},
      {"Master's load", percent(figures.master_seconds / figures.seconds)},
      {"Messages", fmt::format("{}", figures.messages)},
      {"Sent", fmt::format("{:.2f} MB", 1e-6 * static_cast<double>(figures.bytes))},
      {"Checkpoint", figures.largest_checkpoint == 0
                         ? "none due"
                         : fmt::format("{} kB", (figures.largest_checkpoint + 500) / 1000)},
      {"Memory", fmt::format("{:.0f} MB", 1e-6 * figures.memory)}};
  std::string heading = "|";
  std::string rule = "|";
  std::string row = "|";
  for (const auto& [title, text] : cells) {
    heading += fmt::format(" {} |", title);
    rule += "--:|";
    row += fmt::format(" {} |", text);
  }
  if (with_heading) fmt::print("{}\n{}\n", heading, rule);
  fmt::print("{}\n", row);
  std::fflush(stdout);
}

void print_runs(const Problem& problem, Request request) {
  if (!request.alone) request.runs.insert(request.runs.begin(), {1, 1, 1});
  for (const Request::Run& run : request.runs) {
    const bool first = &run == &request.runs.front();
    if (run.stretch > 1 && !(request.alone && request.alone->nodes > 0)) {
      throw std::invalid_argument("a STRETCH needs a finished run on one rank that has nodes");
    }
    request.scenario.costs.per_node =
        run.stretch > 1 ? (run.stretch - 1) * request.alone->seconds / request.alone->nodes : 0;
    request.scenario.threads = run.threads;
    const Figures figures = simulate(problem, request.scenario, run.ranks);
    if (first && !request.alone && figures.proven) {
      request.alone = {figures.seconds, static_cast<double>(figures.nodes)};
    }
    print_row(run, figures, request.alone, first);
    malloc_trim(0);  // So that the next run's memory is its own.
  }
}

void serve_request(Request request) {
  Costs& costs = request.scenario.costs;
  const mpi::Launch launch = mpi::detect_launch();
  const bool measured = launch.kind == mpi::Launch::Kind::kParallel;
  if (measured) {
    const auto transport = mpi::join_job(launch);
    if (transport->rank() < 2) costs.message = measure_message(*transport);
    transport->close();
    if (transport->rank() != 0) return;
  }

  const io::Dataset dataset = io::read_dataset(request.file, request.reading);
  if (find_infeasibility(dataset.problem)) throw std::invalid_argument("the instance has no tree");
  require_applicable(dataset.problem, request.scenario.engine);
  if (!request.result.empty()) {
    request.scenario.initial = io::read_valid_tree(request.result, dataset);
  }
  fmt::print(
      "Simulated: {}, from {}. A send or a receipt is {} {:.1f} us. Assumed: latency {:.0f} us, "
      "{:.0f} Gbit/s.\n\n",
      name_of(request.scenario.engine.algorithm), request.result.empty() ? "no tree" : "a tree",
      measured ? "measured at" : "assumed to take", 1e6 * costs.message, 1e6 * costs.latency,
      8e-9 / costs.byte);
  print_runs(dataset.problem, std::move(request));
}

}  // namespace
}  // namespace cmst::simulator

int main(int argc, char** argv) {
  try {
    cmst::simulator::serve_request(cmst::simulator::parse(argc, argv));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
