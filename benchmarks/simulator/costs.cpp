#include "simulator/costs.hpp"

#include <unistd.h>

#include <ctime>
#include <fstream>

namespace cmst::simulator {

double processor_seconds() {
  timespec now = {};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

double resident_bytes() {
  double mapped = 0;
  double resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return resident * static_cast<double>(sysconf(_SC_PAGESIZE));
}

// Rank 1 echoes bursts. Only calls that move a message count, since a busy master does not wait.
double measure_message(search::Transport& transport) {
  constexpr int kBursts = 100;
  constexpr int kBurst = 32;
  const auto bytes = std::make_shared<const std::string>(1000, 'x');
  const int other = 1 - transport.rank();
  double spent = 0;
  const auto send_burst = [&] {
    const double began = processor_seconds();
    for (int i = 0; i < kBurst; ++i) transport.send(other, bytes);
    spent += processor_seconds() - began;
  };
  for (int burst = 0; burst < kBursts; ++burst) {
    if (transport.rank() == 0) send_burst();
    for (int received = 0; received < kBurst;) {
      const double began = processor_seconds();
      if (!transport.receive()) continue;
      spent += processor_seconds() - began;
      ++received;
    }
    if (transport.rank() == 1) send_burst();
  }
  return spent / (2 * kBursts * kBurst);
}

}  // namespace cmst::simulator
