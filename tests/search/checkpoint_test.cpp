// The bytes of checkpoints and messages.

#include "search/checkpoint.hpp"

#include <gtest/gtest.h>

#include <boost/crc.hpp>
#include <fstream>
#include <iterator>
#include <set>

#include "model/random.hpp"
#include "search/codec.hpp"
#include "support/ruled_problems.hpp"
#include "support/small_problems.hpp"

namespace cmst::search {
namespace {

/// Has something in every field. tests/search/fixtures/version-1.ckpt holds it.
Checkpoint sample() {
  Checkpoint sample;
  sample.identity = {
      "Århus", 2, 4, 0xfedcba9876543210U, {{"capacity", "2.5"}, {"algorithm", "auto"}}};
  State& state = sample.state;
  state.incumbent = {{kNoVertex, 0, 1, 0}, 1'000'000'000'001};
  state.open = {{{0, -1, 2'147'483'647, -2'147'483'647 - 1}, 999'999'999'000, 0.25},
                {{}, 70, 0x1p-900}};
  state.bound = 70;
  state.warm_start = std::make_shared<const WarmStart>(WarmStart{kNoTree, -kNoTree - 1, 0, 300});
  state.announcement = {"cut", "large subtrees"};
  state.nodes = 5'000'000'000;
  state.seconds = 86'400.5;
  state.history = {{0.125, 60, kNoTree}, {3, 70, 1'000'000'000'001}};
  return sample;
}

void expect_sample(const Checkpoint& read) {
  const auto [identity, state] = sample();
  EXPECT_EQ(read.identity.instance, identity.instance);
  EXPECT_EQ(read.identity.cost_decimals, identity.cost_decimals);
  EXPECT_EQ(read.identity.options.size(), identity.options.size());
  EXPECT_EQ(difference(read.identity, identity), "");
  EXPECT_EQ(read.state.incumbent, state.incumbent);
  EXPECT_EQ(read.state.open, state.open);
  EXPECT_EQ(read.state.bound, state.bound);
  EXPECT_EQ(*read.state.warm_start, *state.warm_start);
  EXPECT_EQ(read.state.announcement.algorithm, state.announcement.algorithm);
  EXPECT_EQ(read.state.announcement.reason, state.announcement.reason);
  EXPECT_EQ(read.state.nodes, state.nodes);
  EXPECT_EQ(read.state.seconds, state.seconds);
  EXPECT_EQ(read.state.history, state.history);
}

/// Makes the checksum of altered bytes right again.
std::string resealed(std::string bytes) {
  boost::crc_optimal<64, 0x42f0e1eba9ea3693U, ~0UL, ~0UL, true, true> crc;
  const std::size_t sealed = bytes.size() - 8;
  crc.process_bytes(bytes.data(), sealed);
  for (int i = 0; i < 8; ++i) bytes[sealed + i] = static_cast<char>(crc.checksum() >> (8 * i));
  return bytes;
}

TEST(CheckpointBytes, ReadBackAsWritten) {
  expect_sample(parse_checkpoint(checkpoint_bytes(sample())));
}

TEST(CheckpointBytes, OfVersionOneStayReadable) {
  std::ifstream file(CMST_SOURCE_DIR "/tests/search/fixtures/version-1.ckpt", std::ios::binary);
  expect_sample(parse_checkpoint(std::string(std::istreambuf_iterator<char>(file), {})));
}

TEST(CheckpointBytes, EveryTruncationAndEveryFlippedBitIsCaught) {
  const std::string bytes = checkpoint_bytes(sample());
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THROW(parse_checkpoint(bytes.substr(0, size)), DamagedCheckpoint) << size;
  }
  EXPECT_THROW(parse_checkpoint(bytes + '\0'), DamagedCheckpoint);
  const auto flip = [](std::string& text, int bit) { text[bit / 8] ^= 1 << (bit % 8); };
  const int bits = static_cast<int>(8 * bytes.size());
  Random random(1);
  for (int bit = 0; bit < bits; ++bit) {
    std::string damaged = bytes;
    flip(damaged, bit);
    EXPECT_THROW(parse_checkpoint(damaged), DamagedCheckpoint) << bit;
    for (int more = 2 * random.below(10) + 2; more > 0; --more) flip(damaged, random.below(bits));
    EXPECT_THROW(parse_checkpoint(damaged), DamagedCheckpoint) << bit;
  }
}

TEST(CheckpointBytes, NonsenseUnderARightChecksumIsRefusedOrHarmless) {
  const std::string bytes = checkpoint_bytes(sample());
  Random random(2);
  int refused = 0;
  for (int round = 0; round < 1500; ++round) {
    std::string damaged = bytes;
    const int place = 24 + random.below(static_cast<int>(bytes.size()) - 32);
    damaged.replace(place, round % 8 + 1, round % 8 + 1, static_cast<char>(random.next()));
    try {
      const State state = parse_checkpoint(resealed(damaged)).state;
      EXPECT_LE(state.bound, state.incumbent.cost);
    } catch (const DamagedCheckpoint&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 400);
}

TEST(CheckpointBytes, WithoutOpenWorkMustHoldAProof) {
  Checkpoint hollow = sample();
  hollow.state.open.clear();
  EXPECT_THROW(parse_checkpoint(checkpoint_bytes(hollow)), DamagedCheckpoint);
}

TEST(CheckpointBytes, OfANewerVersionAreRefusedButNotCalledDamaged) {
  std::string bytes = checkpoint_bytes(sample());
  bytes[8] = 99;
  try {
    parse_checkpoint(resealed(bytes));
    FAIL();
  } catch (const InputError& error) {
    EXPECT_EQ(dynamic_cast<const DamagedCheckpoint*>(&error), nullptr);
    EXPECT_TRUE(std::string_view(error.what()).starts_with("it has format version 99"));
  }
}

TEST(Fingerprint, NeverChangesAndSeesEveryNumber) {
  const auto make = [](Load demand, Load capacity, Cost cost) {
    Problem problem({0, 1, demand}, capacity);
    problem.set_cost(0, 1, 4);
    problem.set_cost(1, 2, cost);
    return fingerprint(problem);
  };
  EXPECT_EQ(make(2, 3, 5), 0xdf43dec396ed0d17U);
  for (const std::uint64_t other :
       {make(1, 3, 5), make(2, 4, 5), make(2, 3, 6), make(2, 3, kNoEdge)}) {
    EXPECT_NE(other, make(2, 3, 5));
  }
}

TEST(Fingerprint, SeesRootsAndRulesAsTheyReachOtherRanks) {
  for (int seed = 0; seed < 50; ++seed) {
    Job job;
    job.problem = std::make_shared<const Problem>(test::ruled_problem(seed, 7, 3));
    Problem received = *std::get<Job>(decode<ToWorker>(encode(ToWorker(job)))).problem;
    ASSERT_EQ(received, *job.problem) << seed;
    EXPECT_EQ(fingerprint(received), fingerprint(*job.problem));
    if (received.rules().empty()) {
      received.set_roots(1);
    } else {
      received.add_rule(received.rules()[0]);
    }
    EXPECT_NE(fingerprint(received), fingerprint(*job.problem));
  }
}

TEST(Fingerprint, OfUpTo10001VerticesIsThatOfTheMatrix) {
  for (const int terminals : {30, 31, 32, kMaxTabledVertices}) {
    const Problem sites = test::sites_problem(terminals, terminals, 7);
    EXPECT_EQ(fingerprint(sites), fingerprint(test::as_matrix(sites)));
    if (terminals < 100) {
      EXPECT_EQ(fingerprint(sites), fingerprint(test::as_edge_list(sites)));
    }
  }
}

TEST(Fingerprint, OfMoreVerticesSeesEverySiteAndEdge) {
  using Kind = geometry::Metric::Kind;
  const auto demands = [](Load last) {
    std::vector<Load> all(10'002, 1);
    all.back() = last;
    return all;
  };
  const auto sites = [&](Kind kind, geometry::Point last, double scale, Load demand) {
    std::vector<geometry::Point> points(10'002);
    points.back() = last;
    return fingerprint({demands(demand), 5, {kind, points}, scale});
  };
  const auto list = [&](Problem::Edge edge) { return fingerprint({demands(1), 5, {edge}}); };
  const std::set<std::uint64_t> prints = {sites(Kind::kEuclidean, {1, 2}, 1, 1),
                                          sites(Kind::kMan2d, {1, 2}, 1, 1),
                                          sites(Kind::kEuclidean, {3, 2}, 1, 1),
                                          sites(Kind::kEuclidean, {1, 3}, 1, 1),
                                          sites(Kind::kEuclidean, {1, 2}, 10, 1),
                                          sites(Kind::kEuclidean, {1, 2}, 1, 2),
                                          list({0, 1, 1}),
                                          list({0, 2, 1}),
                                          list({0, 1, 2})};
  EXPECT_EQ(prints.size(), 9);
}

TEST(Messages, AJobCarriesItsProblemExactly) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Problem problem =
        seed % 2 == 0 ? test::small_problem(seed, 12) : test::sites_problem(seed, 9, 4);
    if (seed % 4 == 0) problem = test::as_edge_list(problem);
    const Job sent{std::make_shared<Problem>(problem), {-1, 2}, {true, true, 0.5}};
    const Job got = std::get<Job>(decode<ToWorker>(encode(ToWorker(sent))));
    EXPECT_EQ(*got.problem, *sent.problem);
    EXPECT_EQ(got.problem->form(), problem.form());
    EXPECT_EQ(got.engine_settings, sent.engine_settings);
    EXPECT_TRUE(got.worker_settings.list_open && got.worker_settings.metered &&
                got.worker_settings.gap == 0.5);
  }
}

}  // namespace
}  // namespace cmst::search
