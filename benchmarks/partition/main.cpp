// Times variants of the partition search, all from the same starting tree. Prints a line for each:
// the nodes, the best cost, and the processor's seconds.

#include <cstdint>
#include <ctime>
#include <exception>
#include <iostream>
#include <map>
#include <stdexcept>
#include <string>

#include "heuristic/starting_tree.hpp"
#include "io/read/read_dataset.hpp"
#include "partition/plain_search.hpp"
#include "support/plain_host.hpp"

namespace cmst::test {
namespace {

using partition::Penalty;

void time_variant(const Problem& problem, const Tree& first, std::int64_t limit,
                  const std::string& variant) {
  const std::map<std::string, partition::Settings> variants = {
      {"plain", {}},
      {"tuned", {}},
      {"portable", {.vectorise = false}},
      {"classic", {.penalty = Penalty::kClassic, .central_arc_rule = false}},
      {"cycle", {.penalty = Penalty::kCycle}}};
  if (!variants.contains(variant)) throw std::invalid_argument("no variant is called " + variant);
  partition::Settings settings = variants.at(variant);
  settings.starting_tree = false;

  const std::clock_t start = std::clock();
  if (variant == "plain") {
    PlainSearch plain(problem, settings);
    plain.best = first.cost;
    plain.node_limit = limit;
    plain.run();
    std::cout << plain.nodes << ' ' << plain.best;
  } else {
    PlainHost host(problem);
    host.best = first;
    const auto engine = partition::make_engine(problem, settings);
    engine->add({});
    while (engine->busy() && engine->nodes() < limit) engine->step(host, limit - engine->nodes());
    std::cout << engine->nodes() << ' ' << host.best.cost;
  }
  std::cout << ' ' << static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC << '\n';
}

}  // namespace
}  // namespace cmst::test

int main(int argc, char** argv) try {
  if (argc < 6) {
    std::cerr << "usage: partition_benchmark FILE NAME CAPACITY NODES VARIANT...\n"
                 "variants: plain portable tuned classic cycle\n";
    return 2;
  }
  cmst::io::ReadOptions options;
  options.name = argv[2];
  options.capacity = argv[3];
  const cmst::Problem problem = cmst::io::read_dataset(argv[1], options).problem;
  const cmst::Tree first = cmst::heuristic::starting_tree(problem, 1, [] { return false; });
  for (int i = 5; i < argc; ++i)
    cmst::test::time_variant(problem, first, std::stoll(argv[4]), argv[i]);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "partition_benchmark: " << error.what() << '\n';
  return 2;
}
