#include "simulator/network.hpp"

#include <algorithm>

#include "search/pacing.hpp"

namespace cmst::simulator {
namespace {

/// The kernel lets a sleep run this much over.
constexpr double kTimerSlack = 50e-6;

}  // namespace

void Network::wake(int who, double time) {
  Core& sleeper = core(who);
  time = std::max(time, sleeper.clock);
  if (time >= sleeper.wakes) return;
  agenda_.erase({sleeper.wakes, who});
  agenda_.emplace(sleeper.wakes = time, who);
}

int Network::next_turn() {
  const auto [now, who] = agenda_.extract(agenda_.begin()).value();
  core(who).wakes = search::kNever;
  core(who).clock = now;
  return who;
}

void Network::post(int to, Letter letter, bool rides_along) {
  Core& sender = core(letter.from);
  Core& receiver = core(to);
  const auto size = rides_along ? 0 : std::ssize(*letter.bytes);
  const double wire = costs_.byte * static_cast<double>(size);
  if (!rides_along) charge_message(sender);
  // The master has one port, so a long broadcast goes out one copy after another.
  if (to != kMaster) port_free_ = std::max(port_free_, sender.clock) + wire;
  const double arrival = (to == kMaster ? sender.clock + wire : port_free_) + costs_.latency;
  const double nap = search::poll_interval(arrival - receiver.last_message) + kTimerSlack;
  double& line = to == kMaster ? sender.upstream : receiver.downstream;
  line = std::max(line, arrival + random_.unit() * nap);
  receiver.mail.emplace(line, std::move(letter));
  wake(to, line);
  messages_ += rides_along ? 0 : 1;
  bytes_ += size;
}

std::optional<Letter> Network::take(int who) {
  Core& receiver = core(who);
  if (receiver.next_mail() > receiver.clock) return std::nullopt;
  charge_message(receiver);
  return std::move(receiver.mail.extract(receiver.mail.begin()).mapped());
}

}  // namespace cmst::simulator
