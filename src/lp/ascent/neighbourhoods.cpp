#include "lp/ascent/neighbourhoods.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>
#include <stdexcept>
#include <utility>

#include "lp/base/share_range.hpp"
#include "model/sorting.hpp"

namespace cmst::lp {
namespace {

// A terminal among random sites has about 25 sets. Where most edges are absent all heads agree, so
// the arcs that would make more than so many stay loose.
constexpr std::size_t kMostNeighbourSets = 96;
// The lanes in a block, and the unions that are convolved together.
constexpr int kBlock = 8;
constexpr int kBatch = 16;

// The compiler does not vectorise a running minimum of doubles by itself.
constexpr int kQuad = 4;
using Quad [[gnu::vector_size(kQuad * sizeof(double))]] = double;

// Lowers four running minima to four sums.
inline void lower_quad(Quad& least, const Quad& a, const double* b) {
  Quad sum;
  std::memcpy(&sum, b, sizeof sum);
  sum += a;
  least = sum < least ? sum : least;
}

// For each pattern of barred lanes: what to add so that a set cannot win in those.
constexpr auto kBars = [] {
  std::array<std::array<double, kBlock>, 1U << kBlock> bars{};
  for (unsigned barred = 0; barred < bars.size(); ++barred) {
    for (int lane = 0; lane < kBlock; ++lane)
      bars[barred][lane] = (barred >> lane & 1U) != 0 ? kInfinity : 0;
  }
  return bars;
}();

// A bit for each of the heads that agrees with the neighbour a at v. An absent edge costs kNoEdge,
// and so comes last.
std::uint32_t agreeing(const Problem& problem, Vertex v, Vertex a, std::span<const Vertex> heads) {
  const auto own = edge_order(problem, v, a);
  std::uint32_t bits = 0;
  for (std::size_t i = 0; i < heads.size(); ++i) {
    const Vertex b = heads[i];
    if (a != b && edge_order(problem, a, b) > std::max(own, edge_order(problem, v, b)))
      bits |= 1U << i;
  }
  return bits;
}

}  // namespace

Neighbourhoods::Neighbourhoods(const Network& network, const ArcList& arcs, const QArbTable& loose,
                               bool unlisted)
    : network_(network),
      arcs_(arcs),
      loose_(loose),
      tracked_(arcs.size(), 0),
      first_lane_(network.size(), 0),
      arc_lane_(arcs.size(), 0),
      first_choice_(1, 0) {
  if (!network.canonical()) throw std::logic_error("there are no canonical trees under rules");
  std::vector<std::vector<std::pair<Vertex, int>>> parents(network.size());
  for (Vertex u = 0; u < network.size(); ++u) {
    for (const int a : arcs.leaving(u)) parents[arcs.head(a)].emplace_back(u, a);
  }
  for (Vertex v = 1; v < network.size(); ++v) {
    std::vector<Vertex> heads;
    const std::vector<Members> sets = add_sets(v, unlisted, heads);
    add_lanes(v, parents[v], heads, sets);
  }
  unions_.resize((unions_.size() + kBatch - 1) / kBatch * kBatch, {0, 0});
  width_ = first_union() + unions_.size();
  const std::size_t levels = network.top_level() + 1;
  sets_.assign(levels * width_, kInfinity);
  parts_.resize(2 * levels * unions_.size());
  under_.assign(levels * lanes_, 0.0);
}

// Takes in the arcs from the cheapest up, and appends the heads of those that it tracks.
std::vector<Neighbourhoods::Members> Neighbourhoods::add_sets(Vertex v, bool unlisted,
                                                              std::vector<Vertex>& heads) {
  std::vector<Members> sets;
  const auto add_member = [&](Members member, std::uint32_t agree) {
    for (std::size_t i = 0, earlier = sets.size(); i < earlier; ++i) {
      if ((sets[i].bits & ~agree) != 0) continue;
      const int place = first_union() + static_cast<int>(unions_.size());
      unions_.push_back({sets[i].place, member.place});
      sets.push_back({place, sets[i].bits | member.bits});
    }
    sets.push_back(member);
  };
  std::vector<int> out(arcs_.leaving(v).begin(), arcs_.leaving(v).end());
  sort_rising(out, [&](int a) { return arcs_.costs(1)[a]; });
  for (const int a : out) {
    const std::uint32_t agree = agreeing(network_.problem(), v, arcs_.head(a), heads);
    const auto joins = [&](const Members& set) { return (set.bits & ~agree) == 0; };
    if (heads.size() == std::numeric_limits<std::uint32_t>::digits ||
        sets.size() + std::ranges::count_if(sets, joins) >= kMostNeighbourSets) {
      continue;
    }
    add_member({a, 1U << heads.size()}, agree);
    heads.push_back(arcs_.head(a));
    tracked_[a] = 1;
  }
  if (unlisted || heads.size() < out.size()) add_member({arcs_.size() + v, 0}, ~0U);
  return sets;
}

void Neighbourhoods::add_lanes(Vertex v, std::span<const std::pair<Vertex, int>> parents,
                               std::span<const Vertex> heads, std::span<const Members> sets) {
  first_lane_[v] = static_cast<int>(lanes_);
  std::vector<std::uint32_t> agree{~0U};
  for (const auto& [parent, arc] : parents) {
    arc_lane_[arc] = static_cast<int>(lanes_ + agree.size());
    agree.push_back(agreeing(network_.problem(), v, parent, heads));
  }
  for (std::size_t first = 0; first < agree.size(); first += kBlock, lanes_ += kBlock) {
    for (const auto& [place, bits] : sets) {
      Choice choice{place, 0};
      bool wanted = false;
      for (std::size_t lane = 0; lane < kBlock && first + lane < agree.size(); ++lane) {
        const bool barred = (bits & ~agree[first + lane]) != 0;
        if (barred) choice.barred |= 1U << lane;
        wanted = wanted || !barred;
      }
      if (wanted) choices_.push_back(choice);
    }
    first_choice_.push_back(choices_.size());
  }
}

void Neighbourhoods::close(int level, Effort& effort) {
  for (Vertex v = 1; v < network_.size(); ++v)
    sets_[at(level) + arcs_.size() + v] = loose_.branches(v, level);
  const std::size_t batches = unions_.size() / kBatch;
  const std::size_t blocks = first_choice_.size() - 1;
  const int parts = parts_for(choosing_work(), effort);
  share_range(
      batches, parts, convolving_work(), effort,
      [&](int /*part*/, std::size_t begin, std::size_t end) { convolve(level, begin, end); });
  share_range(blocks, parts, choosing_work(), effort,
              [&](int part, std::size_t begin, std::size_t end) {
                copy_parts(level, batches * part / parts, batches * (part + 1) / parts);
                choose(level, begin, end);
              });
}

// Each part of a union weighs at least 1, so only lower levels are read.
void Neighbourhoods::convolve(int level, std::size_t begin, std::size_t end) {
  const std::ptrdiff_t levels = network_.top_level() + 1;
  double* line = &sets_[at(level)];
  vectorised(best_instructions(), [&] {
    for (std::size_t first = begin * kBatch; first < end * kBatch; first += kBatch) {
      const double* left = &parts_[2 * levels * first];
      const double* right = left + levels * kBatch;
      std::array<Quad, kBatch / kQuad> least;
      least.fill(Quad{} + kInfinity);
      for (std::ptrdiff_t j = 1; j < level; ++j) {
        for (std::ptrdiff_t q = 0; q < kBatch / kQuad; ++q) {
          Quad part;
          std::memcpy(&part, left + j * kBatch + q * kQuad, sizeof part);
          lower_quad(least[q], part, right + (level - j) * kBatch + q * kQuad);
        }
      }
      std::memcpy(line + first_union() + first, least.data(), sizeof least);
    }
  });
}

void Neighbourhoods::copy_parts(int level, std::size_t begin, std::size_t end) {
  const std::ptrdiff_t levels = network_.top_level() + 1;
  const double* line = &sets_[at(level)];
  for (std::size_t first = begin * kBatch; first < end * kBatch; first += kBatch) {
    double* copy = &parts_[2 * levels * first + std::ptrdiff_t{level} * kBatch];
    for (int i = 0; i < kBatch; ++i) {
      copy[i] = line[unions_[first + i].left];
      copy[levels * kBatch + i] = line[unions_[first + i].right];
    }
  }
}

void Neighbourhoods::choose(int level, std::size_t begin, std::size_t end) {
  const double* line = &sets_[at(level)];
  vectorised(best_instructions(), [&] {
    for (std::size_t block = begin; block < end; ++block) {
      Quad low = Quad{} + kInfinity;
      Quad high = low;
      for (std::size_t c = first_choice_[block]; c < first_choice_[block + 1]; ++c) {
        const double one = line[choices_[c].place];
        const Quad cost{one, one, one, one};
        lower_quad(low, cost, kBars[choices_[c].barred].data());
        lower_quad(high, cost, kBars[choices_[c].barred].data() + kQuad);
      }
      double* out = &under_[level * lanes_ + block * kBlock];
      std::memcpy(out, &low, sizeof low);
      std::memcpy(out + kQuad, &high, sizeof high);
    }
  });
}

void Neighbourhoods::trace(Step step, int arc, Column& column) const {
  column.push_back(step);
  const int level = step.level - network_.weight(step.head);
  if (level == 0) return;
  const int lane = arc == ArcList::kAbsent ? first_lane_[step.head] : arc_lane_[arc];
  const Choice* choice = &choices_[first_choice_[lane / kBlock]];
  while ((choice->barred >> lane % kBlock & 1U) != 0 ||
         sets_[at(level) + choice->place] != under(lane, level)) {
    ++choice;
  }
  trace_set(step.head, choice->place, level, column);
}

void Neighbourhoods::trace_set(Vertex v, int place, int level, Column& column) const {
  if (place < arcs_.size()) return trace({v, arcs_.head(place), level}, place, column);
  if (place < first_union()) {
    for (int rest = level; rest > 0;) {
      const Step step = loose_.first_branch(v, rest);
      trace(step, ArcList::kAbsent, column);
      rest -= step.level;
    }
    return;
  }
  const auto [left, right] = unions_[place - first_union()];
  int j = 1;
  while (sets_[at(j) + left] + sets_[at(level - j) + right] != sets_[at(level) + place]) ++j;
  trace_set(v, left, j, column);
  trace_set(v, right, level - j, column);
}

// Of an average level.
double Neighbourhoods::convolving_work() const {
  return 0.12 * network_.top_level() * static_cast<double>(unions_.size());
}

double Neighbourhoods::choosing_work() const {
  return static_cast<double>(unions_.size() + choices_.size()) + 2.0 * arcs_.size();
}

double Neighbourhoods::work() const {
  return network_.top_level() * (convolving_work() + choosing_work());
}

}  // namespace cmst::lp
