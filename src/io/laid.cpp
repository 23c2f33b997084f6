#include "io/laid.hpp"

#include <utility>

#include "rules/detours.hpp"

namespace cmst::io {

bool allows_detours(const Dataset& dataset) {
  return rules::detours_of(dataset.problem) != nullptr;
}

Dataset as_laid(const Dataset& dataset, const Tree& tree) {
  Dataset laid = dataset;
  if (tree.detours.empty()) return laid;
  Survey::Terms terms = dataset.survey->terms();
  terms.routes = laid.routes =
      rules::detours_of(dataset.problem)->laid(dataset.problem, tree.parent, tree.detours);
  laid.survey = std::make_shared<const Survey>(std::move(terms));
  return laid;
}

}  // namespace cmst::io
