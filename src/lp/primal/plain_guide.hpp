#pragma once

#include <cstdint>
#include <span>

#include "heuristic/annealer.hpp"
#include "lp/primal/guide.hpp"

namespace cmst::lp {

/// The guide of a plain problem, where a tree is a grouping. Its runs grow longer.
class PlainGuide : public Guide {
 public:
  PlainGuide(const Network& network, Effort& effort, std::uint64_t seed);

  Cost anneal(double work, std::span<const Share> solution) override;
  void round(std::span<const Share> solution, const char* source) override;

 private:
  heuristic::Grouping follow(std::span<const Share> solution, double noise);
  void start_run(std::span<const Share> solution);

  heuristic::Annealer annealer_;
  const char* source_ = "annealing";
  double move_work_;
  int runs_ = 0;
};

}  // namespace cmst::lp
