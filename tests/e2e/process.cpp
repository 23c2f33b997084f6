#include "e2e/process.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <thread>

namespace cmst::e2e {
namespace {

std::string read_proc(pid_t process, const char* name) {
  return read_file(std::filesystem::path("/proc") / std::to_string(process) / name);
}

/// A number in /proc/ID/status; 0 if the process has gone.
std::uint64_t status_field(pid_t process, const std::string& name, int base) {
  const std::string status = read_proc(process, "status");
  const auto at = status.find("\n" + name + ":");
  if (at == std::string::npos) return 0;
  return std::stoull(status.substr(at + name.size() + 2), nullptr, base);
}

void await_in_mask(pid_t process, const std::string& mask, int signal) {
  if (!eventually([&] { return (status_field(process, mask, 16) >> (signal - 1) & 1) != 0; })) {
    throw std::runtime_error("signal " + std::to_string(signal) + " never shows in " + mask);
  }
}

void redirect(int stream, const char* path, int flags) {
  const int file = open(path, flags | O_CLOEXEC, 0644);
  if (file < 0 || dup2(file, stream) < 0) _exit(126);
}

}  // namespace

Words operator+(Words left, const Words& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

std::string read_file(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

void write_file(const std::filesystem::path& path, const std::string& text) {
  if (!(std::ofstream(path, std::ios::binary) << text << std::flush)) {
    throw std::runtime_error("cannot write " + path.string());
  }
}

int occurrences(const std::string& text, const std::string& part) {
  int count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

bool eventually(const std::function<bool()>& condition, Seconds patience) {
  const auto start = std::chrono::steady_clock::now();
  while (!condition()) {
    const Seconds waited = std::chrono::steady_clock::now() - start;
    if (waited > patience) return false;
    std::this_thread::sleep_for(std::min(Seconds(0.001) + waited / 10, Seconds(0.1)));
  }
  return true;
}

std::ostream& operator<<(std::ostream& stream, const Outcome& outcome) {
  return stream << "exit code " << outcome.exit_code << "\n-- standard output:\n"
                << outcome.out.substr(0, 1000) << "\n-- standard error:\n"
                << outcome.err;
}

Process::Process(const Words& command, const std::filesystem::path& folder) {
  static int count = 0;
  out_ = folder / (".out" + std::to_string(++count));
  err_ = folder / (".err" + std::to_string(count));
  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);

  id_ = fork();
  if (id_ < 0) throw std::runtime_error("cannot fork");
  if (id_ > 0) return;
  // A test runner started in the background hands down an ignored INT or HUP.
  std::signal(SIGINT, SIG_DFL);
  std::signal(SIGHUP, SIG_DFL);
  redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
  redirect(STDOUT_FILENO, out_.c_str(), O_WRONLY | O_CREAT | O_TRUNC);
  redirect(STDERR_FILENO, err_.c_str(), O_WRONLY | O_CREAT | O_TRUNC);
  if (chdir(folder.c_str()) == 0) execvp(arguments[0], arguments.data());
  perror(arguments[0]);
  _exit(127);
}

Process::~Process() {
  if (!running()) return;
  for (const pid_t process : descendants(id_)) kill(process, SIGKILL);
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

bool Process::running() {
  int status = 0;
  if (!exit_code_ && waitpid(id_, &status, WNOHANG) == id_) {
    exit_code_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return !exit_code_;
}

Outcome Process::wait(Seconds patience) {
  if (!eventually([&] { return !running(); }, patience)) {
    throw std::runtime_error("the process hangs; its standard error:\n" + err());
  }
  return {exit_code_.value_or(-1), read_file(out_), err(),
          Seconds(std::chrono::steady_clock::now() - start_).count()};
}

std::vector<pid_t> descendants(pid_t ancestor) {
  std::multimap<pid_t, pid_t> children;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    const pid_t process = std::atoi(entry.path().filename().c_str());
    if (process > 0) children.emplace(status_field(process, "PPid", 10), process);
  }
  std::vector<pid_t> family{ancestor};
  for (std::size_t next = 0; next < family.size(); ++next) {
    for (auto [child, end] = children.equal_range(family[next]); child != end; ++child) {
      family.push_back(child->second);
    }
  }
  family.erase(family.begin());
  return family;
}

pid_t rank_process(pid_t launcher, int rank) {
  const std::string value = "=" + std::to_string(rank) + '\0';
  pid_t found = 0;
  const bool started = eventually([&] {
    for (const pid_t process : descendants(launcher)) {
      const std::string variables = read_proc(process, "environ");
      if (occurrences(variables, "OMPI_COMM_WORLD_RANK" + value) +
              occurrences(variables, "PMI_RANK" + value) ==
          0)
        continue;
      found = process;
      return true;
    }
    return false;
  });
  if (!started) throw std::runtime_error("rank " + std::to_string(rank) + " never started");
  return found;
}

void await_handler(pid_t process, int signal) { await_in_mask(process, "SigCgt", signal); }

void await_pending(pid_t process, int signal) { await_in_mask(process, "ShdPnd", signal); }

}  // namespace cmst::e2e
