#include "core/solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <thread>

#include "core/certification.hpp"
#include "core/checkpoints.hpp"
#include "core/forecast.hpp"
#include "core/progress_table.hpp"
#include "core/quantities.hpp"
#include "core/runs.hpp"
#include "core/verify.hpp"
#include "detours/bender.hpp"
#include "heuristic/starting_tree.hpp"
#include "io/describe.hpp"
#include "io/near_sites.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "solve/checkpoint_file.hpp"
#include "solve/cores.hpp"
#include "solve/mailbox.hpp"
#include "solve/memory.hpp"
#include "solve/run.hpp"
#include "solve/settings.hpp"

namespace cmst::core {
namespace {

/// The phases that took place.
std::vector<io::Report::Phase> phases_of(const search::Statistics& statistics) {
  std::vector<io::Report::Phase> phases;
  for (std::size_t i = 0; i < search::kPhases.size(); ++i) {
    const auto& [name, counted] = search::kPhases[i];
    const auto& [seconds, work, calls, count] = statistics.phases[i];
    if (calls > 0)
      phases.push_back({std::string(name), seconds, work, calls, count, std::string(counted)});
  }
  return phases;
}

Notes notes_with(const RunRecord& record) { return {{std::string(kRunsNote), note_of(record)}}; }

std::string describe(const search::OutOfMemory& shortage, int ranks) {
  const std::string who = ranks > 1 ? fmt::format("rank {}", shortage.rank) : "the process";
  if (!shortage.limit) {
    return fmt::format(
        "warning: the search has stopped early, since {} ran out of memory. Give it more, or give "
        "a {} that the system grants",
        who, io::mention("memory-limit"));
  }
  return fmt::format(
      "warning: the search has stopped early, since this instance needs more than the {} of memory "
      "that {} may take; see {}",
      format_bytes(*shortage.limit), who, io::mention("memory-limit"));
}

class Solver {
 public:
  Solver(const Specification& specification, const DatasetPtr& dataset, const Caller& caller)
      : specification_(specification),
        dataset_(dataset),
        caller_(caller),
        others_(caller.others != nullptr ? *caller.others : no_others_) {
    run_.problem = {dataset, &dataset->problem};
    run_.engine = specification.engine;
    run_.memory_limit = specification.memory_limit;
    run_.limits = specification.limits;
    if (specification.target)
      run_.limits.target = specification.target->rounded(dataset->cost_decimals, false);
    run_.clock = caller.clock;
    run_.parting = caller.parting;
    run_.on_standing = caller.on_standing;
    run_.interrupted = [this] {
      pass_on_warnings();
      return caller_.interrupted && caller_.interrupted();
    };
  }

  /// As check_search.
  std::optional<std::string> prepare() {
    const Problem& problem = dataset_->problem;
    if (!specification_.certificate.empty()) require_certifiable(*dataset_, run_.engine);
    if (const auto cause = find_infeasibility(problem)) {
      run_.start = search::State::infeasible();
      std::string why = io::describe(*dataset_, *cause);
      if (dataset_->rules_from_file) {
        why += fmt::format("; {} and {} ignore the file's own", io::mention("zones", "none"),
                           io::mention("cables", "none"));
      }
      return why;
    }
    if (!specification_.initial.empty()) run_.initial = read_start(specification_.initial);
    if (!caller_.initial.empty()) run_.initial = callers_tree();
    if (!specification_.debug_tree.empty())
      run_.engine.debug_tree = read_start(specification_.debug_tree).parent;
    require_applicable(problem, run_.engine);
    return std::nullopt;
  }

  Result solve() {
    Result result = result_without_search(dataset_, RunFiles(specification_, *dataset_), "");
    const std::optional<std::string> why = prepare();
    spare_address_space();
    for (const RunFiles::File& file : result.files.all(RunFiles::Role::kCertificate)) {
      certification_ = std::make_shared<Certification>(run_.problem, file.real_path);
      run_.keep_records = [this](std::string_view bytes) { certification_->log().append(bytes); };
    }
    if (why) {
      tell(*why);
    } else if (!specification_.checkpoint.empty()) {
      open_checkpoint(result.files.all(RunFiles::Role::kCheckpoint).front().real_path);
    }
    const bool finished_before = !why && run_.start.open.empty();
    apply_cutoff();
    divide_machine();
    warn_of_binding();
    apply_total_time();
    const bool searching = !run_.start.open.empty();
    const Outcome outcome = searching && caller_.show && !specification_.quiet
                                ? run_showing_progress()
                                : run_search(std::move(run_), others_);
    if (!others_.fault().empty())
      tell("stopping, since a rank cannot be reached: " + others_.fault());
    const bool needless =
        caller_.temporary_checkpoint && outcome.ending != search::Ending::kInterrupted;
    const RunRecord record = finished_before ? earlier_ : record_with(outcome.state);
    result.saved = !searching || !checkpoint_ || needless ||
                   (!outcome.salvaged && checkpoint_->save_now(outcome.state, notes_with(record)));
    pass_on_warnings();
    if (outcome.shortage && outcome.ending == search::Ending::kLimit)
      tell(result.report.notices.emplace_back(describe(*outcome.shortage, others_.ranks())));
    result.report.tree = outcome.state.incumbent;
    lay_detours(result);
    if (std::string near = io::note_near_sites(*result.dataset, outcome.state.incumbent);
        !near.empty()) {
      tell(near);
      result.report.notices.push_back(std::move(near));
    }
    if (certification_) certification_->conclude(outcome.state);
    result.certification = certification_;
    result.ending = outcome.ending;
    report(outcome, result.report);
    record.describe(result.report);
    return result;
  }

