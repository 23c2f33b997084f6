#include "geometry/crossings.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "geometry/contact.hpp"

namespace cmst::geometry {

int CrossingCounter::learn(const Polyline& course) {
  const int cable = static_cast<int>(cables_.size());
  cables_.push_back({course, cable});
  laid_.push_back(0);
  if (!course.has_length()) return cable;
  for (const int cell : grid_.cells(course)) {
    for (const int other : in_cell_[cell]) {
      if (std::exchange(cables_[other].compared, cable) != cable) compare(cable, other);
    }
    in_cell_[cell].push_back(cable);
    ++entries_;
  }
  return cable;
}

void CrossingCounter::compare(int first, int second) {
  constexpr std::size_t kEntriesPerBond = 2 + sizeof(Bond) / sizeof(int);
  const auto [cross, ties] = contact(cables_[first].course, cables_[second].course);
  if (cross) {
    cables_[first].rivals.push_back(second);
    cables_[second].rivals.push_back(first);
    entries_ += 2;
  }
  const auto number = [&](const Passage& passage) {
    return choice_of(passage.cable == 0 ? first : second, passage.site);
  };
  for (const Tie& tie : ties) {
    for (const int cable : {first, second})
      cables_[cable].bonds.push_back(static_cast<int>(bonds_.size()));
    bonds_.push_back({{number(tie.one), tie.other ? number(*tie.other) : kNoChoice},
                      {first, second},
                      tie.opposite});
    entries_ += kEntriesPerBond;
  }
}

int CrossingCounter::choice_of(int cable, Node site) {
  for (const int choice : cables_[cable].choices) {
    if (choices_[choice].site == site) return choice;
  }
  choices_.push_back({site});
  return cables_[cable].choices.emplace_back(static_cast<int>(choices_.size()) - 1);
}

void CrossingCounter::switch_bonds(int cable, bool on) {
  switched_.clear();
  for (const int bond : cables_[cable].bonds) {
    const auto [a, b] = bonds_[bond].cables;
    if (laid_[a == cable ? b : a] > 0) switched_.push_back(bond);
  }
  if (broken_ > 0) broken_ -= count_broken();
  for (const int bond : switched_) {
    for (const int choice : bonds_[bond].choices) {
      if (choice == kNoChoice) continue;
      if (on) {
        choices_[choice].bonds.push_back(bond);
      } else {
        std::erase(choices_[choice].bonds, bond);
      }
    }
  }
  broken_ += count_broken();
}

// Over the choices that hang together with those of the switched bonds.
int CrossingCounter::count_broken() {
  ++searches_;
  reached_.clear();
  int broken = 0;
  for (const int bond : switched_) {
    for (const int choice : bonds_[bond].choices) {
      if (choice != kNoChoice && choices_[choice].seen != searches_)
        broken += count_broken_from(choice);
    }
  }
  return broken;
}

// One choice decides all that are bound to it, so there are two ways to make them. Returns how many
// bonds to a given side the better way breaks, and one more if the choices contradict each other.
int CrossingCounter::count_broken_from(int start) {
  int given[2] = {0, 0};
  bool contradiction = false;
  const auto reach = [&](int choice, bool left) {
    choices_[choice].seen = searches_;
    choices_[choice].left = left;
    reached_.push_back(choice);
  };
  reach(start, true);
  for (std::size_t next = reached_.size() - 1; next < reached_.size(); ++next) {
    const int choice = reached_[next];
    for (const int bond : choices_[choice].bonds) {
      const auto [a, b] = bonds_[bond].choices;
      const int other = a == choice ? b : a;
      const bool left = choices_[choice].left != bonds_[bond].opposite;
      if (other == kNoChoice) {
        ++given[left ? 1 : 0];
      } else if (choices_[other].seen != searches_) {
        reach(other, left);
      } else {
        contradiction |= choices_[other].left != left;
      }
    }
  }
  return std::min(given[0], given[1]) + (contradiction ? 1 : 0);
}

std::vector<int> CrossingCounter::try_to_lay(int cable) {
  lay(cable);
  if (crossings() == 0) return {};
  std::vector<int> suspects;
  if (pairs_ > 0) {
    std::ranges::copy_if(rivals(cable), std::back_inserter(suspects),
                         [&](int rival) { return laid_[rival] > 0; });
    lift(cable);
    return {std::ranges::min(suspects), cable};
  }
  for (const int choice : reached_) {
    for (const int bond : choices_[choice].bonds)
      suspects.insert(suspects.end(), bonds_[bond].cables, bonds_[bond].cables + 2);
  }
  std::sort(suspects.begin(), suspects.end(), std::greater());
  suspects.erase(std::unique(suspects.begin(), suspects.end()), suspects.end());
  std::erase(suspects, cable);

  // Lifts each suspect for good without which there still is a crossing.
  std::vector<int> needed;
  std::vector<int> spared;
  for (const int suspect : suspects) {
    lift(suspect);
    (crossings() == 0 ? needed : spared).push_back(suspect);
    if (crossings() == 0) lay(suspect);
  }
  lift(cable);
  for (const int suspect : spared) lay(suspect);
  std::ranges::reverse(needed);
  needed.push_back(cable);
  return needed;
}

std::vector<std::vector<int>> find_crossings(std::span<const std::vector<Point>> courses) {
  double largest = 0;
  for (const std::vector<Point>& course : courses)
    largest = std::max(largest, largest_coordinate(course));
  const Lattice lattice(largest);
  std::vector<std::vector<Node>> exact;
  std::vector<Node> ends(1);
  for (const std::vector<Point>& course : courses) {
    std::vector<Node>& nodes = exact.emplace_back();
    for (const Point& point : course) nodes.push_back(lattice.node(point));
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    if (nodes.size() < 2) nodes.assign(2, Node{});
    ends.push_back(ends[0] = nodes.back());
  }

  CrossingCounter counter(ends);
  std::vector<std::vector<int>> found;
  for (const std::vector<Node>& nodes : exact) {
    const Polyline course{nodes.front(), {nodes.begin() + 1, nodes.end() - 1}, nodes.back()};
    const bool knotted = touches_itself(course);
    const int cable = counter.learn(knotted ? Polyline{} : course);
    std::vector<int> crossing = knotted ? std::vector{cable} : counter.try_to_lay(cable);
    if (!crossing.empty()) found.push_back(std::move(crossing));
  }
  return found;
}

}  // namespace cmst::geometry
