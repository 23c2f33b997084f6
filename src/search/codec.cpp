#include "search/codec.hpp"

#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

#include "rules/rules.hpp"
#include "search/archive.hpp"

namespace cmst::search {
namespace {

template <class Archive, class... Fields>
void fields(Archive& archive, Fields&... each) {
  ((void)(archive & each), ...);
}

void shared_primer(PortableOutput& archive, const std::shared_ptr<const Primer>& primer) {
  const bool present = primer != nullptr;
  archive << present;
  if (present) archive << *primer;
}

void shared_primer(PortableInput& archive, std::shared_ptr<const Primer>& primer) {
  bool present = false;
  archive >> present;
  if (!present) return;
  Primer words;
  archive >> words;
  primer = std::make_shared<const Primer>(std::move(words));
}

template <class Archive>
void hinted_prefixes(Archive& archive, std::vector<Prefix>& prefixes) {
  fields(archive, prefixes);
  for (Prefix& prefix : prefixes) shared_primer(archive, prefix.hint);
}

// Sites go as their coordinates, a list as each vertex's edges to lower ones and then -1, and a
// matrix as its lower triangle, with -1 for an absent edge.
void shared_problem(PortableOutput& archive, const std::shared_ptr<const Problem>& problem) {
  archive << problem->roots() << problem->rules().size();
  for (const RulePtr& rule : problem->rules()) {
    const RuleCode code = rule->code();
    archive << code.name << code.whole << code.real;
  }
  archive << problem->demands() << problem->capacity() << static_cast<int>(problem->form());
  if (const geometry::Metric* sites = problem->sites()) {
    archive << static_cast<int>(sites->kind()) << problem->scale();
    for (const geometry::Point& point : sites->coordinates()) archive << point.x << point.y;
    return;
  }
  for (Vertex u = 1; u < problem->size(); ++u) {
    if (problem->form() == Problem::Form::kMatrix) {
      for (Vertex v = 0; v < u; ++v)
        archive << (problem->has_edge(u, v) ? problem->cost(u, v) : -1);
      continue;
    }
    problem->for_each_edge(u, [&](Vertex v, Cost cost) {
      if (v < u) archive << v << cost;
    });
    archive << kNoVertex;
  }
}

template <class T>
T next_in(PortableInput& archive) {
  T value{};
  archive >> value;
  return value;
}

Problem problem_in(PortableInput& archive) {
  const auto demands = next_in<std::vector<Load>>(archive);
  const auto capacity = next_in<Load>(archive);
  const auto form = static_cast<Problem::Form>(next_in<int>(archive));
  if (form == Problem::Form::kSites) {
    const auto kind = static_cast<geometry::Metric::Kind>(next_in<int>(archive));
    const auto scale = next_in<double>(archive);
    std::vector<geometry::Point> points(demands.size());
    for (geometry::Point& point : points) archive >> point.x >> point.y;
    return {demands, capacity, {kind, std::move(points)}, scale};
  }
  if (form == Problem::Form::kEdges) {
    std::vector<Problem::Edge> edges;
    for (Vertex u = 1; u < std::ssize(demands); ++u) {
      for (auto v = next_in<Vertex>(archive); v != kNoVertex; v = next_in<Vertex>(archive)) {
        edges.push_back({u, v, next_in<Cost>(archive)});
      }
    }
    return {demands, capacity, edges};
  }
  Problem matrix(demands, capacity);
  for (Vertex u = 1; u < matrix.size(); ++u) {
    for (Vertex v = 0; v < u; ++v) {
      if (const auto cost = next_in<Cost>(archive); cost >= 0) matrix.set_cost(u, v, cost);
    }
  }
  return matrix;
}

void shared_problem(PortableInput& archive, std::shared_ptr<const Problem>& shared) {
  const auto roots = next_in<int>(archive);
  std::vector<RulePtr> all;
  for (auto count = next_in<std::size_t>(archive); count > 0; --count) {
    RuleCode code;
    archive >> code.name >> code.whole >> code.real;
    all.push_back(rules::from_code(code));
  }
  Problem problem = problem_in(archive);
  problem.set_roots(roots);
  for (RulePtr& rule : all) problem.add_rule(std::move(rule));
  shared = std::make_shared<const Problem>(std::move(problem));
}

template <std::size_t kIndex = 0, class Message>
void load_alternative(PortableInput& archive, std::size_t index, Message& message) {
  if constexpr (kIndex == std::variant_size_v<Message>) {
    throw std::runtime_error("a message of an unknown kind");
  } else if (index == kIndex) {
    [[maybe_unused]] auto& content = message.template emplace<kIndex>();
    if constexpr (!std::is_empty_v<std::remove_reference_t<decltype(content)>>) archive >> content;
  } else {
    load_alternative<kIndex + 1>(archive, index, message);
  }
}

}  // namespace
}  // namespace cmst::search

