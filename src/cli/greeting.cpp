#include "cli/greeting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <thread>
#include <vector>

#include "io/text/text.hpp"
#include "search/archive.hpp"
#include "search/pacing.hpp"
#include "solve/memory.hpp"
#include "solve/stopwatch.hpp"

namespace cmst::cli {
namespace {

using Texts = std::vector<std::string>;

/// It comes at once, since all ranks have started MPI. If one dies, the launcher ends the others.
search::Transport::Packet await_packet(search::Transport& transport) {
  for (const Stopwatch waited;;) {
    if (auto packet = transport.receive()) return std::move(*packet);
    std::this_thread::sleep_for(
        std::chrono::duration<double>(search::poll_interval(waited.seconds())));
  }
}

std::string conflict_between(const Texts& own, const Texts& other, int rank) {
  const auto [ours, theirs] = std::ranges::mismatch(own, other);
  return fmt::format(
      "the ranks have different arguments: rank {} has {} where rank 0 has {}. The ranks of a "
      "launcher make one search together; with --alone, each makes its own",
      rank, theirs == other.end() ? "no more" : io::quote(*theirs),
      ours == own.end() ? "no more" : io::quote(*ours));
}

}  // namespace

Agreement greet(search::Transport& transport, std::span<const char* const> words) {
  const Texts own(words.begin(), words.end());
  Agreement agreement{"", default_memory_limit()};
  if (transport.rank() != 0) {
    search::Encoder out;
    out(own, agreement.memory_limit);
    transport.send(0, std::make_shared<const std::string>(std::move(out.bytes)));
    agreement.conflict = await_packet(transport).bytes;
    return agreement;
  }
  for (int greeted = 1; greeted < transport.ranks(); ++greeted) {
    const auto [rank, bytes] = await_packet(transport);
    search::Decoder in(bytes);
    const auto other = in.next<Texts>();
    agreement.memory_limit = std::min(agreement.memory_limit, in.next<std::int64_t>());
    if (!other.empty() && other != own) agreement.conflict = conflict_between(own, other, rank);
  }
  const auto answer = std::make_shared<const std::string>(agreement.conflict);
  for (int rank = 1; rank < transport.ranks(); ++rank) transport.send(rank, answer);
  return agreement;
}

}  // namespace cmst::cli
