#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "heuristic/schedule.hpp"
#include "rings/draft.hpp"
#include "search/effort.hpp"

namespace cmst::rings {

/// The heuristic for rings: simulated annealing whose trials cut strings of terminals out of
/// neighbouring rings, and put each terminal back where it costs least. That is the method of
/// Christiaens and Vanden Berghe (2020), with penalties for all that a rule forbids.
class Annealer {
 public:
  Annealer(const Instance& instance, search::Effort& effort, std::uint64_t seed);

  /// Anneals for about so much work, and offers the host what it finds.
  void advance(double work);
  /// Builds a layout greedily, without the host. It may break rules.
  const std::vector<Ring>& construct();
  /// A later run starts from these rings. They may share terminals, and leave some out.
  void suggest(std::vector<Ring> rings) { suggested_ = std::move(rings); }
  /// All that it has done so far.
  double work() const { return work_; }

 private:
  /// A place for a terminal. For a new ring, `ring` is kNoRing and `place` the root.
  struct Place {
    double weight;
    int ring;
    int place;
  };

  void offer();
  void start_run();
  void focus_on(int rings);
  void hold(const std::vector<Ring>& rings);
  void trial();
  void review();
  void record();

  void ruin();
  void cut_string(Vertex through, int longest);
  void move_rings();
  void reroot(int ring, Vertex root);
  void order_loose();
  void list_places(Vertex v, std::size_t wanted);
  void put_back(Vertex v, bool heed_crossings);
  Vertex random_terminal() { return instance_.roots() + random_.below(instance_.terminals()); }
  Vertex random_in_focus() { return focus_[random_.below(static_cast<int>(focus_.size()))]; }

  const Instance& instance_;
  search::Effort& effort_;
  Random random_;
  double work_ = 0;
  Draft draft_;
  /// The cost of a typical edge between neighbours, which is the unit of temperatures.
  double grain_ = 1;

  int episodes_ = 0;
  /// The runs since the episode last found something.
  int idle_runs_ = 0;
  /// The terminals that the run works on.
  std::vector<Vertex> focus_;
  std::vector<char> in_focus_;
  std::int64_t trials_in_run_ = 0;
  std::int64_t trials_left_ = 0;
  heuristic::Cooling cooling_;
  /// The trials since the last review, and those among them that began with each breach.
  int trials_ = 0;
  std::array<int, Draft::kBreaches> broken_ = {};
  std::vector<Ring> suggested_;

  /// The best valid layout of the episode; empty if it has had none.
  std::vector<Ring> base_;
  double base_cost_ = HUGE_VAL;
  double offered_cost_ = HUGE_VAL;
  std::int64_t trials_since_record_ = 0;

  /// The terminals that are on no ring, and scratch space.
  std::vector<Vertex> loose_;
  std::vector<int> nearby_;
  std::vector<Place> places_;
};

}  // namespace cmst::rings
