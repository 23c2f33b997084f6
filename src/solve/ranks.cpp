#include "solve/ranks.hpp"

#include <chrono>
#include <ctime>
#include <numeric>
#include <stdexcept>
#include <thread>
#include <utility>

#include "search/codec.hpp"
#include "search/master.hpp"
#include "search/pacing.hpp"
#include "solve/memory.hpp"

namespace cmst {
namespace {

template <class Message>
std::shared_ptr<const std::string> packet_of(const search::Envelope<Message>& message) {
  return std::make_shared<const std::string>(search::encode(message));
}

double sleep_for(const search::Transport& transport, const Stopwatch& quiet) {
  return search::poll_interval(transport.in_transit() ? 0 : quiet.seconds());
}

}  // namespace

void OtherRanks::send(int rank, const search::Envelope<search::ToWorker>& order) {
  transmit(rank, packet_of(order));
}

void OtherRanks::send_to_all(const search::Envelope<search::ToWorker>& order, int except_rank) {
  std::shared_ptr<const std::string> bytes;
  for (int rank = 1; rank < ranks(); ++rank) {
    if (rank == except_rank) continue;
    if (!bytes) bytes = packet_of(order);
    transmit(rank, bytes);
  }
}

void OtherRanks::transmit(int rank, std::shared_ptr<const std::string> bytes) {
  if (cut_off_.contains(rank)) return;
  try {
    transport_->send(rank, std::move(bytes));
  } catch (const std::runtime_error& error) {
    cut_off_.insert(rank);
    fault_ = error.what();
  }
  quiet_ = {};
}

std::optional<search::Envelope<search::ToMaster>> OtherRanks::receive() {
  if (transport_ == nullptr) return std::nullopt;
  if (!fault_.empty() && !std::exchange(fault_told_, true)) return {{0, search::Interrupt{}}};
  std::optional<search::Transport::Packet> packet;
  try {
    packet = transport_->receive();
  } catch (const std::runtime_error& error) {
    fault_ = error.what();
  }
  if (!packet) return std::nullopt;
  quiet_ = {};
  auto letter = search::decode<search::Envelope<search::ToMaster>>(packet->bytes);
  if (const auto* report = std::get_if<search::Report>(&letter.message))
    cpu_seconds_.at(packet->from) = report->cpu_seconds;
  return letter;
}

double OtherRanks::cpu_seconds() const {
  return std::accumulate(cpu_seconds_.begin(), cpu_seconds_.end(), 0.0);
}

double OtherRanks::poll_interval() const {
  return transport_ != nullptr ? sleep_for(*transport_, quiet_) : search::kNever;
}

void OtherRanks::dismiss(double patience, int exit_code) {
  if (transport_ == nullptr) return;
  send_to_all({search::kEveryWorker, search::Dismissal{exit_code}});
  const Stopwatch waited;
  for (int missing = ranks() - 1; missing > 0;) {
    if (const auto letter = receive()) {
      if (std::holds_alternative<search::Farewell>(letter->message)) --missing;
    } else if (waited.seconds() > patience || !fault_.empty()) {
      return;
    } else {
      std::this_thread::sleep_for(std::chrono::duration<double>(poll_interval()));
    }
  }
  transport_->close();
}

int serve(search::Transport& transport, const std::function<bool()>& interrupted, Parting parting) {
  std::optional<WorkerThreads> threads;
  std::optional<MemoryWatch> watch;
  std::optional<int> exit_code;
  Stopwatch quiet;
  const auto send = [&](const search::Envelope<search::ToMaster>& letter) {
    quiet = {};
    transport.send(0, packet_of(letter));
  };
  // It does not matter which worker seems to send what concerns the whole rank.
  const auto send_own = [&](search::ToMaster message) { send({0, std::move(message)}); };
  for (bool signal_told = false; !exit_code;) {
    const double pause = sleep_for(transport, quiet);
    threads ? threads->await_letters(pause)
            : std::this_thread::sleep_for(std::chrono::duration<double>(pause));
    while (const auto packet = transport.receive()) {
      quiet = {};
      try {
        auto order = search::decode<search::Envelope<search::ToWorker>>(packet->bytes);
        if (auto* job = std::get_if<search::Job>(&order.message)) {
          spare_address_space();
          watch.emplace(job->memory_limit);
          threads.emplace(std::move(*job), transport.rank(), transport.ranks(), parting).end_turn();
        } else if (const auto* dismissal = std::get_if<search::Dismissal>(&order.message)) {
          exit_code = dismissal->exit_code;
        } else if (threads) {
          threads->post(order);
        }
      } catch (const std::exception& error) {
        send_own(failure_from(error, transport.rank()));
      }
    }
    if (interrupted() && !std::exchange(signal_told, true)) send_own(search::Interrupt{});
    if (!threads) continue;
    if (const auto limit = watch ? watch->reached() : std::nullopt) {
      watch.reset();
      send_own(search::OutOfMemory{transport.rank(), limit});
    }
    for (auto& letter : threads->collect()) {
      if (auto* report = std::get_if<search::Report>(&letter.message))
        report->cpu_seconds = static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
      send(letter);
    }
  }
  threads.reset();
  send_own(search::Farewell{});
  transport.close();
  return *exit_code;
}

}  // namespace cmst
