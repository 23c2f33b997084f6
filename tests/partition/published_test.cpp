#include <gtest/gtest.h>

#include <cstdlib>
#include <string>

#include "io/read/read_dataset.hpp"
#include "partition/engine.hpp"
#include "support/plain_host.hpp"

namespace cmst::test {
namespace {

TEST(PartitionOptimum, ProvesTheCasesOfThePapersFirstTable) {
  const char* const data = std::getenv("CMST_DATA");
  if (data == nullptr) GTEST_SKIP() << "CMST_DATA is not set";
  constexpr Cost kOptima[] = {498, 490, 500, 512, 504};
  for (int k = 1; k <= 5; ++k) {
    io::ReadOptions options;
    options.name = "tc40-" + std::to_string(k);
    options.capacity = "10";
    const Problem problem =
        io::read_dataset(std::string(data) + "/orlib/capmst1.txt", options).problem;
    const auto engine = partition::make_engine(problem, {});
    EXPECT_EQ(PlainHost(problem).search(*engine), kOptima[k - 1]) << options.name;
  }
}

}  // namespace
}  // namespace cmst::test
