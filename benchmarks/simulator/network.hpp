#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "model/random.hpp"
#include "search/master.hpp"
#include "simulator/costs.hpp"

namespace cmst::simulator {

/// In place of a worker's index.
inline constexpr int kMaster = -1;

struct Letter {
  int from;
  /// Shared so that a broadcast holds one copy.
  std::shared_ptr<const std::string> bytes;
};

/// The clock of the master or of a worker, and its mail by the time at which polling finds it.
struct Core {
  double clock = 0;
  double last_message = 0;
  /// Its place in the agenda.
  double wakes = search::kNever;
  std::multimap<double, Letter> mail;
  /// When a worker's last letter in each direction is found, so that none overtakes it.
  double upstream = 0;
  double downstream = 0;

  double next_mail() const { return mail.empty() ? search::kNever : mail.begin()->first; }
};

/// The cores, the letters between them, and the agenda that says whose turn it is.
class Network {
 public:
  Network(int workers, const Costs& costs) : costs_(costs), cores_(workers + 1) {}

  Core& core(int who) { return cores_[who - kMaster]; }

  /// Gives it a turn at that time at the latest, but not in its past.
  void wake(int who, double time);
  /// Takes the earliest turn off the agenda, and sets that core's clock.
  int next_turn();
  /// Whether no turn is due before this time.
  bool quiet_until(double time) const { return agenda_.empty() || agenda_.begin()->first >= time; }

  /// A letter that rides along with another copy costs its sender nothing.
  void post(int to, Letter letter, bool rides_along = false);
  /// The next letter that has been found by the time on that core's clock.
  std::optional<Letter> take(int who);

  std::int64_t messages() const { return messages_; }
  std::int64_t bytes() const { return bytes_; }

 private:
  void charge_message(Core& payer) const { payer.last_message = payer.clock += costs_.message; }

  Costs costs_;
  std::vector<Core> cores_;
  std::set<std::pair<double, int>> agenda_;
  Random random_{1};
  /// When all that the master has sent is on its way.
  double port_free_ = 0;
  std::int64_t messages_ = 0;
  std::int64_t bytes_ = 0;
};

}  // namespace cmst::simulator
