#include "lp/root/memory_plan.hpp"

#include <algorithm>

namespace cmst::lp {
namespace {

// Measured, with the allocator's overhead. A vertex's are those of the heuristic, and a label's
// include its part of the completion bounds.
constexpr double kBytesPerVertex = 800;
constexpr double kBytesPerCell = 40;
constexpr double kBytesPerArc = 50;
constexpr double kBytesPerLabel = 200;

// The arcs and the dynamic program come first, since there is no bound without them.
constexpr double kPartForArcs = 0.7;
// Of what they leave. The rest is for the LP, its cuts and the caches.
constexpr double kPartForNodesAndLabels = 0.8;
constexpr double kUsualPartForNodes = 0.25;
constexpr double kMostPartForNodes = 0.6;

// An enumeration may run to so many times Parameters::pool_labels; see labels_to_give_up.
constexpr double kLabelsPerAimedLabel = 1.5;
// The least that both parameters allow.
constexpr double kLeastLabels = 1e5;

}  // namespace

MemoryPlan::MemoryPlan(const Network& network, const Settings& settings) {
  const double n = network.size();
  const double bytes =
      std::max(static_cast<double>(settings.memory_bytes) - kBytesPerVertex * n, 0.0);
  table_bytes = bytes;
  cells = bytes / kBytesPerCell;
  arcs = kPartForArcs * bytes / kBytesPerArc;
  const double tables = kBytesPerArc * n * n + kBytesPerCell * n * network.top_level();
  const double spare = std::max(bytes - tables, (1 - kPartForArcs) * bytes);
  const auto part = [spare](double share) { return static_cast<std::int64_t>(share * spare); };
  node_bytes = std::min(settings.node_memory_bytes.value_or(part(kUsualPartForNodes)),
                        part(kMostPartForNodes));
  label_bytes = part(kPartForNodesAndLabels) - node_bytes;
}

search::Parameters MemoryPlan::limit_labels(search::Parameters parameters) const {
  const double labels = static_cast<double>(label_bytes) / kBytesPerLabel;
  parameters.pricing_labels = std::min(parameters.pricing_labels, std::max(labels, kLeastLabels));
  parameters.pool_labels =
      std::min(parameters.pool_labels, std::max(labels / kLabelsPerAimedLabel, kLeastLabels));
  return parameters;
}

}  // namespace cmst::lp
