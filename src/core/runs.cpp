#include "core/runs.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "search/archive.hpp"
#include "solve/checkpoint_file.hpp"

namespace cmst::core {
namespace {

// Checkpoints store these bytes: a later version may add to their end, and change nothing else.
template <class Archive, class Record>
void pass_record(Archive& archive, Record& record, std::size_t most_items) {
  const auto pass_size = [&](auto& items) {
    std::size_t size = items.size();
    archive(size);
    if (size > most_items) throw std::runtime_error("a list is longer than the data");
    items.resize(size);
  };
  archive(record.root_bound);
  pass_size(record.runs);
  for (io::Report::Run& run : record.runs) {
    archive(run.version, run.ranks, run.threads, run.nodes, run.seconds, run.cpu_seconds, run.work);
    pass_size(run.settings);
    for (auto& [key, value] : run.settings) archive(key, value);
  }
}

}  // namespace

RunRecord RunRecord::with(io::Report::Run run, const search::State& state) const {
  run.nodes = state.nodes;
  run.seconds = state.seconds;
  run.work = state.work;
  for (const io::Report::Run& earlier : runs) {
    run.nodes -= earlier.nodes;
    run.seconds -= earlier.seconds;
  }
  RunRecord longer{runs, root_bound ? root_bound : state.root_bound};
  longer.runs.push_back(std::move(run));
  return longer;
}

void RunRecord::describe(io::Report& report) const {
  report.root_bound = root_bound;
  report.runs = runs;
  report.cpu_seconds = 0;
  for (const io::Report::Run& run : runs) report.cpu_seconds += run.cpu_seconds;
  if (runs.empty() || !runs.back().recorded()) return;
  report.ranks = runs.back().ranks;
  report.threads = runs.back().threads;
  report.settings = runs.back().settings;
}

std::string note_of(const RunRecord& record) {
  search::Encoder out;
  RunRecord copy = record;
  pass_record(out, copy, SIZE_MAX);
  return std::move(out.bytes);
}

RunRecord record_in(const search::Identity& identity, const search::State& state) {
  for (const auto& [name, bytes] : notes_of(identity)) {
    if (name != kRunsNote) continue;
    try {
      RunRecord record;
      search::Decoder in(bytes);
      pass_record(in, record, bytes.size());
      const auto plausible = [&](const io::Report::Run& run) {
        return run.nodes >= 0 && run.nodes <= state.nodes &&
               std::isfinite(run.seconds + run.cpu_seconds + run.work);
      };
      if (std::ranges::all_of(record.runs, plausible)) return record;
    } catch (const std::runtime_error&) {
      break;  // The search does not rest on the record, and goes on without it.
    }
  }
  return state.seconds > 0 ? RunRecord().with({}, state) : RunRecord();
}

}  // namespace cmst::core
