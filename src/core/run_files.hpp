#pragma once

#include <string>
#include <vector>

#include "core/specification.hpp"
#include "solve/checkpoint_lock.hpp"

namespace cmst::core {

/// All files of a run, so that none of them is written over another. Each is known by its real
/// path, which is fixed when the file is added: links, other spellings and a later change of the
/// working directory cannot hide that two names mean one file.
struct RunFiles {
  enum class Role {
    kInput,
    /// A tree to start from. A result may replace it, if that result has a tree.
    kStart,
    /// The checkpoint, and the files that it keeps beside itself.
    kCheckpoint,
    kOutput,
    kCertificate,
    /// One of the further files that an output such as a shapefile consists of.
    kPartOfOutput,
  };
  struct File {
    Role role;
    /// As the user wrote it.
    std::string name;
    std::string real_path;
  };

  RunFiles() = default;
  /// The files that the dataset was read from, those that the specification names, and perhaps one
  /// more input. Throws InputError if one would overwrite another, or an output cannot be written.
  RunFiles(const Specification& specification, const io::Dataset& dataset,
           const std::string& input = {});

  /// Throws InputError if this file and an earlier one cannot be the same, but are.
  const File& add(Role role, const std::string& name);
  /// The same for an output with all its parts, which must also suit the dataset and be writable.
  File add_output(const std::string& name, const io::Dataset& dataset);
  /// Those with this role, in the order of their adding.
  std::vector<File> all(Role role) const;
  /// Writes one of the outputs atomically. Without a tree it leaves a tree to start from alone, and
  /// tells of that. Throws std::system_error.
  void write(const File& output, const std::string& content, bool has_tree,
             const Notify& tell) const;
  /// The same for a result, in the format that the output's name gives.
  void write(const File& output, const io::Dataset& dataset, const io::Report& report,
             const Notify& tell) const;

  std::vector<File> files;

 private:
  bool spares_initial_tree(const File& output, bool has_tree, const Notify& tell) const;
};

}  // namespace cmst::core
