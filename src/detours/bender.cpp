#include "detours/bender.hpp"

#include <algorithm>
#include <utility>

#include "geometry/contact.hpp"
#include "model/sorting.hpp"

namespace cmst::detours {
namespace {

// Such a polygon's outline is 0.3% longer than its circle.
constexpr int kFineSides = 32;
// A cable that finds no way is laid before all others, and all begins anew, at most so often.
constexpr std::size_t kMostRestarts = 4;
// Up to here it also tries to bend the links around the feeders.
constexpr int kMostForSecondOrder = 60;
// Nanoseconds to test a cable against the others, and to check it as part of a layout.
constexpr double kWorkToLay = 2000;
constexpr double kWorkToCheck = 6000;

bool measures_on_globe(const rules::Detours& rule) {
  return rule.survey().terms().direct->sites()->kind() == geometry::Metric::Kind::kGeodesic;
}

}  // namespace

// The margin covers the rounding of a corner: to a few digits, or to a billionth of a degree.
geometry::Router router_for(const rules::Detours& rule, int sides) {
  const double margin = 1e-4 * rule.clearance() + (measures_on_globe(rule) ? 2e-4 : 0);
  return {rule.routes(), rule.clearance(), sides, margin};
}

Bender::Bender(const Problem& problem)
    : problem_(problem),
      rule_(*rules::detours_of(problem)),
      routes_(rule_.routes()),
      router_(router_for(rule_, kFineSides)) {
  if (measures_on_globe(rule_))
    chart_.emplace(rule_.survey().terms().direct->sites()->coordinates());
  for (Vertex v = 0; v < problem.size(); ++v)
    site_at_.emplace(routes_.nodes()[v], routes_.sites()[v]);
}

Tree Bender::bend(const Parents& parent) {
  work_ += kWorkToLay * problem_.size();
  const Verdict verdict = check_tree(problem_, parent);
  if (verdict.valid()) return {parent, verdict.cost};
  if (verdict.fault != Verdict::Fault::kRule) return {};

  // A ring of one terminal has two cables, which share a course.
  std::vector<Link> links = rules::cables_of(problem_, parent);
  std::sort(links.begin(), links.end());
  links.erase(std::unique(links.begin(), links.end()), links.end());
  // Short links are the harder to bend.
  sort_rising(links, [&](Link link) { return routes_.length(link.parent, link.child); });
  const auto is_feeder = [&](Link link) { return problem_.is_root(link.parent); };
  Tree best;
  for (const bool feeders_first : {false, true}) {
    if (feeders_first && (!rule_.uncrossed() || problem_.size() > kMostForSecondOrder)) break;
    sort_rising(links, [&](Link link) { return is_feeder(link) != feeders_first ? 1 : 0; });
    std::vector<Cable> cables;
    cables.reserve(links.size());
    for (const Link link : links) cables.push_back({link});
    std::size_t in_turn =
        links.size() - (feeders_first ? 0 : std::ranges::count_if(links, is_feeder));
    for (std::size_t restarts = 0; restarts <= kMostRestarts; ++restarts) {
      const std::optional<std::size_t> stuck = lay_all(cables, in_turn);
      if (!stuck) {
        if (Tree layout = layout_of(parent, cables); layout.cost < best.cost)
          best = std::move(layout);
      }
      if (!stuck || *stuck == 0) break;
      const auto place = cables.begin() + static_cast<std::ptrdiff_t>(*stuck);
      std::rotate(cables.begin(), place, place + 1);
      if (*stuck >= in_turn) ++in_turn;
    }
  }
  return best;
}

// The first so many cables go in turn, each around those before it. The others first find their
// ways around these alone. Returns the place of a cable that finds no way.
std::optional<std::size_t> Bender::lay_all(std::vector<Cable>& cables, std::size_t in_turn) {
  for (const int cable : std::exchange(in_router_, {})) router_.lift(cable);
  counter_.emplace(routes_.nodes());
  in_counter_.clear();
  for (std::size_t i = 0; i < cables.size(); ++i) {
    if (!find_course(cables[i]) || (i < in_turn && !try_to_lay(cables[i], true))) return i;
  }
  // A polygon's corner may push a detour across a straight feeder, which then has the shorter way
  // around it. So the detours go first.
  std::vector<Cable> rest(cables.begin() + static_cast<std::ptrdiff_t>(in_turn), cables.end());
  sort_rising(
      rest, [&](const Cable& cable) { return cable.bends == shortest_bends(cable.link) ? 1 : 0; });
  std::ranges::move(rest, cables.begin() + static_cast<std::ptrdiff_t>(in_turn));
  for (std::size_t i = in_turn; i < cables.size(); ++i) {
    if (!try_to_lay(cables[i], true) && !(find_course(cables[i]) && try_to_lay(cables[i], true)))
      return i;
  }
  return std::nullopt;
}

bool Bender::find_course(Cable& cable) {
  const auto [u, v] = cable.link;
  const double clearance = rule_.clearance(cable.link);
  cable.bends = shortest_bends(cable.link);
  if (!routes_.site_within(u, v, clearance) && try_to_lay(cable, false)) return true;
  auto course = router_.find(u, v, rule_.most_extra(cable.link), clearance > 0);
  if (course) cable.bends = std::move(course->bends);
  return course.has_value();
}

bool Bender::try_to_lay(const Cable& cable, bool for_good) {
  if (!rule_.uncrossed()) return true;
  work_ += kWorkToLay;
  const auto [u, v] = cable.link;
  const geometry::Polyline course{routes_.nodes()[u], in_counter_.emplace_back(cable.bends),
                                  routes_.nodes()[v]};
  if (touches_itself(course)) return false;
  const int number = counter_->learn(course);
  counter_->lay(number);
  const bool free = counter_->crossings() == 0;
  if (free && for_good) {
    in_router_.push_back(router_.lay(u, cable.bends, v));
  } else {
    counter_->lift(number);
  }
  return free;
}

Bender::Bends Bender::shortest_bends(Link link) const {
  const std::span<const geometry::Node> bends = routes_.polyline(link.parent, link.child).bends;
  return link.parent < link.child ? Bends(bends.begin(), bends.end())
                                  : Bends(bends.rbegin(), bends.rend());
}

Tree Bender::layout_of(const Parents& parent, const std::vector<Cable>& cables) {
  work_ += kWorkToCheck * problem_.size();
  Tree layout{parent};
  for (const auto& [link, bends] : cables) {
    if (bends == shortest_bends(link)) continue;
    Detour& detour = layout.detours.emplace_back(Detour{link, {}});
    for (const geometry::Node& bend : bends) detour.bends.push_back(point_of(bend));
  }
  sort_rising(layout.detours, &Detour::link);
  const Verdict verdict = rules::check_layout(problem_, layout);
  layout.cost = verdict.cost;
  return verdict.valid() ? layout : Tree{};
}

// A point that comes back the same from a file.
geometry::Point Bender::point_of(geometry::Node node) const {
  if (const auto site = site_at_.find(node); site != site_at_.end()) return site->second;
  const geometry::Point point = routes_.lattice().point(node);
  return chart_ ? chart_->point(chart_->place(point)) : point;
}

}  // namespace cmst::detours
