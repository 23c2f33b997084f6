// The installed library: converts between the public header's types and the core's.

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <tuple>

#include "cmst/cmst.hpp"
#include "core/solver.hpp"
#include "io/read/values.hpp"
#include "io/text/mention.hpp"
#include "model/errors.hpp"

namespace cmst {
namespace {

std::string as_pair(std::string_view option, std::string_view value) {
  return value.empty() ? fmt::format("the option \"{}\"", option)
                       : fmt::format(R"({{"{}", "{}"}})", option, value);
}

/// Only once, since other threads may be reading the spelling. A template's static would be one
/// for each of its instances.
void spell_options_as_pairs() {
  [[maybe_unused]] static const bool spelled = (io::set_spelling(as_pair), true);
}

/// Calls into the core, and gives its errors the type and the spelling that the header promises.
template <class Function>
auto translating_errors(const Function& function) {
  spell_options_as_pairs();
  try {
    return function();
  } catch (const InputError& error) {
    throw std::invalid_argument(error.what());
  }
}

int checked_vertex(int v, const Instance& instance, std::string_view role) {
  if (v >= 0 && v < std::ssize(instance.demands)) return v;
  throw InputError(
      fmt::format("{}, {}, is not one of the {} vertices", role, v, instance.demands.size()));
}

/// Without loops, and of parallel edges only the cheapest.
std::vector<Instance::Edge> simple_edges(const Instance& instance) {
  std::vector<Instance::Edge> edges;
  for (const auto& [from, to, cost] : instance.edges) {
    for (const int end : {from, to}) checked_vertex(end, instance, "an end of an edge");
    if (from != to && cost != kNoEdge)
      edges.push_back({std::min(from, to), std::max(from, to), cost});
  }
  std::ranges::sort(edges, {},
                    [](const auto& edge) { return std::tuple(edge.from, edge.to, edge.cost); });
  const auto parallel = [](const auto& a, const auto& b) {
    return a.from == b.from && a.to == b.to;
  };
  edges.erase(std::unique(edges.begin(), edges.end(), parallel), edges.end());
  return edges;
}

void add_vertices(const Instance& instance, const Rules& rules, io::Values& values) {
  for (const std::int64_t demand : instance.demands) {
    values.labels.push_back(std::to_string(values.labels.size()));
    values.demands.push_back(std::to_string(demand));
  }
  const auto text = [](const auto& limit) { return limit ? std::to_string(*limit) : ""; };
  for (const Rules::Root& root :
       rules.roots.empty() ? std::vector{Rules::Root{instance.root}} : rules.roots) {
    const int v = checked_vertex(root.vertex, instance, "the root");
    if (std::ranges::count(values.roots, v) > 0)
      throw InputError(fmt::format("the root {} is listed twice", v));
    values.roots.push_back(v);
    values.demands[v] = "0";
    if (root.max_feeders || root.max_load)
      values.limits.emplace_back(v, text(root.max_feeders), text(root.max_load));
  }
}

/// An amount has 18 digits, so a greater capacity is cut to one that still holds all the demand.
Load capacity_of(const Instance& instance) {
  constexpr Load kGreatest = 1'000'000'000'000'000'000;
  const double total = std::accumulate(instance.demands.begin(), instance.demands.end(), 0.0);
  return total < kGreatest / 2.0 && instance.capacity <= kMaxSum
             ? std::min(instance.capacity, kGreatest)
             : instance.capacity;
}

core::Specification specification_of(const Instance& instance, const Rules& rules) {
  // Costs stay whole numbers, also as products with a cable's price. A zero is a real cost.
  core::Arguments arguments = {
      {"capacity", std::to_string(capacity_of(instance))}, {"decimals", "0"}, {"no-edge", "none"}};
  if (rules.max_degree) arguments.emplace_back("max-degree", std::to_string(*rules.max_degree));
  core::Specification specification = core::specify(core::kSolve, arguments);
  io::RuleOptions& asked = specification.reading.rules;
  if (rules.max_feeders.value_or(0) < 0) throw InputError("max_feeders must not be negative");
  asked.feeders_in_all = rules.max_feeders;
  asked.no_crossings = !rules.no_crossings.empty();
  if (asked.no_crossings && rules.no_crossings.size() != instance.demands.size())
    throw InputError("no_crossings needs a point for each vertex");
  for (const auto& [capacity, price] : rules.cables) {
    const std::optional<io::Decimal> exact = io::parse_decimal(fmt::format("{}", price));
    if (!exact) throw InputError(fmt::format("a cable's price is a number from 0, not {}", price));
    asked.cable_list.push_back({"", {capacity}, *exact});
  }
  return specification;
}

core::DatasetPtr build(const core::Specification& specification, const Instance& instance,
                       const Rules& rules) {
  std::vector<std::int64_t> ends;
  std::vector<std::int64_t> costs;
  for (const auto& [from, to, cost] : simple_edges(instance)) {
    ends.insert(ends.end(), {from, to});
    costs.push_back(cost);
  }
  std::vector<double> points;
  for (const auto& [x, y] : rules.no_crossings) points.insert(points.end(), {x, y});
  io::Values values;
  values.name = "instance";
  values.points = points;
  values.ends = ends;
  values.costs = std::span<const std::int64_t>(costs);
  add_vertices(instance, rules, values);
  return core::build(specification, values);
}

core::Specification search_of(const Options& options, int decimals) {
  if (!(options.gap >= 0 && options.gap <= 1)) throw InputError("the gap must be within 0 and 1");
  core::Arguments arguments = {{"algorithm", options.algorithm}};
  const auto add = [&arguments](const char* name, const auto& value) {
    arguments.emplace_back(name, fmt::format("{}", value));
  };
  const auto add_limit = [&add](const char* name, std::optional<double> limit) {
    if (limit && *limit != search::kNever) add(name, *limit);
  };
  add_limit("time-limit", options.time_limit);
  add_limit("total-time", options.total_time);
  add_limit("work-limit", options.work_limit);
  if (options.memory_limit) add("memory-limit", *options.memory_limit);
  if (options.node_limit) add("node-limit", *options.node_limit);
  if (options.threads) add("threads", *options.threads);
  if (options.cutoff) add("cutoff", fmt::format("{}e-{}", *options.cutoff, decimals));
  if (options.target) add("target", fmt::format("{}e-{}", *options.target, decimals));
  if (!options.checkpoint.empty()) {
    add("checkpoint", options.checkpoint);
    add("checkpoint-every", options.checkpoint_every);
  }
  core::Specification specification = core::specify(core::kSolve, arguments);
  // The options of these names take a percentage and 63 bits.
  specification.limits.gap = options.gap;
  specification.engine.seed = options.seed;
  return specification;
}

Progress progress_of(Cost cost, Cost bound, std::int64_t nodes, double seconds) {
  return {cost == kNoTree ? std::nullopt : std::optional(cost), bound, nodes, seconds};
}

Status status_of(search::Ending ending) {
  if (ending == search::Ending::kOptimal) return Status::kOptimal;
  if (ending == search::Ending::kInfeasible) return Status::kInfeasible;
  if (ending == search::Ending::kCutoff) return Status::kCutoff;
  return ending == search::Ending::kInterrupted ? Status::kInterrupted : Status::kLimit;
}

/// The tree with each vertex v called number[v]. A parent that is no vertex becomes none.
Parents renumber(const Parents& parent, const std::vector<Vertex>& number) {
  if (parent.size() != number.size()) throw InputError("a tree must have a parent for each vertex");
  Parents moved(parent.size(), kNoVertex);
  for (Vertex v = 0; v < std::ssize(parent); ++v) {
    if (parent[v] >= 0 && parent[v] < std::ssize(parent)) moved[number[v]] = number[parent[v]];
  }
  return moved;
}

}  // namespace

struct [[gnu::visibility("hidden")]] Model::Data {
  /// The problem has its roots first. An Instance's vertices carry their own numbers as labels.
  Data(core::DatasetPtr built, core::Arguments given, bool numbered)
      : dataset(std::move(built)),
        arguments(std::move(given)),
        outer(dataset->labels.size()),
        inner(outer) {
    for (Vertex v = 0; v < std::ssize(outer); ++v) {
      outer[v] = numbered ? std::stoi(dataset->labels[v]) : v;
      inner[outer[v]] = v;
    }
  }

