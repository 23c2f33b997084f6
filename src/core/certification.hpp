#pragma once

#include <memory>
#include <string>

#include "io/dataset.hpp"
#include "proof/log_file.hpp"
#include "proof/records.hpp"
#include "search/state.hpp"
#include "solve/checkpoint_lock.hpp"
#include "solve/engines.hpp"

namespace cmst::core {

/// Throws InputError, with the cause, unless a search of this kind can write a certificate.
void require_certifiable(const io::Dataset& dataset, const EngineSettings& engine);

/// The proof of one search: its log while it runs, and then its certificate.
class Certification {
 public:
  /// `certificate` is a real path. Throws InputError.
  Certification(std::shared_ptr<const Problem> problem, std::string certificate);

  /// Keeps the log in this file, and goes on with the records that it holds if the search is
  /// `resumed`. Throws InputError unless those cover all that the saved search has done.
  /// `logged` says whether the checkpoint's last run kept the log.
  void keep_beside_checkpoint(const std::string& checkpoint,
                              const std::optional<search::State>& resumed, bool logged);
  proof::LogFile& log() { return *log_; }

  /// Takes the tree and the bound with which the search has ended.
  void conclude(const search::State& state);
  /// Writes the certificate atomically. Throws std::system_error.
  void write(const Notify& tell);

 private:
  std::shared_ptr<const Problem> problem_;
  std::string certificate_;
  proof::Preamble preamble_;
  std::string heading_;
  std::unique_ptr<proof::LogFile> log_;
  Parents tree_;
  Cost bound_ = 0;
};

}  // namespace cmst::core
