#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "model/errors.hpp"
#include "search/state.hpp"

namespace cmst::search {

/// Which search a checkpoint belongs to.
struct Identity {
  struct Option {
    std::string name;
    std::string value;
  };

  /// For messages and `cmst status` only, so a file may be renamed between runs.
  std::string instance;
  int cost_decimals = 0;

  int vertices = 0;
  std::uint64_t fingerprint = 0;
  /// What shapes the search tree besides the instance, in the user's words.
  std::vector<Option> options;
};

/// A hash of costs, demands, capacity, roots and rules. Checkpoints store it, so it never changes.
/// Past 10,001 vertices it covers the sites or the listed edges in place of all pairs, and past 401
/// a survey's terms.
std::uint64_t fingerprint(const Problem& problem);
/// The same with all of a survey's pairs, as versions did that found all routes at the start.
std::uint64_t fingerprint_by_pairs(const Problem& problem);
/// Whether a saved fingerprint is one of these two.
bool has_fingerprint(const Problem& problem, std::uint64_t saved);

/// How the saved search differs from the one asked for, as a phrase; empty if it does not.
std::string difference(const Identity& saved, const Identity& asked);

struct Checkpoint {
  Identity identity;
  State state;
};

/// What a checkpoint of a search with detours holds beyond the others.
struct DetourRecord {
  Cost cutoff = kNoTree;
  /// The incumbent's.
  std::vector<Detour> detours;
  Tree relaxed;
};

/// The bytes are not a whole, unaltered checkpoint.
struct DamagedCheckpoint : InputError {
  using InputError::InputError;
};

/// The content of a checkpoint file; docs/checkpoints.md has the format.
std::string checkpoint_bytes(const Checkpoint& checkpoint);

/// Takes any bytes. Throws DamagedCheckpoint, or InputError for a sound file of a newer format.
Checkpoint parse_checkpoint(std::string_view bytes);

}  // namespace cmst::search
