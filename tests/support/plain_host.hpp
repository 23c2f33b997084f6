#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

#include "search/engine.hpp"

namespace cmst::test {

/// The least host with which an engine runs on its own.
class PlainHost : public search::Host {
 public:
  explicit PlainHost(const Problem& problem) : problem_(problem) {}

  Cost cutoff() const override { return best.cost; }
  Tree incumbent() const override { return best; }
  void offer(const Parents& parent, std::string_view /*source*/) override {
    const Verdict verdict = check_tree(problem_, parent);
    if (!verdict.valid()) throw std::logic_error("an engine offered an invalid tree");
    if (verdict.cost < best.cost) best = {parent, verdict.cost};
  }
  bool stopping() const override { return stopped; }
  void sync() override {}
  std::shared_ptr<const search::WarmStart> warm_start() const override { return published; }
  void publish(search::WarmStart start) override {
    published = std::make_shared<const search::WarmStart>(std::move(start));
  }
  void announce(std::string_view algorithm, std::string_view /*reason*/) override {
    announced = algorithm;
  }
  void give_up() override { stopped = true; }

  /// Searches under the prefix to the end, and returns the best cost.
  Cost search(search::Engine& engine, search::Prefix prefix = {}) {
    engine.add(std::move(prefix));
    while (engine.busy() && !stopping()) engine.step(*this, 1 << 20);
    return best.cost;
  }

  Tree best;
  bool stopped = false;
  std::shared_ptr<const search::WarmStart> published;
  std::string announced;

 private:
  const Problem& problem_;
};

}  // namespace cmst::test
