#pragma once

#include <exception>
#include <memory>
#include <optional>
#include <thread>
#include <vector>

#include "search/messages.hpp"
#include "solve/post_office.hpp"

namespace cmst {

/// What happens at the end to an engine that is still inside a step. Only a process that is about
/// to exit may abandon one.
enum class Parting { kJoin, kAbandon };

/// A rank's searching threads, each with a worker and an engine. Whatever one throws goes to the
/// master as a Failure. Letters and orders carry the numbers that the master has for the workers.
class WorkerThreads {
 public:
  /// Threads that are the whole job run in lockstep; see PostOffice.
  WorkerThreads(search::Job job, int rank, int ranks, Parting parting);
  WorkerThreads(const WorkerThreads&) = delete;
  WorkerThreads& operator=(const WorkerThreads&) = delete;
  ~WorkerThreads();

  // A turn of the main thread, as in PostOffice.
  PostOffice::Letters collect();
  std::optional<double> logical_time() const;
  /// Passes the order to those of its addressees that are here.
  void post(const search::Envelope<search::ToWorker>& order);
  /// Also starts the threads whose time has come.
  void end_turn();
  void await_letters(double seconds);
  void release();

 private:
  struct Shared;
  class Line;

  std::shared_ptr<Shared> shared_;
  Parting parting_;
  std::vector<std::thread> threads_;
};

/// The message that tells the master of an error on this rank.
search::Failure failure_from(const std::exception& error, int rank);

}  // namespace cmst
