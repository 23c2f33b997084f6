#include "solve/contracting_engine.hpp"

#include <utility>

namespace cmst {
namespace {

/// The engine to its host, and the host to the inner engine.
class ContractingEngine : public search::Engine, private search::Host {
 public:
  ContractingEngine(const Problem& problem, const EngineMaker& make_inner)
      : contraction_(problem), inner_(make_inner(contraction_)) {}

  void add(search::Prefix prefix) override { inner_->add(std::move(prefix)); }
  void abandon() override { inner_->abandon(); }
  bool busy() const override { return inner_->busy(); }
  void step(search::Host& host, std::int64_t max_nodes) override {
    outer_ = &host;
    inner_->step(*this, max_nodes);
  }
  bool assist(search::Host& host) override {
    outer_ = &host;
    return inner_->assist(*this);
  }
  std::vector<search::Prefix> open() const override { return inner_->open(); }
  search::Outlook outlook() const override { return inner_->outlook(); }
  std::vector<search::Prefix> donate(int count) override { return inner_->donate(count); }
  std::int64_t nodes() const override { return inner_->nodes(); }
  search::Statistics statistics() const override { return inner_->statistics(); }
  double elapsed() const override { return inner_->elapsed(); }

 private:
  Cost cutoff() const override { return outer_->cutoff(); }
  Cost best_cost() const override { return outer_->best_cost(); }
  Tree incumbent() const override {
    const Tree whole = outer_->incumbent();
    if (!whole.exists()) return {};
    Tree tree{contraction_.contract(whole.parent)};
    tree.cost = check_tree(contraction_.plain(), tree.parent).cost;
    // A user's tree may hang a subtree on a farther root.
    if (tree.cost < whole.cost) outer_->offer(contraction_.expand(tree.parent), "nearer root");
    return tree;
  }
  void offer(const Parents& parent, std::string_view source) override {
    outer_->offer(contraction_.expand(parent), source);
  }
  bool stopping() const override { return outer_->stopping(); }
  int waiting() const override { return outer_->waiting(); }
  int searching() const override { return outer_->searching(); }
  void sync() override { outer_->sync(); }
  int hands() const override { return outer_->hands(); }
  void share(int count, const search::Task& task) override { outer_->share(count, task); }
  std::shared_ptr<const search::WarmStart> warm_start() const override {
    return outer_->warm_start();
  }
  void publish(search::WarmStart start) override { outer_->publish(std::move(start)); }
  void replace(const std::vector<search::Prefix>& prefixes) override { outer_->replace(prefixes); }
  bool can_replace() const override { return outer_->can_replace(); }
  bool certifying() const override { return outer_->certifying(); }
  void record(std::string_view bytes) override { outer_->record(bytes); }
  void announce(std::string_view algorithm, std::string_view reason) override {
    outer_->announce(algorithm, reason);
  }
  void give_up() override { outer_->give_up(); }

  Contraction contraction_;
  std::unique_ptr<search::Engine> inner_;
  search::Host* outer_ = nullptr;
};

}  // namespace

std::unique_ptr<search::Engine> make_contracting_engine(const Problem& problem,
                                                        const EngineMaker& make_inner) {
  return std::make_unique<ContractingEngine>(problem, make_inner);
}

}  // namespace cmst
