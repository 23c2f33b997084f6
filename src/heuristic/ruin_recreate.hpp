#pragma once

#include <cstdint>
#include <vector>

#include "heuristic/forest.hpp"
#include "model/random.hpp"

namespace cmst::heuristic {

/// One random move: takes pieces out of a few neighbouring groups and puts each back where it is
/// cheapest. A piece that overloads its new group may push another out, so that a chain of them
/// makes a cyclic exchange.
class RuinRecreate {
 public:
  RuinRecreate(const Landscape& landscape, Forest& forest, Random& random);

  /// Leaves the change uncommitted. A unit of overload costs `penalty`.
  void move(double penalty);

 private:
  /// A range of `removed_`.
  struct Piece {
    int begin;
    int end;
    Load load;
    double priority;
  };

  void choose_seed();
  void ruin();
  void choose_branch(Vertex top);
  void choose_cluster(Vertex centre, int size);
  void take_chosen(int g, double glue);
  void order_pieces();
  int best_group(const Piece& piece, double penalty, double push_discount);
  bool push_out(int g, const Piece& newcomer);

  const Landscape& landscape_;
  const Problem& problem_;
  Forest& forest_;
  Random& random_;

  Vertex seed_ = 1;
  std::vector<Vertex> removed_;
  std::vector<Piece> pieces_;
  /// An entry is set when it equals `stamp_`.
  std::vector<std::uint64_t> chosen_;
  std::vector<std::uint64_t> group_seen_;
  std::uint64_t stamp_ = 0;
  std::vector<Load> below_;
  std::vector<int> piece_of_;
  std::vector<Vertex> scratch_;
};

}  // namespace cmst::heuristic
