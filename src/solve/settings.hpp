#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "solve/engines.hpp"

namespace cmst {

/// The words by which users know these.
std::string_view name_of(EngineSettings::Algorithm algorithm);
std::string_view name_of(EngineSettings::Penalty penalty);

/// Throws InputError for another word.
EngineSettings::Algorithm algorithm_named(std::string_view name);

/// The settings as a search::Job carries them, and back.
std::vector<std::int64_t> pack(const EngineSettings& settings);
EngineSettings unpack(const std::vector<std::int64_t>& words);

}  // namespace cmst
