#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/branches.hpp"
#include "io/read_tree/read_tree.hpp"

namespace cmst::io {

/// A string in quotes, which YAML reads as JSON does.
std::string json(std::string_view text);
/// With the digits that give the same double back; null if it is not finite.
std::string json(double number);
/// [x, y], and a list of such.
std::string json(Point point);
std::string json(const std::vector<Point>& points);

/// A list of strings on one line.
std::string json_list(std::span<const std::string> texts);
/// A cost in the user's units; null for kNoTree, which kNoEdge equals.
std::string json_cost(const Dataset& dataset, Cost cost);
/// The dataset's notices and then some more, one to a line.
std::string json_notices(const Dataset& dataset, const std::vector<std::string>& more);

/// An edge's members, without braces: its ends, cost and load, and its length and cable if any.
std::string json_members(const Dataset& dataset, const PricedEdge& edge);
std::string json_members(const Dataset& dataset, const Branch& branch);

/// The items between brackets, one to a line.
std::string enclose(char open, const std::vector<std::string>& items, char close,
                    std::string_view indent = "  ");

}  // namespace cmst::io
