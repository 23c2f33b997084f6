#include "lp/columns/qarb_table.hpp"

namespace cmst::lp {
namespace {

constexpr int kLanes = 4;

}  // namespace

QArbTable::QArbTable(const Network& network, Instructions instructions)
    : instructions_(instructions),
      strings_(network.most_children() <= 1),
      top_(network.top_level()),
      width_((network.size() + kLanes - 1) / kLanes * kLanes),
      weight_(network.weights().of.begin(), network.weights().of.end()),
      branch_(at(top_ + 1, 0), kInfinity),
      branch_head_(branch_.size()),
      children_(branch_.size(), 0.0),
      below_(network.size(), kInfinity) {}

double QArbTable::work_for(const Network& network, double arcs) {
  const double levels = network.top_level();
  return levels * (3 * arcs + (0.12 * levels + 20) * network.size());
}

// One term of a min-plus convolution, for all vertices at once: lowers `out` to the least sum of
// a's j-th line and b's (j * b_step)-th. Two lines at a time halve the traffic to `out`.
void QArbTable::convolve(double* out, const double* a, const double* b, int b_step,
                         int count) const {
  const std::ptrdiff_t width = width_;
  vectorised(instructions_, [=] {
    for (int j = 0; j < count; j += 2) {
      const int next = std::min(j + 1, count - 1);
      const double* a0 = a + j * width;
      const double* a1 = a + next * width;
      const double* b0 = b + j * b_step * width;
      const double* b1 = b + next * b_step * width;
      for (int v = 0; v < width; ++v) {
        const double held = out[v];
        out[v] = std::min(held, std::min(a0[v] + b0[v], a1[v] + b1[v]));
      }
    }
  });
}

Step QArbTable::first_branch(Vertex v, int level) const {
  int j = strings_ ? level : 1;
  while (j < level && branch_[at(j, v)] + branches(v, level - j) != branches(v, level)) ++j;
  return {v, branch_head_[at(j, v)], j};
}

void QArbTable::trace(Vertex tail, Vertex head, int level, Column& column) const {
  column.push_back({tail, head, level});
  for (int rest = level - weight_[head]; rest > 0;) {
    const Step step = first_branch(head, rest);
    trace(head, step.head, step.level, column);
    rest -= step.level;
  }
}

}  // namespace cmst::lp
