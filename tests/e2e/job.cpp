#include "e2e/job.hpp"

#include <unistd.h>

#include <nlohmann/json.hpp>
#include <sstream>

namespace cmst::e2e {
namespace {

std::filesystem::path make_folder() {
  std::string name = std::filesystem::temp_directory_path() / "cmst-e2e-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  return name;
}

[[noreturn]] void give_up(const std::string& what, const Outcome& outcome) {
  std::ostringstream message;
  message << what << ": " << outcome;
  throw std::runtime_error(message.str());
}

}  // namespace

Result::Result(const std::string& json) {
  const auto object = nlohmann::json::parse(json);
  const auto number = [&](const char* key) -> std::optional<double> {
    if (object.at(key).is_null()) return std::nullopt;
    return object.at(key).get<double>();
  };
  status = object.at("status");
  cost = number("cost");
  lower_bound = number("lower_bound");
  gap = number("gap");
  algorithm = object.at("algorithm");
  ranks = object.value("ranks", 0);
  nodes = object.at("nodes");
  seconds = object.at("seconds");
  edges = object.value("edges", nlohmann::json::array()).dump();
}

Job::Job() : folder_(make_folder()) {
  if (geteuid() == 0) {
    setenv("OMPI_ALLOW_RUN_AS_ROOT", "1", 1);
    setenv("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1", 1);
  }
  // What a killed job leaves behind goes with the folder. ob1 skips the search for fast networks.
  setenv("OMPI_MCA_orte_tmpdir_base", folder_.c_str(), 1);
  setenv("OMPI_MCA_btl_vader_backing_directory", folder_.c_str(), 1);
  setenv("OMPI_MCA_pml", "ob1", 1);
}

Job::~Job() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

Words Job::mpirun(int ranks) {
  return Words{"mpirun",    "--mca", "orte_execute_quiet", "1", "--oversubscribe",
               "--bind-to", "none"} +
         Words{"--mca", "oob_tcp_if_include", "lo", "--mca", "btl_tcp_if_include", "lo"} +
         Words{"-np", std::to_string(ranks)};
}

Words Job::cmst(int ranks, const Words& mpirun_options) {
  if (ranks == kNoLauncher) return {CMST_PROGRAM};
  return mpirun(ranks) + mpirun_options + Words{CMST_PROGRAM};
}

std::optional<std::string> Job::public_file(const std::string& name) {
  const char* data = std::getenv("CMST_DATA");
  if (data == nullptr || *data == '\0') return std::nullopt;
  return std::filesystem::absolute(data) / name;
}

Words Job::instance(const Workload& workload) const {
  const std::string name =
      "sites-" + std::to_string(workload.terminals) + "-" + std::to_string(workload.seed) + ".csv";
  write_file(folder_ / name, workload.csv());
  return {name, "-Q", std::to_string(workload.capacity), "--decimals", "0"};
}

Result Job::solve(int ranks, const Words& arguments) const {
  const Outcome outcome = run(cmst(ranks) + Words{"solve", "--json"} + arguments);
  if (outcome.exit_code != 0) give_up("cmst solve failed", outcome);
  return Result(outcome.out);
}

double Job::optimum(const Words& instance, const std::string& algorithm) const {
  const Result result = solve(kNoLauncher, instance + Words{"--algorithm", algorithm});
  EXPECT_EQ(result.status, "optimal");
  return result.cost.value();
}

std::optional<Result> Job::status(const std::string& checkpoint) const {
  const Outcome outcome = run(cmst() + Words{"status", checkpoint, "--json"});
  if (outcome.exit_code != 0) return std::nullopt;
  return Result(outcome.out);
}

Result Job::await_checkpoint(Process& job, const std::string& checkpoint,
                             std::int64_t nodes) const {
  std::optional<Result> saved;
  const bool reached = eventually([&] {
    if (!job.running()) give_up("the job ended too early", job.wait());
    saved = status(checkpoint);
    return saved && saved->cost && saved->nodes >= nodes;
  });
  if (!reached) throw std::runtime_error("the checkpoint does not advance:\n" + job.err());
  return saved.value();
}

Result Job::verified(const Words& instance, const std::string& result_file) const {
  if (!exists(folder_ / result_file)) throw std::runtime_error(result_file + " was not written");
  Result result(read_file(folder_ / result_file));
  if (result.cost) {
    const Outcome check = run(cmst() + Words{"verify"} + instance + Words{result_file});
    EXPECT_EQ(check.exit_code, 0) << check;
    EXPECT_LE(result.lower_bound.value(), result.cost);
    EXPECT_EQ(result.status == "optimal", result.lower_bound == result.cost) << result.status;
  }
  return result;
}

}  // namespace cmst::e2e
