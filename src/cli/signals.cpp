#include "cli/signals.hpp"

#include <atomic>
#include <csignal>
#include <ctime>

namespace cmst::cli {
namespace {

constexpr std::time_t kNotYet = -1;
std::atomic<std::time_t> first_signal_at = kNotYet;
static_assert(decltype(first_signal_at)::is_always_lock_free);

void on_signal(int number) {
  constexpr std::time_t kInsistSeconds = 3;
  timespec now = {};
  clock_gettime(CLOCK_MONOTONIC, &now);
  std::time_t first = kNotYet;
  if (first_signal_at.compare_exchange_strong(first, now.tv_sec)) return;
  if (number == SIGINT && now.tv_sec - first >= kInsistSeconds) {
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
}

}  // namespace

void catch_signals() {
  struct sigaction action = {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGUSR1, SIGUSR2, SIGXCPU, SIGTERM, SIGINT})
    sigaction(number, &action, nullptr);
  struct sigaction inherited = {};
  sigaction(SIGHUP, nullptr, &inherited);
  if (inherited.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);
  for (const int number : {SIGPIPE, SIGXFSZ}) std::signal(number, SIG_IGN);
}

bool signal_caught() { return first_signal_at != kNotYet; }

}  // namespace cmst::cli
