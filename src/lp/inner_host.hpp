#pragma once

#include <memory>

#include "search/engine.hpp"

namespace cmst::lp {

/// The host of a search inside another, as for a region. It keeps its trees to itself, and passes
/// on only the outer host's wish to be let in or to stop.
class InnerHost : public search::Host {
 public:
  InnerHost(const Problem& problem, Tree& best, search::Host& outer)
      : problem_(problem), best_(best), outer_(outer) {}

  Cost cutoff() const override { return best_.cost; }
  Tree incumbent() const override { return best_; }
  void offer(const Parents& parent, std::string_view /*source*/) override {
    const Verdict verdict = check_tree(problem_, parent);
    if (verdict.valid() && verdict.cost < best_.cost) best_ = {parent, verdict.cost};
  }
  bool stopping() const override { return outer_.stopping(); }
  void sync() override { outer_.sync(); }
  std::shared_ptr<const search::WarmStart> warm_start() const override { return nullptr; }
  void publish(search::WarmStart /*primer*/) override {}
  void announce(std::string_view /*algorithm*/, std::string_view /*reason*/) override {}
  void give_up() override {}

 private:
  const Problem& problem_;
  Tree& best_;
  search::Host& outer_;
};

}  // namespace cmst::lp
