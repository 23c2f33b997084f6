#include "io/gdal/programs.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <system_error>
#include <utility>

#include "io/text/files.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

/// Returns an errno, or 0. The child gets a process group of its own, since a signal to stop the
/// search must not also end the writing of its result.
int spawn(std::vector<std::string>& command, const std::string& out, const std::string& err,
          pid_t& child) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  constexpr int kAnew = O_WRONLY | O_CREAT | O_TRUNC;
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, out.c_str(), kAnew, S_IRUSR | S_IWUSR);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, err.c_str(), kAnew, S_IRUSR | S_IWUSR);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
  const int error = posix_spawnp(&child, words[0], &files, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

/// GDAL may skip a feature that it cannot read, say so, and still exit with 0.
std::string_view first_error_in(std::string_view messages) {
  while (!messages.empty()) {
    std::string_view line = take_line(messages);
    if (!line.starts_with("ERROR")) continue;
    take_until(line, ':');
    return trim(line);
  }
  return {};
}

}  // namespace

bool has_gdal() {
  const char* const path = std::getenv("PATH");
  for (std::string_view rest = path == nullptr ? "" : path; !rest.empty();) {
    const std::filesystem::path folder = take_until(rest, ':');
    if (access((folder / "ogr2ogr").c_str(), X_OK) == 0) return true;
  }
  return false;
}

std::string needs_gdal(std::string_view subject) {
  return fmt::format(
      "{} needs GDAL, but its program ogr2ogr is not on the PATH; install it, on Debian or Ubuntu "
      "with 'apt-get install gdal-bin', or with 'conda install gdal'",
      subject);
}

GdalFolder::GdalFolder(std::string path, std::string task)
    : path_(std::move(path)), task_(std::move(task)) {
  if (!has_gdal()) throw InputError(printable(path_) + ": " + needs_gdal(task_));
  std::error_code error;
  const std::filesystem::path parent = std::filesystem::temp_directory_path(error);
  folder_ = std::filesystem::absolute(error ? "/tmp" : parent) / "cmst-gdal-XXXXXX";
  if (mkdtemp(folder_.data()) == nullptr)
    fail(fmt::format("{}: {}", folder_, std::generic_category().message(errno)));
}

GdalFolder::~GdalFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string GdalFolder::operator/(std::string_view name) const {
  return fmt::format("{}/{}", folder_, name);
}

std::string GdalFolder::put(std::string_view name, std::string_view content) const {
  write_atomically(*this / name, content);
  return *this / name;
}

std::string GdalFolder::run(std::vector<std::string> command) const {
  pid_t child = 0;
  if (const int error = spawn(command, *this / "stdout", *this / "stderr", child)) {
    fail(fmt::format("GDAL's program {} cannot be started: {}", command[0],
                     std::generic_category().message(error)));
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  const std::string messages = read_file(*this / "stderr");
  const std::string_view error = first_error_in(messages);
  if (!error.empty()) fail(fmt::format("GDAL says: {}", error));
  if (status != 0)
    fail(fmt::format("GDAL's {} ended with an error. {}", command[0], trim(messages)));
  return read_file(*this / "stdout");
}

void GdalFolder::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {} failed: {}", printable(path_), task_, printable(cause)));
}

}  // namespace cmst::io
