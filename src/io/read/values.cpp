#include "io/read/values.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/text/text.hpp"
#include "model/errors.hpp"

namespace cmst::io {
namespace {

class ValuesReader {
 public:
  ValuesReader(const Values& values, const ReadOptions& options)
      : values_(values), options_(options), source_(std::make_shared<const Source>(values.name)) {}

  RawInstance read() {
    require_size(*source_, nullptr, std::ssize(values_.labels));
    raw_.texts = {source_};
    raw_.name = values_.name;
    raw_.labels = values_.labels;
    raw_.roots = values_.roots;
    raw_.root_reason = values_.root_reason;
    if (!values_.crs.empty()) raw_.crs = CoordinateSystem(values_.crs);
    raw_.units = "the given units";
    std::visit([this](auto costs) { read_costs(costs); }, values_.costs);
    read_loads();
    return std::move(raw_);
  }

 private:
  std::vector<Point> points() const {
    std::vector<Point> points;
    for (std::size_t v = 0; 2 * v < values_.points.size(); ++v) {
      const Point at = {values_.points[2 * v], values_.points[2 * v + 1]};
      const auto require = [&](bool holds, std::string_view fault) {
        if (holds) return;
        source_->fail(fmt::format("{} is at {}, {}, {}", quote(raw_.labels[v]), at.x, at.y, fault));
      };
      require(std::isfinite(at.x) && std::isfinite(at.y), "which are not two numbers");
      require(std::max(std::abs(at.x), std::abs(at.y)) <= kMaxCoordinate,
              "so far out that costs could overflow");
      require(!values_.on_globe || is_place(at),
              "which are not a longitude and a latitude in degrees");
      points.push_back(at);
    }
    return points;
  }

  Metric metric() const {
    return {values_.on_globe ? Metric::Kind::kGeodesic : Metric::Kind::kEuclidean, points()};
  }

  void read_costs(std::monostate /*none*/) {
    raw_.format = "sites";
    raw_.costs = metric();
    if (values_.unit.empty()) return;
    raw_.units = values_.unit;
    raw_.axes.claim = Axes::kLengths;
  }

  template <class Number>
  void read_costs(std::span<const Number> numbers) {
    if (!values_.points.empty()) raw_.points = metric().map();
    if (values_.on_globe) raw_.places = points();
    CostList costs(*source_, options_);
    if (values_.ends) {
      std::vector<EdgeList::Ends> ends;
      for (std::size_t i = 0; i < numbers.size(); ++i) {
        ends.push_back({static_cast<int>((*values_.ends)[2 * i]),
                        static_cast<int>((*values_.ends)[2 * i + 1]), nullptr});
        add(costs, numbers[i], ends[i].from, ends[i].to);
      }
      raw_.format = "edges";
      raw_.costs = EdgeList{.costs = std::move(costs), .ends = std::move(ends), .numbered = true};
    } else {
      require_matrix_size(*source_, nullptr, raw_.size());
      auto number = numbers.begin();
      for (int from = 0; from < raw_.size(); ++from) {
        for (int to = 0; to < raw_.size(); ++to, ++number)
          from == to ? costs.skip() : add(costs, *number, from, to);
      }
      raw_.format = "matrix";
      raw_.costs = CostMatrix{.costs = std::move(costs),
                              .rows = std::vector<const char*>(raw_.size()),
                              .doubts_zeros = true};
    }
    if (nans_ > 0)
      raw_.notices.push_back(fmt::format("costs that are NaN, and stand for no edge: {}", nans_));
  }

  template <class Number>
  void add(CostList& costs, Number cost, int from, int to) {
    try {
      if constexpr (std::is_integral_v<Number>) {
        costs.add(Decimal{cost}, nullptr);
      } else {
        nans_ += std::isnan(cost) ? 1 : 0;
        costs.add_float(cost);
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("{} (from {} to {})", error.what(), quote(raw_.labels[from]),
                                   quote(raw_.labels[to])));
    }
  }

  Decimal amount(std::string_view what, int v, const std::string& text) const {
    const std::optional<Decimal> number = parse_decimal(text);
    if (number && number->digits >= 0) return *number;
    source_->fail(fmt::format("the {} of {}{}", what, quote(raw_.labels[v]),
                              number ? " is negative: " + text : ": " + why_not_a_number(text)));
  }

  void read_loads() {
    for (int v = 0; v < std::ssize(values_.demands); ++v) {
      const bool given = !values_.demands[v].empty();
      const Decimal demand = given ? amount("demand", v, values_.demands[v]) : Decimal{};
      raw_.demands.push_back({demand, source_.get(), nullptr, given});
    }
    raw_.demand_heading = {"the demands", find_unit(values_.demand_unit), source_.get()};
    for (const auto& [root, cost] : values_.opening_costs)
      raw_.limits[root].opening_cost = amount("opening_cost", root, cost);
    for (const auto& [root, feeders, load] : values_.limits) {
      RootLimits& limits = raw_.limits[root];
      if (!load.empty()) limits.load = amount("max_load", root, load);
      if (feeders.empty()) continue;
      limits.feeders = parse_count(feeders);
      if (limits.feeders) continue;
      source_->fail(fmt::format("the max_feeders of {} is a whole number from 0, not {}",
                                quote(raw_.labels[root]), quote(feeders)));
    }
  }

  const Values& values_;
  const ReadOptions& options_;
  std::shared_ptr<const Source> source_;
  RawInstance raw_;
  std::int64_t nans_ = 0;
};

}  // namespace

RawInstance read_values(const Values& values, const ReadOptions& options) {
  return ValuesReader(values, options).read();
}

}  // namespace cmst::io
