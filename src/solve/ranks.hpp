#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "search/messages.hpp"
#include "search/transport.hpp"
#include "solve/stopwatch.hpp"
#include "solve/worker_threads.hpp"

namespace cmst {

/// Rank 0's view of the other ranks, of which there may be none. If the network fails, receive()
/// yields an Interrupt, so that what is known gets saved.
class OtherRanks {
 public:
  /// The transport is null in a lone process.
  explicit OtherRanks(search::Transport* transport) : transport_(transport) {}

  /// Rank 0 included.
  int ranks() const { return transport_ != nullptr ? transport_->ranks() : 1; }
  void send(int rank, const search::Envelope<search::ToWorker>& order);
  void send_to_all(const search::Envelope<search::ToWorker>& order, int except_rank = 0);
  std::optional<search::Envelope<search::ToMaster>> receive();
  /// How long the caller may sleep before it calls receive() again.
  double poll_interval() const;
  /// What went wrong with the network; empty while it works.
  const std::string& fault() const { return fault_; }

  /// The processor time of them all, as of their last reports.
  double cpu_seconds() const;

  /// Lets the ranks go and closes the transport. If one has not answered in time it is taken for
  /// dead: the transport then stays open, and the launcher ends the job when this process exits.
  void dismiss(double patience, int exit_code = 0);

 private:
  void transmit(int rank, std::shared_ptr<const std::string> bytes);

  search::Transport* transport_;
  std::vector<double> cpu_seconds_ = std::vector<double>(ranks());
  Stopwatch quiet_;
  std::string fault_;
  bool fault_told_ = false;
  /// Ranks that have missed a message. They get no more, since a worker counts its assignments and
  /// would take a later one for the lost one.
  std::set<int> cut_off_;
};

/// The life of a rank other than 0: passes messages between the master and its threads until
/// it is dismissed. `interrupted` is polled. Returns the exit code of rank 0.
int serve(search::Transport& transport, const std::function<bool()>& interrupted, Parting parting);

}  // namespace cmst
