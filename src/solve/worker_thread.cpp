#include "solve/worker_thread.hpp"

#include <new>
#include <string>
#include <utility>

#include "model/errors.hpp"
#include "search/worker.hpp"
#include "solve/settings.hpp"

namespace cmst {

/// All that the thread touches, so that an abandoned one keeps it alive.
class WorkerThread::Line : public search::Channel {
 public:
  explicit Line(std::shared_ptr<Outbox> outbox) : outbox_(std::move(outbox)) {}

  void send(search::ToMaster message) override { outbox_->post(std::move(message)); }
  std::optional<search::ToWorker> receive() override { return inbox_.take(); }
  bool stop_has_come() const override { return stop_; }

  void post(search::ToWorker message) {
    const bool stop = std::holds_alternative<search::Stop>(message);
    inbox_.post(std::move(message));
    if (stop) stop_ = true;
  }

  void run(const search::Job& job, int rank) {
    constexpr double kAnHour = 3600;
    try {
      const EngineSettings settings = unpack(job.engine_settings);
      search::Worker worker(*job.problem, make_engine(*job.problem, settings, rank),
                            job.worker_settings, *this);
      while (!worker.finished()) {
        if (!worker.work() && !worker.finished()) inbox_.wait(kAnHour);
      }
    } catch (const std::exception& error) {
      send(failure_from(error, rank));
    } catch (...) {
      send(failure_from(std::runtime_error("the engine failed for an unknown reason"), rank));
    }
  }

 private:
  std::shared_ptr<Outbox> outbox_;
  Mailbox<search::ToWorker> inbox_;
  std::atomic<bool> stop_ = false;
};

WorkerThread::WorkerThread(search::Job job, int rank, std::shared_ptr<Outbox> outbox,
                           Parting parting)
    : line_(std::make_shared<Line>(std::move(outbox))),
      parting_(parting),
      thread_([line = line_, job = std::move(job), rank] { line->run(job, rank); }) {}

WorkerThread::~WorkerThread() {
  post(search::Stop{});
  if (parting_ == Parting::kJoin) {
    thread_.join();
  } else {
    thread_.detach();
  }
}

void WorkerThread::post(search::ToWorker message) { line_->post(std::move(message)); }

search::Failure failure_from(const std::exception& error, int rank) {
  const std::string place = rank == 0 ? "" : "rank " + std::to_string(rank) + ": ";
  const bool memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
  return {.message = place + (memory ? "out of memory" : error.what()),
          .bad_input = dynamic_cast<const InputError*>(&error) != nullptr};
}

}  // namespace cmst
