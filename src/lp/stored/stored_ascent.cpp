#include "lp/stored/stored_ascent.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "lp/stored/number_reader.hpp"

// The warm start of a root that is still in its ascent. Checkpoints store it:
//
//   version (2), formulation (3), the step
//   each terminal's prize
//   the number of arcs; then each as tail, head
//   the number of cuts; then each as its dual, family, size, members
//
// The terminals are numbered from 1, however many roots there are. Arcs at roots and the limits on
// feeders are left out, and found again. Steps, prizes and duals are the bits of doubles. None of
// it is trusted: any give a valid bound.
namespace cmst::lp {
namespace {

constexpr std::int64_t kAscentVersion = 2;
constexpr std::int64_t kAscent = 3;
// Far above any cost, and far below what could overflow.
constexpr double kLargestNumber = 1e30;

}  // namespace

bool holds_ascent(const search::WarmStart& warm_start) {
  return warm_start.size() > 1 && warm_start[0] == kAscentVersion && warm_start[1] == kAscent;
}

search::WarmStart encode_ascent(const Network& network, const Multipliers& multipliers) {
  const auto bits = [](double value) { return std::bit_cast<std::int64_t>(value); };
  search::WarmStart out{kAscentVersion, kAscent, bits(multipliers.step)};
  const Vertex shift = network.roots() - 1;
  for (Vertex v = network.roots(); v < network.size(); ++v)
    out.push_back(bits(multipliers.prize[v]));
  const auto first = std::ranges::lower_bound(multipliers.arcs, std::pair(network.roots(), kRoot));
  out.push_back(multipliers.arcs.end() - first);
  for (const auto& [tail, head] : std::span(first, multipliers.arcs.end()))
    out.insert(out.end(), {tail - shift, head - shift});
  out.push_back(std::ssize(multipliers.cuts));
  for (const Multipliers::Cut& cut : multipliers.cuts) {
    out.insert(out.end(), {bits(cut.dual), cut.family, std::ssize(cut.set)});
    for (const Vertex v : cut.set) out.push_back(v - shift);
  }
  return out;
}

Multipliers decode_ascent(const Network& network, const search::WarmStart& warm_start) {
  NumberReader in(warm_start);
  const auto number = [&](double least) {
    const auto value = std::bit_cast<double>(in.next());
    NumberReader::require(least <= value && value <= kLargestNumber);
    return value;
  };
  const auto terminal = [&] { return in.within(1, network.terminals()) + network.roots() - 1; };
  in.within(kAscentVersion, kAscentVersion);
  in.within(kAscent, kAscent);
  Multipliers multipliers{std::vector(network.roots(), 0.0), {}, {}, number(0)};
  for (Vertex v = network.roots(); v < network.size(); ++v)
    multipliers.prize.push_back(number(-kLargestNumber));
  for (int left = in.count(); left > 0; --left) {
    const std::pair<Vertex, Vertex> arc{terminal(), terminal()};
    NumberReader::require(multipliers.arcs.empty() || multipliers.arcs.back() < arc);
    // Version 0.1 climbed without the rules, and so may list an arc that they forbid.
    const bool usable = network.usable(arc.first, arc.second);
    NumberReader::require(usable || !network.canonical());
    if (usable) multipliers.arcs.push_back(arc);
  }
  for (int left = in.count(); left > 0; --left) {
    const double dual = number(0);
    const int family = in.within(1, kMostFamilies);
    std::vector<Vertex> set(in.within(1, network.terminals()));
    std::ranges::generate(set, terminal);
    NumberReader::require(std::ranges::adjacent_find(set, std::greater_equal()) == set.end());
    multipliers.cuts.push_back(make_cut(network, std::move(set), family, dual));
  }
  NumberReader::require(in.rest().empty());
  return multipliers;
}

}  // namespace cmst::lp
