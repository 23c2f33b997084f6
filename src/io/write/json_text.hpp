#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/branches.hpp"

namespace cmst::io {

/// A string in quotes, which YAML reads as JSON does.
std::string json(std::string_view text);
/// With the digits that give the same double back; null if it is not finite.
std::string json(double number);
/// [x, y], and a list of such.
std::string json(Point point);
std::string json(const std::vector<Point>& points);

/// An edge's members, without braces: its ends, cost and load, and its length and cable if any.
std::string json_members(const Dataset& dataset, const Branch& branch);

/// The items between brackets, one to a line.
std::string enclose(char open, const std::vector<std::string>& items, char close,
                    std::string_view indent = "  ");

}  // namespace cmst::io
