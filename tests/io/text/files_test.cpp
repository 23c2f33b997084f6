#include <sys/resource.h>

#include <csignal>
#include <system_error>

#include "io/reading.hpp"
#include "io/write/write_report.hpp"

namespace cmst::io {
namespace {

namespace fs = std::filesystem;

TEST_F(InFolder, AWriteKeepsLinksAndPermissions) {
  const std::string target = put("target", "old");
  fs::permissions(target, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("target", folder + "/link");
  put("link", "new");
  EXPECT_EQ(read_file(target), "new");
  EXPECT_EQ(fs::status(target).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

TEST_F(InFolder, AWriteThatFailsLeavesTheOldFileAndNothingElse) {
  const std::string path = put("result", "old");
  rlimit before{};
  ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &before), 0);
  const rlimit tiny{4, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &tiny), 0);
  EXPECT_THROW(write_atomically(path, "more than fits"), std::system_error);
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  EXPECT_EQ(read_file(path), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 1);
}

TEST_F(InFolder, AnOutputPathIsCheckedWithoutATrace) {
  const Dataset dataset = read_dataset(put("farm.csv", "x,y\n0,0"), with_capacity("1"));
  fs::create_directory(folder + "/folder.svg");
  const auto check = [&](const char* name) {
    return error_of([&] { check_report_path(folder + name, dataset); });
  };
  EXPECT_EQ(check("/tree.SVG"), "");
  EXPECT_TRUE(has(check("/tree.png"), "must end in .json, .csv, .xlsx, .svg"));
  EXPECT_TRUE(has(check("/missing/tree.svg"), "cannot write: No such file or directory"));
  EXPECT_TRUE(has(check("/folder.svg"), "cannot write: Is a directory"));
  EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 2);
}

TEST_F(InFolder, ReadsFilesOfAnySizeAndNamesOneThatItCannot) {
  for (const std::size_t size : {0, 4096, 4097, 1 << 16}) {
    const std::string content(size, 'x');
    EXPECT_TRUE(map_file(put("file", content)).view == content) << size;
  }
  EXPECT_TRUE(
      has(error_of([&] { map_file(folder + "/none"); }), "none: cannot read: No such file"));
  EXPECT_TRUE(has(error_of([&] { map_file(folder); }), "cannot read: Is a directory"));
  fs::resize_file(folder + "/file", std::uintmax_t{1} << 31);
  EXPECT_TRUE(has(error_of([&] { map_file(folder + "/file"); }), "larger than the limit of 1 GiB"));
}

}  // namespace
}  // namespace cmst::io
