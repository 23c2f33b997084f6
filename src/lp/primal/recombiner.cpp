#include "lp/primal/recombiner.hpp"

#include <algorithm>
#include <utility>

namespace cmst::lp {
namespace {

// Cuts only steer the dives here, so they end early.
constexpr TailingOff kTailingOff{0.03, 2};
// A dive takes back its last few choices, which is cheap, before it gives up.
constexpr int kBacktracks = 6;
// Cuts take at most this part of a search's work.
constexpr double kForCuts = 0.4;
// Dives after the first vary each subtree's value by up to this part, so that they differ.
constexpr double kDiveNoise = 0.5;
// The archive gives a subtree of few terminals for so much work, and fewer of larger ones.
constexpr double kWorkPerArchivedSubtree = 2e4;
constexpr double kWorkPerPooledStep = 300;

}  // namespace

Recombiner::Recombiner(const Network& network, Effort& effort, Random& random, Guide& guide)
    : network_(network),
      effort_(effort),
      guide_(guide),
      random_(random),
      relaxation_(network, effort, random, nullptr),
      cut_loop_(relaxation_, effort) {}

void Recombiner::round() {
  const Cost before = effort_.host->best_cost();
  guide_.round(relaxation_.solution(), "recombination");
  effort_.count(Phase::kRecombination, effort_.host->best_cost() < before ? 1 : 0);
}

Layout Recombiner::search(const Start& start, const std::vector<Decision>& decisions, double work) {
  const InPhase phase(effort_, Phase::kRecombination);
  const WorkLimit limit(effort_, work);
  relaxation_.load(start, decisions);
  relaxation_.use_pool(start.domain.pool, nullptr);
  {
    const WorkLimit for_cuts(effort_, work * kForCuts);
    const auto after_round = [&] {
      round();
      return true;
    };
    cut_loop_.run({kTailingOff, after_round, nullptr});
  }
  Start root = relaxation_.save();
  for (double noise = 0; !relaxation_.closed() && effort_.carry_on(); noise = kDiveNoise) {
    int backtracks = kBacktracks;
    if (dive(decisions, noise, backtracks)) break;
    relaxation_.load(root, decisions);
  }
  return std::move(root.layout);
}

void Recombiner::dive_from(const Start& start, const std::vector<Decision>& decisions,
                           double work) {
  const InPhase phase(effort_, Phase::kRecombination);
  const WorkLimit limit(effort_, work);
  relaxation_.load(start, decisions);
  int backtracks = kBacktracks;
  dive(decisions, 0, backtracks);
}

// Takes the subtree that the solution uses most and, when that leads nowhere, goes on without it.
// True if that has settled the whole pool.
bool Recombiner::dive(const std::vector<Decision>& decisions, double noise, int& backtracks) {
  for (;;) {
    relaxation_.converge();
    if (relaxation_.closed()) return true;
    if (!effort_.carry_on()) return false;
    round();
    // Or the dive would end in subtrees that cross each other.
    if (network_.has_clashes() && !relaxation_.closed() && relaxation_.enforce_rules() > 0)
      continue;
    ColumnPtr chosen;
    double most = 0;
    for (const auto& [column, value] : relaxation_.solution()) {
      const double score = value * (1 + noise * random_.unit());
      if (value > 1 - 1e-3 || score <= most) continue;
      most = score;
      chosen = column;
    }
    if (!chosen || relaxation_.closed()) return true;
    relaxation_.reduce();
    relaxation_.program().drop_slack_rows(1);
    const Start before = relaxation_.save();

    std::vector<char> taken(network_.size(), 0);
    for (const Step& step : *chosen) taken[step.head] = 1;
    const auto shared = [&](const Column& column) {
      return std::ranges::count_if(column, [&](const Step& step) { return taken[step.head] != 0; });
    };
    const auto is_chosen = [&](const Column& column) {
      return column.size() == chosen->size() && shared(column) == std::ssize(column) &&
             (network_.canonical() || std::ranges::is_permutation(column, *chosen));
    };
    relaxation_.exclude(
        [&](const Column& column) { return shared(column) > 0 && !is_chosen(column); });
    if (!dive(decisions, noise, backtracks) || --backtracks < 0) return false;
    relaxation_.load(before, decisions);
    relaxation_.exclude(is_chosen);
  }
}

void Recombiner::search_archive(double work) {
  const InPhase phase(effort_, Phase::kRecombination);
  auto pool = std::make_shared<Pool>();
  const auto count =
      static_cast<std::size_t>(work / kWorkPerArchivedSubtree / (1 + network_.subtree_size() / 4));
  for (const Column& subtree : guide_.good_subtrees(count)) pool->add(subtree);
  effort_.work += kWorkPerPooledStep * static_cast<double>(pool->length());
  auto arcs = std::make_shared<Arcs>(network_.size(), arcs_of(*pool));
  search({{Formulation::kPool, std::move(arcs), std::move(pool)}, first_layout(network_), 0}, {},
         work);
}

}  // namespace cmst::lp
