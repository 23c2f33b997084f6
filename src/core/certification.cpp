#include "core/certification.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <system_error>

#include "io/text/files.hpp"
#include "io/text/mention.hpp"
#include "io/text/text.hpp"
#include "lp/bound/proof_preamble.hpp"
#include "model/contraction.hpp"
#include "proof/assembly.hpp"
#include "search/checkpoint.hpp"
#include "solve/checkpoint_file.hpp"

namespace cmst::core {
namespace {

/// What cmst-check takes. Its tables hold all pairs of vertices.
constexpr int kMostCertifiedVertices = 1024;

}  // namespace

void require_certifiable(const io::Dataset& dataset, const EngineSettings& engine) {
  const Problem& problem = dataset.problem;
  std::string cause;
  const auto refuse = [&cause](const std::string& rule) {
    cause.append(cause.empty() ? "a search under " : " and ").append(rule);
  };
  for (const RulePtr& rule : problem.rules()) refuse(rule->name());
  // These are a part of the problem's costs, but not of those that the checker reads from the file.
  for (const auto& [name, value] : dataset.rules) {
    if (io::is_among(
            name,
            "feeder-cost extra-length max-length max-feeder-length forbidden-links junctions"))
      refuse(name);
  }
  if (problem.size() > kMostCertifiedVertices)
    cause = fmt::format("{} vertices; the most is {}", problem.size(), kMostCertifiedVertices);
  if (engine.algorithm == EngineSettings::Algorithm::kPartition)
    cause = "the algorithm partition; use auto, cut or price";
  if (!cause.empty())
    throw InputError(fmt::format("{} cannot certify {}", io::mention("certificate"), cause));
}

Certification::Certification(std::shared_ptr<const Problem> problem, std::string certificate)
    : problem_(std::move(problem)),
      certificate_(std::move(certificate)),
      preamble_(lp::proof_preamble(*problem_)),
      heading_(fmt::format("{}\n{}", search::fingerprint_by_pairs(*problem_),
                           proof::encode(preamble_))) {
  const std::string folder = std::filesystem::path(certificate_).parent_path();
  try {
    log_ = proof::LogFile::temporary(folder, heading_);
  } catch (const std::system_error& error) {
    throw InputError(
        fmt::format("cannot keep the certificate's log in {}: {}", folder, error.code().message()));
  }
}

// A warm start may lack columns that earlier runs removed, so it needs their records too.
void Certification::keep_beside_checkpoint(const std::string& checkpoint,
                                           const std::optional<search::State>& resumed,
                                           bool logged) {
  const std::string path = proof_log_of(checkpoint);
  try {
    log_ = std::make_unique<proof::LogFile>(path, heading_);
    if (!resumed) return log_->clear();
    const proof::LogFile::Contents contents = log_->read();
    proof::Assembly assembly(preamble_, contents.blocks);
    if (((logged && log_->was_found()) || !resumed->warm_start) &&
        assembly.bound() >= resumed->bound &&
        assembly.bound_beside(resumed->open) >= resumed->upper_bound()) {
      return;
    }
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("cannot use the log {}: {}", path, error.code().message()));
  }
  throw InputError(fmt::format(
      "{0} cannot certify the search in the checkpoint {1}: {2}. Resume without {0}, or start a "
      "new checkpoint; {3} keeps the best tree",
      io::mention("certificate"), checkpoint,
      logged ? fmt::format("its log {} is missing, damaged or from another search", path)
             : "it has run without that option",
      io::mention("initial", checkpoint)));
}

void Certification::conclude(const search::State& state) {
  tree_ = Contraction(*problem_).contract(state.incumbent.parent);
  bound_ = state.bound;
}

void Certification::write(const Notify& tell) {
  const proof::LogFile::Contents contents = log_->read();
  const proof::Assembly assembly(preamble_, contents.blocks);
  const Cost bound = std::min(bound_, assembly.bound());
  if (bound < bound_)
    tell("warning: the log of the proof is incomplete, so the certificate has a lower bound");
  io::write_atomically(certificate_, assembly.certificate(tree_, bound));
}

}  // namespace cmst::core
