#include "e2e/workloads.hpp"

#include <random>
#include <sstream>

namespace cmst::e2e {

std::string Workload::csv() const {
  std::mt19937 random(seed);  // The standard fixes its sequence, unlike that of a distribution.
  std::ostringstream text;
  text << "label,x,y,demand\nroot,0,0,0\n";
  for (int site = 1; site <= terminals; ++site) {
    text << 's' << site << ',' << random() % 1000 << ',' << random() % 1000 << ','
         << 1 + random() % largest_demand << '\n';
  }
  return text.str();
}

Workload branching_workload(const std::string& algorithm) {
  if (algorithm == "partition") return {24, 6, 1, 1};
  if (algorithm == "cut") return {16, 200, 100, 3};
  return {60, 30, 20, 19};
}

}  // namespace cmst::e2e
