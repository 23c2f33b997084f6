#include "rules/crossing_tally.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "geometry/crossings.hpp"

namespace cmst::rules {
namespace {

// Past this many entries in the counter, some 32 MB, edges that are not in use are forgotten.
constexpr std::size_t kMostEntries = 8'000'000;

// A search tries the same edges again and again, so each stays known to the counter.
class CrossingTally : public Tally {
 public:
  explicit CrossingTally(const geometry::Routes& routes)
      : routes_(routes),
        counter_(routes.nodes()),
        known_at_(routes.sites().size()),
        above_(routes.sites().size()) {}

  void add(Link link, Load /*load*/) override {
    if (counter_.entries() > most_entries_) forget();
    lay(link);
  }
  void remove(Link link, Load /*load*/) override {
    counter_.lift(std::exchange(above_[link.child], {}).cable);
  }
  double excess() const override { return static_cast<double>(counter_.crossings()); }

 private:
  /// The far end of an edge, and the edge's number in the counter.
  struct Known {
    Vertex end = kNoVertex;
    int cable = 0;
  };

  void lay(Link link) {
    const auto [low, high] = std::minmax(link.parent, link.child);
    std::vector<Known>& known = known_at_[high];
    auto edge = std::ranges::find(known, low, &Known::end);
    if (edge == known.end())
      edge = known.insert(edge, {low, counter_.learn(routes_.polyline(low, high))});
    above_[link.child] = {link.parent, edge->cable};
    counter_.lay(edge->cable);
  }

  void forget() {
    counter_ = geometry::CrossingCounter(routes_.nodes());
    for (auto& known : known_at_) known.clear();
    for (Vertex v = 0; v < std::ssize(above_); ++v) {
      if (above_[v].end != kNoVertex) lay({above_[v].end, v});
    }
    most_entries_ = std::max(kMostEntries, 2 * counter_.entries());
  }

  const geometry::Routes& routes_;
  geometry::CrossingCounter counter_;
  /// The known edges by their higher end, and each vertex's link to its parent.
  std::vector<std::vector<Known>> known_at_;
  std::vector<Known> above_;
  std::size_t most_entries_ = kMostEntries;
};

}  // namespace

std::unique_ptr<Tally> crossing_tally(const geometry::Routes& routes) {
  return std::make_unique<CrossingTally>(routes);
}

}  // namespace cmst::rules
