#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "geometry/router.hpp"
#include "heuristic/surcharge.hpp"
#include "rules/detours.hpp"

namespace cmst::detours {

/// What the detours of a changing tree cost, about as a Bender would lay them: each link between
/// terminals keeps the clearance, and each feeder goes around those links too. A trial reroutes
/// only the feeders that a new link touches, and those that had to consider a link that is gone.
class DetourCosts : public heuristic::Surcharge {
 public:
  /// The problem allows detours, and must outlive it.
  explicit DetourCosts(const Problem& problem);

  void follow(const heuristic::Wiring& wiring) override;
  bool settle(heuristic::Wiring& wiring, std::span<const Vertex> focus, double allowance,
              double hope) override;
  Cost cost() const override { return cost_; }
  double work() const override { return work_ + router_.work(); }

 private:
  /// A link between terminals, from its lower end. It has the same course in every tree.
  struct Span {
    Vertex low;
    Vertex high;
    std::vector<geometry::Node> points;
    Cost cost = 0;
    /// Its number in the router, while the tree has it and cables must not cross.
    int cable = -1;
    /// The costs of the feeders that had to consider it.
    Cost blame = 0;
    bool gone = false;
  };
  struct Feeder {
    std::vector<geometry::Node> points;
    Cost cost = 0;
    /// Empty unless it has a cost.
    std::vector<Span*> considered;
  };

  bool take_changes(const heuristic::Wiring& wiring, double allowance);
  bool reroute(const heuristic::Wiring& wiring, Vertex top, double allowance);
  void adopt(const heuristic::Wiring& wiring);
  bool is_affected(const Feeder& feeder) const;
  Span& span_between(Vertex u, Vertex v);
  void set_laid(Span& span, bool laid);

  const Problem& problem_;
  const rules::Detours& rule_;
  geometry::Router router_;
  /// One without cables, for the spans.
  geometry::Router open_router_;
  /// What extra length costs on a link and on a feeder, and what a cable without a way does.
  double link_rate_;
  double feeder_rate_;
  Cost lost_;
  std::unordered_map<std::uint64_t, Span> spans_;
  std::vector<Span*> span_of_cable_;

  Parents parent_;
  /// Each terminal has one of the two.
  std::vector<Span*> span_above_;
  std::vector<Feeder> feeders_;
  /// The terminals at the feeders.
  std::vector<Vertex> tops_;
  Cost cost_ = 0;
  double work_ = 0;

  // The trial in hand.
  std::vector<Vertex> changed_;
  std::vector<Span*> gone_;
  std::vector<Span*> come_;
  std::vector<Vertex> to_reroute_;
  std::vector<Feeder> rerouted_;
  Cost rise_ = 0;
};

}  // namespace cmst::detours
