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

void QArbTable::trace(Vertex tail, Vertex head, int level, Column& column) const {
  column.push_back({tail, head, level});
  for (int rest = level - weight_[head]; rest > 0;) {
    int j = strings_ ? rest : 1;
    while (j < rest &&
           branch_[at(j, head)] + children_[at(rest - j, head)] != children_[at(rest, head)]) {
      ++j;
    }
    trace(head, branch_head_[at(j, head)], j, column);
    rest -= j;
  }
}

}  // namespace cmst::lp
