// The other machine is a file written by hand, with or without a kernel's lock on it.

#include "solve/checkpoint_lock.hpp"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <vector>

#include "io/text/files.hpp"
#include "model/errors.hpp"

namespace cmst {
namespace {

class LockOfAnotherMachine : public testing::Test {
 protected:
  void SetUp() override {
    std::string folder = std::filesystem::temp_directory_path() / "cmst lock XXXXXX";
    folder_ = mkdtemp(folder.data());
    checkpoint_ = folder_ / "run.ckpt";
    file_ = checkpoint_ + ".lock";
    descriptor_ = open(file_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  }
  void TearDown() override {
    close(descriptor_);
    std::filesystem::remove_all(folder_);
  }

  void write(const std::string& text) const {
    ASSERT_EQ(pwrite(descriptor_, text.data(), text.size(), 0), std::ssize(text));
  }
  void beat(int count) const {
    write("process 7 on far\nboot another\nbeat " + std::to_string(count) + "\n");
  }
  void lock_in_kernel() const {
    struct flock range = {};
    range.l_type = F_WRLCK;
    ASSERT_EQ(fcntl(descriptor_, F_OFD_SETLK, &range), 0);
  }
  void age(int seconds) const {
    std::filesystem::last_write_time(
        file_, std::filesystem::file_time_type::clock::now() - std::chrono::seconds(seconds));
  }
  std::string refusal() const {
    try {
      const CheckpointLock lock(checkpoint_, notify_);
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  }

  std::filesystem::path folder_;
  std::string checkpoint_;
  std::string file_;
  int descriptor_ = -1;
  std::vector<std::string> notices_;
  Notify notify_ = [this](const std::string& notice) { notices_.push_back(notice); };
};

TEST_F(LockOfAnotherMachine, ThatOutlivesItsJobIsTakenOver) {
  beat(5);
  lock_in_kernel();
  age(60);
  EXPECT_FALSE(CheckpointLock::held(checkpoint_));
  const CheckpointLock lock(checkpoint_, notify_);
  ASSERT_FALSE(notices_.empty());
  EXPECT_NE(notices_.back().find("from process 7 on far"), std::string::npos);
  EXPECT_TRUE(CheckpointLock::held(checkpoint_));
  EXPECT_EQ(lock.successor(), "");
}

TEST_F(LockOfAnotherMachine, ThatThisOneCannotSeeStillKeepsRivalsOut) {
  beat(0);
  EXPECT_TRUE(CheckpointLock::held(checkpoint_));
  const std::jthread heart([this](const std::stop_token& stop) {
    for (int count = 1; !stop.stop_requested(); ++count) {
      beat(count);
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
  });
  EXPECT_TRUE(refusal().ends_with("in use by another running job (process 7 on far)"));
}

TEST_F(LockOfAnotherMachine, WithoutAHeartbeatIsNeverBroken) {
  write("process 7 on far\n");
  lock_in_kernel();
  age(60);
  EXPECT_TRUE(CheckpointLock::held(checkpoint_));
  EXPECT_TRUE(refusal().ends_with("delete " + file_));
  EXPECT_EQ(io::read_file(file_), "process 7 on far\n");
}

TEST_F(LockOfAnotherMachine, ThatReplacedOursIsNoticedAndLeftInPlace) {
  {
    const CheckpointLock lock(checkpoint_, notify_);
    std::filesystem::remove(file_);
    EXPECT_EQ(lock.successor(), "");
    std::ofstream(file_) << "process 7 on far\nboot another\nbeat 0\n";
    EXPECT_EQ(lock.successor(), "process 7 on far");
  }
  EXPECT_TRUE(std::filesystem::exists(file_));
}

}  // namespace
}  // namespace cmst
