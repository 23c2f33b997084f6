#include "geometry/contact.hpp"

#include <algorithm>
#include <utility>

namespace cmst::geometry {
namespace {

/// Where a direction leads, seen from a point of a cable.
enum class Heading { kBack, kOnward, kLeft, kRight };

/// A cable at one of its points, with the points before and after; an end lacks one of them.
struct Arms {
  bool passes() const { return back && onward; }

  // Left and right have a meaning only where the cable passes.
  Heading heading(Node to) const {
    const auto along = [&](const std::optional<Node>& arm) {
      return arm && side(at, *arm, to) == 0 && dot(at, *arm, to) > 0;
    };
    if (along(back)) return Heading::kBack;
    if (along(onward)) return Heading::kOnward;
    if (!passes()) return Heading::kLeft;
    const bool left_of_back = side(*back, at, to) > 0;
    const bool left_of_onward = side(at, *onward, to) > 0;
    const bool left = side(*back, at, *onward) > 0 ? left_of_back && left_of_onward
                                                   : left_of_back || left_of_onward;
    return left ? Heading::kLeft : Heading::kRight;
  }

  Node at;
  std::optional<Node> back;
  std::optional<Node> onward;
};

std::optional<Arms> arms_at(const Polyline& cable, Node at) {
  if (at == cable.first) return Arms{at, std::nullopt, cable[1]};
  for (int i = 1; i <= cable.legs(); ++i) {
    if (!on_segment(cable[i - 1], cable[i], at)) continue;
    if (at == cable.last) return Arms{at, cable[i - 1], std::nullopt};
    return Arms{at, cable[i - 1], cable[at == cable[i] ? i + 1 : i]};
  }
  return std::nullopt;
}

/// A truth value: that of a passage, or true without one; the contrary if `negated`.
struct Term {
  std::optional<Passage> passage;
  bool negated = false;
};

Term is_left(Heading heading) { return {std::nullopt, heading != Heading::kLeft}; }

/// Follows the first cable through the points where the second one touches it.
class Walk {
 public:
  void visit(const Arms& first, const Arms& second) {
    if (first.passes()) {
      pass(first, second);
    } else if (second.passes()) {
      end(first, second);
    } else {
      left_.reset();
    }
  }

  Contact finish() && {
    if (contact_.cross) contact_.ties.clear();
    return std::move(contact_);
  }

 private:
  // Both arms of the second cable are on one side of the first; its site stands for a missing arm.
  void pass(const Arms& first, const Arms& second) {
    std::optional<Term> known;
    for (const std::optional<Node>& arm : {second.back, second.onward}) {
      std::optional<Term> left = Term{Passage{0, first.at}};
      if (arm) {
        const Heading heading = first.heading(*arm);
        if (heading == Heading::kOnward) continue;
        left = heading == Heading::kBack ? left_ : is_left(heading);
      }
      equate(known, left);
      if (!known) known = left;
    }
    left_ = known;
  }

  // The first cable's one arm is on the same side of the second cable as its site is.
  void end(const Arms& first, const Arms& second) {
    const Passage site{1, first.at};
    const Heading heading = second.heading(first.back ? *first.back : *first.onward);
    if (heading == Heading::kLeft || heading == Heading::kRight) {
      equate(Term{site}, is_left(heading));
      return;
    }
    // Of two cables that run the same way, each sees the other on a different hand.
    const bool same_way = first.back.has_value() == (heading == Heading::kBack);
    if (first.back) equate(left_, Term{site, same_way});
    left_ = Term{site, same_way};
  }

  void equate(const std::optional<Term>& a, const std::optional<Term>& b) {
    if (!a || !b) return;
    const bool opposite = a->negated != b->negated;
    if (a->passage) {
      contact_.ties.push_back({*a->passage, b->passage, opposite});
    } else if (b->passage) {
      contact_.ties.push_back({*b->passage, std::nullopt, opposite});
    } else {
      contact_.cross |= opposite;
    }
  }

  /// On the stretch that the cables share: whether the second is left of the first, unless free.
  std::optional<Term> left_;
  Contact contact_;
};

// Each stretch that they share, however short, begins and ends at a point of one of them.
Contact walk_along(const Polyline& first, const Polyline& second) {
  Walk walk;
  const auto visit = [&](Node at) {
    if (const auto arms = arms_at(second, at)) walk.visit(*arms_at(first, at), *arms);
  };
  std::vector<Node> inner;
  for (int i = 0; i < first.legs(); ++i) {
    const Node from = first[i];
    const Node to = first[i + 1];
    inner.clear();
    for (int j = 0; j <= second.legs(); ++j) {
      const Node at = second[j];
      if (at != from && at != to && on_segment(from, to, at)) inner.push_back(at);
    }
    std::sort(inner.begin(), inner.end(), [&](Node a, Node b) { return dot(a, from, b) < 0; });
    visit(from);
    for (const Node& at : inner) visit(at);
  }
  visit(first.last);
  return std::move(walk).finish();
}

}  // namespace

Contact contact(const Polyline& first, const Polyline& second) {
  bool touch = false;
  for (int i = 0; i < first.legs(); ++i) {
    const Node a = first[i];
    const Node b = first[i + 1];
    int was = side(a, b, second.first);
    for (int j = 1; j <= second.legs(); ++j) {
      const int is = side(a, b, second[j]);
      if (was * is <= 0) {
        const int ends = side(second[j - 1], second[j], a) * side(second[j - 1], second[j], b);
        if (ends < 0 && was * is < 0) return {true, {}};
        touch = touch || ends <= 0;
      }
      was = is;
    }
  }
  return touch && first.has_length() && second.has_length() ? walk_along(first, second) : Contact{};
}

bool touches_itself(const Polyline& cable) {
  for (int i = 0; i < cable.legs(); ++i) {
    for (int j = 0; j <= cable.legs(); ++j) {
      if (j != i && j != i + 1 && on_segment(cable[i], cable[i + 1], cable[j])) return true;
      if (j < i && segments_cross(cable[i], cable[i + 1], cable[j], cable[j + 1])) return true;
    }
  }
  return false;
}

}  // namespace cmst::geometry
