#include "rules/cables.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/sorting.hpp"

namespace cmst::rules {
namespace {

class Cables : public Rule {
 public:
  Cables(std::vector<Cable> types, std::vector<double> lengths,
         std::shared_ptr<const Survey> survey)
      : types_(std::move(types)), lengths_(std::move(lengths)), survey_(std::move(survey)) {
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
  bool ignores_wiring() const override { return true; }
  bool restate(const Problem& /*problem*/, RingTerms& /*terms*/) const override { return true; }
  Cost cost(Vertex u, Vertex v, Load load, Cost plain) const override {
    const auto type = type_for(load);
    if (type == types_.begin()) return plain;
    const double priced = length(u, v);
    return plain + std::llround(priced * type->price) - std::llround(priced * types_[0].price);
  }
  std::vector<Load> dearer_loads() const override {
    std::vector<Load> loads;
    for (std::size_t i = 1; i < types_.size(); ++i) loads.push_back(types_[i - 1].capacity + 1);
    return loads;
  }
  // The sites' distances are scaled by the first price. They and the cost are each rounded by a
  // half.
  double least_factor(Load load) const override {
    return survey_ && types_[0].price > 0 ? type_for(load)->price / types_[0].price : 1;
  }
  double price(Load load) const { return type_for(load)->price; }

 private:
  // An overload, which only a search on its way to a tree asks about, gets the largest cable.
  std::vector<Cable>::const_iterator type_for(Load load) const {
    return std::ranges::lower_bound(types_.begin(), types_.end() - 1, load, {}, &Cable::capacity);
  }
  double length(Vertex u, Vertex v) const {
    if (survey_) return survey_->priced_length(u, v);
    const auto high = static_cast<std::size_t>(std::max(u, v));
    return lengths_[high * (high - 1) / 2 + std::min(u, v)];
  }

  std::vector<Cable> types_;
  /// One of the two is empty.
  std::vector<double> lengths_;
  std::shared_ptr<const Survey> survey_;
};

std::vector<Cable> cable_types_in(const RuleCode& code) {
  auto price = code.real.end() - std::ssize(code.whole);
  std::vector<Cable> types;
  for (const Load capacity : code.whole) types.push_back({capacity, *price++});
  return types;
}

}  // namespace

RulePtr cables(std::vector<Cable> types, std::vector<double> lengths) {
  return std::make_shared<Cables>(std::move(types), std::move(lengths), nullptr);
}

RulePtr cables(const RuleCode& code) {
  return cables(cable_types_in(code),
                {code.real.begin(), code.real.end() - std::ssize(code.whole)});
}

RulePtr surveyed_cables(std::vector<Cable> types, std::shared_ptr<const Survey> survey) {
  return std::make_shared<Cables>(std::move(types), std::vector<double>(), std::move(survey));
}

std::optional<double> cable_price(const Problem& problem, Load load) {
  for (const RulePtr& rule : problem.rules()) {
    if (const auto* const own = dynamic_cast<const Cables*>(rule.get())) return own->price(load);
  }
  return std::nullopt;
}

RulePtr from_code(const RuleCode& code, const std::shared_ptr<const Survey>& survey) {
  return survey && code.name == "cables" ? surveyed_cables(cable_types_in(code), survey)
                                         : from_code(code);
}

}  // namespace cmst::rules
