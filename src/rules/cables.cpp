#include <algorithm>
#include <cmath>
#include <utility>

#include "model/sorting.hpp"
#include "rules/rules.hpp"

namespace cmst::rules {
namespace {

class Cables : public Rule {
 public:
  Cables(std::vector<Cable> types, std::vector<double> lengths)
      : types_(std::move(types)), lengths_(std::move(lengths)) {
    // A larger cable that is cheaper serves the smaller loads too.
    sort_rising(types_, &Cable::capacity);
    for (std::size_t i = types_.size() - 1; i > 0; --i) {
      types_[i - 1].price = std::min(types_[i - 1].price, types_[i].price);
    }
  }

  std::string name() const override { return "cables"; }
  RuleCode code() const override {
    RuleCode code{name(), {}, lengths_};
    for (const Cable& type : types_) {
      code.whole.push_back(type.capacity);
      code.real.push_back(type.price);
    }
    return code;
  }

  bool needs_loads() const override { return true; }
  // An overload, which only a search on its way to a tree asks about, gets the largest cable.
  Cost cost(Vertex u, Vertex v, Load load, Cost /*plain*/) const override {
    const auto type =
        std::ranges::lower_bound(types_.begin(), types_.end() - 1, load, {}, &Cable::capacity);
    const auto high = static_cast<std::size_t>(std::max(u, v));
    return std::llround(lengths_[high * (high - 1) / 2 + std::min(u, v)] * type->price);
  }

 private:
  std::vector<Cable> types_;
  std::vector<double> lengths_;
};

}  // namespace

RulePtr cables(std::vector<Cable> types, std::vector<double> lengths) {
  return std::make_shared<Cables>(std::move(types), std::move(lengths));
}

RulePtr cables(const RuleCode& code) {
  const auto prices = code.real.end() - std::ssize(code.whole);
  std::vector<Cable> types;
  for (const Load capacity : code.whole) types.push_back({capacity, prices[std::ssize(types)]});
  return cables(std::move(types), {code.real.begin(), prices});
}

}  // namespace cmst::rules