 private:
  void tell(const std::string& message) const {
    if (caller_.tell) caller_.tell(message);
  }

  void pass_on_warnings() {
    while (const std::optional<std::string> warning = warnings_.take()) tell(*warning);
  }

  Tree read_start(const std::string& path) const {
    if (!is_checkpoint(path))
      return io::read_valid_tree(path, *dataset_, specification_.tree.format);
    const io::CheckedTree checked = check_tree_file(path, *dataset_, {});
    for (const std::string& notice : checked.notices) tell(notice);
    return io::require_valid(path, checked);
  }

  Tree callers_tree() const {
    const Problem& problem = dataset_->problem;
    const Parents& parent = caller_.initial;
    Tree tree{parent, kNoTree, caller_.initial_detours};
    if (const Verdict verdict = rules::check_layout(problem, tree); verdict.valid()) {
      tree.cost = verdict.cost;
      return tree;
    }
    if (caller_.mend_initial && rules::detours_of(problem) != nullptr) {
      if (Tree bent = detours::Bender(problem).bend(parent); bent.exists()) return bent;
    }
    if (!caller_.mend_initial)
      return io::require_valid("initial", io::check_parents(parent, *dataset_));
    // The search keeps half of the time, in case this comes to nothing.
    Tree mended = heuristic::mended_tree(heuristic::Landscape(problem), parent, [this] {
      return run_.interrupted() || 2 * run_.clock.seconds() > run_.limits.seconds;
    });
    tell(std::string("the earlier tree is not valid here, and ") +
         (mended.exists() ? "was mended" : "could not be mended"));
    return mended;
  }

  void open_checkpoint(const std::string& path) {
    const auto saved = saved_identity(path);
    // The file is saved on a thread of its own, whose warnings wait for this one.
    checkpoint_.emplace(
        path, identity_of(specification_, *dataset_), dataset_->problem,
        [this, own = std::this_thread::get_id()](const std::string& message) {
          std::this_thread::get_id() == own ? tell(message) : warnings_.post(message);
        },
        !caller_.temporary_checkpoint);
    std::optional<search::State> resumed = checkpoint_->take_resumed();
    if (certification_) {
      certification_->keep_beside_checkpoint(path, resumed, saved && logs_proof(*saved));
      checkpoint_->before_each_save([this] { certification_->log().flush(); });
    }
    if (resumed) {
      run_.start = std::move(*resumed);
      earlier_ = record_in(saved.value_or(search::Identity()), run_.start);
      tell(fmt::format(
          "resuming from {} after {}, with {} open {}{}", specification_.checkpoint,
          format_duration(run_.start.seconds), run_.start.open.size(),
          run_.start.open.size() == 1 ? "prefix" : "prefixes",
          run_.start.open.empty() ? ": the search is over, and this is its result" : ""));
    }
    run_.checkpoint_every = specification_.checkpoint_every;
    run_.on_checkpoint = [this](search::State state) {
      Notes notes = notes_with(record_with(state));
      checkpoint_->save_soon(std::move(state), std::move(notes));
    };
  }

  /// Settles the threads, and the memory of each.
  void divide_machine() {
    std::optional<int> wanted = specification_.threads ? specification_.threads : caller_.threads;
    if (!wanted) wanted = specification_.alone ? usable_cores() : default_threads();
    std::optional<std::int64_t> limit =
        specification_.memory_limit ? specification_.memory_limit : caller_.memory_limit;
    if (!limit) limit = default_memory_limit();
    const MemoryBudget budget = divide_memory(*limit, dataset_->problem, *wanted);
    run_.threads = threads_ = budget.threads;
    run_.engine.memory_bytes = budget.bytes_each;
    if (run_.engine.node_memory_bytes) *run_.engine.node_memory_bytes /= threads_;
    if (threads_ < *wanted && !run_.start.open.empty()) {
      tell(fmt::format("{} of memory leaves room for {}, not {}; see {}", format_bytes(*limit),
                       io::counted(threads_, "thread"), *wanted, io::mention("memory-limit")));
    }
  }

  void warn_of_binding() const {
    if (others_.ranks() == 1 || threads_ <= usable_cores()) return;
    tell(fmt::format(
        "warning: the {} threads of rank 0 share {}; tell mpirun not to bind the ranks, "
        "or ask srun for {} CPUs a task",
        threads_, io::counted(usable_cores(), "core"), threads_));
  }

