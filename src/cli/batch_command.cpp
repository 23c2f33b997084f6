#include "cli/batch_command.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <deque>
#include <filesystem>

#include "batch/results_table.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/signals.hpp"
#include "io/text/text.hpp"
#include "model/errors.hpp"
#include "mpi/launcher.hpp"
#include "solve/cores.hpp"
#include "solve/memory.hpp"

namespace cmst::cli {
namespace {

using batch::Plan;

/// The table is written at most this often, since the disk's flush takes longer than an easy run.
constexpr double kSaveSeconds = 1;
/// While no run ends, those that are under way get a line this often.
constexpr double kRemindSeconds = 60;

/// The most threads that the options of any run ask for.
int threads_asked_for(const Plan& plan) {
  int most = 1;
  for (const batch::Run& run : plan.runs) {
    for (const auto& [name, text] : run.arguments) {
      if (name == "threads" && run.fault.empty()) most = std::max(most, std::stoi(text));
    }
  }
  return most;
}

/// Makes one run in this process, and returns the exit code that `solve` would.
int perform(const Plan& plan, const batch::Run& run, const core::Caller& caller) {
  return guarded([&] { return exit_code_of(batch::RunFolder(plan.table).perform(run, caller)); });
}

/// Starts the runs that are still to do, and keeps the table and the user up to date.
class Runner {
 public:
  Runner(const batch::Request& request, const Plan& plan, batch::ResultsTable& table,
         std::deque<std::size_t> waiting)
      : request_(request),
        plan_(plan),
        table_(table),
        waiting_(std::move(waiting)),
        total_(waiting_.size()) {}

  void run(std::size_t jobs, int cores) {
    // By all runs and not only those that are left, so that a later call treats them alike.
    const std::size_t at_once = std::clamp<std::size_t>(plan_.runs.size(), 1, jobs);
    threads_ = std::max(cores / static_cast<int>(at_once), 1);
    setenv(kSearchesVariable, std::to_string(at_once).c_str(), 1);
    sigemptyset(&child_ended_);
    sigaddset(&child_ended_, SIGCHLD);
    std::signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &child_ended_, nullptr);
    Stopwatch since_save;
    for (bool stopping = false; !children_.empty() || (!waiting_.empty() && !stopping);) {
      if (signal_caught() && !std::exchange(stopping, true)) {
        for (const auto& [child, run] : children_) kill(child, SIGUSR1);
      }
      for (std::size_t tries = waiting_.size(); tries > 0 && children_.size() < jobs && !stopping;
           --tries)
        start_next();
      if (since_save.seconds() >= kSaveSeconds) {
        table_.save();
        since_save = {};
      }
      if (since_line_.seconds() >= kRemindSeconds) {
        for (const auto& [child, run] : children_) show(run);
      }
      // The end of a run cuts the pause short, and so does any other signal.
      constexpr timespec kPause = {0, 200'000'000};
      sigtimedwait(&child_ended_, nullptr, &kPause);
      std::erase_if(children_,
                    [this](const auto& child) { return reap(child.first, child.second); });
    }
  }

 private:
  void start_next() {
    const std::size_t run = waiting_.front();
    waiting_.pop_front();
    const batch::Standing& standing = table_.refresh(run);
    if (standing.finished()) {
      ++ended_;
    } else if (standing.status == "running") {
      // Another call has it. It stays our duty, in case that call stops.
      if (!std::exchange(told_of_other_call_, true))
        tell(plan_.runs[run].name + " is running in another process; the batch will wait for it");
      waiting_.push_back(run);
    } else {
      const pid_t parent = getpid();
      const pid_t child = fork();
      if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a run");
      if (child == 0) std::_Exit(guarded([&] { return become_run(plan_.runs[run], parent); }));
      children_.emplace(child, run);
    }
  }

  // This process has no other thread, so its copy can go on without a new start of the program.
  int become_run(const batch::Run& run, pid_t parent) const {
    // If the batch is killed, the run saves its checkpoint and stops.
    prctl(PR_SET_PDEATHSIG, SIGUSR1);
    if (getppid() != parent) return kStoppedBySignal;
    sigprocmask(SIG_UNBLOCK, &child_ended_, nullptr);
    const std::string log = folder_.path(run.name, ".log");
    const int descriptor = open(log.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (descriptor < 0) throw std::system_error(errno, std::generic_category(), log);
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) dup2(descriptor, stream);
    if (request_.ranks > 1) launch_ranks(run);
    core::Caller caller = console_caller();
    caller.threads = threads_;
    return perform(plan_, run, caller);
  }

  [[noreturn]] void launch_ranks(const batch::Run& run) const {
    // Left to itself, each mpirun would bind its ranks to the same first cores.
    // Intel's mpirun is a script, which would die of the signal that is meant for the ranks.
    std::vector<std::string> words = {std::getenv("I_MPI_ROOT") != nullptr ? "mpiexec" : "mpirun",
                                      "--bind-to",
                                      "none",
                                      "-np",
                                      std::to_string(request_.ranks),
                                      std::filesystem::read_symlink("/proc/self/exe"),
                                      "batch"};
    for (const auto& [name, text] : request_.arguments) {
      if (name != "alone") words.push_back(fmt::format("--{}={}", name, text));
    }
    words.insert(words.end(), {"--run=" + run.name, "--", plan_.cases});
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    // Each rank would take it for its own threads, though it counts the cores of the whole batch.
    unsetenv("SLURM_CPUS_PER_TASK");
    execvp(pointers[0], pointers.data());
    folder_.set_error(run.name, fmt::format("cannot start mpirun: {}", std::strerror(errno)));
    std::_Exit(kFailed);
  }

