#include "solve/worker_threads.hpp"

#include <new>
#include <string>
#include <system_error>
#include <utility>

#include "model/errors.hpp"
#include "search/pacing.hpp"
#include "search/worker.hpp"
#include "solve/settings.hpp"

namespace cmst {

/// All that the threads touch, so that abandoned ones keep it alive.
struct WorkerThreads::Shared {
  Shared(search::Job given, int own_rank, int ranks)
      : job(std::move(given)),
        rank(own_rank),
        seating{ranks, job.worker_settings.threads},
        team(seating.threads),
        office(team, seating.threads, ranks == 1 && seating.threads > 1,
               search::solo_seconds(job.problem->size())) {}

  search::Job job;
  int rank;
  search::Seating seating;
  Team team;
  PostOffice office;
};

/// One thread's line to the master and to its team.
class WorkerThreads::Line : public search::Channel {
 public:
  Line(Shared& shared, int thread) : shared_(shared), office_(shared.office), thread_(thread) {}

  void run() {
    try {
      work();
    } catch (const std::bad_alloc&) {
      // The engine may have been between two states, so nothing more is asked of it.
      office_.release();
      send(search::OutOfMemory{shared_.rank});
    } catch (const std::exception& error) {
      fail(error);
    } catch (...) {
      fail(std::runtime_error("the engine failed for an unknown reason"));
    }
    office_.leave(thread_);
  }

 private:
  void send(search::ToMaster message) override { office_.send(thread_, std::move(message)); }
  std::optional<search::ToWorker> receive() override { return office_.receive(thread_); }
  bool stop_has_come() const override { return office_.stop_has_come(thread_); }
  void share(int hands, int count, const search::Task& task) override {
    shared_.team.share(thread_, hands, count, task);
  }

  void keep_time(double elapsed, bool idle) override {
    // Every call takes some time, so a clock moves on even where no work is counted.
    constexpr double kWorkPerCall = 100;
    // An idle worker's clock runs fast. So it has time to help with shared loops, and where the
    // counts are off, it is the one that waits and not the worker with a node.
    constexpr double kIdlePace = 1.6;
    const double work = elapsed - std::exchange(elapsed_, elapsed) + kWorkPerCall;
    office_.pass_time(thread_, (idle ? kIdlePace : 1) * work / search::kWorkPerSecond);
    while (idle && shared_.team.help()) continue;
  }

  void work() {
    if (stop_has_come()) {
      search::Report nothing_done;
      nothing_done.last = true;
      return send(std::move(nothing_done));
    }
    const search::Job& job = shared_.job;
    const EngineSettings settings = unpack(job.engine_settings);
    const int index = shared_.seating.worker(shared_.rank, thread_);
    search::Worker worker(*job.problem, make_engine(*job.problem, settings, index),
                          job.worker_settings, *this);
    while (!worker.finished()) {
      if (!worker.work() && !worker.finished()) office_.sleep(thread_);
    }
  }

  void fail(const std::exception& error) {
    office_.release();
    send(failure_from(error, shared_.rank));
  }

  Shared& shared_;
  PostOffice& office_;
  int thread_;
  double elapsed_ = 0;
};

WorkerThreads::WorkerThreads(search::Job job, int rank, int ranks, Parting parting)
    : shared_(std::make_shared<Shared>(std::move(job), rank, ranks)), parting_(parting) {}

WorkerThreads::~WorkerThreads() {
  release();
  post({search::kEveryWorker, search::Stop{}});
  for (std::thread& thread : threads_) parting_ == Parting::kJoin ? thread.join() : thread.detach();
}

PostOffice::Letters WorkerThreads::collect() {
  PostOffice::Letters letters = shared_->office.collect();
  for (auto& letter : letters)
    letter.worker = shared_->seating.worker(shared_->rank, letter.worker);
  return letters;
}

void WorkerThreads::post(const search::Envelope<search::ToWorker>& order) {
  for (int thread = 0; thread < shared_->seating.threads; ++thread) {
    if (order.goes_to(shared_->seating.worker(shared_->rank, thread)))
      shared_->office.post(thread, order.message);
  }
}

void WorkerThreads::end_turn() {
  shared_->office.end_turn();
  const int wanted = shared_->seating.threads;
  for (auto next = static_cast<int>(threads_.size()); next < wanted && shared_->office.is_due(next);
       ++next) {
    try {
      threads_.emplace_back([shared = shared_, next] { Line(*shared, next).run(); });
    } catch (const std::system_error& error) {
      throw std::runtime_error("cannot start more than " + std::to_string(next) + " of " +
                               std::to_string(wanted) + " threads: " + error.what());
    }
  }
}

std::optional<double> WorkerThreads::logical_time() const { return shared_->office.logical_time(); }
void WorkerThreads::await_letters(double seconds) { shared_->office.await_letters(seconds); }
void WorkerThreads::release() { shared_->office.release(); }

search::Failure failure_from(const std::exception& error, int rank) {
  const std::string place = rank == 0 ? "" : "rank " + std::to_string(rank) + ": ";
  const bool memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
  return {.message = place + (memory ? "out of memory" : error.what()),
          .bad_input = dynamic_cast<const InputError*>(&error) != nullptr};
}

}  // namespace cmst
