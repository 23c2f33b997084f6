#include "heuristic/archive.hpp"

#include <algorithm>

#include "model/random.hpp"
#include "model/sorting.hpp"

namespace cmst::heuristic {
namespace {

std::uint64_t hash_members(const std::vector<Forest::Member>& members) {
  std::uint64_t hash = 0;
  for (const Forest::Member& m : members) hash ^= Random(m.vertex).next();
  return hash;
}

}  // namespace

void Archive::add(const Forest::Group& group, double value, std::uint64_t variant) {
  if (entries_.size() == limit_) {
    sort_rising(entries_, &Entry::value);
    entries_.resize(limit_ / 2);
    index_.clear();
    for (std::size_t i = 0; i < entries_.size(); ++i) index_[entries_[i].hash] = i;
  }
  const std::uint64_t hash = hash_members(group.members) + variant;
  const auto [place, is_new] = index_.try_emplace(hash, entries_.size());
  if (is_new) entries_.push_back({group.members, value, hash});
  Entry& entry = entries_[place->second];
  if (variant != 0 && value < entry.value) entry.members = group.members;
  entry.value = std::min(entry.value, value);
}

std::vector<const Archive::Entry*> Archive::best(std::size_t count) const {
  std::vector<const Entry*> best;
  best.reserve(entries_.size());
  for (const Entry& entry : entries_) best.push_back(&entry);
  sort_rising(best, &Entry::value);
  best.resize(std::min(count, best.size()));
  return best;
}

}  // namespace cmst::heuristic
