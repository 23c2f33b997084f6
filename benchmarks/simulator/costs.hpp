#pragma once

#include "search/transport.hpp"

namespace cmst::simulator {

/// What the simulated cluster charges beyond processor time, in seconds.
struct Costs {
  /// For one send or one receipt, on the core that makes it. The default is Open MPI's over TCP.
  double message = 6e-6;
  /// The network is assumed, not measured: plain 10 Gbit/s Ethernet.
  double latency = 50e-6;
  double byte = 0.8e-9;
  /// Added for each node of a stretched search.
  double per_node = 0;
};

/// The processor time of this thread.
double processor_seconds();

/// The memory that this process holds now.
double resident_bytes();

/// Ranks 0 and 1 both call this; rank 0 gets the cost of a message of a typical size.
double measure_message(search::Transport& transport);

}  // namespace cmst::simulator
