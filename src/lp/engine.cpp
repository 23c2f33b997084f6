#include "lp/engine.hpp"

#include "lp/search.hpp"

namespace cmst::lp {

std::unique_ptr<search::Engine> make_engine(const Problem& problem, const Settings& settings) {
  return std::make_unique<Search>(problem, settings);
}

}  // namespace cmst::lp
