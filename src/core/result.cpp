#include "core/result.hpp"

#include <array>
#include <exception>

#include "core/certification.hpp"
#include "io/laid.hpp"

namespace cmst::core {

Result result_without_search(std::shared_ptr<const io::Dataset> dataset, RunFiles files,
                             std::string status) {
  Result result{.dataset = std::move(dataset), .report = {}, .files = std::move(files)};
  result.report.version = version();
  result.report.status = std::move(status);
  result.report.algorithm = "none";
  return result;
}

std::string status_name(search::Ending ending) {
  // In the order of the enumeration.
  constexpr std::array kNames = {"optimal", "infeasible", "limit", "interrupted", "cutoff"};
  return kNames.at(static_cast<std::size_t>(ending));
}

void report_state(const search::State& state, io::Report& report) {
  report.tree = state.incumbent;
  report.lower_bound = state.bound;
  report.nodes = state.nodes;
  report.seconds = state.seconds;
  for (const auto& [seconds, bound, cost] : state.history)
    report.history.push_back({seconds, bound, cost});
}

void lay_detours(Result& result) {
  if (result.report.tree.detours.empty()) return;
  result.dataset =
      std::make_shared<const io::Dataset>(io::as_laid(*result.dataset, result.report.tree));
}

void write_outputs(const Result& result, const Notify& tell) {
  std::exception_ptr first_failure;
  const auto attempt = [&](const auto& write) {
    try {
      write();
    } catch (const std::exception& error) {
      if (first_failure) tell(std::string("error: ") + error.what());
      if (!first_failure) first_failure = std::current_exception();
    }
  };
  for (const RunFiles::File& output : result.files.all(RunFiles::Role::kOutput)) {
    attempt([&] { result.files.write(output, *result.dataset, result.report, tell); });
  }
  if (result.certification) attempt([&] { result.certification->write(tell); });
  if (first_failure) std::rethrow_exception(first_failure);
}

}  // namespace cmst::core
