#include "lp/root.hpp"

#include <algorithm>
#include <utility>

#include "lp/auto_choice.hpp"

namespace cmst::lp {

bool Root::refresh() {
  auto primer = effort_.host->primer();
  if (!primer || primer == primer_) return false;
  primer_ = std::move(primer);
  state_ = decode_primer(network_, *primer_);
  return true;
}

void Root::prepare(Cost bound) {
  refresh();
  if (state_) return;
  const Choice choice = first_choice(network_, method_, bound, effort_.host->cutoff());
  const Domain everything{choice.formulation, std::make_shared<Arcs>(network_), nullptr};
  state_ = {{everything, first_layout(network_), 0}, choice.final};
  announce(choice.reason);
}

// A kill then loses a few seconds of the root at most, and a stop nothing.
void Root::keep(const Relaxation& relaxation) {
  state_->start = relaxation.save();
  const double pause = std::clamp(published_at_ / 10, 2e8, 2e9);
  if (effort_.work > published_at_ + pause || effort_.host->stopping()) publish();
}

void Root::finish() {
  state_->finished = true;
  publish();
}

void Root::switch_to_subtrees() {
  state_->chosen = true;
  state_->start.domain.formulation = Formulation::kSubtrees;
  state_->start.layout = first_layout(network_);
  announce("a short try with cut did not finish");
}

void Root::announce(const std::string& reason) const {
  if (method_ == Method::kAuto) effort_.host->announce(on_arcs() ? "cut" : "price", reason);
}

void Root::publish() {
  published_at_ = effort_.work;
  effort_.host->publish(encode_primer(network_, *state_));
  primer_ = effort_.host->primer();
}

}  // namespace cmst::lp
