#include "simulator/coroutine.hpp"

#include <utility>

namespace cmst::simulator {

Coroutine::Coroutine(std::function<void()> body)
    : thread_([this, run = std::move(body)] {
        await_turn(true);
        try {
          run();
        } catch (...) {
          error_ = std::current_exception();
        }
        returned_ = true;
        pass_turn(false);
      }) {}

Coroutine::~Coroutine() {
  while (!returned_) {
    pass_turn(true);
    await_turn(false);
  }
  thread_.join();
}

void Coroutine::resume() {
  if (returned_) return;
  pass_turn(true);
  await_turn(false);
  if (error_) std::rethrow_exception(error_);
}

void Coroutine::yield() {
  pass_turn(false);
  await_turn(true);
}

void Coroutine::pass_turn(bool to_body) {
  {
    const std::scoped_lock lock(mutex_);
    bodys_turn_ = to_body;
  }
  passed_.notify_one();
}

void Coroutine::await_turn(bool of_body) {
  std::unique_lock lock(mutex_);
  passed_.wait(lock, [&] { return bodys_turn_ == of_body; });
}

}  // namespace cmst::simulator
