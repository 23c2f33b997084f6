// The way of records from the engines to a certificate.

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "lp/bound/proof_preamble.hpp"
#include "proof/assembly.hpp"
#include "proof/certifying_host.hpp"
#include "proof/log_file.hpp"
#include "search/shuffled_job.hpp"
#include "solve/engines.hpp"
#include "support/oracle.hpp"
#include "support/seeds.hpp"
#include "support/small_problems.hpp"

namespace cmst::test {
namespace {

// Each run is cut off at some moment, and the next starts from its last checkpoint with all records
// that the master had by then. Every checkpoint's bound must be certified too.
TEST(Records, CertifyAJobWithShuffledMessagesThatIsKilledAgainAndAgain) {
  using Algorithm = EngineSettings::Algorithm;
  int resumed = 0;
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem = corner_problem(seed, 17, 14 + seed % 25, 9);
    if (seed % 4 == 3) problem.set_roots(2);
    EngineSettings engine;
    engine.algorithm = std::array{Algorithm::kCut, Algorithm::kPrice, Algorithm::kAuto}[seed % 3];
    for (const char* setting : {"heuristic=off", "enumeration=off", "extended_cuts=off"})
      engine.parameters.set(setting);
    Random random(seed);
    std::string records;
    search::State state;
    for (int run = 0; !state.open.empty(); ++run) {
      int rank = 0;
      const search::Master::Settings settings{
          1 + random.below(4), {}, 1e-4, [&](std::string_view bytes) { records += bytes; }};
      ShuffledJob job(
          problem, settings, state, [&] { return make_engine(problem, engine, rank++); },
          random.next());
      for (int tick = random.below(20 + 10 * run); tick > 0 && !job.master.ending(); --tick)
        job.tick();
      if (job.master.ending()) job.checkpoints.push_back(job.master.state(job.now));
      if (job.checkpoints.empty()) continue;
      state = job.checkpoints.back();
      resumed += state.open.size() > 1 ? 1 : 0;
      const std::string_view block = records;
      ASSERT_GE(proof::Assembly(lp::proof_preamble(problem), {&block, 1}).bound_beside(state.open),
                state.incumbent.cost);
      ASSERT_EQ(check(problem, certificate_of(problem, records, state.incumbent, state.bound)),
                verdict(state.incumbent.cost, state.bound));
    }
    EXPECT_EQ(state.bound, state.incumbent.cost);
  }
  EXPECT_GT(resumed, 5);
}

TEST(Records, AreNotNeededWhereASimpleCauseLeavesNoTree) {
  int infeasible = 0;
  for (int seed = 0; seed < seeds(600); ++seed) {
    const Problem problem = small_problem(seed, 8);
    if (!find_infeasibility(problem)) continue;
    ++infeasible;
    EXPECT_EQ(check(problem, certificate_of(problem, "", {}, kNoTree)), "cost none, bound none");
  }
  EXPECT_GT(infeasible, 0);
}

TEST(LogFile, KeepsItsWholeBlocksWhereverItIsCutOff) {
  const std::string path = testing::TempDir() + "cmst-log-" + std::to_string(getpid());
  const auto joined = [](proof::LogFile& log) {
    std::string all;
    const proof::LogFile::Contents contents = log.read();
    for (const std::string_view block : contents.blocks) all.append(block).append(";");
    return all;
  };
  for (int lost = 0; lost <= 19; ++lost) {
    std::filesystem::remove(path);
    {
      proof::LogFile log(path, "heading");
      EXPECT_FALSE(log.was_found());
      log.append("one");
      log.append("two");
      log.flush();
    }
    std::filesystem::resize_file(path, std::filesystem::file_size(path) - lost);
    const std::string expected = lost == 0 ? "one;two;3;" : "one;3;";
    proof::LogFile log(path, "heading");
    EXPECT_TRUE(log.was_found());
    log.append("3");
    EXPECT_EQ(joined(log), expected);
    log.flush();
    proof::LogFile again(path, "heading");
    EXPECT_EQ(joined(again), expected);
  }
  proof::LogFile other(path, "another heading");
  EXPECT_FALSE(other.was_found());
  EXPECT_EQ(joined(other), "");
  std::filesystem::remove(path);
}

}  // namespace
}  // namespace cmst::test
