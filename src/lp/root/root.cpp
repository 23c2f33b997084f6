#include "lp/root/root.hpp"

#include <algorithm>
#include <utility>

#include "lp/root/first_columns.hpp"
#include "lp/root/limits.hpp"
#include "lp/stored/stored_ascent.hpp"

namespace cmst::lp {
namespace {

// The root is published after each tenth more of work, within these limits. A kill then loses a few
// seconds of it at most, and a stop nothing.
constexpr double kPartBetweenPrimers = 0.1;
constexpr double kLeastPause = 2e8;
constexpr double kLongestPause = 2e9;

}  // namespace

bool Root::refresh() {
  auto primer = effort_.host->warm_start();
  if (!primer || primer == primer_ || holds_ascent(*primer)) return false;
  primer_ = std::move(primer);
  state_ = decode_primer(network_, *primer_);
  return true;
}

Ascent* Root::ascent() {
  refresh();
  if (state_ || ascent_over_) return nullptr;
  if (ascent_) return ascent_.get();
  const auto primer = effort_.host->warm_start();
  ascent_over_ = !primer && (method_ == Method::kCut || network_.terminals() <= ascent_above_ ||
                             !tables_fit(network_));
  if (ascent_over_) return nullptr;
  if (method_ == Method::kAuto)
    effort_.host->announce("price", "there are many terminals, so a Lagrangian bound comes first");
  Parents tree = effort_.host->incumbent().parent;
  if (!network_.canonical()) {
    unruled_ = std::make_unique<Unruled>(network_.problem());
    tree = unruled_->contraction.contract(tree);
  }
  const Network& network = unruled_ ? unruled_->network : network_;
  ascent_ = std::make_unique<Ascent>(
      network, effort_, random_,
      primer ? decode_ascent(network, *primer) : first_multipliers(network, tree));
  return ascent_.get();
}

void Root::keep_ascent() {
  if (publishing_due()) publish(encode_ascent(ascent_->multipliers()));
}

void Root::end_ascent() {
  publish(encode_ascent(ascent_->multipliers()));
  ascent_over_ = true;
  if (unruled_ || !has_program()) ascent_.reset();
}

bool Root::has_program() {
  if (state_ || method_ == Method::kCut) return true;
  if (!program_fits_) program_fits_ = arcs_fit(network_);
  return *program_fits_;
}

void Root::prepare() {
  refresh();
  if (state_) return;
  const Domain everything{Formulation::kArcs, std::make_shared<Arcs>(network_), nullptr};
  const bool arcs_only = method_ == Method::kCut || !tables_fit(network_);
  state_ = {{everything, first_layout(network_)}, false};
  // Arcs know nothing of loads.
  const bool no_contest = method_ != Method::kAuto || arcs_only || network_.needs_loads();
  if (no_contest && !arcs_only) switch_formulation();
  if (no_contest) settle();
}

void Root::keep(const Relaxation& relaxation) {
  state_->start = relaxation.save();
  if (publishing_due()) publish_program();
}

void Root::finish() {
  state_->finished = true;
  publish_program();
}

void Root::switch_formulation() {
  if (!rival_) rival_ = on_subtrees(network_, start().domain.arcs, ascent_.get());
  std::swap(state_->start, *rival_);
  ascent_.reset();
}

void Root::settle() {
  state_->chosen = true;
  rival_.reset();
}

void Root::announce() const {
  if (method_ != Method::kAuto) return;
  if (!state_) return effort_.host->announce("heuristic", "no better bound fits at this size");
  const char* reason =
      on_trial() ? "it is its turn in a contest" : "it is the one that suits this instance";
  effort_.host->announce(on_arcs() ? "cut" : "price", reason);
}

bool Root::publishing_due() const {
  const double pause = std::clamp(kPartBetweenPrimers * published_at_, kLeastPause, kLongestPause);
  return effort_.work > published_at_ + pause || effort_.host->stopping();
}

void Root::publish_program() {
  RootState state{start(), true, state_->finished};
  if (on_trial() && on_arcs() != favours_arcs_) {
    state = {rival_ ? *rival_ : on_subtrees(network_, start().domain.arcs, nullptr), true, false};
  }
  publish(encode_primer(network_, state));
}

void Root::publish(search::WarmStart primer) {
  published_at_ = effort_.work;
  effort_.host->publish(std::move(primer));
  primer_ = effort_.host->warm_start();
}

}  // namespace cmst::lp
