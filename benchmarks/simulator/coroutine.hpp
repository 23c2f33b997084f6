#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

namespace cmst::simulator {

/// A function with a stack of its own, which runs only while its caller waits. It is a thread, so
/// it also has its own processor clock and thread-local data.
class Coroutine {
 public:
  explicit Coroutine(std::function<void()> body);
  /// Resumes the body until it returns.
  ~Coroutine();

  /// Runs the body until it yields or returns, and throws what it throws.
  void resume();
  /// For the body.
  void yield();

 private:
  void pass_turn(bool to_body);
  void await_turn(bool of_body);

  std::mutex mutex_;
  std::condition_variable passed_;
  bool bodys_turn_ = false;
  bool returned_ = false;
  std::exception_ptr error_;
  std::thread thread_;
};

}  // namespace cmst::simulator
