#include "lp/bound/proof_recorder.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "model/random.hpp"

namespace cmst::lp {
namespace {

// Limits the memory of a long run. A cut that is forgotten is only recorded once more.
constexpr std::size_t kMostKeys = 1'000'000;

std::string text_of(const Network& network, const Row& cut) {
  using std::to_string;
  std::string text = "capacity";
  if (cut.kind == Row::Kind::kMultistar) text = "multistar " + to_string(network.coarse_unit());
  if (cut.kind == Row::Kind::kSubsetRow) text = "subset " + to_string(cut.denominator);
  if (cut.kind == Row::Kind::kExtended)
    text = "extended " + to_string(cut.numerator) + ' ' + to_string(cut.denominator);
  text.append(" ").append(to_string(cut.set.size()));
  for (const Vertex v : cut.set) text.append(" ").append(to_string(v));
  return text;
}

}  // namespace

void ProofRecorder::begin(std::vector<Decision> decisions) {
  decisions_ = std::move(decisions);
  last_ = best_ = {};
}

void ProofRecorder::note(const char* method, const std::vector<RowPtr>& rows,
                         const ReducedCosts& reduced, double bound) {
  const Duals& duals = reduced.duals();
  last_.method = method;
  last_.bound = bound;
  last_.quantum = reduced.quantum();
  last_.prizes.assign(duals.begin(), duals.begin() + network_.terminals());
  last_.terms.clear();
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double dual = duals[network_.terminals() + i];
    if (dual != 0) last_.terms.emplace_back(rows[i], dual);
  }
  if (bound > best_.bound) best_ = last_;
}

void ProofRecorder::record_bound(Cost known) {
  if (best_.method != nullptr && claim_of(best_) > known) record(best_, best_.method, false);
}

void ProofRecorder::record_leaf() {
  effort_.host->record(proof::encode(step_of("leaf", kNoTree, false)));
}

void ProofRecorder::record_full_subtrees(std::vector<Decision> decisions) {
  begin(std::move(decisions));
  effort_.host->record(proof::encode(step_of("full", 0, true)));
}

// The ascent's cut of a family above 1 counts a leaving arc no higher than the extended cut does,
// so under the extended cut no column is cheaper.
void ProofRecorder::record_ascent(const Multipliers& multipliers, double quantum, Cost bound) {
  begin({});
  Proof proof{"qarbs", 0, quantum, {multipliers.prize.begin() + 1, multipliers.prize.end()}, {}};
  for (const auto& [set, family, rhs, dual] : multipliers.cuts) {
    if (dual == 0) continue;
    Row row = family == 1 ? capacity_cut(network_, set, Form::kEntering)
                          : extended_cut(network_, set, family, network_.top_level());
    proof.terms.emplace_back(std::make_shared<Row>(std::move(row)), dual);
  }
  proof::Step step = step_of(proof.method, bound, false);
  step.plain_costs = true;
  add_duals(proof, step);
  effort_.host->record(proof::encode(step));
}

// Inferences keep only the trees below the cutoff, and so prove no more than that.
proof::Step ProofRecorder::step_of(const char* method, Cost bound, bool removes) const {
  proof::Step step;
  for (const Decision& decision : decisions_) decision.encode(step.prefix);
  step.bound = std::min(bound, effort_.host->cutoff());
  step.removes = removes;
  step.method = method;
  return step;
}

// A bound above the dearest tree shows that there is none. The comparison is of integers, since a
// double may not hold the target.
Cost ProofRecorder::claim_of(const Proof& proof) const {
  const Cost cost = network_.cost_of(proof.bound);
  const Cost dearest = network_.target(kNoTree);
  const double units = std::clamp(std::ceil(proof.bound), 0.0, 2.0 * kMaxSum);
  return static_cast<Cost>(units) > dearest ? kNoTree : cost;
}

void ProofRecorder::record(const Proof& proof, const char* method, bool removes) {
  proof::Step step = step_of(method, claim_of(proof), removes);
  add_duals(proof, step);
  effort_.host->record(proof::encode(step));
}

// A certificate has only rows over entering arcs. The arcs within a set are all arcs into its
// members less the entering ones, so such a row's dual also goes to its members' prizes.
void ProofRecorder::add_duals(const Proof& proof, proof::Step& step) {
  const auto quanta = [&](double dual) { return static_cast<std::int64_t>(dual / proof.quantum); };
  step.shift = -std::ilogb(proof.quantum);
  for (const double prize : proof.prizes) step.prizes.push_back(quanta(prize));
  for (const auto& [row, dual] : proof.terms) {
    step.terms.push_back(
        {row->decision ? depth_of(*row) : key_of(*row), row->decision, quanta(dual)});
    if (row->kind != Row::Kind::kInside) continue;
    for (const Vertex v : row->set) step.prizes[v - 1] += quanta(dual) * row->numerator;
  }
}

std::uint64_t ProofRecorder::depth_of(const Row& decision) const {
  const bool inside = decision.kind == Row::Kind::kInside;
  const Load count = decision.rhs * decision.numerator;
  const Decision wanted{decision.set, (decision.numerator > 0) != inside,
                        static_cast<int>(inside ? std::ssize(decision.set) - count : count)};
  const auto place = std::ranges::find(decisions_, wanted);
  if (place == decisions_.end()) throw std::logic_error("a node's LP has another node's decision");
  return place - decisions_.begin();
}

std::uint64_t ProofRecorder::key_of(const Row& cut) {
  std::uint64_t key = 0;
  const auto mix = [&key](int number) { key = Random(key ^ number).next(); };
  if (cut.kind != Row::Kind::kEntering && cut.kind != Row::Kind::kInside) {
    for (const int number : {-static_cast<int>(cut.kind), cut.numerator, cut.denominator})
      mix(number);
  }
  for (const Vertex v : cut.set) mix(v);
  if (sent_.size() > kMostKeys) sent_.clear();
  if (sent_.insert(key).second)
    effort_.host->record(proof::encode(proof::Cut{key, text_of(network_, cut)}));
  return key;
}

}  // namespace cmst::lp