  std::shared_ptr<const io::Dataset> dataset;
  core::Arguments arguments;
  /// The caller's number for each of the problem's vertices, and the reverse.
  std::vector<Vertex> outer;
  std::vector<Vertex> inner;
};

Model::Model(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Model::Model(const Instance& instance, const Rules& rules)
    : data_(translating_errors([&] {
        return std::make_shared<const Data>(
            build(specification_of(instance, rules), instance, rules), core::Arguments(), true);
      })) {}

Model Model::read(const std::string& path,
                  const std::vector<std::pair<std::string, std::string>>& options) {
  return Model(translating_errors([&] {
    const core::Specification specification = core::specify(core::kRead, options);
    return std::make_shared<const Data>(core::build(specification, path),
                                        specification.instance_arguments, false);
  }));
}

std::vector<std::string> Model::labels() const {
  std::vector<std::string> labels;
  labels.reserve(data_->inner.size());
  for (const Vertex v : data_->inner) labels.push_back(data_->dataset->labels[v]);
  return labels;
}

int Model::decimals() const { return data_->dataset->cost_decimals; }

std::vector<std::string> Model::notices() const {
  if (data_->dataset->sources.empty()) return {};
  std::vector<std::string> notices = data_->dataset->notices;
  for (const auto& [choice, remedy] : data_->dataset->guesses)
    notices.push_back(fmt::format("{}; {}", choice, remedy));
  return notices;
}

Result Model::solve(const Options& options) const {
  return translating_errors([&]() -> Result {
    core::Caller caller;
    caller.tell = options.on_notice;
    caller.interrupted = options.cancelled;
    if (!options.initial.empty()) caller.initial = renumber(options.initial, data_->inner);
    if (options.on_progress) {
      caller.on_standing = [&options](const search::Standing& now) {
        options.on_progress(progress_of(now.cost, now.open.bound, now.nodes, now.seconds));
      };
    }
    core::Specification specification = search_of(options, decimals());
    specification.instance_arguments = data_->arguments;
    const core::Result result = core::solve(specification, data_->dataset, caller);
    const io::Report& report = result.report;
    return {progress_of(report.tree.cost, report.lower_bound, report.nodes, report.seconds),
            status_of(result.ending),
            report.tree.exists() ? renumber(report.tree.parent, data_->outer) : Parents(),
            report.algorithm,
            result.saved,
            report.threads};
  });
}

Verification Model::verify(const std::vector<int>& parent) const {
  return translating_errors([&] {
    const io::CheckedTree checked =
        io::check_parents(renumber(parent, data_->inner), *data_->dataset);
    Verification verification{{}, checked.cost};
    for (const io::Violation& violation : checked.violations)
      verification.violations.push_back(violation.text);
    return verification;
  });
}

Result solve(const Instance& instance, const Options& options) {
  return Model(instance).solve(options);
}

Result solve_with_rules(const Instance& instance, const Rules& rules, const Options& options) {
  return Model(instance, rules).solve(options);
}

}  // namespace cmst