namespace boost::serialization {

#define CMST_FIELDS(Type, ...)                                           \
  template <class Archive>                                               \
  void serialize(Archive& archive, cmst::Type& x, unsigned /*unused*/) { \
    cmst::search::fields(archive, __VA_ARGS__);                          \
  }

// Checkpoints hold these: a change to any of them is a new version of the format.
CMST_FIELDS(Tree, x.parent, x.cost)
CMST_FIELDS(search::Prefix, x.decisions, x.bound, x.share)
CMST_FIELDS(search::Milestone, x.seconds, x.bound, x.cost)
CMST_FIELDS(search::Announcement, x.algorithm, x.reason)
CMST_FIELDS(search::Identity::Option, x.name, x.value)
CMST_FIELDS(search::Identity, x.instance, x.cost_decimals, x.vertices, x.fingerprint, x.options)
CMST_FIELDS(search::Checkpoint, x.identity, x.state)

template <class Archive>
void serialize(Archive& archive, cmst::search::State& x, unsigned /*version*/) {
  cmst::search::fields(archive, x.incumbent, x.bound, x.nodes, x.seconds, x.announcement, x.history,
                       x.open);
  cmst::search::shared_primer(archive, x.primer);
}

// These only travel between the ranks of one job.
CMST_FIELDS(search::Outlook, x.bound, x.prefixes, x.share, x.head, x.backlog)
CMST_FIELDS(search::NewTree, x.tree, x.source)
CMST_FIELDS(search::Allowance, x.until)
CMST_FIELDS(search::WorkRequest, x.count)
CMST_FIELDS(search::RollCall, x.list_open)
CMST_FIELDS(search::Failure, x.message, x.bad_input)

#undef CMST_FIELDS

template <class Archive>
void serialize(Archive& archive, cmst::search::Assignment& x, unsigned /*version*/) {
  cmst::search::hinted_prefixes(archive, x.prefixes);
  cmst::search::fields(archive, x.afresh);
}

template <class Archive>
void serialize(Archive& archive, cmst::search::Report& x, unsigned /*version*/) {
  cmst::search::fields(archive, x.assignments, x.nodes, x.outlook, x.open, x.roll_calls, x.last);
  cmst::search::hinted_prefixes(archive, x.donated);
}

template <class Archive>
void serialize(Archive& archive, cmst::search::NewPrimer& x, unsigned /*version*/) {
  cmst::search::shared_primer(archive, x.primer);
}

template <class Archive>
void serialize(Archive& archive, cmst::search::Job& x, unsigned /*version*/) {
  cmst::search::shared_problem(archive, x.problem);
  cmst::search::fields(archive, x.engine_settings, x.rules.list_open, x.rules.metered, x.rules.gap,
                       x.rules.workers);
}

}  // namespace boost::serialization

namespace cmst::search {

template <class T>
std::string encode(const T& value) {
  PortableOutput archive;
  if constexpr (OneOf<T, ToWorker, ToMaster>) {
    archive << value.index();
    std::visit(
        [&archive]<class Kind>(const Kind& message) {
          if constexpr (!std::is_empty_v<Kind>) archive << message;
        },
        value);
  } else {
    archive << value;
  }
  return archive.take();
}

template <class T>
T decode(std::string_view bytes) {
  PortableInput archive(bytes);
  T value;
  if constexpr (OneOf<T, ToWorker, ToMaster>) {
    std::size_t index = 0;
    archive >> index;
    load_alternative(archive, index, value);
  } else {
    archive >> value;
  }
  archive.require_end();
  return value;
}

template std::string encode(const ToWorker&);
template std::string encode(const ToMaster&);
template std::string encode(const Checkpoint&);
template ToWorker decode(std::string_view);
template ToMaster decode(std::string_view);
template Checkpoint decode(std::string_view);

}  // namespace cmst::search
