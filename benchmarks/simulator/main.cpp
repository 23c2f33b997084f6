// Simulates the partition search on many ranks, and prints a table in Markdown.

#include <fmt/format.h>

#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

#include "io/read/read_dataset.hpp"
#include "io/read_tree/read_tree.hpp"
#include "mpi/launcher.hpp"
#include "simulator/cluster.hpp"

namespace cmst::simulator {
namespace {

constexpr const char* kUsage =
    R"(usage: mpirun -np 2 cmst-simulate FILE NAME CAPACITY RESULT RANKS[xSTRETCH]...

NAME may be empty. RESULT holds an optimal tree, so that every run searches the same vertices.
Each RANKS is one run, and takes about as long as the search does on one core. With a STRETCH every
vertex is charged that many times its cost, which stands for a search that much longer.
The second real rank only serves to measure the cost of a message.)";

void print_run(const Problem& problem, const Tree& optimum, const std::string& run, Costs costs) {
  const std::size_t times = run.find('x');
  const int ranks = std::stoi(run);
  const double stretch = times == std::string::npos ? 1 : std::stod(run.substr(times + 1));
  if (ranks < 1 || !(stretch > 0)) throw std::invalid_argument(kUsage);
  costs.vertex *= stretch;
  const Figures figures = simulate(problem, optimum, ranks, costs);
  const double alone = static_cast<double>(figures.nodes) * costs.vertex;
  fmt::print("| {} | {} | {} | {:.0f} s | {:.3f} s | {:.1f}% | {:.0f} ms | {:.1f}% | {} | {} |\n",
             ranks, stretch, figures.nodes, alone, figures.seconds,
             100 * alone / (ranks * figures.seconds), 1e3 * figures.ramp_up,
             100 * figures.master_seconds / figures.seconds, figures.messages,
             figures.largest_checkpoint == 0
                 ? "none due"
                 : fmt::format("{} kB", (figures.largest_checkpoint + 500) / 1000));
  std::fflush(stdout);
}

void run(const std::vector<std::string>& words) {
  const mpi::Launch launch = mpi::detect_launch();
  if (words.size() < 5 || launch.kind != mpi::Launch::Kind::kParallel)
    throw std::invalid_argument(kUsage);
  const auto transport = mpi::join_job(launch);
  Costs costs;
  if (transport->rank() < 2) costs.message = measure_message(*transport);
  transport->close();
  if (transport->rank() != 0) return;

  io::ReadOptions reading;
  reading.name = words[1];
  reading.capacity = words[2];
  const io::Dataset dataset = io::read_dataset(words[0], reading);
  const Tree optimum = io::read_valid_tree(words[3], dataset);
  measure_engine(dataset.problem, optimum, costs);
  fmt::print(
      "Simulated. Measured: a vertex {:.2f} us, entering a prefix {:.0f} us, a send or a receipt "
      "{:.1f} us. Assumed: latency {:.0f} us, {:.0f} Gbit/s.\n\n"
      "| Ranks | Stretch | Vertices | One core | Simulated | Efficiency | Ramp-up | Master's load "
      "| Messages | Checkpoint |\n|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n",
      1e6 * costs.vertex, 1e6 * costs.entry, 1e6 * costs.message, 1e6 * costs.latency,
      8e-9 / costs.byte);
  for (std::size_t i = 4; i < words.size(); ++i)
    print_run(dataset.problem, optimum, words[i], costs);
}

}  // namespace
}  // namespace cmst::simulator

int main(int argc, char** argv) {
  try {
    cmst::simulator::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
