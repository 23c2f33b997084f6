#include "solve/checkpoint_file.hpp"

#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "io/text/files.hpp"
#include "support/oracle.hpp"
#include "support/small_problems.hpp"

namespace cmst {
namespace {

namespace fs = std::filesystem;

class CheckpointOnDisk : public testing::Test {
 protected:
  void SetUp() override {
    std::string folder = fs::temp_directory_path() / "cmst checkpoint XXXXXX";
    folder_ = mkdtemp(folder.data());
    path_ = folder_ / "run.ckpt";
  }
  void TearDown() override { fs::remove_all(folder_); }

  CheckpointFile open() { return {path_, identity_, problem_, notify_}; }
  static search::State after(std::int64_t nodes) {
    search::State state;
    state.nodes = nodes;
    return state;
  }
  std::int64_t nodes_in(const std::string& path) {
    return read_checkpoint(path, notify_).checkpoint.state.nodes;
  }
  void save_one_then_two() {
    CheckpointFile file = open();
    file.save_soon(after(1));
    ASSERT_TRUE(file.save_now(after(2)));
  }
  void expect_refusal(const std::string& cause) {
    try {
      open();
      ADD_FAILURE() << "not refused: " << cause;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
    }
  }

  const Problem problem_ = test::corner_problem(1, 5, 2);
  search::Identity identity_{"five", 0, 6, 99, {{"capacity", "2"}, {"algorithm", "cut"}}};
  fs::path folder_;
  std::string path_;
  std::vector<std::string> notices_;
  Notify notify_ = [this](const std::string& notice) { notices_.push_back(notice); };
};

TEST_F(CheckpointOnDisk, ResumesFromTheLastSaveAndKeepsTheOneBefore) {
  EXPECT_FALSE(open().take_resumed());
  save_one_then_two();
  EXPECT_EQ(open().take_resumed().value_or(after(0)).nodes, 2);
  EXPECT_EQ(nodes_in(path_ + ".prev"), 1);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder_), {}), 2);
  EXPECT_TRUE(notices_.empty());
}

TEST_F(CheckpointOnDisk, ThatIsDamagedGivesWayToThePreviousAndNeverReplacesIt) {
  save_one_then_two();
  fs::resize_file(path_, 40);
  CheckpointFile file = open();
  EXPECT_EQ(file.take_resumed().value_or(after(0)).nodes, 1);
  ASSERT_EQ(notices_.size(), 1);
  file.save_now(after(3));
  EXPECT_EQ(nodes_in(path_), 3);
  EXPECT_EQ(nodes_in(path_ + ".prev"), 1);
}

TEST_F(CheckpointOnDisk, WithNoSoundCopyIsRefusedAndLeftAlone) {
  save_one_then_two();
  fs::resize_file(path_, 40);
  fs::resize_file(path_ + ".prev", 0);
  expect_refusal("is damaged");
  EXPECT_EQ(fs::file_size(path_), 40);
}

TEST_F(CheckpointOnDisk, ThatWasDeletedMeansAFreshStart) {
  save_one_then_two();
  fs::remove(path_);
  EXPECT_FALSE(open().take_resumed());
  EXPECT_FALSE(fs::exists(path_ + ".prev"));
}

TEST_F(CheckpointOnDisk, OfAnotherSearchIsRefusedWithTheDifference) {
  save_one_then_two();
  const std::string saved = io::read_file(path_);
  identity_.instance = "renamed";
  EXPECT_TRUE(open().take_resumed());
  identity_.fingerprint = 100;
  expect_refusal("another instance");
  identity_.options[1].value = "price";
  expect_refusal("algorithm cut, not price");
  identity_.options[0].value = "3";
  expect_refusal("capacity 2, not 3");
  identity_.vertices = 7;
  expect_refusal("five with 6 vertices, not renamed with 7");
  EXPECT_EQ(io::read_file(path_), saved);
}

TEST_F(CheckpointOnDisk, WithAFalseTreeIsRefused) {
  search::State state;
  state.incumbent = test::subset_optimum(problem_);
  --state.incumbent.cost;
  open().save_now(state);
  expect_refusal("fails the check");
}

TEST_F(CheckpointOnDisk, ThatCannotBeWrittenIsRefusedAtOnce) {
  path_ = folder_;
  expect_refusal("not a regular file");
  path_ = folder_ / "absent" / "run.ckpt";
  expect_refusal("cannot write the checkpoint");
}

TEST_F(CheckpointOnDisk, ServesOneJobByAnyNameAndIgnoresWhatADeadOneLeft) {
  std::ofstream(path_ + ".lock") << "process 1 on elsewhere\n";
  std::ofstream(path_ + ".tmp") << "half a save";
  EXPECT_FALSE(CheckpointLock::held(path_));
  const CheckpointFile first = open();
  EXPECT_TRUE(CheckpointLock::held(path_));
  fs::create_symlink("run.ckpt", folder_ / "link");
  path_ = folder_ / "link";
  expect_refusal("in use by another running job (process ");
}

TEST_F(CheckpointOnDisk, OnAFullDiskWarnsOnceKeepsBothFilesAndRecovers) {
  save_one_then_two();
  CheckpointFile file = open();
  rlimit roomy = {};
  getrlimit(RLIMIT_FSIZE, &roomy);
  const rlimit full = {30, roomy.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &full);
  file.save_soon(after(3));
  const bool saved = file.save_now(after(4));
  setrlimit(RLIMIT_FSIZE, &roomy);

  EXPECT_FALSE(saved);
  ASSERT_EQ(notices_.size(), 1);
  EXPECT_TRUE(notices_[0].starts_with("warning"));
  EXPECT_EQ(nodes_in(path_), 2);
  EXPECT_EQ(nodes_in(path_ + ".prev"), 1);
  EXPECT_FALSE(fs::exists(path_ + ".tmp"));
  EXPECT_TRUE(file.save_now(after(5)));
  EXPECT_EQ(nodes_in(path_), 5);
}

}  // namespace
}  // namespace cmst