  void apply_cutoff() {
    search::State& state = run_.start;
    const auto text = [this](Cost cost) { return io::format_cost(*dataset_, cost); };
    if (!specification_.cutoff) {
      if (state.cutoff != kNoTree) tell("the search keeps its cutoff of " + text(state.cutoff));
      return;
    }
    // Costs are whole numbers, so one is below an amount exactly if it is below the amount rounded
    // up.
    const Cost cutoff = specification_.cutoff->rounded(dataset_->cost_decimals, true);
    if (cutoff > state.cutoff) {
      throw InputError(
          fmt::format("the checkpoint {} belongs to a search with the cutoff {}, which has "
                      "discarded all trees from that cost on; "
                      "{} cannot be higher. For a higher one, start a new checkpoint",
                      specification_.checkpoint, text(state.cutoff), io::mention("cutoff")));
    }
    if (cutoff <= kMaxSum) state.cutoff = cutoff;
    // A search that the cutoff ends at once is not saved, so its checkpoint keeps its open
    // prefixes.
    if (state.conclusion()) state.open.clear();
  }

  void apply_total_time() {
    const double left = specification_.total_time - run_.start.seconds;
    run_.limits.seconds = std::clamp(left, 0.0, run_.limits.seconds);
    if (left > 0 || run_.start.seconds == 0 || run_.start.open.empty()) return;
    tell(fmt::format("the search has used up its {} of {}; a greater one lets it go on",
                     io::mention("total-time"), format_duration(specification_.total_time)));
  }

  Outcome run_showing_progress() {
    const Problem& problem = dataset_->problem;
    const Notify& show = caller_.show;
    show(fmt::format("{}: {}, capacity {}, {}\n", io::printable(dataset_->name),
                     io::counted(problem.terminals(), "terminal"),
                     io::format_load(*dataset_, problem.capacity()),
                     io::describe_cores(others_.ranks(), threads_)));
    ProgressTable table(dataset_->cost_decimals, run_.start,
                        seeks_proof(name_of(run_.engine.algorithm), problem.size()));
    run_.on_standing = [&](const search::Standing& standing) {
      show(table.update(standing));
      if (caller_.on_standing) caller_.on_standing(standing);
    };
    run_.on_announcement = [&show](const search::Announcement& choice) {
      show(fmt::format("cmst: auto chose {}: {}\n", choice.algorithm, choice.reason));
    };
    Outcome outcome = run_search(std::move(run_), others_);
    show(table.flush());
    return outcome;
  }

  void report(const Outcome& outcome, io::Report& report) const {
    report_state(outcome.state, report);
    report.status = status_name(outcome.ending);
    report.algorithm = outcome.algorithm;
    report.ranks = others_.ranks();
    report.threads = threads_;
    report.settings = specification_.settings;
    if (specification_.statistics) report.phases = phases_of(outcome.statistics);
  }

  /// The earlier runs, and this one as far as it has come.
  RunRecord record_with(const search::State& state) const {
    io::Report::Run run;
    run.version = version();
    run.ranks = others_.ranks();
    run.threads = threads_;
    run.cpu_seconds = static_cast<double>(std::clock() - caller_.cpu_at_start) / CLOCKS_PER_SEC +
                      others_.cpu_seconds();
    run.settings = specification_.settings;
    for (auto& [key, value] : run.settings) {
      if (key == "initial" && !caller_.initial.empty()) value = std::string("(a tree in memory)");
    }
    return earlier_.with(std::move(run), state);
  }

  const Specification& specification_;
  const DatasetPtr& dataset_;
  const Caller& caller_;
  OtherRanks no_others_{nullptr};
  OtherRanks& others_;
  int threads_ = 1;
  Run run_;
  RunRecord earlier_;
  Mailbox<std::string> warnings_;
  std::shared_ptr<Certification> certification_;
  std::optional<CheckpointFile> checkpoint_;
};

}  // namespace

Result solve(const Specification& specification, const DatasetPtr& dataset, const Caller& caller) {
  return Solver(specification, dataset, caller).solve();
}

std::optional<std::string> check_search(const Specification& specification,
                                        const DatasetPtr& dataset, const Notify& tell) {
  Caller caller;
  caller.tell = tell;
  return Solver(specification, dataset, caller).prepare();
}

std::optional<std::string> rehearse(const Specification& specification, const DatasetPtr& dataset,
                                    const Notify& tell) {
  const RunFiles checked(specification, *dataset);
  std::optional<std::string> why = check_search(specification, dataset, tell);
  const std::string& path = specification.checkpoint;
  if (!why && std::filesystem::exists(path)) {
    require_same_search(path, read_checkpoint(checkpoint_target(path), tell).checkpoint.identity,
                        identity_of(specification, *dataset), dataset->problem);
  }
  return why;
}

}  // namespace cmst::core
