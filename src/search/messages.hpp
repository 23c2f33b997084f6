#pragma once

// What the master and its workers say to each other. Messages between two of them arrive in the
// order in which they were sent, as MPI guarantees; nothing else is assumed about time or order.

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "search/engine.hpp"
#include "search/state.hpp"

namespace cmst::search {

inline constexpr std::int64_t kNoNodeLimit = std::numeric_limits<std::int64_t>::max();
/// No tree costs so little.
inline constexpr Cost kNoTarget = -1;

/// How a worker is to behave for the whole run.
struct WorkerSettings {
  /// Whether the master needs the open prefixes themselves, for checkpoints, or only their sum.
  bool list_open = false;
  /// Whether the worker may search only as many nodes as it has been allowed.
  bool metered = false;
  /// If above 0, the worker holds all the work and gives up at this gap by itself. It thus stops at
  /// the same node in every run.
  double gap = 0;
  /// How many the job has. One that is alone waits for its first prefix, and does not assist for a
  /// time that would differ from run to run.
  int workers = 1;
  /// Those of State and of Limits. A worker that finds a tree within the target gives up by itself.
  Cost cutoff = kNoTree;
  Cost target = kNoTarget;
  /// See Host::certifying.
  bool certifying = false;
  /// The worker gives up once its engine has counted this much work.
  double work = std::numeric_limits<double>::infinity();
  /// The workers of each rank.
  int threads = 1;
};

// In both directions.

/// A better tree. `source` is a word for the progress table.
struct NewTree {
  Tree tree;
  std::string source;
  /// Whether it is State::relaxed, and not the incumbent.
  bool relaxed = false;
};
/// Always follows the tree on which it may rest.
struct NewWarmStart {
  std::shared_ptr<const WarmStart> warm_start;
};

// To a worker.

/// The first message to another rank: only rank 0 reads files.
struct Job {
  std::shared_ptr<const Problem> problem;
  /// From which the rank builds its engine, in the code of whoever makes engines.
  std::vector<std::int64_t> engine_settings;
  WorkerSettings worker_settings;
  /// The user's, in bytes for each process.
  std::optional<std::int64_t> memory_limit = {};
};
struct Assignment {
  std::vector<Prefix> prefixes;
  /// The master knew that the worker was dry, and has cancelled its request and its grant.
  bool afresh = false;
  /// As in RollCall.
  int idle = 0;
  /// The worker is to drop the prefixes that it had before; see Report::replaces.
  bool abandon = false;
};
/// Lets a metered worker search until its count of nodes is `until`.
struct NodeGrant {
  std::int64_t until = 0;
};
/// Asks for up to `count` prefixes. It stands until the worker gives some or starts afresh.
struct WorkRequest {
  int count = 1;
};
/// Asks for a report.
struct RollCall {
  bool list_open = false;
  /// How many workers have no prefix, for each that has one.
  int idle = 0;
};
/// Ends the worker's search and asks for its last report.
struct Stop {};
/// The last message to another rank, sent when the results are written.
struct Dismissal {
  /// That of rank 0.
  int exit_code = 0;
};

using ToWorker = std::variant<Job, NewTree, NewWarmStart, Assignment, NodeGrant, WorkRequest,
                              RollCall, Stop, Dismissal>;

// To the master.

/// Where a worker stands. Sent when asked, when it runs dry, donates or uses up its grant, and now
/// and then while it assists.
struct Report {
  /// The assignments that its engine has taken and the nodes that it has searched, in this run.
  std::int64_t assignments = 0;
  std::int64_t nodes = 0;
  Statistics statistics;
  Outlook outlook;
  /// The prefixes that `outlook` sums up, or none if they were not needed.
  std::vector<Prefix> open;
  /// No longer the worker's.
  std::vector<Prefix> donated;
  /// The donated prefixes cover the whole search, and take the place of all that any worker or the
  /// pool holds.
  bool replaces = false;
  /// How many roll calls this answers.
  int roll_calls = 0;
  /// The worker has stopped searching for good.
  bool last = false;
  /// The processor time of the sender's whole process, which another rank adds on the way.
  double cpu_seconds = 0;
};
/// Records for a certificate; see Host::record.
struct ProofRecords {
  std::string bytes;
};
/// The search is to end as it does at a limit.
struct GiveUp {};
/// The worker's rank got a signal.
struct Interrupt {};
/// A rank is at the end of its memory, and the search is to end as it does at a limit.
struct OutOfMemory {
  int rank = 0;
  /// The limit that it has nearly reached. Nothing if an allocation failed, and a worker with it.
  std::optional<std::int64_t> limit = {};
};
struct Failure {
  std::string message;
  /// Whether it was an InputError.
  bool bad_input = false;
};
/// The answer to a dismissal, and the last message from another rank.
struct Farewell {};

using ToMaster = std::variant<Report, NewTree, NewWarmStart, Announcement, GiveUp, Interrupt,
                              Failure, Farewell, ProofRecords, OutOfMemory>;

inline constexpr int kEveryWorker = -1;

/// A message with the worker that it comes from or goes to.
template <class Message>
struct Envelope {
  Envelope() = default;
  template <class Content>
  Envelope(int index, Content&& content) : worker(index), message(std::forward<Content>(content)) {}

  bool goes_to(int index) const {
    return worker == kEveryWorker ? index != except : index == worker;
  }

  int worker = kEveryWorker;
  Message message;
  /// A worker that kEveryWorker leaves out, if any.
  int except = kEveryWorker;
};

}  // namespace cmst::search
