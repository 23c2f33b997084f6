#pragma once

// Long calls run without Python's global interpreter lock, the GIL.

#include <cxxabi.h>
#include <nanobind/nanobind.h>
#include <unistd.h>

namespace cmst::python {

/// Makes a call of Python's C interface that may take the GIL. Once Python is exiting, it ends a
/// daemon thread at that point by unwinding its stack. Destructors would then use an interpreter
/// that is gone, or abort the process. So the thread waits here for the end of the process.
template <class Call>
auto unless_exiting(const Call& call) {
  try {
    return call();
  } catch (const abi::__forced_unwind&) {
    for (;;) pause();
  }
}

/// Releases the GIL for as long as it lives.
class Unlocked {
 public:
  Unlocked() = default;
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked() { lock(); }

  /// Holds the GIL during a function that does not throw.
  template <class Function>
  void locked(const Function& function) {
    lock();
    function();
    state_ = PyEval_SaveThread();
  }

 private:
  void lock() {
    unless_exiting([this] { PyEval_RestoreThread(state_); });
  }

  PyThreadState* state_ = PyEval_SaveThread();
};

}  // namespace cmst::python
