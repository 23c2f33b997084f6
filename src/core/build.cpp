#include "core/build.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <functional>

#include "core/checkpoints.hpp"
#include "solve/checkpoint_file.hpp"

namespace cmst::core {
namespace {

/// The checkpoint that the run will resume has a say in how the instance is read.
DatasetPtr build_with(const Specification& specification, bool from_file,
                      const std::function<io::Dataset(const io::ReadOptions&)>& read) {
  const std::optional<search::Identity> saved = saved_identity(specification.checkpoint);
  io::ReadOptions options = specification.reading;
  if (saved && predates_rules(*saved)) options.rules.from_file = false;
  try {
    auto dataset = std::make_shared<io::Dataset>(read(options));
    dataset->notices.insert(dataset->notices.begin(), specification.notices.begin(),
                            specification.notices.end());
    // They stay the same files if the working directory changes.
    for (std::string& source : dataset->sources) source = std::filesystem::absolute(source);
    return dataset;
  } catch (const InputError& error) {
    if (!saved || !from_first_release(*saved) || !from_file) throw;
    throw InputError(fmt::format("{}. The checkpoint {} is left as it is. {}", error.what(),
                                 specification.checkpoint, kReadsDifferently));
  }
}

}  // namespace

DatasetPtr build(const Specification& specification, const std::string& path,
                 std::optional<std::string> bytes) {
  std::error_code ignored;
  const bool found = bytes || std::filesystem::exists(path, ignored);
  return build_with(specification, found, [&](const io::ReadOptions& options) {
    return bytes ? io::parse_dataset(path, std::move(*bytes), options)
                 : io::read_dataset(path, options);
  });
}

DatasetPtr build(const Specification& specification, const io::Values& values) {
  return build_with(specification, false, [&](const io::ReadOptions& options) {
    return io::dataset_of(values, options);
  });
}

}  // namespace cmst::core
