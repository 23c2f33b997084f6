// Solomon's routing instances: a name, the vehicles' number and capacity, and for each customer a
// row of number, x, y, demand, ready time, due date and service time. The depot comes first.

#include <fmt/format.h>

#include <cmath>
#include <unordered_set>

#include "io/read/benchmark/benchmark_readers.hpp"
#include "io/text/text.hpp"

namespace cmst::io {
namespace {

constexpr std::size_t kCustomerValues = 7;
constexpr std::size_t kMostWordsRead = 2 * kCustomerValues + 1;

Claim claim_solomon(const Source& source, const ReadOptions& options) {
  const std::string opening = lower(source.text().substr(0, 1000));
  const std::size_t customers = opening.find("cust");
  const bool found = opening.find("vehicle") < opening.find("capacity") &&
                     opening.find("capacity") < customers &&
                     opening.find("xcoord", customers) != std::string::npos &&
                     opening.find("ready", customers) != std::string::npos &&
                     opening.find_first_of(",;", customers) == std::string::npos;
  return found && options.columns.empty() ? Claim::kCertain : Claim::kNone;
}

// Removes all before the first customer. The last number there is the capacity, whether it stands
// beside its word or below it.
void read_opening(const Source& source, std::string_view& text, RawInstance& raw) {
  bool after_word = false;
  for (std::string_view rest = text; !rest.empty(); text = rest) {
    const std::string_view line = trim(take_line(rest));
    const std::vector<std::string_view> words = split_words(line, kMostWordsRead);
    if (words.empty()) continue;
    if (words.size() > 2 && parse_decimal(words[0])) return;
    const std::string lowered = lower(line);
    const bool keyword = contains(lowered, "vehicle") || contains(lowered, "cust");
    after_word |= contains(lowered, "capacity");
    if (raw.name.empty() && !after_word && !keyword && words.size() == 1) raw.name = line;
    if (after_word && !raw.capacity) raw.capacity = parse_decimal(words.back());
  }
  source.fail("there are no customers");
}

RawInstance read_solomon(const Source& source, const ReadOptions& /*options*/) {
  RawInstance raw;
  std::string_view text = source.text();
  read_opening(source, text, raw);
  std::vector<Point> points;
  std::unordered_set<std::string_view> seen;
  while (!text.empty()) {
    const std::vector<std::string_view> words = split_words(trim(take_line(text)), kMostWordsRead);
    if (words.empty() || words[0].starts_with('#')) continue;
    const char* const where = words[0].data();
    if (words.size() != kCustomerValues) {
      source.fail(where,
                  fmt::format("a customer has {} values, not {}", kCustomerValues, words.size()));
    }
    double values[kCustomerValues];
    for (std::size_t i = 0; i < kCustomerValues; ++i) {
      const std::optional<Decimal> number = parse_decimal(words[i]);
      if (!number)
        source.fail(where, fmt::format("value {} {}", i + 1, why_not_a_number(words[i])));
      values[i] = number->value();
    }
    if (std::hypot(values[1], values[2]) > kMaxCoordinate)
      source.fail(where, "the coordinates are so large that costs could overflow");
    if (!seen.insert(words[0]).second)
      source.fail(where, fmt::format("customer {} is listed twice", words[0]));
    require_size(source, where, raw.size() + 1);
    if (values[0] == 0) raw.roots = {raw.size()};
    raw.labels.emplace_back(words[0]);
    points.push_back({values[1], values[2]});
    raw.demands.push_back(parse_demand(source, words[3]));
  }
  raw.root_reason = "the depot";
  raw.notices.emplace_back(
      "skipped the time windows, the service times and the number of vehicles");
  raw.costs = Metric(Metric::Kind::kEuclidean, std::move(points));
  return raw;
}

}  // namespace

const Reader kSolomonReader = {"solomon", "a Solomon instance", "", claim_solomon, read_solomon};

}  // namespace cmst::io
