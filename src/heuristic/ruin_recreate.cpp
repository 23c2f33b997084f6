#include "heuristic/ruin_recreate.hpp"

#include <algorithm>
#include <boost/range/adaptor/reversed.hpp>

namespace cmst::heuristic {
namespace {

// A chain of pushes this long can go round the groups that a move touches.
constexpr int kMostPushes = 8;
constexpr int kLargestCluster = 6;
// A few moves in one place save most of the cache misses, and still spread evenly.
constexpr double kStayChance = 0.7;

}  // namespace

RuinRecreate::RuinRecreate(const Landscape& landscape, Forest& forest, Random& random)
    : landscape_(landscape),
      problem_(landscape.problem()),
      forest_(forest),
      random_(random),
      chosen_(problem_.size()),
      group_seen_(problem_.size()),
      below_(problem_.size()),
      piece_of_(problem_.size()) {}

void RuinRecreate::move(double penalty) {
  removed_.clear();
  pieces_.clear();
  ruin();
  order_pieces();
  int pushes = random_.chance(0.9) ? kMostPushes : 0;
  // NOLINTNEXTLINE(modernize-loop-convert): pushed-out pieces join the list on the way.
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    const Piece piece = pieces_[i];
    const int g = best_group(piece, penalty, pushes > 0 ? 0.3 * random_.unit() : 1.0);
    for (int j = piece.begin; j < piece.end; ++j) forest_.insert(removed_[j], g);
    if (pushes > 0 && forest_.group(g).load > problem_.capacity() && push_out(g, piece)) --pushes;
  }
  forest_.split_changed();
}

// In a large problem a move is mostly near the last one, whose data are still in the cache.
void RuinRecreate::choose_seed() {
  const auto near = landscape_.neighbours(seed_);
  const bool stay =
      problem_.size() > kMaxTabledVertices && !near.empty() && random_.chance(kStayChance);
  seed_ = stay ? near[random_.below(static_cast<int>(near.size()))]
               : 1 + random_.below(problem_.terminals());
}

void RuinRecreate::ruin() {
  choose_seed();
  const auto near = landscape_.neighbours(seed_);
  const double glue = random_.chance(0.4) ? 0.0 : 0.5 + 0.5 * random_.unit();
  int groups = 1 + random_.below(3);
  for (int i = -1; i < std::ssize(near) && groups > 0; ++i) {
    const Vertex v = i < 0 ? seed_ : near[i];
    const int g = forest_.group_of(v);
    if (g == Forest::kNoGroup) continue;
    if (std::ranges::count(forest_.changed(), g) > 0 && !random_.chance(0.1)) continue;
    ++stamp_;
    if (random_.chance(0.5)) {
      choose_branch(v);
    } else {
      choose_cluster(v, 1 + random_.below(kLargestCluster));
    }
    take_chosen(g, glue);
    --groups;
  }
}

// The vertex and those below it, up to a number that keeps a move cheap in very large groups.
void RuinRecreate::choose_branch(Vertex top) {
  int room = 40;
  chosen_[top] = stamp_;
  for (const auto& m : boost::adaptors::reverse(forest_.group(forest_.group_of(top)).members)) {
    if (chosen_[m.parent] == stamp_ && room-- > 0) chosen_[m.vertex] = stamp_;
  }
}

// The vertex and the nearest members of its group.
void RuinRecreate::choose_cluster(Vertex centre, int size) {
  chosen_[centre] = stamp_;
  for (const Vertex v : landscape_.neighbours(centre)) {
    if (size == 1) break;
    if (forest_.group_of(v) != forest_.group_of(centre)) continue;
    chosen_[v] = stamp_;
    --size;
  }
}

