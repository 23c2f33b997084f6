#include "geometry/terrain.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>

namespace cmst::geometry {
namespace {

/// The zones that hold a point which moves along a line, just beside it.
class Bank {
 public:
  explicit Bank(bool bordered) : borders_(bordered ? 0 : 1) {}

  void pass_edge(int zone, bool border) {
    const auto found = std::ranges::find(zones_, zone);
    const bool enters = found == zones_.end();
    (border ? borders_ : obstacles_) += enters ? 1 : -1;
    if (enters) {
      zones_.push_back(zone);
    } else {
      zones_.erase(found);
    }
  }

  bool inside() const { return obstacles_ == 0 && borders_ > 0; }
  bool outside() const { return obstacles_ == 0 && borders_ == 0; }
  const auto& zones() const { return zones_; }

 private:
  boost::container::small_vector<int, 4> zones_;
  int borders_;
  int obstacles_ = 0;
};

template <class Visit>
void for_each_side(const std::vector<Node>& ring, Visit visit) {
  for (std::size_t i = 0; i < ring.size(); ++i) visit(ring[i], ring[(i + 1) % ring.size()]);
}

// Where two borders cross, their union has a corner. If that is no node, the nodes around it serve.
void add_crossings(const std::vector<Node>& one, const std::vector<Node>& other,
                   std::vector<Corner>& corners) {
  for_each_side(one, [&](Node a, Node b) {
    for_each_side(other, [&](Node c, Node d) {
      if (!segments_cross(a, b, c, d)) return;
      for (int up = 0; up < 4; ++up) {
        const Node at = between(a, b, meeting(a, b, c, d), up % 2 == 1, up / 2 == 1);
        if (std::ranges::count(corners, at, &Corner::at) == 0) corners.push_back({at, at, at});
      }
    });
  });
}

}  // namespace

Terrain::Terrain(const std::vector<Zone>& zones, const Lattice& lattice) {
  for (const Zone& zone : zones) {
    Outline& outline = outlines_.emplace_back(Outline{zone.border, {}, {}, {}});
    borders_ += zone.border ? 1 : 0;
    std::vector<Node>& nodes = outline.nodes;
    for (const Point& corner : zone.corners) nodes.push_back(lattice.node(corner));
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    if (nodes.empty()) continue;
    if (nodes.size() > 1 && nodes.front() == nodes.back()) nodes.pop_back();
    outline.low = outline.high = nodes[0];
    for (const Node& node : nodes) {
      outline.low = {std::min(outline.low.x, node.x), std::min(outline.low.y, node.y)};
      outline.high = {std::max(outline.high.x, node.x), std::max(outline.high.y, node.y)};
    }
  }
}

// Cuts the segment where outlines meet it, and shows the banks of each stretch in turn, until
// `visit` returns false. A line that is moved left by next to nothing meets no corner, and crosses
// exactly the edges that have one end strictly to the left; likewise on the right.
template <class Visit>
void Terrain::for_each_stretch(Node from, Node to, Visit visit) const {
  struct Cut {
    Fraction at;
    int zone;
    bool left;
    bool right;
  };
  Bank left(borders_ > 0);
  Bank right(borders_ > 0);
  const auto pass = [&](const Cut& cut) {
    if (cut.left) left.pass_edge(cut.zone, outlines_[cut.zone].border);
    if (cut.right) right.pass_edge(cut.zone, outlines_[cut.zone].border);
  };
  std::vector<Cut> cuts;
  for (int zone = 0; zone < std::ssize(outlines_); ++zone) {
    const auto& [border, nodes, low, high] = outlines_[zone];
    if (nodes.empty() || std::max(from.x, to.x) < low.x || std::min(from.x, to.x) > high.x ||
        std::max(from.y, to.y) < low.y || std::min(from.y, to.y) > high.y) {
      continue;
    }
    Node last = nodes.back();
    int was = side(from, to, last);
    for (const Node& node : nodes) {
      const int is = side(from, to, node);
      if (is != was) {
        const Cut cut{meeting(from, to, last, node), zone, is > 0 || was > 0, is < 0 || was < 0};
        if (cut.at.above <= 0) {
          pass(cut);
        } else if (cut.at.above < cut.at.below) {
          cuts.push_back(cut);
        }
      }
      last = node;
      was = is;
    }
  }
  if (!visit(left, right)) return;
  std::sort(cuts.begin(), cuts.end(), [](const Cut& a, const Cut& b) { return a.at < b.at; });
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    pass(cuts[i]);
    if ((i + 1 == cuts.size() || cuts[i].at < cuts[i + 1].at) && !visit(left, right)) return;
  }
}

// The edges through the point part its surroundings into wedges, each of which is a bank of one.
Placement Terrain::place(Node point) const {
  std::vector<Node> headings{{point.x + 1, point.y}};
  for (const Outline& outline : outlines_) {
    for_each_side(outline.nodes, [&](Node a, Node b) {
      if (on_segment(a, b, point)) headings.insert(headings.end(), {a, b});
    });
  }
  std::erase(headings, point);
  bool inside = false;
  bool outside = false;
  int obstacle = -1;
  for (const Node& heading : headings) {
    for_each_stretch(point, heading, [&](const Bank& left, const Bank& right) {
      inside = inside || left.inside() || right.inside();
      outside = outside || left.outside() || right.outside();
      for (const int zone : left.zones()) obstacle = outlines_[zone].border ? obstacle : zone;
      return false;
    });
  }
  if (inside) return {};
  if (outside) return {Placement::Kind::kOutsideBorder};
  return {Placement::Kind::kInObstacle, obstacle};
}

// A route stays outside for as long as it can, since it may still enter later.
Stage Terrain::walk(Node from, Node to, Stage stage) const {
  if (from == to) return stage;
  for_each_stretch(from, to, [&](const Bank& left, const Bank& right) {
    if (stage == Stage::kOutside && (left.outside() || right.outside())) return true;
    stage = left.inside() || right.inside() ? Stage::kInside : Stage::kBlocked;
    return stage == Stage::kInside;
  });
  return stage;
}

std::vector<Corner> Terrain::corners() const {
  std::vector<Corner> corners;
  for (std::size_t zone = 0; zone < outlines_.size(); ++zone) {
    const std::vector<Node>& nodes = outlines_[zone].nodes;
    const bool joined = outlines_[zone].border && borders_ > 1;
    for (std::size_t i = 0, count = nodes.size(); i < count; ++i) {
      const Node at = nodes[i];
      corners.push_back(joined
                            ? Corner{at, at, at}
                            : Corner{at, nodes[(i + count - 1) % count], nodes[(i + 1) % count]});
    }
    for (std::size_t other = 0; joined && other < zone; ++other) {
      if (outlines_[other].border) add_crossings(nodes, outlines_[other].nodes, corners);
    }
  }
  return corners;
}

}  // namespace cmst::geometry