  /// Whether the child has ended. One that could not say why it failed gets an error here.
  bool reap(pid_t child, std::size_t run) {
    int status = 0;
    if (waitpid(child, &status, WNOHANG) != child) return false;
    const std::string& name = plan_.runs[run].name;
    const batch::Standing& standing = table_.refresh(run);
    const bool stopped =
        signal_caught() || (WIFEXITED(status) && WEXITSTATUS(status) == kStoppedBySignal);
    if (!standing.finished() && standing.status != "error" && !stopped) {
      const std::string end =
          WIFSIGNALED(status)
              ? fmt::format("signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)))
              : fmt::format("exit code {}", WEXITSTATUS(status));
      folder_.set_error(
          name, fmt::format("the run ended with {}; see {}", end, folder_.path(name, ".log")));
    }
    ++ended_;
    show(run);
    return true;
  }

  void show(std::size_t run) {
    table_.refresh(run);
    const std::string line = fmt::format("[{:>{}}/{}] {}\n", ended_, std::to_string(total_).size(),
                                         total_, table_.describe(run));
    if (!request_.quiet) std::fputs(line.c_str(), stderr);
    since_line_ = {};
  }

  const batch::Request& request_;
  const Plan& plan_;
  batch::ResultsTable& table_;
  batch::RunFolder folder_{plan_.table};
  std::deque<std::size_t> waiting_;
  std::map<pid_t, std::size_t> children_;
  std::size_t total_;
  std::size_t ended_ = 0;
  /// Of a run whose options name none.
  int threads_ = 1;
  sigset_t child_ended_{};
  Stopwatch since_line_;
  bool told_of_other_call_ = false;
};

/// For --run. All ranks of the launcher have joined this process.
int run_one(const std::string& name, const Plan& plan, const core::Caller& caller) {
  const auto run = std::ranges::find(plan.runs, name, &batch::Run::name);
  if (run == plan.runs.end()) {
    throw InputError(fmt::format("{} has no run {}; its row or one of its files may have changed",
                                 plan.cases, io::quote(name)));
  }
  batch::ResultsTable table(plan, tell);
  if (table.standings()[run - plan.runs.begin()].finished()) return kDone;
  core::Caller timed = caller;
  timed.clock = {};
  const int code = perform(plan, *run, timed);
  table.refresh(run - plan.runs.begin());
  table.save();
  return code;
}

/// Prints the errors and the counts, and returns the exit code.
int conclude(const Plan& plan, const std::vector<batch::Standing>& standings) {
  int code = kDone;
  int noticed = 0;
  for (std::size_t run = 0; run < standings.size(); ++run) {
    const std::string& name = plan.runs[run].name;
    if (standings[run].status == "error") {
      tell(fmt::format("error: {}: {}", name.empty() ? plan.cases : name, standings[run].message));
      code = std::max<int>(code, kFailed);
    } else if (!standings[run].finished()) {
      code = kStoppedBySignal;
    } else if (!standings[run].message.empty()) {
      ++noticed;
    }
  }
  if (noticed > 0)
    tell(fmt::format("{} of the runs have notices, in the column 'message'", noticed));
  if (code == kStoppedBySignal) tell("stopped; the same command goes on from here");
  print_result(fmt::format("{}. The table is {}\n", batch::count_statuses(standings),
                           io::printable(plan.table)));
  return code;
}

}  // namespace

int run_batch(const batch::Request& request, const core::Caller& caller) {
  const Plan plan = batch::make_plan(request);
  if (!request.run.empty()) return run_one(request.run, plan, caller);

  // The ranks of a launcher deal the runs out among themselves, and need no MPI for that.
  const mpi::Launch launch = request.alone ? mpi::Launch() : mpi::detect_launch();
  const bool dealt = launch.ranks > 1 && launch.kind != mpi::Launch::Kind::kInsideTask;
  const bool first = launch.rank == 0 || launch.kind == mpi::Launch::Kind::kInsideTask;
  if (!first && !dealt) return kDone;
  if (dealt && request.ranks > 1)
    throw InputError("--ranks starts mpirun itself; leave out the launcher");
  for (const std::string& notice : plan.notices) {
    if (first) tell(notice);
  }
  catch_signals();
  batch::ResultsTable table(plan, tell);
  std::deque<std::size_t> waiting;
  for (std::size_t run = 0; run < plan.runs.size(); ++run) {
    const bool ours = !dealt || static_cast<int>(run % launch.ranks) == launch.rank;
    if (!ours || !plan.runs[run].fault.empty() || table.standings()[run].finished()) continue;
    batch::RunFolder(plan.table).set_error(plan.runs[run].name, "");
    waiting.push_back(run);
  }
  table.save();
  if (const auto done = std::ranges::count_if(table.standings(), &batch::Standing::finished);
      done > 0 && first) {
    tell(fmt::format("{} of {} runs are finished already, in {}", done, plan.runs.size(),
                     batch::folder_of(plan.table)));
  }
  if (request.prepare) {
    for (const batch::Run& run : plan.runs) {
      if (!run.fault.empty())
        tell(fmt::format("error: {}: {}: {}", plan.cases, run.place, run.fault));
    }
    for (const std::size_t run : waiting) {
      if (table.standings()[run].status != "running") print_result(plan.runs[run].name + '\n');
    }
    return kDone;
  }
  const int cores = dealt ? default_threads() : usable_cores();
  const int by_cores = dealt ? 1 : std::max(cores / request.ranks / threads_asked_for(plan), 1);
  Runner(request, plan, table, std::move(waiting))
      .run(request.jobs > 0 ? request.jobs : by_cores, cores);
  table.save();
  // A launcher would take any other exit code for a reason to kill the ranks that still work.
  return dealt ? kDone : conclude(plan, table.standings());
}

}  // namespace cmst::cli