// Removes the chosen members. Each edge between two of them holds with the probability `glue`.
void RuinRecreate::take_chosen(int g, double glue) {
  const int first_piece = static_cast<int>(pieces_.size());
  scratch_.clear();
  for (const auto& m : boost::adaptors::reverse(forest_.group(g).members)) {
    if (chosen_[m.vertex] != stamp_) continue;
    const bool holds = chosen_[m.parent] == stamp_ && random_.chance(glue);
    if (!holds) pieces_.push_back({});
    piece_of_[m.vertex] = holds ? piece_of_[m.parent] : static_cast<int>(pieces_.size()) - 1;
    scratch_.push_back(m.vertex);
  }
  for (int p = first_piece; p < std::ssize(pieces_); ++p) {
    Piece& piece = pieces_[p];
    piece.begin = static_cast<int>(removed_.size());
    for (const Vertex v : scratch_) {
      if (piece_of_[v] != p) continue;
      removed_.push_back(v);
      piece.load += problem_.demand(v);
    }
    piece.end = static_cast<int>(removed_.size());
  }
  forest_.remove(scratch_);
}

void RuinRecreate::order_pieces() {
  const int rule = random_.below(10);
  for (Piece& piece : pieces_) {
    const double distance = landscape_.cost(kRoot, removed_[piece.begin]);
    if (rule < 4) {
      piece.priority = random_.unit();
    } else if (rule < 7) {
      piece.priority = -static_cast<double>(piece.load) - random_.unit();
    } else {
      piece.priority = rule < 9 ? distance : -distance;
    }
  }
  std::ranges::sort(pieces_, {}, &Piece::priority);
}

// A single vertex is priced exactly, a larger piece by its cheapest edge into the group. Now and
// then a group is overlooked, which varies the outcome.
int RuinRecreate::best_group(const Piece& piece, double penalty, double push_discount) {
  const std::span<const Vertex> vertices(&removed_[piece.begin], piece.end - piece.begin);
  const bool single = vertices.size() == 1;
  int best = Forest::kNoGroup;
  double least = landscape_.cost(kRoot, vertices[0]);
  for (const Vertex v : vertices) least = std::min(least, landscape_.cost(kRoot, v));
  least += penalty * static_cast<double>(forest_.overload_at(piece.load));
  for (const Vertex v : vertices) {
    ++stamp_;
    for (const Vertex u : landscape_.neighbours(v)) {
      const int g = forest_.group_of(u);
      if (g == Forest::kNoGroup || group_seen_[g] == stamp_) continue;
      group_seen_[g] = stamp_;
      const double edge = landscape_.cost(v, u);
      if (edge >= least + (single ? 1 * landscape_.grain() : 0)) break;
      const Load load = forest_.group(g).load;
      const Load added = forest_.overload_at(load + piece.load) - forest_.overload_at(load);
      const double toll = push_discount * penalty * static_cast<double>(added);
      if (toll >= least || random_.chance(0.03)) continue;
      const double total = toll + (single ? forest_.insertion_cost(v, g) : edge);
      if (total < least) {
        least = total;
        best = g;
      }
    }
  }
  return best == Forest::kNoGroup ? forest_.empty_group() : best;
}

// Removes a branch that ends the overload and spares the newcomer, favouring light ones.
bool RuinRecreate::push_out(int g, const Piece& newcomer) {
  const Forest::Group& group = forest_.group(g);
  const Load overload = forest_.overload_at(group.load);
  ++stamp_;
  for (int j = newcomer.begin; j < newcomer.end; ++j) chosen_[removed_[j]] = stamp_;
  for (const auto& m : group.members) below_[m.vertex] = problem_.demand(m.vertex);
  Vertex top = kNoVertex;
  double least = 0;
  for (const auto& m : group.members) {
    if (m.parent == kRoot) continue;
    below_[m.parent] += below_[m.vertex];
    if (chosen_[m.vertex] == stamp_) {
      chosen_[m.parent] = stamp_;
    } else if (below_[m.vertex] >= overload) {
      const double weight = static_cast<double>(below_[m.vertex]) * (0.2 + random_.unit());
      if (top == kNoVertex || weight < least) {
        top = m.vertex;
        least = weight;
      }
    }
  }
  if (top == kNoVertex) return false;
  ++stamp_;
  choose_branch(top);
  take_chosen(g, 1.0);
  return true;
}

}  // namespace cmst::heuristic
