#include "search/codec.hpp"

#include "rules/cables.hpp"
#include "search/archive.hpp"

namespace cmst::search {

#define CMST_FIELDS(Type, ...)             \
  template <class Archive>                 \
  void fields(Archive& archive, Type& x) { \
    archive(__VA_ARGS__);                  \
  }

// Checkpoints hold these: a change to any of them is a new version of the format.
CMST_FIELDS(Tree, x.parent, x.cost)
CMST_FIELDS(Prefix, x.decisions, x.bound, x.share)
CMST_FIELDS(Milestone, x.seconds, x.bound, x.cost)
CMST_FIELDS(Announcement, x.algorithm, x.reason)
CMST_FIELDS(State, x.incumbent, x.bound, x.nodes, x.seconds, x.announcement, x.history, x.open,
            x.warm_start)
CMST_FIELDS(Identity::Option, x.name, x.value)
CMST_FIELDS(Identity, x.instance, x.cost_decimals, x.vertices, x.fingerprint, x.options)
CMST_FIELDS(Checkpoint, x.identity, x.state)
CMST_FIELDS(geometry::Point, x.x, x.y)
CMST_FIELDS(Detour, x.link.parent, x.link.child, x.bends)
CMST_FIELDS(DetourRecord, x.cutoff, x.detours, x.relaxed)

// These only travel between the ranks of one job.
CMST_FIELDS(RuleCode, x.name, x.whole, x.real)
CMST_FIELDS(WorkerSettings, x.list_open, x.metered, x.gap, x.workers, x.cutoff, x.target,
            x.certifying, x.work, x.threads)
CMST_FIELDS(Job, x.problem, x.engine_settings, x.worker_settings, x.memory_limit)
CMST_FIELDS(Outlook, x.bound, x.prefixes, x.share, x.head, x.backlog)
CMST_FIELDS(NewTree, x.tree, x.tree.detours, x.source, x.relaxed)
CMST_FIELDS(NewWarmStart, x.warm_start)
CMST_FIELDS(NodeGrant, x.until)
CMST_FIELDS(WorkRequest, x.count)
CMST_FIELDS(RollCall, x.list_open, x.idle)
CMST_FIELDS(ProofRecords, x.bytes)
CMST_FIELDS(Dismissal, x.exit_code)
CMST_FIELDS(OutOfMemory, x.rank, x.limit)
CMST_FIELDS(Failure, x.message, x.bad_input)
CMST_FIELDS(Envelope<ToWorker>, x.worker, x.except, x.message)
CMST_FIELDS(Envelope<ToMaster>, x.worker, x.message)

#undef CMST_FIELDS

template <class Archive>
void fields(Archive& archive, Assignment& x) {
  archive(x.prefixes, x.afresh, x.idle, x.abandon);
  for (Prefix& prefix : x.prefixes) archive(prefix.warm_start);
}

template <class Archive>
void fields(Archive& archive, Report& x) {
  archive(x.assignments, x.nodes, x.outlook, x.open, x.roll_calls, x.last, x.donated, x.replaces,
          x.statistics.root_bound, x.cpu_seconds);
  for (Prefix& prefix : x.donated) archive(prefix.warm_start);
  for (PhaseTotals& p : x.statistics.phases) archive(p.seconds, p.work, p.calls, p.count);
}

// Sites go as their coordinates, a list as each vertex's edges to lower ones and then -1, and a
// matrix as its lower triangle, with -1 for an absent edge.
void fields(Encoder& out, Problem& problem) {
  std::vector<RuleCode> codes;
  for (const RulePtr& rule : problem.rules()) codes.push_back(rule->code());
  out(problem.roots(), codes, problem.demands(), problem.capacity(),
      static_cast<int>(problem.form()));
  if (const geometry::Metric* sites = problem.sites()) {
    out(static_cast<int>(sites->kind()), problem.scale());
    for (const geometry::Point& point : sites->coordinates()) out(point.x, point.y);
    out(problem.survey() ? problem.survey()->code() : std::vector<RuleCode>());
    return;
  }
  for (Vertex u = 1; u < problem.size(); ++u) {
    if (problem.form() == Problem::Form::kMatrix) {
      for (Vertex v = 0; v < u; ++v) out(problem.has_edge(u, v) ? problem.cost(u, v) : -1);
      continue;
    }
    problem.for_each_edge(u, [&](Vertex v, Cost cost) {
      if (v < u) out(v, cost);
    });
    out(kNoVertex);
  }
}

namespace {

Problem decode_plain_problem(Decoder& in) {
  const auto demands = in.next<std::vector<Load>>();
  const auto capacity = in.next<Load>();
  const auto form = static_cast<Problem::Form>(in.next<int>());
  if (form == Problem::Form::kSites) {
    const auto kind = static_cast<geometry::Metric::Kind>(in.next<int>());
    const auto scale = in.next<double>();
    std::vector<geometry::Point> points(demands.size());
    for (geometry::Point& point : points) in(point.x, point.y);
    const auto survey = in.next<std::vector<RuleCode>>();
    return {demands,
            capacity,
            {kind, std::move(points)},
            scale,
            survey.empty() ? nullptr : Survey::from_code(survey)};
  }
  if (form == Problem::Form::kEdges) {
    std::vector<Problem::Edge> edges;
    for (Vertex u = 1; u < std::ssize(demands); ++u) {
      for (auto v = in.next<Vertex>(); v != kNoVertex; v = in.next<Vertex>()) {
        edges.push_back({u, v, in.next<Cost>()});
      }
    }
    return {demands, capacity, edges};
  }
  Problem matrix(demands, capacity);
  for (Vertex u = 1; u < matrix.size(); ++u) {
    for (Vertex v = 0; v < u; ++v) {
      if (const auto cost = in.next<Cost>(); cost >= 0) matrix.set_cost(u, v, cost);
    }
  }
  return matrix;
}

}  // namespace

void fields(Decoder& in, Problem& problem) {
  const auto roots = in.next<int>();
  const auto codes = in.next<std::vector<RuleCode>>();
  problem = decode_plain_problem(in);
  problem.set_roots(roots);
  for (const RuleCode& code : codes) problem.add_rule(rules::from_code(code, problem.survey()));
}

template <class T>
std::string encode(const T& value) {
  Encoder out;
  out(value);
  return std::move(out.bytes);
}

template <class T>
T decode(std::string_view bytes) {
  Decoder in(bytes);
  T value = in.next<T>();
  in.require_end();
  return value;
}

template std::string encode(const ToWorker&);
template std::string encode(const ToMaster&);
template std::string encode(const Envelope<ToWorker>&);
template std::string encode(const Envelope<ToMaster>&);
template std::string encode(const Checkpoint&);
template std::string encode(const DetourRecord&);
template ToWorker decode(std::string_view);
template ToMaster decode(std::string_view);
template Envelope<ToWorker> decode(std::string_view);
template Envelope<ToMaster> decode(std::string_view);
template Checkpoint decode(std::string_view);
template DetourRecord decode(std::string_view);

}  // namespace cmst::search
