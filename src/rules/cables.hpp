#pragma once

#include "model/survey.hpp"
#include "rules/rules.hpp"

namespace cmst::rules {

/// Cables that ask a survey for the lengths, and so leave those out of their code.
RulePtr surveyed_cables(std::vector<Cable> types, std::shared_ptr<const Survey> survey);

/// What a unit of length costs under a load; nothing unless the problem has a rule of cables.
std::optional<double> cable_price(const Problem& problem, Load load);

/// The rule whose code this is, for a problem that has this survey or none.
RulePtr from_code(const RuleCode& code, const std::shared_ptr<const Survey>& survey);

}  // namespace cmst::rules
