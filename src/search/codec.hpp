#pragma once

#include <string>
#include <string_view>

#include "search/checkpoint.hpp"
#include "search/messages.hpp"

namespace cmst::search {

/// The portable bytes of a ToWorker or a ToMaster, bare or in an Envelope, or of a Checkpoint's
/// body.
template <class T>
std::string encode(const T& value);

/// Throws std::runtime_error if the bytes are not those of a T.
template <class T>
T decode(std::string_view bytes);

}  // namespace cmst::search
