#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <string_view>
#include <vector>

#include "model/tree.hpp"
#include "search/prefix.hpp"
#include "search/statistics.hpp"

namespace cmst::search {

/// One item of a loop that threads share. Items that run at the same time have different hands,
/// which are numbered from 0.
using Task = std::function<void(int item, int hand)>;

/// What an engine sees of the rest of the job. Called from the engine's thread only.
class Host {
 public:
  virtual ~Host() = default;

  /// The proof concerns only trees that cost less. It is the best known cost, or the user's cutoff
  /// if that is lower, so it can be finite while no tree is known. It never rises. Cheap.
  virtual Cost cutoff() const = 0;
  /// The best known tree's cost, or kNoTree. The heuristic goes by this one. Cheap.
  virtual Cost best_cost() const { return cutoff(); }
  /// The best known tree, if there is one.
  virtual Tree incumbent() const = 0;
  /// Checks a tree and, if it is the best so far, shares it and takes it as the incumbent.
  /// `source` is a word for the progress table. An invalid tree is a fault, and throws.
  virtual void offer(const Parents& parent, std::string_view source) = 0;

  /// These four serve a search with detours. The first is `offer` for a tree that may have some.
  virtual void offer_layout(const Tree& tree, std::string_view source) {
    offer(tree.parent, source);
  }
  /// See State::relaxed. An engine may prune with its cost once it has been offered. Cheap.
  virtual Cost relaxed_cost() const { return kNoTree; }
  virtual Tree relaxed() const { return {}; }
  virtual void offer_relaxed(const Tree& /*tree*/) {}

  /// True once the engine should return as soon as it can, leaving its work open. Cheap.
  virtual bool stopping() const = 0;
  /// How many other workers wait for a prefix from this one, and assist meanwhile. Cheap.
  virtual int waiting() const { return 0; }
  bool awaited() const { return waiting() > 0; }
  /// Whether they are more than the search for trees and shared loops can keep busy. Branching
  /// early is then better than the way that is quickest for one worker.
  bool hurried() const {
    constexpr int kMostKeptBusy = 20;
    return waiting() > kMostKeptBusy;
  }
  /// About how many workers search prefixes now: all, unless this one waits or is awaited. Cheap.
  virtual int searching() const { return 1; }
  /// Lets the host call the engine's outlook(), open() and donate() from inside a long step.
  /// Cheap while the host wants nothing.
  virtual void sync() = 0;

  /// How many threads would share a loop now: this one, and some that have no prefix. Cheap.
  virtual int hands() const { return 1; }
  /// Does the items on up to hands() threads, in any order. Engines call it through Effort::share.
  virtual void share(int count, const Task& task) {
    for (int item = 0; item < count; ++item) task(item, 0);
  }

  /// The newest warm start of this search from any rank or the checkpoint; null if there is none.
  virtual std::shared_ptr<const WarmStart> warm_start() const = 0;
  /// Replaces the warm start on all ranks and in the checkpoint.
  virtual void publish(WarmStart warm_start) = 0;

  /// Drops all open prefixes of all workers for these, which must cover the whole search. The
  /// engine has dropped its own. Only if can_replace().
  virtual void replace(const std::vector<Prefix>& /*prefixes*/) {}
  virtual bool can_replace() const { return false; }

  /// Whether a certificate is wanted. The engine then records each inference before its open
  /// prefixes or a warm start rest on it.
  virtual bool certifying() const { return false; }
  /// Takes a record, in the code of src/proof. It reaches the master ahead of all that rests on it.
  virtual void record(std::string_view /*bytes*/) {}

  /// Tells the user which algorithm `auto` chose, and why. The last call names it in the result.
  virtual void announce(std::string_view algorithm, std::string_view reason) = 0;
  /// Ends the whole search without a proof, as a limit does.
  virtual void give_up() = 0;
};

/// The sum of an engine's open prefixes.
struct Outlook {
  Cost bound = kNoTree;  ///< Their least bound.
  std::int64_t prefixes = 0;
  double share = 0.0;
  /// Only from an engine that takes its best prefix first: the estimates of the first in line, and
  /// of one that has some time to wait. The master moves prefixes from a rank whose backlog is
  /// better than another's head.
  double head = -std::numeric_limits<double>::infinity();
  double backlog = std::numeric_limits<double>::infinity();

  void add(const Outlook& part) {
    bound = std::min(bound, part.bound);
    prefixes += part.prefixes;
    share += part.share;
  }
  void add(const Prefix& prefix) { add(Outlook{prefix.bound, 1, prefix.share}); }
};

/// A sequential branch-and-bound. Whenever it is between steps or inside Host::sync, its open
/// prefixes cover all that it was given, less what it has donated or settled under the cutoff.
class Engine {
 public:
  virtual ~Engine() = default;

  /// Takes more work, also while busy. Throws InputError if the prefix is not in this engine's
  /// code.
  virtual void add(Prefix prefix) = 0;
  /// Says that other prefixes have replaced all of this engine's, so it may drop them; see
  /// Host::replace.
  virtual void abandon() {}
  /// Whether any prefix is open.
  virtual bool busy() const = 0;
  /// Searches on, for at most `max_nodes` (at least 1) nodes and usually about a millisecond.
  /// A longer step calls Host::sync and heeds Host::stopping many times a second.
  virtual void step(Host& host, std::int64_t max_nodes) = 0;
  /// Called while this worker has no prefix: spends a few milliseconds on something that helps the
  /// others, such as looking for trees. Host::stopping also turns true when a prefix comes. False
  /// if nothing is worth doing, so the rank may sleep.
  virtual bool assist(Host& /*host*/) { return false; }

  /// All unfinished work, the node in hand included.
  virtual std::vector<Prefix> open() const = 0;
  virtual Outlook outlook() const = 0;
  /// Removes and returns up to `count` of the largest open prefixes, but never the last one.
  virtual std::vector<Prefix> donate(int count) = 0;
  /// The nodes whose bound this engine has evaluated.
  virtual std::int64_t nodes() const = 0;
  virtual Statistics statistics() const { return {}; }
  /// See Effort::elapsed. Threads keep in step by it, so it should rise steadily. Cheap.
  virtual double elapsed() const { return 0; }
};

}  // namespace cmst::search
