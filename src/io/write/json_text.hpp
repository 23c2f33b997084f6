#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cmst::io {

/// A string in quotes, which YAML reads as JSON does.
std::string json(std::string_view text);
/// With the digits that give the same double back; null if it is not finite.
std::string json(double number);

/// The items between brackets, one to a line.
std::string enclose(char open, const std::vector<std::string>& items, char close,
                    std::string_view indent = "  ");

}  // namespace cmst::io
